// SPDX-License-Identifier: MIT
#include <stdio.h>

#include "tools/cli/command.h"
#include "tools/converter/template.h"

static void print_next_steps(const char *folder)
{
	const char *uicc = program_invocation_name;

	printf("Wrote Hello.java, hello.phone and a Makefile to %s. To try them:\n\n", folder);
	printf("  %s build %s --aid F05549434310 --applet Hello=F0554943431001 -o hello.cap\n",
	       uicc, folder);
	printf("  %s new hello.card\n", uicc);
	printf("  %s install hello.card hello.cap\n", uicc);
	printf("  %s run hello.card %s/hello.phone\n", uicc, folder);
}

static int run(int argc, char **argv)
{
	static const struct option options[] = { { 0 } };
	const char *folder;
	struct error err;

	if (cli_next_option(argc, argv, "", options) != -1)
		return EXIT_USAGE;
	if (argc - optind > 1)
		return cli_usage_error("give one folder");

	folder = optind < argc ? argv[optind] : ".";
	if (template_write(folder, &err))
		return cli_fail(&err);

	print_next_steps(folder);
	return EXIT_SUCCESS;
}

const struct cli_command cmd_init = {
	.name = "init",
	.summary = "start a toolkit applet",
	.usage = "[FOLDER]",
	.help = "Writes a small toolkit applet, a script that tests it and a Makefile to FOLDER, or to\n"
		"the current folder. It replaces no file.\n"
		"\n"
		"Example:\n"
		"  uicc init hello && make -C hello test\n",
	.run = run,
};
