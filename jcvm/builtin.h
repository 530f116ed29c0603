/* SPDX-License-Identifier: MIT */
/* The packages that every machine offers. */
#ifndef JCVM_BUILTIN_H
#define JCVM_BUILTIN_H

#include "jcvm/native.h"

extern const struct native_package *const jcvm_builtin[];
extern const size_t jcvm_builtin_count;

#endif
