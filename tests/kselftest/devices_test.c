// SPDX-License-Identifier: MIT
/* A program as the terminal and a program as the card. This is built for 64 and for 32 bits. */

#include <kselftest_harness.h>
#include <signal.h>
#include <sys/uio.h>

#include "tests/kselftest/devices.h"

FIXTURE(slot)
{
	int terminal;
	struct card_end card;
};

FIXTURE_SETUP(slot)
{
	self->terminal = terminal_open(0);
	self->card = card_open(0, ATR_T0);
	ASSERT_STREQ(ATR_T0, terminal_reset(self->terminal));
	ASSERT_STREQ("RESET", card_read(&self->card));
}

FIXTURE_TEARDOWN(slot)
{
}

TEST(abi_is_the_same_for_every_word_size)
{
	EXPECT_EQ(8, sizeof(struct uicc_message));
	EXPECT_EQ(0x8024bc00, UICC_IOC_RESET);
	EXPECT_EQ(0x4024bc01, UICC_IOC_SET_ATR);
	EXPECT_EQ(0x0000bc02, UICC_IOC_POWER_OFF);
	EXPECT_EQ(0x0000bc03, UICC_IOC_REMOVE);
	EXPECT_EQ(0x4008bc04, UICC_IOC_ATTACH);
}

TEST_F(slot, second_claimant_of_either_end_is_refused)
{
	EXPECT_STREQ("EBUSY", outcome(open("/dev/uicc0", O_RDWR)));
	EXPECT_STREQ("EBUSY", outcome(open("/dev/uicc0-card", O_RDWR)));
}

