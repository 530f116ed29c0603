// SPDX-License-Identifier: GPL-2.0
/* The reader engine from a reset until the card is ready. */

#include "reader_test.h"

static void expect_ready(struct sim *sim, u32 baud)
{
	sim_run(sim, 24 * ETU);
	KUNIT_EXPECT_TRUE(sim->test, sim->ready);
	KUNIT_EXPECT_EQ(sim->test, sim->reader_port.baud, baud);
	EXPECT_HEARD(sim, "");
}

static void reset_is_held_for_400_clocks_after_power(struct kunit *test)
{
	struct sim *sim = activate(test, ATR_BARE);

	KUNIT_EXPECT_TRUE(test, sim->powered);
	KUNIT_EXPECT_EQ(test, sim->release_time - sim->reset_time, CLOCKS(400));
	expect_ready(sim, SIM_BAUD);
	KUNIT_EXPECT_STREQ(test, sim_hex(sim, sim->atr.bytes, sim->atr.len), ATR_BARE);
}

static void only_a_cold_reset_drops_the_power(struct kunit *test)
{
	struct sim *sim = activate(test, ATR_BARE);

	uicc_t0_reader_reset(&sim->reader, sim->now, false);
	answer_reset(sim, ATR_BARE);
	KUNIT_EXPECT_EQ(test, sim->activations, 1);

	uicc_t0_reader_reset(&sim->reader, sim->now, true);
	sim_run(sim, 10 * MS - 1);
	KUNIT_EXPECT_FALSE(test, sim->powered);
	answer_reset(sim, ATR_BARE);
	KUNIT_EXPECT_EQ(test, sim->activations, 2);
}

static void break_is_a_pulse_of_two_characters(struct kunit *test)
{
	const struct uicc_t0_reader_config config = { .reset_method = UICC_RESET_BY_BREAK };
	struct sim *sim = test->priv;

	sim_add_reader(sim, &config);
	KUNIT_EXPECT_FALSE(test, sim->in_reset);
	uicc_t0_reader_reset(&sim->reader, sim->now, true);
	KUNIT_ASSERT_TRUE(test, sim_run_for_news(sim, 1000 * MS));
	KUNIT_EXPECT_EQ(test, sim->release_time - sim->reset_time, 24 * ETU);

	sim_feed_character(sim, 0, UICC_CHARACTER_BREAK);
	answer_reset(sim, ATR_BARE);
	expect_ready(sim, SIM_BAUD);
}

static void slow_adapter_does_not_shorten_the_pulse(struct kunit *test)
{
	struct sim *sim = activate(test, ATR_BARE);
	u64 returned = sim->now + 5 * MS;

	uicc_t0_reader_reset(&sim->reader, sim->now, false);
	uicc_t0_reader_timer(&sim->reader, returned);
	KUNIT_EXPECT_TRUE(test, sim->in_reset);
	KUNIT_EXPECT_EQ(test, uicc_t0_reader_deadline(&sim->reader), returned + CLOCKS(400));
}

static void atr_may_begin_at_40000_clocks(struct kunit *test)
{
	struct sim *sim = activate(test, "");

	sim_run_until(sim, sim->release_time + CLOCKS(40000));
	sim_feed(sim, ATR_BARE);
	expect_ready(sim, SIM_BAUD);
}

static void card_that_is_mute_past_40000_clocks_is_deactivated(struct kunit *test)
{
	struct sim *sim = activate(test, "");

	sim_run_until(sim, sim->release_time + CLOCKS(40000) + 12 * ETU);
	expect_deactivated(sim, -ETIMEDOUT);
	EXPECT_COUNT(&sim->reader_port, UICC_LINE_COUNTER_TIMEOUTS, 1);
}

static void atr_characters_may_be_9600_etu_apart(struct kunit *test)
{
	struct sim *sim = activate(test, "");
	u64 edge = sim_feed(sim, "3B");

	sim_run_until(sim, edge + 9600 * ETU);
	edge = sim_feed(sim, "01");
	sim_run_until(sim, edge + 9610 * ETU);
	KUNIT_EXPECT_TRUE(test, sim->powered);
	sim_run(sim, 3 * ETU);
	KUNIT_EXPECT_FALSE(test, sim->powered);
}

/* ETSI TS 102 221 clause 6.2.0. */
static void corrupted_atr_is_tried_three_more_times(struct kunit *test)
{
	struct sim *sim = activate(test, "3B800180");

	answer_reset(sim, "55");
	answer_reset(sim, "3B800180");
	answer_reset(sim, ATR_BARE);
	expect_ready(sim, SIM_BAUD);

	activate(test, "3B800180");
	for (int i = 0; i < 3; i++)
		answer_reset(sim, "3B800180");
	expect_deactivated(sim, -EBADMSG);
}

