// SPDX-License-Identifier: MIT
#include "tools/cli/command.h"

#include <ctype.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "lib/text/utf8.h"
#include "tools/version.h"

static const struct cli_command *current;

/* A message may quote a user's file, with control characters or cut in mid-character. */
static void print_lines(char *text)
{
	char escaped[ESCAPED_SIZE];

	for (char *line = strsep(&text, "\n"); line; line = strsep(&text, "\n")) {
		int tabs = strspn(line, "\t");

		fprintf(stderr, "%.*s%s\n", tabs, line,
			utf8_escape_controls(line + tabs, escaped, sizeof(escaped)));
	}
}

static void __printf(1, 0) report(const char *format, va_list args)
{
	char *text;

	fflush(stdout);
	fprintf(stderr, "uicc%s%s: ", current ? " " : "", current ? current->name : "");
	if (vasprintf(&text, format, args) < 0) {
		fputs("out of memory\n", stderr);
		return;
	}
	print_lines(text);
	free(text);
}

void cli_warn(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report(format, args);
	va_end(args);
}

int cli_usage_error(const char *format, ...)
{
	va_list args;

	va_start(args, format);
	report(format, args);
	va_end(args);
	if (current)
		fprintf(stderr, "Usage: uicc %s %s\nTry \"uicc %s --help\".\n", current->name,
			current->usage, current->name);
	else
		fputs("Try \"uicc --help\".\n", stderr);
	return EXIT_USAGE;
}

int cli_fail(const struct error *err)
{
	cli_warn("%s", err->text);
	return EXIT_FAILURE;
}

int cli_status(int ret, const struct error *err)
{
	return ret ? cli_fail(err) : EXIT_SUCCESS;
}

int cli_next_option(int argc, char **argv, const char *short_options, const struct option *options)
{
	char quiet_options[64];
	int option;

	snprintf(quiet_options, sizeof(quiet_options), ":%s", short_options);
	option = getopt_long(argc, argv, quiet_options, options, NULL);
	if (option == ':')
		cli_usage_error("%s needs a value", argv[optind - 1]);
	else if (option == '?' && optopt && strncmp(argv[optind - 1], "--", 2) != 0)
		cli_usage_error("unknown option -%c", optopt);
	else if (option == '?')
		cli_usage_error("unknown option %s", argv[optind - 1]);
	return option == ':' ? '?' : option;
}

bool cli_parse_number(const char *option, const char *text, unsigned long min, unsigned long max,
		      unsigned long *value)
{
	char *end;

	errno = 0;
	*value = strtoul(text, &end, 10);
	if (isdigit((unsigned char)*text) && !*end && !errno && *value >= min && *value <= max)
		return true;
	cli_usage_error("%s takes a number from %lu to %lu, not \"%s\"", option, min, max, text);
	return false;
}

static void print_overview(FILE *file)
{
	fputs("Usage: uicc COMMAND [ARGUMENT...]\n\nCommands:\n", file);
	for (size_t i = 0; cli_commands[i]; i++)
		fprintf(file, "  %-9s %s\n", cli_commands[i]->name, cli_commands[i]->summary);
	fputs("\nCARD is a card file (FILE, or FILE#ICCID in a fleet), a device such as /dev/uicc0,\n"
	      "unix:SOCKET, pcsc:READER or serial:LINE. \"uicc COMMAND --help\" tells more.\n",
	      file);
}

static bool is_help(const char *word)
{
	return !strcmp(word, "--help") || !strcmp(word, "-h");
}

static bool asks_for_help(int argc, char **argv)
{
	for (int i = 1; i < argc && strcmp(argv[i], "--") != 0; i++)
		if (is_help(argv[i]))
			return true;
	return false;
}

static int run_command(const char *name, bool help, int argc, char **argv)
{
	for (size_t i = 0; cli_commands[i] && !current; i++)
		if (!strcmp(cli_commands[i]->name, name))
			current = cli_commands[i];
	if (!current)
		return cli_usage_error("there is no command \"%s\"", name);
	if (!help)
		return current->run(argc, argv);
	printf("Usage: uicc %s %s\n\n%s", current->name, current->usage, current->help);
	return EXIT_SUCCESS;
}

static int run(int argc, char **argv)
{
	if (argc < 2) {
		print_overview(stderr);
		return EXIT_USAGE;
	}
	if (!strcmp(argv[1], "--version")) {
		puts("uicc " UICC_VERSION);
		return EXIT_SUCCESS;
	}
	if (!is_help(argv[1]) && strcmp(argv[1], "help") != 0)
		return run_command(argv[1], asks_for_help(argc - 1, argv + 1), argc - 1, argv + 1);
	if (argc > 2)
		return run_command(argv[2], true, 0, NULL);
	print_overview(stdout);
	return EXIT_SUCCESS;
}

int cli_main(int argc, char **argv)
{
	int status = run(argc, argv);

	if (fflush(stdout) || ferror(stdout)) {
		cli_warn("cannot write to standard output: %s", strerror(errno));
		return EXIT_FAILURE;
	}
	return status;
}
