// SPDX-License-Identifier: MIT
/*
 * Runs the code on ranges instead of numbers until nothing changes. On the way it joins values
 * into webs, and checks that each instruction finds what it takes on the stack.
 *
 * Both arms of a branch count as reachable, whatever the ranges say: a verifier will think so.
 */
#include "tools/converter/class_file.h"
#include "tools/converter/code/code.h"

/* Slots visited for one method. Real methods need a few thousand. */
#define EFFORT_MAX 20000000

struct flow {
	struct converter *conv;
	struct code *code;
	size_t max_locals;
	size_t max_stack;
	struct frame frame; /* before the current instruction */
	struct instruction *first_pending;
	size_t effort;
	const char *damage;
};

static struct range range_of_kind(enum kind kind)
{
	if (kind == KIND_BYTE)
		return RANGE_BYTE;
	return kind == KIND_SHORT ? RANGE_SHORT : RANGE_INT;
}

static struct slot slot_of(struct value *value, struct range range)
{
	return (struct slot){ value, range, -1 };
}

static struct frame new_frame(struct flow *flow, size_t stack_size)
{
	struct slot *slots = ARENA_ARRAY(flow->conv->arena, struct slot,
					 flow->max_locals + stack_size);

	return (struct frame){ slots, slots + flow->max_locals, 0 };
}

static void copy_frame(const struct flow *flow, struct frame *to, const struct frame *from)
{
	memcpy(to->locals, from->locals, flow->max_locals * sizeof(*to->locals));
	memcpy(to->stack, from->stack, from->depth * sizeof(*to->stack));
	to->depth = from->depth;
}

static void join_webs(struct value *a, struct value *b)
{
	a = web_of(a);
	b = web_of(b);
	if (a != b) {
		b->parent = a;
		a->joined = true;
	}
}

/* Returns whether @into now allows more than before. */
static bool merge_slot(struct slot *into, const struct slot *from, bool widen)
{
	bool changed = false;

	if (!into->value)
		return false;
	if (!from->value || from->value->reference != into->value->reference) {
		into->value = NULL;
		return true;
	}

	join_webs(into->value, from->value);
	if (!range_within(from->range, into->range)) {
		into->range = (widen ? range_widen : range_join)(into->range, from->range);
		changed = true;
	}
	if (into->copy_of >= 0 && into->copy_of != from->copy_of) {
		into->copy_of = -1;
		changed = true;
	}
	return changed;
}

/* Every loop has a jump backwards, so widening there is enough for the analysis to end. */
static void reach(struct flow *flow, const struct instruction *from, struct instruction *target,
		  const struct frame *frame)
{
	bool backwards = target <= from;
	bool changed = !target->entry;

	flow->effort += 1 + flow->max_locals + frame->depth;
	if (!target->entry) {
		target->entry = ARENA_NEW(flow->conv->arena, struct frame);
		*target->entry = new_frame(flow, frame->depth);
		copy_frame(flow, target->entry, frame);
	}
	if (target->entry->depth != frame->depth) {
		flow->damage = "paths that join with stacks of different depths";
		return;
	}

	for (size_t i = 0; i < flow->max_locals; i++)
		changed |= merge_slot(&target->entry->locals[i], &frame->locals[i], backwards);
	for (size_t i = 0; i < frame->depth; i++) {
		changed |= merge_slot(&target->entry->stack[i], &frame->stack[i], backwards);
		if (!target->entry->stack[i].value)
			flow->damage = "paths that join with different types on the stack";
	}

	if (changed) {
		target->pending = true;
		flow->first_pending = MIN(flow->first_pending, target);
	}
}

static void reach_handlers(struct flow *flow, const struct instruction *insn)
{
	flow->effort += flow->code->handler_count;

	for (size_t i = 0; i < flow->code->handler_count; i++) {
		struct handler *handler = &flow->code->handlers[i];
		struct slot exception = slot_of(&handler->exception, RANGE_INT);

		handler->exception.reference = true;
		if (insn >= handler->start && insn < handler->end)
			reach(flow, insn, handler->target,
			      &(struct frame){ flow->frame.locals, &exception, 1 });
	}
}

static void push(struct flow *flow, struct slot slot)
{
	if (flow->frame.depth >= flow->max_stack)
		flow->damage = "a stack that grows past its stated size";
	else
		flow->frame.stack[flow->frame.depth++] = slot;
}

