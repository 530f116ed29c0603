// SPDX-License-Identifier: MIT
#include "jcvm/link/verify.h"

/* What a slot may be used as. Where paths join, only what holds on all of them remains. */
enum {
	TYPE_REFERENCE = BIT(0),
	TYPE_SHORT = BIT(1),
	TYPE_INT_HIGH = BIT(2),
	TYPE_INT_LOW = BIT(3),
	TYPE_ANY = TYPE_REFERENCE | TYPE_SHORT | TYPE_INT_HIGH | TYPE_INT_LOW,
};

/* Arguments, local variables, the stack, and room for one instruction to overflow it. */
#define SLOTS_MAX	     (3 * UINT8_MAX + 16)
#define WORK_PER_INSTRUCTION 16

struct verifier {
	struct linker *linker;
	const struct method *method;
	struct flow *flow;
	struct label *pending;
	bool exact; /* no call with an unknown result has been met */

	/* The state before the next instruction. */
	uint8_t types[SLOTS_MAX];
	unsigned int depth;
	const char *misuse;
};

struct label *flow_label(const struct flow *flow, int offset, unsigned int depth)
{
	struct label *label = flow_labels(flow, offset);

	while (label && label->depth != depth)
		label = label->other_depth;
	return label;
}

static uint8_t *stack_top(struct verifier *v)
{
	return v->types + v->method->stack_base + v->depth;
}

static void complain(struct verifier *v, const char *misuse)
{
	if (!v->misuse)
		v->misuse = misuse;
}

/* Words and types. */

static void expect(struct verifier *v, const uint8_t *slots, char type)
{
	if (!v->exact)
		return;

	if (type == 'a' && !(slots[0] & TYPE_REFERENCE))
		complain(v, "expected a reference");
	if (type == 's' && !(slots[0] & TYPE_SHORT))
		complain(v, "expected a short");
	if (type == 'i' && !(slots[0] & TYPE_INT_HIGH && slots[1] & TYPE_INT_LOW))
		complain(v, "expected an int");
}

static void assign(uint8_t *slots, char type)
{
	if (type == 'i') {
		slots[0] = TYPE_INT_HIGH;
		slots[1] = TYPE_INT_LOW;
	} else if (type == '.') {
		slots[0] = TYPE_ANY;
	} else {
		slots[0] = type == 'a' ? TYPE_REFERENCE : TYPE_SHORT;
	}
}

static bool has_words(struct verifier *v, unsigned int words)
{
	if (words > v->depth)
		complain(v, "the operand stack underflows");
	return words <= v->depth;
}

static void pop(struct verifier *v, char type)
{
	if (!has_words(v, type_words(type)))
		return;
	v->depth -= type_words(type);
	expect(v, stack_top(v), type);
}

static void push(struct verifier *v, char type)
{
	assign(stack_top(v), type);
	v->depth += type_words(type);
}

static void apply_dup(struct verifier *v, unsigned int m, unsigned int n)
{
	uint8_t *top = stack_top(v);

	n = MAX(n, m);
	if (!has_words(v, n))
		return;
	memmove(top - n + m, top - n, n);
	memcpy(top - n, top, m);
	v->depth += m;
}

static void apply_swap(struct verifier *v, unsigned int m, unsigned int n)
{
	unsigned int depth = v->depth;

	apply_dup(v, m, m + n);
	v->depth = depth;
}

static void pop_arguments(struct verifier *v, const struct instruction *insn,
			  const struct signature *signature)
{
	const struct method *declared = signature->declared;

	for (unsigned int i = signature->nargs; i--;) {
		bool is_this = !i && insn->opcode != JC_INVOKESTATIC;

		pop(v, is_this || (declared && declared->reference_args & BIT(i)) ? 'a' : '.');
	}
}

static void push_result(struct verifier *v, const struct signature *signature)
{
	if (signature->result == 2)
		push(v, 'i');
	else if (signature->result == 1 && signature->declared)
		push(v, signature->declared->result_type == 'L' ? 'a' : 's');
	else if (signature->result == 1)
		push(v, '.');
}

static void apply(struct verifier *v, const struct instruction *insn)
{
	const struct opcode_info *info = insn->info;

	for (size_t i = strlen(info->pops); i--;)
		pop(v, info->pops[i]);

	switch (info->family) {
	case FAMILY_LOAD:
	case FAMILY_INCREMENT:
	case FAMILY_RET:
		expect(v, v->types + insn->local, info->type);
		break;
	case FAMILY_STORE:
		assign(v->types + insn->local, info->type);
		break;
	case FAMILY_GET_THIS:
	case FAMILY_PUT_THIS:
		expect(v, v->types, 'a');
		break;
	case FAMILY_DUP:
		apply_dup(v, instruction_m(insn), instruction_n(insn));
		break;
	case FAMILY_SWAP:
		apply_swap(v, instruction_m(insn), instruction_n(insn));
		break;
	default:
		break;
	}

	if (info->family == FAMILY_STORE || info->family == FAMILY_INCREMENT)
		v->flow->changes_first_local |= !insn->local;
	if ((info->family == FAMILY_JSR || info->family == FAMILY_RET) && v->depth)
		complain(v, "the operand stack is not empty");
	if (info->pushes[0])
		push(v, info->pushes[0]);
}

/* Paths. */

static struct label *add_label(struct verifier *v, int offset, size_t width)
{
	struct label **last = &v->flow->labels[offset - v->flow->info->code];
	struct label *label = region_alloc(&v->flow->region, 1, sizeof(*label) + width);

	if (!label)
		return NULL;

	label->offset = offset;
	label->depth = v->depth;
	memcpy(label->types, v->types, width);

