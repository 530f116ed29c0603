/* SPDX-License-Identifier: MIT */
/* The options that ls, cat, set and export have in common. */
#ifndef TOOLS_FILES_SURVEY_OPTIONS_H
#define TOOLS_FILES_SURVEY_OPTIONS_H

#include "tools/cli/command.h"
#include "tools/files/survey.h"

/* The value of each option for a key is this plus the key reference. */
#define KEY_OPTION_BASE 256

#define KEY_OPTION(name, key)                                          \
	{                                                              \
		name, required_argument, NULL, KEY_OPTION_BASE + (key) \
	}

#define SURVEY_OPTIONS                                                                          \
	KEY_OPTION("pin", KEY_PIN1), KEY_OPTION("pin2", KEY_PIN2), KEY_OPTION("adm", KEY_ADM1), \
		TRACE_OPTIONS

#define SURVEY_OPTIONS_HELP              \
	"  --pin N, --pin2 N, --adm N\n" \
	"               codes to present if the card asks for them; a card file never does\n" TRACE_HELP

/* Takes what cli_next_option() gave if it is good. Otherwise bad usage has been reported. */
bool survey_take_option(struct survey_options *options, int option);

#endif
