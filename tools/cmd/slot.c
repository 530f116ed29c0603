// SPDX-License-Identifier: MIT

#include "tools/slot/slot.h"
#include "tools/cli/command.h"

struct request {
	int slot; /* or SLOT_ANY */
	bool cold;
	enum uicc_role role; /* or 0 */
	struct line_settings settings;
};

static int create(struct slot_netlink *netlink, const struct request *request, struct error *err)
{
	int slot = slot_create(netlink, request->slot, err);

	if (slot < 0)
		return slot;
	printf("%d\n", slot);
	return 0;
}

static int delete_slot(struct slot_netlink *netlink, const struct request *request,
		       struct error *err)
{
	return slot_delete(netlink, request->slot, err);
}

static int reset(struct slot_netlink *netlink, const struct request *request, struct error *err)
{
	return slot_reset(netlink, request->slot, request->cold, err);
}

/* Returns the role of the slot's only line. */
static int find_line(struct slot_netlink *netlink, int slot, struct error *err)
{
	struct slot_status status;
	int ret = slot_get(netlink, slot, &status, err);

	if (ret)
		return ret;
	if (status.terminal == UICC_HOLDER_LINE && status.card == UICC_HOLDER_LINE)
		return error_set(err, -EINVAL, "slot %d has two lines; choose with --role", slot);
	if (status.terminal != UICC_HOLDER_LINE && status.card != UICC_HOLDER_LINE)
		return error_set(err, -ENXIO, "slot %d has no line; \"uicc attach\" gives it one",
				 slot);
	return status.terminal == UICC_HOLDER_LINE ? UICC_ROLE_CARD : UICC_ROLE_READER;
}

static int configure(struct slot_netlink *netlink, const struct request *request, struct error *err)
{
	int role = request->role ? (int)request->role : find_line(netlink, request->slot, err);

	if (role < 0)
		return role;
	return slot_configure(netlink, request->slot, role, &request->settings, err);
}

static const struct action {
	const char *name;
	int (*run)(struct slot_netlink *netlink, const struct request *request, struct error *err);
} actions[] = {
	{ "create", create },
	{ "delete", delete_slot },
	{ "configure", configure },
	{ "reset", reset },
};

static const struct option options[] = {
	{ "cold", no_argument, NULL, 'c' },
	{ "role", required_argument, NULL, 'r' },
	LINE_SETTINGS_OPTIONS,
	{ 0 },
};

static int parse_options(int argc, char **argv, struct request *request)
{
	struct error err;
	int option;

	while ((option = cli_next_option(argc, argv, "", options)) != -1) {
		if (option == '?')
			return EXIT_USAGE;
		if (option == 'c')
			request->cold = true;
		else if (option == 'r' ?
				 line_role_parse(optarg, &request->role, &err) :
				 line_settings_parse(&request->settings, option, optarg, &err))
			return cli_usage_error("%s", err.text);
	}
	return EXIT_SUCCESS;
}

static const struct action *find_action(const char *name)
{
	for (size_t i = 0; name && i < ARRAY_SIZE(actions); i++)
		if (strcmp(name, actions[i].name) == 0)
			return &actions[i];
	return NULL;
}

/* @words are those after the action. */
static int check_request(const struct action *action, char **words, struct request *request)
{
	unsigned long slot;

	if (words[0] ? words[1] != NULL : action->run != create)
		return cli_usage_error("%s takes one slot number", action->name);
	if (words[0]) {
		if (!cli_parse_number("the slot", words[0], 0, UICC_SLOTS_MAX - 1, &slot))
			return EXIT_USAGE;
		request->slot = slot;
	}

	if (request->cold && action->run != reset)
		return cli_usage_error("--cold goes with reset");
	if ((request->role || request->settings.given) && action->run != configure)
		return cli_usage_error("--role and the settings go with configure");
	if (!request->settings.given && action->run == configure)
		return cli_usage_error("name a setting to change");
	return EXIT_SUCCESS;
}

static int run(int argc, char **argv)
{
	struct request request = { .slot = SLOT_ANY };
	const struct action *action;
	struct slot_netlink netlink;
	struct error err;
	int ret;

	ret = parse_options(argc, argv, &request);
	if (ret)
		return ret;

	action = find_action(argv[optind]);
	if (!action)
		return cli_usage_error("say create, delete, configure or reset");
	ret = check_request(action, &argv[optind + 1], &request);
	if (ret)
		return ret;

	if (slot_netlink_open(&netlink, &err))
		return cli_fail(&err);
	ret = action->run(&netlink, &request, &err);
	slot_netlink_close(&netlink);
	return cli_status(ret, &err);
}

const struct cli_command cmd_slot = {
	.name = "slot",
	.summary = "create, delete, configure or reset a slot of the kernel driver",
	.usage = "create [N] | delete N | reset N [--cold] | configure N [--role ROLE] SETTING...",
	.help = "A slot joins one terminal to one card. Slot 0 exists when the module is loaded.\n"
		"Needs CAP_SYS_ADMIN.\n"
		"\n"
		"  create     makes /dev/uiccN and /dev/uiccN-card, and prints N\n"
		"  delete     removes a slot that nothing holds\n"
		"  reset      resets the card; a line in the card role sends the ATR\n"
		"  configure  changes the settings of an attached line, and restarts it\n"
		"\n"
		"  --cold                power the card off first\n"
		"  --role card|reader    which line, if the slot has two\n"
		"\n" LINE_SETTINGS_HELP "\n"
		"Example:\n"
		"  uicc slot configure 0 --clock 3250000 --max-baud 115200\n",
	.run = run,
};
