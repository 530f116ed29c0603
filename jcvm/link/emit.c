// SPDX-License-Identifier: MIT
#include "jcvm/link/emit.h"

#include <stdlib.h>

#define FIRST_ROOM  64
#define WORK_PER_OP (4 * sizeof(struct op))

static int grow(struct emitter *e)
{
	size_t room = e->room ? 2 * e->room : FIRST_ROOM;
	struct op *ops = reallocarray(e->ops, room, sizeof(*ops));
	uint16_t *pcs;

	if (!ops)
		return error_no_memory(e->linker->err);
	e->ops = ops;

	pcs = reallocarray(e->pcs, room, sizeof(*pcs));
	if (!pcs)
		return error_no_memory(e->linker->err);
	e->pcs = pcs;

	e->room = room;
	return 0;
}

void emit_op(struct emitter *e, struct op op)
{
	e->last_is_producer = false;
	if (!e->error)
		e->error = link_spend(e->linker, WORK_PER_OP);
	if (!e->error && e->count == e->room)
		e->error = grow(e);
	if (e->error)
		return;

	e->pcs[e->count] = e->pc;
	e->ops[e->count++] = op;
}

void emit_label(struct emitter *e, struct label *label)
{
	if (e->count && e->ops[e->count - 1].code == OP_GOTO && e->ops[e->count - 1].label == label)
		e->count--;
	label->op = e->count;

	e->last_is_producer = false;
	for (e->depth = 0; e->depth < label->depth;)
		emit_push(e, operand_in(emit_next_slot(e)));
}

void emit_push(struct emitter *e, struct operand operand)
{
	e->stack[e->depth++] = operand;
}

void emit_producer(struct emitter *e, struct op op, unsigned int words)
{
	op.a = emit_next_slot(e);
	emit_op(e, op);
	e->last_is_producer = words == 1 && !e->error;

	while (words--)
		emit_push(e, operand_in(emit_next_slot(e)));
}

static bool is_in(const struct operand *operand, uint16_t slot)
{
	return !operand->is_constant && operand->value == slot;
}

struct op *emit_top_producer(struct emitter *e)
{
	uint16_t slot = emit_next_slot(e) - 1;

	if (!e->last_is_producer || !is_in(emit_peek(e, 0), slot) || e->ops[e->count - 1].a != slot)
		return NULL;
	return &e->ops[e->count - 1];
}

void emit_drop_producer(struct emitter *e)
{
	e->last_is_producer = false;
	e->count--;
	e->depth--;
}

static void emit_copy(struct emitter *e, uint16_t slot, struct operand from)
{
	if (from.is_constant)
		emit_op(e, (struct op){ .code = OP_CONSTANT, .a = slot, .c = from.value });
	else if (from.value != slot)
		emit_op(e, (struct op){ .code = OP_MOVE, .a = slot, .b = from.value });
}

static void settle(struct emitter *e, unsigned int position)
{
	uint16_t slot = e->stack_base + position;

	emit_copy(e, slot, e->stack[position]);
	e->stack[position] = operand_in(slot);
}

void emit_settle(struct emitter *e, unsigned int words)
{
	for (unsigned int position = e->depth - words; position < e->depth; position++)
		settle(e, position);
}

uint16_t emit_pop(struct emitter *e, unsigned int words)
{
	struct operand *first = emit_peek(e, words - 1);

	if (first->is_constant || (words == 2 && !is_in(first + 1, first->value + 1)))
		emit_settle(e, words);
	e->depth -= words;
	return first->value;
}

static void detach_below(struct emitter *e, uint16_t local, unsigned int depth)
{
	for (unsigned int position = 0; position < depth; position++)
		if (is_in(&e->stack[position], local))
			settle(e, position);
}

void emit_detach(struct emitter *e, uint16_t local)
{
	detach_below(e, local, e->depth);
}

void emit_assign(struct emitter *e, uint16_t local)
{
	struct op *producer;

	detach_below(e, local, e->depth - 1);
	producer = emit_top_producer(e);
	if (producer)
		producer->a = local;
	else
		emit_copy(e, local, *emit_peek(e, 0));

	e->last_is_producer = false;
	e->depth--;
}

int emit_finish(struct emitter *e, struct method *method)
{
	struct region *region = &e->linker->package->region;
	struct op *ops;

	if (e->error)
		return e->error;

	ops = region_copy(region, e->ops, e->count * sizeof(*ops));
	method->pcs = region_copy(region, e->pcs, e->count * sizeof(*e->pcs));
	if (!ops || !method->pcs)
		return error_no_memory(e->linker->err);

	for (struct op *op = ops; op < ops + e->count; op++)
		if (op_is_conditional(op) || op->code == OP_GOTO || op->code == OP_CASE)
			op->target = op->label ? ops + op->label->op : ops + e->count - 1;

	fuse_ops(ops, e->count);
	method->code = ops;
	return 0;
}

void emit_release(struct emitter *e)
{
	free(e->ops);
	free(e->pcs);
}
