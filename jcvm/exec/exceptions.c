// SPDX-License-Identifier: MIT
#include "jcvm/exec/exceptions.h"

#include <stdarg.h>

#include "jcvm/api/javacard.framework.h"
#include "jcvm/exec/calls.h"
#include "jcvm/exec/objects.h"
#include "jcvm/exec/tearing.h"

#define LOG_TEXT_SIZE 4096
#define PLACE_SIZE    (3 * CAP_NAME_SIZE)

static void capture_trace(struct jcvm_thread *thread)
{
	struct trace *trace = &thread->trace;

	trace->depth = thread->frame - thread->frames;
	for (size_t i = 0; i < MIN(trace->depth, TRACE_FRAMES); i++) {
		trace->frames[i].method = (thread->frame - i)->method;
		trace->frames[i].op = (thread->frame - i)->op;
	}
	trace->detail[0] = '\0';
	trace->caught = JNULL;
}

bool throw_object(struct jcvm_thread *thread, jref exception)
{
	if (thread->call.threw)
		return false;

	thread->call.threw = true;
	thread->exception = exception;
	if (!exception || exception != thread->trace.caught)
		capture_trace(thread);
	return false;
}

bool thread_halt(struct jcvm_thread *thread, const char *cause)
{
	thread->call.threw = false;
	throw_object(thread, JNULL);
	snprintf(thread->trace.detail, sizeof(thread->trace.detail), "%s", cause);
	return false;
}

bool jcvm_throw(struct jcvm_call *call, const struct api_class *class, uint16_t reason)
{
	const struct class *linked = shared_api_class(call->vm->shared, class);
	jref exception;

	if (call->threw)
		return false;

	exception = runtime_instance(call->vm, linked, OBJECT_TEMPORARY);
	if (!exception)
		return thread_halt(call->thread, "out of memory");

	if (linked->hidden_words)
		jcvm_set_word(call, exception, EXCEPTION_REASON, reason, UPDATE_NON_ATOMIC);
	call->thread->trace.caught = JNULL;
	return throw_object(call->thread, exception);
}

bool throw_because(struct jcvm_thread *thread, const struct api_class *class, uint16_t reason,
		   const char *format, ...)
{
	va_list args;

	if (thread->call.threw)
		return false;

	jcvm_throw(&thread->call, class, reason);
	va_start(args, format);
	vsnprintf(thread->trace.detail, sizeof(thread->trace.detail), format, args);
	va_end(args);
	return false;
}

/* Stack traces. */

void describe_place(const struct method *method, const struct op *op, char *text, size_t size)
{
	struct cap_source source;
	unsigned int pc;

	if (method->declaration) {
		snprintf(text, size, "%s.%s", CLASS_NAME(method->class), method->declaration->name);
		return;
	}

	pc = method->pcs ? method->pcs[op - method->code] : 0;
	cap_find_source(&method->package->cap, method->offset, pc, &source);
	if (source.line)
		snprintf(text, size, "%s(%s:%u)", source.method, source.file, source.line);
	else
		snprintf(text, size, "%s, offset %u, of %s", source.method, pc,
			 PACKAGE_NAME(method->package));
}

static void log_failure(const struct jcvm_thread *thread, size_t depth)
{
	const struct jcvm *vm = thread->call.vm;
	const struct aid *aid = jcvm_applet_aid(vm, thread->applet);
	char text[LOG_TEXT_SIZE] = "";
	FILE *out = fmemopen(text, sizeof(text) - 1, "w");

	if (!out)
		return;

	if (aid)
		fprintf(out, "applet %s: ", AID_TEXT(aid));
	fputs(thread->failure, out);
	for (size_t i = 0; i < MIN(depth, TRACE_FRAMES); i++) {
		char place[PLACE_SIZE];

		describe_place(thread->trace.frames[i].method, thread->trace.frames[i].op, place,
			       sizeof(place));
		fprintf(out, "\n\tat %s", place);
	}
	if (depth > TRACE_FRAMES)
		fprintf(out, "\n\t... %zu more", depth - TRACE_FRAMES);

	fclose(out);
	vm->config.log(vm->config.log_context, text);
}