/* Moves the operands from the stack to @taken, and records them. */
static bool take_operands(struct flow *flow, struct instruction *insn, struct slot *taken)
{
	size_t count = operand_count(insn);

	if (count > flow->frame.depth)
		return false;
	flow->frame.depth -= count;
	memcpy(taken, flow->frame.stack + flow->frame.depth, count * sizeof(*taken));

	if (!insn->operands)
		insn->operands = ARENA_ARRAY(flow->conv->arena, struct operand, count);

	for (size_t i = 0; i < count; i++) {
		struct operand *operand = &insn->operands[i];

		if (insn->takes[i] != KIND_ANY &&
		    taken[i].value->reference != (insn->takes[i] == KIND_REFERENCE))
			return false;

		if (!operand->value) {
			*operand = (struct operand){ .value = taken[i].value,
						     .range = taken[i].range };
			operand->value->uses++;
		}
		operand->range = range_join(operand->range, taken[i].range);
	}
	return true;
}

static struct range result_range(const struct instruction *insn, const struct slot *taken)
{
	static struct range (*const binary[])(struct range, struct range) = {
		[IR_ADD] = range_add, [IR_SUB] = range_sub,   [IR_MUL] = range_mul,
		[IR_DIV] = range_div, [IR_REM] = range_rem,   [IR_SHL] = range_shl,
		[IR_SHR] = range_shr, [IR_USHR] = range_ushr, [IR_AND] = range_and,
		[IR_OR] = range_or,   [IR_XOR] = range_or,
	};
	struct range of_type = range_of_kind(insn->gives);

	if (insn->operation < ARRAY_SIZE(binary) && binary[insn->operation])
		return binary[insn->operation](taken[0].range, taken[1].range);

	switch (insn->operation) {
	case IR_CONSTANT:
		return RANGE(insn->number, insn->number);
	case IR_NEG:
		return range_sub(RANGE(0, 0), taken[0].range);
	case IR_TO_BYTE:
	case IR_TO_SHORT:
		return range_within(taken[0].range, of_type) ? taken[0].range : of_type;
	case IR_ARRAY_LENGTH:
		return RANGE(0, INT16_MAX);
	default:
		return of_type;
	}
}

static void give(struct flow *flow, struct instruction *insn, struct range range, int copy_of)
{
	insn->result.reference = insn->gives == KIND_REFERENCE;
	insn->result.is_local_0 = copy_of == 0;
	insn->range = insn->has_range ? range_join(insn->range, range) : range;
	insn->has_range = true;
	push(flow, (struct slot){ &insn->result, range, copy_of });
}

static void set_local(struct flow *flow, int local, struct value *value, struct range range)
{
	flow->frame.locals[local] = slot_of(value, range);

	for (size_t i = 0; i < flow->frame.depth; i++) {
		if (flow->frame.stack[i].copy_of == local)
			flow->frame.stack[i].copy_of = -1;
	}
}

static void access_local(struct flow *flow, struct instruction *insn, const struct slot *taken)
{
	const struct slot *local;

	if (insn->local >= flow->max_locals) {
		flow->damage = "a local variable that does not exist";
		return;
	}
	if (insn->operation == IR_STORE) {
		insn->result.reference = insn->takes[0] == KIND_REFERENCE;
		set_local(flow, insn->local, &insn->result, taken[0].range);
		return;
	}

	local = &flow->frame.locals[insn->local];
	if (!local->value || local->value->reference != (insn->gives == KIND_REFERENCE)) {
		flow->damage = "a local variable that is unset or of another type";
		return;
	}

	insn->variable = local->value;
	if (insn->operation == IR_LOAD)
		give(flow, insn, local->range, insn->local);
	else
		set_local(flow, insn->local, local->value,
			  range_add(local->range, RANGE(insn->number, insn->number)));
}

static void push_all(struct flow *flow, const struct slot *slots, size_t count)
{
	for (size_t i = 0; i < count; i++)
		push(flow, slots[i]);
}

/* Narrows the variables that were compared to what the outcome allows, and goes on at @target. */
static void reach_assuming(struct flow *flow, const struct instruction *insn,
			   const struct slot *taken, enum if_condition condition,
			   struct instruction *target)
{
	struct slot a = taken[0];
	struct slot b = operand_count(insn) == 2 ? taken[1] : slot_of(NULL, RANGE(0, 0));
	struct slot unused = { 0 };
	struct slot *local_a = a.copy_of >= 0 ? &flow->frame.locals[a.copy_of] : &unused;
	struct slot *local_b = b.copy_of >= 0 ? &flow->frame.locals[b.copy_of] : &unused;
	struct range before_a = local_a->range;
	struct range before_b = local_b->range;

