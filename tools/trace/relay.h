/* SPDX-License-Identifier: MIT */
/* The card end of a kernel slot, answered by a card of any kind. */
#ifndef TOOLS_TRACE_RELAY_H
#define TOOLS_TRACE_RELAY_H

#include "lib/connection.h"

struct relay {
	int fd;			 /* the card end; not owned */
	struct connection *card; /* which has been reset; not owned */

	/*
	 * A terminal on a serial line sends a bare header. Where no standard says which way its
	 * P3 bytes flow, they go to the card unless the instruction is marked here.
	 */
	bool is_outgoing[UINT8_MAX + 1];

	uint8_t header[APDU_HEADER_SIZE]; /* of the command whose data is awaited */
};

/* Gives the kernel the card's ATR, which inserts the card. */
int relay_insert(struct relay *relay, struct error *err);

/* Waits for one message, and answers it. Fails with -EINTR if a signal comes first. */
int relay_step(struct relay *relay, struct error *err);

#endif
