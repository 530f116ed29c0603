// SPDX-License-Identifier: MIT
/* Gives each branch the shortest form that reaches its target, and writes the bytes. */
#include "tools/converter/code/bytecode.h"

#define BYTECODE_MAX INT16_MAX /* JCVM 2.2.4.4 */
#define OFFSET_SIZE  sizeof(int16_t)

/* The cases that a key of the chosen width can match, in whichever form is smaller. */
struct switch_plan {
	const struct switch_case *cases;
	size_t count;
	size_t key_size;
	bool table;
	size_t size;
};

static struct switch_plan plan_switch(const struct instruction *insn)
{
	struct switch_plan plan = { insn->cases, insn->case_count, sizeof(int32_t), false, 0 };
	uint64_t table_size = UINT64_MAX;
	size_t lookup_size;

	if (!insn->wide) {
		plan.key_size = sizeof(int16_t);
		for (; plan.count && plan.cases[0].key < INT16_MIN; plan.count--)
			plan.cases++;
		while (plan.count && plan.cases[plan.count - 1].key > INT16_MAX)
			plan.count--;
	}

	lookup_size = sizeof(uint16_t) + plan.count * (plan.key_size + OFFSET_SIZE);
	if (plan.count) {
		int64_t span = (int64_t)plan.cases[plan.count - 1].key - plan.cases[0].key + 1;

		table_size = 2 * plan.key_size + span * OFFSET_SIZE;
	}

	plan.table = table_size <= lookup_size;
	plan.size = 1 + OFFSET_SIZE + MIN(table_size, lookup_size);
	return plan;
}

static size_t size_of(const struct selected *selected)
{
	if (!selected->jump)
		return 1 + selected->operands_len;
	if (selected->jump->operation == IR_SWITCH)
		return plan_switch(selected->jump).size;
	return 1 + (selected->far ? sizeof(int16_t) : sizeof(int8_t));
}

/* Returns the size of the code. */
static size_t place_instructions(struct code *code, struct bytecode *bytecode)
{
	size_t size = 0;

	for (size_t i = 0; i < bytecode->selected_count; i++) {
		bytecode->selected[i].offset = size;
		size += size_of(&bytecode->selected[i]);
	}

	for (size_t i = 0; i <= code->count; i++) {
		struct instruction *insn = &code->instructions[i];

		if (insn->first_selected < bytecode->selected_count)
			insn->offset = bytecode->selected[insn->first_selected].offset;
		else
			insn->offset = size;
	}
	return size;
}

static int distance(const struct selected *from, const struct instruction *to)
{
	return to->offset - (int)from->offset;
}

static bool lengthen_branches(struct bytecode *bytecode)
{
	bool changed = false;

	for (size_t i = 0; i < bytecode->selected_count; i++) {
		struct selected *selected = &bytecode->selected[i];
		int offset = selected->jump ? distance(selected, selected->jump->target) : 0;

		if (!selected->far && offset != (int8_t)offset) {
			selected->far = true;
			changed = true;
		}
	}
	return changed;
}

static void write_switch(struct writer *out, const struct selected *selected)
{
	const struct instruction *insn = selected->jump;
	struct switch_plan plan = plan_switch(insn);

	write_u8(out, (plan.table ? JC_STABLESWITCH : JC_SLOOKUPSWITCH) + insn->wide);
	write_u16(out, distance(selected, insn->target));

	if (plan.table) {
		write_number(out, (uint32_t)plan.cases[0].key, plan.key_size);
		write_number(out, (uint32_t)plan.cases[plan.count - 1].key, plan.key_size);
	} else {
		write_u16(out, plan.count);
	}

	for (size_t i = 0; i < plan.count; i++) {
		if (!plan.table)
			write_number(out, (uint32_t)plan.cases[i].key, plan.key_size);
		else if (i)
			for (int32_t gap = plan.cases[i - 1].key + 1; gap < plan.cases[i].key;
			     gap++)
				write_u16(out, distance(selected, insn->target));
		write_u16(out, distance(selected, plan.cases[i].target));
	}
}

static void write_instruction(struct writer *out, const struct selected *selected)
{
	if (!selected->jump) {
		write_u8(out, selected->opcode);
		write_bytes(out, bytes_of(selected->operands, selected->operands_len));
	} else if (selected->jump->operation == IR_SWITCH) {
		write_switch(out, selected);
	} else if (selected->far) {
		write_u8(out, selected->opcode - JC_IFEQ + JC_IFEQ_W);
		write_u16(out, distance(selected, selected->jump->target));
	} else {
		write_u8(out, selected->opcode);
		write_u8(out, distance(selected, selected->jump->target));
	}
}

static void write_body(struct arena *arena, struct bytecode *bytecode, size_t size)
{
	struct writer out = arena_writer(arena, size);

	for (size_t i = 0; i < bytecode->selected_count; i++) {
		const struct selected *selected = &bytecode->selected[i];

		write_instruction(&out, selected);
		if (selected->index_len)
			*ARENA_APPEND(arena, bytecode->references, bytecode->reference_count) =
				(struct pool_reference){ selected->offset + 1 + selected->index_at,
							 selected->index_len };
	}
	bytecode->body = writer_bytes(&out);
}

/*
 * A card wants the handlers sorted by their targets, and takes the first that matches, as Java
 * does. Returns false if sorting would change which one that is.
 */
static bool insert_handler(struct arena *arena, struct bytecode *bytecode,
			   struct card_handler added)
{
	struct card_handler *at = ARENA_APPEND(arena, bytecode->handlers, bytecode->handler_count);

	for (; at > bytecode->handlers && at[-1].target > added.target; at--) {
		if (at[-1].start < added.end && added.start < at[-1].end)
			return false;
		at[0] = at[-1];
	}
	*at = added;
	return true;
}

static bool add_handlers(struct converter *conv, struct constant_pool *pool, struct code *code)
{
	for (size_t i = 0; i < code->handler_count; i++) {
		const struct handler *handler = &code->handlers[i];
		struct card_handler added = { handler->start->offset, handler->end->offset,
					      handler->target->offset, 0 };

		if (added.start == added.end)
			continue;
		if (handler->catches)
			added.catch_type_index = constant_of_class(pool, handler->catches);
		if (!insert_handler(conv->arena, code->method->bytecode, added))
			return refuse(
				conv, place_in_code(code, handler->target),
				"a card cannot order these exception handlers; move the inner try to a method of its own");
	}
	return true;
}

bool code_assemble(struct converter *conv, struct constant_pool *pool, struct java_method *method)
{
	size_t size;

	do {
		size = place_instructions(method->code, method->bytecode);
		if (size > BYTECODE_MAX)
			return refuse(conv, place_of_method(method),
				      "%s() has more than %d bytes of code; split it", method->name,
				      BYTECODE_MAX);
	} while (lengthen_branches(method->bytecode));

	write_body(conv->arena, method->bytecode, size);
	return add_handlers(conv, pool, method->code);
}
