/* SPDX-License-Identifier: MIT */
/*
 * The form that bytecode is translated into. A frame is a row of slots: the arguments, the
 * local variables, then the operand stack. The depth of the stack is known at each
 * instruction, so an op names the slots that it reads and writes, and most loads, stores
 * and constants need no op of their own.
 *
 * A slot holds a word in its low half or a reference in its high half, and is always written
 * whole. No op moves bits from one half to the other: however wrong the bytecode, a number
 * never becomes a reference. An int takes two slots, the high word first.
 */
#ifndef JCVM_LINK_OP_H
#define JCVM_LINK_OP_H

#include "jcvm/jcvm.h"

typedef uint32_t jslot;

static inline jslot slot_of_short(int value)
{
	return (uint16_t)value;
}

static inline jslot slot_of_ref(jref ref)
{
	return (jslot)ref << 16;
}

static inline int16_t slot_short(jslot slot)
{
	return (int16_t)slot;
}

static inline jref slot_ref(jslot slot)
{
	return slot >> 16;
}

static inline int32_t slots_int(const jslot *slots)
{
	return (int32_t)(slots[0] << 16 | (uint16_t)slots[1]);
}

static inline int32_t slots_number(const jslot *slots, char type)
{
	return type == 'i' ? slots_int(slots) : slot_short(*slots);
}

static inline void slots_set_int(jslot *slots, uint32_t value)
{
	slots[0] = value >> 16;
	slots[1] = (uint16_t)value;
}

/* In the comments a, b and c are the slots of those numbers, and #c is the number itself. */
enum op_code {
	OP_MOVE,     /* a = b */
	OP_CONSTANT, /* a = #c */

	/*
	 * Shorts: a = b op c, each followed by its form with #c. Of those, the multiplication adds
	 * the addend, the left shift toggles the bits of toggle, and the right shifts apply the mask.
	 */
	OP_ADD,
	OP_ADD_IMMEDIATE,
	OP_MUL,
	OP_MUL_IMMEDIATE,
	OP_SHL,
	OP_SHL_IMMEDIATE,
	OP_SHR,
	OP_SHR_IMMEDIATE,
	OP_USHR,
	OP_USHR_IMMEDIATE,
	OP_AND,
	OP_AND_IMMEDIATE,
	OP_OR,
	OP_OR_IMMEDIATE,
	OP_XOR,
	OP_XOR_IMMEDIATE,

	OP_SUB,	       /* a = b - c */
	OP_S2B,	       /* a = (byte)(b + #c) */
	OP_ARITHMETIC, /* a = b op c, for ints and division: operands of type, and opcode */
	OP_IINC,       /* a += value */

	/* To target if b compares so with c, or with #c. In the order of enum if_condition. */
	OP_IF_EQ,
	OP_IF_NE,
	OP_IF_LT,
	OP_IF_GE,
	OP_IF_GT,
	OP_IF_LE,
	OP_IF_EQ_IMMEDIATE,
	OP_IF_NE_IMMEDIATE,
	OP_IF_LT_IMMEDIATE,
	OP_IF_GE_IMMEDIATE,
	OP_IF_GT_IMMEDIATE,
	OP_IF_LE_IMMEDIATE,

	OP_GOTO,
	OP_SWITCH, /* on b, of type; #c cases in ascending order follow, then the default */
	OP_CASE,   /* to target; op_case_match() is its key */

	/* a is the element b[c + addend]. OP_BALOAD also applies the mask. */
	OP_BALOAD,
	OP_SALOAD,
	OP_AALOAD,
	OP_IALOAD,
	OP_BASTORE,
	OP_SASTORE,
	OP_ARRAY_STORE,	 /* of type */
	OP_ARRAY_LENGTH, /* a = b.length */

	/* a is the field at byte #c of b, which is an instance of class. */
	OP_GET_FIELD_A,
	OP_GET_FIELD_S,
	OP_GET_THIS_A, /* b is slot 0, which the method never changes */
	OP_GET_THIS_S,
	OP_GET_FIELD, /* of type, as are the next ones */
	OP_PUT_FIELD,

	/* a is the field at byte #c of the static field image of package. */
	OP_GET_STATIC,
	OP_PUT_STATIC,

	/*
	 * The #b arguments start at a, where the result goes. If result is RESULT_UNKNOWN, three
	 * OP_CASE follow: where to go on after a result of no, one and two words.
	 */
	OP_INVOKE_STATIC,    /* method */
	OP_INVOKE_SPECIAL,   /* method */
	OP_INVOKE_VIRTUAL,   /* token #c of class */
	OP_INVOKE_INTERFACE, /* token #c of class */
	OP_RETURN,	     /* the result words at b */

	OP_NEW,		/* a = new class */
	OP_NEW_ARRAY,	/* a = b elements of the array type #c, with class for references */
	OP_CHECK_CAST,	/* b, to the array type #c or KIND_INSTANCE, and class */
	OP_INSTANCE_OF, /* a = the same test */
	OP_THROW,	/* b */

	OP_MOVE_AND_GOTO, /* a = b, and to target */

	/* The step of a loop, which also runs the test that follows it. */
	OP_LOOP,
	OP_LOOP_IMMEDIATE,
	OP_LOOP_DOWN,
	OP_LOOP_BYTE,

	/*
	 * OP_GET_THIS_A for an array that only the next op uses. Once the
	 * array has been checked, the frame has a shortcut to it, and this runs both ops.
	 */
	OP_THIS_BALOAD,
	OP_THIS_SALOAD,
	OP_THIS_AALOAD,
	OP_THIS_BASTORE,
	OP_THIS_SASTORE,

	OP_NATIVE,  /* runs the frame's native function */
	OP_INVALID, /* an abstract method, or code that the verifier could not prove safe */
	OP_CODES
};

/* A method's result is a number of words, or unknown: a CAP file does not declare it. */
#define RESULT_WORDS_MAX 2
#define RESULT_UNKNOWN	 3

/* How many shortcuts the ops of a method may name. */
#define OP_SHORTCUTS 8

/* Beside the values of enum jcvm_array_type. */
enum {
	KIND_INSTANCE = 5,
	KIND_STATICS,
};

struct op {
	uint8_t code;
	union {
		char type;
		uint8_t result;
	};
	uint16_t a;
	uint16_t b;
	uint16_t c;
	union {
		int32_t value;
		struct {
			uint8_t opcode;
			bool gives_int;
		};
		struct {
			union {
				int16_t addend;
				uint16_t toggle;
			};
			uint16_t mask;
			uint8_t shortcut; /* after OP_THIS_BALOAD and the like */
		};
		const struct op *target;
		const struct class *class;
		const struct method *method;
		const struct package *package;
		struct label *label; /* the target, during translation */
	};
};

static inline int32_t op_case_match(const struct op *op)
{
	return (int32_t)((uint32_t)op->b << 16 | op->c);
}

static inline bool op_is_conditional(const struct op *op)
{
	return op->code >= OP_IF_EQ && op->code <= OP_IF_LE_IMMEDIATE;
}

#endif
