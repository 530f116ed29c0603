// SPDX-License-Identifier: MIT
/*
 * Each instruction, with the result that JCVM chapter 7 defines. The translator treats
 * constants and variables differently, so operations are tried with both.
 */
#include "jcvm/cap/opcodes.h"
#include "tests/unit/jcvm/assembly.h"

/* Appends a decimal digit to local variable 1, from each of the topmost words in turn. */
#define DIGIT	 " sload_1 bspush 0A smul sadd sstore_1 "
#define DIGITS_3 DIGIT DIGIT DIGIT
#define START	 "sconst_0 sstore_1 "
#define RESULT	 " sload_1 sreturn"

static const struct assembly constants[] = {
	CASE("nop sconst_m1 sreturn", "-1"),
	CASE(START "sconst_0 sconst_1 sconst_2" DIGITS_3 RESULT, "210"),
	CASE(START "sconst_3 sconst_4 sconst_5" DIGITS_3 RESULT, "543"),
	CASE("iconst_m1 ireturn", "-1"),
	CASE("iconst_0 ireturn", "0"),
	CASE("iconst_1 ireturn", "1"),
	CASE("iconst_2 ireturn", "2"),
	CASE("iconst_3 ireturn", "3"),
	CASE("iconst_4 ireturn", "4"),
	CASE("iconst_5 ireturn", "5"),
	CASE("bspush 80 sreturn", "-128"),
	CASE("sspush 8001 sreturn", "-32767"),
	CASE("bipush FE ireturn", "-2"),
	CASE("sipush 8000 ireturn", "-32768"),
	CASE("iipush 12345678 ireturn", "305419896"),
	CASE("aconst_null instanceof 00" OBJECT "sreturn", "0"),
};

static const struct assembly variables[] = {
	CASE("sconst_4 sstore 08 sload 08 sreturn", "4"),
	CASE("sconst_1 sstore_0 sconst_2 sstore_2 sconst_4 sstore_3 sload_0 sload_2 sload_3 ssub "
	     "smul sreturn",
	     "-2"),
	CASE("iipush 00010002 istore 07 iload 07 ireturn", "65538"),
	CASE("iipush 00010002 istore_0 iconst_3 istore_2 iload_0 iload_2 isub ireturn", "65535"),
	CASE("iipush 00010002 istore_1 iconst_3 istore_3 iload_1 iload_3 isub ireturn", "65535"),
	CASE("iipush 00010002 istore_1 iload_1 istore_2 iload_2 ireturn", "65538"),
	CASE("aload_0 astore_1 aload_1 astore_2 aload_2 astore_3 aload_3 astore 08 aload 08 "
	     "instanceof 00" MAIN "sreturn",
	     "1"),
	CASE("sspush 7FFF sstore_1 sinc 01 01 sload_1 sreturn", "-32768"),
	CASE("sconst_0 sstore_1 sinc 01 80 sinc_w 01 0100 sload_1 sreturn", "128"),
	CASE("iipush 0000FFFF istore_1 iinc 01 01 iload_1 ireturn", "65536"),
	CASE("iconst_0 istore_1 iinc_w 01 8000 iload_1 ireturn", "-32768"),

	/* What was loaded keeps its value when the variable changes. */
	CASE("sconst_5 sstore_1 sload_1 sinc 01 01 sload_1 smul sreturn", "30"),
	CASE("sconst_5 sstore_1 sload_1 sload_1 sconst_2 sadd sstore_1 sload_1 ssub sreturn", "-2"),
	CASE("iconst_5 istore_1 iload_1 iinc 01 FA iload_1 imul ireturn", "-5"),
	CASE("sconst_1 sstore_1 sconst_2 sstore_2 sload_1 sload_2 sstore_1 sstore_2 sload_1 "
	     "sload_2 ssub sreturn",
	     "1"),
};