	while (*last)
		last = &(*last)->other_depth;
	*last = label;
	return label;
}

/* Carries the present state to @offset. */
static int reach(struct verifier *v, int offset)
{
	struct label *label = flow_label(v->flow, offset, v->depth);
	size_t width = v->method->stack_base + v->depth;
	bool changed = !label;

	if (!label && v->exact && flow_labels(v->flow, offset))
		return error_set(
			v->linker->err, -EBADMSG,
			"paths join at offset %d with different depths of the operand stack",
			offset - v->flow->info->code);

	if (!label)
		label = add_label(v, offset, width);
	if (!label)
		return error_no_memory(v->linker->err);

	for (size_t i = 0; v->exact && i < width; i++) {
		changed |= label->types[i] & ~v->types[i];
		label->types[i] &= v->types[i];
	}

	if (changed && !label->pending) {
		label->pending = true;
		label->next_pending = v->pending;
		v->pending = label;
	}
	return link_spend(v->linker, sizeof(*label) + width);
}

/* For code that is entered from many places, of whose local variables nothing is assumed. */
static int reach_afresh(struct verifier *v, int offset, bool with_reference)
{
	memset(v->types, TYPE_ANY, v->method->stack_base);
	v->depth = 0;
	if (with_reference)
		push(v, 'a');
	return reach(v, offset);
}

static int reach_after_unknown_result(struct verifier *v, int offset)
{
	unsigned int deepest = MIN(v->depth + RESULT_WORDS_MAX, v->flow->info->max_stack);
	int ret = 0;

	v->exact = false;
	for (; !ret && v->depth <= deepest; v->depth++)
		ret = reach(v, offset);
	return ret;
}

static int reach_targets(struct verifier *v, const struct instruction *insn)
{
	int ret = instruction_has_target(insn) ? reach(v, insn->target) : 0;

	for (size_t i = 0; !ret && i < insn->case_count; i++)
		ret = reach(v, instruction_case(insn, i).target);

	if (!ret && insn->opcode == JC_JSR)
		ret = reach_afresh(v, insn->next, false);
	return ret;
}

/* Clears *@goes_on at the end of the run. */
static int verify_instruction(struct verifier *v, const struct instruction *insn, bool *goes_on)
{
	struct signature signature = { 0 };
	int ret;

	*goes_on = false;
	ret = link_spend(v->linker, WORK_PER_INSTRUCTION);
	if (!ret)
		ret = operands_check(v->linker, v->method, insn);
	if (!ret && insn->info->family == FAMILY_INVOKE)
		ret = operands_signature(v->linker, insn, &signature);
	if (ret)
		return ret;

	apply(v, insn);
	pop_arguments(v, insn, &signature);
	push_result(v, &signature);
	if (v->depth > v->flow->info->max_stack)
		complain(v, "the operand stack exceeds max_stack");
	if (v->misuse)
		return v->exact ? error_set(v->linker->err, -EBADMSG, "%s", v->misuse) : 0;

	if (signature.result == RESULT_UNKNOWN)
		return reach_after_unknown_result(v, insn->next);

	ret = reach_targets(v, insn);
	if (ret || !instruction_continues(insn) || insn->opcode == JC_JSR)
		return ret;

	if (v->linker->methods.marks[insn->next] & MARK_TARGET)
		return reach(v, insn->next);
	*goes_on = true;
	return 0;
}

static int verify_run(struct verifier *v, struct label *label)
{
	int offset = label->offset;
	bool goes_on = true;

	v->depth = label->depth;
	v->misuse = NULL;
	memcpy(v->types, label->types, v->method->stack_base + v->depth);

	while (goes_on) {
		struct instruction insn = cap_instruction(v->linker->cap, offset);
		int ret = verify_instruction(v, &insn, &goes_on);

		if (ret) {
			cap_blame_instruction(v->linker->cap, v->flow->info, offset,
					      v->linker->err);
			return ret;
		}
		offset = insn.next;
	}

	label->broken = v->misuse;
	return 0;
}

static int reach_handler(struct verifier *v, const struct cap_handler *handler)
{
	const struct class *class;
	int ret = 0;

	if (handler->catch_type_index)
		ret = operands_class(v->linker, handler->catch_type_index, &class);
	if (!ret && !v->flow->info->max_stack)
		ret = error_set(v->linker->err, -EBADMSG,
				"max_stack leaves no room for an exception");
	if (!ret)
		ret = reach_afresh(v, handler->handler, true);
	if (ret)
		cap_blame_instruction(v->linker->cap, v->flow->info, handler->handler,
				      v->linker->err);
	return ret;
}

int verify_method(struct linker *linker, const struct cap_method *info, const struct method *method,
		  struct flow *flow)
{
	struct verifier v = { .linker = linker, .method = method, .flow = flow, .exact = true };
	int ret;

	*flow = (struct flow){ .info = info };
	flow->labels = region_alloc(&flow->region, info->end - info->code, sizeof(*flow->labels));
	if (!flow->labels)
		return error_no_memory(linker->err);

	memset(v.types, TYPE_ANY, method->nargs);
	ret = reach(&v, info->code);

	for (size_t i = 0; !ret && i < cap_handler_count(linker->cap); i++) {
		struct cap_handler handler = cap_handler(linker->cap, i);

		if (cap_handler_is_live(&linker->methods, info, &handler))
			ret = reach_handler(&v, &handler);
	}

	while (!ret && v.pending) {
		struct label *label = v.pending;

		v.pending = label->next_pending;
		label->pending = false;
		ret = verify_run(&v, label);
	}
	return ret;
}
