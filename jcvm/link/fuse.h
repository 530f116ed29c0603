/* SPDX-License-Identifier: MIT */
/* Saves dispatches in the ops of a method. No op moves, so every target stays right. */
#ifndef JCVM_LINK_FUSE_H
#define JCVM_LINK_FUSE_H

#include "jcvm/link/op.h"

/* A method has a shortcut for each field and kind of access. Starts as zeros. */
struct shortcut_uses {
	struct op first[OP_SHORTCUTS];
	size_t count;
};

/* @element comes right after @field, and no later op reads its array from the stack. */
void fuse_field_with_element(struct shortcut_uses *uses, struct op *field, struct op *element);

/* For all ops of a method, once they have their targets. The last is OP_INVALID. */
void fuse_ops(struct op *ops, size_t count);

#endif
