// SPDX-License-Identifier: MIT
/* A line in the card role. The test is the modem, byte by byte, and also the card end. */

#include "tests/kselftest/harness.h"

#define WWT_NS (9600 * ETU_NS)

FIXTURE(modem)
{
	int wire;
	int line;
	struct card_end card;
};

FIXTURE_SETUP(modem)
{
	fresh_slots();
	self->wire = peer_open(1);
	self->card = card_open(1, ATR_T0);
}

FIXTURE_TEARDOWN(modem)
{
}

static void expect_a_working_card(struct __test_metadata *_metadata, FIXTURE_DATA(modem) * self)
{
	peer_send(self->wire, "00D6000002");
	ASSERT_STREQ("HEADER 00D6000002", card_read_request(&self->card));
	card_ask_for_data(&self->card);
	EXPECT_FROM_WIRE(self->wire, "D6");
	peer_send(self->wire, "1234");
	ASSERT_STREQ("DATA 1234", card_read(&self->card));
	card_respond(&self->card, "9000");
	EXPECT_FROM_WIRE(self->wire, "9000");
}

/* The card end has not read a thing, so the ATR cannot have come from user space. */
static void expect_timely_atr(struct __test_metadata *_metadata, FIXTURE_DATA(modem) * self)
{
	EXPECT_FROM_WIRE(self->wire, ATR_T0);
	EXPECT_GE(wire_stats(self->line).answer_delay, 400 * CLOCK_NS);
	EXPECT_LE(wire_stats(self->line).answer_delay, 40000 * CLOCK_NS);
}

static void start(struct __test_metadata *_metadata, FIXTURE_DATA(modem) * self,
		  const char *settings)
{
	self->line = attach_wire(0, 1, UICC_ROLE_CARD, settings);
	peer_break(self->wire);
	expect_timely_atr(_metadata, self);
}

TEST_F(modem, pps_changes_the_speed_and_guard_times_hold)
{
	start(_metadata, self, "echo=on");
	peer_send(self->wire, "FF10957A");
	EXPECT_FROM_WIRE(self->wire, "FF10957A");
	EXPECT_GE(wire_stats(self->line).min_spacing, 12 * ETU_NS - 1);
	EXPECT_GE(wire_stats(self->line).min_turnaround, 16 * ETU_NS);

	peer_set_format(self->wire, 111600, false);
	expect_a_working_card(_metadata, self);
	EXPECT_EQ(111600, status_of(1).lines[UICC_ROLE_CARD].baud);
}

TEST_F(modem, inverse_convention_has_odd_parity)
{
	card_set_atr(&self->card, "3F00");
	peer_set_format(self->wire, 9600, true);
	attach_wire(0, 1, UICC_ROLE_CARD, "");
	peer_break(self->wire);
	EXPECT_FROM_WIRE(self->wire, "03FF");
	peer_send(self->wire, "FFF2FFFF7F");
	EXPECT_STREQ("HEADER 00B0000001", card_read_request(&self->card));
}

TEST_F(modem, reset_line_silences_the_card_while_it_is_held)
{
	self->line = attach_wire(0, 1, UICC_ROLE_CARD, "reset=cts");
	peer_break(self->wire);
	peer_set_line(self->wire, TIOCM_RTS, true);
	EXPECT_SILENCE(self->wire);
	peer_set_line(self->wire, TIOCM_RTS, false);
	expect_timely_atr(_metadata, self);

	peer_send(self->wire, "00B0000001");
	card_read_request(&self->card);
	peer_set_line(self->wire, TIOCM_RTS, true);
	sleep_ns(5 * MS);
	EXPECT_STREQ("ESTALE", card_respond(&self->card, "129000"));
	peer_set_line(self->wire, TIOCM_RTS, false);
	expect_timely_atr(_metadata, self);
	expect_a_working_card(_metadata, self);
}

/* TS 102 221 clause 4.5.2: RST falls, and then I/O. */
TEST_F(modem, switching_off_in_mid_command_frees_the_card_end_and_is_no_failure)
{
	self->line = attach_wire(0, 1, UICC_ROLE_CARD, "reset=cts");
	peer_set_line(self->wire, TIOCM_RTS, true);
	sleep_ns(5 * MS);
	peer_set_line(self->wire, TIOCM_RTS, false);
	expect_timely_atr(_metadata, self);
	peer_send(self->wire, "FF10957A");
	EXPECT_FROM_WIRE(self->wire, "FF10957A");
	peer_set_format(self->wire, 111600, false);
	peer_send(self->wire, "00D6000002");
	card_read_request(&self->card);
	card_ask_for_data(&self->card);
	EXPECT_FROM_WIRE(self->wire, "D6");

	peer_set_line(self->wire, TIOCM_RTS, true);
	peer_break(self->wire);
	EXPECT_STREQ("POWER_OFF", card_read(&self->card));
	EXPECT_EQ(0, status_of(1).counters[UICC_SLOT_COUNTER_FAILURES]);
	EXPECT_EQ(9600, status_of(1).lines[UICC_ROLE_CARD].baud);
}

