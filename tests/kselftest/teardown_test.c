// SPDX-License-Identifier: MIT
/*
 * Taking things away in mid-exchange:
 *
 *   /dev/uicc1 [slot 1] reader ---- card [slot 2] /dev/uicc2-card
 */

#include <limits.h>
#include <sys/syscall.h>

#include "tests/kselftest/harness.h"

/* At 960 baud each moment is wide enough to hit. With a WI of 1 the work waiting time is 1 s. */
#define READER_SETTINGS "clock=357120 echo=on reset=break"
#define CARD_SETTINGS	"clock=357120 echo=on"
#define ATR		"3B804001"
#define RESPONSE	"000102030405060708090A0B0C0D0E0F9000"

enum moment {
	HEADER_ON_THE_WIRE,
	CARD_THINKING,
	RESPONSE_ON_THE_WIRE,
	MOMENTS
};

struct chain {
	int terminal, reader_line, card_line;
	struct card_end card;
};

static void build(struct chain *chain)
{
	fresh_slots();
	chain->card = card_open(2, ATR);
	chain->card_line = attach_wire(1, 2, UICC_ROLE_CARD, CARD_SETTINGS);
	chain->reader_line = attach_wire(0, 1, UICC_ROLE_READER, READER_SETTINGS);
	chain->terminal = terminal_open(1);
	if (strcmp(terminal_reset(chain->terminal), ATR) != 0)
		errx(1, "the chain does not work");
}

static void dismantle(const struct chain *chain)
{
	close(chain->terminal);
	close(chain->reader_line);
	close(chain->card_line);
	close(chain->card.fd);
}

/* The header takes 62 ms, and the response 237. */
static void exchange_until(struct chain *chain, enum moment moment)
{
	terminal_write(chain->terminal, "00B0000010");
	sleep_ns(10 * MS);
	if (moment == HEADER_ON_THE_WIRE)
		return;

	card_read_request(&chain->card);
	sleep_ns(600 * MS);
	if (moment == CARD_THINKING)
		return;

	card_respond(&chain->card, RESPONSE);
	sleep_ns(60 * MS);
}

FIXTURE(line)
{
	struct chain chain;
};

FIXTURE_VARIANT(line)
{
	void (*take_away)(int *line);
	bool drains; /* the tty core first lets the UART send what it has */
};

/* clang-format off */
FIXTURE_VARIANT_ADD(line, hangup) { port_hang_up, false };
FIXTURE_VARIANT_ADD(line, detach) { port_detach, true };
FIXTURE_VARIANT_ADD(line, close) { port_close, true };
/* clang-format on */

FIXTURE_SETUP(line)
{
}

FIXTURE_TEARDOWN(line)
{
}

TEST_F(line, lost_reader_is_a_removed_card)
{
	for (enum moment moment = 0; moment < MOMENTS; moment++) {
		build(&self->chain);
		exchange_until(&self->chain, moment);
		variant->take_away(&self->chain.reader_line);

		EXPECT_STREQ("ENOMEDIUM", terminal_read(self->chain.terminal));
		EXPECT_EQ(UICC_HOLDER_NONE, status_of(1).card);
		dismantle(&self->chain);
	}
}

TEST_F(line, lost_modem_is_a_power_off)
{
	for (enum moment moment = 0; moment < MOMENTS; moment++) {
		build(&self->chain);
		exchange_until(&self->chain, moment);
		variant->take_away(&self->chain.card_line);

		EXPECT_STREQ("ESTALE", card_respond(&self->chain.card, "9000"));
		EXPECT_STREQ("POWER_OFF", card_read(&self->chain.card));
		EXPECT_STREQ(variant->drains && moment == RESPONSE_ON_THE_WIRE ? RESPONSE :
										 "ETIMEDOUT",
			     terminal_read(self->chain.terminal));
		EXPECT_EQ(UICC_HOLDER_NONE, status_of(2).terminal);
		dismantle(&self->chain);
	}
}

TEST(next_terminal_gets_nothing_of_the_last)
{
	struct chain chain;

	for (enum moment moment = 0; moment < MOMENTS; moment++) {
		build(&chain);
		exchange_until(&chain, moment);
		close(chain.terminal);

		chain.terminal = terminal_open(1);
		ASSERT_STREQ(ATR, terminal_reset(chain.terminal));
		terminal_write(chain.terminal, "00B0000101");
		EXPECT_STREQ("HEADER 00B0000101", card_read_request(&chain.card));
		card_respond(&chain.card, "559000");
		EXPECT_STREQ("559000", terminal_read(chain.terminal));
		dismantle(&chain);
	}
}

TEST(new_settings_end_the_exchange)
{
	struct line_settings settings = settings_of("latency=30");
	struct chain chain;
	struct error err;

	for (enum moment moment = 0; moment < MOMENTS; moment++) {
		build(&chain);
		exchange_until(&chain, moment);
		ASSERT_EQ(0, slot_configure(netlink(), 1, UICC_ROLE_READER, &settings, &err));
		EXPECT_STREQ("ENOMEDIUM", terminal_read(chain.terminal));

		await_activation(1);
		EXPECT_STREQ(ATR, terminal_reset(chain.terminal));
		dismantle(&chain);
	}
}

static const char *unload(void)
{
	slot_netlink_close(netlink());
	return outcome(syscall(SYS_delete_module, "uicc", O_NONBLOCK));
}

static const char *load(const char *parameters)
{
	char path[PATH_MAX];
	const char *result;
	int fd;

	snprintf(path, sizeof(path), "%s/uicc.ko", getenv("MODULES"));
	fd = open(path, O_RDONLY);
	result = outcome(syscall(SYS_finit_module, fd, parameters, 0));
	close(fd);
	return result;
}

/* The chain is built again under each load, so another number for the discipline works too. */
TEST(module_stays_while_in_use_and_goes_right_after)
{
	static const char *const next_parameters[MOMENTS] = { "ldisc=28", "", "" };
	struct chain chain;

	for (enum moment moment = 0; moment < MOMENTS; moment++) {
		build(&chain);
		exchange_until(&chain, moment);
		EXPECT_STREQ("EAGAIN", unload());
		close(chain.terminal);
		close(chain.card.fd);
		EXPECT_STREQ("EAGAIN", unload());

		close(chain.reader_line);
		close(chain.card_line);
		ASSERT_STREQ("ok", unload());
		EXPECT_STREQ("EINVAL", load("ldisc=0"));
		ASSERT_STREQ("ok", load(next_parameters[moment]));
	}
}

TEST_HARNESS_MAIN