/* The digits read from the top of the stack down. */
static const struct assembly stack[] = {
	CASE("sconst_1 sconst_2 pop sreturn", "1"),
	CASE("sconst_1 iconst_2 pop2 sreturn", "1"),
	CASE(START "sconst_1 sconst_2 dup" DIGITS_3 RESULT, "221"),
	CASE(START "sconst_1 sconst_2 dup2" DIGITS_3 DIGIT RESULT, "2121"),
	CASE(START "sconst_1 sconst_2 dup_x 12" DIGITS_3 RESULT, "212"),
	CASE(START "sconst_1 sconst_2 sconst_3 dup_x 13" DIGITS_3 DIGIT RESULT, "3213"),
	CASE(START "sconst_1 sconst_2 sconst_3 dup_x 23" DIGITS_3 DIGIT DIGIT RESULT, "32132"),
	CASE(START "sconst_1 sconst_2 dup_x 20" DIGITS_3 DIGIT RESULT, "2121"),
	CASE(START "sconst_1 sconst_2 swap_x 11" DIGIT DIGIT RESULT, "12"),
	CASE(START "sconst_1 sconst_2 sconst_3 swap_x 12" DIGITS_3 RESULT, "213"),
	CASE(START "sconst_1 sconst_2 sconst_3 swap_x 21" DIGITS_3 RESULT, "132"),
	CASE("iconst_1 iipush 00010000 swap_x 22 isub ireturn", "65535"),
	CASE("sconst_3 sconst_4 smul dup sstore_1 sconst_1 sadd sload_1 smul sreturn", "156"),
};

static const struct assembly conversions[] = {
	CASE("sspush 8000 sneg sreturn", "-32768"),
	CASE("sconst_5 sneg sreturn", "-5"),
	CASE("iipush 80000000 ineg ireturn", "-2147483648"),
	CASE("iconst_5 ineg ireturn", "-5"),
	CASE("sspush 0180 s2b sreturn", "-128"),
	CASE("bspush 7F sconst_2 sadd s2b sreturn", "-127"),
	CASE("sspush 8000 s2i ireturn", "-32768"),
	CASE("iipush 12345680 i2b sreturn", "-128"),
	CASE("iipush 12348000 i2s sreturn", "-32768"),
	CASE("iipush 80000000 iconst_1 icmp sreturn", "-1"),
	CASE("iipush 00010000 sipush 7FFF icmp sreturn", "1"),
	CASE("iconst_2 iconst_2 icmp sreturn", "0"),
	CASE("sspush 8421 sconst_4 sshr sspush 0F0F sand sreturn", "2050"),
	CASE("sspush 012C sspush 012C smul bspush F6 sadd sconst_1 sadd sreturn", "24455"),
	CASE("sspush C001 sconst_1 sshl sspush 1021 sxor sconst_3 sxor sreturn", "-28640"),
	CASE("sconst_3 sconst_2 sshl dup sconst_5 sxor sadd sreturn", "21"),
};

static const struct operation {
	const char *name;
	int32_t left, right;
	const char *expected;
} operations[] = {
	{ "sadd", 32767, 1, "-32768" },
	{ "ssub", -32768, 1, "32767" },
	{ "ssub", 1, -32768, "-32767" },
	{ "smul", 300, -300, "-24464" },
	{ "sdiv", -7, 2, "-3" },
	{ "sdiv", -32768, -1, "-32768" },
	{ "sdiv", 1, 0, "java.lang.ArithmeticException" },
	{ "srem", -7, 2, "-1" },
	{ "srem", 7, -2, "1" },
	{ "srem", 1, 0, "java.lang.ArithmeticException" },
	{ "sshl", 3, 15, "-32768" },
	{ "sshl", 3, 16, "0" },
	{ "sshl", 3, 33, "6" },
	{ "sshr", -16, 2, "-4" },
	{ "sshr", -16, 20, "-1" },
	{ "sushr", -1, 1, "-1" },
	{ "sushr", -1, 20, "4095" },
	{ "sand", -2, 0x0f0f, "3854" },
	{ "sor", -256, 0x0f0f, "-241" },
	{ "sxor", -1, 0x0f0f, "-3856" },
	{ "iadd", INT32_MAX, 1, "-2147483648" },
	{ "isub", 65536, 1, "65535" },
	{ "imul", 100000, 100000, "1410065408" },
	{ "idiv", -700000, 3, "-233333" },
	{ "idiv", INT32_MIN, -1, "-2147483648" },
	{ "idiv", 1, 0, "java.lang.ArithmeticException" },
	{ "irem", -700000, 3, "-1" },
	{ "irem", INT32_MIN, -1, "0" },
	{ "irem", 1, 0, "java.lang.ArithmeticException" },
	{ "ishl", 3, 63, "-2147483648" },
	{ "ishr", INT32_MIN, 4, "-134217728" },
	{ "iushr", INT32_MIN, 4, "134217728" },
	{ "iand", -2, 0x10001, "65536" },
	{ "ior", 0x10000, 1, "65537" },
	{ "ixor", -1, 0x10000, "-65537" },
};

