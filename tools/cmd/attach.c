// SPDX-License-Identifier: MIT

#include <unistd.h>

#include "tools/cli/command.h"
#include "tools/slot/attach.h"

static const struct option options[] = {
	{ "slot", required_argument, NULL, 's' },
	{ "role", required_argument, NULL, 'r' },
	{ "background", no_argument, NULL, 'b' },
	{ "iso7816", no_argument, NULL, 'i' },
	{ "rtscts", no_argument, NULL, 'c' },
	LINE_SETTINGS_OPTIONS,
	{ 0 },
};

static int parse_options(int argc, char **argv, struct attach_options *attach, bool *background)
{
	unsigned long slot;
	struct error err;
	int option;

	while ((option = cli_next_option(argc, argv, "", options)) != -1) {
		switch (option) {
		case 's':
			if (!cli_parse_number("--slot", optarg, 0, UICC_SLOTS_MAX - 1, &slot))
				return EXIT_USAGE;
			attach->slot = slot;
			break;
		case 'r':
			if (line_role_parse(optarg, &attach->role, &err))
				return cli_usage_error("%s", err.text);
			break;
		case 'b':
			*background = true;
			break;
		case 'i':
			attach->iso7816 = true;
			break;
		case 'c':
			attach->rtscts = true;
			break;
		case '?':
			return EXIT_USAGE;
		default:
			if (line_settings_parse(&attach->settings, option, optarg, &err))
				return cli_usage_error("%s", err.text);
		}
	}

	if (argc - optind != 1)
		return cli_usage_error("name one serial port");
	attach->path = argv[optind];
	return EXIT_SUCCESS;
}

/* Only the child returns. */
static int go_to_background(struct error *err)
{
	pid_t child = fork();

	if (child < 0)
		return error_errno(err, "fork");
	if (child) {
		printf("%d\n", child);
		_exit(fflush(stdout) ? EXIT_FAILURE : EXIT_SUCCESS);
	}

	if (setsid() < 0 || chdir("/") || !freopen("/dev/null", "r", stdin) ||
	    !freopen("/dev/null", "w", stdout) || !freopen("/dev/null", "w", stderr))
		return error_errno(err, "going to the background");
	return 0;
}

static int run(int argc, char **argv)
{
	struct attach_options attach = { .role = UICC_ROLE_CARD };
	struct slot_netlink netlink;
	bool background = false;
	struct error err;
	int fd, ret;

	ret = parse_options(argc, argv, &attach, &background);
	if (ret)
		return ret;

	if (slot_netlink_open(&netlink, &err))
		return cli_fail(&err);
	line_block_signals();
	fd = line_attach(&netlink, &attach, &err);
	slot_netlink_close(&netlink);
	if (fd < 0)
		return cli_fail(&err);

	if (background)
		ret = go_to_background(&err);
	else
		cli_warn("%s is the %s on slot %d, until this is stopped", attach.path,
			 line_role_name(attach.role), attach.slot);
	if (!ret)
		ret = line_wait(fd, &attach, &err);

	line_detach(fd, &attach);
	return cli_status(ret, &err);
}

const struct cli_command cmd_attach = {
	.name = "attach",
	.summary = "join a serial port to a slot of the kernel driver",
	.usage = "TTY [--slot N] [--role card|reader] [--background] [SETTING...]",
	.help = "Runs ISO/IEC 7816-3 on a serial port until it is stopped or the port hangs up.\n"
		"In the card role a modem is on the line, and \"uicc serve\" answers it. In the\n"
		"reader role a physical card is on the line, and /dev/uiccN reaches it.\n"
		"Needs CAP_SYS_ADMIN.\n"
		"\n"
		"  --slot N              the slot (0)\n"
		"  --role card|reader    what this machine is on the line (card)\n"
		"  --background          return once attached, and print the process to kill\n"
		"  --iso7816             have the UART repeat damaged characters; implies --pps off\n"
		"  --rtscts              hardware flow control, so that a 16550 sees short resets\n"
		"\n" LINE_SETTINGS_HELP "\n"
		"Example:\n"
		"  uicc attach /dev/ttyUSB0 --clock 3840000 --echo on --reset cts\n",
	.run = run,
};
