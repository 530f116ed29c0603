/* SPDX-License-Identifier: MIT */
/*
 * The SIM side of a modem (TS 27.007), with no radio. Characters from the client go in, and
 * its answers come out through a callback. It has no clock: the front end says when the client
 * has been quiet.
 */
#ifndef TOOLS_MODEM_MODEM_H
#define TOOLS_MODEM_MODEM_H

#include "lib/connection.h"

struct modem;

typedef void modem_writer(void *context, const char *text, size_t len);

/* Hears what the result codes cannot tell the client. */
typedef void modem_logger(void *context, const char *text);

/* Does not take over @card. NULL if memory runs out. */
struct modem *modem_new(struct connection *card, modem_writer *write, modem_logger *log,
			void *context);
void modem_free(struct modem *modem);

/* Each of these fails only if the link to the card has. */

/* Switches on afresh, for a new client: resets the card and selects its USIM. */
int modem_start(struct modem *modem, struct error *err);

int modem_receive(struct modem *modem, struct bytes characters, struct error *err);

/* Call for each second in which the client has said nothing. Polls every @poll_seconds. */
int modem_idle(struct modem *modem, unsigned int poll_seconds, struct error *err);

#endif
