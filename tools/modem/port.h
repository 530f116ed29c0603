/* SPDX-License-Identifier: MIT */
/* Where the modem's one client connects: a pseudo-terminal, or a TCP port. */
#ifndef TOOLS_MODEM_PORT_H
#define TOOLS_MODEM_PORT_H

#include <limits.h>

#include "lib/connection.h"

struct modem_port {
	int listener; /* -1 for a pseudo-terminal */
	int client;
	int pty_slave; /* held open, so that clients may come and go */
	char name[PATH_MAX];
};

/* Only its owner may open the pseudo-terminal. Call modem_port_close() even on failure. */
int modem_port_open_pty(struct modem_port *port, struct error *err);

/* With @service "0", any free port. */
int modem_port_open_tcp(struct modem_port *port, const char *host, const char *service,
			struct error *err);

void modem_port_close(struct modem_port *port);

/* Is a modem with @card until SIGINT or SIGTERM. A new TCP client replaces the last. */
int modem_port_run(struct modem_port *port, struct connection *card, unsigned int poll_seconds,
		   struct error *err);

#endif
