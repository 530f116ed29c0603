/* SPDX-License-Identifier: MIT */
/* Diagnostics that point into the user's source. */
#ifndef TOOLS_CONVERTER_REPORT_H
#define TOOLS_CONVERTER_REPORT_H

#include "tools/converter/converter.h"

/* Class files have lines only for code. Without one, the declaration is sought in the source. */
struct place {
	const struct java_class *cls;
	const char *member; /* or NULL */
	unsigned int line;  /* or 0 */
};

static inline struct place place_of_class(const struct java_class *cls)
{
	return (struct place){ cls, NULL, 0 };
}

static inline struct place place_of_field(const struct java_field *field)
{
	return (struct place){ field->owner, field->name, 0 };
}

struct place place_of_method(const struct java_method *method);

/* Only the first error of a line is shown. */
void report_error(struct converter *conv, struct place place, const char *format, ...)
	__printf(3, 4);

void report_note(struct converter *conv, struct place place, const char *format, ...)
	__printf(3, 4);

/* For what no compiler writes. The message names the class file. */
void report_damage(struct converter *conv, struct place place, const char *what);

/* These give false, so that "return refuse(...);" is all a failure needs. */
#define refuse(conv, place, ...)	  (report_error(conv, place, __VA_ARGS__), false)
#define refuse_damaged(conv, place, what) (report_damage(conv, place, what), false)

/* A class or package name as it is written in Java. */
const char *report_name(struct converter *conv, const char *name);

#endif
