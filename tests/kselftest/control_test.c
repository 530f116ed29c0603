// SPDX-License-Identifier: MIT
/* Netlink, attaching, privileges and tracepoints. */

#include "lib/file.h"
#include "tests/kselftest/harness.h"

#define N_UICC	29
#define TRACING "/sys/kernel/tracing/"

FIXTURE(control)
{
	struct error err;
};

FIXTURE_SETUP(control)
{
	fresh_slots();
}

FIXTURE_TEARDOWN(control)
{
}

static void count_in_order(const struct slot_status *status, void *context)
{
	unsigned int *count = context;

	*count += status->index == *count;
}

TEST_F(control, there_can_be_more_than_256_slots)
{
	const int last = 299;
	unsigned int listed = 0;
	struct card_end card;
	int terminal;

	for (int slot = 4; slot <= last; slot++)
		ASSERT_EQ(slot, slot_create(netlink(), SLOT_ANY, &self->err));
	ASSERT_EQ(0, slot_list(netlink(), count_in_order, &listed, &self->err));
	EXPECT_EQ(last + 1, listed);

	card = card_open(last, ATR_BARE);
	terminal = terminal_open(last);
	EXPECT_STREQ(ATR_BARE, terminal_reset(terminal));
	close(terminal);
	close(card.fd);

	for (int slot = 4; slot <= last; slot++)
		ASSERT_EQ(0, slot_delete(netlink(), slot, &self->err));
	EXPECT_STREQ("ENOENT", outcome(access("/dev/uicc299", F_OK)));
}

TEST_F(control, each_refusal_has_its_errno)
{
	struct line_settings none = { 0 };

	EXPECT_STREQ("EEXIST", verdict(slot_create(netlink(), 1, &self->err)));
	EXPECT_STREQ("ERANGE", verdict(slot_create(netlink(), UICC_SLOTS_MAX, &self->err)));
	EXPECT_STREQ("ENODEV", verdict(slot_delete(netlink(), 9, &self->err)));
	EXPECT_STREQ("ENOMEDIUM", verdict(slot_reset(netlink(), 1, false, &self->err)));
	EXPECT_STREQ("ENXIO",
		     verdict(slot_configure(netlink(), 1, UICC_ROLE_CARD, &none, &self->err)));

	terminal_open(1);
	EXPECT_STREQ("EBUSY", verdict(slot_delete(netlink(), 1, &self->err)));
}

static const char *configure(enum uicc_role role, const char *text)
{
	struct line_settings settings = settings_of(text);
	struct error err;

	return verdict(slot_configure(netlink(), 1, role, &settings, &err));
}

TEST_F(control, settings_that_cannot_work_change_nothing)
{
	struct line_settings slow = { 0 };
	const char *pty;

	open_pty(&pty);
	attach_wire(0, 1, UICC_ROLE_CARD, "clock=3250000 reset=not-dsr");
	attach_path(pty, 1, UICC_ROLE_READER, "reset=none");

	line_settings_set(&slow, UICC_LINE_A_CLOCK, 0);
	EXPECT_STREQ("ERANGE",
		     verdict(slot_configure(netlink(), 1, UICC_ROLE_CARD, &slow, &self->err)));
	EXPECT_STREQ("EINVAL", configure(UICC_ROLE_CARD, "clock=4000000 reset=rts"));
	EXPECT_STREQ("EINVAL", configure(UICC_ROLE_CARD, "power=dsr"));
	EXPECT_STREQ("EINVAL", configure(UICC_ROLE_CARD, "detect=cts"));
	EXPECT_STREQ("EINVAL", configure(UICC_ROLE_READER, "reset=cts"));
	EXPECT_STREQ("EOPNOTSUPP", configure(UICC_ROLE_READER, "reset=rts"));
	EXPECT_EQ(8737, status_of(1).lines[UICC_ROLE_CARD].baud);

	EXPECT_STREQ("ok", configure(UICC_ROLE_CARD, "clock=3720000"));
	EXPECT_EQ(10000, status_of(1).lines[UICC_ROLE_CARD].baud);
	EXPECT_EQ(UICC_SIGNAL_DSR | UICC_SIGNAL_INVERTED,
		  status_of(1).lines[UICC_ROLE_CARD].settings.values[UICC_LINE_A_RESET]);
}

