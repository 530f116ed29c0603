// SPDX-License-Identifier: MIT
#include "jcvm/link/translate.h"

#include "jcvm/link/emit.h"

struct translator {
	struct linker *linker;
	struct flow flow;
	struct emitter e;
	bool keeps_this; /* nothing changes local variable 0 */
};

/* The op with an immediate operand is the next one. */
static const struct {
	uint8_t code;
	bool commutes;
} short_operations[JC_OPCODES] = {
	[JC_SADD] = { OP_ADD, true },  [JC_SSUB] = { OP_SUB, false },
	[JC_SMUL] = { OP_MUL, true },  [JC_SSHL] = { OP_SHL, false },
	[JC_SSHR] = { OP_SHR, false }, [JC_SUSHR] = { OP_USHR, false },
	[JC_SAND] = { OP_AND, true },  [JC_SOR] = { OP_OR, true },
	[JC_SXOR] = { OP_XOR, true },
};

static const struct constant *constant_of(const struct translator *t,
					  const struct instruction *insn)
{
	return &t->linker->constants[insn->index];
}

/* Local variables and the stack. */

static void translate_constant(struct emitter *e, char type, int32_t value)
{
	if (type == 'i')
		emit_push(e, operand_constant((uint32_t)value >> 16));
	emit_push(e, operand_constant(value));
}

static void translate_increment(struct emitter *e, const struct instruction *insn)
{
	uint16_t local = insn->local;

	emit_detach(e, local);
	if (insn->info->type == 's') {
		emit_op(e,
			(struct op){ OP_ADD_IMMEDIATE, .a = local, .b = local, .c = insn->value });
		return;
	}
	emit_detach(e, local + 1);
	emit_op(e, (struct op){ OP_IINC, .a = local, .value = insn->value });
}

/* Copies the topmost @m words to @n words down, which moves those @n up. */
static void insert_copy(struct emitter *e, unsigned int m, unsigned int n)
{
	uint16_t top = emit_next_slot(e);

	emit_settle(e, n);
	for (unsigned int i = 1; i <= n; i++)
		emit_op(e, (struct op){ OP_MOVE, .a = top + m - i, .b = top - i });
	for (unsigned int i = 0; i < m; i++)
		emit_op(e, (struct op){ OP_MOVE, .a = top - n + i, .b = top + i });
}

static void translate_dup(struct emitter *e, unsigned int m, unsigned int n)
{
	if (n > m)
		insert_copy(e, m, n);

	for (unsigned int i = 0; i < m; i++)
		emit_push(e, n > m ? operand_in(emit_next_slot(e)) : *emit_peek(e, m - 1));
}

/* Arithmetic. */

static bool has_mask(const struct op *op)
{
	return op->code == OP_BALOAD || op->code == OP_SHR_IMMEDIATE ||
	       op->code == OP_USHR_IMMEDIATE;
}

/* Returns false if @producer cannot apply @code with @value to its own result. */
static bool fold_immediate(struct op *producer, uint8_t code, uint16_t value)
{
	if (code == OP_AND && has_mask(producer))
		producer->mask &= value;
	else if (code == OP_ADD && producer->code == OP_MUL_IMMEDIATE)
		producer->addend += value;
	else if (code == OP_XOR && producer->code == OP_SHL_IMMEDIATE)
		producer->toggle ^= value;
	else
		return false;
	return true;
}

static void translate_with_immediate(struct emitter *e, uint8_t code, uint16_t value)
{
	struct op op = { code + 1, .c = value, .mask = UINT16_MAX };
	struct op *producer = emit_top_producer(e);

	if (producer && fold_immediate(producer, code, value))
		return;

	if (code == OP_SUB)
		op = (struct op){ OP_ADD_IMMEDIATE, .c = -value };
	op.b = emit_pop(e, 1);
	emit_producer(e, op, 1);
}

static void translate_s2b(struct emitter *e)
{
	struct op *producer = emit_top_producer(e);

	if (producer && producer->code == OP_ADD_IMMEDIATE)
		producer->code = OP_S2B;
	else
		emit_producer(e, (struct op){ OP_S2B, .b = emit_pop(e, 1) }, 1);
}

