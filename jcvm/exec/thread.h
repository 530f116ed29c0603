/* SPDX-License-Identifier: MIT */
/*
 * Threads and their frames. A native method has a frame too, so it can wait, and can have
 * bytecode run, with nothing on the C stack. The first frame stands for the runtime.
 */
#ifndef JCVM_EXEC_THREAD_H
#define JCVM_EXEC_THREAD_H

#include "jcvm/framework/apdu.h"
#include "jcvm/machine.h"

#define THREAD_SLOTS  4096
#define THREAD_FRAMES 256
#define TRACE_FRAMES  24

/* On whose behalf a frame runs (JCRE 6.1.3). */
struct identity {
	uint16_t context;
	applet_id applet;
	applet_id previous; /* the one that was active at the last context switch */
};

/*
 * Arrays in fields of "this" that have passed every check but that of the index. They hold only
 * within one interpret_ops(), during which no field changes and no object goes.
 */
struct shortcuts {
	uint16_t lengths[OP_SHORTCUTS]; /* 0 until the array has passed */
	uint8_t *elements[OP_SHORTCUTS];
};

struct frame {
	const struct method *method;
	const struct op *op; /* the next to run; in a caller, the call */
	jslot *slots;
	struct identity identity;
	struct shortcuts shortcuts;

	/* Frames of native methods. */
	char awaited;		 /* the result type of the method that it has called */
	bool catches;		 /* an exception in that method counts as a result of zero */
	native_function *resume; /* NULL at first */
};

/* Where an exception was thrown, and what is known of the cause. */
struct trace {
	struct {
		const struct method *method;
		const struct op *op;
	} frames[TRACE_FRAMES];
	size_t depth; /* may be more than was kept */
	char detail[96];
	jref caught; /* this exception keeps its trace when it is thrown again */
};

struct jcvm_thread {
	struct jcvm_call call;
	struct jcvm_thread *next;
	enum jcvm_state state; /* JCVM_PREEMPTED while it runs */
	int32_t fuel;	       /* in ticks: a jump or a call is one */
	unsigned int nesting;  /* how many threads are running beneath it */

	/* Why it was started. */
	applet_id applet;
	uint16_t context;
	uint16_t selected_context; /* of the currently selected applet */
	uint8_t channel;
	bool selecting;
	bool deselecting;
	struct exchange exchange;

	/* While call.threw. JNULL is a failure of the machine, which nothing can catch. */
	jref exception;
	struct trace trace;

	/* How it ended. */
	uint32_t result;
	const struct class *thrown; /* the nearest class of the API */
	uint16_t reason;
	bool left_transaction;
	char failure[256];

	void *attachment;
	void (*release)(void *attachment);

	struct frame *frame;
	jslot slots[THREAD_SLOTS];
	struct frame frames[THREAD_FRAMES];
};

/* A thread that is about to enter @applet, which counts as selected. NULL if memory runs out. */
struct jcvm_thread *thread_new(struct jcvm *vm, applet_id applet);

/* Runs @thread within a fixed budget. True if it returned, and left no transaction open. */
bool thread_run_to_end(struct jcvm_thread *thread);

/* Ends the thread, from its first frame. */
void thread_end(struct jcvm_thread *thread, enum jcvm_state state);

static inline jslot *thread_slots_end(const struct jcvm_thread *thread)
{
	return thread->frame->slots + thread->frame->method->frame_size;
}

static inline struct object *thread_object(const struct jcvm_thread *thread, jref ref)
{
	return heap_object(&thread->call.vm->heap, ref);
}

static inline bool thread_has_room(const struct jcvm_thread *thread, const struct frame *caller,
				   const struct method *method, const jslot *args)
{
	return caller + 1 < thread->frames + THREAD_FRAMES &&
	       method->frame_size <= thread->slots + THREAD_SLOTS - args;
}

static inline void frame_forget_shortcuts(struct frame *frame)
{
	memset(frame->shortcuts.lengths, 0, sizeof(frame->shortcuts.lengths));
}

/* The local variables are cleared, so that nothing is left to them of earlier frames. */
static inline void frame_enter(struct frame *frame, const struct method *method, jslot *args)
{
	frame->method = method;
	frame->op = method->code;
	frame->slots = args;
	frame->identity = frame[-1].identity;
	frame->catches = false;
	frame->resume = NULL;

	for (unsigned int i = method->nargs; i < method->stack_base; i++)
		args[i] = 0;
}

#endif
