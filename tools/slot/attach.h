/* SPDX-License-Identifier: MIT */
/* Gives a serial port to a slot. It stays attached for as long as it is open. */
#ifndef TOOLS_SLOT_ATTACH_H
#define TOOLS_SLOT_ATTACH_H

#include "tools/slot/slot.h"

struct attach_options {
	const char *path;
	int slot;
	enum uicc_role role;
	bool iso7816; /* the UART signals parity errors and repeats characters */
	bool rtscts;
	struct line_settings settings;
};

/* Returns the descriptor of the port, with the line running. */
int line_attach(struct slot_netlink *netlink, const struct attach_options *options,
		struct error *err);

/* Gives the port back, and closes it. */
void line_detach(int fd, const struct attach_options *options);

/* Blocks SIGINT, SIGTERM and SIGHUP, so that none can come before line_wait(). */
void line_block_signals(void);

/* Returns 0 when one of those signals comes, and fails when the port hangs up. */
int line_wait(int fd, const struct attach_options *options, struct error *err);

#endif
