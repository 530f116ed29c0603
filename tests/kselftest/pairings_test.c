// SPDX-License-Identifier: MIT
/*
 * The pairings in a chain, each line facing another of the opposite role:
 *
 *   /dev/uicc1 [slot 1] reader ---- card [slot 2] /dev/uicc2-card
 *   /dev/uicc1 [slot 1] reader ---- card [slot 2] reader ---- card [slot 3] /dev/uicc3-card
 */

#include "tests/kselftest/harness.h"

FIXTURE(chain)
{
	int terminal;
	int card_slot;
};

FIXTURE_VARIANT(chain)
{
	const char *atr;
	const char *reader, *card; /* the settings on each wire */
	bool relay;
};

/* clang-format off */
FIXTURE_VARIANT_ADD(chain, two_wires) { ATR_T0, "", "reset=cts", false };
FIXTURE_VARIANT_ADD(chain, one_wire_break) { ATR_T0, "echo=on reset=break", "echo=on", false };
FIXTURE_VARIANT_ADD(chain, inverse_with_guard_time) {
	"3F509603", "echo=on reset=not-dtr", "echo=on reset=not-dcd", false
};
FIXTURE_VARIANT_ADD(chain, specific_mode) {
	"3B90941080", "clock=3250000 power=dtr", "clock=3250000 reset=cts power=dsr", false
};
FIXTURE_VARIANT_ADD(chain, relay) { ATR_T0, "echo=on", "echo=on reset=cts", true };
/* clang-format on */

static void join(const FIXTURE_VARIANT(chain) * variant, int reader_slot)
{
	int reader_port = 2 * (reader_slot - 1);

	attach_wire(reader_port + 1, reader_slot + 1, UICC_ROLE_CARD, variant->card);
	attach_wire(reader_port, reader_slot, UICC_ROLE_READER, variant->reader);
}

FIXTURE_SETUP(chain)
{
	fresh_slots();
	self->card_slot = variant->relay ? 3 : 2;
	self->terminal = terminal_open(1);
}

FIXTURE_TEARDOWN(chain)
{
}

static void build(const FIXTURE_VARIANT(chain) * variant)
{
	for (int slot = variant->relay ? 2 : 1; slot; slot--) {
		join(variant, slot);
		await_activation(slot);
	}
}

TEST_F(chain, commands_of_each_length_arrive_whole)
{
	static const unsigned int lengths[] = { 0, 1, 2, 7, 8, 9, 128, 255 };

	pattern_card_start(self->card_slot, variant->atr);
	build(variant);

	for (int session = 0; session < 2; session++) {
		ASSERT_STREQ(variant->atr, terminal_reset(self->terminal));
		for (size_t i = 0; i < ARRAY_SIZE(lengths); i++) {
			ASSERT_STREQ("ok", pattern_read(self->terminal, i, lengths[i]));
			ASSERT_STREQ("ok", pattern_update(self->terminal, i, lengths[i]));
		}
	}

	EXPECT_GT(status_of(1).lines[UICC_ROLE_READER].baud, 9600);
	for (int slot = 1; slot <= self->card_slot; slot++)
		EXPECT_EQ(0, status_of(slot).counters[UICC_SLOT_COUNTER_FAILURES]);
}

TEST_F(chain, slow_card_and_short_response_get_through)
{
	struct card_end card = card_open(self->card_slot, variant->atr);

	build(variant);
	terminal_write(self->terminal, "00B0000004");
	ASSERT_STREQ("HEADER 00B0000004", card_read_request(&card));
	sleep_ns(2000 * MS);
	card_respond(&card, "12346282");
	EXPECT_STREQ("12346282", terminal_read(self->terminal));
}

TEST_HARNESS_MAIN
