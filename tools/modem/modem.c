// SPDX-License-Identifier: MIT
/* Command lines in, results out. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#include "tools/modem/internal.h"

#define BACKSPACE '\b'

/* +CMEE */
enum {
	ERRORS_PLAIN,
	ERRORS_NUMERIC,
	ERRORS_VERBOSE
};

static const char *const error_texts[] = {
	[CME_NOT_ALLOWED] = "operation not allowed",
	[CME_NOT_SUPPORTED] = "operation not supported",
	[CME_PIN_REQUIRED] = "SIM PIN required",
	[CME_PUK_REQUIRED] = "SIM PUK required",
	[CME_SIM_FAILURE] = "SIM failure",
	[CME_SIM_BUSY] = "SIM busy",
	[CME_INCORRECT_PASSWORD] = "incorrect password",
	[CME_PUK2_REQUIRED] = "SIM PUK2 required",
	[CME_MEMORY_FULL] = "memory full",
	[CME_INVALID_INDEX] = "invalid index",
	[CME_NOT_FOUND] = "not found",
	[CME_INCORRECT_PARAMETERS] = "incorrect parameters",
};

struct modem *modem_new(struct connection *card, modem_writer *write, modem_logger *log,
			void *context)
{
	struct modem *modem = calloc(1, sizeof(*modem));

	if (modem) {
		modem->card = card;
		modem->write = write;
		modem->log = log;
		modem->context = context;
	}
	return modem;
}

void modem_free(struct modem *modem)
{
	free(modem);
}

void modem_reply(struct modem *modem, const char *format, ...)
{
	char text[HEX_TEXT_SIZE(SIM_ANSWER_MAX) + 64] = "\r\n";
	size_t len = strlen(text);
	va_list args;

	va_start(args, format);
	vsnprintf(text + len, sizeof(text) - 2 * len, format, args);
	va_end(args);
	len = strlen(text);
	text[len++] = '\r';
	text[len++] = '\n';
	modem->write(modem->context, text, len);
}

void modem_default_settings(struct modem *modem)
{
	modem->echo = true;
	modem->error_style = ERRORS_NUMERIC;
}

static const struct at_command *find_command(const char *name)
{
	static const struct at_command *const groups[] = { general_commands, security_commands,
							   access_commands, toolkit_commands };

	for (size_t i = 0; i < ARRAY_SIZE(groups); i++)
		for (const struct at_command *command = groups[i]; command->name; command++)
			if (!strcmp(command->name, name))
				return command;
	return NULL;
}

static enum at_result run_command(struct modem *modem, const struct at_request *request)
{
	const struct at_command *command = find_command(request->name);

	if (command && request->form == AT_TEST) {
		if (command->test)
			modem_reply(modem, "%s: %s", command->name, command->test);
		return AT_OK;
	}
	if (!command || !(command->forms & request->form))
		return AT_ERROR;
	return command->run(modem, request);
}

/* V.250 clause 5.6: the first command that fails ends the line. */
static enum at_result run_commands(struct modem *modem, char *rest)
{
	enum at_result result = AT_OK;
	struct at_request request;
	int found;

	while (result == AT_OK && (found = at_next(&rest, &request)))
		result = found < 0 ? AT_ERROR : run_command(modem, &request);
	return modem->failure ? CME_SIM_FAILURE : result;
}

static void report(struct modem *modem, enum at_result result)
{
	if (result == AT_OK)
		modem_reply(modem, "OK");
	else if (result == AT_ERROR || modem->error_style == ERRORS_PLAIN)
		modem_reply(modem, "ERROR");
	else if (modem->error_style == ERRORS_NUMERIC)
		modem_reply(modem, "+CME ERROR: %d", result);
	else
		modem_reply(modem, "+CME ERROR: %s", error_texts[result]);
}

static void end_line(struct modem *modem)
{
	char *body;

	modem->line[MIN(modem->line_len, AT_LINE_MAX)] = '\0';
	body = at_body(modem->line);
	if (body) {
		report(modem, modem->line_len > AT_LINE_MAX ? AT_ERROR : run_commands(modem, body));
		toolkit_catch_up(modem);
	}
	explicit_bzero(modem->line, sizeof(modem->line));
	modem->line_len = 0;
}

/* V.250 clause 5.2.1: a line that is too long gets its ERROR only when it ends. */
static void add_to_line(struct modem *modem, char character)
{
	char text[80];

	modem->line[modem->line_len++] = character;
	if (modem->line_len <= AT_LINE_MAX)
		return;
	snprintf(text, sizeof(text), "a command line is longer than the limit of %d characters",
		 AT_LINE_MAX);
	modem->log(modem->context, text);
}

static void take_character(struct modem *modem, char character)
{
	bool is_line_end = character == '\r' || character == '\n';

	/* The rest of such a line is dropped, so no backspace can leave a part of it to run. */
	if (modem->line_len > AT_LINE_MAX && !is_line_end)
		return;
	if (modem->echo)
		modem->write(modem->context, &character, 1);

	if (is_line_end) {
		end_line(modem);
	} else if (character == BACKSPACE) {
		if (modem->line_len)
			modem->line_len--;
	} else if (character) {
		add_to_line(modem, character);
	}
}

static int link_status(const struct modem *modem, struct error *err)
{
	if (modem->failure)
		*err = modem->failure_text;
	return modem->failure;
}

int modem_start(struct modem *modem, struct error *err)
{
	modem_default_settings(modem);
	modem->line_len = 0;
	modem->function = 1;
	modem->is_phonesim = false;
	modem->downloads_at_start = false;
	toolkit_default_profile(modem);
	sim_reset(modem);
	return link_status(modem, err);
}

int modem_receive(struct modem *modem, struct bytes characters, struct error *err)
{
	for (size_t i = 0; i < characters.len && !modem->failure; i++)
		take_character(modem, characters.data[i]);
	return link_status(modem, err);
}

int modem_idle(struct modem *modem, unsigned int poll_seconds, struct error *err)
{
	struct sim_session *sim = &modem->sim;

	/* oFono never asks for the toolkit, and listens for it only once it has the IMSI. */
	if (sim->toolkit == TOOLKIT_OFF && modem->is_phonesim && sim->imsi_was_read)
		toolkit_start(modem);

	if (sim->toolkit == TOOLKIT_IDLE && poll_seconds && ++sim->quiet_seconds >= poll_seconds) {
		sim->quiet_seconds = 0;
		toolkit_poll(modem);
	}
	toolkit_catch_up(modem);
	return link_status(modem, err);
}
