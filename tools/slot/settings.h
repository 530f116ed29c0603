/* SPDX-License-Identifier: MIT */
/* The settings of a line: as options, as text and JSON, and as netlink attributes. */
#ifndef TOOLS_SLOT_SETTINGS_H
#define TOOLS_SLOT_SETTINGS_H

#include <netlink/attr.h>

#include "kmod/uapi/uicc.h"
#include "kmod/uapi/uicc_netlink.h"
#include "lib/error.h"
#include "lib/json.h"

/* Indexed by enum uicc_line_attribute. What is not given, the kernel leaves as it is. */
struct line_settings {
	uint32_t given;
	uint32_t values[UICC_LINE_A_MAX + 1];
};

/* For getopt_long(): the value of each option is its attribute. */
/* clang-format off */
#define LINE_SETTINGS_OPTIONS                                                   \
	{ "clock", required_argument, NULL, UICC_LINE_A_CLOCK },                \
	{ "echo", required_argument, NULL, UICC_LINE_A_ECHO },                  \
	{ "reset", required_argument, NULL, UICC_LINE_A_RESET },                \
	{ "power", required_argument, NULL, UICC_LINE_A_POWER },                \
	{ "detect", required_argument, NULL, UICC_LINE_A_DETECT },              \
	{ "pps", required_argument, NULL, UICC_LINE_A_PPS },                    \
	{ "max-baud", required_argument, NULL, UICC_LINE_A_MAX_BAUD },          \
	{ "latency", required_argument, NULL, UICC_LINE_A_LATENCY },            \
	{ "command-timeout", required_argument, NULL, UICC_LINE_A_COMMAND_TIMEOUT }
/* clang-format on */

#define LINE_SETTINGS_HELP                                                                        \
	"Settings:\n"                                                                             \
	"  --clock HZ            the frequency on the CLK contact (3571200)\n"                    \
	"  --echo on|off         on if TX and RX share one wire (off)\n"                          \
	"  --reset SIGNAL        what holds the card in reset (card: break; reader: rts)\n"       \
	"  --power SIGNAL        what means that VCC is on (none)\n"                              \
	"  --detect SIGNAL       reader: what means that a card is inserted (none)\n"             \
	"  --pps on|off          off keeps the default speed (on)\n"                              \
	"  --max-baud N          the most to negotiate; 0 for no limit (what the port reports)\n" \
	"  --latency MS          reader: the adapter's delay, added to every wait (20)\n"         \
	"  --command-timeout MS  reader: how long NULL bytes may go on (60000)\n"                 \
	"SIGNAL is none, break, rts, dtr, cts, dsr, dcd or ri; not-rts and so on invert it.\n"

static inline void line_settings_set(struct line_settings *settings,
				     enum uicc_line_attribute attribute, uint32_t value)
{
	settings->given |= BIT(attribute);
	settings->values[attribute] = value;
}

static inline bool line_settings_has(const struct line_settings *settings,
				     enum uicc_line_attribute attribute)
{
	return settings->given & BIT(attribute);
}

/* Takes the argument of one of LINE_SETTINGS_OPTIONS. */
int line_settings_parse(struct line_settings *settings, enum uicc_line_attribute attribute,
			const char *text, struct error *err);

/* Prints "clock 3571200, echo off, ..." */
void line_settings_print(const struct line_settings *settings, FILE *file);
void line_settings_json(const struct line_settings *settings, struct json *json);

/* Returns false if @message is full. */
bool line_settings_put(const struct line_settings *settings, struct nl_msg *message);
void line_settings_get(struct line_settings *settings, struct nlattr **attributes);

int line_role_parse(const char *text, enum uicc_role *role, struct error *err);
const char *line_role_name(enum uicc_role role);

#endif
