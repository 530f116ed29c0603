// SPDX-License-Identifier: MIT
#include "runtime/dispatch/port.h"

#include <stdlib.h>

#include "runtime/dispatch/channels.h"

struct card_port *card_terminal(struct card *card)
{
	return card->terminal;
}

struct card_port *card_port_open(struct card *card)
{
	struct card_port *port = calloc(1, sizeof(*port));

	if (!port)
		return NULL;
	port->card = card;
	outbox_clear(&port->outbox);
	if (card->terminal) {
		port->next = card->terminal->next;
		card->terminal->next = port;
	}
	return port;
}

void card_port_close(struct card_port *port)
{
	struct card_port *previous;

	if (!port || port_is_terminal(port))
		return;
	card_port_reset(port);
	previous = port->card->terminal;
	while (previous->next != port)
		previous = previous->next;
	previous->next = port->next;
	free(port);
}

void card_port_reset(struct card_port *port)
{
	if (port_is_terminal(port)) {
		card_reset(port->card);
	} else {
		port_abandon_command(port);
		long_command_drop(&port->long_command);
		channels_close_all_of(port);
	}
}

void port_abandon_command(struct card_port *port)
{
	if (port->thread)
		jcvm_thread_free(port->thread);
	port->thread = NULL;
	port->phase = PORT_IDLE;
	outbox_clear(&port->outbox);
}

void ports_abandon_commands(struct card *card)
{
	for (struct card_port *port = card->terminal; port; port = port->next) {
		port_abandon_command(port);
		long_command_drop(&port->long_command);
	}
}
