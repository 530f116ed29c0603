// SPDX-License-Identifier: GPL-2.0
/* The card engine, with the test as the terminal. */

#include "sim.h"

static void reset(struct sim *sim)
{
	uicc_t0_card_halt(&sim->card);
	uicc_t0_card_reset(&sim->card, sim->now, &sim->atr);
	sim_run(sim, CLOCKS(40000));
}

static struct sim *start(struct kunit *test, const char *atr)
{
	struct sim *sim = test->priv;

	sim_add_card(sim, atr);
	reset(sim);
	EXPECT_HEARD(sim, atr);
	return sim;
}

static void respond(struct sim *sim, const char *hex)
{
	u8 bytes[UICC_RESPONSE_MAX];

	uicc_t0_card_answer(&sim->card, UICC_MSG_RESPONSE, bytes, sim_bytes(hex, bytes));
}

static void ask_for_data(struct sim *sim)
{
	uicc_t0_card_answer(&sim->card, UICC_MSG_RECEIVE, NULL, 0);
}

static void expect_a_working_card(struct sim *sim)
{
	sim_feed(sim, "00B0000002");
	EXPECT_TAKEN(&sim->card_port, UICC_MSG_HEADER, "00B0000002");
	respond(sim, "12349000");
	EXPECT_HEARD(sim, "B012349000");
}

static void expect_mute_until_reset(struct sim *sim, int error)
{
	KUNIT_EXPECT_EQ(sim->test, sim->card_port.error, error);

	sim->card_port.type = 0;
	sim_feed(sim, "00B000000200B0000002");
	sim_run(sim, 2000 * MS);
	KUNIT_EXPECT_EQ(sim->test, sim->card_port.type, 0);
	EXPECT_HEARD(sim, "");

	reset(sim);
	EXPECT_HEARD(sim, ATR_T0);
	expect_a_working_card(sim);
}

static void atr_begins_between_400_and_40000_clocks(struct kunit *test)
{
	struct sim *sim = test->priv;

	sim_add_card(sim, ATR_T0);
	uicc_t0_card_reset(&sim->card, sim->now, &sim->atr);
	sim_run(sim, CLOCKS(400) - 1);
	KUNIT_EXPECT_EQ(test, sim->card_port.sent, 0);
	sim_run(sim, CLOCKS(40000 - 400));
	EXPECT_HEARD(sim, ATR_T0);
	KUNIT_EXPECT_EQ(test, sim_sent(&sim->card_port, 1)->baud, SIM_BAUD);
}

static void card_without_an_atr_is_mute(struct kunit *test)
{
	struct sim *sim = start(test, "");

	sim_feed(sim, "00B0000002");
	KUNIT_EXPECT_EQ(test, sim->card_port.type, 0);
}

/* 3F is 03 to a UART, 00 is FF, B0 is F2, 01 is 7F, 12 is B7 and 90 is F6. */
static void inverse_convention_inverts_reverses_and_has_odd_parity(struct kunit *test)
{
	struct sim *sim = test->priv;

	sim_add_card(sim, "3F00");
	reset(sim);
	EXPECT_HEARD(sim, "03FF");
	KUNIT_EXPECT_TRUE(test, sim_sent(&sim->card_port, 2)->odd_parity);

	sim_feed(sim, "FFF2FFFF7F");
	EXPECT_TAKEN(&sim->card_port, UICC_MSG_HEADER, "00B0000001");
	respond(sim, "129000");
	EXPECT_HEARD(sim, "F2B7F6FF");
}

static void pps_is_accepted_and_applies_after_the_response(struct kunit *test)
{
	struct sim *sim = start(test, ATR_T0);
	const struct sim_character *pck;

	sim_feed(sim, "FF10957A");
	EXPECT_HEARD(sim, "FF10957A");

	pck = sim_sent(&sim->card_port, 1);
	KUNIT_EXPECT_EQ(test, pck->baud, SIM_BAUD);
	KUNIT_EXPECT_EQ(test, sim->card_port.baud, 116250);
	KUNIT_EXPECT_GE(test, sim->card_port.format_time, pck->edge + 12 * ETU);
	KUNIT_EXPECT_LT(test, sim->card_port.format_time, pck->edge + 16 * ETU);
	expect_a_working_card(sim);
}

static void expect_pps(struct sim *sim, const char *request, const char *response, u32 baud)
{
	reset(sim);
	sim_heard(sim);
	sim_feed(sim, request);
	EXPECT_HEARD(sim, response);
	KUNIT_EXPECT_EQ(sim->test, sim->card_port.baud, baud);
	expect_a_working_card(sim);
}

static void pps_below_ta1_is_accepted(struct kunit *test)
{
	struct sim *sim = start(test, ATR_T0);

	expect_pps(sim, "FF10947B", "FF10947B", 58125);
	expect_pps(sim, "FF1011FE", "FF1011FE", SIM_BAUD);
	expect_pps(sim, "FF00FF", "FF00FF", SIM_BAUD);
}