static void translate_short_operation(struct emitter *e, uint8_t code, bool commutes)
{
	struct operand left = *emit_peek(e, 1);
	struct operand right = *emit_peek(e, 0);
	struct op op = { .code = code };

	if (right.is_constant) {
		e->depth--;
		translate_with_immediate(e, code, right.value);
		return;
	}

	op.c = emit_pop(e, 1);
	if (left.is_constant && commutes) {
		e->depth--;
		op = (struct op){ code + 1, .b = op.c, .c = left.value };
	} else {
		op.b = emit_pop(e, 1);
	}
	emit_producer(e, op, 1);
}

static void translate_other_arithmetic(struct emitter *e, const struct instruction *insn)
{
	const struct opcode_info *info = insn->info;
	unsigned int words = type_words(info->pops[0]);
	struct op op = { OP_ARITHMETIC, .type = info->pops[0] };

	op.opcode = insn->opcode;
	op.gives_int = info->pushes[0] == 'i';
	op.c = emit_pop(e, words);
	op.b = info->pops[1] ? emit_pop(e, words) : op.c;
	emit_producer(e, op, type_words(info->pushes[0]));
}

static void translate_arithmetic(struct emitter *e, const struct instruction *insn)
{
	if (short_operations[insn->opcode].code)
		translate_short_operation(e, short_operations[insn->opcode].code,
					  short_operations[insn->opcode].commutes);
	else if (insn->opcode == JC_SNEG)
		translate_with_immediate(e, OP_MUL, -1);
	else if (insn->opcode == JC_S2B)
		translate_s2b(e);
	else
		translate_other_arithmetic(e, insn);
}

/* Control. The stack is settled before control leaves a run. */

static struct label *label_at(const struct translator *t, int offset)
{
	return flow_label(&t->flow, offset, t->e.depth);
}

static void translate_goto(struct translator *t, int target)
{
	emit_settle(&t->e, t->e.depth);
	emit_op(&t->e, (struct op){ OP_GOTO, .label = label_at(t, target) });
}

static void translate_if(struct translator *t, const struct instruction *insn)
{
	struct op op = { .code = OP_IF_EQ_IMMEDIATE + insn->info->implied };
	bool compares_two = insn->info->pops[1];
	struct emitter *e = &t->e;

	if (compares_two && emit_peek(e, 0)->is_constant) {
		op.c = emit_peek(e, 0)->value;
		e->depth--;
	} else if (compares_two) {
		op.code = OP_IF_EQ + insn->info->implied;
		op.c = emit_pop(e, 1);
	}
	op.b = emit_pop(e, 1);

	emit_settle(e, e->depth);
	op.label = label_at(t, insn->target);
	emit_op(e, op);
}

static void emit_case(struct emitter *e, int32_t match, struct label *label)
{
	emit_op(e, (struct op){ OP_CASE, .b = (uint32_t)match >> 16, .c = match, .label = label });
}

static void translate_switch(struct translator *t, const struct instruction *insn)
{
	char type = insn->info->type;
	struct emitter *e = &t->e;
	uint16_t key = emit_pop(e, type_words(type));

	emit_settle(e, e->depth);
	emit_op(e, (struct op){ OP_SWITCH, .type = type, .b = key, .c = insn->case_count });
	for (size_t i = 0; i < insn->case_count; i++) {
		struct switch_case entry = instruction_case(insn, i);

		emit_case(e, entry.match, label_at(t, entry.target));
	}
	emit_case(e, 0, label_at(t, insn->target));
}

