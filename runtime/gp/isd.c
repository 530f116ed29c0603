// SPDX-License-Identifier: MIT
#include "runtime/gp/isd.h"

#include <stdlib.h>

#include "runtime/gp/open.h"
#include "runtime/gp/state.h"

#define RECORD_ISD     "isd"
#define RECORD_KEY_SET "key-set"
#define COUNTER_SIZE   5

static const struct isd_settings default_settings = {
	.aid = AID_INIT(0xa0, 0x00, 0x00, 0x01, 0x51, 0x00, 0x00, 0x00),
	.card_state = GP_CARD_SECURED,
};

static bool is_card_state(enum gp_card_state state)
{
	return state == GP_CARD_OP_READY || state == GP_CARD_INITIALIZED ||
	       state == GP_CARD_SECURED || state == GP_CARD_LOCKED || state == GP_CARD_TERMINATED;
}

int isd_define(struct card *card, const struct isd_settings *settings, struct error *err)
{
	if (settings->aid.len < AID_MIN || settings->aid.len > AID_MAX)
		return error_set(err, -EINVAL, "the issuer security domain needs an AID");
	if (!is_card_state(settings->card_state))
		return error_set(err, -EINVAL, "%02X is no life cycle state of a card",
				 settings->card_state);

	card->gp->isd.settings = *settings;
	card->gp->isd.settings_changed = true;
	return 0;
}

const struct isd_settings *isd_settings(const struct card *card)
{
	return &card->gp->isd.settings;
}

const struct aid *gp_isd_aid(const struct card *card)
{
	return &card->gp->isd.settings.aid;
}

bool gp_card_is_usable(const struct card *card)
{
	enum gp_card_state state = isd_settings(card)->card_state;

	return state != GP_CARD_LOCKED && state != GP_CARD_TERMINATED;
}

/* Figure 5-1 */
static bool is_transition(enum gp_card_state from, enum gp_card_state to)
{
	switch (to) {
	case GP_CARD_INITIALIZED:
		return from == GP_CARD_OP_READY;
	case GP_CARD_SECURED:
		return from == GP_CARD_INITIALIZED || from == GP_CARD_LOCKED;
	case GP_CARD_LOCKED:
		return from == GP_CARD_SECURED;
	case GP_CARD_TERMINATED:
		return from != GP_CARD_TERMINATED;
	default:
		return false;
	}
}

bool isd_change_card_state(struct card *card, enum gp_card_state state)
{
	struct isd *isd = &card->gp->isd;
	bool was_usable = gp_card_is_usable(card);
	struct jcvm_applet_info applet;

	if (!is_transition(isd->settings.card_state, state))
		return false;
	isd->settings.card_state = state;
	isd->settings_changed = true;
	jcvm_note_write(card->vm);

	if (gp_card_is_usable(card) != was_usable)
		for (size_t i = 0; jcvm_applet_at(card->vm, i, &applet); i++)
			card_parts_life_cycle_changed(card, applet.id);
	return true;
}

/* Where the key set of @version is, or would be inserted. */
static size_t key_set_place(const struct isd *isd, uint8_t version)
{
	size_t place = 0;

	while (place < isd->key_set_count && isd->key_sets[place].version < version)
		place++;
	return place;
}

static void mark_changed(struct isd *isd, uint8_t version)
{
	isd->changed_versions[version / 32] |= BIT(version % 32);
}

const struct key_set *isd_key_set_at(const struct card *card, size_t index)
{
	const struct isd *isd = &card->gp->isd;

	return index < isd->key_set_count ? &isd->key_sets[index] : NULL;
}

const struct key_set *isd_find_key_set(const struct card *card, uint8_t version)
{
	const struct key_set *set = isd_key_set_at(card, key_set_place(&card->gp->isd, version));

	return set && set->version == version ? set : NULL;
}

const struct key_set *isd_default_key_set(const struct card *card)
{
	return isd_key_set_at(card, key_set_place(&card->gp->isd, KEY_VERSION_OTA_LAST + 1));
}

static int make_room(struct isd *isd, size_t place, struct error *err)
{
	struct key_set *sets;

	if (isd->key_set_count == ISD_KEY_SETS_MAX)
		return error_set(err, -ENOSPC, "a card holds at most %d key sets",
				 ISD_KEY_SETS_MAX);
	sets = reallocarray(isd->key_sets, isd->key_set_count + 1, sizeof(*sets));
	if (!sets)
		return error_no_memory(err);

	memmove(&sets[place + 1], &sets[place], (isd->key_set_count - place) * sizeof(*sets));
	isd->key_sets = sets;
	isd->key_set_count++;
	return 0;
}

