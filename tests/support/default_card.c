// SPDX-License-Identifier: MIT
#include "tests/support/default_card.h"

#include "tools/profile/profile.h"

struct card *test_card_from_profile(const char *yaml)
{
	static struct card_shared *shared;
	struct profile *profile = NULL;
	struct card *card = NULL;
	struct error err;

	if (!shared)
		shared = card_shared_new();
	assert_non_null(shared);

	if (profile_parse("profile", yaml, &profile, &err) ||
	    profile_make_card(profile, NULL, shared, &card, &err))
		fail_msg("%s", err.text);
	profile_free(profile);
	test_card_connection(card);
	return card;
}

struct card *test_default_card(void)
{
	return test_card_from_profile(default_profile_text);
}
