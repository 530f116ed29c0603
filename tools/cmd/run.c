// SPDX-License-Identifier: MIT
#include "jcvm/jcvm.h"
#include "tools/cli/command.h"
#include "tools/document/text_file.h"
#include "tools/runner/script.h"
#include "tools/trace/trace.h"

#define SCRIPT_SIZE_MAX (4 * 1024 * 1024)

struct run_options {
	const char *card;
	struct connect_options connect;
	struct trace_options trace;
	struct allow_list allowed;
	enum report_style style;
	bool is_strict;
	bool has_seen_exception;
};

static void watch_log(void *context, const char *text)
{
	struct run_options *options = context;

	if (strstr(text, JCVM_LOG_UNCAUGHT))
		options->has_seen_exception = true;
	log_to_stderr(NULL, text);
}

static int load_script(const char *path, struct script **script, struct error *err)
{
	char *text;
	int ret = text_file_read(strcmp(path, "-") ? path : "/dev/stdin", SCRIPT_SIZE_MAX, &text,
				 err);

	if (ret)
		return ret;
	ret = script_parse(path, text, script, err);
	free(text);
	return ret;
}

static int open_phone(void *context, struct terminal **terminal, struct error *err)
{
	const struct run_options *options = context;
	struct connection *card;
	int ret = connect_traced(options->card, &options->connect, &options->trace, &card, err);

	if (ret)
		return ret;
	*terminal = terminal_new(card);
	if (!*terminal) {
		connection_close(card);
		return error_no_memory(err);
	}
	(*terminal)->settings.allowed = options->allowed;
	return 0;
}

static void close_phone(void *context, struct terminal *terminal)
{
	struct connection *card = terminal->connection;

	terminal_free(terminal);
	connection_close(card);
}

static int run_once(const struct script *script, struct run_options *options, struct error *err)
{
	struct terminal *terminal;
	int ret = open_phone(options, &terminal, err);

	if (ret)
		return ret;
	ret = script_run(script, terminal, options->style, stdout, err);
	close_phone(options, terminal);
	return ret;
}

/* Nothing is saved, so each run starts from the card file as it is. */
static int run_for_each_tear(const struct script *script, struct run_options *options,
			     struct error *err)
{
	const struct phone_maker maker = { open_phone, close_phone, options };

	if (!is_card_file(options->card))
		return error_set(err, -EINVAL, "%s: only a card file can be torn", options->card);
	options->connect.is_volatile = true;
	return script_run_each_tear(script, &maker, options->style, stdout, err);
}

static int run(int argc, char **argv)
{
	static const struct option known[] = {
		{ "allow", required_argument, NULL, 'a' },
		{ "conversation", no_argument, NULL, 'c' },
		{ "steps", no_argument, NULL, 's' },
		{ "strict", no_argument, NULL, 'S' },
		{ "volatile", no_argument, NULL, 'v' },
		TRACE_OPTIONS,
		{ 0 },
	};
	struct run_options options = { .connect = { .log = watch_log, .log_context = &options } };
	struct script *script;
	struct error err;
	int option;
	int ret;

	while ((option = cli_next_option(argc, argv, "", known)) != -1) {
		switch (option) {
		case 'a':
			if (allow_list_add(&options.allowed, optarg, &err))
				return cli_usage_error("--allow: %s", err.text);
			break;
		case 'c':
			options.style = REPORT_CONVERSATION;
			break;
		case 's':
			script_print_forms(stdout);
			return EXIT_SUCCESS;
		case 'S':
			options.is_strict = true;
			break;
		case 'v':
			options.connect.is_volatile = true;
			break;
		default:
			if (!trace_take_option(&options.trace, option, optarg))
				return EXIT_USAGE;
		}
	}
	if (argc - optind != 2)
		return cli_usage_error("name one CARD and one SCRIPT");
	if (options.is_strict && !card_has_log(argv[optind]))
		return cli_usage_error("--strict needs the log of a card file or a unix: socket");

	if (load_script(argv[optind + 1], &script, &err))
		return cli_fail(&err);
	options.card = argv[optind];
	if (script_tears_after_each_write(script))
		ret = run_for_each_tear(script, &options, &err);
	else
		ret = run_once(script, &options, &err);
	script_free(script);
	if (!ret && options.is_strict && options.has_seen_exception)
		ret = error_set(&err, -EINVAL, "an applet has not caught an exception");
	return cli_status(ret, &err);
}

const struct cli_command cmd_run = {
	.name = "run",
	.summary = "drive a simulated phone from a script, and report TAP",
	.usage = "[OPTION...] CARD SCRIPT",
	.help = "Puts the card in a simulated phone and follows SCRIPT, which has one step on each\n"
		"line; \"-\" is standard input. Time is virtual, so \"wait 1h\" takes none. The exit\n"
		"status is 1 if a step fails. A script with the step \"tear after each write\" is run\n"
		"once for each persistent write that follows it, and saves nothing.\n"
		"\n"
		"  --allow HOST     let the card's data channels reach HOST or HOST:PORT; may be repeated\n"
		"  --conversation   print what the phone and the card say instead of TAP\n"
		"  --steps          list the steps that a script can have\n"
		"  --strict         also fail if an applet leaves an exception uncaught\n"
		"  --volatile       save nothing to the card file\n" TRACE_HELP "\n"
		"Example:\n"
		"  cat >greet.phone <<'END'\n"
		"  choose \"Demo\"\n"
		"  choose \"Greet\"\n"
		"  type \"Ada\"\n"
		"  expect text \"Hello Ada\"\n"
		"  END\n"
		"  uicc run --volatile sim.card greet.phone\n",
	.run = run,
};
