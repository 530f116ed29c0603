// SPDX-License-Identifier: MIT
/* Runs the passes of a conversion. */
#include <ctype.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "lib/file.h"
#include "tools/converter/cap/format.h"
#include "tools/converter/code/bytecode.h"
#include "tools/converter/export_file.h"
#include "tools/converter/javac.h"

static bool parse_version_part(const char **text, char end, uint8_t *part)
{
	unsigned long number;
	char *after;

	if (!isdigit((unsigned char)**text))
		return false;

	number = strtoul(*text, &after, 10);
	*part = number;
	*text = after + 1;
	return number <= UINT8_MAX && *after == end;
}

bool build_parse_version(const char *text, uint8_t *major, uint8_t *minor)
{
	return parse_version_part(&text, '.', major) && parse_version_part(&text, '\0', minor);
}

/* Decoding takes in the classes that it meets, so the list grows while it is walked. */
static void decode_classes(struct cap_builder *cap)
{
	struct converter *conv = cap->conv;

	for (size_t i = 0; i < conv->classes.count; i++) {
		struct java_class *cls = conv->classes.classes[i];

		converter_check_declarations(conv, cls);
		for (struct java_method *method = cls->methods; method; method = method->next) {
			if (method->attribute && method->signature.result.letter)
				code_decode(conv, method);
		}
	}
	converter_find_applets(conv);
}

static void lay_out_classes(struct cap_builder *cap)
{
	struct converter *conv = cap->conv;

	if (conv->previous)
		converter_follow_previous(conv);

	for (size_t i = 0; i < conv->classes.count; i++) {
		struct java_class *cls = conv->classes.classes[i];

		converter_run_initializer(conv, cls);
		for (struct java_method *method = cls->methods; method; method = method->next) {
			if (!is_interface(cls))
				*ARENA_APPEND(conv->arena, cap->methods,
					      cap->method_count) = method;
		}
	}

	converter_assign_tokens(conv);
	if (conv->previous)
		converter_check_previous(conv);
}

static void analyse_methods(struct cap_builder *cap)
{
	for (size_t i = 0; i < cap->method_count; i++) {
		struct code *code = cap->methods[i]->code;

		if (!code)
			continue;
		code_bind(code);
		if (code_analyse_flow(cap->conv, code))
			code_narrow(code);
	}
}

static void translate_methods(struct cap_builder *cap)
{
	constant_pool_start(&cap->pool, cap->conv);

	for (size_t i = 0; i < cap->method_count; i++) {
		struct java_method *method = cap->methods[i];

		if (code_select(cap->conv, &cap->pool, method) && method->code)
			code_assemble(cap->conv, &cap->pool, method);
	}
}

static int translate(struct cap_builder *cap, struct error *err)
{
	static void (*const passes[])(struct cap_builder *) = {
		decode_classes,
		lay_out_classes,
		analyse_methods,
		translate_methods,
	};
	const struct converter *conv = cap->conv;

	for (size_t i = 0; i < ARRAY_SIZE(passes); i++) {
		passes[i](cap);
		if (conv->error_count)
			return error_set(err, -EINVAL, "%u error%s; %s was not written",
					 conv->error_count, conv->error_count == 1 ? "" : "s",
					 conv->request->cap_path);
	}
	return format_components(cap, err);
}

static int write_output(struct cap_builder *cap, struct error *err)
{
	const char *export_path = cap->conv->request->export_path;
	struct bytes export_file = export_file_write(cap->conv);
	int ret;

	if (export_path && !export_file.len)
		return error_set(err, -EINVAL, "--export: the package has no %s to export",
				 is_library(cap->conv) ? "public class" :
							 "public shareable interface");

	ret = format_archive(cap, export_file, err);
	if (!ret && export_path)
		ret = file_replace(export_path, export_file, DEFFILEMODE, err);
	return ret;
}

int build_package(const struct build_request *request, struct error *err)
{
	struct arena arena = { 0 };
	struct converter conv = { .request = request, .arena = &arena };
	struct cap_builder cap = { .conv = &conv };
	int ret = converter_load_imports(&conv, err);

	if (!ret)
		ret = converter_load_inputs(&conv, err);
	if (!ret)
		ret = converter_choose_package(&conv, err);
	if (!ret)
		ret = translate(&cap, err);
	if (!ret)
		ret = write_output(&cap, err);

	arena_free(&arena);
	return ret;
}

int build_api_jar(const struct build_request *request, const char *path, struct error *err)
{
	struct arena arena = { 0 };
	struct converter conv = { .request = request, .arena = &arena };
	int ret = converter_load_imports(&conv, err);

	if (!ret)
		ret = javac_write_api(&conv, path, err);

	arena_free(&arena);
	return ret;
}
