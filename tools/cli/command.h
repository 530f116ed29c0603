/* SPDX-License-Identifier: MIT */
/*
 * Subcommands of the uicc program. The file tools/cmd/NAME.c defines cmd_NAME, and the build
 * lists it. Results go to standard output and diagnostics to standard error.
 */
#ifndef TOOLS_CLI_COMMAND_H
#define TOOLS_CLI_COMMAND_H

#include <getopt.h>
#include <stdlib.h>

#include "lib/error.h"

#define EXIT_USAGE 2

struct cli_command {
	const char *name;
	const char *summary; /* one line, in lower case */
	const char *usage;   /* what follows "uicc NAME" */
	const char *help;    /* a description, each option, and an example */
	/* argv[0] is the name. --help has been dealt with. Returns the exit status. */
	int (*run)(int argc, char **argv);
};

/* In alphabetical order. Ends with NULL. */
extern const struct cli_command *const cli_commands[];

/* Runs the subcommand that argv[1] names. */
int cli_main(int argc, char **argv);

/*
 * getopt_long() with our messages. Returns -1 at the end, or '?' after it has reported bad
 * usage, for which the caller returns EXIT_USAGE.
 */
int cli_next_option(int argc, char **argv, const char *short_options, const struct option *options);

/* Reads a decimal argument of @option. Reports bad usage and returns false if it is none. */
bool cli_parse_number(const char *option, const char *text, unsigned long min, unsigned long max,
		      unsigned long *value);

/* Prints "uicc NAME: " and the text. */
void cli_warn(const char *format, ...) __printf(1, 2);

/* These print likewise, and return the exit status. */
int cli_usage_error(const char *format, ...) __printf(1, 2);
int cli_fail(const struct error *err);

/* EXIT_SUCCESS if @ret is 0, otherwise cli_fail(). */
int cli_status(int ret, const struct error *err);

#endif
