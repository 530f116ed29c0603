// SPDX-License-Identifier: MIT
#include "jcvm/exec/thread.h"

#include <stdlib.h>

#include "jcvm/exec/calls.h"
#include "jcvm/exec/exceptions.h"
#include "jcvm/exec/interpreter.h"
#include "jcvm/exec/tearing.h"

/* About a millisecond, and a few tenths of a second. */
#define SLICE_TICKS   100000
#define BUDGET_SLICES 200
#define NESTING_MAX   8

static const struct method runtime_method = { .frame_size = RESULT_WORDS_MAX };

struct jcvm_thread *thread_new(struct jcvm *vm, applet_id applet)
{
	const struct applet *entered = machine_applet(vm, applet);
	struct jcvm_thread *thread = malloc(sizeof(*thread));

	if (!thread)
		return NULL;

	memset(thread, 0, offsetof(struct jcvm_thread, frames[1]));
	thread->call = (struct jcvm_call){ .vm = vm, .thread = thread };
	thread->state = JCVM_PREEMPTED;
	thread->applet = applet;
	thread->context = entered ? entered->context : CONTEXT_JCRE;
	thread->selected_context = thread->context;

	thread->frame = thread->frames;
	thread->frame->method = &runtime_method;
	thread->frame->slots = thread->slots;
	thread->frame->catches = true;

	thread->next = vm->threads;
	vm->threads = thread;
	return thread;
}

static void abort_own_transaction(struct jcvm_thread *thread)
{
	thread->left_transaction = thread->call.vm->journal.transaction == thread;
	if (thread->left_transaction)
		transaction_abort(thread->call.vm);
}

void jcvm_thread_free(struct jcvm_thread *thread)
{
	struct jcvm_thread **link;

	if (!thread)
		return;

	abort_own_transaction(thread);
	jcvm_attach_to_thread(&thread->call, NULL, NULL);

	for (link = &thread->call.vm->threads; *link != thread;)
		link = &(*link)->next;
	*link = thread->next;
	free(thread);
}

/* JCRE 7.6.2 */
void thread_end(struct jcvm_thread *thread, enum jcvm_state state)
{
	thread->state = state;
	abort_own_transaction(thread);
	if (thread->left_transaction && state == JCVM_RETURNED)
		report_failure(thread,
			       "returned with a transaction in progress, which was aborted");
	exchange_end(thread);
}

static void step(struct jcvm_thread *thread)
{
	if (thread->call.threw) {
		thread_unwind(thread);
		return;
	}
	if (!interpret_ops(thread))
		return;

	if (tearing_is_armed(thread->call.vm))
		tearing_execute_op(thread);
	else
		execute_op(thread);
}

enum jcvm_state jcvm_run(struct jcvm_thread *thread)
{
	struct jcvm *vm = thread->call.vm;
	struct jcvm_thread *outer = vm->running;

	if (thread->state == JCVM_RETURNED || thread->state == JCVM_THREW)
		return thread->state;

	thread->state = JCVM_PREEMPTED;
	thread->fuel = SLICE_TICKS;
	thread->nesting = outer ? outer->nesting + 1 : 0;
	if (thread->nesting > NESTING_MAX)
		thread_halt(thread, "calls through the runtime are nested too deeply");
	tearing_stop_thread(thread);

	vm->running = thread;
	while (thread->state == JCVM_PREEMPTED && (thread->fuel >= 0 || thread->call.threw))
		step(thread);
	vm->running = outer;

	if (outer)
		jcvm_charge(&outer->call, SLICE_TICKS - thread->fuel);
	return thread->state;
}

bool thread_run_to_end(struct jcvm_thread *thread)
{
	int64_t budget = (int64_t)BUDGET_SLICES * SLICE_TICKS;

	while (jcvm_run(thread) == JCVM_PREEMPTED && budget > 0)
		budget -= SLICE_TICKS - thread->fuel;

	if (thread->state != JCVM_RETURNED && thread->state != JCVM_THREW) {
		thread_halt(thread, thread->state == JCVM_PREEMPTED ?
					    "it ran for too long" :
					    "it cannot wait for the terminal here");
		jcvm_run(thread);
	}
	return thread->state == JCVM_RETURNED && !thread->left_transaction;
}

void jcvm_charge(struct jcvm_call *call, uint32_t ticks)
{
	call->thread->fuel = MAX((int64_t)call->thread->fuel - ticks, INT32_MIN / 2);
}

uint16_t jcvm_thread_result(const struct jcvm_thread *thread)
{
	return thread->result;
}

bool jcvm_thrown_is(const struct jcvm_thread *thread, const struct api_class *class,
		    uint16_t *reason)
{
	if (!class_extends(thread->thrown, shared_api_class(thread->call.vm->shared, class)))
		return false;

	if (reason)
		*reason = thread->reason;
	return true;
}

bool jcvm_attach_to_thread(struct jcvm_call *call, void *data, void (*release)(void *data))
{
	struct jcvm_thread *thread = call->thread;

	if (thread->attachment && thread->attachment != data)
		thread->release(thread->attachment);
	thread->attachment = data;
	thread->release = release;
	return true;
}

void *jcvm_thread_attachment(const struct jcvm_call *call)
{
	return call->thread->attachment;
}
