// SPDX-License-Identifier: MIT
#include "tools/converter/advice.h"
#include "tools/converter/class_file.h"
#include "tools/converter/code/java_opcodes.h"
#include "tools/converter/link.h"

/* JVMS table 6.5.newarray-A */
#define ARRAY_TYPE_FIRST 4
#define ARRAY_TYPES	 "ZCFDBSIJ"

#define SWITCH_ALIGNMENT 4

/* A target is known by its offset until all instructions are. */
struct jump {
	struct instruction **target;
	int64_t pc;
};

struct decoder {
	struct converter *conv;
	const struct code_attribute *attribute;
	struct code *code;
	struct reader in;
	struct jump *jumps;
	size_t jump_count;
};

static bool damaged(struct decoder *decoder, const char *what)
{
	return refuse_damaged(decoder->conv, place_of_method(decoder->code->method), what);
}

static size_t position(const struct decoder *decoder)
{
	return decoder->attribute->code.len - decoder->in.left;
}

static void add_jump(struct decoder *decoder, struct instruction **target, int64_t pc)
{
	*ARENA_APPEND(decoder->conv->arena, decoder->jumps,
		      decoder->jump_count) = (struct jump){ target, pc };
}

static int64_t read_s32(struct reader *in)
{
	return (int32_t)read_u32(in);
}

static bool read_switch(struct decoder *decoder, struct instruction *insn, bool is_table)
{
	struct reader *in = &decoder->in;
	int64_t low = 0;
	int64_t count;

	read_bytes(in, -position(decoder) % SWITCH_ALIGNMENT);
	add_jump(decoder, &insn->target, insn->pc + read_s32(in));
	if (is_table)
		low = read_s32(in);
	count = read_s32(in) - low + is_table;
	if (count < 0 || count > (int64_t)(in->left / sizeof(uint32_t)))
		return damaged(decoder, "a switch of impossible size");

	insn->cases = ARENA_ARRAY(decoder->conv->arena, struct switch_case, count);
	insn->case_count = count;
	for (int64_t i = 0; i < count; i++) {
		insn->cases[i].key = is_table ? low + i : read_s32(in);
		add_jump(decoder, &insn->cases[i].target, insn->pc + read_s32(in));
		if (i && insn->cases[i].key <= insn->cases[i - 1].key)
			return damaged(decoder, "a switch whose keys are out of order");
	}
	return true;
}

static bool read_array_type(struct decoder *decoder, struct instruction *insn)
{
	unsigned int index = read_u8(&decoder->in) - ARRAY_TYPE_FIRST;
	char descriptor[] = "[?";

	if (index < strlen(ARRAY_TYPES))
		descriptor[1] = ARRAY_TYPES[index];
	return link_type(decoder->conv, place_in_code(decoder->code, insn), descriptor,
			 &insn->type);
}

/* The name of the call site shows what the source had. */
static const char *why_not_dynamic(struct decoder *decoder)
{
	struct class_pool *pool = decoder->code->method->owner->pool;
	struct reader in = class_pool_entry(pool, read_u16(&decoder->in), POOL_INVOKE_DYNAMIC);
	const char *name;

	read_u16(&in); /* the bootstrap method */
	in = class_pool_entry(pool, read_u16(&in), POOL_NAME_AND_TYPE);
	name = class_pool_text(pool, read_u16(&in));

	if (strstr(name, "makeConcat"))
		return NO_STRING;
	if (!strcmp(name, "typeSwitch"))
		return "Java Card cannot switch on a type; use instanceof";
	return NO_LAMBDAS;
}

/* @size is that of a variable's index and of an increment, which "wide" doubles. */
static bool read_operands(struct decoder *decoder, struct instruction *insn,
			  const struct java_opcode *opcode, size_t size)
{
	struct reader *in = &decoder->in;

	switch (opcode->format) {
	case FORMAT_NONE:
		insn->number = opcode->implied;
		return true;
	case FORMAT_LOCAL_IMPLIED:
		insn->local = opcode->implied;
		return true;
	case FORMAT_LOCAL:
		insn->local = read_number(in, size);
		return true;
	case FORMAT_INCREMENT:
		insn->local = read_number(in, size);
		insn->number = size == 1 ? (int8_t)read_u8(in) : (int16_t)read_u16(in);
		return true;
	case FORMAT_BYTE:
		insn->number = (int8_t)read_u8(in);
		return true;
	case FORMAT_SHORT:
		insn->number = (int16_t)read_u16(in);
		return true;
	case FORMAT_POOL_BYTE:
		return code_link(decoder->conv, decoder->code, insn, read_u8(in));
	case FORMAT_POOL:
		return code_link(decoder->conv, decoder->code, insn, read_u16(in));
	case FORMAT_POOL_AND_COUNT:
		return code_link(decoder->conv, decoder->code, insn, read_u32(in) >> 16);
	case FORMAT_ARRAY_TYPE:
		return read_array_type(decoder, insn);
	case FORMAT_BRANCH:
		insn->condition = opcode->implied;
		add_jump(decoder, &insn->target, insn->pc + (int16_t)read_u16(in));
		return true;
	case FORMAT_BRANCH_WIDE:
		add_jump(decoder, &insn->target, insn->pc + read_s32(in));
		return true;
	case FORMAT_TABLE_SWITCH:
	case FORMAT_LOOKUP_SWITCH:
		return read_switch(decoder, insn, opcode->format == FORMAT_TABLE_SWITCH);
	case FORMAT_DYNAMIC:
		return refuse(decoder->conv, place_in_code(decoder->code, insn), "%s",
			      why_not_dynamic(decoder));
	default:
		return damaged(decoder, "a misplaced wide");
	}
}

