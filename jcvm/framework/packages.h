/* SPDX-License-Identifier: MIT */
/* The core packages of the Java Card API, and the classes that make them up. */
#ifndef JCVM_FRAMEWORK_PACKAGES_H
#define JCVM_FRAMEWORK_PACKAGES_H

#include "jcvm/native.h"

extern const struct native_package java_lang_package, java_io_package, javacard_framework_package,
	javacardx_apdu_package, javacardx_util_package, javacardx_intx_package;

extern const struct native_class framework_aid, framework_apdu, framework_applet,
	framework_jcsystem, framework_sensitive_arrays, framework_util, framework_jcint,
	framework_array_logic, framework_owner_pin, framework_owner_pin_builder,
	framework_owner_pin_x, framework_owner_pin_predecrement;

/* For JCSystem and JCint: makeTransient...Array(short length, byte event). */
void make_transient_array(struct jcvm_call *call, enum jcvm_array_type type);

/* For Util and ArrayLogic: -1, 0 or 1, as the first elements that differ compare. */
int compare_elements(struct bytes left, struct bytes right, size_t element_size);

#endif
