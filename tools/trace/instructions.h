/* SPDX-License-Identifier: MIT */
/* What an observer knows of the standard commands and of their status words. */
#ifndef TOOLS_TRACE_INSTRUCTIONS_H
#define TOOLS_TRACE_INSTRUCTIONS_H

#include "lib/apdu.h"

/* What P1 and P2 name. */
enum target {
	TARGET_NONE,
	TARGET_SELECTION,
	TARGET_BINARY,
	TARGET_RECORD,
	TARGET_PIN,
};

struct instruction {
	const char *name;
	enum target target;
	bool is_outgoing; /* its P3 bytes flow from the card */
	bool has_secret_data;
};

/* Never NULL. An instruction that no standard has, has no name. */
const struct instruction *instruction_of(const struct apdu *apdu);

/* A few words, or none for a status word that no standard has. Returns @text. */
char *status_describe(uint16_t sw, char *text, size_t size);

/* True if the command was carried out, with or without a warning. */
bool status_is_done(uint16_t sw);

#endif
