/* SPDX-License-Identifier: MIT */
/* From the CARD argument of a subcommand to a connection. */
#ifndef TOOLS_CONNECT_CONNECT_H
#define TOOLS_CONNECT_CONNECT_H

#include "lib/connection.h"
#include "runtime/card.h"

struct connect_options {
	bool is_volatile; /* save nothing; only a card file can do that */
	card_logger *log; /* for a card file; may be NULL */
	void *log_context;
};

/* Whether the log of the card that @name stands for reaches a connection. */
bool card_has_log(const char *name);

/* A card_logger that writes to standard error. */
void log_to_stderr(void *context, const char *text);

/*
 * Opens FILE, FILE#ICCID, /dev/uiccN, unix:SOCKET, pcsc:READER or serial:LINE, and resets the
 * card, so that connection->atr is valid.
 */
int connect_card(const char *name, const struct connect_options *options,
		 struct connection **connection, struct error *err);

/* The same, leaving the card as it is. */
int connect_without_reset(const char *name, const struct connect_options *options,
			  struct connection **connection, struct error *err);

/* Whether @name means a card file, whether or not that exists. */
bool is_card_file(const char *name);

#endif