static void pps_beyond_ta1_or_reserved_is_countered(struct kunit *test)
{
	struct sim *sim = start(test, ATR_T0);

	expect_pps(sim, "FF109679", "FF00FF", SIM_BAUD);
	expect_pps(sim, "FF10A54A", "FF00FF", SIM_BAUD);
	expect_pps(sim, "FF10719E", "FF00FF", SIM_BAUD);
}

static void pps_beyond_the_settings_is_countered(struct kunit *test)
{
	struct sim *sim = start(test, ATR_T0);

	sim->card_port.link.config.max_baud = 116250;
	expect_pps(sim, "FF10957A", "FF10957A", 116250);
	sim->card_port.link.config.max_baud = 116249;
	expect_pps(sim, "FF10957A", "FF00FF", SIM_BAUD);
	sim->card_port.link.config.pps = false;
	expect_pps(sim, "FF10947B", "FF00FF", SIM_BAUD);
}

static void speed_that_the_uart_refuses_is_countered_the_next_time(struct kunit *test)
{
	struct sim *sim = start(test, ATR_T0);

	sim->card_port.uart_max_baud = 115200;
	sim_feed(sim, "FF10957A");
	EXPECT_HEARD(sim, "FF10957A");
	expect_mute_until_reset(sim, -ERANGE);

	expect_pps(sim, "FF10957A", "FF00FF", SIM_BAUD);
	expect_pps(sim, "FF10947B", "FF10947B", 58125);
}

static void pps2_is_not_confirmed(struct kunit *test)
{
	expect_pps(start(test, ATR_T0), "FF309590CA", "FF10957A", 116250);
}

static void pps_for_t1_or_with_a_wrong_pck_gets_no_response(struct kunit *test)
{
	struct sim *sim = start(test, ATR_T0);

	sim_feed(sim, "FF11957B");
	expect_mute_until_reset(sim, -EPROTO);

	reset(sim);
	sim_heard(sim);
	sim_feed(sim, "FF109500");
	expect_mute_until_reset(sim, -EPROTO);
	EXPECT_COUNT(&sim->card_port, UICC_LINE_COUNTER_PPS_FAILURES, 2);
}

static void pps_comes_only_directly_after_the_atr(struct kunit *test)
{
	struct sim *sim = start(test, ATR_T0);

	expect_a_working_card(sim);
	sim_feed(sim, "FF10957A01");
	EXPECT_TAKEN(&sim->card_port, UICC_MSG_HEADER, "FF10957A01");
}

static void specific_mode_applies_ta1_after_the_atr(struct kunit *test)
{
	struct sim *sim = start(test, "3B90951080");

	KUNIT_EXPECT_EQ(test, sim_sent(&sim->card_port, 1)->baud, SIM_BAUD);
	KUNIT_EXPECT_EQ(test, sim->card_port.baud, 116250);
	expect_a_working_card(sim);
}

static void answer_waits_16_etu_and_characters_are_12_apart(struct kunit *test)
{
	struct sim *sim = start(test, "3B4014"); /* TC1 binds only the terminal */
	u64 p3_edge = sim_feed(sim, "00B0000002");
	u64 ack_edge;

	respond(sim, "12349000");
	EXPECT_HEARD(sim, "B012349000");

	ack_edge = sim_sent(&sim->card_port, 5)->edge;
	KUNIT_EXPECT_GE(test, ack_edge, p3_edge + 16 * ETU);
	KUNIT_EXPECT_LT(test, ack_edge, p3_edge + 17 * ETU);
	KUNIT_EXPECT_EQ(test, sim_sent(&sim->card_port, 1)->edge, ack_edge + 4 * 12 * ETU);
}

static void data_is_received_after_ack(struct kunit *test)
{
	struct sim *sim = start(test, ATR_T0);

	sim_feed(sim, "00A4000402");
	EXPECT_TAKEN(&sim->card_port, UICC_MSG_HEADER, "00A4000402");
	ask_for_data(sim);
	EXPECT_HEARD(sim, "A4");
	sim_feed(sim, "3F00");
	EXPECT_TAKEN(&sim->card_port, UICC_MSG_DATA, "3F00");
	respond(sim, "6120");
	EXPECT_HEARD(sim, "6120");
}

static void status_can_follow_the_header(struct kunit *test)
{
	struct sim *sim = start(test, ATR_T0);

	sim_feed(sim, "00D6000002");
	respond(sim, "6982");
	EXPECT_HEARD(sim, "6982");
	expect_a_working_card(sim);
}

