// SPDX-License-Identifier: MIT
#include <limits.h>
#include <signal.h>
#include <unistd.h>

#include "lib/file.h"
#include "lib/hex.h"
#include "tools/cli/command.h"
#include "tools/connect/kinds.h"
#include "tools/document/text_file.h"
#include "tools/trace/capture.h"
#include "tools/trace/relay.h"

#define INPUT_MAX (256 * 1024 * 1024)

struct choices {
	struct trace_options trace;
	bool relays;
	unsigned long slot;
	struct relay relay;
};

static volatile sig_atomic_t is_interrupted;

static int decode(uint8_t **content, size_t len, struct trace *trace, struct error *err)
{
	char *text = (char *)*content;
	int ret;

	if (is_capture(bytes_of(*content, len)))
		return capture_read(bytes_of(*content, len), trace, err);
	ret = text_file_decode(&text, len, err);
	*content = (uint8_t *)text;
	return ret ?: hex_log_read(text, trace, err);
}

static int decode_file(const char *path, const struct trace_options *options, struct error *err)
{
	struct error ignored;
	struct trace *trace;
	uint8_t *content;
	size_t len;
	int ret = file_read(strcmp(path, "-") ? path : "/dev/stdin", INPUT_MAX, &content, &len,
			    err);

	if (ret)
		return ret;
	ret = trace_open(options, &trace, err);
	if (!ret && decode(&content, len, trace, err))
		ret = error_prefix(err, -EINVAL, "%s", path);
	free(content);
	return trace_close(trace, ret ? &ignored : err) ?: ret;
}

static void interrupt(int signal)
{
	is_interrupted = true;
}

static int relay_until_interrupted(struct relay *relay, struct error *err)
{
	const struct sigaction action = { .sa_handler = interrupt };
	int ret = relay_insert(relay, err);

	sigaction(SIGINT, &action, NULL);
	sigaction(SIGTERM, &action, NULL);
	if (!ret)
		cli_warn("ready");
	while (!ret && !is_interrupted)
		ret = relay_step(relay, err);
	return is_interrupted ? 0 : ret;
}

static int relay_card(const char *name, struct choices *choices, struct error *err)
{
	const struct connect_options connect = { .log = log_to_stderr };
	struct relay *relay = &choices->relay;
	char path[PATH_MAX];
	int ret;

	snprintf(path, sizeof(path), "/dev/uicc%lu-card", choices->slot);
	relay->fd = open_slot_device(path, 0, err);
	if (relay->fd < 0)
		return relay->fd;

	ret = connect_traced(name, &connect, &choices->trace, &relay->card, err);
	ret = ret ?: relay_until_interrupted(relay, err);
	connection_close(relay->card);
	close(relay->fd);
	return ret;
}

static bool choose_outgoing(struct relay *relay, const char *text)
{
	struct error err;
	uint8_t ins;

	if (hex_decode_exact(text, &ins, sizeof(ins), &err)) {
		cli_usage_error("--outgoing takes an instruction as two hex digits, not \"%s\"",
				text);
		return false;
	}
	relay->is_outgoing[ins] = true;
	return true;
}

static bool parse_options(int argc, char **argv, struct choices *choices)
{
	static const struct option options[] = {
		{ "outgoing", required_argument, NULL, 'g' },
		{ "output", required_argument, NULL, 'o' },
		{ "secrets", no_argument, NULL, OPTION_TRACE_SECRETS },
		{ "slot", required_argument, NULL, 'n' },
		{ 0 },
	};
	bool ok = true;
	int option;

	while (ok && (option = cli_next_option(argc, argv, "o:", options)) != -1) {
		choices->relays |= option == 'n';
		if (option == 'n')
			ok = cli_parse_number("--slot", optarg, 0, INT_MAX, &choices->slot);
		else if (option == 'g')
			ok = choose_outgoing(&choices->relay, optarg);
		else
			ok = trace_take_option(&choices->trace,
					       option == 'o' ? OPTION_TRACE : option, optarg);
	}
	return ok;
}

static int run(int argc, char **argv)
{
	struct choices choices = { .trace.stream = stdout };
	struct error err;

	if (!parse_options(argc, argv, &choices))
		return EXIT_USAGE;
	if (argc - optind != 1)
		return cli_usage_error(choices.relays ? "name one CARD" : "name one FILE");
	if (choices.relays)
		return cli_status(relay_card(argv[optind], &choices, &err), &err);
	return cli_status(decode_file(argv[optind], &choices.trace, &err), &err);
}

const struct cli_command cmd_trace = {
	.name = "trace",
	.summary = "decode a capture or a log, or watch a terminal and a card",
	.usage = "[OPTION...] FILE | --slot N CARD",
	.help = "Prints exchanges with their file names, status words and toolkit objects. FILE is a\n"
		"GSMTAP capture, or a log with \"> COMMAND\" and \"< RESPONSE\" in hex; \"-\" is standard\n"
		"input. With --slot it relays between the terminal of that slot and CARD until it is\n"
		"interrupted.\n"
		"\n"
		"  -o, --output FILE  write the trace to FILE too; FILE.pcap gets a capture for Wireshark\n"
		"  --secrets          do not mask PINs and keys\n"
		"  --slot N           be the card of /dev/uiccN-card\n"
		"  --outgoing INS     when relaying, this instruction of an applet's own has Le and no\n"
		"                     data; may be repeated\n"
		"\n"
		"Example, watching a modem on slot 0 use a physical card on slot 1:\n"
		"  uicc trace --slot 0 /dev/uicc1 -o modem.pcap\n",
	.run = run,
};
