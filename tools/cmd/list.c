// SPDX-License-Identifier: MIT
#include "tools/gp/contents.h"
#include "tools/gp/options.h"

static int list(const char *card, const struct client_options *options, bool json,
		struct error *err)
{
	struct client client;
	int ret = client_open(&client, card, options, NULL, err);

	if (ret)
		return ret;
	ret = contents_list(&client.secure.manager, json, stdout, err);
	client_close(&client);
	return ret;
}

static int run(int argc, char **argv)
{
	static const struct option options[] = {
		{ "json", no_argument, NULL, 'j' },
		ACCESS_OPTIONS,
		{ 0 },
	};
	struct client_options client;
	struct error err;
	bool json = false;
	int option;

	client_options_init(&client);
	while ((option = cli_next_option(argc, argv, "", options)) != -1) {
		if (option == 'j')
			json = true;
		else if (!take_access_option(&client, option, optarg))
			return EXIT_USAGE;
	}
	if (argc - optind != 1)
		return cli_usage_error("name one CARD");

	/* A card file can then be listed while it is served, or read-only. */
	client.is_volatile = is_card_file(argv[optind]);
	return cli_status(list(argv[optind], &client, json, &err), &err);
}

const struct cli_command cmd_list = {
	.name = "list",
	.summary = "list the packages and applets on a card",
	.usage = "CARD [--json] [OPTION...]",
	.help = "Prints a line for the issuer security domain, each applet, each package and each of a\n"
		"package's applet classes, with its AID and life cycle state.\n"
		"\n"
		"  --json                print a JSON array instead\n"
		"\n" ACCESS_HELP "\n"
		"Example:\n"
		"  uicc list sim.card\n",
	.run = run,
};
