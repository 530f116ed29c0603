// SPDX-License-Identifier: MIT
#include "tools/gp/options.h"

static int run(int argc, char **argv)
{
	static const struct option options[] = { INSTALL_OPTIONS, ACCESS_OPTIONS, { 0 } };
	struct install_arguments arguments = { 0 };
	struct client_options client;
	struct install_job job;
	struct error err;
	int option;
	int ret;

	client_options_init(&client);
	while ((option = cli_next_option(argc, argv, "", options)) != -1)
		if (is_install_option(option) ? !take_install_option(&arguments, option, optarg) :
						!take_access_option(&client, option, optarg))
			return EXIT_USAGE;
	if (argc - optind != 2)
		return cli_usage_error("name one CARD and one CAP file");
	if (!check_install_options(&arguments.options))
		return EXIT_USAGE;

	if (install_job_prepare(&job, argv[optind + 1], &arguments.options, &err))
		return cli_fail(&err);
	ret = client_install(argv[optind], &client, &job, &err);
	if (!ret)
		install_job_print(&job, stdout);
	install_job_release(&job);
	return cli_status(ret, &err);
}

const struct cli_command cmd_install = {
	.name = "install",
	.summary = "load a CAP file and install its applets",
	.usage = "CARD FILE.cap [--applet AID] [--instance AID] [--params HEX] [OPTION...]",
	.help = "Loads the package and installs each of its applets under its own AID, with the toolkit\n"
		"resources and full file access that its imports call for. A failure leaves nothing\n"
		"behind. With --applet or --instance, a package that the card has already is kept.\n"
		"\n"
		"  --applet AID          install only this applet of the package\n"
		"  --instance AID        the AID to select it by\n"
		"  --params HEX          the install parameters field of INSTALL, verbatim\n"
		"  --data HEX            only the bytes for the applet's install() (tag C9)\n"
		"  --applet-tar HEX      its TARs, three bytes each; by default bytes 13 to 15 of the AID,\n"
		"                        or the last three of a shorter one\n"
		"  --privileges HEX      GlobalPlatform privileges, such as 04 for default selection\n"
		"  --load-only           install no applet\n"
		"  --replace             first delete the package and its applets, with their data\n"
		"\n" ACCESS_HELP "\n"
		"Example:\n"
		"  uicc install sim.card menu.cap --replace\n",
	.run = run,
};
