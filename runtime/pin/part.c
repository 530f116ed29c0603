// SPDX-License-Identifier: MIT
/* The PINs as a part of the card. Documentation/records/files.rst has their records. */
#include <openssl/crypto.h>
#include <stdlib.h>

#include "runtime/pin/pins.h"

#define KIND_PIN "pin"

#define FLAG_ENABLED  0x01
#define FLAG_REPLACED 0x02

#define RECORD_SIZE (1 + 2 * (PIN_SIZE + 2) + 4)

static void reset(struct card *card)
{
	for (size_t i = 0; i < card->pins->count; i++)
		card->pins->all[i].verified = false;
	pins_update_status(card);
}

static int create(struct card *card)
{
	card->pins = calloc(1, sizeof(*card->pins));
	if (!card->pins)
		return -ENOMEM;

	reset(card);
	return 0;
}

static void destroy(struct card *card)
{
	if (card->pins)
		OPENSSL_clear_free(card->pins->all, card->pins->count * sizeof(struct pin));
	free(card->pins);
}

static void write_secret(struct writer *out, const struct pin_secret *secret)
{
	write_bytes(out, BYTES_OF_ARRAY(secret->value));
	write_u8(out, secret->tries);
	write_u8(out, secret->max_tries);
}

static void read_secret(struct reader *in, struct pin_secret *secret)
{
	read_into(in, secret->value, PIN_SIZE);
	secret->tries = read_u8(in);
	secret->max_tries = read_u8(in);
}

static void save_pin(struct record_sink *sink, const struct pin *pin)
{
	const struct pin_settings *settings = &pin->settings;
	uint8_t record[RECORD_SIZE];
	struct writer out = WRITER_OF_ARRAY(record);

	write_u8(&out, (settings->enabled ? FLAG_ENABLED : 0) |
			       (settings->replaced_by_universal_pin ? FLAG_REPLACED : 0));
	write_secret(&out, &settings->pin);
	write_secret(&out, &settings->unblock);
	write_u32(&out, pin->presentations);
	sink->put(sink, KIND_PIN, pin_record_id(settings), writer_bytes(&out));
}

static int save(struct card *card, struct record_sink *sink, struct error *err)
{
	struct pins *pins = card->pins;
	size_t kept = 0;

	if (!pins->changed)
		return 0;

	for (size_t i = 0; i < pins->count; i++) {
		struct pin *pin = &pins->all[i];
		int64_t id = pin_record_id(&pin->settings);

		if (pin->deleted) {
			sink->erase(sink, KIND_PIN, id, id);
			continue;
		}
		if (pin->changed)
			save_pin(sink, pin);
		pin->changed = false;
		pins->all[kept++] = *pin;
	}
	pins->count = kept;
	pins->changed = false;
	return 0;
}

static int load_pin(void *card, int64_t id, struct bytes value, struct error *err)
{
	struct pin_settings settings = { .key_reference = id, .df = id >> 8 };
	struct reader in = reader_of(value);
	uint8_t flags = read_u8(&in);
	uint32_t presentations;
	int ret;

	settings.enabled = flags & FLAG_ENABLED;
	settings.replaced_by_universal_pin = flags & FLAG_REPLACED;
	read_secret(&in, &settings.pin);
	read_secret(&in, &settings.unblock);
	presentations = read_u32(&in);
	if (in.overrun || pin_record_id(&settings) != id)
		return error_set(err, -EBADMSG, "it is cut short or misnumbered");

	ret = pin_define(card, &settings, err);
	if (ret)
		return ret == -EINVAL ? -EBADMSG : ret;
	pin_of(card, settings.df, settings.key_reference)->presentations = presentations;
	return 0;
}

static int load(struct card *card, struct record_source *source, struct error *err)
{
	int ret = source->each(source, KIND_PIN, load_pin, card, err);

	for (size_t i = 0; i < card->pins->count; i++)
		card->pins->all[i].changed = false;
	card->pins->changed = false;
	return ret;
}

static void keep_session(const struct card *card, struct writer *out)
{
	for (size_t i = 0; i < card->pins->count; i++) {
		const struct pin *pin = &card->pins->all[i];

		if (pin->verified) {
			write_u32(out, pin->settings.df);
			write_u8(out, pin->settings.key_reference);
			write_u32(out, pin->presentations);
		}
	}
}

/* A PIN whose last presentation was not stored is no longer verified, be it right or wrong. */
static void resume_session(struct card *card, struct bytes kept)
{
	struct reader in = reader_of(kept);

	while (in.left) {
		file_id df = read_u32(&in);
		struct pin *pin = pin_of(card, df, read_u8(&in));
		uint32_t presentations = read_u32(&in);

		if (pin)
			pin->verified = pin->presentations == presentations;
	}
	pins_update_status(card);
}

const struct card_part pin_part = {
	.commands = pin_commands,
	.create = create,
	.destroy = destroy,
	.load = load,
	.save = save,
	.reset = reset,
	.keep_session = keep_session,
	.resume_session = resume_session,
};
