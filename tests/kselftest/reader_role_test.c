// SPDX-License-Identifier: MIT
/* A line in the reader role. The test is the physical card, byte by byte, and also the terminal. */

#include "tests/kselftest/harness.h"

#define READ "00B0000002"

FIXTURE(reader)
{
	int wire;
	int line;
	int terminal;
};

FIXTURE_SETUP(reader)
{
	fresh_slots();
	self->wire = peer_open(1);
	self->terminal = terminal_open(1);
}

FIXTURE_TEARDOWN(reader)
{
}

static bool input_is_asserted(int wire, int modem_bit)
{
	int bits = 0;

	ioctl(wire, TIOCMGET, &bits);
	return bits & modem_bit;
}

/* The reader's RTS arrives as CTS. */
static void answer_reset(int wire, const char *atr)
{
	while (!input_is_asserted(wire, TIOCM_CTS))
		sleep_ns(2 * MS);
	while (input_is_asserted(wire, TIOCM_CTS))
		sleep_ns(2 * MS);
	peer_send(wire, atr);
}

/* The command overtakes the reset with which a new reader learns the ATR. */
static void start(FIXTURE_DATA(reader) * self, const char *settings, const char *command,
		  const char *atr)
{
	self->line = attach_wire(0, 1, UICC_ROLE_READER, settings);
	terminal_write(self->terminal, command);
	answer_reset(self->wire, atr);
}

TEST_F(reader, pps_and_all_procedure_bytes)
{
	start(self, "echo=on", "00D6000003112233", ATR_T0);
	EXPECT_FROM_WIRE(self->wire, "FF10957A");
	peer_send(self->wire, "FF10957A");
	peer_set_format(self->wire, 111600, false);

	EXPECT_FROM_WIRE(self->wire, "00D6000003");
	peer_send(self->wire, "6029");
	EXPECT_FROM_WIRE(self->wire, "11");
	peer_send(self->wire, "D6");
	EXPECT_FROM_WIRE(self->wire, "2233");
	peer_send(self->wire, "606110");
	EXPECT_STREQ("6110", terminal_read(self->terminal));
}

TEST_F(reader, extra_guard_time_of_tc1_is_kept)
{
	start(self, "", "00D60000021122", "3B4002");
	EXPECT_FROM_WIRE(self->wire, "00D6000002");
	peer_send(self->wire, "D6");
	EXPECT_FROM_WIRE(self->wire, "1122");

	EXPECT_GE(wire_stats(self->line).min_spacing, 14 * ETU_NS);
	EXPECT_LT(wire_stats(self->line).min_spacing, 16 * ETU_NS);
	EXPECT_GE(wire_stats(self->line).min_turnaround, 16 * ETU_NS);
}

TEST_F(reader, inverse_convention_is_detected)
{
	peer_set_format(self->wire, 9600, true);
	start(self, "", "00B0000001", "03FF");
	EXPECT_FROM_WIRE(self->wire, "FFF2FFFF7F");
	peer_send(self->wire, "F2B7F6FF");
	EXPECT_STREQ("129000", terminal_read(self->terminal));
}

TEST_F(reader, speed_that_the_uart_refuses_gives_way_to_a_slower_one)
{
	start(self, "", READ, ATR_T0);
	wire_configure(self->line, (struct wire_config){ .max_baud = 57600 });
	EXPECT_FROM_WIRE(self->wire, "FF10957A");
	peer_send(self->wire, "FF10957A");

	answer_reset(self->wire, ATR_T0);
	EXPECT_FROM_WIRE(self->wire, "FF10947B");
	peer_send(self->wire, "FF10947B");
	peer_set_format(self->wire, 55800, false);
	EXPECT_FROM_WIRE(self->wire, READ);
	EXPECT_EQ(1, line_counter(1, UICC_ROLE_READER, UICC_LINE_COUNTER_PPS_FAILURES));
}

TEST_F(reader, card_that_offers_only_t1_is_refused)
{
	start(self, "", READ, "3B800181");
	EXPECT_STREQ("EPROTONOSUPPORT", terminal_read(self->terminal));
}

TEST_F(reader, corrupted_atr_is_reported_after_four_tries)
{
	start(self, "", READ, "55");
	for (int i = 0; i < 3; i++)
		answer_reset(self->wire, "55");
	EXPECT_STREQ("EBADMSG", terminal_read(self->terminal));
}

TEST_F(reader, mute_card_times_out)
{
	attach_wire(0, 1, UICC_ROLE_READER, "");
	EXPECT_STREQ("ETIMEDOUT", terminal_reset(self->terminal));
	EXPECT_STREQ("ENOTCONN", terminal_write(self->terminal, READ));
}

