// SPDX-License-Identifier: MIT
#include "jcvm/cap/instruction.h"

#define JUMP_SIZE 2

static int32_t read_signed(struct reader *in, char type)
{
	if (type == 'b')
		return (int8_t)read_u8(in);
	if (type == 's')
		return (int16_t)read_u16(in);
	return (int32_t)read_u32(in);
}

static bool is_lookup(const struct instruction *insn)
{
	return insn->opcode == JC_SLOOKUPSWITCH || insn->opcode == JC_ILOOKUPSWITCH;
}

static size_t case_size(const struct instruction *insn)
{
	return JUMP_SIZE + (is_lookup(insn) ? 2 * type_words(insn->info->type) : 0);
}

static void read_cases(struct instruction *insn, struct reader *in)
{
	if (is_lookup(insn)) {
		insn->case_count = read_u16(in);
	} else {
		int64_t low = read_signed(in, insn->info->type);
		int64_t high = read_signed(in, insn->info->type);

		if (high < low || high - low > UINT16_MAX) {
			in->overrun = true;
			return;
		}
		insn->value = low;
		insn->case_count = high - low + 1;
	}
	insn->cases = read_bytes(in, insn->case_count * case_size(insn));
}

static void read_operand(struct instruction *insn, struct reader *in, char operand)
{
	switch (operand) {
	case 'u':
		insn->value = read_u8(in);
		break;
	case 'l':
		insn->local = read_u8(in);
		break;
	case 'k':
		insn->token = read_u8(in);
		break;
	case 'x':
	case 'X':
		insn->index = read_number(in, operand == 'x' ? 1 : 2);
		break;
	case 'j':
	case 'J':
		insn->target = insn->offset + read_signed(in, operand == 'j' ? 'b' : 's');
		break;
	case 'T':
	case 'L':
		read_cases(insn, in);
		break;
	default:
		insn->value = read_signed(in, operand);
	}
}

bool instruction_read(struct instruction *insn, struct bytes component, int offset, int end)
{
	struct reader in = reader_of(bytes_of(component.data + offset, MAX(end - offset, 0)));
	uint8_t opcode = read_u8(&in);

	if (opcode >= JC_OPCODES)
		return false;

	*insn = (struct instruction){
		.opcode = opcode,
		.info = &opcode_table[opcode],
		.offset = offset,
	};
	if (insn->info->family == FAMILY_LOAD || insn->info->family == FAMILY_STORE)
		insn->local = insn->info->implied;
	else
		insn->value = insn->info->implied;

	for (const char *operand = insn->info->operands; *operand; operand++)
		read_operand(insn, &in, *operand);

	insn->next = end - in.left;
	return !in.overrun;
}

struct switch_case instruction_case(const struct instruction *insn, size_t index)
{
	struct reader in = reader_of(insn->cases);
	struct switch_case result;

	read_bytes(&in, index * case_size(insn));
	if (is_lookup(insn))
		result.match = read_signed(&in, insn->info->type);
	else
		result.match = insn->value + (int32_t)index;
	result.target = insn->offset + read_signed(&in, 's');
	return result;
}
