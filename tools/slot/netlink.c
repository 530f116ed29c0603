// SPDX-License-Identifier: MIT

#include "tools/slot/netlink.h"

#include <netlink/genl/ctrl.h>
#include <string.h>

#define EVENT_BUFFER_SIZE (1024 * 1024)

struct call {
	bool finished;
	int ret;
	struct error *err;
};

static int library_error(int code, struct error *err)
{
	if (code == -NLE_PERM)
		return error_set(err, -EPERM, "this needs CAP_SYS_ADMIN; try sudo");
	return error_set(err, -EIO, "netlink: %s", nl_geterror(code));
}

static int connect_socket(struct slot_netlink *netlink, struct error *err)
{
	int ret = genl_connect(netlink->socket);
	int on = 1;

	if (ret)
		return library_error(ret, err);

	netlink->family = genl_ctrl_resolve(netlink->socket, UICC_GENL_NAME);
	if (netlink->family < 0)
		return error_set(err, -ENOENT,
				 "uicc.ko is not loaded; \"make module\" builds it for insmod");

	/* Errors then carry the kernel's explanation, and not a copy of the request. */
	if (setsockopt(nl_socket_get_fd(netlink->socket), SOL_NETLINK, NETLINK_EXT_ACK, &on,
		       sizeof(on)) ||
	    setsockopt(nl_socket_get_fd(netlink->socket), SOL_NETLINK, NETLINK_CAP_ACK, &on,
		       sizeof(on)))
		return error_errno(err, "netlink");
	return 0;
}

int slot_netlink_open(struct slot_netlink *netlink, struct error *err)
{
	int ret;

	netlink->socket = nl_socket_alloc();
	if (!netlink->socket)
		return error_no_memory(err);

	ret = connect_socket(netlink, err);
	if (ret)
		slot_netlink_close(netlink);
	return ret;
}

void slot_netlink_close(struct slot_netlink *netlink)
{
	nl_socket_free(netlink->socket);
	netlink->socket = NULL;
}

struct nl_msg *slot_netlink_request(const struct slot_netlink *netlink, enum uicc_command command,
				    int flags, int slot)
{
	struct nl_msg *request = nlmsg_alloc();

	if (!request)
		return NULL;

	if (!genlmsg_put(request, NL_AUTO_PORT, NL_AUTO_SEQ, netlink->family, 0, flags, command,
			 UICC_GENL_VERSION) ||
	    (slot >= 0 && nla_put_u32(request, UICC_A_SLOT, slot))) {
		nlmsg_free(request);
		return NULL;
	}
	return request;
}

static const char *explanation(struct nlmsgerr *error)
{
	struct nlmsghdr *header = (struct nlmsghdr *)error - 1;
	const struct nlattr *text = nlmsg_find_attr(header, sizeof(*error), NLMSGERR_ATTR_MSG);

	if (text)
		return nla_get_string(text);

	switch (-error->error) {
	case EPERM:
		return "this needs CAP_SYS_ADMIN; try sudo";
	case ENODEV:
		return "there is no such slot; \"uicc slot create\" makes one";
	case EEXIST:
		return "it exists already";
	case ENOSPC:
		return "all slot numbers are taken";
	case EBUSY:
		return "it is in use; \"uicc status\" shows by what";
	case ENXIO:
		return "no line is attached in that role";
	case ENOMEDIUM:
		return "there is no card in it";
	default:
		return strerror(-error->error);
	}
}

static int on_error(struct sockaddr_nl *peer, struct nlmsgerr *error, void *context)
{
	struct call *call = context;

	call->ret = error_set(call->err, error->error, "%s", explanation(error));
	call->finished = true;
	return NL_SKIP;
}

static int on_end(struct nl_msg *message, void *context)
{
	struct call *call = context;

	call->finished = true;
	return NL_STOP;
}

static void set_receiver(struct nl_sock *socket, struct slot_receiver receiver)
{
	nl_socket_modify_cb(socket, NL_CB_VALID, NL_CB_CUSTOM, receiver.receive, receiver.context);
}

int slot_netlink_call(struct slot_netlink *netlink, struct nl_msg *request,
		      struct slot_receiver receiver, struct error *err)
{
	struct nl_sock *socket = netlink->socket;
	struct call call = { .err = err };
	int ret;

	if (!request)
		return error_no_memory(err);

	set_receiver(socket, receiver);
	nl_socket_modify_cb(socket, NL_CB_ACK, NL_CB_CUSTOM, on_end, &call);
	nl_socket_modify_cb(socket, NL_CB_FINISH, NL_CB_CUSTOM, on_end, &call);
	nl_socket_modify_err_cb(socket, NL_CB_CUSTOM, on_error, &call);

	ret = nl_send_auto(socket, request);
	nlmsg_free(request);

	while (ret >= 0 && !call.finished)
		ret = nl_recvmsgs_default(socket);

	/* The socket outlives @call. */
	nl_socket_modify_cb(socket, NL_CB_ACK, NL_CB_DEFAULT, NULL, NULL);
	nl_socket_modify_cb(socket, NL_CB_FINISH, NL_CB_DEFAULT, NULL, NULL);
	nl_socket_modify_err_cb(socket, NL_CB_DEFAULT, NULL, NULL);
	return ret < 0 ? library_error(ret, err) : call.ret;
}

int slot_netlink_subscribe(struct slot_netlink *netlink, struct error *err)
{
	int ret = genl_ctrl_resolve_grp(netlink->socket, UICC_GENL_NAME, UICC_GENL_EVENTS);

	if (ret >= 0)
		ret = nl_socket_add_membership(netlink->socket, ret);
	if (ret >= 0)
		ret = nl_socket_set_buffer_size(netlink->socket, EVENT_BUFFER_SIZE, 0);
	if (ret < 0)
		return library_error(ret, err);

	nl_socket_disable_seq_check(netlink->socket);
	return 0;
}

int slot_netlink_listen(struct slot_netlink *netlink, struct slot_receiver receiver,
			struct error *err)
{
	int ret;

	set_receiver(netlink->socket, receiver);
	ret = nl_recvmsgs_default(netlink->socket);

	/* That is how libnl passes ENOBUFS on. */
	if (ret == -NLE_NOMEM)
		return error_set(err, -ENOBUFS, "events came too fast, and some were lost");
	return ret < 0 ? library_error(ret, err) : 0;
}
