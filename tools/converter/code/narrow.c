// SPDX-License-Identifier: MIT
/*
 * Java computes in 32 bits and a card prefers 16; the results must be the same (JCVM 2.2.3.1).
 * Sixteen are enough for a value in two cases:
 *
 *  - its range lies within short, so the upper bits repeat the sign;
 *  - no user of it looks at more than its low 16 bits.
 *
 * The flow analysis gave the ranges. Here demands for bits travel backwards, from the users of
 * each value to its makers, until they stop growing. Then this holds:
 *
 *  - An instruction that computes in int gets exact operands, and so gives an exact result.
 *  - One that computes in short gets its result right in as many low bits as were demanded.
 *  - Whoever wants an exact value demands 32 bits, or 16 if its range lies within short.
 */
#include "tools/converter/code/code.h"

#define BYTE_BITS	    8
#define SHIFT_DISTANCE_BITS 5

static bool fits_short(struct range range)
{
	return range_within(range, RANGE_SHORT);
}

/* All of these return whether a demand grew. */
static bool demand(struct value *value, unsigned int bits)
{
	struct value *web = web_of(value);

	if (bits <= web->bits)
		return false;
	web->bits = bits;
	return true;
}

static bool demand_int(struct operand *operand)
{
	operand->wide = true;
	return demand(operand->value, fits_short(operand->range) ? SHORT_BITS : INT_BITS);
}

static bool compute_in_int(struct instruction *insn)
{
	bool grew = false;

	insn->wide = true;
	for (size_t i = 0; i < operand_count(insn); i++)
		grew |= demand_int(&insn->operands[i]);
	return grew;
}

static bool compute_in_short(struct instruction *insn, unsigned int first_bits,
			     unsigned int second_bits)
{
	bool grew = demand(insn->operands[0].value, first_bits);

	if (operand_count(insn) == 2)
		grew |= demand(insn->operands[1].value, second_bits);
	return grew;
}

static unsigned int demanded_bits(struct instruction *insn)
{
	unsigned int bits = web_of(&insn->result)->bits;

	return fits_short(insn->range) ? MIN(bits, SHORT_BITS) : bits;
}

static bool operands_fit_short(const struct instruction *insn)
{
	for (size_t i = 0; i < operand_count(insn); i++) {
		if (!fits_short(insn->operands[i].range))
			return false;
	}
	return true;
}

/* Above the highest one of a constant mask, the other operand has no effect. */
static unsigned int bits_through_mask(struct range mask, unsigned int bits)
{
	if (mask.low != mask.high || mask.low < 0)
		return bits;
	return MIN(bits, range_bit_length(mask.low));
}

/*
 * The bits that move down must be among the low 16, or repeat the sign. For the second case
 * sushr, like iushr, extends the sign to 32 bits before it shifts (JCVM 7.5.107).
 */
static bool narrow_right_shift(struct instruction *insn, unsigned int bits)
{
	unsigned int reach = bits + range_shift_distance(insn->operands[1].range).high;

	if (reach > SHORT_BITS && !fits_short(insn->operands[0].range))
		return compute_in_int(insn);
	return compute_in_short(insn, MIN(reach, SHORT_BITS), SHIFT_DISTANCE_BITS);
}

static bool narrow_arithmetic(struct instruction *insn)
{
	unsigned int bits = demanded_bits(insn);

	if (bits > SHORT_BITS)
		return compute_in_int(insn);

	switch (insn->operation) {
	case IR_DIV:
	case IR_REM:
		if (!operands_fit_short(insn))
			return compute_in_int(insn);
		return compute_in_short(insn, SHORT_BITS, SHORT_BITS);
	case IR_SHR:
	case IR_USHR:
		return narrow_right_shift(insn, bits);
	case IR_SHL:
		return compute_in_short(insn, bits, SHIFT_DISTANCE_BITS);
	case IR_AND:
		return compute_in_short(insn, bits_through_mask(insn->operands[1].range, bits),
					bits);
	default:
		/* Carries only move upwards. */
		return compute_in_short(insn, bits, bits);
	}
}

/* Two numbers that are less than 2^16 apart are equal if their low 16 bits are. */
static bool is_near_equality(const struct instruction *insn)
{
	struct range difference = insn->operands[0].range;

	if (insn->operation != IR_IF || (insn->condition != IF_EQ && insn->condition != IF_NE))
		return false;
	if (operand_count(insn) == 2)
		difference = range_sub(difference, insn->operands[1].range);
	return range_within(difference, RANGE(-UINT16_MAX, UINT16_MAX));
}

static bool narrow_decision(struct instruction *insn)
{
	if (operands_fit_short(insn) || is_near_equality(insn))
		return compute_in_short(insn, SHORT_BITS, SHORT_BITS);
	return compute_in_int(insn);
}

/*
 * No array has more than 32767 elements. An index from 32768 to 65535 is negative as a short,
 * and out of bounds either way; any other must not wrap into the bounds.
 */
static bool needs_int(enum kind kind, struct range range)
{
	if (kind == KIND_INDEX)
		return !range_within(range, RANGE(INT16_MIN, UINT16_MAX));
	return kind == KIND_INT;
}

static bool demand_declared_types(struct instruction *insn)
{
	bool grew = false;

	for (size_t i = 0; i < operand_count(insn); i++) {
		struct operand *operand = &insn->operands[i];

		if (needs_int(insn->takes[i], operand->range))
			grew |= demand_int(operand);
		else if (insn->takes[i] != KIND_ANY)
			grew |= demand(operand->value, SHORT_BITS);
	}
	return grew;
}

static bool narrow_instruction(struct instruction *insn)
{
	unsigned int bits;

	if (insn->operation >= IR_ADD && insn->operation <= IR_XOR)
		return narrow_arithmetic(insn);

	switch (insn->operation) {
	case IR_LOAD:
		return demand(insn->variable, demanded_bits(insn));
	case IR_STORE:
		bits = web_of(&insn->result)->bits;
		return bits > SHORT_BITS ? compute_in_int(insn) : compute_in_short(insn, bits, 0);
	case IR_TO_BYTE:
		return compute_in_short(insn, MIN(demanded_bits(insn), BYTE_BITS), 0);
	case IR_TO_SHORT:
		return compute_in_short(insn, demanded_bits(insn), 0);
	case IR_IF:
	case IR_SWITCH:
		if (insn->takes[0] == KIND_NUMBER)
			return narrow_decision(insn);
		return false;
	default:
		return demand_declared_types(insn);
	}
}

/* A web is held as an int if anything wants it so. Where others want a short, they convert. */
static void choose_widths(struct instruction *insn)
{
	for (size_t i = 0; i < operand_count(insn); i++)
		web_of(insn->operands[i].value)->wide |= insn->operands[i].wide;

	if (insn->variable)
		insn->wide = web_of(insn->variable)->bits > SHORT_BITS;
	if (insn->gives == KIND_INT)
		insn->wide = true;
}

void code_narrow(struct code *code)
{
	bool grew;

	do {
		grew = false;
		for (size_t i = code->count; i--;) {
			if (code->instructions[i].operands)
				grew |= narrow_instruction(&code->instructions[i]);
		}
	} while (grew);

	for (size_t i = 0; i < code->count; i++) {
		if (code->instructions[i].operands)
			choose_widths(&code->instructions[i]);
	}
}
