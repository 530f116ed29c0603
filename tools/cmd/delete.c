// SPDX-License-Identifier: MIT
#include "tools/gp/options.h"

/* An argument that is not an AID names a CAP file, and so its package. */
static int parse_target(const char *text, struct aid *aid, struct error *err)
{
	struct cap_file file;
	int ret = aid_parse(aid, text, err);

	if (!ret)
		return 0;
	if (!strpbrk(text, "./"))
		return error_prefix(err, ret, "%s", text);

	ret = cap_file_read(&file, text, 0, err);
	if (ret)
		return ret;
	*aid = file.cap.package.aid;
	cap_file_release(&file);
	return 0;
}

static int delete_each(const char *card, const struct client_options *options, char **targets,
		       struct error *err)
{
	struct client client;
	int ret = client_open(&client, card, options, NULL, err);
	struct aid aid;

	if (ret)
		return ret;
	for (; !ret && *targets; targets++) {
		ret = parse_target(*targets, &aid, err);
		if (!ret)
			ret = delete_and_print(&client.secure.manager, &aid, stdout, err);
	}
	client_close(&client);
	return ret;
}

static int run(int argc, char **argv)
{
	static const struct option options[] = { ACCESS_OPTIONS, { 0 } };
	struct client_options client;
	struct error err;
	struct aid aid;
	int option;

	client_options_init(&client);
	while ((option = cli_next_option(argc, argv, "", options)) != -1)
		if (!take_access_option(&client, option, optarg))
			return EXIT_USAGE;
	if (argc - optind < 2)
		return cli_usage_error("name a CARD, and an AID or a CAP file");

	/* A slip in the last must not leave the first deleted. */
	for (int i = optind + 1; i < argc; i++)
		if (parse_target(argv[i], &aid, &err))
			return cli_usage_error("%s", err.text);

	return cli_status(delete_each(argv[optind], &client, argv + optind + 1, &err), &err);
}

const struct cli_command cmd_delete = {
	.name = "delete",
	.summary = "delete applets and packages from a card",
	.usage = "CARD {AID | FILE.cap}... [OPTION...]",
	.help = "Deletes each applet, or each package together with its applets, in the order given.\n"
		"A CAP file stands for its package. A package that another imports is refused.\n"
		"\n" ACCESS_HELP "\n"
		"Example:\n"
		"  uicc delete sim.card menu.cap\n",
	.run = run,
};
