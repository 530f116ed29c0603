/* SPDX-License-Identifier: MIT */
/*
 * The issuer security domain, for personalization. It holds every key set, those for secured
 * packets too. A new card has the AID A000000151000000, is SECURED, and has test_key_sets.
 */
#ifndef RUNTIME_GP_ISD_H
#define RUNTIME_GP_ISD_H

#include "lib/aid.h"
#include "lib/gp/key_set.h"
#include "lib/gp/life_cycle.h"

struct card;

#define ISD_KEY_SETS_MAX 32

struct isd_settings {
	struct aid aid;
	enum gp_card_state card_state;
};

int isd_define(struct card *card, const struct isd_settings *settings, struct error *err);
const struct isd_settings *isd_settings(const struct card *card);

/* Adds the key set, or replaces the one of that version. -EINVAL, -ENOSPC or -ENOMEM. */
int isd_define_key_set(struct card *card, const struct key_set *set, struct error *err);
void isd_remove_key_set(struct card *card, uint8_t version);

/* Each gives NULL if there is none. The pointer is valid until a key set is added or removed. */
const struct key_set *isd_key_set_at(const struct card *card, size_t index);
const struct key_set *isd_find_key_set(const struct card *card, uint8_t version);

/* The lowest version that opens a secure channel, or NULL. */
const struct key_set *isd_default_key_set(const struct card *card);

/* Sets the counter of a key set that exists. */
void isd_set_counter(struct card *card, uint8_t version, uint64_t counter);

#endif
