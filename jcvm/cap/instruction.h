/* SPDX-License-Identifier: MIT */
/* One instruction of the Method component, with its operands read. */
#ifndef JCVM_CAP_INSTRUCTION_H
#define JCVM_CAP_INSTRUCTION_H

#include "jcvm/cap/opcodes.h"
#include "lib/bytes.h"

/* Offsets count from the start of the component. Targets are not checked. */
struct instruction {
	enum jc_opcode opcode;
	const struct opcode_info *info;
	int offset;
	int next;

	int32_t value;	/* a constant or increment; mn, atype or nargs; the low of a table switch */
	uint16_t index; /* into the constant pool */
	uint8_t local;
	uint8_t token;
	int target; /* of a branch, or the default of a switch */

	size_t case_count;
	struct bytes cases;
};

struct switch_case {
	int32_t match;
	int target;
};

/* False if the opcode is unknown, or the instruction does not end before @end. */
bool instruction_read(struct instruction *insn, struct bytes component, int offset, int end);

struct switch_case instruction_case(const struct instruction *insn, size_t index);

static inline bool instruction_has_target(const struct instruction *insn)
{
	enum opcode_family family = insn->info->family;

	return family == FAMILY_IF || family == FAMILY_GOTO || family == FAMILY_JSR ||
	       family == FAMILY_SWITCH;
}

/* Whether the next instruction can run after it, which for jsr is by way of ret. */
static inline bool instruction_continues(const struct instruction *insn)
{
	enum opcode_family family = insn->info->family;

	return family != FAMILY_GOTO && family != FAMILY_RET && family != FAMILY_SWITCH &&
	       family != FAMILY_RETURN && family != FAMILY_THROW;
}

/* The two halves of the operand of dup_x and swap_x. */
static inline unsigned int instruction_m(const struct instruction *insn)
{
	return insn->value >> 4;
}

static inline unsigned int instruction_n(const struct instruction *insn)
{
	return insn->value & 0xf;
}

#endif