static void p3_of_zero_is_no_data_or_256_bytes(struct kunit *test)
{
	struct sim *sim = start(test, ATR_T0);
	u8 response[UICC_RESPONSE_MAX] = { [256] = 0x90 };

	sim_feed(sim, "0044000000");
	EXPECT_TAKEN(&sim->card_port, UICC_MSG_COMMAND, "0044000000");
	respond(sim, "9000");
	EXPECT_HEARD(sim, "9000");

	sim_feed(sim, "00B0000000");
	uicc_t0_card_answer(&sim->card, UICC_MSG_RESPONSE, response, sizeof(response));
	KUNIT_EXPECT_EQ(test, strlen(sim_heard(sim)), 2 * (1 + 256 + 2));
	KUNIT_EXPECT_EQ(test, sim_sent(&sim->card_port, 259)->raw, 0xb0);
}

static void less_data_than_p3_goes_byte_by_byte(struct kunit *test)
{
	struct sim *sim = start(test, ATR_T0);

	sim_feed(sim, "00B0000005");
	respond(sim, "12346282");
	EXPECT_HEARD(sim, "4F124F346282");
}

static void data_can_follow_an_ack_that_was_relayed(struct kunit *test)
{
	struct sim *sim = start(test, ATR_T0);

	sim_feed(sim, "00B0000002");
	ask_for_data(sim);
	EXPECT_HEARD(sim, "B0");
	respond(sim, "12349000");
	EXPECT_HEARD(sim, "12349000");

	sim_feed(sim, "00B0000002");
	ask_for_data(sim);
	EXPECT_HEARD(sim, "B0");
	respond(sim, "6F00");
	expect_mute_until_reset(sim, -EPROTO);
}

static void ins_6x_and_9x_are_not_supported(struct kunit *test)
{
	struct sim *sim = start(test, ATR_T0);

	sim_feed(sim, "0060000002");
	EXPECT_HEARD(sim, "6D00");
	sim_feed(sim, "009F000002");
	EXPECT_HEARD(sim, "6D00");
	KUNIT_EXPECT_EQ(test, sim->card_port.type, 0);
}

static void expect_nulls_within(struct sim *sim, u64 wwt)
{
	struct sim_port *port = &sim->card_port;
	u64 edge = sim_feed(sim, "00B0000002");

	for (int i = 0; i < 20; i++) {
		unsigned int sent = port->sent;

		sim_run_until(sim, edge + wwt - 1);
		KUNIT_ASSERT_GT(sim->test, port->sent, sent);
		KUNIT_EXPECT_LE(sim->test, port->sent, sent + 2);
		KUNIT_EXPECT_EQ(sim->test, sim_sent(port, 1)->raw, 0x60);
		edge = sim_sent(port, 1)->edge;
	}

	sim_heard(sim);
	respond(sim, "12349000");
	EXPECT_HEARD(sim, "B012349000");
	sim_run(sim, 3 * wwt);
	EXPECT_HEARD(sim, "");
}

static void nulls_keep_within_the_default_waiting_time(struct kunit *test)
{
	expect_nulls_within(start(test, ATR_BARE), 960 * MS);
}

static void nulls_keep_within_the_waiting_time_of_tc2(struct kunit *test)
{
	expect_nulls_within(start(test, "3B804001"), 96 * MS);
}

static void slow_terminal_is_waited_for_in_silence(struct kunit *test)
{
	struct sim *sim = start(test, ATR_T0);

	sim_feed(sim, "00D6");
	sim_run(sim, 3600000 * MS);
	sim_feed(sim, "000002");
	ask_for_data(sim);
	sim_run(sim, 3600000 * MS);
	EXPECT_HEARD(sim, "D6");
	sim_feed(sim, "1234");
	EXPECT_TAKEN(&sim->card_port, UICC_MSG_DATA, "1234");
}

static void damaged_character_is_counted_and_never_delivered(struct kunit *test)
{
	static const struct {
		enum uicc_character_status status;
		enum uicc_line_counter counter;
	} kinds[] = {
		{ UICC_CHARACTER_PARITY_ERROR, UICC_LINE_COUNTER_PARITY_ERRORS },
		{ UICC_CHARACTER_FRAMING_ERROR, UICC_LINE_COUNTER_FRAMING_ERRORS },
		{ UICC_CHARACTER_OVERRUN, UICC_LINE_COUNTER_OVERRUNS },
	};
	struct sim *sim = start(test, ATR_T0);

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		sim_feed(sim, "00B00000");
		sim_feed_character(sim, 0x02, kinds[i].status);
		KUNIT_EXPECT_EQ(test, sim->card_port.type, 0);
		EXPECT_COUNT(&sim->card_port, kinds[i].counter, 1);
		expect_mute_until_reset(sim, -EILSEQ);
	}
}

static void terminal_that_speaks_out_of_turn_is_not_answered(struct kunit *test)
{
	struct sim *sim = start(test, ATR_T0);

	sim_feed(sim, "00D600000212");
	respond(sim, "9000");
	expect_mute_until_reset(sim, -EPROTO);
}