static const char *attach(int fd, uint32_t slot, uint32_t role)
{
	return outcome(ioctl(fd, UICC_IOC_ATTACH, &(struct uicc_attach){ slot, role }));
}

TEST_F(control, clock_that_the_tty_cannot_follow_is_refused)
{
	struct card_end card = card_open(1, ATR_BARE);
	int line = peer_open(0), modem = peer_open(1);

	wire_configure(line, (struct wire_config){ .max_baud = 9600 });
	ASSERT_EQ(0, ioctl(line, TIOCSETD, &(int){ N_UICC }));
	ASSERT_STREQ("ok", attach(line, 1, UICC_ROLE_CARD));

	EXPECT_STREQ("ERANGE", configure(UICC_ROLE_CARD, "clock=4000000"));
	EXPECT_EQ(0, status_of(1).lines[UICC_ROLE_CARD].baud);
	EXPECT_STREQ("ok", configure(UICC_ROLE_CARD, "clock=3571200"));
	EXPECT_STREQ("ERANGE", configure(UICC_ROLE_CARD, "clock=4000000"));

	peer_break(modem);
	EXPECT_FROM_WIRE(modem, ATR_BARE);
	EXPECT_STREQ("RESET", card_read(&card));
}

TEST_F(control, line_and_device_exclude_each_other)
{
	int line = peer_open(0);
	const char *pty;

	EXPECT_STREQ("EOPNOTSUPP", outcome(ioctl(open_pty(&pty), TIOCSETD, &(int){ N_UICC })));
	ASSERT_EQ(0, ioctl(line, TIOCSETD, &(int){ N_UICC }));

	terminal_open(1);
	EXPECT_STREQ("EBUSY", attach(line, 1, UICC_ROLE_CARD));
	EXPECT_STREQ("ENODEV", attach(line, 9, UICC_ROLE_CARD));
	EXPECT_STREQ("EINVAL", attach(line, 1, 0));
	EXPECT_STREQ("ok", attach(line, 1, UICC_ROLE_READER));
	EXPECT_STREQ("EALREADY", attach(line, 2, UICC_ROLE_READER));
	EXPECT_STREQ("EBUSY", outcome(open("/dev/uicc1-card", O_RDWR)));
	EXPECT_STREQ("EIO", outcome(write(line, "x", 1)));
}

TEST_F(control, events_tell_of_insertions_and_resets)
{
	static const enum uicc_event expected[] = {
		UICC_EVENT_INSERTED,   UICC_EVENT_TERMINAL_ATTACHED, UICC_EVENT_COLD_RESET,
		UICC_EVENT_WARM_RESET, UICC_EVENT_POWER_OFF,	     UICC_EVENT_TERMINAL_DETACHED,
		UICC_EVENT_REMOVED,    UICC_EVENT_DELETED,	     UICC_EVENT_CREATED,
	};
	struct slot_netlink listener;
	struct slot_event event;
	struct card_end card;
	int terminal;

	ASSERT_EQ(0, slot_netlink_open(&listener, &self->err));
	ASSERT_EQ(0, slot_netlink_subscribe(&listener, &self->err));

	card = card_open(2, ATR_BARE);
	terminal = terminal_open(2);
	terminal_reset(terminal);
	terminal_reset(terminal);
	close(terminal);
	close(card.fd);
	slot_delete(netlink(), 2, &self->err);
	slot_create(netlink(), 2, &self->err);

	for (size_t i = 0; i < ARRAY_SIZE(expected); i++) {
		ASSERT_EQ(0, slot_next_event(&listener, &event, &self->err));
		EXPECT_EQ(2, event.slot);
		EXPECT_EQ(expected[i], event.type);
	}
}

