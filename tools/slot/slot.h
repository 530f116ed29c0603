/* SPDX-License-Identifier: MIT */
/* The kernel's slots: making, changing and watching them. All of it needs CAP_SYS_ADMIN. */
#ifndef TOOLS_SLOT_SLOT_H
#define TOOLS_SLOT_SLOT_H

#include "tools/slot/netlink.h"
#include "tools/slot/settings.h"

#define SLOT_ANY (-1)

struct line_status {
	bool attached;
	char tty[64];
	uint32_t baud;
	bool inverse;
	struct line_settings settings;
	uint64_t counters[__UICC_LINE_COUNTER_COUNT];
};

struct slot_status {
	unsigned int index;
	enum uicc_holder terminal, card;
	bool present, powered;
	struct uicc_atr atr;
	int last_error; /* a positive errno, or 0 */
	uint64_t counters[__UICC_SLOT_COUNTER_COUNT];
	struct line_status lines[UICC_ROLE_READER + 1]; /* by role */
};

struct slot_event {
	unsigned int slot;
	enum uicc_event type;
	int error; /* a positive errno, or 0 */
};

/* Returns the number of the new slot. */
int slot_create(struct slot_netlink *netlink, int slot, struct error *err);
int slot_delete(struct slot_netlink *netlink, int slot, struct error *err);
int slot_reset(struct slot_netlink *netlink, int slot, bool cold, struct error *err);
int slot_configure(struct slot_netlink *netlink, int slot, enum uicc_role role,
		   const struct line_settings *settings, struct error *err);

int slot_get(struct slot_netlink *netlink, int slot, struct slot_status *status, struct error *err);

/* Calls @visit for each slot, in order. */
int slot_list(struct slot_netlink *netlink,
	      void (*visit)(const struct slot_status *status, void *context), void *context,
	      struct error *err);

/* After slot_netlink_subscribe(). Fails as slot_netlink_listen() does. */
int slot_next_event(struct slot_netlink *netlink, struct slot_event *event, struct error *err);

#endif
