// SPDX-License-Identifier: MIT
/* Wrong bytecode is refused when it is loaded, or stopped when it runs. */
#include "tests/unit/jcvm/assembly.h"

#define SECURITY "java.lang.SecurityException"

static void refusal_names_the_method_instruction_and_offset(void **state)
{
	static const struct assembly cases[] = {
		CASE("sconst_1 nop sadd sreturn",
		     "refused: package F0554943B0: method 0009, sadd at "
		     "offset 2: the operand stack underflows"),
	};

	ASSEMBLY_CHECK(state, cases);
}

static void malformed_code_is_refused(void **state)
{
	static const struct assembly cases[] = {
		CASE("B9", "no such instruction"),
		CASE("FE", "no such instruction"),
		CASE("sspush 00", "malformed operands"),
		CASE("sconst_0 stableswitch 0000 0001 0000", "malformed operands"),
		CASE("sconst_0", "control runs off the end of the method"),
		CASE("goto 02", "control leaves the method"),
		CASE("goto FF", "control leaves the method"),
		CASE("sspush 0000 ifeq FE sconst_0 sreturn", "into the middle of an instruction"),
		CASE("sconst_0 slookupswitch 000D 0002 0002 000D 0001 000D sconst_0 sreturn",
		     "not in ascending order"),
		{ "sconst_0 sreturn", "control leaves the method", .catch = { 0, 2, 40, 0 } },
		{ "sconst_0 sreturn", "malformed header", .helper = "10 00 return" },
	};

	ASSEMBLY_CHECK(state, cases);
}

static void wrong_operands_are_refused(void **state)
{
	static const struct assembly cases[] = {
		CASE("sload 09 sreturn", "there is no local variable 9"),
		CASE("iconst_0 istore 08 sconst_0 sreturn", "there is no local variable 8"),
		CASE("sconst_0 dup_x 50 sreturn", "m or n is out of range"),
		CASE("sconst_0 dup dup dup swap_x 31 sreturn", "m or n is out of range"),
		CASE("getstatic_s 0100 sreturn", "there is no constant 256"),
		CASE("getfield_s_this 0D sreturn", "constant 13 is of the wrong kind"),
		CASE("getfield_s_this 07 sreturn", "the field has another type"),
		CASE("aload_0 putfield_a_this 09 sconst_0 sreturn", "the field has another type"),
		CASE("sconst_1 putstatic_b 000B sconst_0 sreturn", "the field has another type"),
		CASE("getstatic_a 000D arraylength sreturn", "the field has another type"),
		CASE("sconst_1 newarray 0E arraylength sreturn", "the array type is unknown"),
		CASE("new" CALLBACK "athrow", "cannot be instantiated"),
		CASE("aload_0 invokestatic 0000 sconst_0 sreturn", "the method is not static"),
		CASE("aload_0 invokeinterface 01" MAIN "00 sreturn", "not an interface"),
		{ "getfield_i_this 14 ireturn", "there is no such field", .constants = "02000104" },
		{ "getstatic_s 0014 sreturn", "there is no such field", .constants = "05000008" },
		{ "new 0014 athrow", "APDU cannot be instantiated", .constants = "01800A00" },
		{ "aload_0 invokeinterface 01 0014 00 sreturn", "the number of arguments is wrong",
		  .constants = "01800100" },
		{ "sconst_0 sreturn", "is of the wrong kind", .catch = { 0, 1, 1, 0x07 } },
	};

	ASSEMBLY_CHECK(state, cases);
}

static void unknown_tokens_are_refused_by_name(void **state)
{
	static const struct assembly cases[] = {
		{ "return", "javacard.framework has no class with token 99",
		  .constants = "01806300" },
		{ "return", "javacard.framework.Util has no static method with token 9",
		  .constants = "06801009" },
		{ "return", "javacard.framework.APDU has no virtual method with token 99",
		  .constants = "03800A63" },
		{ "return", "javacard.framework.OwnerPIN has no field", .constants = "02800900" },
		{ "return", "package token 3 is not imported", .constants = "01830000" },
		{ "return", "there is no class at 0002", .constants = "01000200" },
		{ "return", "a method at 0FFF, where none can be", .constants = "06000FFF" },
	};

	ASSEMBLY_CHECK(state, cases);
}

