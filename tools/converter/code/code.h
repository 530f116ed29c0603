/* SPDX-License-Identifier: MIT */
/*
 * The code of a method on its way from the Java machine to the card's:
 *
 *	decode.c	class file bytes to instructions, with their references linked
 *	flow.c		which instruction takes which value, and the range that each can have
 *	narrow.c	which values need 32 bits
 *	select.c	the card's instructions for each
 *	assemble.c	bytes
 *
 * Each step reports its own errors and then returns false.
 */
#ifndef TOOLS_CONVERTER_CODE_CODE_H
#define TOOLS_CONVERTER_CODE_CODE_H

#include "tools/converter/code/range.h"
#include "tools/converter/report.h"

#define CODE_WORDS_MAX	255 /* JCVM 2.2.4.4: of the local variables, and of the operand stack */
#define FRAME_TOO_LARGE "%s() needs more than 255 words of variables or of stack; split it"

#define SHORT_BITS 16
#define INT_BITS   32

enum operation {
	IR_NOP = 1,
	IR_CONSTANT,
	IR_NULL,
	IR_LOAD,
	IR_STORE,
	IR_INCREMENT,
	IR_POP,
	IR_DUP,
	IR_SWAP,

	IR_ADD,
	IR_SUB,
	IR_MUL,
	IR_DIV,
	IR_REM,
	IR_NEG,
	IR_SHL,
	IR_SHR,
	IR_USHR,
	IR_AND,
	IR_OR,
	IR_XOR,
	IR_TO_BYTE,
	IR_TO_SHORT,

	IR_IF, /* compares a number with zero or with another, or a reference with null or another */
	IR_GOTO,
	IR_SWITCH,
	IR_RETURN,
	IR_THROW,

	IR_GET_STATIC,
	IR_PUT_STATIC,
	IR_GET_FIELD,
	IR_PUT_FIELD,
	IR_INVOKE_VIRTUAL,
	IR_INVOKE_SPECIAL,
	IR_INVOKE_STATIC,
	IR_INVOKE_INTERFACE,

	IR_NEW,
	IR_NEW_ARRAY,
	IR_ARRAY_LENGTH,
	IR_ARRAY_LOAD,
	IR_ARRAY_STORE,
	IR_CHECKCAST,
	IR_INSTANCEOF,
	IR_NULL_CHECK, /* throws NullPointerException, or leaves the reference */
};

/* What an instruction takes from the stack or leaves there. */
enum kind {
	KIND_NONE = 0,
	KIND_REFERENCE = 'A',
	KIND_BYTE = 'B', /* or boolean */
	KIND_SHORT = 'S',
	KIND_INT = 'I',
	KIND_NUMBER = 'N', /* short or int, as narrowing decides */
	KIND_INDEX = 'X',  /* an array's index or length */
	KIND_ANY = '*',
};

/*
 * A value on the stack or in a local variable. Values that meet where paths join form a web,
 * and are held in the same way; the fields of the web's root speak for all of them.
 */
struct value {
	struct value *parent; /* NULL at the root */
	bool reference;
	bool is_local_0; /* it was loaded from there */
	bool joined;	 /* the web has more than one value */
	unsigned int uses;
	unsigned int bits; /* how many of the low bits have an effect: up to 16, or 32 */
	bool wide;	   /* held as an int */
	bool implied;	   /* "this", left to a getfield_this or putfield_this */
};

struct operand {
	struct value *value;
	struct range range;
	bool wide; /* the instruction wants an int */
};

struct slot {
	struct value *value; /* NULL in a local variable that may not be read */
	struct range range;
	int copy_of; /* the local variable that still holds the same number, or -1 */
};

struct frame {
	struct slot *locals;
	struct slot *stack;
	size_t depth;
};

struct switch_case {
	int32_t key;
	struct instruction *target;
};

struct instruction {
	/* From decoding */
	enum operation operation;
	enum if_condition condition;
	const char *takes;	    /* an enum kind for each operand, the deepest first */
	struct instruction *target; /* of a switch, the default */
	struct switch_case *cases;  /* in ascending order */
	size_t case_count;
	struct java_field *field;
	struct java_method *method;
	struct java_type type;
	int32_t number; /* the constant, the increment, or how many values IR_DUP copies */
	uint16_t local;
	uint16_t pc;
	uint16_t line;
	char gives;
	bool starts_block;

	/* From the flow analysis */
	bool pending;
	bool has_range;
	struct range range;	  /* of the result */
	struct value result;	  /* of IR_STORE, the new value of the variable */
	struct value *variable;	  /* what IR_LOAD and IR_INCREMENT read */
	struct operand *operands; /* NULL if it is never reached */
	struct frame *entry;	  /* if it starts a block */

	/* From narrowing, selection and assembly */
	bool wide; /* it computes with int */
	uint16_t offset;
	size_t first_selected;
};

struct handler {
	struct instruction *start;
	struct instruction *end; /* the first that is not covered */
	struct instruction *target;
	struct java_class *catches; /* NULL for finally */
	struct value exception;
};

struct code {
	struct java_method *method;
	struct instruction *instructions; /* one more, after the last, marks the end */
	size_t count;
	struct handler *handlers;
	size_t handler_count;
	struct value *parameters; /* "this" too */
	size_t parameter_count;
};

static inline struct place place_in_code(const struct code *code, const struct instruction *insn)
{
	return (struct place){ code->method->owner, code->method->name, insn->line };
}

static inline size_t operand_count(const struct instruction *insn)
{
	return strlen(insn->takes);
}

static inline struct value *web_of(struct value *value)
{
	for (; value->parent; value = value->parent) {
		if (value->parent->parent)
			value->parent = value->parent->parent;
	}
	return value;
}

static inline enum kind kind_of(const struct java_type *type)
{
	if (is_reference(type))
		return KIND_REFERENCE;
	if (type->letter == 'V')
		return KIND_NONE;
	return type->letter == 'Z' ? KIND_BYTE : (enum kind)type->letter;
}

/* Sets method->code. */
bool code_decode(struct converter *conv, struct java_method *method);

/* The instruction that begins at @pc, the end mark, or NULL. */
struct instruction *code_at(const struct code *code, int64_t pc);

/* decode_references.c: fills in what follows from constant pool entry @index. */
bool code_link(struct converter *conv, const struct code *code, struct instruction *insn,
	       uint16_t index);

/* Settles what depends on other classes: how each call is made, and which fields are constants. */
void code_bind(struct code *code);

bool code_analyse_flow(struct converter *conv, struct code *code);
void code_narrow(struct code *code);

#endif
