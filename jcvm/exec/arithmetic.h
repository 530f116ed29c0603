/* SPDX-License-Identifier: MIT */
/* OP_ARITHMETIC: the instructions on ints, and division. */
#ifndef JCVM_EXEC_ARITHMETIC_H
#define JCVM_EXEC_ARITHMETIC_H

#include "jcvm/cap/opcodes.h"
#include "jcvm/link/op.h"

/* The bits of a shift distance that count. */
#define SHIFT_MASK 0x1f

/* 64 bits hold every result, even that of dividing the least int by -1. */
static inline int64_t calculate(enum jc_opcode opcode, int64_t left, int64_t right)
{
	switch (opcode) {
	case JC_IADD:
		return left + right;
	case JC_ISUB:
		return left - right;
	case JC_IMUL:
		return left * right;
	case JC_SDIV:
	case JC_IDIV:
		return left / right;
	case JC_SREM:
	case JC_IREM:
		return left % right;
	case JC_INEG:
		return -left;
	case JC_ISHL:
		return (uint32_t)left << (right & SHIFT_MASK);
	case JC_ISHR:
		return left >> (right & SHIFT_MASK);
	case JC_IUSHR:
		return (uint32_t)left >> (right & SHIFT_MASK);
	case JC_IAND:
		return left & right;
	case JC_IOR:
		return left | right;
	case JC_IXOR:
		return left ^ right;
	case JC_I2B:
		return (int8_t)left;
	case JC_ICMP:
		return (left > right) - (left < right);
	default: /* s2i and i2s */
		return left;
	}
}

/* False for a division by zero. */
static inline bool arithmetic(const struct op *op, jslot *slots)
{
	int32_t left = slots_number(slots + op->b, op->type);
	int32_t right = slots_number(slots + op->c, op->type);
	int64_t result;

	if (!right && op->opcode >= JC_SDIV && op->opcode <= JC_IREM)
		return false;

	result = calculate(op->opcode, left, right);
	if (op->gives_int)
		slots_set_int(slots + op->a, result);
	else
		slots[op->a] = slot_of_short(result);
	return true;
}

#endif
