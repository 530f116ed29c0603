// SPDX-License-Identifier: GPL-2.0
/* Samples of VCC and RST, however they fall between the edges. */

#include <kunit/test.h>

#include "../iso7816/contacts.h"

#define SAMPLES 6
#define PULSES	3

static enum uicc_contacts_event update(struct uicc_contacts *contacts, bool powered, bool in_reset,
				       u32 edges)
{
	return uicc_contacts_update(contacts,
				    (struct uicc_contacts_sample){ powered, in_reset, edges });
}

/* RST falls just before moment @fall, and rises just before @rise. */
struct pulse {
	int fall, rise;
};

/*
 * Sample n reads the count at moment 2n and the level at 2n + 1. The count is @lag moments old,
 * as a USB adapter's is. Returns how many resets the pulse made.
 */
static unsigned int resets_of(struct kunit *test, struct uicc_contacts *contacts,
			      struct pulse pulse, int lag)
{
	u32 edges_before = contacts->latest.reset_edges;
	unsigned int resets = 0;

	for (int moment = 0; moment < 2 * SAMPLES; moment += 2) {
		u32 edges = (moment - lag >= pulse.fall) + (moment - lag >= pulse.rise);
		bool low = moment + 1 >= pulse.fall && moment + 1 < pulse.rise;

		if (update(contacts, true, low, edges_before + edges) != UICC_CONTACTS_RESET)
			continue;
		KUNIT_EXPECT_GE(test, moment + 1, pulse.rise);
		resets++;
	}
	return resets;
}

static void expect_one_reset_per_pulse(struct kunit *test, struct pulse pulse, int lag)
{
	struct uicc_contacts contacts = { .latest.powered = true };

	contacts.latest.reset_edges = U32_MAX - 2; /* so that the count wraps */
	for (int i = 0; i < PULSES; i++)
		KUNIT_EXPECT_EQ_MSG(test, resets_of(test, &contacts, pulse, lag), 1,
				    "fall %d, rise %d, lag %d", pulse.fall, pulse.rise, lag);
}

static void every_pulse_resets_once_and_after_its_end(struct kunit *test)
{
	for (int lag = 0; lag <= 4; lag++)
		for (int fall = 0; fall <= 1; fall++)
			for (int rise = fall; rise <= 6; rise++)
				expect_one_reset_per_pulse(test, (struct pulse){ fall, rise }, lag);
}

static void levels_are_enough_if_the_uart_does_not_count(struct kunit *test)
{
	struct uicc_contacts contacts = { .latest.powered = true };

	for (int i = 0; i < PULSES; i++) {
		KUNIT_EXPECT_EQ(test, update(&contacts, true, true, 0), UICC_CONTACTS_HALT);
		KUNIT_EXPECT_EQ(test, update(&contacts, true, true, 0), UICC_CONTACTS_SAME);
		KUNIT_EXPECT_EQ(test, update(&contacts, true, false, 0), UICC_CONTACTS_RESET);
		KUNIT_EXPECT_EQ(test, update(&contacts, true, false, 0), UICC_CONTACTS_SAME);
	}
}

/* ISO/IEC 7816-3 clauses 6.2 and 6.4: VCC rises before RST, and falls after it. */
static void card_runs_only_with_power_and_without_reset(struct kunit *test)
{
	struct uicc_contacts contacts = { .latest.in_reset = true };

	KUNIT_EXPECT_EQ(test, update(&contacts, false, true, 2), UICC_CONTACTS_SAME);
	KUNIT_EXPECT_EQ(test, update(&contacts, true, true, 2), UICC_CONTACTS_SAME);
	KUNIT_EXPECT_EQ(test, update(&contacts, true, false, 3), UICC_CONTACTS_RESET);
	KUNIT_EXPECT_EQ(test, update(&contacts, true, true, 4), UICC_CONTACTS_HALT);
	KUNIT_EXPECT_EQ(test, update(&contacts, false, true, 4), UICC_CONTACTS_POWER_OFF);
	KUNIT_EXPECT_EQ(test, update(&contacts, false, false, 5), UICC_CONTACTS_SAME);
	KUNIT_EXPECT_EQ(test, update(&contacts, true, false, 5), UICC_CONTACTS_RESET);
}

static struct kunit_case contacts_cases[] = {
	KUNIT_CASE(every_pulse_resets_once_and_after_its_end),
	KUNIT_CASE(levels_are_enough_if_the_uart_does_not_count),
	KUNIT_CASE(card_runs_only_with_power_and_without_reset),
	{},
};

static struct kunit_suite contacts_suite = {
	.name = "uicc-contacts",
	.test_cases = contacts_cases,
};

kunit_test_suite(contacts_suite);
