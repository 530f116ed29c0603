/* SPDX-License-Identifier: MIT */
/* Verifies the bytecode of a method and translates it into ops. */
#ifndef JCVM_LINK_TRANSLATE_H
#define JCVM_LINK_TRANSLATE_H

#include "jcvm/link/linker.h"

/* Slots that a frame has beyond max_stack, for swap_x. */
#define SPARE_SLOTS 2

int translate_method(struct linker *linker, const struct cap_method *info, struct method *method);

#endif
