/* SPDX-License-Identifier: MIT */
/* A method in the card's instructions (JCVM chapter 7): as a list, and then as bytes. */
#ifndef TOOLS_CONVERTER_CODE_BYTECODE_H
#define TOOLS_CONVERTER_CODE_BYTECODE_H

#include "tools/converter/cap/constant_pool.h"
#include "tools/converter/code/code.h"

#define SELECTED_OPERANDS_MAX 4

struct selected {
	uint8_t opcode; /* of a branch, the one with a one-byte offset */
	uint8_t operands[SELECTED_OPERANDS_MAX];
	uint8_t operands_len;
	uint8_t index_at;  /* where among the operands a constant pool index is */
	uint8_t index_len; /* 0 if there is none */

	const struct instruction *jump; /* the branch or switch whose targets it has */
	bool far;
	size_t offset;
};

/* Offsets count from the first instruction. */
struct pool_reference {
	uint16_t offset;
	uint8_t len;
};

struct card_handler {
	uint16_t start;
	uint16_t end;
	uint16_t target;
	uint16_t catch_type_index;
};

struct bytecode {
	/* From selection. Sizes are in words. */
	struct selected *selected;
	size_t selected_count;
	unsigned int max_stack;
	unsigned int nargs;
	unsigned int max_locals; /* without the arguments */
	unsigned int *homes;	 /* the card's index for each of Java's local variables */

	/* From assembly */
	struct bytes body;
	struct pool_reference *references;
	size_t reference_count;
	struct card_handler *handlers; /* in the order of JCVM 6.10 */
	size_t handler_count;
};

/* These set method->bytecode between them. Selection also takes an abstract method. */
bool code_select(struct converter *conv, struct constant_pool *pool, struct java_method *method);
bool code_assemble(struct converter *conv, struct constant_pool *pool, struct java_method *method);

#endif
