// SPDX-License-Identifier: GPL-2.0
/* The reader engine while it exchanges commands. */

#include "reader_test.h"

/* Returns the leading edge of P3. */
static u64 send_header(struct sim *sim, enum uicc_message_type type, const char *hex)
{
	request(sim, type, hex);
	KUNIT_EXPECT_EQ(sim->test, strlen(sim_heard(sim)), 2 * UICC_HEADER_SIZE);
	KUNIT_EXPECT_TRUE(sim->test, str_has_prefix(hex, sim->hex));
	return sim_sent(&sim->reader_port, 1)->edge;
}

static struct sim *command(struct kunit *test, const char *hex)
{
	struct sim *sim = activate(test, ATR_BARE);

	send_header(sim, UICC_MSG_COMMAND, hex);
	return sim;
}

static void expect_response(struct sim *sim, const char *characters, const char *response)
{
	sim_feed(sim, characters);
	EXPECT_TAKEN(&sim->reader_port, UICC_MSG_RESPONSE, response);
}

static void ack_moves_all_the_data(struct kunit *test)
{
	struct sim *sim = command(test, "00D6000003112233");

	sim_feed(sim, "D6");
	EXPECT_HEARD(sim, "112233");
	expect_response(sim, "9000", "9000");

	send_header(sim, UICC_MSG_COMMAND, "00B0000003");
	expect_response(sim, "B06090B09110", "6090B09110");
}

static void inverted_ack_moves_one_byte(struct kunit *test)
{
	struct sim *sim = command(test, "00D6000003112233");

	sim_feed(sim, "29");
	EXPECT_HEARD(sim, "11");
	sim_feed(sim, "60D6");
	EXPECT_HEARD(sim, "2233");
	sim_feed(sim, "29D6");
	EXPECT_HEARD(sim, "");
	expect_response(sim, "9000", "9000");

	send_header(sim, UICC_MSG_COMMAND, "00B0000003");
	expect_response(sim, "4F11604F22B0334F9000", "1122339000");
}

static void status_ends_the_command_at_any_procedure_byte(struct kunit *test)
{
	struct sim *sim = command(test, "00B0000003");

	expect_response(sim, "6C02", "6C02");
	send_header(sim, UICC_MSG_COMMAND, "00B0000003");
	expect_response(sim, "4F116282", "116282");
}

static void p3_of_zero_asks_for_256_bytes(struct kunit *test)
{
	struct sim *sim = command(test, "00B0000000");

	sim_feed(sim, "B0");
	for (int i = 0; i < 256; i++)
		sim_feed(sim, "90");
	KUNIT_EXPECT_EQ(test, sim->reader_port.type, 0);
	sim_feed(sim, "9000");
	KUNIT_EXPECT_EQ(test, sim->reader_port.message_len, 258);
}

static void other_procedure_bytes_are_errors(struct kunit *test)
{
	struct sim *sim = command(test, "00B0000003");

	sim_feed(sim, "B1");
	expect_deactivated(sim, -EPROTO);
	EXPECT_COUNT(&sim->reader_port, UICC_LINE_COUNTER_PROTOCOL_ERRORS, 1);
}

static void card_that_speaks_unasked_is_deactivated(struct kunit *test)
{
	struct sim *sim = activate(test, ATR_BARE);

	sim_feed(sim, "90");
	expect_deactivated(sim, -EPROTO);
}

static void damaged_character_fails_the_command(struct kunit *test)
{
	struct sim *sim = command(test, "00B0000001");

	sim_feed(sim, "B0");
	sim_feed_character(sim, 0x11, UICC_CHARACTER_PARITY_ERROR);
	sim_feed(sim, "9000");
	expect_deactivated(sim, -EILSEQ);
	EXPECT_COUNT(&sim->reader_port, UICC_LINE_COUNTER_PARITY_ERRORS, 1);
}

static void expect_guard_times(struct sim *sim, u64 between, u64 turnaround)
{
	const struct sim_port *port = &sim->reader_port;
	u64 ack_edge;

	send_header(sim, UICC_MSG_COMMAND, "00D60000021122");
	ack_edge = sim_feed(sim, "D6");
	EXPECT_HEARD(sim, "1122");

	KUNIT_EXPECT_EQ(sim->test, sim_sent(port, 1)->edge - sim_sent(port, 2)->edge, between);
	KUNIT_EXPECT_EQ(sim->test, sim_sent(port, 3)->edge - sim_sent(port, 7)->edge, 4 * between);
	KUNIT_EXPECT_GE(sim->test, sim_sent(port, 2)->edge, ack_edge + turnaround);
	KUNIT_EXPECT_LT(sim->test, sim_sent(port, 2)->edge, ack_edge + turnaround + ETU);
}

static void guard_time_is_12_etu_plus_n_and_16_to_turn_round(struct kunit *test)
{
	expect_guard_times(activate(test, ATR_BARE), 12 * ETU, 16 * ETU);
	expect_guard_times(activate(test, "3B4001"), 13 * ETU, 16 * ETU);
	expect_guard_times(activate(test, "3B40FE"), 266 * ETU, 266 * ETU);
	expect_guard_times(activate(test, "3B40FF"), 12 * ETU, 16 * ETU);
}

/* TA1 is (372,4) and N is 8, but the line stays at (372,1). */
static void n_counts_in_fi_over_di_if_t15_is_indicated(struct kunit *test)
{
	struct sim *sim = test->priv;

	sim->reader_port.link.config.pps = false;
	expect_guard_times(activate(test, "3B501308"), 20 * ETU, 20 * ETU);
	expect_guard_times(activate(test, "3BD01308800F44"), 14 * ETU, 16 * ETU);
}

