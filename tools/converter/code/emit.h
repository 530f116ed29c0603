/* SPDX-License-Identifier: MIT */
/* Appends the card's instructions to a method, each in its shortest form. For select.c. */
#ifndef TOOLS_CONVERTER_CODE_EMIT_H
#define TOOLS_CONVERTER_CODE_EMIT_H

#include "tools/converter/code/bytecode.h"

struct emitter {
	struct arena *arena;
	struct bytecode *bytecode;
	int depth; /* of the operand stack, in words */
};

/* In the order of the card's families of instructions, such as getfield_a, _b, _s and _i. */
enum card_type {
	CARD_REFERENCE,
	CARD_BYTE,
	CARD_SHORT,
	CARD_INT
};

static inline int card_words(enum card_type type)
{
	return type == CARD_INT ? 2 : 1;
}

/* These leave it to the caller to account for the stack. */
void emit(struct emitter *emitter, uint8_t opcode);
void emit_with(struct emitter *emitter, uint8_t opcode, uint32_t operand, size_t len);
void emit_jump(struct emitter *emitter, uint8_t opcode, const struct instruction *jump);
void emit_constant(struct emitter *emitter, int32_t number, bool wide);
void emit_load(struct emitter *emitter, enum card_type type, unsigned int home);
void emit_store(struct emitter *emitter, enum card_type type, unsigned int home);
void emit_increment(struct emitter *emitter, bool wide, unsigned int home, int16_t amount);

/* These add an operand to the instruction emitted last. */
void emit_operand(struct emitter *emitter, uint32_t operand, size_t len);
void emit_index(struct emitter *emitter, uint16_t index, size_t len);

/* Notes that the stack has grown by @words, or shrunk. */
void emit_stack_change(struct emitter *emitter, int words);

/* These work on the top of the stack, and account for it. */
void emit_conversion(struct emitter *emitter, bool from_wide, bool to_wide);
void emit_index_clamp(struct emitter *emitter);
void emit_null_check(struct emitter *emitter);

#endif
