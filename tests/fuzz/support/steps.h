/* SPDX-License-Identifier: MIT */
/*
 * An input as a session with a card. Each part of it is a step: a letter, and what the letter
 * needs. The lengths of commands are filled in, so that a mutation may insert and remove bytes.
 */
#ifndef TESTS_FUZZ_SUPPORT_STEPS_H
#define TESTS_FUZZ_SUPPORT_STEPS_H

#include "tests/fuzz/support/cards.h"

enum step {
	STEP_COMMAND = 'c',  /* with its 61xx, 9Fxx and 6Cxx followed */
	STEP_VERBATIM = 'v', /* any bytes as a command, and nothing followed */
	STEP_T0 = 'h',	     /* the header first, and the data if the card asks for it */
	STEP_TOOL = 't',     /* a command on another port */
	STEP_MANAGE = 'm',   /* a command in a secure channel with the card manager */
	STEP_ENVELOPE = 'e', /* a tag and the value for it */
	STEP_ANSWER = 'a',   /* FETCH, and these objects after the command details in response */
	STEP_RESET = 'r',
	STEP_RELOAD = 'l',
};

void run_steps(struct fuzz_card *card, struct bytes input);

/* The steps that other targets need by themselves. */
void step_command(struct fuzz_port *port, struct bytes command);
void step_envelope(struct fuzz_card *card, uint8_t tag, struct bytes value);

/* Returns false if the card has no proactive command. */
bool step_answer(struct fuzz_card *card, struct bytes objects);

#endif
