// SPDX-License-Identifier: GPL-2.0

#include <linux/module.h>

#include "compat.h"
#include "line.h"
#include "netlink.h"

static struct genl_family uicc_family;

static const struct nla_policy uicc_policy[UICC_A_MAX + 1] = {
	[UICC_A_SLOT] = NLA_POLICY_MAX(NLA_U32, UICC_SLOTS_MAX - 1),
	[UICC_A_LINE] = NLA_POLICY_NESTED(uicc_line_policy),
	[UICC_A_COLD] = { .type = NLA_FLAG },
};

void uicc_netlink_event(u32 slot, enum uicc_event event, int error)
{
	struct sk_buff *skb;
	void *header;

	if (!genl_has_listeners(&uicc_family, &init_net, 0))
		return;

	skb = genlmsg_new(3 * nla_total_size(sizeof(u32)), GFP_KERNEL);
	if (!skb)
		return;

	header = genlmsg_put(skb, 0, 0, &uicc_family, 0, UICC_CMD_EVENT);
	if (!header || nla_put_u32(skb, UICC_A_SLOT, slot) ||
	    nla_put_u8(skb, UICC_A_EVENT, event) ||
	    (error && nla_put_u32(skb, UICC_A_ERROR, -error))) {
		nlmsg_free(skb);
		return;
	}

	genlmsg_end(skb, header);
	genlmsg_multicast(&uicc_family, skb, 0, 0, GFP_KERNEL);
}

static int put_holder(struct sk_buff *skb, int attribute, const struct uicc_end *end)
{
	return nla_put_u8(skb, attribute, end ? end->holder : UICC_HOLDER_NONE);
}

static int put_counters(struct sk_buff *skb, const struct uicc_slot *slot)
{
	struct nlattr *nest = nla_nest_start(skb, UICC_A_COUNTERS);

	if (!nest)
		return -EMSGSIZE;

	for (int i = UICC_SLOT_COUNTER_PAD + 1; i < __UICC_SLOT_COUNTER_COUNT; i++)
		if (nla_put_u64_64bit(skb, i, slot->counters[i], UICC_SLOT_COUNTER_PAD))
			return -EMSGSIZE;

	nla_nest_end(skb, nest);
	return 0;
}

static int put_slot_attributes(struct sk_buff *skb, struct uicc_slot *slot)
{
	guard(mutex)(&slot->lock);

	if (nla_put_u32(skb, UICC_A_SLOT, slot->index) ||
	    put_holder(skb, UICC_A_TERMINAL, slot->ends[UICC_TERMINAL]) ||
	    put_holder(skb, UICC_A_CARD, slot->ends[UICC_CARD]) ||
	    (slot->present && nla_put_flag(skb, UICC_A_PRESENT)) ||
	    (slot->powered && nla_put_flag(skb, UICC_A_POWERED)) ||
	    (slot->atr.len && nla_put(skb, UICC_A_ATR, slot->atr.len, slot->atr.bytes)) ||
	    (slot->last_error && nla_put_u32(skb, UICC_A_ERROR, -slot->last_error)) ||
	    put_counters(skb, slot))
		return -EMSGSIZE;

	for (enum uicc_side side = 0; side < UICC_SIDES; side++) {
		const struct uicc_line *line = uicc_slot_line(slot, side);

		if (line && uicc_netlink_put_line(skb, line))
			return -EMSGSIZE;
	}
	return 0;
}

static int put_slot(struct sk_buff *skb, struct uicc_slot *slot, u32 port, u32 sequence, int flags)
{
	void *header = genlmsg_put(skb, port, sequence, &uicc_family, flags, UICC_CMD_GET_SLOT);

	if (!header)
		return -EMSGSIZE;

	if (put_slot_attributes(skb, slot)) {
		genlmsg_cancel(skb, header);
		return -EMSGSIZE;
	}

	genlmsg_end(skb, header);
	return 0;
}

static int get_slot(struct uicc_slot *slot, struct genl_info *info)
{
	struct sk_buff *skb = genlmsg_new(GENLMSG_DEFAULT_SIZE, GFP_KERNEL);
	int ret;

	if (!skb)
		return -ENOMEM;

	ret = put_slot(skb, slot, info->snd_portid, info->snd_seq, 0);
	if (ret) {
		nlmsg_free(skb);
		return ret;
	}
	return genlmsg_reply(skb, info);
}

