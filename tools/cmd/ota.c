// SPDX-License-Identifier: MIT
#include <inttypes.h>

#include "tools/gp/options.h"
#include "tools/ota/job.h"

struct arguments {
	struct ota_job job;
	unsigned int tasks; /* how many options have named one */
	bool has_tar;
	bool has_format;
	uint8_t data[OTA_PACKET_MAX];

	const char *install_path;
	struct install_arguments install;
	bool has_install_options;
};

static bool take_number(struct ota_settings *settings, int option, const char *text)
{
	unsigned long number;
	uint32_t spi;

	switch (option) {
	case 's':
		if (!option_hex_number("--spi", text, sizeof(settings->spi), &spi))
			return false;
		settings->spi = spi;
		return true;
	case 'k':
		if (!cli_parse_number("--key-version", text, 1, KEY_VERSION_OTA_LAST, &number))
			return false;
		settings->key_version = number;
		return true;
	case 'n':
		if (!cli_parse_number("--counter", text, 0, OTA_COUNTER_MAX, &number))
			return false;
		settings->has_counter = true;
		settings->counter = number;
		return true;
	default:
		return false;
	}
}

static bool take_route(struct ota_settings *settings, const char *text)
{
	if (!strcmp(text, "sms"))
		settings->route = ROUTE_SMS;
	else if (!strcmp(text, "broadcast"))
		settings->route = ROUTE_BROADCAST;
	else if (!strcmp(text, "ussd"))
		settings->route = ROUTE_USSD;
	else
		return bad_usage("--by: the bearer is sms, broadcast or ussd");
	return true;
}

static void set_task(struct arguments *arguments, enum ota_task task)
{
	arguments->job.task = task;
	arguments->tasks++;
}

static bool take_option(struct arguments *arguments, int option, const char *text)
{
	struct ota_settings *settings = &arguments->job.settings;

	if (is_install_option(option)) {
		arguments->has_install_options = true;
		return take_install_option(&arguments->install, option, text);
	}

	switch (option) {
	case 't':
		arguments->has_tar = true;
		return option_hex_number("--tar", text, TAR_SIZE, &settings->tar);
	case 'b':
		return take_route(settings, text);
	case 'c':
		return option_key("--kic", text, &settings->kic);
	case 'd':
		return option_key("--kid", text, &settings->kid);
	case 'D':
		set_task(arguments, TASK_DELETE);
		return option_aid("--delete", text, &arguments->job.aid);
	case 'L':
		set_task(arguments, TASK_LOCK);
		return option_aid("--lock", text, &arguments->job.aid);
	case 'U':
		set_task(arguments, TASK_UNLOCK);
		return option_aid("--unlock", text, &arguments->job.aid);
	case 'l':
		set_task(arguments, TASK_LIST);
		return true;
	case 'j':
		arguments->job.lists_as_json = true;
		return true;
	case 'I':
		set_task(arguments, TASK_INSTALL);
		arguments->install_path = text;
		return true;
	case 'a':
		settings->is_aes = true;
		return true;
	case '4':
		settings->cmac_len = 4;
		return true;
	case 'e':
	case 'r':
		arguments->has_format = true;
		arguments->job.format = option == 'e' ? FORMAT_EXPANDED : FORMAT_RAW;
		return true;
	case 'v':
		arguments->job.is_volatile = true;
		return true;
	default:
		return trace_take_option(&arguments->job.trace, option, text) ||
		       take_number(settings, option, text);
	}
}

static bool take_data(struct arguments *arguments, char **texts)
{
	struct writer out = WRITER_OF_ARRAY(arguments->data);
	struct ota_job *job = &arguments->job;
	struct error err;

	if (!arguments->has_format)
		job->format = format_of_tar(job->settings.tar);
	if (script_write(&out, job->format, texts, &err))
		return bad_usage("%s", err.text);
	job->data = writer_bytes(&out);
	return true;
}

static bool check_action(struct arguments *arguments, char **texts)
{
	if (arguments->tasks + !!*texts != 1)
		return bad_usage(
			"give one of HEX, --install, --delete, --lock, --unlock and --list");
	if (arguments->tasks && arguments->job.settings.route == ROUTE_BROADCAST)
		return bad_usage("managing applets needs a response, and a broadcast gets none");
	if (arguments->job.lists_as_json && arguments->job.task != TASK_LIST)
		return bad_usage("--json needs --list");
	if (arguments->has_install_options && !arguments->install_path)
		return bad_usage("the options of uicc install need --install");
	if (!*texts)
		return check_install_options(&arguments->install.options);
	if (!arguments->has_tar)
		return bad_usage("say with --tar whom the data is for");
	return take_data(arguments, texts);
}

