// SPDX-License-Identifier: MIT
#include "tools/profile/export.h"
#include "lib/file.h"
#include "lib/store.h"
#include "tools/files/survey_options.h"
#include "tools/profile/profile.h"

struct arguments {
	struct survey_options survey;
	bool with_secrets;
	bool is_default;
	const char *output;
};

static int write_profile(FILE *file, const char *card, const struct arguments *arguments,
			 struct error *err)
{
	unsigned int unread = 0;
	struct survey *survey;
	int ret;

	if (arguments->is_default) {
		fputs(default_profile_text, file);
		return 0;
	}

	ret = survey_open(card, &arguments->survey, &survey, err);
	if (!ret)
		ret = profile_export(file, survey, arguments->with_secrets, &unread, err);
	survey_close(survey);
	if (!ret && unread)
		cli_warn(
			"the card did not give the content of %u files; --pin and --adm may open them",
			unread);
	return ret;
}

static int save_profile(const char *card, const struct arguments *arguments, struct error *err)
{
	char *text = NULL;
	size_t len = 0;
	FILE *file = open_memstream(&text, &len);
	int ret;

	if (!file)
		return error_no_memory(err);
	ret = write_profile(file, card, arguments, err);
	if (fclose(file) && !ret)
		ret = error_no_memory(err);

	if (!ret)
		ret = file_replace(arguments->output, bytes_of(text, len),
				   arguments->with_secrets ? 0600 : 0666, err);
	free(text);
	return ret;
}

static bool is_store(const char *path)
{
	struct store *store;
	struct error ignored;

	if (store_open(path, STORE_READ, &store, &ignored))
		return false;
	store_close(store);
	return true;
}

static int run(int argc, char **argv)
{
	static const struct option options[] = {
		{ "output", required_argument, NULL, 'o' },
		{ "secrets", no_argument, NULL, 'k' },
		{ "default", no_argument, NULL, 'd' },
		{ "scan", no_argument, NULL, 's' },
		SURVEY_OPTIONS,
		{},
	};
	struct arguments arguments = {};
	struct error err;
	int option;

	while ((option = cli_next_option(argc, argv, "o:", options)) != -1) {
		if (option == 'o')
			arguments.output = optarg;
		else if (option == 'k')
			arguments.with_secrets = true;
		else if (option == 'd')
			arguments.is_default = true;
		else if (option == 's')
			arguments.survey.scans = true;
		else if (!survey_take_option(&arguments.survey, option))
			return EXIT_USAGE;
	}
	if (argc - optind != !arguments.is_default)
		return cli_usage_error("name one CARD, or give --default");
	if (arguments.output && is_store(arguments.output))
		return cli_usage_error("%s is a card file, and is not overwritten",
				       arguments.output);

	if (arguments.output)
		return cli_status(save_profile(argv[optind], &arguments, &err), &err);
	return cli_status(write_profile(stdout, argv[optind], &arguments, &err), &err);
}

const struct cli_command cmd_export = {
	.name = "export",
	.summary = "write a card's files and settings as a profile",
	.usage = "[--secrets] [--scan] [-o FILE] CARD | --default",
	.help = "Prints a YAML profile from which \"uicc new --profile\" makes the same files and settings\n"
		"again. Applets are not part of a profile. Only a card file gives away its keys and links.\n"
		"\n"
		"  --secrets    include keys, PINs and session keys\n"
		"  --default    print the default profile, with its comments\n"
		"  -o, --output FILE\n"
		"               write it there; with --secrets, only you can read the file\n"
		"  --scan       also look for files that no standard names; a card file needs no scan\n" SURVEY_OPTIONS_HELP
		"\n"
		"Example:\n"
		"  uicc export my.card --secrets -o my.yaml\n",
	.run = run,
};
