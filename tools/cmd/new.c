// SPDX-License-Identifier: MIT
#include "tools/cli/command.h"
#include "tools/profile/fleet.h"

/* The options before these are the subscriber's fields. */
enum {
	OPTION_FIELD = 256,
	OPTION_PROFILE = OPTION_FIELD + SUBSCRIBER_FIELDS,
	OPTION_CSV,
	OPTION_COUNT,
	OPTION_RANDOM_KEYS,
};

static const struct option options[] = {
	{ "iccid", required_argument, NULL, OPTION_FIELD + SUBSCRIBER_ICCID },
	{ "imsi", required_argument, NULL, OPTION_FIELD + SUBSCRIBER_IMSI },
	{ "mnc-length", required_argument, NULL, OPTION_FIELD + SUBSCRIBER_MNC_LENGTH },
	{ "msisdn", required_argument, NULL, OPTION_FIELD + SUBSCRIBER_MSISDN },
	{ "k", required_argument, NULL, OPTION_FIELD + SUBSCRIBER_K },
	{ "opc", required_argument, NULL, OPTION_FIELD + SUBSCRIBER_OPC },
	{ "op", required_argument, NULL, OPTION_FIELD + SUBSCRIBER_OP },
	{ "pin", required_argument, NULL, OPTION_FIELD + SUBSCRIBER_PIN },
	{ "puk", required_argument, NULL, OPTION_FIELD + SUBSCRIBER_PUK },
	{ "pin2", required_argument, NULL, OPTION_FIELD + SUBSCRIBER_PIN2 },
	{ "puk2", required_argument, NULL, OPTION_FIELD + SUBSCRIBER_PUK2 },
	{ "adm", required_argument, NULL, OPTION_FIELD + SUBSCRIBER_ADM },
	{ "profile", required_argument, NULL, OPTION_PROFILE },
	{ "csv", required_argument, NULL, OPTION_CSV },
	{ "count", required_argument, NULL, OPTION_COUNT },
	{ "random-keys", no_argument, NULL, OPTION_RANDOM_KEYS },
	{},
};

struct arguments {
	struct fleet_order order;
	struct node *fields;
	const char *profile;
	const char *csv;
};

static void take_field(struct arguments *arguments, enum subscriber_field field)
{
	char name[32];

	snprintf(name, sizeof(name), "--%s", options[field].name);
	arguments->order.common.fields[field] = node_add_text(arguments->fields, name, optarg);
}

static int parse_arguments(int argc, char **argv, struct arguments *arguments)
{
	const struct node *const *fields = arguments->order.common.fields;
	unsigned long count = 0;
	int option;

	while ((option = cli_next_option(argc, argv, "", options)) != -1) {
		if (option == '?')
			return EXIT_USAGE;
		if (option == OPTION_PROFILE)
			arguments->profile = optarg;
		else if (option == OPTION_CSV)
			arguments->csv = optarg;
		else if (option == OPTION_RANDOM_KEYS)
			arguments->order.drawn_keys = stdout;
		else if (option != OPTION_COUNT)
			take_field(arguments, option - OPTION_FIELD);
		else if (!cli_parse_number("--count", optarg, 1, SUBSCRIBERS_MAX, &count))
			return EXIT_USAGE;
	}
	arguments->order.count = count ?: 1;

	if (argc - optind != 1)
		return cli_usage_error("name the one card file to make");
	if (arguments->csv && (count || fields[SUBSCRIBER_IMSI]))
		return cli_usage_error(
			"--csv gives the cards and their IMSIs; leave out --count and --imsi");
	if (fields[SUBSCRIBER_OPC] && fields[SUBSCRIBER_OP])
		return cli_usage_error("give either --opc or --op");
	return EXIT_SUCCESS;
}

static int create(const char *path, struct arguments *arguments, struct error *err)
{
	struct fleet_order *order = &arguments->order;
	struct subscriber_list list = {};
	int ret;

	ret = profile_load(arguments->profile, &order->profile, err);
	if (!ret && arguments->csv) {
		ret = subscriber_list_read(&list, arguments->csv, err);
		order->list = &list;
	}
	if (!ret)
		ret = fleet_create(path, order, err);

	if (!ret && *list.ignored)
		cli_warn("%s: these columns were not used: %s", arguments->csv, list.ignored);
	if (!ret && profile_lacked_secrets(order->profile))
		cli_warn(
			"%s leaves out keys or PINs; the card has the published test values for them",
			arguments->profile);

	order->list = NULL;
	subscriber_list_release(&list);
	profile_free(order->profile);
	return ret;
}

static int run(int argc, char **argv)
{
	struct document *document = document_new(NULL);
	struct arguments arguments = {};
	struct error err;
	int status;

	arguments.fields = document ? node_add(&document->top, NULL, NODE_MAP) : NULL;
	status = parse_arguments(argc, argv, &arguments);
	if (!status && (!document || document->out_of_memory))
		status = cli_status(error_no_memory(&err), &err);
	if (!status)
		status = cli_status(create(argv[optind], &arguments, &err), &err);

	document_free(document);
	return status;
}

const struct cli_command cmd_new = {
	.name = "new",
	.summary = "make a card file, with one card or a fleet",
	.usage = "CARD [OPTION...]",
	.help = "Makes a card file, and never overwrites one. With no options the card is a SIM, USIM\n"
		"and ISIM with published test values:\n"
		"\n"
		"  ICCID 89000123456789012341    K   465B5CE8B199B49FAA5F0A2EE238A6BC\n"
		"  IMSI  001010123456789         OPc CD63CB71954A9F4E48A5994E37A02BAF\n"
		"  PIN1 0000 (disabled), PUK1 11111111, PIN2 9999, PUK2 22222222, ADM1 55555555\n"
		"\n"
		"  --profile FILE       make the card that this YAML file describes\n"
		"  --iccid N, --imsi N  its identities; the ISIM's follow from the IMSI\n"
		"  --mnc-length 2|3     the number of digits of the network in the IMSI\n"
		"  --msisdn NUMBER      its telephone number\n"
		"  --k HEX              the subscriber's key\n"
		"  --opc HEX, --op HEX  OPc, or the OP to derive it from\n"
		"  --pin N              set PIN1 and enable it\n"
		"  --puk N, --pin2 N, --puk2 N, --adm N\n"
		"                       the other codes\n"
		"  --csv FILE           a card for each row; columns are named like the options above\n"
		"  --count N            N cards with consecutive ICCIDs and IMSIs\n"
		"  --random-keys        draw each K and OPc that is not given, and print them as CSV\n"
		"\n"
		"Examples:\n"
		"  uicc new my.card --imsi 999700000000001 --pin 1234\n"
		"  uicc new lab.card --count 100 --random-keys > keys.csv\n",
	.run = run,
};