static void show_on_handset(const char *text)
{
	fprintf(stderr, "phone: %s\n", text);
}

static int run_job(struct arguments *arguments, const char *card, struct error *err)
{
	struct ota_job job = arguments->job;
	struct install_job install;
	int ret;

	if (arguments->install_path) {
		ret = install_job_prepare(&install, arguments->install_path,
					  &arguments->install.options, err);
		if (ret)
			return ret;
		job.install = &install;
	}

	ret = ota_job_run(&job, card, stdout, err);
	if (job.packets_counted > 1 && !is_card_file(card))
		cli_warn("the next counter is %" PRIu64, job.next_counter);
	if (job.install)
		install_job_release(&install);
	return ret;
}

static int run(int argc, char **argv)
{
	static const struct option options[] = {
		{ "tar", required_argument, NULL, 't' },
		{ "expanded", no_argument, NULL, 'e' },
		{ "raw", no_argument, NULL, 'r' },
		{ "install", required_argument, NULL, 'I' },
		{ "delete", required_argument, NULL, 'D' },
		{ "lock", required_argument, NULL, 'L' },
		{ "unlock", required_argument, NULL, 'U' },
		{ "list", no_argument, NULL, 'l' },
		{ "json", no_argument, NULL, 'j' },
		{ "by", required_argument, NULL, 'b' },
		{ "spi", required_argument, NULL, 's' },
		{ "key-version", required_argument, NULL, 'k' },
		{ "kic", required_argument, NULL, 'c' },
		{ "kid", required_argument, NULL, 'd' },
		{ "aes", no_argument, NULL, 'a' },
		{ "short-cmac", no_argument, NULL, '4' },
		{ "counter", required_argument, NULL, 'n' },
		{ "volatile", no_argument, NULL, 'v' },
		INSTALL_OPTIONS,
		TRACE_OPTIONS,
		{ 0 },
	};
	struct arguments arguments = { .job.observer = show_on_handset };
	struct error err;
	int option;

	ota_settings_init(&arguments.job.settings);
	while ((option = cli_next_option(argc, argv, "", options)) != -1)
		if (!take_option(&arguments, option, optarg))
			return EXIT_USAGE;
	if (optind == argc)
		return cli_usage_error("no CARD is named");
	if (!check_action(&arguments, argv + optind + 1))
		return EXIT_USAGE;
	return cli_status(run_job(&arguments, argv[optind], &err), &err);
}

const struct cli_command cmd_ota = {
	.name = "ota",
	.summary = "play the operator: send secured packets over the air",
	.usage =
		"CARD {--tar TAR HEX... | --install FILE.cap | --delete AID | --list | ...} [OPTION...]",
	.help = "Sends secured packets to the card through a simulated handset, and checks and decodes\n"
		"each proof of receipt. For a TAR of remote management each HEX is a command, and the\n"
		"output is their number and the responses. For any other TAR, data goes in and out as\n"
		"it is. A refused packet, or a script that ends in an error, is a failure.\n"
		"\n"
		"  --tar TAR           000000 card manager, B00000 files, B00001 USIM, or an applet's\n"
		"  --expanded          use the expanded format, as TARs B00120 to B001FF and B20100 do\n"
		"  --raw               send and print the data as it is, whatever the TAR\n"
		"  --install FILE.cap  load and install; takes the applet options of uicc install\n"
		"  --delete AID        delete an applet, or a package with its applets\n"
		"  --lock AID          stop an applet from being selected or triggered\n"
		"  --unlock AID        allow that again\n"
		"  --list [--json]     list the packages and applets, as uicc list does\n"
		"  --by BEARER         sms (the default), ussd, or broadcast, which gets no response\n"
		"  --volatile          save nothing to the card file\n"
		"\n"
		"A card file supplies its own keys and counter. Any other card gets the published test\n"
		"keys and counter 1, unless these say otherwise:\n"
		"\n"
		"  --spi HEX           1639 by default: checksum, ciphering, counter, reply by SMS-SUBMIT\n"
		"  --key-version N     1 to 15; a new card has 1 (triple DES, the default) and 2 (AES)\n"
		"  --kic HEX           the ciphering key\n"
		"  --kid HEX           the checksum key\n"
		"  --aes               those are AES keys, not DES\n"
		"  --short-cmac        AES checksums have 4 bytes, not 8\n"
		"  --counter N         the counter of the first packet\n"
		"\n" TRACE_HELP "\n"
		"Examples:\n"
		"  uicc ota sim.card --tar B00001 00A4000C026F07 00B0000000\n"
		"  uicc ota sim.card --install menu.cap\n",
	.run = run,
};
