// SPDX-License-Identifier: MIT
/*
 * The converter. An input is the names of the applet classes, each followed by a space, and then
 * class files and export files one after another. Their magic numbers tell them apart.
 */
#include "jcvm/cap/components.h"
#include "tests/fuzz/support/fuzz.h"
#include "tools/cap/archive.h"
#include "tools/converter/export_file.h"

#define CLASS_MAGIC 0xcafebabe
#define APPLETS_MAX 8
#define FILES_MAX   64

void fuzz_set_up(void)
{
}

/* Takes the bytes before the next magic number that is at least @skip bytes away. */
static struct bytes read_to_magic(struct reader *in, size_t skip)
{
	for (size_t len = skip; len + sizeof(uint32_t) <= in->left; len++) {
		uint32_t magic = get_be32(in->next + len);

		if (magic == CLASS_MAGIC || magic == EXPORT_MAGIC)
			return read_bytes(in, len);
	}
	return read_rest(in);
}

static void add_applets(struct arena *arena, struct build_request *request, struct bytes names)
{
	char *rest = arena_string(arena, names);
	const char *name;

	while (request->applet_count < APPLETS_MAX && (name = strtok_r(rest, " ", &rest))) {
		struct build_applet applet = { name, request->aid };

		applet.aid.data[applet.aid.len++] = request->applet_count;
		*ARENA_APPEND(arena, request->applets, request->applet_count) = applet;
	}
}

static void add_file(struct arena *arena, struct build_request *request, struct bytes file)
{
	bool is_class = get_be32(file.data) == CLASS_MAGIC;
	struct build_words *list = is_class ? &request->inputs : &request->imports;
	const char *name = arena_printf(arena, "%zu.%s", list->count, is_class ? "class" : "exp");

	*ARENA_APPEND(arena, list->words, list->count) = write_file(name, file);
}

static void check_output(const char *path)
{
	struct cap_file file;
	struct error err;

	check_ok(cap_file_read(&file, path, CAP_WITH_DESCRIPTOR | CAP_WITH_DEBUG, &err), &err);
	check_ok(cap_check_components(&file.cap, &err), &err);
	cap_file_release(&file);
}

void fuzz_one(struct bytes input)
{
	struct build_request request = {
		.aid = AID_INIT(0xf0, 0x46, 0x55, 0x5a, 0x5a),
		.major = 1,
		.debug = true,
		.cap_path = "output.cap",
		.diagnostics = discard,
	};
	struct reader in = reader_of(input);
	struct arena arena = { 0 };
	struct error err = { "" };

	add_applets(&arena, &request, read_to_magic(&in, 0));
	for (int count = 0; in.left && count < FILES_MAX; count++)
		add_file(&arena, &request, read_to_magic(&in, sizeof(uint32_t)));

	if (request.inputs.count && succeeded(build_package(&request, &err), &err))
		check_output(request.cap_path);
	else if (request.imports.count)
		succeeded(build_api_jar(&request, "api.jar", &err), &err);
	arena_free(&arena);
}
