/* SPDX-License-Identifier: MIT */
/*
 * The ops of one method as they are produced, and a picture of its operand stack.
 *
 * A word on that stack need not be in its own slot yet. It may be a constant, or a copy of a
 * local variable or a deeper word, which the op that consumes it then reads in place.
 */
#ifndef JCVM_LINK_EMIT_H
#define JCVM_LINK_EMIT_H

#include "jcvm/link/fuse.h"
#include "jcvm/link/verify.h"

struct operand {
	bool is_constant;
	uint16_t value; /* the constant, or the slot that has the word */
};

/* An error sticks, and later ops go nowhere, so it is checked once at the end. */
struct emitter {
	struct linker *linker;
	struct op *ops;
	uint16_t *pcs;
	size_t count;
	size_t room;
	int error;

	uint16_t pc; /* of the instruction being translated */
	uint16_t stack_base;
	struct operand stack[UINT8_MAX];
	unsigned int depth;
	bool last_is_producer;
	struct shortcut_uses shortcuts;
};

void emit_op(struct emitter *e, struct op op);

/* Starts a run of instructions. All words are in their own slots there. */
void emit_label(struct emitter *e, struct label *label);

/* Sets a to the next slot of the stack, and pushes the @words that the op puts there. */
void emit_producer(struct emitter *e, struct op op, unsigned int words);

/* The last op, if it produced the word at the top of the stack and nothing else has read that. */
struct op *emit_top_producer(struct emitter *e);

/* Pops the word of emit_top_producer() and takes the op back. */
void emit_drop_producer(struct emitter *e);

void emit_push(struct emitter *e, struct operand operand);

/* Pops a value of one or two words, and returns the slot where it starts. */
uint16_t emit_pop(struct emitter *e, unsigned int words);

/* Pops one word into a local variable. */
void emit_assign(struct emitter *e, uint16_t local);

/* Call before an op changes a local variable. */
void emit_detach(struct emitter *e, uint16_t local);

/* Brings the topmost @words into their own slots. */
void emit_settle(struct emitter *e, unsigned int words);

/* Gives the ops to @method, with labels turned into targets. No label means the last op. */
int emit_finish(struct emitter *e, struct method *method);
void emit_release(struct emitter *e);

static inline uint16_t emit_next_slot(const struct emitter *e)
{
	return e->stack_base + e->depth;
}

static inline struct operand *emit_peek(struct emitter *e, unsigned int below_top)
{
	return &e->stack[e->depth - 1 - below_top];
}

static inline struct operand operand_in(uint16_t slot)
{
	return (struct operand){ false, slot };
}

static inline struct operand operand_constant(uint16_t value)
{
	return (struct operand){ true, value };
}

#endif