/* Which of -1, 0 and 1 make each branch jump, when compared with zero. */
static const struct {
	const char *condition;
	const char *taken;
} conditions[] = {
	{ "eq", "010" }, { "ne", "101" }, { "lt", "100" },
	{ "ge", "011" }, { "gt", "001" }, { "le", "110" },
};

#define JUMPED	     " 04 sconst_0 sreturn sconst_1 sreturn"
#define JUMPED_WIDE  " 0005 sconst_0 sreturn sconst_1 sreturn"
#define RETURN_1_2_3 " sconst_1 sreturn sconst_2 sreturn sconst_3 sreturn"
#define STABLE	     " stableswitch 000F FFFF 0000 000B 000D" RETURN_1_2_3
#define ITABLE	     " itableswitch 0013 0000FFFF 00010000 000F 0011" RETURN_1_2_3
#define SLOOKUP	     " slookupswitch 0011 0002 8000 000D 0007 000F" RETURN_1_2_3
#define ILOOKUP	     " ilookupswitch 0015 0002 80000000 0011 00010007 0013" RETURN_1_2_3

static const struct assembly control[] = {
	CASE("aconst_null ifnull" JUMPED, "1"),
	CASE("aload_0 ifnull_w" JUMPED_WIDE, "0"),
	CASE("aconst_null ifnonnull" JUMPED, "0"),
	CASE("aload_0 ifnonnull_w" JUMPED_WIDE, "1"),
	CASE("aload_0 dup if_acmpeq" JUMPED, "1"),
	CASE("aload_0 aconst_null if_acmpeq_w" JUMPED_WIDE, "0"),
	CASE("aload_0 new" OBJECT "if_acmpne" JUMPED, "1"),
	CASE("aload_0 dup if_acmpne_w" JUMPED_WIDE, "0"),
	CASE("goto" JUMPED, "1"),
	CASE("goto_w" JUMPED_WIDE, "1"),
	CASE("sconst_m1" STABLE, "1"),
	CASE("sconst_0" STABLE, "2"),
	CASE("sconst_1" STABLE, "3"),
	CASE("iipush 00010000" ITABLE, "2"),
	CASE("iconst_m1" ITABLE, "3"),
	CASE("sspush 8000" SLOOKUP, "1"),
	CASE("bspush 07" SLOOKUP, "2"),
	CASE("sspush 8001" SLOOKUP, "3"),
	CASE("iipush 80000000" ILOOKUP, "1"),
	CASE("iipush 00010007" ILOOKUP, "2"),
	CASE("bipush 07" ILOOKUP, "3"),
	CASE("sconst_1 sstore_1 jsr 0008 jsr 0005 sload_1 sreturn astore_2 sinc 01 03 ret 02", "7"),

	/* for (i = 0; i < limit; i++) sum += i; */
	CASE(START "sconst_0 sstore_2 sload_2 sconst_5 if_scmpge 0B sload_1 sload_2 sadd sstore_1 "
		   "sinc 02 01 goto F5" RESULT,
	     "10"),
	CASE(START "sconst_4 sstore_3 sconst_0 sstore_2 sload_2 sload_3 if_scmpge 0B sload_1 "
		   "sload_2 sadd sstore_1 sinc 02 01 goto F5" RESULT,
	     "6"),

	/* for (i = 4; i > 0; i--) sum += i; */
	CASE(START "sconst_4 sstore_2 sload_2 ifle 0B sload_1 sload_2 sadd sstore_1 sinc 02 FF "
		   "goto F6" RESULT,
	     "10"),

	/* b = 126; do sum++; while (++b < -127 || b > 0); */
	CASE(START "bspush 7E sstore_2 sinc 01 01 sload_2 sconst_1 sadd s2b sstore_2 sload_2 "
		   "bspush 81 if_scmplt F5 sload_2 ifgt F2" RESULT,
	     "3"),

	/* x = test ? 4 : 5; */
	CASE("sconst_1 ifeq 05 sconst_4 goto 03 sconst_5 sstore_1" RESULT, "4"),
};

