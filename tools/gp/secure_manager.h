/* SPDX-License-Identifier: MIT */
/* The way to the card manager through SCP02 or SCP03, whichever the card's keys are for. */
#ifndef TOOLS_GP_SECURE_MANAGER_H
#define TOOLS_GP_SECURE_MANAGER_H

#include "lib/connection.h"
#include "lib/gp/scp.h"
#include "tools/gp/manager.h"

struct manager_access {
	struct aid isd;	     /* empty to try the usual ones */
	struct key_set keys; /* version 0 lets the card choose */
	uint8_t level;
};

struct secure_manager {
	struct card_manager manager;
	struct connection *connection; /* not owned */
	struct scp_session scp;
};

/* The published test keys, with a C-MAC on each command. */
void manager_access_init(struct manager_access *access);

/*
 * Selects the security domain on the basic channel and authenticates. With wrong keys it stops
 * before EXTERNAL AUTHENTICATE, whose failures physical cards count. There is nothing to close.
 */
int secure_manager_open(struct secure_manager *secure, struct connection *connection,
			const struct manager_access *access, struct error *err);

#endif
