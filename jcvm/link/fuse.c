// SPDX-License-Identifier: MIT
#include "jcvm/link/fuse.h"

/* An op, and the next one that has its result as b. */
static const struct fusion {
	uint8_t first;
	uint8_t second;
	uint8_t fused;
} fusions[] = {
	{ OP_ADD_IMMEDIATE, OP_IF_LT, OP_LOOP },
	{ OP_ADD_IMMEDIATE, OP_IF_LT_IMMEDIATE, OP_LOOP_IMMEDIATE },
	{ OP_ADD_IMMEDIATE, OP_IF_GT_IMMEDIATE, OP_LOOP_DOWN },
	{ OP_S2B, OP_IF_LT_IMMEDIATE, OP_LOOP_BYTE },
};

/* A loop that jumps back to its test takes one op less with the opposite test at its end. */
static void invert_loop(struct op *op)
{
	const struct op *test = op->target;

	if (!op_is_conditional(test) || test->target != op + 1)
		return;

	*op = *test;
	op->code = OP_IF_EQ + ((test->code - OP_IF_EQ) ^ 1);
	op->target = test + 1;
}

/* Each branch of "x = test ? a : b" ends at the assignment. */
static void take_over_move(struct op *op)
{
	const struct op *move = op->target;

	if (move->code == OP_MOVE)
		*op = (struct op){ OP_MOVE_AND_GOTO, .a = move->a, .b = move->b,
				   .target = move + 1 };
}

/* The second op stays as it is, for whatever jumps to it. */
static void fuse_with_next(struct op *op)
{
	const struct op *next = op + 1;

	if (next->b != op->a)
		return;

	for (size_t i = 0; i < ARRAY_SIZE(fusions); i++)
		if (op->code == fusions[i].first && next->code == fusions[i].second)
			op->code = fusions[i].fused;
}

void fuse_ops(struct op *ops, size_t count)
{
	for (struct op *op = ops; op < ops + count; op++) {
		if (op->code == OP_GOTO)
			invert_loop(op);
		if (op->code == OP_GOTO)
			take_over_move(op);
	}

	for (struct op *op = ops; op + 1 < ops + count; op++)
		fuse_with_next(op);
}

static uint8_t code_with_field(uint8_t element_code)
{
	switch (element_code) {
	case OP_BALOAD:
		return OP_THIS_BALOAD;
	case OP_SALOAD:
		return OP_THIS_SALOAD;
	case OP_AALOAD:
		return OP_THIS_AALOAD;
	case OP_BASTORE:
		return OP_THIS_BASTORE;
	case OP_SASTORE:
		return OP_THIS_SASTORE;
	default:
		return OP_GET_THIS_A;
	}
}

static bool is_same_use(const struct op *one, const struct op *other)
{
	return one->code == other->code && one->class == other->class && one->c == other->c;
}

void fuse_field_with_element(struct shortcut_uses *uses, struct op *field, struct op *element)
{
	struct op fused = *field;
	size_t index = 0;

	fused.code = code_with_field(element->code);
	if (field->code != OP_GET_THIS_A || field->a != element->b || fused.code == field->code)
		return;

	while (index < uses->count && !is_same_use(&uses->first[index], &fused))
		index++;
	if (index == OP_SHORTCUTS)
		return;

	uses->first[index] = fused;
	uses->count = MAX(uses->count, index + 1);
	*field = fused;
	element->shortcut = index;
}
