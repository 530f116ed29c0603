/* SPDX-License-Identifier: MIT */
/* A card that sends the proactive commands that it is given, and notes what comes back. */
#ifndef TESTS_UNIT_TERMINAL_FAKE_CARD_H
#define TESTS_UNIT_TERMINAL_FAKE_CARD_H

#include "tests/support/test.h"
#include "tools/runner/script.h"

/* In the list of commands: the session ends, and the next envelope begins another. */
#define UNTIL_ENVELOPE "-"

#define FAKE_CARD(...) ((struct fake_card){ .commands = { __VA_ARGS__ } })

struct fake_card {
	const char *commands[16];    /* in hex */
	bool repeats_last;	     /* for ever */
	const char *control_verdict; /* the answer to call control and short message control */
	unsigned int busy_envelopes; /* so many get 9300 */
	bool is_sim;		     /* knows only class A0 */
	const char *allowed_host;
	enum report_style style;

	struct connection connection;
	size_t next;
	size_t seen; /* how much of the log has been checked */
	char log[16384];
	char report[8192];
};

/* Runs @script on a terminal that has @card in it. Returns true if it passed. */
bool fake_card_run(struct fake_card *card, const char *script);

/* The same, and fails the test with the report unless the script passes. */
void fake_card_must_pass(struct fake_card *card, const char *script);

/* The number of commands with @ins that the card got. */
size_t fake_card_count(const struct fake_card *card, uint8_t ins);

/* The data of the next TERMINAL RESPONSE or ENVELOPE that the card got. */
struct bytes fake_card_next(struct fake_card *card, uint8_t ins);

#define assert_response(card, pattern) \
	assert_hex(fake_card_next(card, INS_TERMINAL_RESPONSE), pattern)
#define assert_envelope(card, pattern) assert_hex(fake_card_next(card, INS_ENVELOPE), pattern)

#endif