#define ELEMENT(type, value) "sconst_2 newarray " type " dup sconst_1 " value

static const struct assembly arrays[] = {
	CASE(ELEMENT("0A", "sconst_1") " bastore sconst_1 baload sreturn", "1"),
	CASE(ELEMENT("0B", "sspush 0180") " bastore sconst_1 baload sreturn", "-128"),
	CASE(ELEMENT("0B", "bspush 80") " bastore sconst_1 baload sspush 00FF sand sreturn", "128"),
	CASE(ELEMENT("0C", "sspush 8001") " sastore sconst_1 saload sreturn", "-32767"),
	CASE(ELEMENT("0D", "iipush 80000001") " iastore sconst_1 iaload ireturn", "-2147483647"),
	CASE("sconst_1 anewarray" MAIN
	     "dup sconst_0 aload_0 aastore sconst_0 aaload instanceof 00" MAIN "sreturn",
	     "1"),
	CASE("sconst_3 newarray 0D arraylength sreturn", "3"),
	CASE("sconst_0 anewarray" OBJECT "arraylength sreturn", "0"),
	CASE("sconst_2 newarray 0B sconst_2 baload sreturn", "Exception: index 2 in an array of 2"),
	CASE("sconst_2 newarray 0C sconst_0 sconst_1 ssub saload sreturn", "Exception: index -1"),
	CASE("sconst_2 newarray 0D sconst_2 iconst_0 iastore iconst_0 ireturn", "ArrayIndexOutOf"),
	CASE("aconst_null sconst_0 baload sreturn", "java.lang.NullPointerException"),
	CASE("aconst_null arraylength sreturn", "java.lang.NullPointerException"),
	CASE("sconst_m1 newarray 0B arraylength sreturn", "java.lang.NegativeArraySizeException"),
	CASE("sconst_1 anewarray" MAIN "sconst_0 new" OBJECT "aastore sconst_0 sreturn",
	     "java.lang.ArrayStoreException"),
};

static const struct assembly fields[] = {
	CASE("aload_0 dup putfield_a 07 aload_0 getfield_a_w 0007 ifnonnull" JUMPED, "1"),
	CASE("aload_0 dup putfield_a_w 0007 getfield_a_this 07 ifnonnull" JUMPED, "1"),
	CASE("aload_0 putfield_a_this 07 aload_0 getfield_a 07 ifnonnull" JUMPED, "1"),
	CASE("aload_0 sspush 0180 putfield_b 08 aload_0 getfield_b_w 0008 sreturn", "-128"),
	CASE("aload_0 sconst_2 putfield_b_w 0008 getfield_b_this 08 sreturn", "2"),
	CASE("sconst_m1 putfield_b_this 08 aload_0 getfield_b 08 sreturn", "-1"),
	CASE("aload_0 sspush 8001 putfield_s 09 aload_0 getfield_s_w 0009 sreturn", "-32767"),
	CASE("aload_0 sconst_2 putfield_s_w 0009 getfield_s_this 09 sreturn", "2"),
	CASE("sconst_3 putfield_s_this 09 aload_0 getfield_s 09 sreturn", "3"),
	CASE("aload_0 iipush 00010002 putfield_i 0A aload_0 getfield_i_w 000A ireturn", "65538"),
	CASE("aload_0 iconst_m1 putfield_i_w 000A getfield_i_this 0A ireturn", "-1"),
	CASE("iconst_4 putfield_i_this 0A aload_0 getfield_i 0A ireturn", "4"),
	CASE("aconst_null getfield_s 09 sreturn", "java.lang.NullPointerException"),
	CASE("sconst_3 putfield_s_this 09 getfield_s_this 09 new" MAIN
	     "astore_0 getfield_s_this 09 sadd sreturn",
	     "3"),
	CASE("aload_0 putstatic_a 000B getstatic_a 000B ifnonnull" JUMPED, "1"),
	CASE("sspush 0180 putstatic_b 000C getstatic_b 000C getstatic_s 000D sadd sreturn", "-128"),
	CASE("sspush 8001 putstatic_s 000D getstatic_s 000D sreturn", "-32767"),
	CASE("iipush 80000001 putstatic_i 000E getstatic_i 000E ireturn", "-2147483647"),
};

