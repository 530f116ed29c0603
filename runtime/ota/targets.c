// SPDX-License-Identifier: MIT
#include "runtime/ota/targets.h"

#include <stdlib.h>

#include "lib/ota/packet.h"
#include "runtime/ota/state.h"

#define RECORD_TARGET "ota-target"

#define DEFAULT_LEVEL (SPI1_CRYPTOGRAPHIC_CHECKSUM | SPI1_COUNTER_HIGHER)
#define USIM_AID      AID_INIT(0xa0, 0x00, 0x00, 0x00, 0x87, 0x10, 0x02)
#define ISIM_AID      AID_INIT(0xa0, 0x00, 0x00, 0x00, 0x87, 0x10, 0x04)

/* TS 101 220 annex D, which has one range for each of the two formats. */
static const struct {
	uint32_t tars[2];
	enum ota_application application;
	struct aid adf;
} default_targets[] = {
	{ { 0x000000, 0xb20100 }, OTA_APPLICATION_MANAGEMENT, { 0 } },
	{ { 0xb00000, 0xb00120 }, OTA_FILE_MANAGEMENT, { 0 } },
	{ { 0xb00010, 0xb00130 }, OTA_FILE_MANAGEMENT, { 0 } },
	{ { 0xb00001, 0xb00140 }, OTA_FILE_MANAGEMENT, USIM_AID },
	{ { 0xb00020, 0xb00141 }, OTA_FILE_MANAGEMENT, ISIM_AID },
};

/* Where the target with @tar is, or would be inserted. */
static size_t target_place(const struct ota *ota, uint32_t tar)
{
	size_t place = 0;

	while (place < ota->target_count && ota->targets[place].tar < tar)
		place++;
	return place;
}

const struct ota_target *ota_target_at(const struct card *card, size_t index)
{
	return index < card->ota->target_count ? &card->ota->targets[index] : NULL;
}

const struct ota_target *ota_find_target(const struct card *card, uint32_t tar)
{
	const struct ota_target *target = ota_target_at(card, target_place(card->ota, tar));

	return target && target->tar == tar ? target : NULL;
}

bool ota_target_rights(const struct ota_target *target, struct access_rights *rights)
{
	*rights = (struct access_rights){ .kind = ACCESS_FULL };
	if (!target->access_domain_len)
		return true;
	return target->access_domain_len <= OTA_ACCESS_DOMAIN_MAX &&
	       access_rights_parse(rights,
				   bytes_of(target->access_domain, target->access_domain_len));
}

static int check_target(const struct ota_target *target, struct error *err)
{
	struct access_rights rights;

	if (target->tar > TAR_MAX)
		return error_set(err, -EINVAL, "a TAR has three bytes");
	if (target->application != OTA_FILE_MANAGEMENT &&
	    target->application != OTA_APPLICATION_MANAGEMENT)
		return error_set(err, -EINVAL, "TAR %06X manages neither files nor applications",
				 target->tar);
	if (!ota_target_rights(target, &rights))
		return error_set(err, -EINVAL, "the access domain of TAR %06X is malformed",
				 target->tar);
	return 0;
}

static int make_room(struct ota *ota, size_t place, struct error *err)
{
	struct ota_target *targets;

	if (ota->target_count == OTA_TARGETS_MAX)
		return error_set(err, -ENOSPC, "a card has at most %d TARs for remote management",
				 OTA_TARGETS_MAX);
	targets = reallocarray(ota->targets, ota->target_count + 1, sizeof(*targets));
	if (!targets)
		return error_no_memory(err);

	memmove(&targets[place + 1], &targets[place],
		(ota->target_count - place) * sizeof(*targets));
	ota->targets = targets;
	ota->target_count++;
	return 0;
}

int ota_define_target(struct card *card, const struct ota_target *target, struct error *err)
{
	struct ota *ota = card->ota;
	size_t place = target_place(ota, target->tar);
	int ret = check_target(target, err);

	if (!ret && !ota_find_target(card, target->tar))
		ret = make_room(ota, place, err);
	if (ret)
		return ret;

	ota->targets[place] = *target;
	ota->targets_changed = true;
	return 0;
}

void ota_remove_target(struct card *card, uint32_t tar)
{
	struct ota *ota = card->ota;
	size_t place = target_place(ota, tar);

	if (!ota_find_target(card, tar))
		return;

	ota->target_count--;
	memmove(&ota->targets[place], &ota->targets[place + 1],
		(ota->target_count - place) * sizeof(*ota->targets));
	ota->targets_changed = true;
}

int ota_targets_create(struct card *card)
{
	for (size_t i = 0; i < ARRAY_SIZE(default_targets); i++) {
		for (size_t j = 0; j < ARRAY_SIZE(default_targets[i].tars); j++) {
			struct ota_target target = {
				.tar = default_targets[i].tars[j],
				.application = default_targets[i].application,
				.minimum_spi1 = DEFAULT_LEVEL,
				.adf = default_targets[i].adf,
			};
			struct error err;

			if (ota_define_target(card, &target, &err))
				return -ENOMEM;
		}
	}
	return 0;
}

static int load_target(void *card, int64_t id, struct bytes value, struct error *err)
{
	struct ota_target target = { .tar = id };
	struct reader in = reader_of(value);
	struct bytes adf;
	int ret;

	target.application = read_u8(&in);
	target.minimum_spi1 = read_u8(&in);
	adf = read_lv(&in);
	target.access_domain_len = read_u8(&in);
	read_into(&in, target.access_domain, MIN(target.access_domain_len, OTA_ACCESS_DOMAIN_MAX));
	if (in.overrun || id != target.tar || (adf.len && !aid_set(&target.adf, adf)))
		return error_set(err, -EBADMSG, "it is malformed");

	ret = ota_define_target(card, &target, err);
	return ret && ret != -ENOMEM ? -EBADMSG : ret;
}

int ota_targets_load(struct card *card, struct record_source *source, struct error *err)
{
	int ret;

	card->ota->target_count = 0;
	ret = source->each(source, RECORD_TARGET, load_target, card, err);
	card->ota->targets_changed = false;
	return ret;
}

static void save_target(const struct ota_target *target, struct record_sink *sink)
{
	uint8_t value[2 + 1 + AID_MAX + 1 + OTA_ACCESS_DOMAIN_MAX];
	struct writer out = WRITER_OF_ARRAY(value);

	write_u8(&out, target->application);
	write_u8(&out, target->minimum_spi1);
	write_lv(&out, aid_bytes(&target->adf));
	write_lv(&out, bytes_of(target->access_domain, target->access_domain_len));
	sink->put(sink, RECORD_TARGET, target->tar, writer_bytes(&out));
}

/* Only personalization changes targets, so all are written anew. */
void ota_targets_save(struct card *card, struct record_sink *sink)
{
	struct ota *ota = card->ota;

	if (!ota->targets_changed)
		return;

	sink->erase(sink, RECORD_TARGET, 0, TAR_MAX);
	for (size_t i = 0; i < ota->target_count; i++)
		save_target(&ota->targets[i], sink);
	ota->targets_changed = false;
}
