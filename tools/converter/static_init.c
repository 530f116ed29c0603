// SPDX-License-Identifier: MIT
/*
 * A card runs no <clinit>; it is given the values that static fields start with (JCVM 2.2.4.6).
 * So the initializer is run here, as far as it is a straight line that makes numbers and arrays
 * of them.
 */
#include "tools/converter/class_file.h"
#include "tools/converter/code/code.h"

#define ARRAY_BYTES_MAX (1 << 20) /* of all arrays of a class: far more than a CAP file holds */

struct array {
	char letter;
	size_t length;
	uint8_t *elements;
	struct java_field *field; /* the one that holds it */
};

/* A number, an array, or with both zero, null. */
struct item {
	int32_t number;
	struct array *array;
};

struct machine {
	struct converter *conv;
	struct java_class *cls;
	struct place place;
	struct array **arrays;
	size_t array_count;
	size_t array_bytes;
	struct item *stack;
	size_t depth;
};

static bool unsupported(struct machine *machine)
{
	return refuse(
		machine->conv, machine->place,
		"a static field can start only as a constant or an array of constants; assign it in install() or a constructor");
}

static bool would_throw(struct machine *machine)
{
	return refuse(machine->conv, machine->place,
		      "this static initializer would throw an exception");
}

static bool push(struct machine *machine, int32_t number, struct array *array)
{
	machine->stack[machine->depth++] = (struct item){ number, array };
	return true;
}

static bool new_array(struct machine *machine, char letter, int32_t length)
{
	struct arena *arena = machine->conv->arena;
	struct array *array = ARENA_NEW(arena, struct array);

	if (letter == 'L')
		return unsupported(machine);
	if (length < 0)
		return would_throw(machine);

	machine->array_bytes += length * primitive_size(letter);
	if (length > INT16_MAX || machine->array_bytes > ARRAY_BYTES_MAX)
		return refuse(
			machine->conv, machine->place,
			"an array has at most 32767 elements, and all static ones at most 64 KiB");

	array->letter = letter;
	array->length = length;
	array->elements = arena_alloc(arena, length * primitive_size(letter));
	*ARENA_APPEND(arena, machine->arrays, machine->array_count) = array;
	return push(machine, 0, array);
}

static bool store_element(struct machine *machine, struct array *array, int32_t index,
			  int32_t value)
{
	struct writer out;
	size_t size;

	if (!array || index < 0 || (size_t)index >= array->length)
		return would_throw(machine);

	size = primitive_size(array->letter);
	out = writer_of(array->elements + index * size, size);
	write_number(&out, (uint32_t)value, size);
	return true;
}

static struct array *array_in(struct machine *machine, const struct java_field *field)
{
	for (size_t i = 0; i < machine->array_count; i++) {
		if (machine->arrays[i]->field == field)
			return machine->arrays[i];
	}
	return NULL;
}

static bool put_static(struct machine *machine, struct java_field *field, struct item item)
{
	struct array *array = item.array;
	struct array *old = array_in(machine, field);

	if (old)
		old->field = NULL;
	field->value = item.number;
	field->has_array = array;
	if (!array)
		return true;

	if (is_library(machine->conv))
		return refuse(
			machine->conv, machine->place,
			"a library cannot initialize a static array, as no applet would own it; allocate %s in a method, or name the applet with --applet",
			field->name);
	if (array->field || !field->type.array || field->type.letter != array->letter)
		return unsupported(machine);

	array->field = field;
	field->array = bytes_of(array->elements, array->length * primitive_size(array->letter));
	return true;
}

static bool access_static(struct machine *machine, const struct instruction *insn,
			  const struct item *taken)
{
	struct java_field *field = insn->field;

	if (field->owner != machine->cls)
		return unsupported(machine);
	if (insn->operation == IR_PUT_STATIC)
		return put_static(machine, field, taken[0]);
	return push(machine, field->value, array_in(machine, field));
}

/* @taken has just left the stack, so it is read before anything is pushed. */
static bool execute(struct machine *machine, const struct instruction *insn,
		    const struct item *taken)
{
	struct item first = taken[0];
	uint32_t a = first.number;
	uint32_t b = taken[1].number;

	switch (insn->operation) {
	case IR_CONSTANT:
	case IR_NULL:
		return push(machine, insn->number, NULL);
	case IR_DUP:
		if (operand_count(insn) != 1)
			return unsupported(machine);
		push(machine, first.number, first.array);
		return push(machine, first.number, first.array);
	case IR_ADD:
		return push(machine, a + b, NULL);
	case IR_SUB:
		return push(machine, a - b, NULL);
	case IR_MUL:
		return push(machine, a * b, NULL);
	case IR_TO_BYTE:
		return push(machine, (int8_t)a, NULL);
	case IR_TO_SHORT:
		return push(machine, (int16_t)a, NULL);
	case IR_NEW_ARRAY:
		return new_array(machine, insn->type.letter, first.number);
	case IR_ARRAY_LENGTH:
		return first.array ? push(machine, first.array->length, NULL) :
				     would_throw(machine);
	case IR_ARRAY_STORE:
		return store_element(machine, first.array, taken[1].number, taken[2].number);
	case IR_GET_STATIC:
	case IR_PUT_STATIC:
		return access_static(machine, insn, taken);
	default:
		return unsupported(machine);
	}
}

static void run(struct converter *conv, struct code *code)
{
	struct machine machine = {
		.conv = conv,
		.cls = code->method->owner,
		.stack = ARENA_ARRAY(conv->arena, struct item, CODE_WORDS_MAX + 2),
	};

	/* This also proves that the stack stays within its bounds. */
	if (!code_analyse_flow(conv, code))
		return;

	for (struct instruction *insn = code->instructions; insn->operation != IR_RETURN; insn++) {
		machine.place = place_in_code(code, insn);
		machine.depth -= operand_count(insn);
		if (!execute(&machine, insn, &machine.stack[machine.depth]))
			return;
	}
}

void converter_run_initializer(struct converter *conv, struct java_class *cls)
{
	struct java_method **link = &cls->methods;

	while (*link) {
		struct java_method *method = *link;

		if (strcmp(method->name, CLASS_INITIALIZER) != 0) {
			link = &method->next;
			continue;
		}
		if (method->code)
			run(conv, method->code);
		*link = method->next;
	}
}