static int new_slot(struct genl_info *info)
{
	const struct nlattr *wanted = info->attrs[UICC_A_SLOT];
	struct xa_limit limit = XA_LIMIT(0, UICC_SLOTS_MAX - 1);
	struct uicc_slot *slot;

	if (wanted)
		limit = XA_LIMIT(nla_get_u32(wanted), nla_get_u32(wanted));

	slot = uicc_slot_create(limit);
	if (slot == ERR_PTR(-EBUSY))
		return wanted ? -EEXIST : -ENOSPC;
	if (IS_ERR(slot))
		return PTR_ERR(slot);

	uicc_netlink_event(slot->index, UICC_EVENT_CREATED, 0);
	return get_slot(slot, info);
}

static int delete_slot(struct uicc_slot *slot)
{
	u32 index = slot->index;
	int ret;

	ret = uicc_slot_delete(slot);
	if (!ret)
		uicc_netlink_event(index, UICC_EVENT_DELETED, 0);
	return ret;
}

/* GENL_ADMIN_PERM would ask for CAP_NET_ADMIN. */
static int uicc_doit(struct sk_buff *skb, struct genl_info *info)
{
	struct uicc_slot *slot;

	if (!netlink_capable(skb, CAP_SYS_ADMIN))
		return -EPERM;

	guard(mutex)(&uicc_slots_lock);

	if (info->genlhdr->cmd == UICC_CMD_NEW_SLOT)
		return new_slot(info);

	if (GENL_REQ_ATTR_CHECK(info, UICC_A_SLOT))
		return -EINVAL;
	slot = xa_load(&uicc_slots, nla_get_u32(info->attrs[UICC_A_SLOT]));
	if (!slot)
		return -ENODEV;

	switch (info->genlhdr->cmd) {
	case UICC_CMD_GET_SLOT:
		return get_slot(slot, info);
	case UICC_CMD_DEL_SLOT:
		return delete_slot(slot);
	case UICC_CMD_SET_LINE:
		return uicc_netlink_set_line(slot, info);
	case UICC_CMD_RESET:
		return uicc_slot_force_reset(slot, nla_get_flag(info->attrs[UICC_A_COLD]));
	default:
		return -EOPNOTSUPP;
	}
}

static int uicc_dump_start(struct netlink_callback *cb)
{
	return netlink_capable(cb->skb, CAP_SYS_ADMIN) ? 0 : -EPERM;
}

static int uicc_dump(struct sk_buff *skb, struct netlink_callback *cb)
{
	long *next_index = &cb->args[0];
	struct uicc_slot *slot;
	unsigned long index;

	guard(mutex)(&uicc_slots_lock);

	xa_for_each_start(&uicc_slots, index, slot, *next_index) {
		if (put_slot(skb, slot, NETLINK_CB(cb->skb).portid, cb->nlh->nlmsg_seq,
			     NLM_F_MULTI))
			break;
		*next_index = index + 1;
	}
	return skb->len;
}

static const struct genl_ops uicc_ops[] = {
	{
		.cmd = UICC_CMD_GET_SLOT,
		.doit = uicc_doit,
		.start = uicc_dump_start,
		.dumpit = uicc_dump,
	},
	{ .cmd = UICC_CMD_NEW_SLOT, .doit = uicc_doit },
	{ .cmd = UICC_CMD_DEL_SLOT, .doit = uicc_doit },
	{ .cmd = UICC_CMD_SET_LINE, .doit = uicc_doit },
	{ .cmd = UICC_CMD_RESET, .doit = uicc_doit },
};

static const struct genl_multicast_group uicc_groups[] = {
	{ .name = UICC_GENL_EVENTS, .flags = GENL_MCAST_CAP_SYS_ADMIN },
};

static struct genl_family uicc_family __ro_after_init = {
	.name = UICC_GENL_NAME,
	.version = UICC_GENL_VERSION,
	.module = THIS_MODULE,
	.maxattr = UICC_A_MAX,
	.policy = uicc_policy,
	.parallel_ops = true,
	.ops = uicc_ops,
	.n_ops = ARRAY_SIZE(uicc_ops),
	.mcgrps = uicc_groups,
	.n_mcgrps = ARRAY_SIZE(uicc_groups),
};

int __init uicc_netlink_init(void)
{
	return genl_register_family(&uicc_family);
}

void uicc_netlink_exit(void)
{
	genl_unregister_family(&uicc_family);
}
