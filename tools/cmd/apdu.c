// SPDX-License-Identifier: MIT
#include <ctype.h>
#include <strings.h>

#include "lib/hex.h"
#include "tools/cli/command.h"
#include "tools/connect/connect.h"
#include "tools/trace/trace.h"

#define COMMAND_MAX    APDU_EXTENDED_SIZE(UINT16_MAX)
#define INPUT_LINE_MAX (4 * COMMAND_MAX)
#define ANSWER_MAX     65536
#define UTF8_BOM       "\xef\xbb\xbf"

struct step {
	bool is_reset;
	size_t len;
	uint8_t command[COMMAND_MAX];
};

static int parse_step(const char *text, bool raw, struct step *step, struct error *err)
{
	struct writer out = WRITER_OF_ARRAY(step->command);
	int ret;

	step->is_reset = !strcasecmp(text, "reset");
	if (step->is_reset)
		return 0;
	ret = hex_decode(text, &out, err);
	if (ret)
		return ret;
	step->len = out.len;
	if (step->len < APDU_HEADER_SIZE - 1)
		return error_set(err, -EINVAL, "a command has at least four bytes: CLA INS P1 P2");
	if (step->len > APDU_EXTENDED_SIZE(APDU_LC_MAX) && !apdu_is_long(writer_bytes(&out)))
		return error_set(err, -EINVAL,
				 "a command of %zu bytes needs an extended Lc that fits its data",
				 step->len);
	if (raw && apdu_is_long(writer_bytes(&out)))
		return error_set(err, -EINVAL, "with --raw, a command has at most %d bytes of data",
				 APDU_LC_MAX);
	return 0;
}

static int print_answer(struct connection *card, struct bytes command, bool raw, struct error *err)
{
	static uint8_t answer[ANSWER_MAX];
	struct writer data = WRITER_OF_ARRAY(answer);
	struct response response;
	uint16_t sw;
	int ret;

	if (raw) {
		ret = connection_transmit(card, command, &response, err);
		if (!ret)
			hex_print(stdout, response_bytes(&response));
		return ret;
	}
	ret = connection_exchange(card, command, &data, &sw, err);
	if (!ret) {
		hex_print(stdout, writer_bytes(&data));
		printf("%04X", sw);
	}
	return ret;
}

static int run_step(struct connection *card, const char *text, bool raw, struct error *err)
{
	struct step step;
	int ret = parse_step(text, raw, &step, err);

	if (ret)
		return ret;
	if (step.is_reset) {
		ret = connection_reset(card, err);
		if (!ret)
			hex_print(stdout, bytes_of(card->atr.bytes, card->atr.len));
	} else {
		ret = print_answer(card, bytes_of(step.command, step.len), raw, err);
	}
	if (ret)
		return ret;
	putchar('\n');
	return fflush(stdout) ? error_errno(err, "standard output") : 0;
}

/* Drops a byte-order mark, a comment and the white space around what is left. */
static char *strip(char *line)
{
	size_t len;

	if (!strncmp(line, UTF8_BOM, strlen(UTF8_BOM)))
		line += strlen(UTF8_BOM);
	while (isspace((unsigned char)*line))
		line++;
	len = strcspn(line, "#");
	while (len && isspace((unsigned char)line[len - 1]))
		len--;
	line[len] = '\0';
	return line;
}

/* Returns 1 for a line, 0 at the end of the input, or a negative errno. */
static int read_line(char line[INPUT_LINE_MAX], struct error *err)
{
	size_t len = 0;
	int c;

	while ((c = getchar()) != EOF && c != '\n') {
		if (!c)
			return error_set(err, -EINVAL,
					 "this is UTF-16 or not text; save it as UTF-8");
		if (len == INPUT_LINE_MAX - 1)
			return error_set(err, -EMSGSIZE, "longer than %zu characters", len);
		line[len++] = c;
	}
	line[len] = '\0';
	if (ferror(stdin))
		return error_errno(err, "cannot read");
	return c != EOF || len;
}

static int run_input(struct connection *card, bool raw, struct error *err)
{
	char line[INPUT_LINE_MAX] = "";

	for (unsigned long number = 1;; number++) {
		int ret = read_line(line, err);

		if (!ret)
			return 0;
		if (ret > 0) {
			const char *text = strip(line);

			ret = *text ? run_step(card, text, raw, err) : 0;
		}
		if (ret)
			return error_prefix(err, ret, "standard input, line %lu", number);
	}
}

static int run_arguments(struct connection *card, char **texts, bool raw, struct error *err)
{
	int ret = 0;

	for (; *texts && !ret; texts++)
		ret = run_step(card, strip(*texts), raw, err);
	return ret;
}

static int run(int argc, char **argv)
{
	static const struct option options[] = {
		{ "raw", no_argument, NULL, 'r' },
		{ "volatile", no_argument, NULL, 'v' },
		TRACE_OPTIONS,
		{ 0 },
	};
	struct connect_options connect = { .log = log_to_stderr };
	struct trace_options trace = { 0 };
	struct connection *card;
	struct error err;
	struct step step;
	bool raw = false;
	int option;
	int ret;

	while ((option = cli_next_option(argc, argv, "", options)) != -1) {
		if (option == 'r')
			raw = true;
		else if (option == 'v')
			connect.is_volatile = true;
		else if (!trace_take_option(&trace, option, optarg))
			return EXIT_USAGE;
	}
	if (optind == argc)
		return cli_usage_error("no CARD is named");

	/* A slip in the last command must not leave the first ones done. */
	for (int i = optind + 1; i < argc; i++)
		if (parse_step(strip(argv[i]), raw, &step, &err))
			return cli_usage_error("command %d: %s", i - optind, err.text);

	if (connect_traced(argv[optind], &connect, &trace, &card, &err))
		return cli_fail(&err);
	if (optind + 1 < argc)
		ret = run_arguments(card, argv + optind + 1, raw, &err);
	else
		ret = run_input(card, raw, &err);
	connection_close(card);
	return cli_status(ret, &err);
}

const struct cli_command cmd_apdu = {
	.name = "apdu",
	.summary = "send commands to a card and print its answers",
	.usage = "[--raw] [--volatile] [--trace[=FILE]] CARD [HEX...]",
	.help = "Powers the card on and prints one line for each command: the data and the status\n"
		"word. With no HEX, commands come from standard input, one on each line; # starts a\n"
		"comment. The word \"reset\" resets the card and prints its ATR. Any status word counts\n"
		"as success. A command with more than 255 bytes of data goes in ENVELOPE commands.\n"
		"\n"
		"  --raw            show 61xx, 6Cxx and 9Fxx instead of following them\n"
		"  --volatile       save nothing to the card file\n" TRACE_HELP "\n"
		"Example, reading the ICCID:\n"
		"  uicc apdu sim.card 00A4000C022FE2 00B000000A\n",
	.run = run,
};
