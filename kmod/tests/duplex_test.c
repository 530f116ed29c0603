// SPDX-License-Identifier: GPL-2.0
/* The two engines against each other, with seeded random commands, faults and resets. */

#include <linux/prandom.h>

#include "sim.h"

#define INS_READ   0xb0
#define INS_UPDATE 0xd6

/* Longer than any exchange or reset can last, by the reader's own limits. */
#define HUNG (100000 * MS)

static const char *const atrs[] = {
	ATR_T0, ATR_T0_AND_T1, ATR_BARE, "3F1096", "3B90951080", "3FD094034002",
};

struct run {
	struct rnd_state random;
	u32 fault_odds; /* one character in this many, or 0 */
	unsigned int faults;
	bool cut;

	u8 command[UICC_COMMAND_MAX];
	size_t command_len;
	u8 response[UICC_RESPONSE_MAX];
	size_t response_len;
};

static u32 below(struct run *run, u32 limit)
{
	return prandom_u32_state(&run->random) % limit;
}

/* What a UART can detect, and a wire that goes dead until the next reset. */
static bool disturb(struct sim *sim, struct sim_port *to, u8 *raw,
		    enum uicc_character_status *status)
{
	struct run *run = sim->context;

	if (run->cut || !run->fault_odds || below(run, run->fault_odds))
		return !run->cut;

	run->faults++;
	switch (below(run, 4)) {
	case 0:
		*raw ^= BIT(below(run, 8));
		*status = *status == UICC_CHARACTER_OK ? UICC_CHARACTER_PARITY_ERROR :
							 UICC_CHARACTER_OK;
		break;
	case 1:
		*raw = below(run, 256);
		*status = UICC_CHARACTER_FRAMING_ERROR;
		break;
	case 2:
		*status = UICC_CHARACTER_OVERRUN;
		break;
	default:
		run->cut = true;
	}
	return !run->cut;
}

static struct sim *connect(struct kunit *test, struct run *run, const char *atr, bool echo)
{
	const struct uicc_t0_reader_config config = { .command_timeout_ns = 60000 * MS };
	struct sim *sim = test->priv;

	sim->context = run;
	sim->disturb = disturb;
	sim->card_port.link.config.echo = echo;
	sim->reader_port.link.config.echo = echo;
	sim->ready = false;
	sim_add_card(sim, atr);
	sim_add_reader(sim, &config);
	return sim;
}

/* Returns whether the card is ready. */
static bool reset(struct sim *sim, struct run *run)
{
	run->cut = false;
	sim->ready = false;
	sim->reader_port.error = 0;
	uicc_t0_reader_reset(&sim->reader, sim->now, below(run, 2));

	while (!sim->ready && !sim->reader_port.error)
		KUNIT_ASSERT_TRUE(sim->test, sim_run_for_news(sim, HUNG));
	sim->card_port.type = 0;
	sim->reader_port.type = 0;
	return sim->ready;
}

static void invent_exchange(struct run *run)
{
	bool update = below(run, 2);
	u8 p3 = below(run, 8) ? below(run, 16) : below(run, 256);
	size_t le = p3 ?: 256;
	size_t data_len = below(run, 4) ? le : below(run, le);

	prandom_bytes_state(&run->random, run->command, sizeof(run->command));
	run->command[T0_CLA] &= 0x83;
	run->command[T0_INS] = update ? INS_UPDATE : INS_READ;
	run->command[T0_P3] = p3;
	run->command_len = UICC_HEADER_SIZE + (update ? p3 : 0);

	run->response_len = (update ? 0 : data_len) + T0_SW_SIZE;
	prandom_bytes_state(&run->random, run->response, run->response_len);
	run->response[run->response_len - T0_SW_SIZE] = below(run, 2) ? 0x90 : 0x61;
}

static void expect_message(struct sim_port *port, const u8 *bytes, size_t len)
{
	KUNIT_ASSERT_EQ(port->sim->test, port->message_len, len);
	KUNIT_ASSERT_EQ(port->sim->test, memcmp(port->message, bytes, len), 0);
	port->type = 0;
}

/* The card end checks what it was given, thinks for up to three waiting times, and answers. */
static void play_card_end(struct sim *sim, struct run *run)
{
	struct sim_port *port = &sim->card_port;
	bool wants_data = port->type == UICC_MSG_HEADER && run->command_len > UICC_HEADER_SIZE;

	if (port->type == UICC_MSG_DATA)
		expect_message(port, &run->command[UICC_HEADER_SIZE], run->command[T0_P3]);
	else
		expect_message(port, run->command, UICC_HEADER_SIZE);

	sim_run(sim, below(run, 4) ? 0 : below(run, 3000) * MS);
	uicc_t0_card_answer(&sim->card, wants_data ? UICC_MSG_RECEIVE : UICC_MSG_RESPONSE,
			    run->response, run->response_len);
}

