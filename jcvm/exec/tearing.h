/* SPDX-License-Identifier: MIT */
/*
 * Counting persistent writes until a tear (JCRE 7.1 and 7.5). The tear halts the thread, which
 * undoes its transaction and its installation, and no thread runs again before a reset.
 */
#ifndef JCVM_EXEC_TEARING_H
#define JCVM_EXEC_TEARING_H

#include "jcvm/exec/thread.h"

static inline bool tearing_is_armed(const struct jcvm *vm)
{
	return unlikely(vm->config.tear && vm->config.tear->after);
}

static inline bool tearing_has_happened(const struct jcvm *vm)
{
	return tearing_is_armed(vm) && vm->config.tear->has_happened;
}

/* Halts @thread if the card has been torn. */
void tearing_stop_thread(struct jcvm_thread *thread);

/* While it is armed: execute_op(), in which all that is written atomically is one write. */
void tearing_execute_op(struct jcvm_thread *thread);

/* While it is armed: how many of the @len bytes that are meant for @object get there. */
size_t tearing_admit(struct jcvm_thread *thread, const struct object *object, size_t len,
		     enum jcvm_update update);

#endif
