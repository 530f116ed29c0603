/* SPDX-License-Identifier: MIT */
/* Makes a card file: one card, or a fleet. The file appears whole or not at all. */
#ifndef TOOLS_PROFILE_FLEET_H
#define TOOLS_PROFILE_FLEET_H

#include <stdio.h>

#include "tools/profile/profile.h"
#include "tools/profile/subscriber_list.h"

/*
 * A card's row overrides @common, which overrides the profile. An ICCID or IMSI that no row
 * gives counts up from that of the first card.
 */
struct fleet_order {
	struct profile *profile;
	struct subscriber common;
	const struct subscriber_list *list; /* or NULL for @count cards */
	unsigned int count;

	/* Unless NULL, keys that are not given are drawn at random, and this gets them as CSV. */
	FILE *drawn_keys;
};

/* -EEXIST if @path exists. */
int fleet_create(const char *path, const struct fleet_order *order, struct error *err);

#endif