TEST_F(reader, card_is_deactivated_after_the_work_waiting_time)
{
	int64_t since;

	start(self, "power=dtr", READ, ATR_BARE);
	EXPECT_FROM_WIRE(self->wire, READ);
	since = now_ns();
	EXPECT_TRUE(input_is_asserted(self->wire, TIOCM_DSR));

	EXPECT_STREQ("ETIMEDOUT", terminal_read(self->terminal));
	EXPECT_GT(now_ns() - since, 9600 * ETU_NS);
	EXPECT_LT(now_ns() - since, (9600 + 960) * ETU_NS);
	EXPECT_TRUE(input_is_asserted(self->wire, TIOCM_CTS));
	EXPECT_FALSE(input_is_asserted(self->wire, TIOCM_DSR));
}

TEST_F(reader, endless_nulls_are_cut_off)
{
	start(self, "command-timeout=3000", READ, ATR_BARE);
	EXPECT_FROM_WIRE(self->wire, READ);
	while (!readiness(self->terminal)) {
		peer_send(self->wire, "60");
		sleep_ns(400 * MS);
	}
	EXPECT_STREQ("ETIME", terminal_read(self->terminal));
}

TEST_F(reader, wrong_procedure_byte_is_a_protocol_error)
{
	start(self, "", READ, ATR_BARE);
	EXPECT_FROM_WIRE(self->wire, READ);
	peer_send(self->wire, "A4");
	EXPECT_STREQ("EPROTO", terminal_read(self->terminal));
}

TEST_F(reader, parity_error_fails_the_command)
{
	start(self, "", READ, ATR_BARE);
	EXPECT_FROM_WIRE(self->wire, READ);
	peer_set_format(self->wire, 9600, true);
	peer_send(self->wire, "9000");
	EXPECT_STREQ("EILSEQ", terminal_read(self->terminal));
}

TEST_F(reader, wrong_echo_is_a_collision)
{
	start(self, "echo=on", READ, ATR_BARE);
	wire_configure(self->line, (struct wire_config){ .single = true,
							 .fault_odds = 1,
							 .fault_mask = BIT(WIRE_FAULT_ECHO) });
	EXPECT_STREQ("ECOMM", terminal_read(self->terminal));
}

TEST_F(reader, class_ff_would_be_taken_for_pps)
{
	attach_wire(0, 1, UICC_ROLE_READER, "");
	EXPECT_STREQ("EINVAL", terminal_write(self->terminal, "FFCA000000"));
}

/* The test's RTS is the card switch. */
TEST_F(reader, insertion_activates_the_card_and_removal_fails_the_command)
{
	attach_wire(0, 1, UICC_ROLE_READER, "detect=cts");
	EXPECT_STREQ("ENOMEDIUM", terminal_reset(self->terminal));

	peer_set_line(self->wire, TIOCM_RTS, true);
	answer_reset(self->wire, ATR_BARE);
	await_activation(1);
	EXPECT_EQ(2, status_of(1).atr.len);
	EXPECT_TRUE(input_is_asserted(self->wire, TIOCM_CTS));

	terminal_write(self->terminal, READ);
	answer_reset(self->wire, ATR_BARE);
	EXPECT_FROM_WIRE(self->wire, READ);
	peer_set_line(self->wire, TIOCM_RTS, false);
	EXPECT_STREQ("ENOMEDIUM", terminal_read(self->terminal));
	EXPECT_TRUE(input_is_asserted(self->wire, TIOCM_CTS));
}

/* Now the test is a modem on a second wire, and no longer the program on the terminal end. */
static int attach_modem(FIXTURE_DATA(reader) * self, const char *settings)
{
	close(self->terminal);
	attach_wire(2, 1, UICC_ROLE_CARD, settings);
	return peer_open(3);
}

TEST_F(reader, relay_learns_the_atr_although_the_modem_has_given_up)
{
	int modem;

	attach_wire(0, 1, UICC_ROLE_READER, "");
	await_activation(1);
	modem = attach_modem(self, "power=dsr");

	peer_set_line(modem, TIOCM_DTR, true);
	sleep_ns(10 * MS);
	peer_set_line(modem, TIOCM_DTR, false);
	answer_reset(self->wire, ATR_BARE);
	sleep_ns(100 * MS);

	peer_set_line(modem, TIOCM_DTR, true);
	EXPECT_FROM_WIRE(modem, ATR_BARE);
}

/* TS 102 221 clause 6.5.2. The second ATR has TA1 = 95 and TA2. */
TEST_F(reader, relay_does_not_pass_on_the_specific_mode_of_a_warm_reset)
{
	int modem = attach_modem(self, "");

	attach_wire(0, 1, UICC_ROLE_READER, "");
	answer_reset(self->wire, ATR_BARE);
	await_activation(1);

	peer_break(modem);
	answer_reset(self->wire, "3B90951000");
	EXPECT_FROM_WIRE(modem, ATR_BARE);
	sleep_ns(100 * MS);
	EXPECT_EQ(111600, status_of(1).lines[UICC_ROLE_READER].baud);

	peer_break(modem);
	EXPECT_FROM_WIRE(modem, ATR_BARE);
}

TEST_HARNESS_MAIN
