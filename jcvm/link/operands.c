// SPDX-License-Identifier: MIT
#include "jcvm/link/operands.h"

#define DUP_WORDS_MAX  4
#define SWAP_WORDS_MAX 2

/* What looking at one class costs, when searching for an implementation. */
#define WORK_PER_CLASS 4

static int refuse(struct linker *linker, const char *reason)
{
	return error_set(linker->err, -EBADMSG, "%s", reason);
}

/* @tags has a bit for each tag that will do. */
static int get_constant(struct linker *linker, uint16_t index, unsigned int tags,
			const struct constant **constant)
{
	if (index >= linker->constant_count)
		return error_set(linker->err, -EBADMSG, "there is no constant %u", index);

	*constant = &linker->constants[index];
	if (!(tags & BIT((*constant)->tag)))
		return error_set(linker->err, -EBADMSG, "constant %u is of the wrong kind", index);
	return 0;
}

int operands_class(struct linker *linker, uint16_t index, const struct class **class)
{
	const struct constant *constant;
	int ret = get_constant(linker, index, BIT(CP_CLASS), &constant);

	if (!ret)
		*class = constant->class;
	return ret;
}

static int check_local(struct linker *linker, const struct method *method, unsigned int local,
		       char type)
{
	if (local + type_words(type) > method->stack_base)
		return error_set(linker->err, -EBADMSG, "there is no local variable %u", local);
	return 0;
}

/*
 * A field of @type at @offset must lie before @end. It must lie among the references, which
 * are from @first to @last, if it is one, and must not touch them otherwise.
 */
static int check_field_place(struct linker *linker, char type, size_t offset, size_t first,
			     size_t last, size_t end)
{
	size_t size = type == 'b' ? 1 : CELL_SIZE * type_words(type);
	bool touches_references = first < last && offset < last && offset + size > first;

	if (offset + size > end)
		return refuse(linker, "there is no such field");
	if (touches_references != (type == 'a') || (type == 'a' && offset % CELL_SIZE))
		return refuse(linker, "the field has another type");
	return 0;
}

static int check_instance_field(struct linker *linker, const struct instruction *insn)
{
	const struct constant *field;
	const struct class *class;
	int ret;

	ret = get_constant(linker, insn->index, BIT(CP_INSTANCE_FIELD), &field);
	if (ret)
		return ret;

	class = field->class;
	return check_field_place(linker, insn->info->type, field->offset,
				 class->first_reference * CELL_SIZE,
				 (class->first_reference + class->reference_count) * CELL_SIZE,
				 class->cells * CELL_SIZE);
}

static int check_static_field(struct linker *linker, const struct instruction *insn)
{
	const struct constant *field;
	int ret;

	ret = get_constant(linker, insn->index, BIT(CP_STATIC_FIELD), &field);
	if (ret)
		return ret;

	return check_field_place(linker, insn->info->type, field->offset, 0,
				 field->package->static_references * CELL_SIZE,
				 field->package->statics_size);
}

static int check_interface_call(struct linker *linker, const struct instruction *insn)
{
	const struct method *declared;
	const struct class *interface;
	int ret;

	ret = operands_class(linker, insn->index, &interface);
	if (ret)
		return ret;
	if (!interface->is_interface)
		return refuse(linker, "the constant is not an interface");

	declared = method_table_get(&interface->public_methods, insn->token);
	if (interface->declaration && !declared)
		return error_set(linker->err, -ENOENT, "%s has no method with token %u",
				 CLASS_NAME(interface), insn->token);
	if (!insn->value || (declared && declared->nargs != insn->value))
		return refuse(linker, "the number of arguments is wrong");
	return 0;
}

static int check_call(struct linker *linker, const struct instruction *insn)
{
	bool is_static = insn->opcode == JC_INVOKESTATIC;
	unsigned int tags = BIT(CP_STATIC_METHOD);
	const struct constant *constant;
	const struct api_method *api;
	int ret;

	if (insn->opcode == JC_INVOKEINTERFACE)
		return check_interface_call(linker, insn);
	if (insn->opcode == JC_INVOKEVIRTUAL)
		tags = BIT(CP_VIRTUAL_METHOD);
	if (insn->opcode == JC_INVOKESPECIAL)
		tags |= BIT(CP_SUPER_METHOD);

	ret = get_constant(linker, insn->index, tags, &constant);
	if (ret)
		return ret;

	api = constant->method->declaration;
	if (is_static && api && !(api->flags & API_STATIC))
		return refuse(linker, "the method is not static");
	if (!is_static && (!constant->method->nargs || (api && api->flags & API_STATIC)))
		return refuse(linker, "the method is static");
	return 0;
}