TEST_F(modem, pulse_of_400_clocks_on_an_inverted_line_resets_once)
{
	peer_set_line(self->wire, TIOCM_DTR, true);
	self->line = attach_wire(0, 1, UICC_ROLE_CARD, "reset=not-dcd");

	for (int i = 1; i <= 10; i++) {
		sleep_ns(i * MS / 5);
		peer_set_line(self->wire, TIOCM_DTR, false);
		sleep_ns(400 * CLOCK_NS);
		peer_set_line(self->wire, TIOCM_DTR, true);
		expect_timely_atr(_metadata, self);
		EXPECT_EQ(i, status_of(1).counters[UICC_SLOT_COUNTER_RESETS]);
	}
}

TEST_F(modem, power_line_ends_the_session)
{
	self->line = attach_wire(0, 1, UICC_ROLE_CARD, "reset=cts power=dsr");
	peer_set_line(self->wire, TIOCM_DTR, true);
	expect_timely_atr(_metadata, self);
	EXPECT_STREQ("RESET", card_read(&self->card));

	peer_set_line(self->wire, TIOCM_DTR, false);
	EXPECT_STREQ("POWER_OFF", card_read(&self->card));
	peer_send(self->wire, "00B0000001");
	sleep_ns(20 * MS);
	EXPECT_EQ(0, readiness(self->card.fd));
}

TEST_F(modem, pty_is_reset_by_netlink_and_may_be_slow)
{
	struct error err;
	const char *pty;

	self->wire = open_pty(&pty);
	attach_path(pty, 1, UICC_ROLE_CARD, "reset=none");
	ASSERT_EQ(0, slot_reset(netlink(), 1, true, &err));
	EXPECT_FROM_WIRE(self->wire, ATR_T0);

	peer_send(self->wire, "FF10");
	sleep_ns(5000 * MS);
	peer_send(self->wire, "957A");
	EXPECT_FROM_WIRE(self->wire, "FF10957A");
	expect_a_working_card(_metadata, self);
}

TEST_F(modem, nulls_go_on_while_the_card_end_does_nothing)
{
	start(_metadata, self, "echo=on");
	peer_send(self->wire, "00B0000002");
	EXPECT_FROM_WIRE(self->wire, "60606060606060606060");
	EXPECT_LT(wire_stats(self->line).max_silence, WWT_NS);

	card_read_request(&self->card);
	card_respond(&self->card, "12349000");
	EXPECT_FROM_WIRE(self->wire, "B012349000");
	EXPECT_EQ(10, line_counter(1, UICC_ROLE_CARD, UICC_LINE_COUNTER_NULL_BYTES));
}

TEST_F(modem, dead_runtime_gives_6f00_and_service_resumes)
{
	start(_metadata, self, "");
	peer_send(self->wire, "00B0000002");
	card_read_request(&self->card);
	close(self->card.fd);
	EXPECT_FROM_WIRE(self->wire, "6F00");
	peer_send(self->wire, "00B0000002");
	EXPECT_FROM_WIRE(self->wire, "6F00");

	self->card = card_open(1, ATR_T0);
	peer_send(self->wire, "0044000000");
	EXPECT_STREQ("RESET", card_read(&self->card));
	EXPECT_STREQ("COMMAND 0044000000", card_read(&self->card));
}

TEST_F(modem, data_for_a_dead_runtime_never_reaches_the_next)
{
	start(_metadata, self, "");
	peer_send(self->wire, "0020000102");
	card_read_request(&self->card);
	card_ask_for_data(&self->card);
	EXPECT_FROM_WIRE(self->wire, "20");

	close(self->card.fd);
	self->card = card_open(1, ATR_T0);
	peer_send(self->wire, "3132");
	EXPECT_FROM_WIRE(self->wire, "6F00");
	expect_a_working_card(_metadata, self);
}

TEST_F(modem, reset_of_an_empty_slot_gets_no_atr)
{
	close(self->card.fd);
	attach_wire(0, 1, UICC_ROLE_CARD, "");
	peer_break(self->wire);
	EXPECT_SILENCE(self->wire);
}

TEST_F(modem, parity_error_is_counted_and_a_reset_recovers)
{
	start(_metadata, self, "");
	peer_set_format(self->wire, 9600, true);
	peer_send(self->wire, "00B0000002");
	EXPECT_SILENCE(self->wire);
	EXPECT_EQ(1, line_counter(1, UICC_ROLE_CARD, UICC_LINE_COUNTER_PARITY_ERRORS));
	EXPECT_EQ(EILSEQ, status_of(1).last_error);
	EXPECT_STREQ("POWER_OFF", card_read(&self->card));

	peer_set_format(self->wire, 9600, false);
	peer_break(self->wire);
	expect_timely_atr(_metadata, self);
	expect_a_working_card(_metadata, self);
}

TEST_F(modem, talking_over_the_card_is_a_collision)
{
	start(_metadata, self, "echo=on");
	peer_send(self->wire, "00B0000008");
	card_read_request(&self->card);
	card_respond(&self->card, "11223344556677889000");
	peer_send(self->wire, "00B0");
	sleep_ns(50 * MS);
	EXPECT_EQ(1, line_counter(1, UICC_ROLE_CARD, UICC_LINE_COUNTER_COLLISIONS));
	EXPECT_EQ(ECOMM, status_of(1).last_error);
}

TEST_HARNESS_MAIN
