// SPDX-License-Identifier: MIT
/* A card's life: made or loaded, saved, reset and freed. */
#include "runtime/card.h"

#include <stdlib.h>

#include "runtime/dispatch/channels.h"
#include "runtime/dispatch/port.h"
#include "runtime/dispatch/selection.h"
#include "runtime/fs/pool.h"
#include "runtime/parts.h"
#include "runtime/platform.h"

#define RECORD_SETTINGS	 "settings"
#define KEPT_SESSION_MAX 2048

const struct card_settings card_default_settings = {
	/* TS 102 221 clause 6.3 */
	/* clang-format off */
	.atr = { 22, {
		0x3b,			/* direct convention */
		0x9f,			/* TA1, TD1 and 15 historical bytes follow */
		0x96,			/* Fi = 512, Di = 32 */
		0x80,			/* T=0 */
		0x1f, 0xc7,		/* T=15: clock stop at either level; 5 V, 3 V and 1.8 V */
		0x80,			/* COMPACT-TLV objects follow */
		0x31, 0xe0,		/* selection by full or partial AID; EF.DIR has records */
		0x73, 0xfe, 0x21, 0x17, /* card capabilities: eight channels or more */
		0x57, 'l', 'x', '-', 'u', 'i', 'c', 'c',
		0xc9,			/* TCK */
	} },
	/* clang-format on */
	.persistent_memory = 1024 * 1024,
	.transient_memory = 32 * 1024,
	.file_memory = 1024 * 1024,
};

struct card_shared *card_shared_new(void)
{
	struct card_shared *shared = calloc(1, sizeof(*shared));

	if (!shared)
		return NULL;
	shared->pool = pool_new();
	if (!shared->pool || platform_share(shared)) {
		card_shared_free(shared);
		return NULL;
	}
	return shared;
}

void card_shared_free(struct card_shared *shared)
{
	if (!shared)
		return;
	platform_unshare(shared);
	pool_free(shared->pool);
	free(shared);
}

static int load_settings(void *context, int64_t id, struct bytes value, struct error *err)
{
	struct card_settings *settings = context;
	struct reader in = reader_of(value);

	settings->persistent_memory = read_u32(&in);
	settings->transient_memory = read_u32(&in);
	settings->file_memory = read_u32(&in);
	settings->atr.len = read_u8(&in);
	if (settings->atr.len < ATR_MIN || settings->atr.len > ATR_MAX)
		return error_set(err, -EBADMSG, "the ATR has %zu bytes", settings->atr.len);
	read_into(&in, settings->atr.bytes, settings->atr.len);
	return reader_finished(&in) ? 0 : error_set(err, -EBADMSG, "wrong length");
}

static void save_settings(const struct card_settings *settings, struct record_sink *sink)
{
	uint8_t value[3 * sizeof(uint32_t) + 1 + ATR_MAX];
	struct writer out = WRITER_OF_ARRAY(value);

	write_u32(&out, settings->persistent_memory);
	write_u32(&out, settings->transient_memory);
	write_u32(&out, settings->file_memory);
	write_lv(&out, bytes_of(settings->atr.bytes, settings->atr.len));
	sink->put(sink, RECORD_SETTINGS, 0, writer_bytes(&out));
}

int card_new(struct card_shared *shared, const struct card_settings *settings, struct card **card,
	     struct error *err)
{
	struct card *new = calloc(1, sizeof(*new));
	int ret;

	*card = NULL;
	if (!new)
		return error_no_memory(err);
	new->shared = shared;
	new->pool = shared->pool;
	new->settings = *settings;
	new->settings_changed = true;

	ret = card_parts_create(new, err);
	if (!ret) {
		new->terminal = card_port_open(new);
		if (!new->terminal || !channel_open(new->terminal, 0))
			ret = error_no_memory(err);
	}
	if (ret)
		card_free(new);
	else
		*card = new;
	return ret;
}

int card_load(struct card_shared *shared, struct record_source *source, struct card **card,
	      struct error *err)
{
	struct card_settings settings = { 0 };
	int ret = source->each(source, RECORD_SETTINGS, load_settings, &settings, err);

	*card = NULL;
	if (!ret && !settings.atr.len)
		return error_set(err, -EBADMSG, "the card file is damaged: a card has no settings");
	ret = ret ?: card_new(shared, &settings, card, err);
	if (ret)
		return ret;

	(*card)->settings_changed = false;
	ret = card_parts_load(*card, source, err);
	if (ret) {
		card_free(*card);
		*card = NULL;
	}
	return ret;
}

int card_revert(struct card *card, struct record_source *source, struct error *err)
{
	uint8_t session[KEPT_SESSION_MAX];
	struct writer kept = WRITER_OF_ARRAY(session);
	int ret;

	if (!card->out_of_order)
		card_parts_keep_session(card, &kept);
	ports_abandon_commands(card);
	card_parts_destroy(card);
	ret = card_parts_create(card, err) ?: card_parts_load(card, source, err);
	card->out_of_order = ret;
	if (ret) {
		card_parts_destroy(card);
		return ret;
	}
	card_parts_reset(card);
	channels_forget_lost_files(card);
	if (!kept.overflow)
		card_parts_resume_session(card, writer_bytes(&kept));
	return 0;
}

void card_memory_problem(struct bytes command, struct response *response)
{
	bool is_gsm = command.len && command.data[0] == CLA_GSM;

	response_set(response, NO_BYTES, is_gsm ? SW_GSM_MEMORY_PROBLEM : SW_MEMORY_PROBLEM);
}

void card_free(struct card *card)
{
	if (!card)
		return;
	ports_abandon_commands(card);
	channels_free(card);
	card_parts_destroy(card);
	free(card->terminal);
	free(card);
}

const struct card_settings *card_settings(const struct card *card)
{
	return &card->settings;
}

int card_save(struct card *card, struct record_sink *sink, struct error *err)
{
	if (card->out_of_order)
		return error_set(err, -EIO, "the card could not be read back after a failed write");
	if (card->settings_changed)
		save_settings(&card->settings, sink);
	card->settings_changed = false;
	return card_parts_save(card, sink, err);
}

void card_set_logger(struct card *card, card_logger *log, void *context)
{
	card->log = log;
	card->log_context = context;
}

struct tear *card_tear(struct card *card)
{
	return &card->tear;
}

void card_reset(struct card *card)
{
	if (card->out_of_order)
		return;
	ports_abandon_commands(card);
	channels_reset(card);
	card->terminal_capability_len = 0;
	card_parts_reset(card);
	selection_after_reset(card);
}
