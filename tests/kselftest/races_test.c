// SPDX-License-Identifier: MIT
/*
 * Everything is taken away at once, each part by a thread of its own, while commands flow:
 *
 *   /dev/uicc1 [slot 1] reader ---- card [slot 2] /dev/uicc2-card
 *
 * This is for processors that really run side by side, and so for real time. Any step may be late,
 * and nothing here depends on how long one takes.
 */

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

#include "tests/kselftest/harness.h"

#define ROUNDS	     50
#define DELAY_MAX_NS (20 * MS)
#define ATR	     "3B1096"
#define COMMAND	     "00D60000081122334455667788"

enum {
	READER_SLOT = 1,
	CARD_SLOT
};

struct round {
	int terminal, reader_line, card_line;
	struct card_end card;
	atomic_bool card_leaves;
	atomic_int lines_left;
};

static void wait_a_while(void)
{
	sleep_ns(random() % DELAY_MAX_NS);
}

static pthread_t start(void *(*function)(void *), struct round *round)
{
	pthread_t thread;

	if (pthread_create(&thread, NULL, function, round))
		errx(1, "no thread");
	return thread;
}

static void *be_the_card(void *context)
{
	struct round *round = context;
	struct pollfd entry = { .fd = round->card.fd, .events = POLLIN };

	fcntl(entry.fd, F_SETFL, O_NONBLOCK);
	while (!round->card_leaves) {
		const char *request;

		if (poll(&entry, 1, 5) != 1)
			continue;

		request = card_read(&round->card);
		if (strstr(request, "HEADER"))
			card_ask_for_data(&round->card);
		else if (strstr(request, "DATA"))
			card_respond(&round->card, "9000");
	}
	close(entry.fd);
	return NULL;
}

static void *remove_the_card(void *context)
{
	struct round *round = context;

	wait_a_while();
	round->card_leaves = true;
	return NULL;
}

static void remove_line(struct round *round, int *line)
{
	static void (*const ways[])(int *) = { port_hang_up, port_detach, port_close };

	wait_a_while();
	ways[random() % ARRAY_SIZE(ways)](line);
	round->lines_left--;
}

static void *remove_the_reader(void *context)
{
	struct round *round = context;

	remove_line(round, &round->reader_line);
	return NULL;
}

static void *remove_the_modem(void *context)
{
	struct round *round = context;

	remove_line(round, &round->card_line);
	return NULL;
}

/* Any of these may be refused, since its slot or line may be there or not. */
static void *administer(void *context)
{
	struct line_settings same = { 0 };
	struct round *round = context;
	struct slot_status status;
	struct error err;

	wait_a_while();
	do {
		int slot = random() % 2 ? READER_SLOT : CARD_SLOT;
		enum uicc_role role = slot == READER_SLOT ? UICC_ROLE_READER : UICC_ROLE_CARD;

		if (random() % 2)
			slot_configure(netlink(), slot, role, &same, &err);
		else
			slot_reset(netlink(), slot, random() % 2, &err);
		slot_get(netlink(), slot, &status, &err);
		slot_delete(netlink(), slot, &err);
	} while (round->lines_left);
	return NULL;
}

/* Above the default speed, so that an ATR out of turn cannot pass for a status word. */
static bool chain_works(const struct round *round)
{
	return strcmp(terminal_reset(round->terminal), ATR) == 0 &&
	       strcmp(terminal_transmit(round->terminal, COMMAND), "9000") == 0 &&
	       status_of(READER_SLOT).lines[UICC_ROLE_READER].baud > 9600;
}

static const char *transmit_until_it_fails(int terminal)
{
	const char *result;

	do
		result = terminal_transmit(terminal, COMMAND);
	while (strcmp(result, "9000") == 0 || strcmp(result, "6F00") == 0);
	return result;
}

static bool is_clean_failure(const char *result)
{
	static const char *const errors[] = {
		"ENOMEDIUM", "ENOTCONN", "ECONNRESET", "ETIMEDOUT", "EILSEQ", "ECOMM", "EPROTO",
	};

	for (size_t i = 0; i < ARRAY_SIZE(errors); i++)
		if (strcmp(result, errors[i]) == 0)
			return true;
	return false;
}

/* Returns how the terminal's last command failed. */
static const char *play_round(void)
{
	static void *(*const parts[])(void *) = {
		remove_the_card,
		remove_the_reader,
		remove_the_modem,
		administer,
	};
	struct round round = { .lines_left = 2 };
	pthread_t card, threads[ARRAY_SIZE(parts)];
	const char *result;

	round.card = card_open(CARD_SLOT, ATR);
	round.card_line = attach_wire(1, CARD_SLOT, UICC_ROLE_CARD, "echo=on reset=cts");
	round.reader_line = attach_wire(0, READER_SLOT, UICC_ROLE_READER, "echo=on");
	round.terminal = terminal_open(READER_SLOT);
	card = start(be_the_card, &round);
	while (!chain_works(&round))
		;

	for (size_t i = 0; i < ARRAY_SIZE(parts); i++)
		threads[i] = start(parts[i], &round);
	result = transmit_until_it_fails(round.terminal);
	close(round.terminal);

	for (size_t i = 0; i < ARRAY_SIZE(parts); i++)
		pthread_join(threads[i], NULL);
	pthread_join(card, NULL);
	close(round.reader_line);
	close(round.card_line);
	return result;
}

FIXTURE(slots){};

FIXTURE_SETUP(slots)
{
	fresh_slots();
}

FIXTURE_TEARDOWN(slots)
{
}

/* fresh_slots() ends the test if an end is still held. */
TEST_F_TIMEOUT(slots, all_parts_can_go_at_once, 1200)
{
	for (int i = 0; i < ROUNDS; i++) {
		const char *result = play_round();

		ASSERT_STREQ("a clean failure",
			     is_clean_failure(result) ? "a clean failure" : result);
		fresh_slots();
	}
}

TEST_HARNESS_MAIN