static const struct assembly objects[] = {
	CASE("aload_0 checkcast 00" MAIN "instanceof 00" OBJECT "sreturn", "1"),
	CASE("aload_0 instanceof 00" CALLBACK "sreturn", "0"),
	CASE("aconst_null checkcast 00" MAIN "ifnull" JUMPED, "1"),
	CASE("new" OBJECT "checkcast 00" MAIN "ifnull" JUMPED, "java.lang.ClassCastException"),
	CASE("sconst_1 newarray 0B instanceof 0B 0000 sreturn", "1"),
	CASE("sconst_1 newarray 0A instanceof 0B 0000 sreturn", "0"),
	CASE("sconst_1 newarray 0C instanceof 00" OBJECT "sreturn", "1"),
	CASE("sconst_1 newarray 0C instanceof 0E" OBJECT "sreturn", "0"),
	CASE("sconst_1 anewarray" MAIN "instanceof 0E" OBJECT "sreturn", "1"),
	CASE("sconst_1 anewarray" CALLBACK "instanceof 0E" OBJECT "sreturn", "1"),
	CASE("sconst_1 anewarray" OBJECT "instanceof 0E" MAIN "sreturn", "0"),
	CASE("sconst_1 anewarray" MAIN "instanceof 00" MAIN "sreturn", "0"),
};

static const struct assembly calls[] = {
	{ "sconst_5 iconst_2 invokestatic" HELPER "ireturn", "3",
	  .helper = "04 30 sload_0 s2i iload_1 isub ireturn" },
	{ "aload_0 invokespecial" HELPER "instanceof 00" MAIN "sreturn", "1",
	  .helper = "01 10 aload_0 areturn" },
	{ "sconst_4 invokestatic" HELPER "sreturn", "4", .helper = "00 00 return" },
	{ "aconst_null invokespecial" HELPER "sconst_0 sreturn", "java.lang.NullPointerException",
	  .helper = "00 10 return" },
	{ "aload_0 dup invokevirtual 0014 sreturn", "1", .constants = "03810000" },
	{ "aload_0 invokespecial 0014 sreturn", "1", .constants = "04000106" },
	{ "aconst_null invokevirtual 0003 sreturn", .expected = "java.lang.NullPointerException" },
	{ "new 0014 dup sconst_3 sconst_4 invokespecial 0015 invokeinterface 01 0016 01 sreturn",
	  "3", .constants = "01800900 06800900 01800100" },
};

#define DIVIDE_BY_ZERO "sconst_1 sconst_0 sdiv sreturn pop sconst_5 sreturn"

static const struct assembly exceptions[] = {
	{ DIVIDE_BY_ZERO, "5", .catch = { 2, 3, 4, 0x11 } },
	{ DIVIDE_BY_ZERO, "5", .catch = { 0, 4, 4, 0 } },
	{ DIVIDE_BY_ZERO, "java.lang.ArithmeticException", .catch = { 0, 2, 4, 0 } },
	{ DIVIDE_BY_ZERO, "java.lang.ArithmeticException", .constants = "01810700",
	  .catch = { 0, 4, 4, 0x14 } },
	{ DIVIDE_BY_ZERO, "5", .constants = "01810200", .catch = { 0, 4, 4, 0x14 } },
	{ "invokestatic" HELPER "sreturn pop sconst_5 sreturn", "5",
	  .helper = "01 00 new" ARITHMETIC_EXCEPTION "athrow", .catch = { 0, 3, 4, 0x11 } },
	{ "aconst_null athrow", .expected = "java.lang.NullPointerException" },
};

