/* SPDX-License-Identifier: MIT */
/*
 * --trace for any subcommand: decoded text, or a GSMTAP capture.
 *
 * Put TRACE_OPTIONS in the table for getopt and TRACE_HELP in the help, hand unknown options to
 * trace_take_option(), and connect with connect_traced(). A subcommand that has no connection
 * opens a trace and feeds it.
 */
#ifndef TOOLS_TRACE_TRACE_H
#define TOOLS_TRACE_TRACE_H

#include <getopt.h>
#include <stdio.h>

#include "tools/connect/connect.h"

enum {
	OPTION_TRACE = 0x7400,
	OPTION_TRACE_SECRETS,
};

/* clang-format off */
#define TRACE_OPTIONS \
	{ "trace", optional_argument, NULL, OPTION_TRACE }, \
	{ "trace-secrets", no_argument, NULL, OPTION_TRACE_SECRETS }
/* clang-format on */

#define TRACE_HELP                                                                            \
	"  --trace[=FILE]   decode each exchange to standard error or FILE; FILE.pcap gets\n" \
	"                   a capture for Wireshark\n"                                        \
	"  --trace-secrets  do not mask PINs and keys in the trace\n"

enum trace_line {
	TRACE_SUMMARY, /* one for each exchange or reset */
	TRACE_BYTES,
	TRACE_DETAIL,
};

/* @text is indented, has no newline, and is safe to show. */
typedef void trace_listener(void *context, enum trace_line kind, const char *text);

struct trace_options {
	FILE *stream; /* for text; not owned */
	const char *text_path;
	const char *capture_path;
	trace_listener *listener;
	void *listener_context;
	bool shows_secrets;
};

struct trace;

/* Returns false if @option, from getopt, is not one of TRACE_OPTIONS. */
bool trace_take_option(struct trace_options *options, int option, const char *argument);

static inline bool trace_is_wanted(const struct trace_options *options)
{
	return options->stream || options->text_path || options->capture_path || options->listener;
}

/* connect_card(), with the connection traced if @trace_options ask for that. */
int connect_traced(const char *name, const struct connect_options *options,
		   const struct trace_options *trace_options, struct connection **connection,
		   struct error *err);

/* Replaces *@connection with one that traces it and owns it. On failure, it stays as it was. */
int trace_connection(const struct trace_options *options, struct connection **connection,
		     struct error *err);

/* Gives NULL if @options ask for no trace. The functions below take that NULL. */
int trace_open(const struct trace_options *options, struct trace **trace, struct error *err);

/* Fails if something could not be written. */
int trace_close(struct trace *trace, struct error *err);

/* @context is a struct trace. These two fit struct server_observer. */
void trace_reset(void *context, const struct atr *atr);
void trace_exchange(void *context, struct bytes command, const struct response *response);

#endif
