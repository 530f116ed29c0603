/* SPDX-License-Identifier: MIT */
/*
 * Writes the load file of an applet that makes given calls to the API, with arguments that no
 * compiler need have allowed. It makes them all, and catches what each throws, in process() and
 * again in processToolkit().
 */
#ifndef TESTS_FUZZ_SUPPORT_CALLER_H
#define TESTS_FUZZ_SUPPORT_CALLER_H

#include "jcvm/api.h"

#define CALLER_CALLS_MAX 64

extern const struct aid caller_applet;

/*
 * @arguments choose the receiver and then each parameter. Those that are left out are 0.
 *
 *	number		00 to 7F: itself; 80: the two bytes that follow; 81: the length of the last
 *			array that was given; any other: one of a few borderline values
 *	reference	00 to 7F: so many results before the last of a fitting type; 80 to BF: a byte
 *			array, whose length and bytes follow; C0 to FF: any result, of whatever type
 */
struct api_call {
	const struct api_class *class;
	const struct api_method *method;
	struct bytes arguments;
};

/* @toolkit is the ToolkitInterface to implement. The result is valid until the next call. */
struct bytes caller_write(const struct api_call *calls, size_t count,
			  const struct api_class *toolkit);

/* The class that a descriptor such as "Ljava/lang/Object;" begins with, or NULL. */
const struct api_class *api_class_of_type(const char *descriptor);

/* Whether one of them extends or implements the other. */
bool api_classes_are_related(const struct api_class *a, const struct api_class *b);

#endif
