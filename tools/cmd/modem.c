// SPDX-License-Identifier: MIT
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

#include "tools/cli/command.h"
#include "tools/connect/connect.h"
#include "tools/modem/port.h"
#include "tools/trace/trace.h"

#define LOOPBACK	 "127.0.0.1"
#define POLL_SECONDS	 30
#define POLL_SECONDS_MAX 3600

struct choices {
	struct connect_options connect;
	struct trace_options trace;
	const char *link;
	const char *host;
	const char *service;
	unsigned long poll_seconds;
};

static bool parse_options(int argc, char **argv, struct choices *choices)
{
	static const struct option options[] = {
		{ "link", required_argument, NULL, 'l' },
		{ "port", required_argument, NULL, 'p' },
		{ "address", required_argument, NULL, 'a' },
		{ "poll", required_argument, NULL, 's' },
		{ "volatile", no_argument, NULL, 'v' },
		TRACE_OPTIONS,
		{ 0 },
	};
	unsigned long port;
	bool ok = true;
	int option;

	while (ok && (option = cli_next_option(argc, argv, "", options)) != -1) {
		if (option == 'l') {
			choices->link = optarg;
		} else if (option == 'p') {
			choices->service = optarg;
			ok = cli_parse_number("--port", optarg, 0, UINT16_MAX, &port);
		} else if (option == 'a') {
			choices->host = optarg;
		} else if (option == 's') {
			ok = cli_parse_number("--poll", optarg, 0, POLL_SECONDS_MAX,
					      &choices->poll_seconds);
		} else if (option == 'v') {
			choices->connect.is_volatile = true;
		} else {
			ok = trace_take_option(&choices->trace, option, optarg);
		}
	}
	return ok;
}

/* Replaces a link that a killed modem has left, and nothing else. */
static int make_link(const char *target, const char *link, struct error *err)
{
	char old[PATH_MAX];
	ssize_t len = readlink(link, old, sizeof(old));

	if (len > 0 &&
	    bytes_start_with(bytes_of(old, len), bytes_of("/dev/pts/", strlen("/dev/pts/"))))
		unlink(link);
	return symlink(target, link) ? error_errno(err, "%s", link) : 0;
}

static int run_modem(struct connection *card, const struct choices *choices, struct error *err)
{
	struct modem_port port;
	int ret;

	if (choices->service)
		ret = modem_port_open_tcp(&port, choices->host ?: LOOPBACK, choices->service, err);
	else
		ret = modem_port_open_pty(&port, err);
	if (!ret && choices->link)
		ret = make_link(port.name, choices->link, err);

	if (!ret) {
		puts(port.name);
		fflush(stdout);
		ret = modem_port_run(&port, card, choices->poll_seconds, err);
		if (choices->link)
			unlink(choices->link);
	}
	modem_port_close(&port);
	return ret;
}

static int run(int argc, char **argv)
{
	struct choices choices = { .connect.log = log_to_stderr, .poll_seconds = POLL_SECONDS };
	struct connection *card;
	struct error err;
	int ret;

	if (!parse_options(argc, argv, &choices))
		return EXIT_USAGE;
	if (optind + 1 != argc)
		return cli_usage_error("name one CARD");
	if (choices.service && choices.link)
		return cli_usage_error(
			"--link names a pseudo-terminal, and does not go with --port");
	if (choices.host && !choices.service)
		return cli_usage_error("--address needs --port");

	if (connect_traced(argv[optind], &choices.connect, &choices.trace, &card, &err))
		return cli_fail(&err);
	ret = run_modem(card, &choices, &err);
	connection_close(card);
	return cli_status(ret, &err);
}

const struct cli_command cmd_modem = {
	.name = "modem",
	.summary = "answer AT commands for a card, as a modem does",
	.usage = "CARD [--link PATH | --port N] [OPTION...]",
	.help = "Speaks the SIM side of 3GPP TS 27.007 on a pseudo-terminal or a TCP port, until it is\n"
		"interrupted. It prints where. There is no radio.\n"
		"\n"
		"  --link PATH      also name the pseudo-terminal PATH\n"
		"  --port N         listen on TCP instead; 0 takes any free port\n"
		"  --address HOST   the address to listen on (" LOOPBACK
		"); whoever connects has the card\n"
		"  --poll SECONDS   how often to ask an idle card for toolkit commands (30); 0 never asks\n"
		"  --volatile       save nothing to the card file\n" TRACE_HELP "\n"
		"Example, for oFono's phonesim plugin:\n"
		"  uicc modem sim.card --port 12345\n",
	.run = run,
};
