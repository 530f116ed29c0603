/* SPDX-License-Identifier: MIT */
/*
 * Making and using objects with all the checks, for bytecode and natives alike. What fails
 * has thrown, unless it takes no thread.
 */
#ifndef JCVM_EXEC_OBJECTS_H
#define JCVM_EXEC_OBJECTS_H

#include "jcvm/exec/thread.h"

/* An object like @model that belongs to the active applet, or JNULL. */
jref object_new(struct jcvm_thread *thread, struct object model);

/* The same for an array. Its element class, if it has references, defaults to Object. */
jref array_new(struct jcvm_thread *thread, struct object model, int length);

/* The runtime's one instance of @class, an entry point object. JNULL if memory runs out. */
jref runtime_instance(struct jcvm *vm, const struct class *class, uint16_t flags);

/* An array of @kind that the active context may use, or NULL. Bytes and booleans are alike. */
const struct object *array_for_use(struct jcvm_thread *thread, jref ref, uint8_t kind);
bool array_check_range(struct jcvm_thread *thread, const struct object *array, int offset, int len);

/* heap_write() and heap_fill() for an applet: the commit buffer may be full, or the card torn. */
bool object_write(struct jcvm_thread *thread, jref ref, size_t offset, struct bytes bytes,
		  enum jcvm_update update);
bool object_fill(struct jcvm_thread *thread, jref ref, size_t offset, size_t len,
		 struct bytes element, enum jcvm_update update);

#endif
