/* SPDX-License-Identifier: MIT */
/*
 * Throwing and catching. A throw only notes the exception: whoever threw returns, and the
 * thread unwinds before it goes on. The first exception thrown stands.
 */
#ifndef JCVM_EXEC_EXCEPTIONS_H
#define JCVM_EXEC_EXCEPTIONS_H

#include "jcvm/exec/thread.h"

/* The hidden word of CardException and CardRuntimeException. */
#define EXCEPTION_REASON 0

/* These return false, for checks that end with "return throw...(...);". */
bool throw_object(struct jcvm_thread *thread, jref exception);

/* The runtime's instance of @class, with the cause in words for the stack trace. */
bool throw_because(struct jcvm_thread *thread, const struct api_class *class, uint16_t reason,
		   const char *format, ...) __printf(4, 5);

/* A virtual machine error (JCRE 10.1). It ends the thread, past all handlers. */
bool thread_halt(struct jcvm_thread *thread, const char *cause);

/* Goes to the handler of the exception that was thrown, or ends the thread. */
void thread_unwind(struct jcvm_thread *thread);

/* One line of a stack trace: "bench.Bench.crc(Bench.java:75)". */
void describe_place(const struct method *method, const struct op *op, char *text, size_t size);

/* Keeps @text as the thread's failure, and logs it with the stack trace, if there is one. */
void report_failure(struct jcvm_thread *thread, const char *text);

#endif
