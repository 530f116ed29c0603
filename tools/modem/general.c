// SPDX-License-Identifier: MIT
/* The commands that any client sends before it comes to the SIM (V.250, TS 27.007 clause 5). */
#include "tools/modem/internal.h"
#include "tools/version.h"

#define MANUFACTURER "linux-uicc"
#define MODEL	     "uicc modem"

/* A test type allocation code, 00, and its Luhn digit. */
#define IMEI "001010000000008"

#define FUNCTION_MINIMUM  0
#define FUNCTION_FULL	  1
#define FUNCTION_NO_RADIO 4

static enum at_result echo(struct modem *modem, const struct at_request *request)
{
	if (request->value > 1)
		return AT_ERROR;
	modem->echo = request->value;
	return AT_OK;
}

/* Results are always sent, and always in words. */
static enum at_result quiet(struct modem *modem, const struct at_request *request)
{
	return request->value == 0 ? AT_OK : AT_ERROR;
}

static enum at_result verbose(struct modem *modem, const struct at_request *request)
{
	return request->value == 1 ? AT_OK : AT_ERROR;
}

static enum at_result restore_defaults(struct modem *modem, const struct at_request *request)
{
	modem_default_settings(modem);
	return AT_OK;
}

static enum at_result identify(struct modem *modem, const struct at_request *request)
{
	static const char *const answers[][2] = {
		{ "I", MANUFACTURER " " UICC_VERSION },
		{ "+CGMI", MANUFACTURER },
		{ "+CGMM", MODEL },
		{ "+CGMR", UICC_VERSION },
		{ "+CGSN", IMEI },
	};

	for (size_t i = 0; i < ARRAY_SIZE(answers); i++)
		if (!strcmp(request->name, answers[i][0]))
			modem_reply(modem, "%s", answers[i][1]);
	return AT_OK;
}

static enum at_result error_style(struct modem *modem, const struct at_request *request)
{
	unsigned long style;

	if (request->form == AT_READ)
		modem_reply(modem, "+CMEE: %lu", modem->error_style);
	else if (at_number(request, 0, 2, &style))
		modem->error_style = style;
	else
		return CME_INCORRECT_PARAMETERS;
	return AT_OK;
}

/* No command here carries text, and digits are the same in both sets. */
static enum at_result character_set(struct modem *modem, const struct at_request *request)
{
	const char *set = request->parameters[0];

	if (request->form == AT_READ)
		modem_reply(modem, "+CSCS: \"GSM\"");
	else if (strcmp(set, "GSM") != 0 && strcmp(set, "IRA") != 0)
		return CME_NOT_SUPPORTED;
	return AT_OK;
}

/* Clause 8.2. The card is reset on the way out of minimum functionality, or on request. */
static enum at_result functionality(struct modem *modem, const struct at_request *request)
{
	unsigned long function;
	unsigned long reset = 0;

	if (request->form == AT_READ) {
		modem_reply(modem, "+CFUN: %lu", modem->function);
		return AT_OK;
	}
	if (!at_number(request, 0, FUNCTION_NO_RADIO, &function) ||
	    (at_has(request, 1) && !at_number(request, 1, 1, &reset)))
		return CME_INCORRECT_PARAMETERS;
	if (function > FUNCTION_FULL && function < FUNCTION_NO_RADIO)
		return CME_NOT_SUPPORTED;

	if (reset || (modem->function == FUNCTION_MINIMUM && function != FUNCTION_MINIMUM))
		sim_reset(modem);
	modem->function = function;
	return AT_OK;
}

/* Clause 8.4: no battery. */
static enum at_result battery(struct modem *modem, const struct at_request *request)
{
	modem_reply(modem, "+CBC: 2,0");
	return AT_OK;
}

/* Not in the standard: only oFono's phonesim plugin asks this. */
static enum at_result sim_state(struct modem *modem, const struct at_request *request)
{
	modem->is_phonesim = true;
	modem_reply(modem, "+SIMSTATE: 1");
	return AT_OK;
}

const struct at_command general_commands[] = {
	{ "E", AT_EXECUTE, echo, NULL },
	{ "I", AT_EXECUTE, identify, NULL },
	{ "Q", AT_EXECUTE, quiet, NULL },
	{ "V", AT_EXECUTE, verbose, NULL },
	{ "Z", AT_EXECUTE, restore_defaults, NULL },
	{ "&F", AT_EXECUTE, restore_defaults, NULL },
	{ "+CBC", AT_EXECUTE, battery, "(2),(0)" },
	{ "+CFUN", AT_SET | AT_READ, functionality, "(0,1,4),(0,1)" },
	{ "+CGMI", AT_EXECUTE, identify, NULL },
	{ "+CGMM", AT_EXECUTE, identify, NULL },
	{ "+CGMR", AT_EXECUTE, identify, NULL },
	{ "+CGSN", AT_EXECUTE, identify, NULL },
	{ "+CMEE", AT_SET | AT_READ, error_style, "(0-2)" },
	{ "+CSCS", AT_SET | AT_READ, character_set, "(\"GSM\",\"IRA\")" },
	{ "+SIMSTATE", AT_READ, sim_state, NULL },
	{ 0 },
};
