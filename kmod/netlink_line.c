// SPDX-License-Identifier: GPL-2.0
/* A line's settings and state as netlink attributes. */

#include "line.h"
#include "netlink.h"
#include "signals.h"

const struct nla_policy uicc_line_policy[UICC_LINE_A_MAX + 1] = {
	[UICC_LINE_A_ROLE] = NLA_POLICY_RANGE(NLA_U8, UICC_ROLE_CARD, UICC_ROLE_READER),
	[UICC_LINE_A_CLOCK] = { .type = NLA_U32 },
	[UICC_LINE_A_ECHO] = NLA_POLICY_MAX(NLA_U8, 1),
	[UICC_LINE_A_RESET] = { .type = NLA_U8 },
	[UICC_LINE_A_POWER] = { .type = NLA_U8 },
	[UICC_LINE_A_DETECT] = { .type = NLA_U8 },
	[UICC_LINE_A_PPS] = NLA_POLICY_MAX(NLA_U8, 1),
	[UICC_LINE_A_MAX_BAUD] = { .type = NLA_U32 },
	[UICC_LINE_A_LATENCY] = NLA_POLICY_MAX(NLA_U32, UICC_LATENCY_MAX),
	[UICC_LINE_A_COMMAND_TIMEOUT] = NLA_POLICY_MIN(NLA_U32, 1),
};

static int put_settings(struct sk_buff *skb, const struct uicc_line_settings *settings)
{
	if (nla_put_u32(skb, UICC_LINE_A_CLOCK, settings->link.clock_hz) ||
	    nla_put_u8(skb, UICC_LINE_A_ECHO, settings->link.echo) ||
	    nla_put_u8(skb, UICC_LINE_A_RESET, settings->reset) ||
	    nla_put_u8(skb, UICC_LINE_A_POWER, settings->power) ||
	    nla_put_u8(skb, UICC_LINE_A_DETECT, settings->detect) ||
	    nla_put_u8(skb, UICC_LINE_A_PPS, settings->link.pps) ||
	    nla_put_u32(skb, UICC_LINE_A_MAX_BAUD, settings->link.max_baud) ||
	    nla_put_u32(skb, UICC_LINE_A_LATENCY, settings->latency_ms) ||
	    nla_put_u32(skb, UICC_LINE_A_COMMAND_TIMEOUT, settings->command_timeout_ms))
		return -EMSGSIZE;
	return 0;
}

static int put_counters(struct sk_buff *skb, const struct uicc_link *link)
{
	struct nlattr *nest = nla_nest_start(skb, UICC_LINE_A_COUNTERS);

	if (!nest)
		return -EMSGSIZE;

	for (int i = UICC_LINE_COUNTER_PAD + 1; i < __UICC_LINE_COUNTER_COUNT; i++)
		if (nla_put_u64_64bit(skb, i, READ_ONCE(link->counters[i]), UICC_LINE_COUNTER_PAD))
			return -EMSGSIZE;

	nla_nest_end(skb, nest);
	return 0;
}

int uicc_netlink_put_line(struct sk_buff *skb, const struct uicc_line *line)
{
	struct nlattr *nest = nla_nest_start(skb, UICC_A_LINE);

	if (!nest || nla_put_u8(skb, UICC_LINE_A_ROLE, line->role->id) ||
	    put_settings(skb, &line->settings) ||
	    nla_put_string(skb, UICC_LINE_A_TTY, tty_name(line->tty)) ||
	    nla_put_u32(skb, UICC_LINE_A_BAUD, READ_ONCE(line->baud)) ||
	    (READ_ONCE(line->odd_parity) && nla_put_flag(skb, UICC_LINE_A_INVERSE)) ||
	    put_counters(skb, &line->link))
		return -EMSGSIZE;

	nla_nest_end(skb, nest);
	return 0;
}

static u32 get_or_keep(const struct nlattr *attribute, u32 old)
{
	if (!attribute)
		return old;
	return nla_len(attribute) == sizeof(u8) ? nla_get_u8(attribute) : nla_get_u32(attribute);
}

static void get_settings(struct nlattr **attrs, struct uicc_line_settings *settings)
{
	struct uicc_link_config *link = &settings->link;

	link->clock_hz = get_or_keep(attrs[UICC_LINE_A_CLOCK], link->clock_hz);
	link->echo = get_or_keep(attrs[UICC_LINE_A_ECHO], link->echo);
	link->pps = get_or_keep(attrs[UICC_LINE_A_PPS], link->pps);
	link->max_baud = get_or_keep(attrs[UICC_LINE_A_MAX_BAUD], link->max_baud);
	settings->reset = get_or_keep(attrs[UICC_LINE_A_RESET], settings->reset);
	settings->power = get_or_keep(attrs[UICC_LINE_A_POWER], settings->power);
	settings->detect = get_or_keep(attrs[UICC_LINE_A_DETECT], settings->detect);
	settings->latency_ms = get_or_keep(attrs[UICC_LINE_A_LATENCY], settings->latency_ms);
	settings->command_timeout_ms = get_or_keep(attrs[UICC_LINE_A_COMMAND_TIMEOUT],
						   settings->command_timeout_ms);
}

