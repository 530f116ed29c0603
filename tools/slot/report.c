// SPDX-License-Identifier: MIT

#include "tools/slot/report.h"

#include "lib/hex.h"
#include "tools/slot/errors.h"

/* Each list of counter names begins with a gap, and ends with NULL. */
static const char *const slot_counters[__UICC_SLOT_COUNTER_COUNT + 1] = {
	[UICC_SLOT_COUNTER_RESETS] = "resets",
	[UICC_SLOT_COUNTER_COMMANDS] = "commands",
	[UICC_SLOT_COUNTER_RESPONSES] = "responses",
	[UICC_SLOT_COUNTER_FAILURES] = "failures",
	[UICC_SLOT_COUNTER_STALE_ANSWERS] = "stale_answers",
};

static const char *const line_counters[__UICC_LINE_COUNTER_COUNT + 1] = {
	[UICC_LINE_COUNTER_SENT] = "sent",
	[UICC_LINE_COUNTER_RECEIVED] = "received",
	[UICC_LINE_COUNTER_NULL_BYTES] = "null_bytes",
	[UICC_LINE_COUNTER_PARITY_ERRORS] = "parity_errors",
	[UICC_LINE_COUNTER_FRAMING_ERRORS] = "framing_errors",
	[UICC_LINE_COUNTER_OVERRUNS] = "overruns",
	[UICC_LINE_COUNTER_COLLISIONS] = "collisions",
	[UICC_LINE_COUNTER_PROTOCOL_ERRORS] = "protocol_errors",
	[UICC_LINE_COUNTER_TIMEOUTS] = "timeouts",
	[UICC_LINE_COUNTER_PPS_FAILURES] = "pps_failures",
};

static const char *const event_names[] = {
	[UICC_EVENT_CREATED] = "created",
	[UICC_EVENT_DELETED] = "deleted",
	[UICC_EVENT_TERMINAL_ATTACHED] = "terminal attached",
	[UICC_EVENT_TERMINAL_DETACHED] = "terminal detached",
	[UICC_EVENT_INSERTED] = "card inserted",
	[UICC_EVENT_REMOVED] = "card removed",
	[UICC_EVENT_COLD_RESET] = "cold reset",
	[UICC_EVENT_WARM_RESET] = "warm reset",
	[UICC_EVENT_POWER_OFF] = "power off",
	[UICC_EVENT_FAILED] = "failed",
};

static const char *holder_name(enum uicc_holder holder)
{
	if (holder == UICC_HOLDER_NONE)
		return "none";
	return holder == UICC_HOLDER_LINE ? "line" : "device";
}

static const char *convention_name(const struct line_status *line)
{
	return line->inverse ? "inverse" : "direct";
}

static struct bytes atr_bytes(const struct slot_status *status)
{
	return bytes_of(status->atr.bytes, status->atr.len);
}

/* Those at zero are left out. */
static void print_counters(const char *label, const char *const *names, const uint64_t *values,
			   FILE *file)
{
	bool any = false;

	for (int i = 1; names[i]; i++) {
		if (!values[i])
			continue;
		fprintf(file, "%s%s %llu", any ? ", " : label, names[i],
			(unsigned long long)values[i]);
		any = true;
	}
	if (any)
		fputc('\n', file);
}

static void print_line(const struct line_status *line, enum uicc_role role, FILE *file)
{
	fprintf(file, "%s in the %s role, %u baud, %s convention\n            ", line->tty,
		line_role_name(role), line->baud, convention_name(line));
	line_settings_print(&line->settings, file);
	fputc('\n', file);
	print_counters("            ", line_counters, line->counters, file);
}

/* @role is that of a line at this end. */
static void print_end(const struct slot_status *status, enum uicc_role role, FILE *file)
{
	bool is_terminal = role == UICC_ROLE_CARD;
	enum uicc_holder holder = is_terminal ? status->terminal : status->card;

	fprintf(file, "  %-10s", is_terminal ? "terminal" : "card");
	if (holder == UICC_HOLDER_LINE)
		print_line(&status->lines[role], role, file);
	else if (holder == UICC_HOLDER_DEVICE)
		fprintf(file, "/dev/uicc%u%s\n", status->index, is_terminal ? "" : "-card");
	else
		fputs("none\n", file);
}

static const char *card_state(const struct slot_status *status)
{
	if (!status->present)
		return "no card";
	return status->powered ? "card powered" : "card present";
}

void slot_status_print(const struct slot_status *status, FILE *file)
{
	fprintf(file, "slot %u: %s\n", status->index, card_state(status));
	print_end(status, UICC_ROLE_CARD, file);
	print_end(status, UICC_ROLE_READER, file);

	if (status->atr.len)
		fprintf(file, "  ATR       %s\n", HEX_TEXT(atr_bytes(status), UICC_ATR_MAX));
	print_counters("  counters  ", slot_counters, status->counters, file);
	if (status->last_error)
		fprintf(file, "  failure   %s\n", slot_strerror(status->last_error));
}

static void counters_json(const char *const *names, const uint64_t *values, struct json *json)
{
	json_begin_object(json, "counters");
	for (int i = 1; names[i]; i++)
		json_number(json, names[i], values[i]);
	json_end_object(json);
}

static void error_json(int number, struct json *json)
{
	json_string(json, "error", number ? strerrorname_np(number) : NULL);
	json_string(json, "reason", number ? slot_strerror(number) : NULL);
}

static void line_json(const struct line_status *line, enum uicc_role role, struct json *json)
{
	json_begin_object(json, NULL);
	json_string(json, "role", line_role_name(role));
	json_string(json, "tty", line->tty);
	json_number(json, "baud", line->baud);
	json_string(json, "convention", convention_name(line));
	line_settings_json(&line->settings, json);
	counters_json(line_counters, line->counters, json);
	json_end_object(json);
}

void slot_status_json(const struct slot_status *status, struct json *json)
{
	json_begin_object(json, NULL);
	json_number(json, "slot", status->index);
	json_string(json, "terminal", holder_name(status->terminal));
	json_string(json, "card", holder_name(status->card));
	json_bool(json, "present", status->present);
	json_bool(json, "powered", status->powered);
	json_hex(json, "atr", atr_bytes(status));
	error_json(status->last_error, json);
	counters_json(slot_counters, status->counters, json);

	json_begin_array(json, "lines");
	for (enum uicc_role role = UICC_ROLE_CARD; role <= UICC_ROLE_READER; role++)
		if (status->lines[role].attached)
			line_json(&status->lines[role], role, json);
	json_end_array(json);
	json_end_object(json);
}

static const char *event_name(const struct slot_event *event)
{
	return event->type < ARRAY_SIZE(event_names) ? event_names[event->type] : "unknown event";
}

void slot_event_print(const struct slot_event *event, FILE *file)
{
	fprintf(file, "slot %u: %s", event->slot, event_name(event));
	if (event->error)
		fprintf(file, ": %s", slot_strerror(event->error));
	fputc('\n', file);
}

void slot_event_json(const struct slot_event *event, struct json *json)
{
	json_begin_object(json, NULL);
	json_number(json, "slot", event->slot);
	json_string(json, "event", event_name(event));
	error_json(event->error, json);
	json_end_object(json);
}
