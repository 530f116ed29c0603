// SPDX-License-Identifier: MIT
#include "tools/files/edit.h"
#include "tools/files/survey_options.h"

static int change(const char *card, const char *path, const struct survey_options *options,
		  const struct file_edit *edit, struct error *err)
{
	struct survey *survey;
	struct file_image *ef;
	int ret;

	ret = survey_open(card, options, &survey, err);
	if (!ret)
		ret = survey_find(survey, path, &ef, err);
	if (!ret)
		ret = file_edit(survey, ef, edit, err);
	survey_close(survey);
	return ret;
}

static bool take_option(int option, struct survey_options *survey, struct file_edit *edit)
{
	unsigned long number = 0;
	bool is_good = true;

	switch (option) {
	case 'r':
		is_good = cli_parse_number("--record", optarg, 1, RECORDS_MAX, &number);
		edit->place.record = number;
		break;
	case 'o':
		is_good = cli_parse_number("--offset", optarg, 0, UINT16_MAX, &number);
		edit->place.offset = number;
		edit->keeps_the_rest = true;
		fallthrough;
	case 'x':
		edit->is_hex = true;
		break;
	default:
		is_good = survey_take_option(survey, option);
	}
	return is_good;
}

static int run(int argc, char **argv)
{
	static const struct option options[] = {
		{ "record", required_argument, NULL, 'r' },
		{ "offset", required_argument, NULL, 'o' },
		{ "hex", no_argument, NULL, 'x' },
		SURVEY_OPTIONS,
		{},
	};
	struct survey_options survey = { .writes = true };
	struct file_edit edit = {};
	struct error err;
	int option;

	while ((option = cli_next_option(argc, argv, "", options)) != -1)
		if (!take_option(option, &survey, &edit))
			return EXIT_USAGE;
	if (argc - optind != 3)
		return cli_usage_error("name a CARD, a FILE and a VALUE");

	edit.value = argv[optind + 2];
	return cli_status(change(argv[optind], argv[optind + 1], &survey, &edit, &err), &err);
}

const struct cli_command cmd_set = {
	.name = "set",
	.summary = "change a file of a card",
	.usage = "[--record N] [--hex] [--offset N] CARD FILE VALUE",
	.help = "Replaces a file or a record. VALUE is what \"uicc cat\" prints for it, with fields and\n"
		"lists in YAML's braces and brackets. What it leaves over becomes FF; null empties all.\n"
		"\n"
		"  --record N   the record to replace; without it, a cyclic file gets a new record\n"
		"  --hex        VALUE is hex, although the file has a decoded form\n"
		"  --offset N   write hex from that byte on, and keep the rest\n" SURVEY_OPTIONS_HELP
		"\n"
		"Examples:\n"
		"  uicc set my.card EF.SPN 'My Network'\n"
		"  uicc set my.card EF.FPLMN '[262-01, 310-260]'\n"
		"  uicc set my.card EF.ADN --record 1 '{name: Alice, number: +15550100}'\n",
	.run = run,
};