static void byte_after_the_atr_is_ignored(struct kunit *test)
{
	expect_ready(activate(test, "3B800080"), SIM_BAUD);
}

static void inverse_atr_arrives_with_parity_errors(struct kunit *test)
{
	struct sim *sim = activate(test, "");

	sim_feed_character(sim, 0x03, UICC_CHARACTER_PARITY_ERROR);
	sim_feed_character(sim, 0xff, UICC_CHARACTER_PARITY_ERROR);
	expect_ready(sim, SIM_BAUD);
	KUNIT_EXPECT_STREQ(test, sim_hex(sim, sim->atr.bytes, sim->atr.len), "3F00");
	KUNIT_EXPECT_TRUE(test, sim->reader_port.odd_parity);
	EXPECT_COUNT(&sim->reader_port, UICC_LINE_COUNTER_PARITY_ERRORS, 0);

	request(sim, UICC_MSG_COMMAND, "00B0000001");
	EXPECT_HEARD(sim, "FFF2FFFF7F");
	sim_feed(sim, "F2B7F6FF");
	EXPECT_TAKEN(&sim->reader_port, UICC_MSG_RESPONSE, "129000");
}

static void inverse_atr_character_without_a_parity_error_is_damaged(struct kunit *test)
{
	struct sim *sim = activate(test, "");

	sim_feed_character(sim, 0x03, UICC_CHARACTER_PARITY_ERROR);
	sim_feed_character(sim, 0xff, UICC_CHARACTER_OK);
	EXPECT_COUNT(&sim->reader_port, UICC_LINE_COUNTER_PARITY_ERRORS, 1);
	KUNIT_EXPECT_FALSE(test, sim->powered);
}

static void pps_proposes_ta1(struct kunit *test)
{
	struct sim *sim = activate(test, ATR_T0);

	EXPECT_HEARD(sim, "FF10957A");
	sim_feed(sim, "FF10957A");
	expect_ready(sim, 116250);
}

static void pps_proposes_a_di_that_is_no_power_of_two(struct kunit *test)
{
	EXPECT_HEARD(activate(test, "3B1018"), "FF1018F7");
}

/* ETSI TS 102 221 clause 6.4. */
static void pps_proposes_our_best_if_ta1_is_reserved(struct kunit *test)
{
	struct sim *sim = activate(test, "3B10F5");

	EXPECT_HEARD(sim, "FF109778");

	sim->reader_port.link.config.max_baud = 116250;
	activate(test, "3B109F");
	EXPECT_HEARD(sim, "FF10957A");
	sim_feed(sim, "FF10957A");
	expect_ready(sim, 116250);
}

static void pps_proposes_the_best_that_the_settings_allow(struct kunit *test)
{
	struct sim *sim = test->priv;

	/* (512,16) is 116,250 baud. ETSI TS 102 221 clause 6.3.2 promises (512,8), not (512,12). */
	sim->reader_port.link.config.max_baud = 116249;
	activate(test, ATR_T0);
	EXPECT_HEARD(sim, "FF10947B");

	sim->reader_port.link.config.pps = false;
	expect_ready(activate(test, ATR_T0), SIM_BAUD);
}

static void countered_pps_keeps_the_default_rate(struct kunit *test)
{
	struct sim *sim = activate(test, ATR_T0);

	sim_heard(sim);
	sim_feed(sim, "FF00FF");
	expect_ready(sim, SIM_BAUD);
	KUNIT_EXPECT_EQ(test, sim->activations, 1);
}

static void expect_fallback(struct kunit *test, const char *response)
{
	struct sim *sim = activate(test, ATR_T0);

	EXPECT_HEARD(sim, "FF10957A");
	sim_feed(sim, response);
	while (sim->powered)
		sim_run(sim, ETU);

	answer_reset(sim, ATR_T0);
	expect_ready(sim, SIM_BAUD);
}

static void unsuccessful_pps_falls_back_to_the_default_rate(struct kunit *test)
{
	struct sim *sim = test->priv;

	expect_fallback(test, "");
	expect_fallback(test, "FF10947B");
	expect_fallback(test, "FF109500");
	EXPECT_COUNT(&sim->reader_port, UICC_LINE_COUNTER_PPS_FAILURES, 3);
}

