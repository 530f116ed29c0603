// SPDX-License-Identifier: MIT
/*
 * "uicc new". The first part of an input is a profile, and a second one a subscriber list. A card
 * that is made must open, and must export a profile that can be read.
 */
#include <unistd.h>

#include "tests/fuzz/support/fuzz.h"
#include "tools/profile/export.h"
#include "tools/profile/fleet.h"

#define CARD_FILE "new.card"

void fuzz_set_up(void)
{
}

static void check_export(void)
{
	const struct survey_options options = { 0 };
	struct profile *profile;
	struct survey *survey;
	unsigned int unread = 0;
	struct error err;
	size_t len;
	char *text;
	FILE *file = open_memstream(&text, &len);

	check(file);
	check_ok(survey_open(CARD_FILE, &options, &survey, &err), &err);
	check_ok(profile_export(file, survey, true, &unread, &err), &err);
	survey_close(survey);
	check(!fclose(file));

	check_ok(profile_parse("export", text, &profile, &err), &err);
	profile_free(profile);
	free(text);
}

static void make_card(struct profile *profile)
{
	const struct fleet_order order = { .profile = profile, .count = 1 };
	struct error err = { "" };

	if (succeeded(fleet_create(CARD_FILE, &order, &err), &err))
		check_export();
}

static void make_fleet(struct profile *profile, const char *path)
{
	struct subscriber_list list = { 0 };
	const struct fleet_order order = { .profile = profile,
					   .list = &list,
					   .drawn_keys = discard };
	struct error err = { "" };

	if (succeeded(subscriber_list_read(&list, path, &err), &err))
		succeeded(fleet_create(CARD_FILE, &order, &err), &err);
	subscriber_list_release(&list);
}

void fuzz_one(struct bytes input)
{
	struct reader parts = reader_of(input);
	struct bytes yaml = NO_BYTES;
	struct error err = { "" };
	struct profile *profile;

	next_part(&parts, &yaml);
	if (!succeeded(profile_load(write_file("input.yaml", yaml), &profile, &err), &err))
		return;

	if (parts.left)
		make_fleet(profile, write_file("input.csv", read_rest(&parts)));
	else
		make_card(profile);
	profile_free(profile);
	unlink(CARD_FILE);
}
