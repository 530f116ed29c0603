/* SPDX-License-Identifier: MIT */
/*
 * Runs bytecode that no converter would write. It becomes test() of this package:
 *
 *	interface Callback			nothing implements it
 *	class Main extends Applet {
 *		Object a; byte b; short s; int i;		constants 07 to 0A
 *		static Object a; byte b; short s; int i;	constants 0B to 0E
 *		test()						constant 03
 *		static helper()					constant 0F
 *	}
 *	class Old extends AID		has helper() as its virtual method 5
 *
 * Code is mnemonics and hex operands: "sspush 1234 sreturn".
 */
#ifndef TESTS_UNIT_JCVM_ASSEMBLY_H
#define TESTS_UNIT_JCVM_ASSEMBLY_H

#include "tests/unit/jcvm/rig.h"

#define ASSEMBLY_APPLET "F0554943B001"

/* More constants. Those of struct assembly follow, from 0014. */
#define MAIN		     " 0001 "
#define HELPER		     " 000F "
#define OBJECT		     " 0010 "
#define ARITHMETIC_EXCEPTION " 0011 "
#define CALLBACK	     " 0012 "
#define OLD		     " 0013 "

struct assembly {
	const char *code;      /* has a stack of 12 words and 8 local variables after "this" */
	const char *expected;  /* the result in decimal, or part of the refusal or the log */
	const char *helper;    /* a method header and code */
	const char *constants; /* package 80 is javacard.framework 1.0, and 81 is java.lang */

	/* Offsets count from the first instruction of test(). */
	struct {
		uint16_t start, end, handler, catch_type_index;
	} catch;
};

#define CASE(text, outcome)                           \
	{                                             \
		.code = (text), .expected = (outcome) \
	}

/* Loads, installs and runs each on a new machine, and compares the outcome. */
void assembly_check(struct rig *rig, const struct assembly *cases, size_t count);

#define ASSEMBLY_CHECK(state, cases) assembly_check(*(state), cases, ARRAY_SIZE(cases))

#endif
