// SPDX-License-Identifier: MIT
#include "jcvm/exec/tearing.h"

#include "jcvm/exec/exceptions.h"
#include "jcvm/exec/interpreter.h"

void jcvm_note_write(struct jcvm *vm)
{
	if (vm)
		vm->has_uncounted_write = true;
}

void tearing_stop_thread(struct jcvm_thread *thread)
{
	if (!tearing_has_happened(thread->call.vm))
		return;

	thread_halt(thread, "the card was torn");
	thread->state = JCVM_PREEMPTED;
}

/* Counts as many of @wanted writes as there is power for, and returns their number. */
static size_t count_writes(struct jcvm_thread *thread, size_t wanted)
{
	struct tear *tear = thread->call.vm->config.tear;
	size_t count = MIN(wanted, tear->after - tear->writes);

	tear->writes += count;
	tear->has_happened = tear->writes == tear->after;
	tearing_stop_thread(thread);
	return count;
}

static void count_atomic_write(struct jcvm_thread *thread)
{
	struct jcvm *vm = thread->call.vm;

	count_writes(thread, vm->has_uncounted_write);
	vm->has_uncounted_write = false;
}

/* The innermost frame that runs bytecode, or the runtime's if there is none. */
static struct frame applet_frame(const struct jcvm_thread *thread)
{
	const struct frame *frame = thread->frame;

	while (frame->method->declaration)
		frame--;
	return *frame;
}

void tearing_execute_op(struct jcvm_thread *thread)
{
	struct jcvm *vm = thread->call.vm;
	struct tear *tear = vm->config.tear;
	struct frame before = applet_frame(thread);

	vm->has_uncounted_write = false;
	execute_op(thread);
	if (thread->state == JCVM_RETURNED)
		return;

	count_atomic_write(thread);
	if (tear->has_happened && !*tear->place && before.method->package)
		describe_place(before.method, before.op, tear->place, sizeof(tear->place));
}

size_t tearing_admit(struct jcvm_thread *thread, const struct object *object, size_t len,
		     enum jcvm_update update)
{
	/* A field or an element is always written whole. */
	size_t unit = object_is_array(object) ? kind_element_size(object->kind) : len;

	if (tearing_has_happened(thread->call.vm))
		return 0;
	if (object->memory != MEMORY_PERSISTENT || !len)
		return len;

	if (update == UPDATE_ATOMIC) {
		jcvm_note_write(thread->call.vm);
		return len;
	}

	count_atomic_write(thread);
	return count_writes(thread, len / unit) * unit;
}
