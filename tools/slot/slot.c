// SPDX-License-Identifier: MIT

#include "tools/slot/slot.h"

struct visitor {
	void (*visit)(const struct slot_status *status, void *context);
	void *context;
};

static void parse_counters(struct nlattr *nest, uint64_t *counters, int count)
{
	struct nlattr *counter;
	int left;

	nla_for_each_nested(counter, nest, left)
		if (nla_type(counter) < count)
			counters[nla_type(counter)] = nla_get_u64(counter);
}

static void parse_line(struct nlattr *nest, struct slot_status *status)
{
	struct nlattr *attributes[UICC_LINE_A_MAX + 1];
	struct line_status *line;
	uint8_t role;

	if (nla_parse_nested(attributes, UICC_LINE_A_MAX, nest, NULL))
		return;
	role = nla_get_u8(attributes[UICC_LINE_A_ROLE]);
	if (role >= ARRAY_SIZE(status->lines))
		return;

	line = &status->lines[role];
	line->attached = true;
	nla_strlcpy(line->tty, attributes[UICC_LINE_A_TTY], sizeof(line->tty));
	line->baud = nla_get_u32(attributes[UICC_LINE_A_BAUD]);
	line->inverse = attributes[UICC_LINE_A_INVERSE];
	line_settings_get(&line->settings, attributes);
	parse_counters(attributes[UICC_LINE_A_COUNTERS], line->counters,
		       ARRAY_SIZE(line->counters));
}

static void parse_slot_attribute(struct nlattr *attribute, struct slot_status *status)
{
	switch (nla_type(attribute)) {
	case UICC_A_SLOT:
		status->index = nla_get_u32(attribute);
		break;
	case UICC_A_TERMINAL:
		status->terminal = nla_get_u8(attribute);
		break;
	case UICC_A_CARD:
		status->card = nla_get_u8(attribute);
		break;
	case UICC_A_PRESENT:
		status->present = true;
		break;
	case UICC_A_POWERED:
		status->powered = true;
		break;
	case UICC_A_ATR:
		status->atr.len = nla_memcpy(status->atr.bytes, attribute, UICC_ATR_MAX);
		break;
	case UICC_A_ERROR:
		status->last_error = nla_get_u32(attribute);
		break;
	case UICC_A_COUNTERS:
		parse_counters(attribute, status->counters, ARRAY_SIZE(status->counters));
		break;
	case UICC_A_LINE:
		parse_line(attribute, status);
		break;
	default:
		break;
	}
}

static int receive_status(struct nl_msg *message, void *context)
{
	struct genlmsghdr *header = genlmsg_hdr(nlmsg_hdr(message));
	struct slot_status *status = context;
	struct nlattr *attribute;
	int left;

	*status = (struct slot_status){ 0 };
	nla_for_each_attr(attribute, genlmsg_attrdata(header, 0), genlmsg_attrlen(header, 0), left)
		parse_slot_attribute(attribute, status);
	return NL_OK;
}

static int call(struct slot_netlink *netlink, int slot, struct nl_msg *request,
		struct slot_status *status, struct error *err)
{
	struct slot_receiver receiver = { status ? receive_status : NULL, status };
	int ret = slot_netlink_call(netlink, request, receiver, err);

	if (ret && ret != -EPERM && slot != SLOT_ANY)
		return error_prefix(err, ret, "slot %d", slot);
	return ret;
}

int slot_create(struct slot_netlink *netlink, int slot, struct error *err)
{
	struct nl_msg *request = slot_netlink_request(netlink, UICC_CMD_NEW_SLOT, 0, slot);
	struct slot_status status = { 0 };
	int ret = call(netlink, slot, request, &status, err);

	return ret ? ret : (int)status.index;
}

int slot_delete(struct slot_netlink *netlink, int slot, struct error *err)
{
	struct nl_msg *request = slot_netlink_request(netlink, UICC_CMD_DEL_SLOT, 0, slot);

	return call(netlink, slot, request, NULL, err);
}

int slot_reset(struct slot_netlink *netlink, int slot, bool cold, struct error *err)
{
	struct nl_msg *request = slot_netlink_request(netlink, UICC_CMD_RESET, 0, slot);

	if (request && cold && nla_put_flag(request, UICC_A_COLD)) {
		nlmsg_free(request);
		return error_no_memory(err);
	}
	return call(netlink, slot, request, NULL, err);
}

static bool put_line(struct nl_msg *request, enum uicc_role role,
		     const struct line_settings *settings)
{
	struct nlattr *nest = nla_nest_start(request, UICC_A_LINE | NLA_F_NESTED);

	return nest && !nla_put_u8(request, UICC_LINE_A_ROLE, role) &&
	       line_settings_put(settings, request) && !nla_nest_end(request, nest);
}

int slot_configure(struct slot_netlink *netlink, int slot, enum uicc_role role,
		   const struct line_settings *settings, struct error *err)
{
	struct nl_msg *request = slot_netlink_request(netlink, UICC_CMD_SET_LINE, 0, slot);

	if (request && !put_line(request, role, settings)) {
		nlmsg_free(request);
		return error_no_memory(err);
	}
	return call(netlink, slot, request, NULL, err);
}

int slot_get(struct slot_netlink *netlink, int slot, struct slot_status *status, struct error *err)
{
	struct nl_msg *request = slot_netlink_request(netlink, UICC_CMD_GET_SLOT, 0, slot);

	return call(netlink, slot, request, status, err);
}

static int receive_listed(struct nl_msg *message, void *context)
{
	const struct visitor *visitor = context;
	struct slot_status status;

	receive_status(message, &status);
	visitor->visit(&status, visitor->context);
	return NL_OK;
}

int slot_list(struct slot_netlink *netlink,
	      void (*visit)(const struct slot_status *status, void *context), void *context,
	      struct error *err)
{
	struct nl_msg *request = slot_netlink_request(netlink, UICC_CMD_GET_SLOT, NLM_F_DUMP,
						      SLOT_ANY);
	struct visitor visitor = { visit, context };

	return slot_netlink_call(netlink, request,
				 (struct slot_receiver){ receive_listed, &visitor }, err);
}

static int receive_event(struct nl_msg *message, void *context)
{
	struct nlattr *attributes[UICC_A_MAX + 1];
	struct slot_event *event = context;

	if (genlmsg_parse(nlmsg_hdr(message), 0, attributes, UICC_A_MAX, NULL) ||
	    !attributes[UICC_A_SLOT] || !attributes[UICC_A_EVENT])
		return NL_SKIP;

	event->slot = nla_get_u32(attributes[UICC_A_SLOT]);
	event->type = nla_get_u8(attributes[UICC_A_EVENT]);
	event->error = attributes[UICC_A_ERROR] ? nla_get_u32(attributes[UICC_A_ERROR]) : 0;
	return NL_OK;
}

int slot_next_event(struct slot_netlink *netlink, struct slot_event *event, struct error *err)
{
	struct slot_receiver receiver = { receive_event, event };
	int ret = 0;

	event->type = UICC_EVENT_UNSPEC;
	while (!ret && event->type == UICC_EVENT_UNSPEC)
		ret = slot_netlink_listen(netlink, receiver, err);
	return ret;
}
