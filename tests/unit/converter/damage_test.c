// SPDX-License-Identifier: MIT
/* Whatever is wrong with a class file or an export file, the converter says so or converts it. */
#include <stdlib.h>

#include "tests/support/test.h"
#include "tools/converter/class_file.h"
#include "tools/converter/export_file.h"

#define MUTANTS 150

struct fixture {
	struct arena arena;
	const char *library;
	struct file_list classes;
	struct file_list exports;
};

static int set_up(void **state)
{
	static struct fixture fixture;
	struct error err;

	*state = &fixture;
	fixture.library = arena_printf(&fixture.arena, "%s/tests/applets/shapes.cap",
				       getenv("BUILD"));
	return file_list_collect(&fixture.arena, &fixture.classes, fixture.library, ".class",
				 &err) ||
	       file_list_collect(&fixture.arena, &fixture.exports, fixture.library, ".exp", &err);
}

static int tear_down(void **state)
{
	arena_free(&((struct fixture *)*state)->arena);
	return 0;
}

static void a_class_file_cut_anywhere_is_refused(void **state)
{
	struct fixture *fixture = *state;
	struct bytes file = fixture->classes.files[0].content;
	struct java_class *cls;
	struct error err;

	assert_int_equal(class_file_read(&fixture->arena, "A.class", file, &cls, &err), 0);
	while (file.len--) {
		assert_int_equal(class_file_read(&fixture->arena, "A.class", file, &cls, &err),
				 -EINVAL);
		assert_contains(err.text, "A.class: ");
	}
}

static void an_export_file_cut_anywhere_is_refused(void **state)
{
	struct fixture *fixture = *state;
	struct bytes file = fixture->exports.files[0].content;
	struct java_package *package;
	struct error err;

	assert_int_equal(export_file_read(&fixture->arena, "a.exp", file, &package, &err), 0);
	while (file.len--) {
		assert_int_equal(export_file_read(&fixture->arena, "a.exp", file, &package, &err),
				 -EINVAL);
		assert_contains(err.text, "a.exp: ");
	}
}

/* Writes the library's classes with one byte of one of them changed. */
static void write_mutant(struct fixture *fixture, const char *path, unsigned int *seed)
{
	size_t victim = rand_r(seed) % fixture->classes.count;
	struct file_list files = { 0 };
	struct error err;

	for (size_t i = 0; i < fixture->classes.count; i++) {
		struct bytes content = arena_copy(&fixture->arena,
						  fixture->classes.files[i].content);

		if (i == victim)
			((uint8_t *)content.data)[rand_r(seed) % content.len] ^=
				BIT(rand_r(seed) % 8);
		file_list_add(&fixture->arena, &files,
			      arena_printf(&fixture->arena, "%zu.class", i), content);
	}
	assert_int_equal(file_list_write_jar(&fixture->arena, &files, path, &err), 0);
}

static void a_changed_byte_gives_an_error_or_a_cap_file(void **state)
{
	struct fixture *fixture = *state;
	const char *input = arena_printf(&fixture->arena, "%s/in.jar", getenv("TEST_TMP"));
	struct build_request request = {
		.inputs = { &input, 1 },
		.aid = AID_INIT(0xf0, 0x55, 0x49, 0x43, 0xc1),
		.debug = true,
		.cap_path = arena_printf(&fixture->arena, "%s/out.cap", getenv("TEST_TMP")),
		.diagnostics = tmpfile(),
	};
	unsigned int refused = 0;
	unsigned int seed = 1;

	assert_non_null(request.diagnostics);
	for (int i = 0; i < MUTANTS; i++) {
		struct error err = { "" };

		write_mutant(fixture, input, &seed);
		if (build_package(&request, &err)) {
			assert_string_not_equal(err.text, "");
			refused++;
		}
	}
	fclose(request.diagnostics);
	assert_in_range(refused, 1, MUTANTS - 1);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_class_file_cut_anywhere_is_refused),
		cmocka_unit_test(an_export_file_cut_anywhere_is_refused),
		cmocka_unit_test(a_changed_byte_gives_an_error_or_a_cap_file),
	};

	return cmocka_run_group_tests(tests, set_up, tear_down);
}
