// SPDX-License-Identifier: MIT
#include "tools/files/show.h"
#include "tools/files/survey_options.h"

static int list(const char *card, const char *path, const struct survey_options *options,
		enum show_format format, struct error *err)
{
	struct file_image *top;
	struct survey *survey;
	int ret;

	ret = survey_open(card, options, &survey, err);
	if (!ret)
		ret = survey_find(survey, path, &top, err);
	if (!ret)
		ret = survey_walk(survey, top, err);
	if (!ret)
		ret = show_listing(stdout, top, format, err);
	survey_close(survey);
	return ret;
}

static int run(int argc, char **argv)
{
	static const struct option options[] = {
		{ "json", no_argument, NULL, 'j' },
		{ "scan", no_argument, NULL, 's' },
		SURVEY_OPTIONS,
		{},
	};
	struct survey_options survey = {};
	enum show_format format = SHOW_TEXT;
	struct error err;
	int option;

	while ((option = cli_next_option(argc, argv, "", options)) != -1) {
		if (option == 'j')
			format = SHOW_JSON;
		else if (option == 's')
			survey.scans = true;
		else if (!survey_take_option(&survey, option))
			return EXIT_USAGE;
	}
	if (argc - optind != 1 && argc - optind != 2)
		return cli_usage_error("name a CARD, and at most one DF");

	return cli_status(list(argv[optind], argv[optind + 1] ?: "MF", &survey, format, &err),
			  &err);
}

const struct cli_command cmd_ls = {
	.name = "ls",
	.summary = "list a card's files",
	.usage = "[--json] [--scan] CARD [DF]",
	.help = "Lists the files of the card, or those below DF, with their sizes and access rules.\n"
		"\n"
		"  --json       print JSON\n"
		"  --scan       also look for files that no standard names; a card file needs no scan\n" SURVEY_OPTIONS_HELP
		"\n"
		"Example:\n"
		"  uicc ls my.card ADF.USIM/DF.5GS\n",
	.run = run,
};