/* A return address is the offset of the jsr in its method, and ret a switch on it. */
static void translate_ret(struct translator *t, const struct instruction *insn)
{
	const uint8_t *code = t->linker->cap->components[COMPONENT_METHOD].data;
	const struct cap_method *info = t->flow.info;
	struct emitter *e = &t->e;
	size_t first = e->count;

	emit_op(e, (struct op){ OP_SWITCH, .type = 's', .b = insn->local });
	if (!e->error)
		e->error = link_spend(t->linker, info->end - info->code);

	for (int at = info->code; !e->error && at < info->end; at++) {
		if (code[at] != JC_JSR || !(t->linker->methods.marks[at] & MARK_INSTRUCTION))
			continue;
		e->ops[first].c++;
		emit_case(e, at - info->code,
			  label_at(t, cap_instruction(t->linker->cap, at).next));
	}
	emit_case(e, 0, NULL);
}

static void translate_return(struct emitter *e, unsigned int words)
{
	emit_op(e, (struct op){ OP_RETURN, .result = words, .b = words ? emit_pop(e, words) : 0 });
}

/* Returns false if the run ends here. */
static bool translate_invoke(struct translator *t, const struct instruction *insn)
{
	const struct constant *constant = constant_of(t, insn);
	struct signature signature;
	struct emitter *e = &t->e;
	struct op op;

	e->error = operands_signature(t->linker, insn, &signature);
	if (insn->opcode == JC_INVOKEINTERFACE)
		op = (struct op){ OP_INVOKE_INTERFACE, .c = insn->token, .class = constant->class };
	else if (insn->opcode == JC_INVOKEVIRTUAL)
		op = (struct op){ OP_INVOKE_VIRTUAL, .c = constant->token,
				  .class = constant->class };
	else if (insn->opcode == JC_INVOKESPECIAL)
		op = (struct op){ OP_INVOKE_SPECIAL, .method = constant->method };
	else
		op = (struct op){ OP_INVOKE_STATIC, .method = constant->method };

	emit_settle(e, signature.result == RESULT_UNKNOWN ? e->depth : signature.nargs);
	e->depth -= signature.nargs;
	op.a = emit_next_slot(e);
	op.b = signature.nargs;
	op.result = signature.result;
	emit_op(e, op);

	if (signature.result != RESULT_UNKNOWN) {
		for (unsigned int i = 0; i < signature.result; i++)
			emit_push(e, operand_in(emit_next_slot(e)));
		return true;
	}

	for (unsigned int words = 0; words <= RESULT_WORDS_MAX; words++)
		emit_case(e, 0, flow_label(&t->flow, insn->next, e->depth + words));
	return false;
}

/* Arrays and objects. */

/* Pops the index and the array. A constant that was just added to the index moves into @op. */
static void pop_element(struct emitter *e, struct op *op)
{
	struct op *producer = emit_top_producer(e);

	if (producer && producer->code == OP_ADD_IMMEDIATE && !emit_peek(e, 1)->is_constant) {
		op->c = producer->b;
		op->addend = producer->c;
		emit_drop_producer(e);
	} else {
		op->c = emit_pop(e, 1);
	}
	op->b = emit_pop(e, 1);
}

/* After the array of @element has been popped. From its own slot, that was its last use. */
static void use_shortcut(struct emitter *e, struct op *element)
{
	if (e->count && !e->error && element->b == emit_next_slot(e))
		fuse_field_with_element(&e->shortcuts, &e->ops[e->count - 1], element);
}

static void translate_array_load(struct emitter *e, char type)
{
	struct op op = { .type = type, .mask = UINT16_MAX };

	if (type == 'b' || type == 's')
		op.code = type == 'b' ? OP_BALOAD : OP_SALOAD;
	else
		op.code = type == 'a' ? OP_AALOAD : OP_IALOAD;

	pop_element(e, &op);
	use_shortcut(e, &op);
	emit_producer(e, op, type_words(type));
}

static void translate_array_store(struct emitter *e, char type)
{
	struct op op = { OP_ARRAY_STORE, .type = type };
	struct op *producer = emit_top_producer(e);

	if (type == 'b' || type == 's')
		op.code = type == 'b' ? OP_BASTORE : OP_SASTORE;

	/* The store truncates anyway. */
	if (type == 'b' && producer && producer->code == OP_S2B && !producer->c) {
		op.a = producer->b;
		emit_drop_producer(e);
	} else {
		op.a = emit_pop(e, type_words(type));
	}

	op.c = emit_pop(e, 1);
	op.b = emit_pop(e, 1);
	use_shortcut(e, &op);
	emit_op(e, op);
}