static const struct {
	const struct assembly *cases;
	size_t count;
} tables[] = {
	{ constants, ARRAY_SIZE(constants) }, { variables, ARRAY_SIZE(variables) },
	{ stack, ARRAY_SIZE(stack) },	      { conversions, ARRAY_SIZE(conversions) },
	{ control, ARRAY_SIZE(control) },     { arrays, ARRAY_SIZE(arrays) },
	{ fields, ARRAY_SIZE(fields) },	      { objects, ARRAY_SIZE(objects) },
	{ calls, ARRAY_SIZE(calls) },	      { exceptions, ARRAY_SIZE(exceptions) },
};

static bool tried[JC_OPCODES];

static void check(struct rig *rig, const struct assembly *source)
{
	char code[512];

	snprintf(code, sizeof(code), " %s %s ", source->code, source->helper ? source->helper : "");
	for (size_t opcode = 0; opcode < JC_OPCODES; opcode++) {
		char word[32];

		snprintf(word, sizeof(word), " %s ", opcode_table[opcode].name);
		tried[opcode] |= strstr(code, word) != NULL;
	}
	assembly_check(rig, source, 1);
}

__printf(3, 4) static void check_code(struct rig *rig, const char *expected, const char *format,
				      ...)
{
	char code[256];
	va_list args;

	va_start(args, format);
	vsnprintf(code, sizeof(code), format, args);
	va_end(args);
	check(rig, &(struct assembly)CASE(code, expected));
}

static void instructions_do_as_specified(void **state)
{
	for (size_t i = 0; i < ARRAY_SIZE(tables); i++)
		for (size_t j = 0; j < tables[i].count; j++)
			check(*state, &tables[i].cases[j]);
}

static void arithmetic_wraps_and_rounds_as_in_java(void **state)
{
	for (const struct operation *op = operations; op < operations + ARRAY_SIZE(operations);
	     op++) {
		uint16_t left = op->left, right = op->right;

		if (op->name[0] == 'i') {
			check_code(*state, op->expected, "iipush %08X iipush %08X %s ireturn",
				   op->left, op->right, op->name);
			continue;
		}

		for (unsigned int variables_used = 0; variables_used < 4; variables_used++)
			check_code(*state, op->expected, "sspush %04X %s sspush %04X %s %s sreturn",
				   left, variables_used & BIT(0) ? "sstore_1 sload_1" : "", right,
				   variables_used & BIT(1) ? "sstore_2 sload_2" : "", op->name);
	}
}

static void branches_compare_with_sign(void **state)
{
	for (size_t i = 0; i < ARRAY_SIZE(conditions); i++) {
		for (int value = -1; value <= 1; value++) {
			const char taken[] = { conditions[i].taken[value + 1], '\0' };
			const char *name = conditions[i].condition;
			uint8_t byte = value;

			check_code(*state, taken, "bspush %02X if%s" JUMPED, byte, name);
			check_code(*state, taken, "bspush %02X if%s_w" JUMPED_WIDE, byte, name);
			check_code(*state, taken, "bspush %02X sconst_0 if_scmp%s" JUMPED, byte,
				   name);
			check_code(*state, taken,
				   "bspush %02X getstatic_s 000D if_scmp%s_w" JUMPED_WIDE, byte,
				   name);
		}
	}
}

/* Runs last. */
static void every_instruction_was_tried(void **state)
{
	for (size_t opcode = 0; opcode < JC_OPCODES; opcode++)
		if (!tried[opcode])
			fail_msg("%s has no test", opcode_table[opcode].name);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		RIG_TEST(instructions_do_as_specified),
		RIG_TEST(arithmetic_wraps_and_rounds_as_in_java),
		RIG_TEST(branches_compare_with_sign),
		cmocka_unit_test(every_instruction_was_tried),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
