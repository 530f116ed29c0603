// SPDX-License-Identifier: MIT
#include "tools/converter/class_file.h"
#include "tools/converter/javac.h"
#include "tools/converter/report.h"

/* A folder that has sources may also have stale class files, so those count only without. */
static int collect_input(struct converter *conv, const char *path, struct file_list *classes,
			 struct error *err)
{
	size_t before = conv->sources.count + classes->count;
	int ret = 0;

	if (!path_is_jar(path))
		ret = file_list_collect(conv->arena, &conv->sources, path, ".java", err);
	if (!ret && conv->sources.count + classes->count == before)
		ret = file_list_collect(conv->arena, classes, path, ".class", err);
	if (!ret && conv->sources.count + classes->count == before)
		return error_set(err, -ENOENT, "%s: no .java or .class file is there", path);
	return ret;
}

/* What only the compiler has a use for. */
static bool is_metadata(const struct java_class *cls)
{
	return (cls->flags & (JAVA_ANNOTATION | JAVA_MODULE)) ||
	       !strcmp(model_simple_name(cls->name), "package-info");
}

/* Sorted by name, so that the output does not depend on where the files lie. */
static int add_class(struct converter *conv, struct java_class *cls, struct error *err)
{
	struct java_class **link = &conv->inputs;

	while (*link && strcmp((*link)->name, cls->name) < 0)
		link = &(*link)->next;
	if (*link && !strcmp((*link)->name, cls->name))
		return error_set(err, -EEXIST, "class %s is in both %s and %s; remove one",
				 report_name(conv, cls->name), (*link)->path, cls->path);

	cls->next = *link;
	*link = cls;
	return 0;
}

int converter_load_inputs(struct converter *conv, struct error *err)
{
	const struct build_words *inputs = &conv->request->inputs;
	struct file_list classes = { 0 };
	int ret = 0;

	for (size_t i = 0; i < inputs->count && !ret; i++)
		ret = collect_input(conv, inputs->words[i], &classes, err);
	if (!ret && conv->sources.count)
		ret = javac_compile(conv, &classes, err);

	for (size_t i = 0; i < classes.count && !ret; i++) {
		struct java_class *cls;

		ret = class_file_read(conv->arena, classes.files[i].path, classes.files[i].content,
				      &cls, err);
		if (!ret && !is_metadata(cls))
			ret = add_class(conv, cls, err);
	}
	return ret;
}