	local_a->range = range_assume(before_a, condition, b.range);
	local_b->range = range_assume(before_b, condition_mirrored(condition), a.range);

	target->starts_block = true;
	reach(flow, insn, target, &flow->frame);

	local_a->range = before_a;
	local_b->range = before_b;
}

/* Returns whether the block goes on with the next instruction. */
static bool step(struct flow *flow, struct instruction *insn, const struct slot *taken)
{
	size_t count = operand_count(insn);

	switch (insn->operation) {
	case IR_LOAD:
	case IR_STORE:
	case IR_INCREMENT:
		access_local(flow, insn, taken);
		return true;
	case IR_DUP:
		push_all(flow, taken + count - insn->number, insn->number);
		push_all(flow, taken, count);
		return true;
	case IR_SWAP:
		push(flow, taken[1]);
		push(flow, taken[0]);
		return true;
	case IR_IF:
		reach_assuming(flow, insn, taken, insn->condition, insn->target);
		reach_assuming(flow, insn, taken, condition_negated(insn->condition), insn + 1);
		return false;
	case IR_GOTO:
	case IR_SWITCH:
		reach(flow, insn, insn->target, &flow->frame);
		for (size_t i = 0; i < insn->case_count; i++)
			reach(flow, insn, insn->cases[i].target, &flow->frame);
		return false;
	case IR_RETURN:
	case IR_THROW:
		return false;
	default:
		if (insn->gives)
			give(flow, insn, result_range(insn, taken), -1);
		return true;
	}
}

static void run_block(struct flow *flow, struct instruction *insn, struct slot *taken)
{
	copy_frame(flow, &flow->frame, insn->entry);

	do {
		if (!insn->operation) {
			flow->damage = "code that runs past its end";
			return;
		}

		flow->effort++;
		reach_handlers(flow, insn);
		if (!take_operands(flow, insn, taken))
			flow->damage =
				"an instruction whose operands are missing or of another type";
		if (flow->damage || !step(flow, insn, taken) || flow->effort > EFFORT_MAX)
			return;
		insn++;
	} while (!insn->starts_block);

	reach(flow, insn - 1, insn, &flow->frame);
}

static void add_parameter(struct flow *flow, enum kind kind)
{
	size_t local = flow->code->parameter_count++;
	struct value *value = &flow->code->parameters[local];

	value->reference = kind == KIND_REFERENCE;
	value->bits = kind == KIND_INT ? INT_BITS : 0;
	if (local < flow->max_locals)
		flow->frame.locals[local] = slot_of(value, range_of_kind(kind));
	else
		flow->damage = "more parameters than local variables";
}

static void enter_method(struct flow *flow)
{
	struct code *code = flow->code;
	const struct java_signature *signature = &code->method->signature;

	code->parameters = ARENA_ARRAY(flow->conv->arena, struct value,
				       1 + signature->parameter_count);
	if (!(code->method->flags & JAVA_STATIC))
		add_parameter(flow, KIND_REFERENCE);
	for (size_t i = 0; i < signature->parameter_count; i++)
		add_parameter(flow, kind_of(&signature->parameters[i]));

	reach(flow, code->instructions, code->instructions, &flow->frame);
}

bool code_analyse_flow(struct converter *conv, struct code *code)
{
	struct place place = place_of_method(code->method);
	struct slot taken[CODE_WORDS_MAX] = { 0 };
	struct flow flow = {
		.conv = conv,
		.code = code,
		.max_locals = code->method->attribute->max_locals,
		.max_stack = code->method->attribute->max_stack,
		.first_pending = code->instructions,
	};

	if (flow.max_locals > CODE_WORDS_MAX || flow.max_stack > CODE_WORDS_MAX)
		return refuse(conv, place, FRAME_TOO_LARGE, code->method->name);

	flow.frame = new_frame(&flow, MAX(flow.max_stack, 1)); /* a handler starts with one */
	enter_method(&flow);

	while (!flow.damage && flow.first_pending <= code->instructions + code->count) {
		struct instruction *insn = flow.first_pending++;

		if (++flow.effort > EFFORT_MAX)
			return refuse(conv, place, "%s() is too complex; split it",
				      code->method->name);
		if (insn->pending) {
			insn->pending = false;
			run_block(&flow, insn, taken);
		}
	}
	return !flow.damage || refuse_damaged(conv, place, flow.damage);
}
