// SPDX-License-Identifier: MIT
#include "tools/converter/code/java_opcodes.h"

#include "tools/converter/advice.h"

#define OPCODE_LAST 0xc9

#define NO_SUBROUTINES \
	"this finally block was compiled for Java 5 or older; compile it with a newer javac"
#define NO_LARGE_NUMBERS \
	"Java Card has no long, float or double; use short or int, or a byte array for larger numbers"

static const struct java_opcode opcodes[OPCODE_LAST + 1] = {
	[0x00] = { IR_NOP, FORMAT_NONE, "" },			       /* nop */
	[0x01] = { IR_NULL, FORMAT_NONE, "", 'A' },		       /* aconst_null */
	[0x02] = { IR_CONSTANT, FORMAT_NONE, "", 'N', -1 },	       /* iconst_m1 */
	[0x03] = { IR_CONSTANT, FORMAT_NONE, "", 'N', 0 },	       /* iconst_0 */
	[0x04] = { IR_CONSTANT, FORMAT_NONE, "", 'N', 1 },	       /* iconst_1 */
	[0x05] = { IR_CONSTANT, FORMAT_NONE, "", 'N', 2 },	       /* iconst_2 */
	[0x06] = { IR_CONSTANT, FORMAT_NONE, "", 'N', 3 },	       /* iconst_3 */
	[0x07] = { IR_CONSTANT, FORMAT_NONE, "", 'N', 4 },	       /* iconst_4 */
	[0x08] = { IR_CONSTANT, FORMAT_NONE, "", 'N', 5 },	       /* iconst_5 */
	[0x10] = { IR_CONSTANT, FORMAT_BYTE, "", 'N' },		       /* bipush */
	[0x11] = { IR_CONSTANT, FORMAT_SHORT, "", 'N' },	       /* sipush */
	[0x12] = { IR_CONSTANT, FORMAT_POOL_BYTE, "", 'N' },	       /* ldc */
	[0x13] = { IR_CONSTANT, FORMAT_POOL, "", 'N' },		       /* ldc_w */
	[0x14] = { IR_CONSTANT, FORMAT_POOL, "", 'N' },		       /* ldc2_w */
	[0x15] = { IR_LOAD, FORMAT_LOCAL, "", 'N' },		       /* iload */
	[0x19] = { IR_LOAD, FORMAT_LOCAL, "", 'A' },		       /* aload */
	[0x1a] = { IR_LOAD, FORMAT_LOCAL_IMPLIED, "", 'N', 0 },	       /* iload_0 */
	[0x1b] = { IR_LOAD, FORMAT_LOCAL_IMPLIED, "", 'N', 1 },	       /* iload_1 */
	[0x1c] = { IR_LOAD, FORMAT_LOCAL_IMPLIED, "", 'N', 2 },	       /* iload_2 */
	[0x1d] = { IR_LOAD, FORMAT_LOCAL_IMPLIED, "", 'N', 3 },	       /* iload_3 */
	[0x2a] = { IR_LOAD, FORMAT_LOCAL_IMPLIED, "", 'A', 0 },	       /* aload_0 */
	[0x2b] = { IR_LOAD, FORMAT_LOCAL_IMPLIED, "", 'A', 1 },	       /* aload_1 */
	[0x2c] = { IR_LOAD, FORMAT_LOCAL_IMPLIED, "", 'A', 2 },	       /* aload_2 */
	[0x2d] = { IR_LOAD, FORMAT_LOCAL_IMPLIED, "", 'A', 3 },	       /* aload_3 */
	[0x2e] = { IR_ARRAY_LOAD, FORMAT_NONE, "AX", 'I' },	       /* iaload */
	[0x32] = { IR_ARRAY_LOAD, FORMAT_NONE, "AX", 'A' },	       /* aaload */
	[0x33] = { IR_ARRAY_LOAD, FORMAT_NONE, "AX", 'B' },	       /* baload */
	[0x35] = { IR_ARRAY_LOAD, FORMAT_NONE, "AX", 'S' },	       /* saload */
	[0x36] = { IR_STORE, FORMAT_LOCAL, "N" },		       /* istore */
	[0x3a] = { IR_STORE, FORMAT_LOCAL, "A" },		       /* astore */
	[0x3b] = { IR_STORE, FORMAT_LOCAL_IMPLIED, "N", 0, 0 },	       /* istore_0 */
	[0x3c] = { IR_STORE, FORMAT_LOCAL_IMPLIED, "N", 0, 1 },	       /* istore_1 */
	[0x3d] = { IR_STORE, FORMAT_LOCAL_IMPLIED, "N", 0, 2 },	       /* istore_2 */
	[0x3e] = { IR_STORE, FORMAT_LOCAL_IMPLIED, "N", 0, 3 },	       /* istore_3 */
	[0x4b] = { IR_STORE, FORMAT_LOCAL_IMPLIED, "A", 0, 0 },	       /* astore_0 */
	[0x4c] = { IR_STORE, FORMAT_LOCAL_IMPLIED, "A", 0, 1 },	       /* astore_1 */
	[0x4d] = { IR_STORE, FORMAT_LOCAL_IMPLIED, "A", 0, 2 },	       /* astore_2 */
	[0x4e] = { IR_STORE, FORMAT_LOCAL_IMPLIED, "A", 0, 3 },	       /* astore_3 */
	[0x4f] = { IR_ARRAY_STORE, FORMAT_NONE, "AXI" },	       /* iastore */
	[0x53] = { IR_ARRAY_STORE, FORMAT_NONE, "AXA" },	       /* aastore */
	[0x54] = { IR_ARRAY_STORE, FORMAT_NONE, "AXB" },	       /* bastore */
	[0x56] = { IR_ARRAY_STORE, FORMAT_NONE, "AXS" },	       /* sastore */
	[0x57] = { IR_POP, FORMAT_NONE, "*" },			       /* pop */
	[0x58] = { IR_POP, FORMAT_NONE, "**" },			       /* pop2 */
	[0x59] = { IR_DUP, FORMAT_NONE, "*", 0, 1 },		       /* dup */
	[0x5a] = { IR_DUP, FORMAT_NONE, "**", 0, 1 },		       /* dup_x1 */
	[0x5b] = { IR_DUP, FORMAT_NONE, "***", 0, 1 },		       /* dup_x2 */
	[0x5c] = { IR_DUP, FORMAT_NONE, "**", 0, 2 },		       /* dup2 */
	[0x5d] = { IR_DUP, FORMAT_NONE, "***", 0, 2 },		       /* dup2_x1 */
	[0x5e] = { IR_DUP, FORMAT_NONE, "****", 0, 2 },		       /* dup2_x2 */
	[0x5f] = { IR_SWAP, FORMAT_NONE, "**" },		       /* swap */
	[0x60] = { IR_ADD, FORMAT_NONE, "NN", 'N' },		       /* iadd */
	[0x64] = { IR_SUB, FORMAT_NONE, "NN", 'N' },		       /* isub */
	[0x68] = { IR_MUL, FORMAT_NONE, "NN", 'N' },		       /* imul */
	[0x6c] = { IR_DIV, FORMAT_NONE, "NN", 'N' },		       /* idiv */
	[0x70] = { IR_REM, FORMAT_NONE, "NN", 'N' },		       /* irem */
	[0x74] = { IR_NEG, FORMAT_NONE, "N", 'N' },		       /* ineg */
	[0x78] = { IR_SHL, FORMAT_NONE, "NN", 'N' },		       /* ishl */
	[0x7a] = { IR_SHR, FORMAT_NONE, "NN", 'N' },		       /* ishr */
	[0x7c] = { IR_USHR, FORMAT_NONE, "NN", 'N' },		       /* iushr */
	[0x7e] = { IR_AND, FORMAT_NONE, "NN", 'N' },		       /* iand */
	[0x80] = { IR_OR, FORMAT_NONE, "NN", 'N' },		       /* ior */
	[0x82] = { IR_XOR, FORMAT_NONE, "NN", 'N' },		       /* ixor */
	[0x84] = { IR_INCREMENT, FORMAT_INCREMENT, "" },	       /* iinc */
	[0x91] = { IR_TO_BYTE, FORMAT_NONE, "N", 'B' },		       /* i2b */
	[0x93] = { IR_TO_SHORT, FORMAT_NONE, "N", 'S' },	       /* i2s */
	[0x99] = { IR_IF, FORMAT_BRANCH, "N", 0, IF_EQ },	       /* ifeq */
	[0x9a] = { IR_IF, FORMAT_BRANCH, "N", 0, IF_NE },	       /* ifne */
	[0x9b] = { IR_IF, FORMAT_BRANCH, "N", 0, IF_LT },	       /* iflt */
	[0x9c] = { IR_IF, FORMAT_BRANCH, "N", 0, IF_GE },	       /* ifge */
	[0x9d] = { IR_IF, FORMAT_BRANCH, "N", 0, IF_GT },	       /* ifgt */
	[0x9e] = { IR_IF, FORMAT_BRANCH, "N", 0, IF_LE },	       /* ifle */
	[0x9f] = { IR_IF, FORMAT_BRANCH, "NN", 0, IF_EQ },	       /* if_icmpeq */
	[0xa0] = { IR_IF, FORMAT_BRANCH, "NN", 0, IF_NE },	       /* if_icmpne */
	[0xa1] = { IR_IF, FORMAT_BRANCH, "NN", 0, IF_LT },	       /* if_icmplt */
	[0xa2] = { IR_IF, FORMAT_BRANCH, "NN", 0, IF_GE },	       /* if_icmpge */
	[0xa3] = { IR_IF, FORMAT_BRANCH, "NN", 0, IF_GT },	       /* if_icmpgt */
	[0xa4] = { IR_IF, FORMAT_BRANCH, "NN", 0, IF_LE },	       /* if_icmple */
	[0xa5] = { IR_IF, FORMAT_BRANCH, "AA", 0, IF_EQ },	       /* if_acmpeq */
	[0xa6] = { IR_IF, FORMAT_BRANCH, "AA", 0, IF_NE },	       /* if_acmpne */
	[0xa7] = { IR_GOTO, FORMAT_BRANCH, "" },		       /* goto */
	[0xaa] = { IR_SWITCH, FORMAT_TABLE_SWITCH, "N" },	       /* tableswitch */
	[0xab] = { IR_SWITCH, FORMAT_LOOKUP_SWITCH, "N" },	       /* lookupswitch */
	[0xac] = { IR_RETURN, FORMAT_NONE, "N" },		       /* ireturn */
	[0xb0] = { IR_RETURN, FORMAT_NONE, "A" },		       /* areturn */
	[0xb1] = { IR_RETURN, FORMAT_NONE, "" },		       /* return */
	[0xb2] = { IR_GET_STATIC, FORMAT_POOL, NULL },		       /* getstatic */
	[0xb3] = { IR_PUT_STATIC, FORMAT_POOL, NULL },		       /* putstatic */
	[0xb4] = { IR_GET_FIELD, FORMAT_POOL, NULL },		       /* getfield */
	[0xb5] = { IR_PUT_FIELD, FORMAT_POOL, NULL },		       /* putfield */
	[0xb6] = { IR_INVOKE_VIRTUAL, FORMAT_POOL, NULL },	       /* invokevirtual */
	[0xb7] = { IR_INVOKE_SPECIAL, FORMAT_POOL, NULL },	       /* invokespecial */
	[0xb8] = { IR_INVOKE_STATIC, FORMAT_POOL, NULL },	       /* invokestatic */
	[0xb9] = { IR_INVOKE_INTERFACE, FORMAT_POOL_AND_COUNT, NULL }, /* invokeinterface */
	[0xba] = { IR_INVOKE_STATIC, FORMAT_DYNAMIC, NULL },	       /* invokedynamic */
	[0xbb] = { IR_NEW, FORMAT_POOL, "", 'A' },		       /* new */
	[0xbc] = { IR_NEW_ARRAY, FORMAT_ARRAY_TYPE, "X", 'A' },	       /* newarray */
	[0xbd] = { IR_NEW_ARRAY, FORMAT_POOL, "X", 'A' },	       /* anewarray */
	[0xbe] = { IR_ARRAY_LENGTH, FORMAT_NONE, "A", 'S' },	       /* arraylength */
	[0xbf] = { IR_THROW, FORMAT_NONE, "A" },		       /* athrow */
	[0xc0] = { IR_CHECKCAST, FORMAT_POOL, "A", 'A' },	       /* checkcast */
	[0xc1] = { IR_INSTANCEOF, FORMAT_POOL, "A", 'B' },	       /* instanceof */
	[0xc4] = { IR_NOP, FORMAT_WIDE, "" },			       /* wide */
	[0xc6] = { IR_IF, FORMAT_BRANCH, "A", 0, IF_EQ },	       /* ifnull */
	[0xc7] = { IR_IF, FORMAT_BRANCH, "A", 0, IF_NE },	       /* ifnonnull */
	[0xc8] = { IR_GOTO, FORMAT_BRANCH_WIDE, "" },		       /* goto_w */
};

static const char *const refusals[OPCODE_LAST + 1] = {
	[0x34] = NO_CHAR,		     /* caload */
	[0x55] = NO_CHAR,		     /* castore */
	[0x92] = NO_CHAR,		     /* i2c */
	[0xa8] = NO_SUBROUTINES,	     /* jsr */
	[0xa9] = NO_SUBROUTINES,	     /* ret */
	[0xc2] = NO_SYNCHRONIZED,	     /* monitorenter */
	[0xc3] = NO_SYNCHRONIZED,	     /* monitorexit */
	[0xc5] = NO_MULTIDIMENSIONAL_ARRAYS, /* multianewarray */
	[0xc9] = NO_SUBROUTINES,	     /* jsr_w */
};

const struct java_opcode *java_opcode(uint8_t opcode)
{
	return opcode <= OPCODE_LAST && opcodes[opcode].operation ? &opcodes[opcode] : NULL;
}

const char *java_opcode_refusal(uint8_t opcode)
{
	if (opcode > OPCODE_LAST)
		return NULL;
	return refusals[opcode] ? refusals[opcode] : NO_LARGE_NUMBERS;
}
