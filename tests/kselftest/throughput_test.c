// SPDX-License-Identifier: MIT
/*
 * How close 255-byte reads come to what the line can carry, in virtual time:
 *
 *   /dev/uicc1 [slot 1] reader ---- card [slot 2] /dev/uicc2-card
 */

#include "tests/kselftest/harness.h"

#define READS		 20
#define READ_LEN	 255
#define REQUIRED_PERCENT 90

/* The header, ACK, the data and the status word at 12 etu, and 4 more at each change of sides. */
#define LIMIT_ETU ((5 + 1 + READ_LEN + 2) * 12 + 2 * 4)

FIXTURE(line)
{
	int terminal;
};

FIXTURE_VARIANT(line)
{
	const char *atr;
	int f, d;
};

/* clang-format off */
FIXTURE_VARIANT_ADD(line, f372_d1) { "3B1011", 372, 1 };
FIXTURE_VARIANT_ADD(line, f512_d16) { "3B1095", 512, 16 };
FIXTURE_VARIANT_ADD(line, f512_d32) { "3B1096", 512, 32 };
/* clang-format on */

FIXTURE_SETUP(line)
{
	fresh_slots();
	pattern_card_start(2, variant->atr);
	attach_wire(1, 2, UICC_ROLE_CARD, "echo=on reset=cts");
	attach_wire(0, 1, UICC_ROLE_READER, "echo=on");
	self->terminal = terminal_open(1);
	ASSERT_STREQ(variant->atr, terminal_reset(self->terminal));
}

FIXTURE_TEARDOWN(line)
{
}

TEST_F(line, reads_reach_90_percent_of_the_limit)
{
	double limit_ns = LIMIT_ETU * CLOCK_NS * variant->f / variant->d;
	int64_t start;
	double percent;

	ASSERT_STREQ("ok", pattern_read(self->terminal, 0, READ_LEN));
	start = now_ns();
	for (int i = 0; i < READS; i++)
		ASSERT_STREQ("ok", pattern_read(self->terminal, i, READ_LEN));
	percent = 100 * READS * limit_ns / (double)(now_ns() - start);

	ksft_print_msg("result: (%d,%d): %.1f%% of the line's limit\n", variant->f, variant->d,
		       percent);
	EXPECT_GE(percent, REQUIRED_PERCENT);
	EXPECT_LE(percent, 100);
}

TEST_HARNESS_MAIN
