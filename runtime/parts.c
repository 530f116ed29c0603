// SPDX-License-Identifier: MIT
#include "runtime/parts.h"

#include <stdarg.h>
#include <stdio.h>

#include "lib/tlv.h"

const struct card_part *const card_parts[] = {
	&fs_part,  &pin_part, &naa_part, &channels_part, &platform_part, &views_part,
	&cat_part, &gp_part,  &ota_part, &usat_part,	 NULL,
};

#define PART_COUNT (ARRAY_SIZE(card_parts) - 1)

int card_parts_create(struct card *card, struct error *err)
{
	for (size_t i = 0; i < PART_COUNT; i++)
		if (card_parts[i]->create && card_parts[i]->create(card))
			return error_no_memory(err);
	return 0;
}

void card_parts_destroy(struct card *card)
{
	for (size_t i = PART_COUNT; i-- > 0;)
		if (card_parts[i]->destroy)
			card_parts[i]->destroy(card);

	card->fs = NULL;
	card->pins = NULL;
	card->naa = NULL;
	card->vm = NULL;
	card->views = NULL;
	card->cat = NULL;
	card->gp = NULL;
	card->ota = NULL;
	card->usat = NULL;
}

int card_parts_load(struct card *card, struct record_source *source, struct error *err)
{
	int ret = 0;

	for (size_t i = 0; i < PART_COUNT && !ret; i++)
		if (card_parts[i]->load)
			ret = card_parts[i]->load(card, source, err);
	return ret;
}

int card_parts_save(struct card *card, struct record_sink *sink, struct error *err)
{
	int ret = 0;

	for (size_t i = 0; i < PART_COUNT && !ret; i++)
		if (card_parts[i]->save)
			ret = card_parts[i]->save(card, sink, err);
	return ret;
}

void card_parts_reset(struct card *card)
{
	for (size_t i = PART_COUNT; i-- > 0;)
		if (card_parts[i]->reset)
			card_parts[i]->reset(card);
}

/* Each part's share is a TLV whose tag is its place in the list. */
void card_parts_keep_session(const struct card *card, struct writer *out)
{
	for (size_t i = 0; i < PART_COUNT; i++) {
		if (card_parts[i]->keep_session) {
			size_t mark = tlv_open(out, i);

			card_parts[i]->keep_session(card, out);
			tlv_close(out, mark);
		}
	}
}

void card_parts_resume_session(struct card *card, struct bytes kept)
{
	struct tlv share;

	for (size_t i = 0; i < PART_COUNT; i++)
		if (card_parts[i]->resume_session && tlv_find(kept, TLV_BYTE_TAG, i, &share))
			card_parts[i]->resume_session(card, share.value);
}

void card_parts_leave_channel(struct card *card, unsigned int channel)
{
	for (size_t i = 0; i < PART_COUNT; i++)
		if (card_parts[i]->leave_channel)
			card_parts[i]->leave_channel(card, channel);
}

int card_parts_install(struct card *card, const struct installation *installation,
		       struct error *err)
{
	int ret = 0;

	for (size_t i = 0; i < PART_COUNT && !ret; i++)
		if (card_parts[i]->install)
			ret = card_parts[i]->install(card, installation, err);
	return ret;
}

void card_parts_remove(struct card *card, applet_id applet)
{
	for (size_t i = PART_COUNT; i-- > 0;)
		if (card_parts[i]->remove)
			card_parts[i]->remove(card, applet);
}

void card_parts_life_cycle_changed(struct card *card, applet_id applet)
{
	for (size_t i = 0; i < PART_COUNT; i++)
		if (card_parts[i]->life_cycle_changed)
			card_parts[i]->life_cycle_changed(card, applet);
}

void card_log(struct card *card, const char *format, ...)
{
	char text[1024];
	va_list args;

	if (!card->log)
		return;
	va_start(args, format);
	vsnprintf(text, sizeof(text), format, args);
	va_end(args);
	card->log(card->log_context, text);
}
