/* SPDX-License-Identifier: MIT */
/*
 * The state of one conversion, and its passes in the order in which they run.
 *
 * A pass reports what is wrong with its input as a compiler does, and goes on where it can,
 * so that one run shows several mistakes. The next pass starts only if there were none.
 */
#ifndef TOOLS_CONVERTER_CONVERTER_H
#define TOOLS_CONVERTER_CONVERTER_H

#include "tools/converter/arena.h"
#include "tools/converter/build.h"
#include "tools/converter/file_list.h"
#include "tools/converter/model.h"

struct applet {
	struct java_class *cls;
	struct java_method *install;
};

struct converter {
	const struct build_request *request;
	struct arena *arena;

	struct java_package *imports; /* all that may be imported */
	struct file_list sources;
	struct java_class *inputs; /* every class file that was read, by name */

	struct java_package package; /* the one being built */
	struct class_set classes;    /* its classes, each after those it extends or implements */
	const struct java_package *previous; /* a version to stay compatible with, or NULL */
	struct applet *applets;		     /* one for each of the request */
	unsigned int link_depth;
	bool uses_int;

	unsigned int error_count;
	const char **reported; /* the "File.java:line" of each error */
	size_t reported_count;
};

static inline bool is_library(const struct converter *conv)
{
	return !conv->request->applet_count;
}

static inline bool is_own(const struct converter *conv, const struct java_class *cls)
{
	return cls->package == &conv->package;
}

/* JCVM 6.13: a library exports its public classes, an applet package its shareable interfaces. */
static inline bool is_exported(const struct converter *conv, const struct java_class *cls)
{
	if (!(cls->flags & JAVA_PUBLIC) || !model_in_package(cls->name, conv->package.name))
		return false;
	return is_library(conv) || (is_interface(cls) && (cls->flags & JAVA_SHAREABLE));
}

/* imports.c: the export files of the request, then the API tables, limited to the target. */
int converter_load_imports(struct converter *conv, struct error *err);

/* inputs.c: reads the class files, after running javac if there are sources. */
int converter_load_inputs(struct converter *conv, struct error *err);

/* package.c: decides which package is built, and links its classes. */
int converter_choose_package(struct converter *conv, struct error *err);

/* subset.c: resolves the types of a class's members, and refuses what a card lacks. */
void converter_check_declarations(struct converter *conv, struct java_class *cls);

/* package.c: finds the install method of each applet. */
void converter_find_applets(struct converter *conv);

/* static_init.c: works out what <clinit> leaves in the static fields, and removes it. */
void converter_run_initializer(struct converter *conv, struct java_class *cls);

/* tokens.c */
void converter_assign_tokens(struct converter *conv);

/* previous.c: before and after the tokens are assigned, if there is a previous version. */
void converter_follow_previous(struct converter *conv);
void converter_check_previous(struct converter *conv);

/* In the order of their tokens. */
struct class_set converter_exported_classes(struct converter *conv);

/* The method that a virtual call of @like reaches in an instance of @cls, or NULL. */
struct java_method *converter_find_virtual(const struct java_class *cls,
					   const struct java_method *like);

#endif
