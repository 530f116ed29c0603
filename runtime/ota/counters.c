// SPDX-License-Identifier: MIT
#include "runtime/ota/counters.h"

#include "runtime/gp/isd.h"
#include "runtime/ota/state.h"

#define RECORD_OPEN_COUNTER "ota-counter"

static enum ota_status compare(uint64_t received, uint64_t stored, bool must_be_next)
{
	if (stored == OTA_COUNTER_MAX)
		return OTA_COUNTER_BLOCKED;
	if (received <= stored)
		return OTA_COUNTER_LOW;
	return must_be_next && received != stored + 1 ? OTA_COUNTER_HIGH : OTA_POR_OK;
}

uint64_t ota_last_counter(const struct card *card, const struct ota_security *security)
{
	const struct key_set *set = isd_find_key_set(card, security->keys.version);
	uint64_t counter = set ? set->counter : 0;

	if (ota_is_authenticated(security))
		return counter;
	return MAX(counter, card->ota->open_counters.values[security->keys.version]);
}

enum ota_status ota_count_packet(struct card *card, const struct ota_security *security)
{
	uint8_t mode = security->spi1 & SPI1_COUNTER_MASK;
	bool must_be_next = mode == SPI1_COUNTER_ONE_HIGHER;
	struct open_counters *open = &card->ota->open_counters;
	uint8_t version = security->keys.version;
	enum ota_status status;

	if (mode < SPI1_COUNTER_HIGHER)
		return OTA_POR_OK;
	status = compare(security->counter, ota_last_counter(card, security), must_be_next);

	/* A sender that mixes both kinds of packet counts them together. */
	if (status == OTA_COUNTER_HIGH && security->counter == open->values[version] + 1)
		status = OTA_POR_OK;
	if (status != OTA_POR_OK)
		return status;

	if (ota_is_authenticated(security)) {
		isd_set_counter(card, version, security->counter);
	} else {
		open->values[version] = security->counter;
		open->changed |= BIT(version);
	}
	return OTA_POR_OK;
}

static int load_counter(void *context, int64_t id, struct bytes value, struct error *err)
{
	struct open_counters *open = context;
	struct reader in = reader_of(value);
	uint64_t counter = read_number(&in, OTA_COUNTER_SIZE);

	if (in.overrun || id < 0 || id > KEY_VERSION_OTA_LAST)
		return error_set(err, -EBADMSG, "it is malformed");
	open->values[id] = counter;
	return 0;
}

int ota_counters_load(struct card *card, struct record_source *source, struct error *err)
{
	return source->each(source, RECORD_OPEN_COUNTER, load_counter, &card->ota->open_counters,
			    err);
}

void ota_counters_save(struct card *card, struct record_sink *sink)
{
	struct open_counters *open = &card->ota->open_counters;

	for (; open->changed; open->changed &= open->changed - 1) {
		unsigned int version = __builtin_ctz(open->changed);
		uint8_t value[OTA_COUNTER_SIZE];
		struct writer out = WRITER_OF_ARRAY(value);

		write_number(&out, open->values[version], sizeof(value));
		sink->put(sink, RECORD_OPEN_COUNTER, version, writer_bytes(&out));
	}
}
