// SPDX-License-Identifier: MIT
/* The instructions that refer to the constant pool. */
#include "tools/converter/advice.h"
#include "tools/converter/class_file.h"
#include "tools/converter/code/java_opcodes.h"
#include "tools/converter/link.h"

#define INVOKE_SIZE  3
#define BAD_CONSTANT "a constant that is missing or of the wrong kind"

static bool link_constant(struct converter *conv, struct place place, struct instruction *insn,
			  uint16_t index)
{
	switch (class_pool_tag(place.cls->pool, index)) {
	case POOL_INTEGER:
		insn->number = class_pool_integer(place.cls->pool, index);
		return true;
	case POOL_STRING:
		return refuse(conv, place, NO_STRING);
	case POOL_LONG:
		return refuse(conv, place, NO_LONG);
	case POOL_FLOAT:
	case POOL_DOUBLE:
		return refuse(conv, place, NO_FLOATING_POINT);
	case POOL_CLASS:
		if (model_own_field(place.cls, ASSERTIONS_FIELD, "Z"))
			return refuse(conv, place, NO_ASSERT);
		return refuse(conv, place, NO_REFLECTION);
	default:
		return refuse_damaged(conv, place, BAD_CONSTANT);
	}
}

static bool link_type_operand(struct converter *conv, struct place place, struct instruction *insn,
			      uint16_t index)
{
	const char *name = class_pool_class(place.cls->pool, index);

	if (place.cls->pool->damaged)
		return refuse_damaged(conv, place, BAD_CONSTANT);
	if (!link_class_or_array(conv, place, name, &insn->type))
		return false;

	if (insn->operation == IR_NEW && insn->type.array)
		return refuse_damaged(conv, place, "new with an array type");
	if (insn->operation == IR_NEW_ARRAY && insn->type.array)
		return refuse(conv, place, NO_MULTIDIMENSIONAL_ARRAYS);
	return true;
}

static bool link_field_access(struct converter *conv, struct place place, struct instruction *insn,
			      struct member_reference reference)
{
	bool is_static = insn->operation == IR_GET_STATIC || insn->operation == IR_PUT_STATIC;
	const char *object = is_static ? "" : "A";

	if (!strcmp(reference.name, ASSERTIONS_FIELD))
		return refuse(conv, place, NO_ASSERT);

	insn->field = link_field(conv, place, reference);
	if (!insn->field)
		return false;
	if (is_static != !!(insn->field->flags & JAVA_STATIC))
		return refuse_damaged(conv, place,
				      "a field used as static that is not, or the reverse");

	if (insn->operation == IR_GET_STATIC || insn->operation == IR_GET_FIELD) {
		insn->takes = object;
		insn->gives = kind_of(&insn->field->type);
	} else {
		insn->takes = arena_printf(conv->arena, "%s%c", object,
					   kind_of(&insn->field->type));
	}
	return true;
}

static bool result_is_dropped(const struct code *code, const struct instruction *call)
{
	struct reader in = reader_of(code->method->attribute->code);
	const struct java_opcode *next;

	read_bytes(&in, call->pc + INVOKE_SIZE);
	next = java_opcode(read_u8(&in));
	return next && next->operation == IR_POP;
}

/* What javac calls to check the outer object of an inner class: since Java 9, and before. */
static bool is_null_check(struct member_reference reference, const struct code *code,
			  const struct instruction *insn)
{
	if (!strcmp(reference.class_name, "java/util/Objects"))
		return !strcmp(reference.name, "requireNonNull") &&
		       !strcmp(reference.descriptor, "(Ljava/lang/Object;)Ljava/lang/Object;");
	return !strcmp(reference.name, "getClass") && result_is_dropped(code, insn);
}

/* A card calls a method as its declaration says; since Java 11 class files need not. */
static enum operation invocation_of(const struct java_method *method, enum operation in_class_file)
{
	if (method->flags & JAVA_STATIC)
		return IR_INVOKE_STATIC;
	if (!is_virtual(method) || (in_class_file == IR_INVOKE_SPECIAL && !method->opened))
		return IR_INVOKE_SPECIAL;
	return is_interface(method->owner) ? IR_INVOKE_INTERFACE : IR_INVOKE_VIRTUAL;
}

static bool link_invocation(struct converter *conv, const struct code *code,
			    struct instruction *insn, struct member_reference reference)
{
	struct place place = place_in_code(code, insn);
	const struct java_signature *signature;
	struct writer takes;

	if (is_null_check(reference, code, insn)) {
		insn->operation = IR_NULL_CHECK;
		insn->takes = "A";
		insn->gives = KIND_REFERENCE;
		return true;
	}

	insn->method = link_method(conv, place, reference);
	if (!insn->method)
		return false;
	if ((insn->operation == IR_INVOKE_STATIC) != !!(insn->method->flags & JAVA_STATIC) ||
	    !strcmp(reference.name, CLASS_INITIALIZER))
		return refuse_damaged(conv, place, "a call that does not suit its method");

	signature = &insn->method->signature;
	takes = arena_writer(conv->arena, 1 + signature->parameter_count + 1);
	if (insn->operation != IR_INVOKE_STATIC)
		write_u8(&takes, KIND_REFERENCE);
	for (size_t i = 0; i < signature->parameter_count; i++)
		write_u8(&takes, kind_of(&signature->parameters[i]));

	insn->takes = (const char *)takes.data;
	insn->gives = kind_of(&signature->result);
	return true;
}

bool code_link(struct converter *conv, const struct code *code, struct instruction *insn,
	       uint16_t index)
{
	struct place place = place_in_code(code, insn);
	struct member_reference reference;

	if (insn->operation == IR_CONSTANT)
		return link_constant(conv, place, insn, index);
	if (insn->operation >= IR_NEW)
		return link_type_operand(conv, place, insn, index);

	reference = class_pool_member(place.cls->pool, index);
	if (place.cls->pool->damaged)
		return refuse_damaged(conv, place, BAD_CONSTANT);
	if (insn->operation <= IR_PUT_FIELD)
		return link_field_access(conv, place, insn, reference);
	return link_invocation(conv, code, insn, reference);
}

void code_bind(struct code *code)
{
	for (size_t i = 0; i < code->count; i++) {
		struct instruction *insn = &code->instructions[i];

		if (insn->method)
			insn->operation = invocation_of(insn->method, insn->operation);

		if (insn->operation == IR_GET_STATIC && insn->field->constant) {
			insn->operation = IR_CONSTANT;
			insn->gives = KIND_NUMBER;
			insn->number = insn->field->value;
		}
	}
}
