// SPDX-License-Identifier: MIT
#include "tools/converter/code/emit.h"

#define SMALL_CONSTANT_MIN (-1)
#define SMALL_CONSTANT_MAX 5
#define IMPLIED_LOCALS	   4

/* The offset of a short branch that skips two one-byte instructions. */
#define SKIP_TWO 4

static struct selected *last(struct emitter *emitter)
{
	return &emitter->bytecode->selected[emitter->bytecode->selected_count - 1];
}

void emit(struct emitter *emitter, uint8_t opcode)
{
	struct bytecode *bytecode = emitter->bytecode;

	ARENA_APPEND(emitter->arena, bytecode->selected, bytecode->selected_count)->opcode = opcode;
}

void emit_operand(struct emitter *emitter, uint32_t operand, size_t len)
{
	struct selected *selected = last(emitter);
	struct writer out = WRITER_OF_ARRAY(selected->operands);

	out.len = selected->operands_len;
	write_number(&out, operand, len);
	selected->operands_len = out.len;
}

void emit_index(struct emitter *emitter, uint16_t index, size_t len)
{
	last(emitter)->index_at = last(emitter)->operands_len;
	last(emitter)->index_len = len;
	emit_operand(emitter, index, len);
}

void emit_with(struct emitter *emitter, uint8_t opcode, uint32_t operand, size_t len)
{
	emit(emitter, opcode);
	emit_operand(emitter, operand, len);
}

void emit_jump(struct emitter *emitter, uint8_t opcode, const struct instruction *jump)
{
	emit(emitter, opcode);
	last(emitter)->jump = jump;
}

void emit_constant(struct emitter *emitter, int32_t number, bool wide)
{
	if (!wide)
		number = (int16_t)number;

	if (number >= SMALL_CONSTANT_MIN && number <= SMALL_CONSTANT_MAX)
		emit(emitter, (wide ? JC_ICONST_0 : JC_SCONST_0) + number);
	else if (number == (int8_t)number)
		emit_with(emitter, wide ? JC_BIPUSH : JC_BSPUSH, number, sizeof(int8_t));
	else if (number == (int16_t)number)
		emit_with(emitter, wide ? JC_SIPUSH : JC_SSPUSH, number, sizeof(int16_t));
	else
		emit_with(emitter, JC_IIPUSH, number, sizeof(int32_t));
}

/* Local variables are references, shorts or ints, and their instructions are in that order. */
static void emit_local(struct emitter *emitter, uint8_t general, uint8_t implied,
		       enum card_type type, unsigned int home)
{
	unsigned int family = type == CARD_REFERENCE ? 0 : card_words(type);

	if (home < IMPLIED_LOCALS)
		emit(emitter, implied + family * IMPLIED_LOCALS + home);
	else
		emit_with(emitter, general + family, home, 1);
}

void emit_load(struct emitter *emitter, enum card_type type, unsigned int home)
{
	emit_local(emitter, JC_ALOAD, JC_ALOAD_0, type, home);
}

void emit_store(struct emitter *emitter, enum card_type type, unsigned int home)
{
	emit_local(emitter, JC_ASTORE, JC_ASTORE_0, type, home);
}

void emit_increment(struct emitter *emitter, bool wide, unsigned int home, int16_t amount)
{
	if (amount == (int8_t)amount) {
		emit_with(emitter, wide ? JC_IINC : JC_SINC, home, 1);
		emit_operand(emitter, amount, sizeof(int8_t));
	} else {
		emit_with(emitter, wide ? JC_IINC_W : JC_SINC_W, home, 1);
		emit_operand(emitter, amount, sizeof(int16_t));
	}
}

void emit_stack_change(struct emitter *emitter, int words)
{
	emitter->depth += words;
	emitter->bytecode->max_stack = MAX((int)emitter->bytecode->max_stack, emitter->depth);
}

void emit_conversion(struct emitter *emitter, bool from_wide, bool to_wide)
{
	if (from_wide == to_wide)
		return;

	emit(emitter, to_wide ? JC_S2I : JC_I2S);
	emit_stack_change(emitter, to_wide ? 1 : -1);
}

/* Makes a short index of an int: "index == (short)index ? index : -1". */
void emit_index_clamp(struct emitter *emitter)
{
	emit(emitter, JC_DUP2);
	emit(emitter, JC_DUP2);
	emit_stack_change(emitter, 2 * card_words(CARD_INT));
	emit(emitter, JC_I2S);
	emit(emitter, JC_S2I);
	emit(emitter, JC_ICMP);
	emit_with(emitter, JC_IFEQ, SKIP_TWO, 1);
	emit_stack_change(emitter, -2 * card_words(CARD_INT));

	emit(emitter, JC_POP2);
	emit(emitter, JC_ICONST_M1);
	emit_conversion(emitter, true, false);
}

/* Throwing null throws NullPointerException. */
void emit_null_check(struct emitter *emitter)
{
	emit(emitter, JC_DUP);
	emit_stack_change(emitter, 1);
	emit_with(emitter, JC_IFNONNULL, SKIP_TWO, 1);
	emit(emitter, JC_ACONST_NULL);
	emit(emitter, JC_ATHROW);
	emit_stack_change(emitter, -1);
}
