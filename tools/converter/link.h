/* SPDX-License-Identifier: MIT */
/*
 * From names to classes, members and types. Whatever is used through these functions counts
 * towards the version of its package that the CAP file imports. On failure they report an
 * error at @place and return NULL or false.
 */
#ifndef TOOLS_CONVERTER_LINK_H
#define TOOLS_CONVERTER_LINK_H

#include "tools/converter/class_pool.h"
#include "tools/converter/report.h"

struct java_package *link_find_import(const struct converter *conv, const char *package_name);

/* Finds the superclass and the interfaces. A class file thereby joins the package being built. */
bool link_hierarchy(struct converter *conv, struct java_class *cls);

/* The interfaces of a linked class and of its superclasses. */
struct class_set link_all_interfaces(struct converter *conv, const struct java_class *cls);

struct java_class *link_class(struct converter *conv, struct place place, const char *name);
struct java_field *link_field(struct converter *conv, struct place place,
			      struct member_reference reference);
struct java_method *link_method(struct converter *conv, struct place place,
				struct member_reference reference);

/* Notes the use of something that came with minor version @since of the package of @cls. */
bool link_version(struct converter *conv, struct place place, const struct java_class *cls,
		  const char *member, uint8_t since);

/* link_types.c */
bool link_type(struct converter *conv, struct place place, const char *descriptor,
	       struct java_type *type);
bool link_signature(struct converter *conv, struct place place, struct java_method *method);

/* A CONSTANT_Class names a class, or gives the descriptor of an array. */
bool link_class_or_array(struct converter *conv, struct place place, const char *name,
			 struct java_type *type);

/* Notes that the package needs a card with int, because of @what. */
bool link_int(struct converter *conv, struct place place, const char *what);

#endif