static void misuse_of_the_stack_or_of_types_is_refused(void **state)
{
	static const struct assembly cases[] = {
		CASE("iconst_0 dup2 dup2 dup2 dup2 dup2 dup ireturn", "exceeds max_stack"),
		CASE("sconst_0 goto FF", "different depths"),
		CASE("sconst_1 arraylength sreturn", "expected a reference"),
		CASE("aload_0 sreturn", "expected a short"),
		CASE("sconst_0 sconst_0 ireturn", "expected an int"),
		CASE("iconst_0 sreturn", "expected a short"),
		CASE("sconst_1 sstore_1 aload_1 athrow", "expected a reference"),
		CASE("sload_1 sreturn", "expected a short"),
		CASE("sconst_0 ifeq 04 sconst_0 sstore_1 sload_1 sreturn", "expected a short"),
		CASE("sconst_0 sstore_1 sload_1 pop aload_0 astore_1 goto FC", "expected a short"),
		CASE("sconst_0 ifeq 03 return sconst_0 sreturn", "also returns another type"),
		CASE("sconst_1 invokevirtual 0005 athrow", "expected a reference"),
	};

	ASSEMBLY_CHECK(state, cases);
}

/* Handle 1 exists on every card. The types of parameters are not known to the verifier. */
static void number_never_becomes_a_reference(void **state)
{
	static const struct assembly cases[] = {
		{ "sconst_1 invokestatic" HELPER "sreturn", "java.lang.NullPointerException",
		  .helper = "01 10 aload_0 arraylength sreturn" },
		{ "invokestatic" HELPER "arraylength sreturn", "java.lang.NullPointerException",
		  .helper = "01 00 sconst_1 sreturn" },
		{ "aload_0 invokestatic" HELPER "sreturn", "0",
		  .helper = "02 10 sload_0 sconst_0 sor sreturn" },
		{ "sconst_1 invokestatic" HELPER "getstatic_a 000B arraylength sreturn",
		  "java.lang.NullPointerException",
		  .helper = "01 10 aload_0 putstatic_a 000B return" },
	};

	ASSEMBLY_CHECK(state, cases);
}

static void local_variables_hold_nothing_of_earlier_frames(void **state)
{
	static const struct assembly cases[] = {
		{ "aload_0 dup dup_x 12 pop2 pop invokestatic" HELPER "sreturn", "0",
		  .helper = "01 02 jsr 0009 aload_1 instanceof 00" OBJECT
			    "sreturn astore_0 ret 00" },
	};

	ASSEMBLY_CHECK(state, cases);
}

static void object_of_the_wrong_class_is_stopped_at_run_time(void **state)
{
	static const struct assembly cases[] = {
		CASE("new" OBJECT "getfield_s 09 sreturn", SECURITY),
		CASE("sconst_5 newarray 0B sconst_1 putfield_s 09 sconst_0 sreturn", SECURITY),
		CASE("aload_0 sconst_0 baload sreturn", SECURITY),
		CASE("aload_0 arraylength sreturn", SECURITY),
		CASE("sconst_4 newarray 0B sconst_3 saload sreturn", SECURITY),
		CASE("sconst_4 newarray 0C sconst_0 aaload arraylength sreturn", SECURITY),
		CASE("sconst_4 anewarray" OBJECT "sconst_0 sconst_1 sastore sconst_0 sreturn",
		     SECURITY),
		CASE("new" OBJECT "invokevirtual 0003 sreturn", SECURITY),
		CASE("new" OBJECT "invokespecial 0000 sconst_0 sreturn", SECURITY),
		CASE("aload_0 invokeinterface 01" CALLBACK "00 sreturn", SECURITY),
		CASE("aload_0 athrow", SECURITY),
		{ "aload_0 sconst_0 invokestatic 0014 sreturn", SECURITY, .constants = "06801004" },
		{ "aload_0 invokevirtual 0014 sreturn", SECURITY, .constants = "03800902" },
	};

	ASSEMBLY_CHECK(state, cases);
}

