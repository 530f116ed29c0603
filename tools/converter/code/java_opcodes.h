/* SPDX-License-Identifier: MIT */
/* The instructions of the Java machine (JVMS chapter 6), and which of them a card has. */
#ifndef TOOLS_CONVERTER_CODE_JAVA_OPCODES_H
#define TOOLS_CONVERTER_CODE_JAVA_OPCODES_H

#include "tools/converter/code/code.h"

/* What follows the opcode. */
enum java_format {
	FORMAT_NONE,
	FORMAT_LOCAL_IMPLIED,
	FORMAT_LOCAL,
	FORMAT_INCREMENT,
	FORMAT_BYTE,
	FORMAT_SHORT,
	FORMAT_POOL_BYTE,
	FORMAT_POOL,
	FORMAT_POOL_AND_COUNT,
	FORMAT_ARRAY_TYPE,
	FORMAT_BRANCH,
	FORMAT_BRANCH_WIDE,
	FORMAT_TABLE_SWITCH,
	FORMAT_LOOKUP_SWITCH,
	FORMAT_WIDE,
	FORMAT_DYNAMIC,
};

struct java_opcode {
	enum operation operation;
	enum java_format format;
	const char *takes; /* NULL if it follows from the operands */
	char gives;
	int implied; /* the constant, variable, condition or number of copies in the opcode */
};

/* NULL if a card has no such instruction. */
const struct java_opcode *java_opcode(uint8_t opcode);

/* Why it has none, and what to write instead. NULL if Java has none either. */
const char *java_opcode_refusal(uint8_t opcode);

#endif