static const struct java_opcode *read_opcode(struct decoder *decoder,
					     const struct instruction *insn)
{
	uint8_t byte = read_u8(&decoder->in);
	const struct java_opcode *opcode = java_opcode(byte);

	if (!opcode && java_opcode_refusal(byte))
		report_error(decoder->conv, place_in_code(decoder->code, insn), "%s",
			     java_opcode_refusal(byte));
	else if (!opcode)
		damaged(decoder, "an unknown opcode");
	return opcode;
}

/* From here on a return takes the very type of the method's result. */
static bool type_return(struct decoder *decoder, struct instruction *insn)
{
	enum kind result = kind_of(&decoder->code->method->signature.result);
	bool is_number = result != KIND_NONE && result != KIND_REFERENCE;

	if (insn->takes[0] != (char)(is_number ? KIND_NUMBER : result))
		return damaged(decoder, "a return of the wrong type");
	if (is_number)
		insn->takes = arena_printf(decoder->conv->arena, "%c", result);
	return true;
}

static bool read_instruction(struct decoder *decoder, struct instruction *insn)
{
	const struct java_opcode *opcode;
	size_t size = 1;

	insn->pc = position(decoder);
	insn->line = class_file_line(decoder->attribute, insn->pc);

	opcode = read_opcode(decoder, insn);
	if (opcode && opcode->format == FORMAT_WIDE) {
		opcode = read_opcode(decoder, insn);
		size = 2;
	}
	if (!opcode)
		return false;

	insn->operation = opcode->operation;
	insn->takes = opcode->takes;
	insn->gives = opcode->gives;
	if (!read_operands(decoder, insn, opcode, size))
		return false;
	if (decoder->in.overrun)
		return damaged(decoder, "an instruction that is cut short");
	return insn->operation != IR_RETURN || type_return(decoder, insn);
}

struct instruction *code_at(const struct code *code, int64_t pc)
{
	size_t low = 0;
	size_t high = code->count;

	while (low < high) {
		size_t middle = (low + high) / 2;

		if (code->instructions[middle].pc < pc)
			low = middle + 1;
		else
			high = middle;
	}
	return code->instructions[low].pc == pc ? &code->instructions[low] : NULL;
}

static bool resolve_jumps(struct decoder *decoder)
{
	for (size_t i = 0; i < decoder->jump_count; i++) {
		struct instruction *target = code_at(decoder->code, decoder->jumps[i].pc);

		if (!target || !target->operation)
			return damaged(decoder, "a jump to where no instruction begins");
		target->starts_block = true;
		*decoder->jumps[i].target = target;
	}
	return true;
}

static bool read_handlers(struct decoder *decoder)
{
	struct code *code = decoder->code;

	code->handler_count = decoder->attribute->exception_count;
	code->handlers = ARENA_ARRAY(decoder->conv->arena, struct handler, code->handler_count);

	for (size_t i = 0; i < code->handler_count; i++) {
		const struct exception_entry *entry = &decoder->attribute->exceptions[i];
		struct handler *handler = &code->handlers[i];
		struct place place = place_of_method(code->method);

		handler->start = code_at(code, entry->start_pc);
		handler->end = code_at(code, entry->end_pc);
		if (!handler->start || !handler->end || handler->start >= handler->end)
			return damaged(decoder, "an exception handler with an impossible range");
		add_jump(decoder, &handler->target, entry->handler_pc);

		if (!entry->catch_type)
			continue;
		place.line = class_file_line(decoder->attribute, entry->handler_pc);
		handler->catches = link_class(decoder->conv, place, entry->catch_type);
		if (!handler->catches)
			return false;
	}
	return true;
}

/* A variable's scope begins after the store that initializes it, which is the line to show. */
static void check_variables(struct decoder *decoder)
{
	const struct code_attribute *attribute = decoder->attribute;
	struct place place = place_of_method(decoder->code->method);
	struct java_type type;

	for (size_t i = 0; i < attribute->variable_count; i++) {
		const struct source_variable *variable = &attribute->variables[i];

		place.line = class_file_line(attribute, MAX(variable->start_pc - 1, 0));
		link_type(decoder->conv, place, variable->descriptor, &type);
	}
}

bool code_decode(struct converter *conv, struct java_method *method)
{
	struct code *code = ARENA_NEW(conv->arena, struct code);
	struct bytes bytes = method->attribute->code;
	struct decoder decoder = { conv, method->attribute, code, .in = reader_of(bytes) };

	code->method = method;
	code->instructions = ARENA_ARRAY(conv->arena, struct instruction, bytes.len + 1);
	check_variables(&decoder);

	while (decoder.in.left) {
		if (!read_instruction(&decoder, &code->instructions[code->count++]))
			return false;
	}
	code->instructions[code->count].pc = bytes.len;
	code->instructions[0].starts_block = true;

	if (!read_handlers(&decoder) || !resolve_jumps(&decoder))
		return false;
	method->code = code;
	return true;
}
