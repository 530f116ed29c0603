/* SPDX-License-Identifier: GPL-2.0 */
/* What the two suites of the reader engine share. The test is the card. */
#ifndef UICC_TESTS_READER_TEST_H
#define UICC_TESTS_READER_TEST_H

#include "sim.h"

#define COMMAND_TIMEOUT (60000 * MS)

static const struct uicc_t0_reader_config reader_config = { .command_timeout_ns = COMMAND_TIMEOUT };

/* Waits for RST to rise, gives the ATR, and waits until the reader has acted on it. */
static inline void answer_reset(struct sim *sim, const char *atr)
{
	while (sim->in_reset)
		KUNIT_ASSERT_TRUE(sim->test, sim_run_for_news(sim, 1000 * MS));
	sim_run(sim, CLOCKS(400));
	sim_feed(sim, atr);
	sim_run(sim, 13 * ETU);
}

static inline struct sim *activate(struct kunit *test, const char *atr)
{
	struct sim *sim = test->priv;

	if (!sim->reader_port.has_engine)
		sim_add_reader(sim, &reader_config);
	sim->ready = false;
	sim->reader_port.error = 0;
	uicc_t0_reader_reset(&sim->reader, sim->now, true);
	answer_reset(sim, atr);
	return sim;
}

static inline void request(struct sim *sim, enum uicc_message_type type, const char *hex)
{
	u8 bytes[UICC_COMMAND_MAX];

	uicc_t0_reader_request(&sim->reader, sim->now, type, bytes, sim_bytes(hex, bytes));
}

static inline void expect_deactivated(struct sim *sim, int error)
{
	KUNIT_EXPECT_EQ(sim->test, sim->reader_port.error, error);
	KUNIT_EXPECT_EQ(sim->test, sim->reader_port.type, 0);
	KUNIT_EXPECT_TRUE(sim->test, sim->in_reset);
	KUNIT_EXPECT_FALSE(sim->test, sim->powered);
}

#endif
