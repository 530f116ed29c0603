/* SPDX-License-Identifier: MIT */
/*
 * One reader of the PC/SC driver: a kernel slot or a socket of uicc serve. Either may come and
 * go while pcscd runs, which it sees as a card being inserted and removed.
 *
 * The reader holds the card only while that is powered, so others can use it in between.
 */
#ifndef TOOLS_PCSC_READER_H
#define TOOLS_PCSC_READER_H

#include <time.h>

#include "lib/connection.h"

struct reader_slot {
	char *card_name;	       /* /dev/uiccN or unix:PATH; NULL if the reader is unused */
	struct connection *connection; /* NULL while the card has no power */
	bool was_lost;		       /* pcscd has yet to hear of a removal */
	struct timespec socket_made;   /* tells a restarted server from the one before */
};

/* @device_name is "uicc:" and the card's name. */
int reader_open(struct reader_slot *reader, const char *device_name, struct error *err);
void reader_close(struct reader_slot *reader);

bool reader_has_card(struct reader_slot *reader);

/* Powers the card on, or resets it. */
int reader_reset(struct reader_slot *reader, struct error *err);
void reader_power_off(struct reader_slot *reader);

int reader_transmit(struct reader_slot *reader, struct bytes command, struct response *response,
		    struct error *err);

#endif