/* ETSI TS 102 221 clause 7.2.2.1 gives 960 etu to deactivate in. */
static void expect_waiting_time(struct sim *sim, u64 wwt)
{
	u64 edge = send_header(sim, UICC_MSG_COMMAND, "00B0000002");

	sim_run_until(sim, edge + wwt);
	edge = sim_feed(sim, "60");
	sim_run_until(sim, edge + wwt);
	edge = sim_feed(sim, "B011");
	KUNIT_EXPECT_EQ(sim->test, sim->reader_port.error, 0);

	sim_run_until(sim, edge + wwt + 13 * ETU);
	expect_deactivated(sim, -ETIMEDOUT);
	KUNIT_EXPECT_GT(sim->test, sim->reader_port.error_time, edge + wwt + 11 * ETU);
}

static void work_waiting_time_is_960_wi_fi_clocks(struct kunit *test)
{
	struct sim *sim = test->priv;

	sim->reader_port.link.config.pps = false;
	expect_waiting_time(activate(test, ATR_BARE), 960 * MS);
	expect_waiting_time(activate(test, "3B804001"), 96 * MS);
	expect_waiting_time(activate(test, "3B90334014"), 3840 * MS); /* Fi 744, WI 20 */
}

static void latency_lengthens_the_wait(struct kunit *test)
{
	struct sim *sim = activate(test, ATR_BARE);

	sim->reader.config.latency_ns = 16 * MS;
	expect_waiting_time(sim, 976 * MS);
}

static void nulls_end_at_the_command_timeout(struct kunit *test)
{
	struct sim *sim = activate(test, ATR_BARE);
	u64 start = sim->now;

	send_header(sim, UICC_MSG_COMMAND, "00B0000002");
	while (sim->now < start + 2 * COMMAND_TIMEOUT && !sim_run_for_news(sim, 900 * MS))
		sim_feed(sim, "60");

	expect_deactivated(sim, -ETIME);
	KUNIT_EXPECT_EQ(test, sim->reader_port.error_time, start + COMMAND_TIMEOUT);
}

static void data_after_ack_shows_that_it_flows_from_the_card(struct kunit *test)
{
	struct sim *sim = activate(test, ATR_BARE);

	send_header(sim, UICC_MSG_HEADER, "8012000002");
	expect_response(sim, "1211229000", "11229000");
}

static void silence_after_ack_asks_for_the_data(struct kunit *test)
{
	struct sim *sim = activate(test, ATR_BARE);

	send_header(sim, UICC_MSG_HEADER, "8012000002");
	sim_feed(sim, "ED");
	sim_run(sim, 5000 * MS);
	EXPECT_TAKEN(&sim->reader_port, UICC_MSG_RECEIVE, "");

	request(sim, UICC_MSG_DATA, "1122");
	EXPECT_HEARD(sim, "11");
	sim_feed(sim, "12");
	EXPECT_HEARD(sim, "22");
	expect_response(sim, "9000", "9000");
}

static void card_that_was_only_slow_still_responds(struct kunit *test)
{
	struct sim *sim = activate(test, ATR_BARE);

	send_header(sim, UICC_MSG_HEADER, "8012000002");
	sim_feed(sim, "12");
	sim_run(sim, 900 * MS);
	EXPECT_TAKEN(&sim->reader_port, UICC_MSG_RECEIVE, "");
	expect_response(sim, "11229000", "11229000");
}

static void command_is_wiped_once_answered(struct kunit *test)
{
	struct sim *sim = command(test, "002000010831323334FFFFFFFF");

	sim_feed(sim, "20");
	sim_heard(sim);
	expect_response(sim, "9000", "9000");
	KUNIT_EXPECT_NULL(test, memchr_inv(sim->reader.command, 0, sizeof(sim->reader.command)));
}

static void what_was_sent_is_wiped_at_deactivation(struct kunit *test)
{
	struct sim *sim = command(test, "002000010831323334FFFFFFFF");
	const struct uicc_link *link = &sim->reader_port.link;

	sim_feed(sim, "20");
	EXPECT_HEARD(sim, "31323334FFFFFFFF");
	uicc_t0_reader_deactivate(&sim->reader);
	KUNIT_EXPECT_NULL(test, memchr_inv(link->queue, 0, sizeof(link->queue)));
}

static struct kunit_case reader_command_cases[] = {
	KUNIT_CASE(ack_moves_all_the_data),
	KUNIT_CASE(inverted_ack_moves_one_byte),
	KUNIT_CASE(status_ends_the_command_at_any_procedure_byte),
	KUNIT_CASE(p3_of_zero_asks_for_256_bytes),
	KUNIT_CASE(other_procedure_bytes_are_errors),
	KUNIT_CASE(card_that_speaks_unasked_is_deactivated),
	KUNIT_CASE(damaged_character_fails_the_command),
	KUNIT_CASE(guard_time_is_12_etu_plus_n_and_16_to_turn_round),
	KUNIT_CASE(n_counts_in_fi_over_di_if_t15_is_indicated),
	KUNIT_CASE(work_waiting_time_is_960_wi_fi_clocks),
	KUNIT_CASE(latency_lengthens_the_wait),
	KUNIT_CASE(nulls_end_at_the_command_timeout),
	KUNIT_CASE(data_after_ack_shows_that_it_flows_from_the_card),
	KUNIT_CASE(silence_after_ack_asks_for_the_data),
	KUNIT_CASE(card_that_was_only_slow_still_responds),
	KUNIT_CASE(command_is_wiped_once_answered),
	KUNIT_CASE(what_was_sent_is_wiped_at_deactivation),
	{},
};

static struct kunit_suite reader_command_suite = {
	.name = "uicc-reader-command",
	.init = sim_init,
	.test_cases = reader_command_cases,
};

kunit_test_suite(reader_command_suite);