int isd_define_key_set(struct card *card, const struct key_set *set, struct error *err)
{
	struct isd *isd = &card->gp->isd;
	size_t place = key_set_place(isd, set->version);
	int ret = key_set_check(set, err);

	if (!ret && !isd_find_key_set(card, set->version))
		ret = make_room(isd, place, err);
	if (ret)
		return ret;

	isd->key_sets[place] = *set;
	mark_changed(isd, set->version);
	return 0;
}

void isd_remove_key_set(struct card *card, uint8_t version)
{
	struct isd *isd = &card->gp->isd;
	size_t place = key_set_place(isd, version);

	if (!isd_find_key_set(card, version))
		return;

	isd->key_set_count--;
	memmove(&isd->key_sets[place], &isd->key_sets[place + 1],
		(isd->key_set_count - place) * sizeof(*isd->key_sets));
	mark_changed(isd, version);
}

void isd_set_counter(struct card *card, uint8_t version, uint64_t counter)
{
	struct isd *isd = &card->gp->isd;

	isd->key_sets[key_set_place(isd, version)].counter = counter;
	mark_changed(isd, version);
}

int isd_create(struct card *card)
{
	struct error err;
	int ret = isd_define(card, &default_settings, &err);

	for (size_t i = 0; !ret && i < TEST_KEY_SETS; i++)
		ret = isd_define_key_set(card, &test_key_sets[i], &err);
	return ret;
}

static int load_settings(void *card, int64_t id, struct bytes value, struct error *err)
{
	struct reader in = reader_of(value);
	struct isd_settings settings;

	aid_set(&settings.aid, read_lv(&in));
	settings.card_state = read_u8(&in);
	if (id || in.overrun)
		return error_set(err, -EBADMSG, "it is malformed");
	return isd_define(card, &settings, err) ? -EBADMSG : 0;
}

static int load_key_set(void *card, int64_t id, struct bytes value, struct error *err)
{
	struct key_set set = { .version = id };
	struct reader in = reader_of(value);
	bool valid = id == set.version;
	int ret;

	set.counter = read_number(&in, COUNTER_SIZE);
	set.cmac_len = read_u8(&in);
	for (size_t i = 0; i < KEY_ROLES; i++) {
		enum cipher_algorithm algorithm = read_u8(&in);

		if (!secret_key_set(&set.keys[i], algorithm, read_lv(&in)) && algorithm)
			valid = false;
	}
	if (!valid || in.overrun)
		return error_set(err, -EBADMSG, "it is malformed");

	ret = isd_define_key_set(card, &set, err);
	return ret && ret != -ENOMEM ? -EBADMSG : ret;
}

int isd_load(struct card *card, struct record_source *source, struct error *err)
{
	struct isd *isd = &card->gp->isd;
	int ret;

	isd->key_set_count = 0;
	ret = source->each(source, RECORD_ISD, load_settings, card, err);
	if (!ret)
		ret = source->each(source, RECORD_KEY_SET, load_key_set, card, err);

	isd->settings_changed = false;
	memset(isd->changed_versions, 0, sizeof(isd->changed_versions));
	return ret;
}

static void save_key_set(const struct card *card, uint8_t version, struct record_sink *sink)
{
	const struct key_set *set = isd_find_key_set(card, version);
	uint8_t value[COUNTER_SIZE + 1 + KEY_ROLES * (2 + SECRET_KEY_MAX)];
	struct writer out = WRITER_OF_ARRAY(value);

	if (!set) {
		sink->erase(sink, RECORD_KEY_SET, version, version);
		return;
	}

	write_number(&out, set->counter, COUNTER_SIZE);
	write_u8(&out, set->cmac_len);
	for (size_t i = 0; i < KEY_ROLES; i++) {
		write_u8(&out, set->keys[i].algorithm);
		write_lv(&out, secret_key_bytes(&set->keys[i]));
	}
	sink->put(sink, RECORD_KEY_SET, version, writer_bytes(&out));
}

static void save_settings(const struct isd_settings *settings, struct record_sink *sink)
{
	uint8_t value[1 + AID_MAX + 1];
	struct writer out = WRITER_OF_ARRAY(value);

	write_lv(&out, aid_bytes(&settings->aid));
	write_u8(&out, settings->card_state);
	sink->put(sink, RECORD_ISD, 0, writer_bytes(&out));
}

void isd_save(struct card *card, struct record_sink *sink)
{
	struct isd *isd = &card->gp->isd;

	if (isd->settings_changed)
		save_settings(&isd->settings, sink);
	isd->settings_changed = false;

	for (size_t word = 0; word < ARRAY_SIZE(isd->changed_versions); word++) {
		uint32_t *changed = &isd->changed_versions[word];

		for (; *changed; *changed &= *changed - 1)
			save_key_set(card, word * 32 + __builtin_ctz(*changed), sink);
	}
}
