/* SPDX-License-Identifier: MIT */
/*
 * A command with extended lengths under T=0 (ISO/IEC 7816-3 clause 12.2, JCRE 9.4.4). It comes in
 * the data of interindustry ENVELOPE commands, and one without data ends it.
 */
#ifndef RUNTIME_DISPATCH_LONG_COMMAND_H
#define RUNTIME_DISPATCH_LONG_COMMAND_H

#include "runtime/command.h"

/* Starts as zeros. */
struct long_command {
	uint8_t *bytes; /* NULL until a segment comes */
	size_t len;
	uint8_t cla; /* of the envelopes */
	bool is_whole;
};

/* Whether @apdu is such an ENVELOPE, for an applet that implements ExtendedLength. */
bool long_command_takes(const struct session *session, const struct apdu *apdu);

/*
 * Takes an ENVELOPE. Returns its status word, unless that was the last and @command is_whole:
 * then @enclosed points into @command.
 */
uint16_t long_command_add(struct long_command *command, const struct apdu *envelope,
			  struct apdu *enclosed);

void long_command_drop(struct long_command *command);

#endif
