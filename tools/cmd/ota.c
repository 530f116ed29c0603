// SPDX-License-Identifier: MIT
#include <inttypes.h>

#include "lib/tlv.h"
#include "tools/gp/options.h"
#include "tools/ota/remote_manager.h"
#include "tools/ota/scripts.h"
#include "tools/ota/settings.h"

struct arguments {
	struct ota_settings settings;
	bool has_tar;
	bool is_expanded;
	bool is_raw;
	bool is_volatile;

	/* One of these three. */
	const char *install_path;
	struct aid deleted;
	struct writer data;

	struct install_arguments install;
	bool has_install_options;
	struct install_job job;
	uint8_t buffer[OTA_PACKET_MAX];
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

static bool take_option(struct arguments *arguments, int option, const char *text)
{
	struct ota_settings *settings = &arguments->settings;

	if (is_install_option(option)) {
		arguments->has_install_options = true;
		return take_install_option(&arguments->install, option, text);
	}

	switch (option) {
	case 't':
		arguments->has_tar = true;
		return option_hex_number("--tar", text, TAR_SIZE, &settings->tar);
	case 'c':
		return option_key("--kic", text, &settings->kic);
	case 'd':
		return option_key("--kid", text, &settings->kid);
	case 'D':
		return option_aid("--delete", text, &arguments->deleted);
	case 'I':
		arguments->install_path = text;
		return true;
	case 'a':
		settings->is_aes = true;
		return true;
	case '4':
		settings->cmac_len = 4;
		return true;
	case 'e':
		arguments->is_expanded = true;
		return true;
	case 'r':
		arguments->is_raw = true;
		return true;
	case 'v':
		arguments->is_volatile = true;
		return true;
	default:
		return take_number(settings, option, text);
	}
}

static bool take_data(struct arguments *arguments, char **texts)
{
	struct writer *out = &arguments->data;
	size_t mark;

	arguments->is_expanded |= tar_is_for_expanded_format(arguments->settings.tar);
	arguments->is_expanded &= !arguments->is_raw;
	arguments->is_raw |= !arguments->is_expanded &&
			     !tar_is_for_management(arguments->settings.tar);

	mark = arguments->is_expanded ? tlv_open(out, SCRIPT_COMMANDS) : 0;
	for (; *texts; texts++) {
		uint8_t buffer[OTA_PACKET_MAX];
		struct writer bytes = WRITER_OF_ARRAY(buffer);
		struct error err;

		if (hex_decode(*texts, &bytes, &err))
			return !cli_usage_error("%.40s: %s", *texts, err.text);
		if (arguments->is_raw)
			write_bytes(out, writer_bytes(&bytes));
		else if (arguments->is_expanded)
			tlv_write(out, SCRIPT_C_APDU, writer_bytes(&bytes));
		else
			compact_write_command(out, writer_bytes(&bytes));
	}
	if (arguments->is_expanded)
		tlv_close(out, mark);
	return !out->overflow || !cli_usage_error("that is too much for one packet");
}

static bool check_action(struct arguments *arguments, char **texts)
{
	if (!!arguments->install_path + !!arguments->deleted.len + !!*texts != 1)
		return !cli_usage_error("give one of HEX, --install and --delete");
	if (arguments->has_install_options && !arguments->install_path)
		return !cli_usage_error("the options of uicc install need --install");
	if (!*texts)
		return check_install_options(&arguments->install.options);
	if (!arguments->has_tar)
		return !cli_usage_error("say with --tar whom the data is for");
	return take_data(arguments, texts);
}

static int send_data(struct sender *sender, const struct arguments *arguments, struct error *err)
{
	struct bytes answer;
	int ret = sender_send(sender, writer_bytes(&arguments->data), &answer, err);

	if (ret || !answer.len)
		return ret;
	if (!arguments->is_raw)
		return script_print_answer(answer, arguments->is_expanded, stdout, err);
	hex_print(stdout, answer);
	putchar('\n');
	return 0;
}

static int manage(struct sender *sender, struct arguments *arguments, struct error *err)
{
	struct remote_manager remote;
	int ret = remote_manager_open(&remote, sender, err);

	if (ret)
		return ret;
	if (!arguments->install_path)
		return delete_and_print(&remote.manager, &arguments->deleted, stdout, err);

	ret = install_job_run(&arguments->job, &remote.manager, err);
	if (!ret)
		install_job_print(&arguments->job, stdout);
	return ret;
}

static void show_on_handset(const char *text)
{
	fprintf(stderr, "phone: %s\n", text);
}

static int operate(struct connection *connection, const struct ota_security *security,
		   struct arguments *arguments, struct error *err)
{
	struct sender sender;
	int ret = 0;

	if (arguments->install_path)
		ret = adf_list_read(&arguments->job.adfs, connection, err);
	if (!ret)
		ret = sender_open(&sender, connection, security, err);
	if (ret)
		return ret;

	sender.observer = show_on_handset;
	if (arguments->install_path || arguments->deleted.len)
		ret = manage(&sender, arguments, err);
	else
		ret = send_data(&sender, arguments, err);

	if (sender.security.counter > security->counter + 1)
		cli_warn("the next counter is %" PRIu64, sender.security.counter);
	sender_close(&sender);
	return ret;
}

static int connect_and_operate(const char *card, struct arguments *arguments, struct error *err)
{
	const struct connect_options connect = {
		.is_volatile = arguments->is_volatile,
		.log = log_without_refusals,
	};
	struct connection *connection;
	struct ota_security security;
	int ret = ota_settings_resolve(&arguments->settings, card, &security, err);

	if (!ret)
		ret = connect_card(card, &connect, &connection, err);
	if (ret)
		return ret;
	ret = operate(connection, &security, arguments, err);
	connection_close(connection);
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
		{ "spi", required_argument, NULL, 's' },
		{ "key-version", required_argument, NULL, 'k' },
		{ "kic", required_argument, NULL, 'c' },
		{ "kid", required_argument, NULL, 'd' },
		{ "aes", no_argument, NULL, 'a' },
		{ "short-cmac", no_argument, NULL, '4' },
		{ "counter", required_argument, NULL, 'n' },
		{ "volatile", no_argument, NULL, 'v' },
		INSTALL_OPTIONS,
		{ 0 },
	};
	struct arguments arguments = { 0 };
	struct error err;
	int option;
	int ret;

	ota_settings_init(&arguments.settings);
	arguments.data = WRITER_OF_ARRAY(arguments.buffer);
	while ((option = cli_next_option(argc, argv, "", options)) != -1)
		if (!take_option(&arguments, option, optarg))
			return EXIT_USAGE;
	if (optind == argc)
		return cli_usage_error("no CARD is named");
	if (!check_action(&arguments, argv + optind + 1))
		return EXIT_USAGE;

	if (arguments.install_path && install_job_prepare(&arguments.job, arguments.install_path,
							  &arguments.install.options, &err))
		return cli_fail(&err);
	ret = connect_and_operate(argv[optind], &arguments, &err);
	if (arguments.install_path)
		install_job_release(&arguments.job);
	return cli_status(ret, &err);
}

const struct cli_command cmd_ota = {
	.name = "ota",
	.summary = "play the operator: send secured packets by short message",
	.usage = "CARD {--tar TAR HEX... | --install FILE.cap | --delete AID} [OPTION...]",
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
		"\n"
		"Examples:\n"
		"  uicc ota sim.card --tar B00001 00A4000C026F07 00B0000000\n"
		"  uicc ota sim.card --install menu.cap\n",
	.run = run,
};
