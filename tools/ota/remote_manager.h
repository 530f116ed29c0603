/* SPDX-License-Identifier: MIT */
/* The way to the card manager over the air: one command in each packet, in the compact format. */
#ifndef TOOLS_OTA_REMOTE_MANAGER_H
#define TOOLS_OTA_REMOTE_MANAGER_H

#include "tools/gp/manager.h"
#include "tools/ota/sender.h"

struct remote_manager {
	struct card_manager manager;
	struct sender *sender; /* not owned; its TAR is the security domain's */
};

/* There is nothing to close. */
int remote_manager_open(struct remote_manager *remote, struct sender *sender, struct error *err);

#endif