static void speed_that_the_uart_refuses_is_not_proposed_again(struct kunit *test)
{
	struct sim *sim = activate(test, ATR_T0);

	sim->reader_port.uart_max_baud = 115200;
	EXPECT_HEARD(sim, "FF10957A");
	sim_feed(sim, "FF10957A");
	while (sim->powered)
		sim_run(sim, ETU);

	answer_reset(sim, ATR_T0);
	EXPECT_HEARD(sim, "FF10947B");
	sim_feed(sim, "FF10947B");
	expect_ready(sim, 58125);

	EXPECT_HEARD(activate(test, ATR_T0), "FF10947B");
	EXPECT_COUNT(&sim->reader_port, UICC_LINE_COUNTER_PPS_FAILURES, 1);
}

static void pps_response_may_take_9600_etu(struct kunit *test)
{
	struct sim *sim = activate(test, ATR_T0);

	sim_heard(sim);
	sim_run_until(sim, sim_sent(&sim->reader_port, 1)->edge + 9600 * ETU);
	sim_feed(sim, "FF10957A");
	expect_ready(sim, 116250);
}

static void t0_is_selected_if_t1_is_offered_first(struct kunit *test)
{
	struct sim *sim = activate(test, "3B80810001");

	EXPECT_HEARD(sim, "FF00FF");
	sim_feed(sim, "FF00FF");
	expect_ready(sim, SIM_BAUD);
}

static void card_that_offers_only_t1_is_refused(struct kunit *test)
{
	expect_deactivated(activate(test, "3B800181"), -EPROTONOSUPPORT);
	expect_deactivated(activate(test, ATR_SPECIFIC_T1), -EPROTONOSUPPORT);
}

static void specific_mode_takes_ta1_without_pps(struct kunit *test)
{
	expect_ready(activate(test, "3B90951080"), 116250);
}

static void unusable_specific_mode_gets_one_warm_reset_if_it_can_change(struct kunit *test)
{
	struct sim *sim = test->priv;

	sim->reader_port.link.config.pps = false;
	activate(test, "3B90951000");
	answer_reset(sim, "3B1095");
	expect_ready(sim, SIM_BAUD);
	KUNIT_EXPECT_EQ(test, sim->activations, 1);

	activate(test, "3B90951000");
	answer_reset(sim, "3B90951000");
	expect_deactivated(sim, -ERANGE);

	expect_deactivated(activate(test, "3B90951080"), -ERANGE);
	expect_deactivated(activate(test, "3B801090"), -ERANGE);
}

static struct kunit_case reader_reset_cases[] = {
	KUNIT_CASE(reset_is_held_for_400_clocks_after_power),
	KUNIT_CASE(only_a_cold_reset_drops_the_power),
	KUNIT_CASE(break_is_a_pulse_of_two_characters),
	KUNIT_CASE(slow_adapter_does_not_shorten_the_pulse),
	KUNIT_CASE(atr_may_begin_at_40000_clocks),
	KUNIT_CASE(card_that_is_mute_past_40000_clocks_is_deactivated),
	KUNIT_CASE(atr_characters_may_be_9600_etu_apart),
	KUNIT_CASE(corrupted_atr_is_tried_three_more_times),
	KUNIT_CASE(byte_after_the_atr_is_ignored),
	KUNIT_CASE(inverse_atr_arrives_with_parity_errors),
	KUNIT_CASE(inverse_atr_character_without_a_parity_error_is_damaged),
	KUNIT_CASE(pps_proposes_ta1),
	KUNIT_CASE(pps_proposes_a_di_that_is_no_power_of_two),
	KUNIT_CASE(pps_proposes_our_best_if_ta1_is_reserved),
	KUNIT_CASE(pps_proposes_the_best_that_the_settings_allow),
	KUNIT_CASE(countered_pps_keeps_the_default_rate),
	KUNIT_CASE(unsuccessful_pps_falls_back_to_the_default_rate),
	KUNIT_CASE(speed_that_the_uart_refuses_is_not_proposed_again),
	KUNIT_CASE(pps_response_may_take_9600_etu),
	KUNIT_CASE(t0_is_selected_if_t1_is_offered_first),
	KUNIT_CASE(card_that_offers_only_t1_is_refused),
	KUNIT_CASE(specific_mode_takes_ta1_without_pps),
	KUNIT_CASE(unusable_specific_mode_gets_one_warm_reset_if_it_can_change),
	{},
};

static struct kunit_suite reader_reset_suite = {
	.name = "uicc-reader-reset",
	.init = sim_init,
	.test_cases = reader_reset_cases,
};

kunit_test_suite(reader_reset_suite);
