/* SPDX-License-Identifier: MIT */
/*
 * A command's response on its way out under T=0 (TS 102 221 clause 7.3.1.1, TS 51.011 clause
 * 9.2.18). What cannot go at once is held for GET RESPONSE, or for the header repeated with
 * the right Le, so that no command runs twice.
 */
#ifndef RUNTIME_DISPATCH_OUTBOX_H
#define RUNTIME_DISPATCH_OUTBOX_H

#include "runtime/command.h"

enum outbox_state {
	OUTBOX_EMPTY,
	OUTBOX_AWAITS_GET_RESPONSE,
	OUTBOX_AWAITS_RIGHT_LE,
};

/* What becomes of response data when the status word is not 9000. */
enum outbox_style {
	/* TS 102 221: an error drops it, and a warning goes ahead of it in place of 61xx. */
	OUTBOX_STATUS_FIRST,
	/* Java Card and GlobalPlatform: it is sent as usual, and the status word follows. */
	OUTBOX_STATUS_LAST,
};

struct outbox {
	enum outbox_style style;
	enum outbox_state state;
	struct apdu command; /* its header only */
	uint16_t sw;	     /* to follow the last byte */
	size_t sent;
	struct writer data;
	uint8_t buffer[RESPONSE_DATA_MAX];
};

/* Drops and wipes what is held, and readies outbox->data for the next command. */
void outbox_clear(struct outbox *outbox);

/* Gives an outbox that has just been cleared room for @size bytes. False if memory runs out. */
bool outbox_enlarge(struct outbox *outbox, size_t size);

/* Responds to a command that took no data, with as much as its Le allows. */
void outbox_send(struct outbox *outbox, const struct apdu *apdu, uint16_t sw,
		 struct response *response);

/* Responds to a command that took data, with a status word alone. */
void outbox_announce(struct outbox *outbox, const struct apdu *apdu, uint16_t sw,
		     struct response *response);

/* If @apdu asks for what is held, responds to it and returns true. */
bool outbox_collect(struct outbox *outbox, const struct apdu *apdu, struct response *response);

#endif