TEST_F(control, reset_by_netlink_ends_the_session_of_a_program)
{
	struct card_end card = card_open(1, ATR_BARE);
	int terminal = terminal_open(1);

	terminal_write(terminal, "00440000");
	card_read_request(&card);
	ASSERT_EQ(0, slot_reset(netlink(), 1, false, &self->err));

	EXPECT_STREQ("ECONNRESET", terminal_read(terminal));
	EXPECT_STREQ("ENOTCONN", terminal_write(terminal, "00440000"));
	EXPECT_STREQ("ESTALE", card_respond(&card, "9000"));
	EXPECT_STREQ("POWER_OFF", card_read(&card));

	EXPECT_EQ(2, status_of(1).counters[UICC_SLOT_COUNTER_RESETS]);
	EXPECT_EQ(1, status_of(1).counters[UICC_SLOT_COUNTER_COMMANDS]);
	EXPECT_EQ(0, status_of(1).counters[UICC_SLOT_COUNTER_RESPONSES]);
	EXPECT_EQ(1, status_of(1).counters[UICC_SLOT_COUNTER_STALE_ANSWERS]);
}

TEST_F(control, unprivileged_user_cannot_attach_configure_or_watch)
{
	int plain = peer_open(1), prepared = peer_open(2);
	struct slot_status status;
	unsigned int listed = 0;

	attach_wire(0, 1, UICC_ROLE_CARD, "");
	ASSERT_EQ(0, ioctl(prepared, TIOCSETD, &(int){ N_UICC }));
	ASSERT_EQ(0, setuid(65534));

	EXPECT_STREQ("EPERM", outcome(ioctl(plain, TIOCSETD, &(int){ N_UICC })));
	EXPECT_STREQ("EPERM", attach(prepared, 2, UICC_ROLE_CARD));
	EXPECT_STREQ("EPERM", configure(UICC_ROLE_CARD, "echo=on"));
	EXPECT_STREQ("EPERM", verdict(slot_create(netlink(), SLOT_ANY, &self->err)));
	EXPECT_STREQ("EPERM", verdict(slot_delete(netlink(), 2, &self->err)));
	EXPECT_STREQ("EPERM", verdict(slot_reset(netlink(), 1, false, &self->err)));
	EXPECT_STREQ("EPERM", verdict(slot_get(netlink(), 1, &status, &self->err)));
	EXPECT_STREQ("EPERM", verdict(slot_list(netlink(), count_in_order, &listed, &self->err)));
	EXPECT_STREQ("EPERM", verdict(slot_netlink_subscribe(netlink(), &self->err)));
	EXPECT_STREQ("EACCES", outcome(open(TRACING "trace", O_RDONLY)));
}

static void enable_tracing(const char *digit)
{
	int fd = open(TRACING "events/uicc/enable", O_WRONLY);

	if (fd < 0 || write(fd, digit, 1) != 1)
		err(1, "tracefs");
	close(fd);
}

TEST_F(control, tracepoints_show_bytes_and_exchanges)
{
	static const char *const expected[] = {
		"uicc_format: slot=1 role=card baud=9600 parity=even",
		"uicc_receive: slot=1 role=card 00 break",
		"uicc_send: slot=1 role=card 3b 00",
		"uicc_receive: slot=1 role=card b0 ok",
		"uicc_message: slot=1 error=0 header 00 b0 00 00 01",
		"uicc_message: slot=1 error=0 response 12 90 00",
	};
	struct card_end card = card_open(1, ATR_BARE);
	int modem = peer_open(1);
	uint8_t *trace;
	size_t len;

	enable_tracing("1");
	attach_wire(0, 1, UICC_ROLE_CARD, "");
	peer_break(modem);
	EXPECT_FROM_WIRE(modem, ATR_BARE);
	peer_send(modem, "00B0000001");
	card_read_request(&card);
	card_respond(&card, "129000");
	enable_tracing("0");

	ASSERT_EQ(0, file_read(TRACING "trace", 1 << 20, &trace, &len, &self->err));
	for (size_t i = 0; i < ARRAY_SIZE(expected); i++)
		EXPECT_STREQ(expected[i], strstr((char *)trace, expected[i]) ? expected[i] : "");
	free(trace);
}

TEST_HARNESS_MAIN
