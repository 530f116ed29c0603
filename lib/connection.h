/* SPDX-License-Identifier: MIT */
/*
 * A terminal's connection to a card of any kind. Failures are those of the link; a status
 * word, whatever it says, is a success.
 */
#ifndef LIB_CONNECTION_H
#define LIB_CONNECTION_H

#include "lib/apdu.h"
#include "lib/error.h"
#include "lib/tear.h"

struct connection;

struct connection_ops {
	int (*reset)(struct connection *connection, struct atr *atr, struct error *err);
	int (*transmit)(struct connection *connection, struct bytes command,
			struct response *response, struct error *err);
	void (*close)(struct connection *connection);
};

/* Each kind of connection embeds this in its own state. */
struct connection {
	const struct connection_ops *ops;
	struct atr atr;	   /* from the last reset */
	struct tear *tear; /* NULL unless the card runs in this process */
};

/* Powers the card on, or resets it. Call it before the first command. */
int connection_reset(struct connection *connection, struct error *err);

/* One command and its response, as T=0 gives it. */
int connection_transmit(struct connection *connection, struct bytes command,
			struct response *response, struct error *err);
int connection_transmit_apdu(struct connection *connection, const struct apdu *apdu,
			     struct response *response, struct error *err);

/*
 * A command with its whole response: follows 61xx, 9Fxx and 6Cxx, and appends to @data. One with
 * more than 255 bytes of data goes in ENVELOPE commands.
 */
int connection_exchange(struct connection *connection, struct bytes command, struct writer *data,
			uint16_t *sw, struct error *err);
int connection_exchange_apdu(struct connection *connection, const struct apdu *apdu,
			     struct writer *data, uint16_t *sw, struct error *err);

/* Frees @connection, which may be NULL. */
void connection_close(struct connection *connection);

/* For the kinds of connection: takes what came over the link, unless its length is impossible. */
int atr_from_link(struct atr *atr, struct bytes bytes, struct error *err);
int response_from_link(struct response *response, struct bytes bytes, struct error *err);

#endif
