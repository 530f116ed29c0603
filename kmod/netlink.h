/* SPDX-License-Identifier: GPL-2.0 */
/* The generic netlink family: slots in netlink.c, and their lines in netlink_line.c. */
#ifndef UICC_NETLINK_H
#define UICC_NETLINK_H

#include <net/genetlink.h>

#include "uapi/uicc_netlink.h"

struct uicc_line;
struct uicc_slot;

int uicc_netlink_init(void);
void uicc_netlink_exit(void);

/* Tells whoever listens. @error is 0 or a negative errno. May sleep. */
void uicc_netlink_event(u32 slot, enum uicc_event event, int error);

extern const struct nla_policy uicc_line_policy[UICC_LINE_A_MAX + 1];

/* With uicc_slots_lock held. */
int uicc_netlink_put_line(struct sk_buff *skb, const struct uicc_line *line);
int uicc_netlink_set_line(struct uicc_slot *slot, struct genl_info *info);

#endif
