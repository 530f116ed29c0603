// SPDX-License-Identifier: MIT

#include "tools/slot/settings.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

#define INVERTED_PREFIX "not-"
#define VALUE_TEXT_SIZE 16

enum setting_kind {
	NUMBER,
	SWITCH,
	SIGNAL
};

static const struct setting {
	enum uicc_line_attribute attribute;
	enum setting_kind kind;
	const char *option;
	const char *json_key;
	uint32_t min, max;
} table[] = {
	{ UICC_LINE_A_CLOCK, NUMBER, "clock", "clock_hz", UICC_CLOCK_MIN, UICC_CLOCK_MAX },
	{ UICC_LINE_A_ECHO, SWITCH, "echo", "echo", 0, 0 },
	{ UICC_LINE_A_RESET, SIGNAL, "reset", "reset", 0, 0 },
	{ UICC_LINE_A_POWER, SIGNAL, "power", "power", 0, 0 },
	{ UICC_LINE_A_DETECT, SIGNAL, "detect", "detect", 0, 0 },
	{ UICC_LINE_A_PPS, SWITCH, "pps", "pps", 0, 0 },
	{ UICC_LINE_A_MAX_BAUD, NUMBER, "max-baud", "max_baud", 0, UINT32_MAX },
	{ UICC_LINE_A_LATENCY, NUMBER, "latency", "latency_ms", 0, UICC_LATENCY_MAX },
	{ UICC_LINE_A_COMMAND_TIMEOUT, NUMBER, "command-timeout", "command_timeout_ms", 1,
	  UINT32_MAX },
};

static const struct setting *const table_end = table + ARRAY_SIZE(table);

static const char *const signal_names[] = {
	[UICC_SIGNAL_NONE] = "none", [UICC_SIGNAL_BREAK] = "break", [UICC_SIGNAL_RTS] = "rts",
	[UICC_SIGNAL_DTR] = "dtr",   [UICC_SIGNAL_CTS] = "cts",	    [UICC_SIGNAL_DSR] = "dsr",
	[UICC_SIGNAL_DCD] = "dcd",   [UICC_SIGNAL_RI] = "ri",
};

static int parse_number(const struct setting *setting, const char *text, uint32_t *value,
			struct error *err)
{
	char *end;
	unsigned long long number = strtoull(text, &end, 10);

	if (!isdigit((unsigned char)*text) || *end || number < setting->min ||
	    number > setting->max)
		return error_set(err, -EINVAL, "--%s takes a number from %u to %u, not \"%s\"",
				 setting->option, setting->min, setting->max, text);
	*value = number;
	return 0;
}

static int parse_switch(const struct setting *setting, const char *text, uint32_t *value,
			struct error *err)
{
	*value = strcmp(text, "on") == 0;
	if (!*value && strcmp(text, "off") != 0)
		return error_set(err, -EINVAL, "--%s takes on or off, not \"%s\"", setting->option,
				 text);
	return 0;
}

static int parse_signal(const struct setting *setting, const char *text, uint32_t *value,
			struct error *err)
{
	bool inverted = strncasecmp(text, INVERTED_PREFIX, strlen(INVERTED_PREFIX)) == 0;
	const char *name = inverted ? text + strlen(INVERTED_PREFIX) : text;

	for (size_t i = inverted ? UICC_SIGNAL_RTS : 0; i < ARRAY_SIZE(signal_names); i++) {
		if (strcasecmp(name, signal_names[i]) == 0) {
			*value = inverted ? i | UICC_SIGNAL_INVERTED : i;
			return 0;
		}
	}
	return error_set(
		err, -EINVAL,
		"--%s takes none, break or a modem line such as rts or not-cts, not \"%s\"",
		setting->option, text);
}

int line_settings_parse(struct line_settings *settings, enum uicc_line_attribute attribute,
			const char *text, struct error *err)
{
	const struct setting *setting = table;
	uint32_t *value = &settings->values[attribute];

	while (setting->attribute != attribute)
		setting++;
	settings->given |= BIT(attribute);

	if (setting->kind == NUMBER)
		return parse_number(setting, text, value, err);
	if (setting->kind == SWITCH)
		return parse_switch(setting, text, value, err);
	return parse_signal(setting, text, value, err);
}

static const char *value_text(enum setting_kind kind, uint32_t value, char text[VALUE_TEXT_SIZE])
{
	uint32_t signal = value & ~UICC_SIGNAL_INVERTED;

	if (kind == SWITCH)
		return value ? "on" : "off";

	if (kind == SIGNAL && signal < ARRAY_SIZE(signal_names))
		snprintf(text, VALUE_TEXT_SIZE, "%s%s", signal == value ? "" : INVERTED_PREFIX,
			 signal_names[signal]);
	else
		snprintf(text, VALUE_TEXT_SIZE, "%u", value);
	return text;
}

void line_settings_print(const struct line_settings *settings, FILE *file)
{
	char text[VALUE_TEXT_SIZE];

	for (const struct setting *setting = table; setting < table_end; setting++)
		fprintf(file, "%s%s %s", setting == table ? "" : ", ", setting->option,
			value_text(setting->kind, settings->values[setting->attribute], text));
}

void line_settings_json(const struct line_settings *settings, struct json *json)
{
	char text[VALUE_TEXT_SIZE];

	for (const struct setting *setting = table; setting < table_end; setting++) {
		uint32_t value = settings->values[setting->attribute];

		if (setting->kind == NUMBER)
			json_number(json, setting->json_key, value);
		else if (setting->kind == SWITCH)
			json_bool(json, setting->json_key, value);
		else
			json_string(json, setting->json_key, value_text(SIGNAL, value, text));
	}
}

bool line_settings_put(const struct line_settings *settings, struct nl_msg *message)
{
	for (const struct setting *setting = table; setting < table_end; setting++) {
		int attribute = setting->attribute;
		uint32_t value = settings->values[attribute];

		if (!line_settings_has(settings, attribute))
			continue;
		if (setting->kind == NUMBER ? nla_put_u32(message, attribute, value) :
					      nla_put_u8(message, attribute, value))
			return false;
	}
	return true;
}

void line_settings_get(struct line_settings *settings, struct nlattr **attributes)
{
	for (const struct setting *setting = table; setting < table_end; setting++) {
		const struct nlattr *attribute = attributes[setting->attribute];

		if (attribute)
			line_settings_set(settings, setting->attribute,
					  setting->kind == NUMBER ? nla_get_u32(attribute) :
								    nla_get_u8(attribute));
	}
}

int line_role_parse(const char *text, enum uicc_role *role, struct error *err)
{
	for (*role = UICC_ROLE_CARD; *role <= UICC_ROLE_READER; ++*role)
		if (strcmp(text, line_role_name(*role)) == 0)
			return 0;
	return error_set(err, -EINVAL, "--role takes card or reader, not \"%s\"", text);
}

const char *line_role_name(enum uicc_role role)
{
	return role == UICC_ROLE_CARD ? "card" : "reader";
}
