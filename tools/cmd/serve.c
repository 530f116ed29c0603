// SPDX-License-Identifier: MIT
#include <sys/stat.h>

#include "kmod/uapi/uicc_netlink.h"
#include "tools/cli/command.h"
#include "tools/connect/connect.h"
#include "tools/serve/server.h"
#include "tools/trace/trace.h"

#define VPCD_HOST "127.0.0.1"
#define VPCD_PORT "35963"

struct slot_choice {
	unsigned long number;
	const char *iccid;
};

struct choices {
	const char *card;
	bool is_volatile;
	struct trace_options trace;
	struct slot_choice slots[UICC_SLOTS_MAX];
	size_t slot_count;
	const char *socket;
	mode_t socket_mode;
	const char *vpcd_host;
	const char *vpcd_port;
};

static bool choose_slot(struct choices *choices, char *text)
{
	struct slot_choice *slot = &choices->slots[choices->slot_count];
	const char *number = strsep(&text, "=");

	if (choices->slot_count == UICC_SLOTS_MAX) {
		cli_usage_error("more than %d slots", UICC_SLOTS_MAX);
		return false;
	}
	choices->slot_count++;
	slot->iccid = text;
	return cli_parse_number("--slot", number, 0, UICC_SLOTS_MAX - 1, &slot->number);
}

static bool choose_socket_mode(struct choices *choices, const char *text)
{
	char *end;
	unsigned long mode = strtoul(text, &end, 8);

	choices->socket_mode = mode;
	if (*text && !*end && mode <= ACCESSPERMS)
		return true;
	cli_usage_error("--socket-mode takes an octal mode such as 660, not \"%s\"", text);
	return false;
}

static void choose_vpcd(struct choices *choices, char *text)
{
	char *colon = text ? strrchr(text, ':') : NULL;

	choices->vpcd_host = colon ? text : VPCD_HOST;
	choices->vpcd_port = colon ? colon + 1 : text ?: VPCD_PORT;
	if (colon)
		*colon = '\0';
}

static bool parse_options(int argc, char **argv, struct choices *choices)
{
	static const struct option options[] = {
		{ "slot", required_argument, NULL, 'n' },
		{ "socket", required_argument, NULL, 's' },
		{ "socket-mode", required_argument, NULL, 'm' },
		{ "vpcd", optional_argument, NULL, 'p' },
		{ "volatile", no_argument, NULL, 'v' },
		TRACE_OPTIONS,
		{ 0 },
	};
	bool ok = true;
	int option;

	while (ok && (option = cli_next_option(argc, argv, "", options)) != -1) {
		if (option == 'n')
			ok = choose_slot(choices, optarg);
		else if (option == 's')
			choices->socket = optarg;
		else if (option == 'm')
			ok = choose_socket_mode(choices, optarg);
		else if (option == 'p')
			choose_vpcd(choices, optarg);
		else if (option == 'v')
			choices->is_volatile = true;
		else
			ok = trace_take_option(&choices->trace, option, optarg);
	}
	return ok;
}

static void warn(void *context, const char *text)
{
	cli_warn("%s", text);
}

static int add_peers(struct server *server, const struct choices *choices, struct error *err)
{
	int ret = 0;

	for (size_t i = 0; i < choices->slot_count && !ret; i++)
		ret = serve_slot(server, choices->slots[i].number, choices->slots[i].iccid, err);
	if (!ret && choices->vpcd_host)
		ret = serve_vpcd(server, choices->vpcd_host, choices->vpcd_port, err);
	if (!ret && choices->socket)
		ret = serve_socket(server, choices->socket, choices->socket_mode, err);
	return ret;
}

static int serve(const struct choices *choices, struct trace *trace, struct error *err)
{
	const struct server_observer observer = { warn, trace_reset, trace_exchange, trace };
	enum store_mode mode = choices->is_volatile ? STORE_READ : STORE_WRITE;
	struct server *server;
	int ret = server_open(choices->card, mode, &observer, &server, err);

	ret = ret ?: add_peers(server, choices, err);
	if (!ret) {
		size_t count = server_card_count(server);

		cli_warn("ready with %zu card%s", count, count == 1 ? "" : "s");
		ret = server_run(server, err);
	}
	server_close(server);
	return ret;
}

static int run(int argc, char **argv)
{
	struct choices choices = { .socket_mode = S_IRUSR | S_IWUSR };
	struct trace *trace;
	struct error err;
	int status;

	if (!parse_options(argc, argv, &choices))
		return EXIT_USAGE;
	if (optind + 1 != argc)
		return cli_usage_error("name one CARD");
	choices.card = argv[optind];
	if (!is_card_file(choices.card))
		return cli_usage_error("%s is not a card file", choices.card);
	if (!choices.slot_count && !choices.socket && !choices.vpcd_host)
		choices.slot_count = 1;

	if (trace_open(&choices.trace, &trace, &err))
		return cli_fail(&err);
	status = cli_status(serve(&choices, trace, &err), &err);
	return trace_close(trace, &err) ? cli_fail(&err) : status;
}

const struct cli_command cmd_serve = {
	.name = "serve",
	.summary = "be the card in a kernel slot, on a socket or in vpcd",
	.usage = "CARD [--slot N] [--socket PATH] [OPTION...]",
	.help = "Runs the card file CARD, or all the cards of a fleet, until it is interrupted. With no\n"
		"option it serves slot 0. Each answer leaves only when what the command changed is on\n"
		"disk. It says \"ready\" on standard error once it serves.\n"
		"\n"
		"  --slot N[=ICCID] be the card of /dev/uiccN-card; may be repeated\n"
		"  --socket PATH    listen for other subcommands, which name the card unix:PATH,\n"
		"                   or unix:PATH#ICCID in a fleet\n"
		"  --socket-mode MODE\n"
		"                   who may connect, in octal (600: the owner alone)\n"
		"  --vpcd[=[HOST:]PORT]\n"
		"                   connect to vsmartcard's reader (" VPCD_HOST ":" VPCD_PORT ")\n"
		"  --volatile       save nothing\n" TRACE_HELP "\n"
		"Example, installing an applet while a modem uses the card:\n"
		"  uicc serve sim.card --slot 0 --socket sim.sock &\n"
		"  uicc install unix:sim.sock menu.cap\n",
	.run = run,
};