static void translate_field(struct translator *t, const struct instruction *insn)
{
	const struct constant *field = constant_of(t, insn);
	enum opcode_family family = insn->info->family;
	char type = insn->info->type;
	struct op op = { OP_PUT_FIELD, .type = type, .c = field->offset, .class = field->class };
	bool puts = family == FAMILY_PUT_FIELD || family == FAMILY_PUT_THIS;
	struct emitter *e = &t->e;

	if (puts)
		op.a = emit_pop(e, type_words(type));
	if (family == FAMILY_GET_FIELD || family == FAMILY_PUT_FIELD)
		op.b = emit_pop(e, 1);
	if (puts) {
		emit_op(e, op);
		return;
	}

	if (type == 'i')
		op.code = OP_GET_FIELD;
	else if (!op.b && t->keeps_this)
		op.code = type == 'a' ? OP_GET_THIS_A : OP_GET_THIS_S;
	else
		op.code = type == 'a' ? OP_GET_FIELD_A : OP_GET_FIELD_S;
	emit_producer(e, op, type_words(type));
}

static void translate_static_field(struct translator *t, const struct instruction *insn)
{
	const struct constant *field = constant_of(t, insn);
	char type = insn->info->type;
	struct op op = { OP_GET_STATIC, .type = type, .c = field->offset,
			 .package = field->package };

	if (insn->info->family == FAMILY_GET_STATIC) {
		emit_producer(&t->e, op, type_words(type));
		return;
	}
	op.code = OP_PUT_STATIC;
	op.a = emit_pop(&t->e, type_words(type));
	emit_op(&t->e, op);
}

static void translate_object(struct translator *t, const struct instruction *insn)
{
	int atype = insn->opcode == JC_ANEWARRAY ? ATYPE_REFERENCE : insn->value;
	struct emitter *e = &t->e;
	struct op op = { 0 };

	if (insn->opcode == JC_ARRAYLENGTH) {
		emit_producer(e, (struct op){ OP_ARRAY_LENGTH, .b = emit_pop(e, 1) }, 1);
		return;
	}

	op.c = atype == ATYPE_CLASS ? KIND_INSTANCE : ARRAY_OF_BOOLEAN + atype - ATYPE_BOOLEAN;
	if (atype == ATYPE_CLASS || atype == ATYPE_REFERENCE)
		op.class = constant_of(t, insn)->class;
	if (insn->opcode != JC_NEW)
		op.b = emit_pop(e, 1);

	if (insn->opcode == JC_CHECKCAST) {
		op.code = OP_CHECK_CAST;
		emit_op(e, op);
		emit_push(e, operand_in(op.b));
		return;
	}

	if (insn->opcode == JC_INSTANCEOF)
		op.code = OP_INSTANCE_OF;
	else
		op.code = insn->opcode == JC_NEW ? OP_NEW : OP_NEW_ARRAY;
	emit_producer(e, op, 1);
}