void report_failure(struct jcvm_thread *thread, const char *text)
{
	snprintf(thread->failure, sizeof(thread->failure), "%.*s", (int)sizeof(thread->failure) - 1,
		 text);
	if (thread->call.vm->config.log && !tearing_has_happened(thread->call.vm))
		log_failure(thread, thread->call.threw ? thread->trace.depth : 0);
}

/* The name of the constant for a reason code, or NULL. */
static const char *reason_name(const struct api_class *class, uint16_t reason)
{
	for (size_t i = 0; i < class->constant_count; i++)
		if (class->constants[i].value == (int16_t)reason)
			return class->constants[i].name;
	return NULL;
}

static void report_uncaught(struct jcvm_thread *thread, const struct class *class)
{
	const char *name = reason_name(class->api_base->declaration, thread->reason);
	const char *detail = thread->trace.detail;
	char reason[CAP_NAME_SIZE] = "";
	struct error message;

	if (name)
		snprintf(reason, sizeof(reason), " (%s)", name);
	else if (class->hidden_words)
		snprintf(reason, sizeof(reason), " (%04X)", thread->reason);

	error_format(&message, JCVM_LOG_UNCAUGHT "%s%s%s%s", CLASS_NAME(class), reason,
		     *detail ? ": " : "", detail);
	report_failure(thread, message.text);
}

/* Unwinding. */

static const struct handler *find_handler(const struct frame *frame, const struct class *class)
{
	const struct method *method = frame->method;

	for (size_t i = 0; i < method->handler_count; i++) {
		const struct handler *handler = &method->handlers[i];
		unsigned int pc = method->pcs[frame->op - method->code];

		if (pc >= handler->start && pc < handler->end &&
		    (!handler->class || class_extends(class, handler->class)))
			return handler;
	}
	return NULL;
}

/* Applets keep exceptions to throw from many places. They cannot keep the runtime's. */
static bool may_be_thrown_afresh(const struct jcvm_thread *thread, const struct handler *handler)
{
	return handler->class &&
	       !(thread_object(thread, thread->exception)->flags & OBJECT_TEMPORARY);
}

static void unwind_halted(struct jcvm_thread *thread)
{
	struct error message;

	error_format(&message, "stopped: %s", thread->trace.detail);
	report_failure(thread, message.text);
	thread->call.threw = false;
	thread->thrown = NULL;
	thread->frame = thread->frames;
	thread_end(thread, JCVM_THREW);
}

/* The exception has reached the runtime, or a native that ignores it. */
static void unwind_uncaught(struct jcvm_thread *thread, const struct class *class)
{
	bool ends = thread->frame == thread->frames;

	thread->thrown = class->api_base;
	thread->reason = jcvm_word(thread->call.vm, thread->exception, EXCEPTION_REASON);

	/* That is how process() gives its status word. */
	if (!ends || !thread->exchange.response ||
	    !jcvm_thrown_is(thread, ISOException_class, NULL))
		report_uncaught(thread, class);

	thread->call.threw = false;
	if (ends) {
		thread_end(thread, JCVM_THREW);
		return;
	}
	thread->frame->op = &native_code;
	thread->frame->awaited = 'V';
}

void thread_unwind(struct jcvm_thread *thread)
{
	const struct class *class = thread_object(thread, thread->exception)->class;

	if (!class) {
		unwind_halted(thread);
		return;
	}

	for (thread->fuel--; !thread->frame->catches; thread->frame--) {
		struct frame *frame = thread->frame;
		const struct handler *handler = find_handler(frame, class);

		if (!handler)
			continue;

		frame->op = handler->target;
		frame->slots[frame->method->stack_base] = slot_of_ref(thread->exception);
		thread->trace.caught = may_be_thrown_afresh(thread, handler) ? JNULL :
									       thread->exception;
		thread->call.threw = false;
		return;
	}
	unwind_uncaught(thread, class);
}
