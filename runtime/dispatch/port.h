/* SPDX-License-Identifier: MIT */
/* A port, and the command that is under way on it. */
#ifndef RUNTIME_DISPATCH_PORT_H
#define RUNTIME_DISPATCH_PORT_H

#include "runtime/dispatch/long_command.h"
#include "runtime/dispatch/outbox.h"
#include "runtime/parts.h"

enum port_phase {
	PORT_IDLE,
	PORT_AWAITS_DATA,	 /* for a row, or for a SELECT that is yet to be routed */
	PORT_TOOLKIT_BEFORE,	 /* applets triggered by the arrival of the command */
	PORT_APPLET_RUNS,	 /* in process() */
	PORT_APPLET_AWAITS_DATA, /* in setIncomingAndReceive() */
	PORT_TOOLKIT_AFTER,	 /* applets triggered by what the command did */
};

struct card_port {
	struct card *card;
	struct card_port *next; /* the terminal's heads the list */

	enum port_phase phase;
	struct apdu apdu;
	bool header_only; /* data may yet follow */
	struct session *session;
	struct jcvm_thread *thread;
	bool announces; /* the response waits for GET RESPONSE */
	uint16_t sw;

	uint8_t data[APDU_LC_MAX];
	struct long_command long_command;
	struct outbox outbox;
};

static inline bool port_is_terminal(const struct card_port *port)
{
	return port == port->card->terminal;
}

/* Ends the command under way without a response, and drops a response that is held. */
void port_abandon_command(struct card_port *port);
void ports_abandon_commands(struct card *card);

#endif
