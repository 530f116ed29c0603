// SPDX-License-Identifier: MIT
/* Where a trace goes. */
#include "tools/trace/trace.h"

#include <fcntl.h>
#include <stdlib.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tools/trace/capture.h"
#include "tools/trace/decoder.h"

#define SQLITE_MAGIC "SQLite format 3"

struct output {
	const char *path;
	FILE *file;
	int error; /* the errno of the first write that failed */
};

struct trace {
	struct trace_options options;
	struct output text, capture;
	struct decoder decoder;
};

static bool names_capture(const char *path)
{
	const char *extension = strrchr(path, '.');

	return extension && (!strcasecmp(extension, ".pcap") || !strcasecmp(extension, ".pcapng"));
}

bool trace_take_option(struct trace_options *options, int option, const char *argument)
{
	if (option == OPTION_TRACE_SECRETS)
		options->shows_secrets = true;
	else if (option != OPTION_TRACE)
		return false;
	else if (!argument)
		options->stream = stderr;
	else if (names_capture(argument))
		options->capture_path = argument;
	else
		options->text_path = argument;
	return true;
}

static void print_line(void *context, enum trace_line kind, const char *text)
{
	struct trace *trace = context;

	if (trace->options.stream)
		fprintf(trace->options.stream, "%s\n", text);
	if (trace->text.file)
		fprintf(trace->text.file, "%s\n", text);
	if (trace->options.listener)
		trace->options.listener(trace->options.listener_context, kind, text);
}

/* A slip on the command line must not replace a card with its trace. */
static bool is_card(const char *path)
{
	char start[sizeof(SQLITE_MAGIC)] = "";
	struct stat status;
	FILE *file = !stat(path, &status) && S_ISREG(status.st_mode) ? fopen(path, "re") : NULL;
	bool matches = file && fgets(start, sizeof(start), file) && !strcmp(start, SQLITE_MAGIC);

	if (file)
		fclose(file);
	return matches;
}

/* A trace holds what the card holds, so it is as private as a card file. */
static int open_output(struct output *output, const char *path, struct error *err)
{
	int fd;

	if (!path)
		return 0;
	if (is_card(path))
		return error_set(err, -EEXIST, "%s is a card file; name another for the trace",
				 path);
	fd = open(path, O_WRONLY | O_CREAT | O_TRUNC | O_CLOEXEC, S_IRUSR | S_IWUSR);
	if (fd < 0)
		return error_errno(err, "%s", path);

	output->path = path;
	output->file = fdopen(fd, "w");
	if (output->file)
		return 0;
	close(fd);
	return error_no_memory(err);
}

static void flush_output(struct output *output)
{
	if (output->file && fflush(output->file) && !output->error)
		output->error = errno;
}

/* After every exchange, so that a trace is whole however its program ends. */
static void flush(struct trace *trace)
{
	if (trace->options.stream)
		fflush(trace->options.stream);
	flush_output(&trace->text);
	flush_output(&trace->capture);
}

static int close_output(struct output *output, struct error *err)
{
	if (output->file && fclose(output->file) && !output->error)
		output->error = errno;
	if (!output->error)
		return 0;
	return error_set(err, -output->error, "%s: the trace is not complete: %s", output->path,
			 strerror(output->error));
}

int trace_close(struct trace *trace, struct error *err)
{
	int text_ret, capture_ret;

	if (!trace)
		return 0;
	text_ret = close_output(&trace->text, err);
	capture_ret = close_output(&trace->capture, err);
	free(trace);
	return capture_ret ?: text_ret;
}

int trace_open(const struct trace_options *options, struct trace **trace, struct error *err)
{
	struct error ignored;
	struct trace *opened;
	int ret;

	*trace = NULL;
	if (!trace_is_wanted(options))
		return 0;
	opened = calloc(1, sizeof(*opened));
	if (!opened)
		return error_no_memory(err);

	opened->options = *options;
	decoder_init(&opened->decoder, options->shows_secrets, print_line, opened);
	ret = open_output(&opened->text, options->text_path, err);
	if (!ret)
		ret = open_output(&opened->capture, options->capture_path, err);
	if (ret) {
		trace_close(opened, &ignored);
		return ret;
	}

	if (opened->capture.file)
		capture_write_header(opened->capture.file);
	flush(opened);
	*trace = opened;
	return 0;
}

void trace_reset(void *context, const struct atr *atr)
{
	struct trace *trace = context;

	if (!trace)
		return;
	decode_reset(&trace->decoder, bytes_of(atr->bytes, atr->len));
	if (trace->capture.file)
		capture_write_atr(trace->capture.file, bytes_of(atr->bytes, atr->len));
	flush(trace);
}

void trace_exchange(void *context, struct bytes command, const struct response *response)
{
	struct trace *trace = context;
	struct exchange exchange;

	if (!trace)
		return;
	exchange_init(&exchange, command, response);
	decode_exchange(&trace->decoder, &exchange);
	if (trace->capture.file)
		capture_write_exchange(trace->capture.file, &exchange.apdu, &exchange.response);
	flush(trace);
}
