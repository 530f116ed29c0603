/* SPDX-License-Identifier: MIT */
/* A socket to the generic netlink family of uicc.ko. Failures keep the kernel's errno. */
#ifndef TOOLS_SLOT_NETLINK_H
#define TOOLS_SLOT_NETLINK_H

#include <netlink/genl/genl.h>

#include "kmod/uapi/uicc_netlink.h"
#include "lib/error.h"

struct slot_netlink {
	struct nl_sock *socket;
	int family;
};

/* Gets each message that comes back. Returns NL_OK. */
struct slot_receiver {
	nl_recvmsg_msg_cb_t receive;
	void *context;
};

int slot_netlink_open(struct slot_netlink *netlink, struct error *err);
void slot_netlink_close(struct slot_netlink *netlink);

/* Returns NULL if memory is short. @slot is left out if it is negative. */
struct nl_msg *slot_netlink_request(const struct slot_netlink *netlink, enum uicc_command command,
				    int flags, int slot);

/* Sends @request, which may be NULL, frees it, and waits for the end of the answer. */
int slot_netlink_call(struct slot_netlink *netlink, struct nl_msg *request,
		      struct slot_receiver receiver, struct error *err);

/* After this the socket is for slot_netlink_listen() alone. */
int slot_netlink_subscribe(struct slot_netlink *netlink, struct error *err);

/* Waits for one event. -ENOBUFS means that some were lost; the socket is still good. */
int slot_netlink_listen(struct slot_netlink *netlink, struct slot_receiver receiver,
			struct error *err);

#endif