static void start_exchange(struct sim *sim, struct run *run)
{
	invent_exchange(run);

	if (run->command[T0_P3] && below(run, 2))
		uicc_t0_reader_request(&sim->reader, sim->now, UICC_MSG_HEADER, run->command,
				       UICC_HEADER_SIZE);
	else
		uicc_t0_reader_request(&sim->reader, sim->now, UICC_MSG_COMMAND, run->command,
				       run->command_len);
}

/* Returns true if the right response came, and false for a clean failure or when time is up. */
static bool finish_exchange(struct sim *sim, struct run *run, u64 limit)
{
	struct sim_port *reader = &sim->reader_port;

	while (!reader->error && reader->type != UICC_MSG_RESPONSE) {
		if (sim->card_port.type) {
			play_card_end(sim, run);
		} else if (reader->type == UICC_MSG_RECEIVE) {
			reader->type = 0;
			if (run->command_len > UICC_HEADER_SIZE)
				uicc_t0_reader_request(&sim->reader, sim->now, UICC_MSG_DATA,
						       &run->command[UICC_HEADER_SIZE],
						       run->command[T0_P3]);
		} else if (!sim_run_for_news(sim, limit)) {
			KUNIT_ASSERT_LT_MSG(sim->test, limit, HUNG, "the exchange hung");
			return false;
		}
	}

	if (reader->error)
		return false;
	expect_message(reader, run->response, run->response_len);
	return true;
}

static void no_exchange_fails_on_a_clean_wire(struct kunit *test)
{
	struct run run = {};

	prandom_seed_state(&run.random, 1);
	for (size_t i = 0; i < 2 * ARRAY_SIZE(atrs); i++) {
		struct sim *sim = connect(test, &run, atrs[i / 2], i % 2);

		KUNIT_ASSERT_TRUE(test, reset(sim, &run));
		for (int n = 0; n < 100; n++) {
			start_exchange(sim, &run);
			KUNIT_ASSERT_TRUE(test, finish_exchange(sim, &run, HUNG));
		}
	}
}

static void faults_fail_exchanges_and_corrupt_none(struct kunit *test)
{
	struct run run = { .fault_odds = 300 };
	unsigned int good = 0, failed = 0;

	prandom_seed_state(&run.random, 2);
	for (size_t i = 0; i < 2 * ARRAY_SIZE(atrs); i++) {
		struct sim *sim = connect(test, &run, atrs[i / 2], i % 2);

		for (int n = 0; n < 400; n++) {
			while (!sim->ready)
				reset(sim, &run);

			start_exchange(sim, &run);
			if (finish_exchange(sim, &run, HUNG))
				good++;
			else
				failed++;
		}
	}

	kunit_info(test, "%u faults; %u exchanges were right and %u failed\n", run.faults, good,
		   failed);
	KUNIT_EXPECT_GT(test, failed, 200);
	KUNIT_EXPECT_LE(test, failed, run.faults);
}

static void reset_at_any_moment_is_followed_by_a_good_exchange(struct kunit *test)
{
	struct run run = {};
	struct sim *sim = connect(test, &run, ATR_T0, true);

	prandom_seed_state(&run.random, 3);

	/* Through the ATR and PPS, and through exchanges, in steps of less than a character. */
	for (u64 moment = 0; moment < 400 * ETU; moment += 5 * ETU) {
		uicc_t0_reader_reset(&sim->reader, sim->now, false);
		sim_run(sim, moment);
		KUNIT_ASSERT_TRUE(test, reset(sim, &run));

		start_exchange(sim, &run);
		finish_exchange(sim, &run, moment / 12);
		KUNIT_ASSERT_TRUE(test, reset(sim, &run));

		start_exchange(sim, &run);
		KUNIT_ASSERT_TRUE(test, finish_exchange(sim, &run, HUNG));
	}
}

static struct kunit_case duplex_cases[] = {
	KUNIT_CASE(no_exchange_fails_on_a_clean_wire),
	KUNIT_CASE(faults_fail_exchanges_and_corrupt_none),
	KUNIT_CASE(reset_at_any_moment_is_followed_by_a_good_exchange),
	{},
};

static struct kunit_suite duplex_suite = {
	.name = "uicc-duplex",
	.init = sim_init,
	.test_cases = duplex_cases,
};

kunit_test_suite(duplex_suite);