static bool flip_a_bit(struct sim *sim, struct sim_port *to, u8 *raw,
		       enum uicc_character_status *status)
{
	*raw ^= 1;
	return true;
}

static void echo_is_dropped_and_a_wrong_one_is_a_collision(struct kunit *test)
{
	struct sim *sim = test->priv;

	sim->card_port.link.config.echo = true;
	start(test, ATR_T0);
	expect_a_working_card(sim);

	sim_feed(sim, "00B0000002");
	sim->disturb = flip_a_bit;
	respond(sim, "12349000");
	sim_run(sim, 100 * ETU);
	sim->disturb = NULL;
	EXPECT_HEARD(sim, "B0");
	EXPECT_COUNT(&sim->card_port, UICC_LINE_COUNTER_COLLISIONS, 1);
	expect_mute_until_reset(sim, -ECOMM);
}

static bool lose(struct sim *sim, struct sim_port *to, u8 *raw, enum uicc_character_status *status)
{
	return false;
}

static void echo_that_never_comes_is_a_collision(struct kunit *test)
{
	struct sim *sim = test->priv;

	sim->card_port.link.config.echo = true;
	start(test, ATR_T0);
	sim_feed(sim, "00B0000002");
	sim->disturb = lose;
	sim_run(sim, 1000000 * MS);
	KUNIT_EXPECT_EQ(test, sim->card_port.error, -ECOMM);
}

static void uart_that_takes_little_at_a_time_gets_all(struct kunit *test)
{
	struct sim *sim = start(test, ATR_T0);

	sim_feed(sim, "00B0000002");
	sim->card_port.uart_room = 0;
	respond(sim, "12349000");
	sim_run(sim, 100 * ETU);
	sim->card_port.uart_room = 2;
	EXPECT_HEARD(sim, "B012349000");
}

static void reset_restores_the_rate_and_drops_the_answer(struct kunit *test)
{
	struct sim *sim = start(test, ATR_T0);

	expect_pps(sim, "FF10957A", "FF10957A", 116250);
	sim_feed(sim, "00B0000002");
	reset(sim);
	respond(sim, "12349000");
	EXPECT_HEARD(sim, ATR_T0);
	KUNIT_EXPECT_EQ(test, sim->card_port.baud, SIM_BAUD);
}

static struct kunit_case card_cases[] = {
	KUNIT_CASE(atr_begins_between_400_and_40000_clocks),
	KUNIT_CASE(card_without_an_atr_is_mute),
	KUNIT_CASE(inverse_convention_inverts_reverses_and_has_odd_parity),
	KUNIT_CASE(pps_is_accepted_and_applies_after_the_response),
	KUNIT_CASE(pps_below_ta1_is_accepted),
	KUNIT_CASE(pps_beyond_ta1_or_reserved_is_countered),
	KUNIT_CASE(pps_beyond_the_settings_is_countered),
	KUNIT_CASE(speed_that_the_uart_refuses_is_countered_the_next_time),
	KUNIT_CASE(pps2_is_not_confirmed),
	KUNIT_CASE(pps_for_t1_or_with_a_wrong_pck_gets_no_response),
	KUNIT_CASE(pps_comes_only_directly_after_the_atr),
	KUNIT_CASE(specific_mode_applies_ta1_after_the_atr),
	KUNIT_CASE(answer_waits_16_etu_and_characters_are_12_apart),
	KUNIT_CASE(data_is_received_after_ack),
	KUNIT_CASE(status_can_follow_the_header),
	KUNIT_CASE(p3_of_zero_is_no_data_or_256_bytes),
	KUNIT_CASE(less_data_than_p3_goes_byte_by_byte),
	KUNIT_CASE(data_can_follow_an_ack_that_was_relayed),
	KUNIT_CASE(ins_6x_and_9x_are_not_supported),
	KUNIT_CASE(nulls_keep_within_the_default_waiting_time),
	KUNIT_CASE(nulls_keep_within_the_waiting_time_of_tc2),
	KUNIT_CASE(slow_terminal_is_waited_for_in_silence),
	KUNIT_CASE(damaged_character_is_counted_and_never_delivered),
	KUNIT_CASE(terminal_that_speaks_out_of_turn_is_not_answered),
	KUNIT_CASE(echo_is_dropped_and_a_wrong_one_is_a_collision),
	KUNIT_CASE(echo_that_never_comes_is_a_collision),
	KUNIT_CASE(uart_that_takes_little_at_a_time_gets_all),
	KUNIT_CASE(reset_restores_the_rate_and_drops_the_answer),
	{},
};

static struct kunit_suite card_suite = {
	.name = "uicc-card",
	.init = sim_init,
	.test_cases = card_cases,
};

kunit_test_suite(card_suite);
