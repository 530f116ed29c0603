/* SPDX-License-Identifier: MIT */
/* A handset in the terminal: the screen of tools/terminal, with a trace beside it. */
#ifndef TOOLS_PHONE_PHONE_H
#define TOOLS_PHONE_PHONE_H

#include "tools/terminal/allow.h"
#include "tools/trace/trace.h"

struct phone_options {
	bool is_volatile;
	bool gsm_class;
	struct allow_list allowed;
	struct trace_options trace; /* besides the one on the screen */
};

/* Runs until the user quits or the connection to @card fails. */
int phone_run(const char *card, const struct phone_options *options, struct error *err);

#endif