/* ETSI TS 102 221 clause 7.3.1.1. */
TEST_F(slot, four_cases_become_tpdus)
{
	static const char *const cases[][3] = {
		{ "00440000", "COMMAND 0044000000", "9000" },
		{ "00B0000002", "COMMAND 00B0000002", "12349000" },
		{ "00D60000021234", "COMMAND 00D60000021234", "9000" },
		{ "00A40004023F0000", "COMMAND 00A40004023F00", "6120" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		ASSERT_STREQ("ok", terminal_write(self->terminal, cases[i][0]));
		EXPECT_STREQ(cases[i][1], card_read(&self->card));
		ASSERT_STREQ("ok", card_respond(&self->card, cases[i][2]));
		EXPECT_STREQ(cases[i][2], terminal_read(self->terminal));
	}
}

TEST_F(slot, malformed_commands_are_refused)
{
	uint8_t too_long[UICC_COMMAND_MAX + 1] = { 0 };

	EXPECT_STREQ("EINVAL", terminal_write(self->terminal, "00B000"));
	EXPECT_STREQ("EINVAL", terminal_write(self->terminal, "00D600000212"));
	EXPECT_STREQ("EINVAL", terminal_write(self->terminal, "00D6000001123456"));
	EXPECT_STREQ("EINVAL", terminal_write(self->terminal, "00B00000000100"));
	EXPECT_STREQ("EMSGSIZE", outcome(write(self->terminal, too_long, sizeof(too_long))));
	EXPECT_STREQ("ENOTTY", outcome(ioctl(self->terminal, UICC_IOC_REMOVE)));
	EXPECT_STREQ("EFAULT", outcome(ioctl(self->card.fd, UICC_IOC_SET_ATR, NULL)));
	EXPECT_EQ(0, readiness(self->card.fd));
}

TEST_F(slot, answers_that_t0_cannot_carry_are_refused_and_can_be_corrected)
{
	terminal_write(self->terminal, "00B0000001");
	card_read(&self->card);
	EXPECT_STREQ("EBADMSG", card_respond(&self->card, "90"));
	EXPECT_STREQ("EBADMSG", card_respond(&self->card, "6000"));
	EXPECT_STREQ("EBADMSG", card_respond(&self->card, "1234"));
	EXPECT_STREQ("EMSGSIZE", card_respond(&self->card, "12349000"));
	EXPECT_STREQ("EINVAL", card_ask_for_data(&self->card));
	EXPECT_STREQ("ok", card_respond(&self->card, "129000"));
	EXPECT_STREQ("ESTALE", card_respond(&self->card, "9000"));
	EXPECT_STREQ("129000", terminal_read(self->terminal));

	terminal_write(self->terminal, "00D600000112");
	card_read(&self->card);
	EXPECT_STREQ("EMSGSIZE", card_respond(&self->card, "129000"));
}

TEST_F(slot, atr_must_be_whole_and_offer_t0)
{
	EXPECT_STREQ("EBADMSG", card_set_atr(&self->card, ""));
	EXPECT_STREQ("EBADMSG", card_set_atr(&self->card, "3B0212"));
	EXPECT_STREQ("EPROTONOSUPPORT", card_set_atr(&self->card, "3B800181"));
	EXPECT_STREQ(ATR_T0, terminal_reset(self->terminal));

	EXPECT_STREQ("ok", card_set_atr(&self->card, ATR_BARE));
	EXPECT_STREQ(ATR_BARE, terminal_reset(self->terminal));
}

TEST_F(slot, vectored_call_is_one_message)
{
	uint8_t header[] = { 0x00, 0xd6, 0x00, 0x00, 0x01 }, data[] = { 0x42 },
		sw[] = { 0x90, 0x00 };
	uint8_t payload[UICC_COMMAND_MAX];
	struct uicc_message message;
	struct iovec command[] = { { header, sizeof(header) }, { data, sizeof(data) } };
	struct iovec request[] = { { &message, sizeof(message) }, { payload, sizeof(payload) } };
	struct iovec answer[] = { { &message, sizeof(message) }, { sw, sizeof(sw) } };
	struct iovec response[] = { { payload, 1 }, { payload + 1, 1 } };

	ASSERT_EQ(6, writev(self->terminal, command, 2));
	ASSERT_EQ(8 + 6, readv(self->card.fd, request, 2));
	EXPECT_STREQ("00D600000142", to_hex(payload, 6));

	message.type = UICC_MSG_RESPONSE;
	ASSERT_EQ(8 + 2, writev(self->card.fd, answer, 2));
	ASSERT_EQ(2, readv(self->terminal, response, 2));
	EXPECT_STREQ("9000", to_hex(payload, 2));
}

TEST_F(slot, small_buffer_loses_nothing)
{
	uint8_t small[sizeof(struct uicc_message) + 4];

	terminal_write(self->terminal, "00B0000002");
	EXPECT_STREQ("EMSGSIZE", outcome(read(self->card.fd, small, sizeof(small))));
	EXPECT_STREQ("COMMAND 00B0000002", card_read(&self->card));

	card_respond(&self->card, "12349000");
	EXPECT_STREQ("EMSGSIZE", outcome(read(self->terminal, small, 3)));
	EXPECT_STREQ("12349000", terminal_read(self->terminal));
}

TEST_F(slot, poll_and_nonblocking_calls_follow_the_exchange)
{
	fcntl(self->terminal, F_SETFL, O_NONBLOCK);
	fcntl(self->card.fd, F_SETFL, O_NONBLOCK);
	EXPECT_EQ(POLLOUT, readiness(self->terminal));
	EXPECT_STREQ("EAGAIN", card_read(&self->card));

	terminal_write(self->terminal, "00440000");
	EXPECT_EQ(0, readiness(self->terminal));
	EXPECT_EQ(POLLIN, readiness(self->card.fd));
	EXPECT_STREQ("EAGAIN", terminal_read(self->terminal));
	EXPECT_STREQ("EBUSY", terminal_write(self->terminal, "00440000"));

	card_read(&self->card);
	EXPECT_EQ(POLLOUT, readiness(self->card.fd));

	card_respond(&self->card, "9000");
	EXPECT_EQ(POLLIN, readiness(self->terminal));
	EXPECT_EQ(0, readiness(self->card.fd));
	EXPECT_STREQ("EBUSY", terminal_write(self->terminal, "00440000"));

	terminal_read(self->terminal);
	EXPECT_EQ(POLLOUT, readiness(self->terminal));
}

static void ignore(int number)
{
}

TEST_F(slot, signal_interrupts_a_read_and_loses_nothing)
{
	sigaction(SIGALRM, &(struct sigaction){ .sa_handler = ignore }, NULL);
	ualarm(10000, 10000);
	EXPECT_STREQ("EINTR", card_read(&self->card));
	terminal_write(self->terminal, "00440000");
	EXPECT_STREQ("EINTR", terminal_read(self->terminal));
	ualarm(0, 0);

	card_read(&self->card);
	card_respond(&self->card, "9000");
	EXPECT_STREQ("9000", terminal_read(self->terminal));
}

TEST_F(slot, answer_after_a_reset_is_dropped)
{
	terminal_write(self->terminal, "00B0000001");
	card_read(&self->card);
	terminal_reset(self->terminal);
	terminal_write(self->terminal, "00B0000101");
	EXPECT_STREQ("ESTALE", card_respond(&self->card, "119000"));

	EXPECT_STREQ("RESET", card_read(&self->card));
	EXPECT_STREQ("COMMAND 00B0000101", card_read(&self->card));
	card_respond(&self->card, "229000");
	EXPECT_STREQ("229000", terminal_read(self->terminal));
}

TEST_F(slot, closing_powers_off_and_the_next_command_powers_on)
{
	terminal_write(self->terminal, "00B0000001");
	close(self->terminal);
	EXPECT_STREQ("POWER_OFF", card_read(&self->card));
	EXPECT_EQ(0, readiness(self->card.fd));

	self->terminal = terminal_open(0);
	EXPECT_STREQ("ok", terminal_write(self->terminal, "00440000"));
	EXPECT_STREQ("RESET", card_read(&self->card));
	EXPECT_STREQ("COMMAND 0044000000", card_read(&self->card));

	EXPECT_STREQ("ok", outcome(ioctl(self->terminal, UICC_IOC_POWER_OFF)));
	EXPECT_STREQ("POWER_OFF", card_read(&self->card));
}

TEST_F(slot, new_card_needs_a_reset)
{
	terminal_write(self->terminal, "00440000");
	close(self->card.fd);
	EXPECT_STREQ("ENOMEDIUM", terminal_read(self->terminal));
	EXPECT_STREQ("ENOMEDIUM", terminal_write(self->terminal, "00440000"));

	self->card = card_open(0, ATR_BARE);
	EXPECT_EQ(POLLPRI, readiness(self->terminal));
	EXPECT_STREQ("ENOTCONN", terminal_write(self->terminal, "00440000"));
	EXPECT_STREQ(ATR_BARE, terminal_reset(self->terminal));
	EXPECT_EQ(POLLOUT, readiness(self->terminal));

	EXPECT_STREQ("ok", outcome(ioctl(self->card.fd, UICC_IOC_REMOVE)));
	EXPECT_STREQ("ENOMEDIUM", terminal_reset(self->terminal));
}

TEST(devices_belong_to_root_until_udev_says_otherwise)
{
	ASSERT_EQ(0, setuid(65534));
	EXPECT_STREQ("EACCES", outcome(open("/dev/uicc0", O_RDONLY)));
	EXPECT_STREQ("EACCES", outcome(open("/dev/uicc0-card", O_RDONLY)));
}

TEST_HARNESS_MAIN
