// SPDX-License-Identifier: MIT
#include "jcvm/cap/components.h"
#include "tools/cap/archive.h"
#include "tools/cap/listing.h"
#include "tools/cli/command.h"

static int dump(const char *path, bool disassemble, bool json, struct error *err)
{
	struct cap_file file;
	int ret;

	ret = cap_file_read(&file, path, CAP_WITH_DESCRIPTOR | CAP_WITH_DEBUG, err);
	if (ret)
		return ret;

	ret = cap_check_components(&file.cap, err);
	if (!ret && json)
		cap_list_json(&file.cap, stdout);
	else if (!ret)
		cap_list(&file.cap, stdout);
	if (!ret && disassemble)
		ret = cap_disassemble(&file.cap, stdout, err);

	cap_file_release(&file);
	return ret ? error_prefix(err, ret, "%s", path) : 0;
}

static int run(int argc, char **argv)
{
	static const struct option options[] = {
		{ "disassemble", no_argument, NULL, 'd' },
		{ "json", no_argument, NULL, 'j' },
		{ 0 },
	};
	bool disassemble = false, json = false;
	struct error err;
	int option;

	while ((option = cli_next_option(argc, argv, "d", options)) != -1) {
		if (option == '?')
			return EXIT_USAGE;
		disassemble |= option == 'd';
		json |= option == 'j';
	}

	if (argc - optind != 1)
		return cli_usage_error("name one CAP file");
	if (disassemble && json)
		return cli_usage_error("--disassemble has no JSON form");
	return cli_status(dump(argv[optind], disassemble, json, &err), &err);
}

const struct cli_command cmd_dump = {
	.name = "dump",
	.summary = "list and disassemble a CAP file",
	.usage = "[--disassemble] [--json] FILE.cap",
	.help = "Lists the package, applets, imports, classes and components of a CAP archive or\n"
		"a bare load file. With a Debug component, classes and methods have their names\n"
		"and lines; without one, the offsets that stack traces also give.\n"
		"\n"
		"  -d, --disassemble   also print the bytecode of each method\n"
		"  --json              print the list as JSON\n"
		"\n"
		"Example:\n"
		"  uicc dump -d menu.cap\n",
	.run = run,
};
