/* SPDX-License-Identifier: MIT */
/* Calls and returns, from and to bytecode, native methods and the runtime. */
#ifndef JCVM_EXEC_CALLS_H
#define JCVM_EXEC_CALLS_H

#include "jcvm/exec/thread.h"

/* The ops that invoke, OP_RETURN and OP_NATIVE. */
void execute_invoke(struct jcvm_thread *thread, const struct op *op);
void execute_return(struct jcvm_thread *thread, const jslot *result, unsigned int words);
void execute_native(struct jcvm_thread *thread);

/*
 * From a native's frame or the runtime's: calls a virtual or interface method that the API's
 * @class declares. @args follow "this".
 */
void call_method(struct jcvm_thread *thread, jref object, const struct api_class *class,
		 uint8_t token, const uint16_t *args, size_t arg_count);

/* From the runtime's frame: calls install(@parameters, 0, @length) for the thread's applet. */
void call_install(struct jcvm_thread *thread, const struct method *install, jref parameters,
		  uint8_t length);

#endif
