// SPDX-License-Identifier: MIT
#include "tools/phone/phone.h"
#include "tools/cli/command.h"

static int run(int argc, char **argv)
{
	static const struct option known[] = {
		{ "allow", required_argument, NULL, 'a' },
		{ "gsm", no_argument, NULL, 'g' },
		{ "volatile", no_argument, NULL, 'v' },
		TRACE_OPTIONS,
		{ 0 },
	};
	struct phone_options options = { 0 };
	struct error err;
	int option;

	while ((option = cli_next_option(argc, argv, "", known)) != -1) {
		if (option == 'a' && allow_list_add(&options.allowed, optarg, &err))
			return cli_usage_error("--allow: %s", err.text);
		if (option == 'g')
			options.gsm_class = true;
		else if (option == 'v')
			options.is_volatile = true;
		else if (option != 'a' && !trace_take_option(&options.trace, option, optarg))
			return EXIT_USAGE;
	}
	if (argc - optind != 1)
		return cli_usage_error("name one CARD");
	return cli_status(phone_run(argv[optind], &options, &err), &err);
}

const struct cli_command cmd_phone = {
	.name = "phone",
	.summary = "try a card's applets on a handset in the terminal",
	.usage = "[OPTION...] CARD",
	.help = "Shows the card's menu and dialogs, with a decoded trace beside them. The last row\n"
		"names the keys. Tab lists what the phone and the network can do: send the card an\n"
		"SMS or a broadcast, ring, dial, or move to another cell.\n"
		"\n"
		"  --allow HOST     let the card's data channels reach HOST or HOST:PORT; may be repeated\n"
		"  --gsm            speak class A0, as a 2G phone does\n"
		"  --volatile       save nothing to the card file\n" TRACE_HELP "\n"
		"Example:\n"
		"  uicc install sim.card menu.cap\n"
		"  uicc phone sim.card\n",
	.run = run,
};