/* Neither OwnerPIN nor AID has been given its state. */
static void object_without_its_constructor_is_harmless(void **state)
{
	static const struct assembly cases[] = {
		{ "new 0014 sconst_0 newarray 0B sconst_0 dup invokevirtual 0015 sreturn",
		  "Exception", .constants = "01800900 03800901" },
		{ "new 0014 sconst_0 newarray 0B sconst_0 invokevirtual 0015 sreturn", "0",
		  .constants = "01800600 03800603" },
	};

	ASSEMBLY_CHECK(state, cases);
}

static void runtime_objects_cannot_be_constructed_again(void **state)
{
	static const struct assembly cases[] = {
		{ "invokestatic 0014 sconst_5 newarray 0B sconst_0 sconst_5 invokespecial 0015 "
		  "sconst_0 sreturn",
		  SECURITY, .constants = "06800803 06800600" },
	};

	ASSEMBLY_CHECK(state, cases);
}

/* The helper never returns, so the verifier must allow for any result. */
static void code_after_a_call_of_unknown_result_is_accepted(void **state)
{
	static const struct assembly cases[] = {
		{ "sconst_0 ifeq 0A invokestatic" HELPER "invokestatic" HELPER
		  "sadd sreturn sconst_3 sreturn",
		  "3", .helper = "01 00 aconst_null athrow" },
	};

	ASSEMBLY_CHECK(state, cases);
}

/* AID had tokens 0 to 4 in version 1.0, and has since given 5 to getPartialBytes(). */
static void subclass_of_an_older_version_keeps_both_meanings_of_a_token(void **state)
{
	static const struct assembly cases[] = {
		{ "new" OLD "invokevirtual 0014 sreturn", "4", .helper = "01 10 sconst_4 sreturn",
		  .constants = "03000F05" },
		{ "new" OLD "dup sconst_5 newarray 0B sconst_0 sconst_5 invokespecial 0014 "
		  "sconst_2 sconst_5 newarray 0B sconst_0 dup invokevirtual 0015 sreturn",
		  "3", .helper = "01 10 sconst_4 sreturn", .constants = "06800600 03800605" },
	};

	ASSEMBLY_CHECK(state, cases);
}

static void runaway_recursion_ends_past_all_handlers(void **state)
{
	static const struct assembly cases[] = {
		{ "aload_0 invokevirtual 0003 sreturn pop sconst_0 sreturn",
		  "stopped: stack overflow", .catch = { 0, 4, 5, 0 } },
		{ "invokestatic" HELPER "sconst_0 sreturn", "stopped: stack overflow",
		  .helper = "80 FF 00 FF invokestatic" HELPER "return" },
	};

	ASSEMBLY_CHECK(state, cases);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		RIG_TEST(refusal_names_the_method_instruction_and_offset),
		RIG_TEST(malformed_code_is_refused),
		RIG_TEST(wrong_operands_are_refused),
		RIG_TEST(unknown_tokens_are_refused_by_name),
		RIG_TEST(misuse_of_the_stack_or_of_types_is_refused),
		RIG_TEST(number_never_becomes_a_reference),
		RIG_TEST(local_variables_hold_nothing_of_earlier_frames),
		RIG_TEST(object_of_the_wrong_class_is_stopped_at_run_time),
		RIG_TEST(object_without_its_constructor_is_harmless),
		RIG_TEST(runtime_objects_cannot_be_constructed_again),
		RIG_TEST(code_after_a_call_of_unknown_result_is_accepted),
		RIG_TEST(subclass_of_an_older_version_keeps_both_meanings_of_a_token),
		RIG_TEST(runaway_recursion_ends_past_all_handlers),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
