/* SPDX-License-Identifier: MIT */
/* Scripts that drive a terminal in virtual time. Documentation/scripts.rst has the language. */
#ifndef TOOLS_RUNNER_SCRIPT_H
#define TOOLS_RUNNER_SCRIPT_H

#include <stdio.h>

#include "tools/terminal/terminal.h"

struct script;

enum report_style {
	REPORT_TAP,
	REPORT_CONVERSATION,
};

/* Checks all of @text. @name is for messages, and must outlive the script. */
int script_parse(const char *name, const char *text, struct script **script, struct error *err);
void script_free(struct script *script);

/* The syntax of each kind of step, one to a line. */
void script_print_forms(FILE *file);

/*
 * Runs @script on a terminal that has not been started, and whose card has just been reset.
 * Fails if any step does; the report says which.
 */
int script_run(const struct script *script, struct terminal *terminal, enum report_style style,
	       FILE *report, struct error *err);

/* Gives a terminal as script_run() wants it, each time with the card in the same state. */
struct phone_maker {
	int (*open)(void *context, struct terminal **terminal, struct error *err);
	void (*close)(void *context, struct terminal *terminal);
	void *context;
};

/* A script with the step "tear after each write" is run once for each write, and once more. */
bool script_tears_after_each_write(const struct script *script);
int script_run_each_tear(const struct script *script, const struct phone_maker *maker,
			 enum report_style style, FILE *report, struct error *err);

#endif
