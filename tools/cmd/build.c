// SPDX-License-Identifier: MIT
#include "tools/converter/build.h"

#include "tools/cli/command.h"
#include "tools/converter/arena.h"

#define RID_SIZE    5
#define APPLETS_MAX 255

enum {
	OPTION_AID = 256,
	OPTION_APPLET,
	OPTION_PACKAGE,
	OPTION_VERSION,
	OPTION_IMPORT,
	OPTION_EXPORT,
	OPTION_CLASSPATH,
	OPTION_TARGET,
	OPTION_NO_INT,
	OPTION_API_JAR,
};

static const struct option options[] = {
	{ "aid", required_argument, NULL, OPTION_AID },
	{ "applet", required_argument, NULL, OPTION_APPLET },
	{ "output", required_argument, NULL, 'o' },
	{ "package", required_argument, NULL, OPTION_PACKAGE },
	{ "version", required_argument, NULL, OPTION_VERSION },
	{ "import", required_argument, NULL, OPTION_IMPORT },
	{ "export", required_argument, NULL, OPTION_EXPORT },
	{ "classpath", required_argument, NULL, OPTION_CLASSPATH },
	{ "target", required_argument, NULL, OPTION_TARGET },
	{ "no-int", no_argument, NULL, OPTION_NO_INT },
	{ "debug", no_argument, NULL, 'g' },
	{ "api-jar", required_argument, NULL, OPTION_API_JAR },
	{ 0 },
};

struct arguments {
	struct arena arena;
	struct build_request request;
	const char *api_jar;
};

static void add_word(struct arguments *args, struct build_words *list, const char *word)
{
	*ARENA_APPEND(&args->arena, list->words, list->count) = word;
}

static int parse_aid(const char *option, const char *text, struct aid *aid)
{
	struct error err;

	return aid_parse(aid, text, &err) ? cli_usage_error("%s: %s", option, err.text) : 0;
}

static int parse_applet(struct arguments *args, const char *text)
{
	struct build_request *request = &args->request;
	const char *equals = strchr(text, '=');
	struct build_applet *applet;

	if (!equals || equals == text)
		return cli_usage_error("--applet takes CLASS=AID, not \"%s\"", text);
	if (request->applet_count == APPLETS_MAX)
		return cli_usage_error("a package has at most %d applets", APPLETS_MAX);

	applet = ARENA_APPEND(&args->arena, request->applets, request->applet_count);
	applet->class_name = arena_string(&args->arena, bytes_of(text, equals - text));
	return parse_aid("--applet", equals + 1, &applet->aid);
}

static int parse_option(struct arguments *args, int option)
{
	struct build_request *request = &args->request;

	switch (option) {
	case OPTION_AID:
		return parse_aid("--aid", optarg, &request->aid);
	case OPTION_APPLET:
		return parse_applet(args, optarg);
	case 'o':
		request->cap_path = optarg;
		return 0;
	case OPTION_PACKAGE:
		request->package_name = optarg;
		return 0;
	case OPTION_VERSION:
		if (!build_parse_version(optarg, &request->major, &request->minor))
			return cli_usage_error("--version takes MAJOR.MINOR, not \"%s\"", optarg);
		return 0;
	case OPTION_IMPORT:
		add_word(args, &request->imports, optarg);
		return 0;
	case OPTION_EXPORT:
		request->export_path = optarg;
		return 0;
	case OPTION_CLASSPATH:
		request->class_path = optarg;
		return 0;
	case OPTION_TARGET:
		add_word(args, &request->targets, optarg);
		return 0;
	case OPTION_NO_INT:
		request->refuse_int = true;
		return 0;
	case 'g':
		request->debug = true;
		return 0;
	case OPTION_API_JAR:
		args->api_jar = optarg;
		return 0;
	default:
		return EXIT_USAGE;
	}
}

/* JCVM 4.2.2 */
static int check_applet_aids(const struct build_request *request)
{
	struct bytes rid = bytes_of(request->aid.data, RID_SIZE);

	for (size_t i = 0; i < request->applet_count; i++) {
		const struct aid *aid = &request->applets[i].aid;
		bool taken = aid_equal(aid, &request->aid);

		for (size_t j = 0; j < i; j++)
			taken |= aid_equal(aid, &request->applets[j].aid);

		if (taken)
			return cli_usage_error(
				"%s is given twice; the package and each applet need an AID of their own",
				AID_TEXT(aid));
		if (!bytes_start_with(aid_bytes(aid), rid))
			return cli_usage_error(
				"the applet AID %s must begin with %s, the first five bytes of the package's",
				AID_TEXT(aid), HEX_TEXT(rid, RID_SIZE));
	}
	return 0;
}

static int parse_and_build(struct arguments *args, int argc, char **argv)
{
	struct build_request *request = &args->request;
	struct error err;
	int option;

	while ((option = cli_next_option(argc, argv, "o:g", options)) != -1) {
		if (parse_option(args, option))
			return EXIT_USAGE;
	}
	for (int i = optind; i < argc; i++)
		add_word(args, &request->inputs, argv[i]);

	if (args->api_jar && request->inputs.count)
		return cli_usage_error("--api-jar takes no source");
	if (args->api_jar)
		return cli_status(build_api_jar(request, args->api_jar, &err), &err);

	if (!request->inputs.count)
		return cli_usage_error("name the folder that has the sources");
	if (!request->aid.len)
		return cli_usage_error("give the package an AID with --aid");
	if (!request->cap_path)
		return cli_usage_error("name the CAP file with -o");
	if (check_applet_aids(request))
		return EXIT_USAGE;
	return cli_status(build_package(request, &err), &err);
}

static int run(int argc, char **argv)
{
	struct arguments args = { .request = { .major = 1, .diagnostics = stderr } };
	int status = parse_and_build(&args, argc, argv);

	arena_free(&args.arena);
	return status;
}

const struct cli_command cmd_build = {
	.name = "build",
	.summary = "compile Java sources and convert them to a CAP file",
	.usage = "SOURCE... --aid AID [--applet CLASS=AID]... -o FILE.cap [OPTION]...",
	.help = "Makes a CAP file of one package. SOURCE is a folder or file of Java sources, which\n"
		"need javac 17 or later, or of ready class files, or a JAR file. Without --applet\n"
		"the package is a library.\n"
		"\n"
		"  --aid AID            the package's AID\n"
		"  --applet CLASS=AID   an applet of the package; once for each\n"
		"  -o, --output FILE    the CAP file to write\n"
		"  --version M.N        the package's version (1.0)\n"
		"  --package NAME       which package to build, if the sources have several\n"
		"  --import PATH        a package to link to: its export file, a CAP or JAR file that\n"
		"                       holds one, or a folder of export files; may be repeated\n"
		"  --export FILE        write the export file; the CAP file holds a copy anyway\n"
		"  --classpath PATH     more class files for javac to compile against\n"
		"  --target RELEASE     refuse what is newer than Java Card 2.1.2, 2.2.1, 2.2.2,\n"
		"                       3.0.1, 3.0.4 or 3.0.5\n"
		"  --target NAME=M.N    the same for one package, such as uicc.toolkit=1.0\n"
		"  --no-int             refuse what needs int, which many cards lack\n"
		"  -g, --debug          add names and line numbers, for stack traces\n"
		"  --api-jar FILE       only write the API's classes, for an IDE or your own javac\n"
		"\n"
		"Example:\n"
		"  uicc build menu --aid F05549434302 --applet Menu=F0554943430201 -o menu.cap\n",
	.run = run,
};
