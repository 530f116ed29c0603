/* SPDX-License-Identifier: MIT */
/* The kinds of CARD. Each opens its connection without resetting the card. */
#ifndef TOOLS_CONNECT_KINDS_H
#define TOOLS_CONNECT_KINDS_H

#include "lib/connection/links.h"
#include "tools/connect/connect.h"

int connect_file(const char *name, const struct connect_options *options,
		 struct connection **connection, struct error *err);

int connect_device(const char *path, struct connection **connection, struct error *err);

/* @name is PATH or PATH#ICCID. */
int connect_served_card(const char *name, struct link_log log, struct connection **connection,
			struct error *err);

/* Opens either end of a kernel slot. Returns the descriptor, or a negative errno. */
int open_slot_device(const char *path, int flags, struct error *err);

#endif