static bool signals_clash(u8 a, u8 b)
{
	return a != UICC_SIGNAL_NONE && !((a ^ b) & ~UICC_SIGNAL_INVERTED);
}

static int check_card_signals(const struct uicc_line_settings *settings, struct genl_info *info)
{
	if (settings->reset > UICC_SIGNAL_BREAK && !uicc_signal_is_input(settings->reset))
		GENL_SET_ERR_MSG(info, "a card's reset must be BREAK, CTS, DSR, DCD, RI or none");
	else if (settings->power && !uicc_signal_is_input(settings->power))
		GENL_SET_ERR_MSG(info, "a card's power must be CTS, DSR, DCD, RI or none");
	else if (settings->detect)
		GENL_SET_ERR_MSG(info, "only a reader can detect a card");
	else
		return 0;
	return -EINVAL;
}

static int check_reader_signals(const struct uicc_line_settings *settings, struct genl_info *info)
{
	if (settings->reset > UICC_SIGNAL_BREAK && !uicc_signal_is_output(settings->reset))
		GENL_SET_ERR_MSG(info, "a reader's reset must be BREAK, RTS, DTR or none");
	else if (settings->power && !uicc_signal_is_output(settings->power))
		GENL_SET_ERR_MSG(info, "a reader's power must be RTS, DTR or none");
	else if (settings->detect && !uicc_signal_is_input(settings->detect))
		GENL_SET_ERR_MSG(info, "card detection must be CTS, DSR, DCD, RI or none");
	else
		return 0;
	return -EINVAL;
}

static int check_settings(enum uicc_role role, const struct uicc_line_settings *settings,
			  struct genl_info *info)
{
	if (settings->link.clock_hz < UICC_CLOCK_MIN || settings->link.clock_hz > UICC_CLOCK_MAX) {
		GENL_SET_ERR_MSG(info, "the clock must be between 100 kHz and 20 MHz");
		return -ERANGE;
	}
	if (signals_clash(settings->reset, settings->power)) {
		GENL_SET_ERR_MSG(info, "reset and power cannot share a signal");
		return -EINVAL;
	}

	if (role == UICC_ROLE_CARD)
		return check_card_signals(settings, info);
	return check_reader_signals(settings, info);
}

/* Any tty can be told to wait for a BREAK, even one that will never report it. */
static bool tty_has_signals(const struct uicc_line *line, const struct uicc_line_settings *settings)
{
	bool hears_break = line->role->id == UICC_ROLE_CARD && settings->reset == UICC_SIGNAL_BREAK;

	return (hears_break || uicc_signal_is_supported(line->tty, settings->reset)) &&
	       uicc_signal_is_supported(line->tty, settings->power) &&
	       uicc_signal_is_supported(line->tty, settings->detect);
}

static int configure_line(struct uicc_line *line, struct nlattr **attrs, struct genl_info *info)
{
	struct uicc_line_settings settings = line->settings;
	int ret;

	get_settings(attrs, &settings);

	ret = check_settings(line->role->id, &settings, info);
	if (ret)
		return ret;

	if (!tty_has_signals(line, &settings)) {
		GENL_SET_ERR_MSG(info,
				 "the tty lacks the signal chosen for reset, power or detect");
		return -EOPNOTSUPP;
	}

	ret = uicc_line_configure(line, &settings);
	if (ret == -ERANGE)
		GENL_SET_ERR_MSG(info, "the tty cannot run at the default speed, the clock / 372");
	return ret;
}

int uicc_netlink_set_line(struct uicc_slot *slot, struct genl_info *info)
{
	struct nlattr *nest = info->attrs[UICC_A_LINE];
	struct nlattr *attrs[UICC_LINE_A_MAX + 1];
	struct uicc_line *line;
	int ret;

	if (GENL_REQ_ATTR_CHECK(info, UICC_A_LINE))
		return -EINVAL;

	ret = nla_parse_nested(attrs, UICC_LINE_A_MAX, nest, uicc_line_policy, info->extack);
	if (ret)
		return ret;
	if (NL_REQ_ATTR_CHECK(info->extack, nest, attrs, UICC_LINE_A_ROLE))
		return -EINVAL;

	if (nla_get_u8(attrs[UICC_LINE_A_ROLE]) == UICC_ROLE_CARD)
		line = uicc_slot_line(slot, uicc_role_card.side);
	else
		line = uicc_slot_line(slot, uicc_role_reader.side);

	return line ? configure_line(line, attrs, info) : -ENXIO;
}
