/* SPDX-License-Identifier: MIT */
/* Tests that each start with a new default card in *state, which they may replace. */
#ifndef TESTS_SUPPORT_CARD_FIXTURE_H
#define TESTS_SUPPORT_CARD_FIXTURE_H

#include "tests/support/default_card.h"

static inline int card_set_up(void **state)
{
	*state = test_default_card();
	return 0;
}

static inline int card_tear_down(void **state)
{
	test_card_free(*state);
	return 0;
}

#define card_test(test) cmocka_unit_test_setup_teardown(test, card_set_up, card_tear_down)

#endif