static bool is_primitive_atype(int atype)
{
	return atype >= ATYPE_BOOLEAN && atype <= ATYPE_INT;
}

static int check_new(struct linker *linker, const struct instruction *insn)
{
	const struct class *class;
	int ret;

	ret = operands_class(linker, insn->index, &class);
	if (ret)
		return ret;

	if (!class_is_constructible(class) ||
	    (class->declaration && class->declaration->flags & API_ABSTRACT))
		return error_set(linker->err, -EBADMSG, "%s cannot be instantiated",
				 CLASS_NAME(class));
	return 0;
}

static int check_object_instruction(struct linker *linker, const struct instruction *insn)
{
	const struct class *class;

	if (insn->opcode == JC_ARRAYLENGTH || is_primitive_atype(insn->value))
		return 0;
	if (insn->opcode == JC_NEW)
		return check_new(linker, insn);
	if (insn->opcode == JC_NEWARRAY ||
	    (insn->value != ATYPE_CLASS && insn->value != ATYPE_REFERENCE))
		return refuse(linker, "the array type is unknown");
	return operands_class(linker, insn->index, &class);
}

static int check_mn(struct linker *linker, const struct instruction *insn)
{
	unsigned int m = instruction_m(insn);
	unsigned int n = instruction_n(insn);
	bool valid;

	if (insn->info->family == FAMILY_SWAP)
		valid = m && n && m <= SWAP_WORDS_MAX && n <= SWAP_WORDS_MAX;
	else
		valid = m && m <= DUP_WORDS_MAX && (!n || (n >= m && n <= m + DUP_WORDS_MAX));
	return valid ? 0 : refuse(linker, "m or n is out of range");
}

int operands_check(struct linker *linker, const struct method *method,
		   const struct instruction *insn)
{
	int ret;

	switch (insn->info->family) {
	case FAMILY_LOAD:
	case FAMILY_STORE:
	case FAMILY_INCREMENT:
	case FAMILY_RET:
		return check_local(linker, method, insn->local, insn->info->type);
	case FAMILY_DUP:
	case FAMILY_SWAP:
		return check_mn(linker, insn);
	case FAMILY_RETURN:
		if (type_words(insn->info->type) != method->result)
			return refuse(linker, "the method also returns another type");
		return 0;
	case FAMILY_GET_STATIC:
	case FAMILY_PUT_STATIC:
		return check_static_field(linker, insn);
	case FAMILY_GET_THIS:
	case FAMILY_PUT_THIS:
		ret = check_local(linker, method, 0, 'a');
		return ret ? ret : check_instance_field(linker, insn);
	case FAMILY_GET_FIELD:
	case FAMILY_PUT_FIELD:
		return check_instance_field(linker, insn);
	case FAMILY_INVOKE:
		return check_call(linker, insn);
	case FAMILY_OBJECT:
		return check_object_instruction(linker, insn);
	default:
		return 0;
	}
}

/* What the classes of @package return for a method that is abstract in @named. */
static uint8_t result_in_package(const struct package *package, const struct class *named,
				 uint8_t token)
{
	for (size_t i = 0; i < package->class_count; i++) {
		const struct class *class = &package->classes[i];
		const struct method *method = NULL;

		if (named->is_interface)
			method = class_interface_method(class, named, token);
		else if (class_extends(class, named))
			method = class_virtual_method(class, named, token);

		if (method && method->result != RESULT_UNKNOWN)
			return method->result;
	}
	return RESULT_UNKNOWN;
}

int operands_signature(struct linker *linker, const struct instruction *insn,
		       struct signature *signature)
{
	const struct constant *constant = &linker->constants[insn->index];
	const struct class *named = constant->class;
	const struct method *method = constant->method;
	uint8_t token = constant->token;

	if (insn->opcode == JC_INVOKEINTERFACE) {
		token = insn->token;
		method = method_table_get(&named->public_methods, token);
	}

	signature->nargs = method ? method->nargs : insn->value;
	signature->result = method ? method->result : RESULT_UNKNOWN;
	signature->declared = method && method->declaration ? method : NULL;
	if (signature->result != RESULT_UNKNOWN || insn->opcode == JC_INVOKESTATIC ||
	    insn->opcode == JC_INVOKESPECIAL)
		return 0;

	signature->result = result_in_package(named->package, named, token);
	if (signature->result == RESULT_UNKNOWN)
		signature->result = result_in_package(linker->package, named, token);
	return link_spend(linker, WORK_PER_CLASS * (named->package->class_count +
						    linker->package->class_count));
}
