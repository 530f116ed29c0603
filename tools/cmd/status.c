// SPDX-License-Identifier: MIT

#include "tools/cli/command.h"
#include "tools/slot/report.h"

struct output {
	int slot; /* or SLOT_ANY */
	bool as_json;
	struct json json;
};

static const struct option options[] = {
	{ "slot", required_argument, NULL, 's' },
	{ "json", no_argument, NULL, 'j' },
	{ "watch", no_argument, NULL, 'w' },
	{ 0 },
};

/* The array begins with its first member, so that a failure prints no JSON at all. */
static void show_slot(const struct slot_status *status, void *context)
{
	struct output *output = context;

	if (!output->as_json) {
		slot_status_print(status, stdout);
		return;
	}
	if (!output->json.depth)
		json_begin_array(&output->json, NULL);
	slot_status_json(status, &output->json);
}

static int show_slots(struct slot_netlink *netlink, struct output *output, struct error *err)
{
	struct slot_status status;
	int ret;

	if (output->slot == SLOT_ANY) {
		ret = slot_list(netlink, show_slot, output, err);
	} else {
		ret = slot_get(netlink, output->slot, &status, err);
		if (!ret)
			show_slot(&status, output);
	}
	if (ret || !output->as_json)
		return ret;

	if (!output->json.depth)
		json_begin_array(&output->json, NULL);
	json_end_array(&output->json);
	return 0;
}

static int show_event(const struct slot_event *event, struct output *output, struct error *err)
{
	if (output->slot != SLOT_ANY && (int)event->slot != output->slot)
		return 0;

	if (output->as_json)
		slot_event_json(event, &(struct json){ .file = stdout, .one_line = true });
	else
		slot_event_print(event, stdout);
	return fflush(stdout) ? error_errno(err, "standard output") : 0;
}

static int watch(struct slot_netlink *netlink, struct output *output, struct error *err)
{
	int ret = slot_netlink_subscribe(netlink, err);
	struct slot_event event;

	if (!ret)
		cli_warn("watching, until this is stopped");

	while (!ret || ret == -ENOBUFS) {
		ret = slot_next_event(netlink, &event, err);
		if (ret == -ENOBUFS)
			cli_warn("%s", err->text);
		else if (!ret)
			ret = show_event(&event, output, err);
	}
	return ret;
}

static int run(int argc, char **argv)
{
	struct output output = { .slot = SLOT_ANY, .json.file = stdout };
	struct slot_netlink netlink;
	bool watching = false;
	unsigned long slot;
	struct error err;
	int option, ret;

	while ((option = cli_next_option(argc, argv, "", options)) != -1) {
		if (option == 'j')
			output.as_json = true;
		else if (option == 'w')
			watching = true;
		else if (option == 's' &&
			 cli_parse_number("--slot", optarg, 0, UICC_SLOTS_MAX - 1, &slot))
			output.slot = slot;
		else
			return EXIT_USAGE;
	}
	if (optind != argc)
		return cli_usage_error("unexpected \"%s\"; a slot is chosen with --slot",
				       argv[optind]);

	if (slot_netlink_open(&netlink, &err))
		return cli_fail(&err);
	ret = watching ? watch(&netlink, &output, &err) : show_slots(&netlink, &output, &err);
	slot_netlink_close(&netlink);
	return cli_status(ret, &err);
}

const struct cli_command cmd_status = {
	.name = "status",
	.summary = "show the slots of the kernel driver, or watch their events",
	.usage = "[--slot N] [--json] [--watch]",
	.help = "Shows what holds each end of each slot, the ATR, the settings of the lines, the\n"
		"counters that are not zero, and the latest failure. Needs CAP_SYS_ADMIN.\n"
		"\n"
		"  --slot N  only this slot\n"
		"  --json    an array of slots; with --watch, one object on each line\n"
		"  --watch   print resets, insertions, removals and failures as they happen\n"
		"\n"
		"Example:\n"
		"  uicc status --watch --slot 0\n",
	.run = run,
};
