// SPDX-License-Identifier: MIT
/*
 * 10,000 exchanges under faults, half of them on each kind of wire:
 *
 *   /dev/uicc1 [slot 1] reader ---- card [slot 2] /dev/uicc2-card
 */

#include "tests/kselftest/harness.h"

#define EXCHANGES   5000
#define FAULT_ODDS  300
#define RESET_TRIES 10
#define ALL_FAULTS  (BIT(WIRE_FAULTS) - 1)

/* (512,32) and a WI of 1, in each convention. The work waiting time is 138 ms. */
#define ATR_DIRECT  "3B90964001"
#define ATR_INVERSE "3F90964001"
#define HUNG_NS	    (1000 * MS)

FIXTURE(wire)
{
	int terminal;
	int lines[2];
};

FIXTURE_VARIANT(wire)
{
	const char *atr;
	const char *reader, *card;
	bool single;
};

/* clang-format off */
FIXTURE_VARIANT_ADD(wire, two_wires) { ATR_DIRECT, "latency=3", "reset=cts", false };
FIXTURE_VARIANT_ADD(wire, one_wire) { ATR_INVERSE, "latency=3 echo=on reset=break", "echo=on", true };
/* clang-format on */

static void reset_until_it_works(int terminal, const char *atr)
{
	for (int i = 0; i < RESET_TRIES; i++)
		if (strcmp(terminal_reset(terminal), atr) == 0)
			return;
	errx(1, "the card does not come back");
}

FIXTURE_SETUP(wire)
{
	fresh_slots();
	pattern_card_start(2, variant->atr);
	self->lines[1] = attach_wire(1, 2, UICC_ROLE_CARD, variant->card);
	self->lines[0] = attach_wire(0, 1, UICC_ROLE_READER, variant->reader);
	self->terminal = terminal_open(1);
	reset_until_it_works(self->terminal, variant->atr);
}

FIXTURE_TEARDOWN(wire)
{
}

static const char *exchange(int terminal, unsigned int number)
{
	unsigned int len = number % 101 ? number % 7 + 1 : number % 256;

	if (number % 2)
		return pattern_update(terminal, number, len);
	return pattern_read(terminal, number, len);
}

static bool is_clean_failure(const char *result)
{
	static const char *const errors[] = { "EILSEQ", "ECOMM", "ETIMEDOUT" };

	for (size_t i = 0; i < ARRAY_SIZE(errors); i++)
		if (strcmp(result, errors[i]) == 0)
			return true;
	return false;
}

TEST_F_TIMEOUT(wire, none_is_corrupted_and_none_hangs, 3600)
{
	unsigned int failed = 0, faults;

	for (int i = 0; i < 2; i++)
		wire_configure(self->lines[i], (struct wire_config){ .single = variant->single,
								     .fault_odds = FAULT_ODDS,
								     .fault_mask = ALL_FAULTS,
								     .seed = i + 1 });

	for (unsigned int number = 0; number < EXCHANGES; number++) {
		int64_t start = now_ns();
		const char *result = exchange(self->terminal, number);

		ASSERT_LT(now_ns() - start, HUNG_NS);
		if (strcmp(result, "ok") == 0)
			continue;

		ASSERT_STREQ("a clean failure",
			     is_clean_failure(result) ? "a clean failure" : result);
		failed++;
		reset_until_it_works(self->terminal, variant->atr);
	}

	faults = wire_stats(self->lines[0]).faults + wire_stats(self->lines[1]).faults;
	ksft_print_msg("result: %s wire: %u exchanges, %u faults, %u clean failures\n",
		       variant->single ? "single" : "double", EXCHANGES, faults, failed);
	EXPECT_GT(failed, EXCHANGES / 50);
	EXPECT_LE(failed, faults);
	EXPECT_GE(status_of(1).counters[UICC_SLOT_COUNTER_FAILURES], failed);
}

static int attach_with_repetition(const char *path, int slot, enum uicc_role role,
				  const char *settings)
{
	struct attach_options options = {
		.path = path,
		.slot = slot,
		.role = role,
		.iso7816 = true,
		.settings = settings_of(settings),
	};
	struct error err;
	int fd = line_attach(netlink(), &options, &err);

	if (fd < 0)
		errx(1, "%s", err.text);
	wire_configure(fd, (struct wire_config){ .fault_odds = 20,
						 .fault_mask = BIT(WIRE_FAULT_PARITY) });
	return fd;
}

TEST(uarts_in_iso7816_mode_repeat_and_nothing_fails)
{
	int card_line, reader_line, terminal;

	fresh_slots();
	pattern_card_start(2, ATR_T0);
	card_line = attach_with_repetition("/dev/ttyWIRE1", 2, UICC_ROLE_CARD, "");
	reader_line = attach_with_repetition("/dev/ttyWIRE0", 1, UICC_ROLE_READER, "reset=break");
	terminal = terminal_open(1);

	for (unsigned int number = 0; number < 50; number++)
		ASSERT_STREQ("ok", exchange(terminal, number));
	EXPECT_GT(wire_stats(card_line).repetitions, 5);
	EXPECT_GT(wire_stats(reader_line).repetitions, 5);
	EXPECT_EQ(9600, status_of(1).lines[UICC_ROLE_READER].baud);
}

TEST_HARNESS_MAIN
