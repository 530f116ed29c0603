// SPDX-License-Identifier: MIT
#include "tools/files/show.h"
#include "tools/files/survey_options.h"

struct arguments {
	struct survey_options survey;
	enum show_format format;
	unsigned long record;
};

static int print(const char *card, const char *path, const struct arguments *arguments,
		 struct error *err)
{
	struct survey *survey;
	struct file_image *ef;
	int ret;

	ret = survey_open(card, &arguments->survey, &survey, err);
	if (!ret)
		ret = survey_find(survey, path, &ef, err);
	if (!ret)
		ret = survey_read(survey, ef, err);
	if (!ret && image_check_record(ef, arguments->record, err))
		ret = error_prefix(err, -ERANGE, "%s", IMAGE_PATH(ef));
	if (!ret)
		ret = show_content(stdout, ef, arguments->record, arguments->format, err);
	survey_close(survey);
	return ret;
}

static int run(int argc, char **argv)
{
	static const struct option options[] = {
		{ "record", required_argument, NULL, 'r' },
		{ "hex", no_argument, NULL, 'x' },
		{ "json", no_argument, NULL, 'j' },
		SURVEY_OPTIONS,
		{},
	};
	struct arguments arguments = {};
	struct error err;
	bool is_good = true;
	int option;

	while (is_good && (option = cli_next_option(argc, argv, "", options)) != -1) {
		if (option == 'r')
			is_good = cli_parse_number("--record", optarg, 1, RECORDS_MAX,
						   &arguments.record);
		else if (option == 'x' || option == 'j')
			arguments.format = option == 'x' ? SHOW_HEX : SHOW_JSON;
		else
			is_good = survey_take_option(&arguments.survey, option);
	}
	if (!is_good)
		return EXIT_USAGE;
	if (argc - optind != 2)
		return cli_usage_error("name a CARD and a FILE");

	return cli_status(print(argv[optind], argv[optind + 1], &arguments, &err), &err);
}

const struct cli_command cmd_cat = {
	.name = "cat",
	.summary = "print a file of a card",
	.usage = "[--record N] [--hex | --json] CARD FILE",
	.help = "Prints a file: decoded if it is one of the common ones, otherwise in hex. FILE is a name\n"
		"such as EF.IMSI, or a path such as DF.GSM/EF.SPN or 7F10/6F3A.\n"
		"\n"
		"  --record N   only that record\n"
		"  --hex        print the bytes, with a line for each record\n"
		"  --json       print the bytes and the decoded value as JSON\n" SURVEY_OPTIONS_HELP
		"\n"
		"Example:\n"
		"  uicc cat my.card EF.IMSI\n",
	.run = run,
};