/* Returns false if the run ends here. */
static bool translate_instruction(struct translator *t, const struct instruction *insn)
{
	unsigned int words = type_words(insn->info->type);
	struct emitter *e = &t->e;

	switch (insn->info->family) {
	case FAMILY_NOTHING:
		break;
	case FAMILY_CONSTANT:
		translate_constant(e, insn->info->type, insn->value);
		break;
	case FAMILY_LOAD:
		for (unsigned int i = 0; i < words; i++)
			emit_push(e, operand_in(insn->local + i));
		break;
	case FAMILY_STORE:
		while (words--)
			emit_assign(e, insn->local + words);
		break;
	case FAMILY_INCREMENT:
		translate_increment(e, insn);
		break;
	case FAMILY_ARRAY_LOAD:
		translate_array_load(e, insn->info->type);
		break;
	case FAMILY_ARRAY_STORE:
		translate_array_store(e, insn->info->type);
		break;
	case FAMILY_POP:
		e->depth -= strlen(insn->info->pops);
		break;
	case FAMILY_DUP:
		translate_dup(e, instruction_m(insn), instruction_n(insn));
		break;
	case FAMILY_SWAP:
		insert_copy(e, instruction_m(insn), instruction_m(insn) + instruction_n(insn));
		break;
	case FAMILY_ARITHMETIC:
		translate_arithmetic(e, insn);
		break;
	case FAMILY_IF:
		translate_if(t, insn);
		break;
	case FAMILY_JSR:
		emit_push(e, operand_constant(e->pc));
		fallthrough;
	case FAMILY_GOTO:
		translate_goto(t, insn->target);
		return false;
	case FAMILY_RET:
		translate_ret(t, insn);
		break;
	case FAMILY_SWITCH:
		translate_switch(t, insn);
		break;
	case FAMILY_RETURN:
		translate_return(e, words);
		break;
	case FAMILY_THROW:
		emit_op(e, (struct op){ OP_THROW, .b = emit_pop(e, 1) });
		break;
	case FAMILY_GET_STATIC:
	case FAMILY_PUT_STATIC:
		translate_static_field(t, insn);
		break;
	case FAMILY_GET_FIELD:
	case FAMILY_PUT_FIELD:
	case FAMILY_GET_THIS:
	case FAMILY_PUT_THIS:
		translate_field(t, insn);
		break;
	case FAMILY_INVOKE:
		return translate_invoke(t, insn);
	case FAMILY_OBJECT:
		translate_object(t, insn);
		break;
	}
	return instruction_continues(insn);
}

static void translate_run(struct translator *t, struct label *label)
{
	int offset = label->offset;

	emit_label(&t->e, label);
	t->e.pc = offset - t->flow.info->code;
	if (label->broken) {
		emit_op(&t->e, invalid_code);
		return;
	}

	do {
		struct instruction insn = cap_instruction(t->linker->cap, offset);

		t->e.pc = offset - t->flow.info->code;
		if (t->e.error || !translate_instruction(t, &insn))
			return;
		offset = insn.next;
	} while (!(t->linker->methods.marks[offset] & MARK_TARGET));

	translate_goto(t, offset);
}

static int link_handlers(struct translator *t, struct method *method)
{
	const struct cap_method *info = t->flow.info;
	struct linker *linker = t->linker;
	struct handler handlers[UINT8_MAX];
	size_t count = 0;

	for (size_t i = 0; i < cap_handler_count(linker->cap); i++) {
		struct cap_handler entry = cap_handler(linker->cap, i);
		uint16_t type = entry.catch_type_index;

		if (cap_handler_is_live(&linker->methods, info, &entry))
			handlers[count++] = (struct handler){
				.start = entry.start - info->code,
				.end = entry.end - info->code,
				.class = type ? linker->constants[type].class : NULL,
				.target = method->code + flow_label(&t->flow, entry.handler, 1)->op,
			};
	}

	method->handler_count = count;
	method->handlers = region_copy(&linker->package->region, handlers,
				       count * sizeof(*handlers));
	return method->handlers ? 0 : error_no_memory(linker->err);
}

static int translate_runs(struct translator *t, struct method *method)
{
	const struct cap_method *info = t->flow.info;
	int ret;

	t->keeps_this = method->stack_base && !t->flow.changes_first_local;
	for (int offset = info->code; offset < info->end; offset++)
		for (struct label *at = flow_labels(&t->flow, offset); at; at = at->other_depth)
			translate_run(t, at);
	emit_op(&t->e, invalid_code);

	ret = emit_finish(&t->e, method);
	return ret ? ret : link_handlers(t, method);
}

int translate_method(struct linker *linker, const struct cap_method *info, struct method *method)
{
	struct translator t = {
		.linker = linker,
		.e = { .linker = linker, .stack_base = method->stack_base },
	};
	int ret;

	ret = verify_method(linker, info, method, &t.flow);
	if (!ret)
		ret = translate_runs(&t, method);

	emit_release(&t.e);
	region_release(&t.flow.region);
	return ret;
}
