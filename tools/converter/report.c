// SPDX-License-Identifier: MIT
#include "tools/converter/report.h"

#include "tools/converter/class_file.h"
#include "tools/converter/declaration.h"

#define ERRORS_SHOWN_MAX 100

const char *report_name(struct converter *conv, const char *name)
{
	return arena_replace(conv->arena, name, '/', '.');
}

struct place place_of_method(const struct java_method *method)
{
	return (struct place){ method->owner, method->name, 0 };
}

static bool path_ends_with(const char *path, const char *tail)
{
	size_t path_len = strlen(path);
	size_t tail_len = strlen(tail);

	if (tail_len > path_len || strcmp(path + path_len - tail_len, tail) != 0)
		return false;
	return path_len == tail_len || path[path_len - tail_len - 1] == '/';
}

/* Sources need not lie in the folder of their package, but one that does is the better match. */
static const struct named_file *find_source(struct converter *conv, const struct java_class *cls)
{
	int folder_len = model_simple_name(cls->name) - cls->name;
	const char *in_folder = arena_printf(conv->arena, "%.*s%s", folder_len, cls->name,
					     cls->source_file);
	const struct named_file *elsewhere = NULL;

	for (size_t i = 0; i < conv->sources.count; i++) {
		const struct named_file *file = &conv->sources.files[i];

		if (path_ends_with(file->path, in_folder))
			return file;
		if (path_ends_with(file->path, cls->source_file))
			elsewhere = file;
	}
	return elsewhere;
}

/* The best that a class file alone can say: where the code of the method begins. */
static unsigned int line_in_class_file(struct place place)
{
	const char *name = place.member ? place.member : CONSTRUCTOR;

	for (struct java_method *method = place.cls->methods; method; method = method->next) {
		if (method->attribute && !strcmp(method->name, name))
			return class_file_line(method->attribute, 0);
	}
	return 0;
}

static const char *describe_place(struct converter *conv, struct place place)
{
	const struct java_class *cls = place.cls;
	const struct named_file *source = cls->source_file ? find_source(conv, cls) : NULL;
	unsigned int line = place.line;

	if (!line && source)
		line = declaration_line((const char *)source->content.data,
					model_simple_name(cls->name), place.member);
	if (!line)
		line = line_in_class_file(place);

	if (line && cls->source_file)
		return arena_printf(conv->arena, "%s:%u", source ? source->path : cls->source_file,
				    line);
	if (place.member)
		return arena_printf(conv->arena, "%s: %s", cls->path, place.member);
	return cls->path;
}

static void show_error(struct converter *conv, const char *where, const char *text)
{
	for (size_t i = 0; i < conv->reported_count; i++) {
		if (!strcmp(conv->reported[i], where))
			return;
	}
	*ARENA_APPEND(conv->arena, conv->reported, conv->reported_count) = where;
	conv->error_count++;
	fprintf(conv->request->diagnostics, "%s: error: %s\n", where, text);
}

void report_error(struct converter *conv, struct place place, const char *format, ...)
{
	va_list args;

	if (conv->error_count >= ERRORS_SHOWN_MAX)
		return;

	va_start(args, format);
	show_error(conv, describe_place(conv, place), arena_vprintf(conv->arena, format, args));
	va_end(args);
}

void report_note(struct converter *conv, struct place place, const char *format, ...)
{
	va_list args;

	va_start(args, format);
	fprintf(conv->request->diagnostics, "%s: note: %s\n", describe_place(conv, place),
		arena_vprintf(conv->arena, format, args));
	va_end(args);
}

void report_damage(struct converter *conv, struct place place, const char *what)
{
	show_error(conv, place.cls->path,
		   arena_printf(conv->arena, "damaged class file: %s%s%s; compile it again", what,
				place.member ? " in " : "", place.member ? place.member : ""));
}
