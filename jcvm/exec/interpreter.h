/* SPDX-License-Identifier: MIT */
/*
 * Running ops. The interpreter does what is common and cannot fail, and keeps its state in
 * registers. It leaves every other case to execute_op().
 */
#ifndef JCVM_EXEC_INTERPRETER_H
#define JCVM_EXEC_INTERPRETER_H

#include "jcvm/exec/thread.h"

/* Returns true at an op that it leaves to execute_op(), and false when the time slice is over. */
bool interpret_ops(struct jcvm_thread *thread);

/* Runs the next op of the thread, with all its checks. */
void execute_op(struct jcvm_thread *thread);

/* Reads a field or element of @type into one or two slots. */
static inline void load_value(jslot *to, const uint8_t *from, char type)
{
	if (type == 'a')
		*to = slot_of_ref(get_be16(from));
	else if (type == 's')
		*to = get_be16(from);
	else if (type == 'b')
		*to = slot_of_short((int8_t)*from);
	else
		slots_set_int(to, get_be32(from));
}

#endif
