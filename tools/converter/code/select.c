// SPDX-License-Identifier: MIT
/*
 * Chooses the card's instructions for each of Java's. A value is converted to the width of its
 * web as soon as it is made, and from there to short just before an instruction that wants that.
 */
#include "tools/converter/cap/format.h"
#include "tools/converter/class_file.h"
#include "tools/converter/code/emit.h"
#include "tools/converter/link.h"

struct selector {
	struct converter *conv;
	struct constant_pool *pool;
	struct code *code;
	struct emitter out;
	unsigned int first_spare; /* the local variable after those of the source */
	unsigned int spare_words;
};

static int words_held(struct value *value)
{
	const struct value *web = web_of(value);

	return web->implied ? 0 : 1 + web->wide;
}

static int words_of_operands(const struct instruction *insn, size_t first, size_t end)
{
	int words = 0;

	for (size_t i = first; i < end; i++)
		words += words_held(insn->operands[i].value);
	return words;
}

static enum card_type card_type(enum kind kind, bool wide)
{
	if (kind == KIND_REFERENCE)
		return CARD_REFERENCE;
	if (kind == KIND_BYTE)
		return CARD_BYTE;
	return wide && kind != KIND_INDEX ? CARD_INT : CARD_SHORT;
}

static enum card_type operand_type(const struct instruction *insn, size_t i)
{
	return card_type(insn->takes[i], insn->operands[i].wide);
}

static bool must_shorten(const struct instruction *insn, size_t i)
{
	return insn->takes[i] != KIND_ANY && web_of(insn->operands[i].value)->wide &&
	       operand_type(insn, i) != CARD_INT;
}

/*
 * Makes shorts of those operands that are held as ints and wanted as shorts.
 * To reach one, those above it are set aside in spare local variables.
 */
static void shorten_operands(struct selector *selector, const struct instruction *insn)
{
	struct emitter *out = &selector->out;
	unsigned int home = selector->first_spare;
	size_t count = operand_count(insn);
	size_t deepest = 0;

	while (deepest < count && !must_shorten(insn, deepest))
		deepest++;

	for (size_t i = count; i-- > deepest;) {
		if (insn->takes[i] == KIND_INDEX && insn->operands[i].wide)
			emit_index_clamp(out);
		else if (must_shorten(insn, i))
			emit_conversion(out, true, false);

		if (i > deepest) {
			emit_store(out, operand_type(insn, i), home);
			home += card_words(operand_type(insn, i));
		}
	}

	selector->spare_words = MAX(selector->spare_words, home - selector->first_spare);
	for (size_t i = deepest + 1; i < count; i++) {
		home -= card_words(operand_type(insn, i));
		emit_load(out, operand_type(insn, i), home);
	}
}

static int words_taken(const struct instruction *insn)
{
	int words = 0;

	for (size_t i = 0; i < operand_count(insn); i++) {
		if (!web_of(insn->operands[i].value)->implied)
			words += card_words(operand_type(insn, i));
	}
	return words;
}

static void select_stack_operation(struct emitter *out, const struct instruction *insn)
{
	size_t count = operand_count(insn);
	size_t moved = insn->operation == IR_DUP ? (size_t)insn->number : 1;
	int upper = words_of_operands(insn, count - moved, count);
	int lower = words_of_operands(insn, 0, count - moved);

	if (insn->operation == IR_POP) {
		emit(out, upper == 2 ? JC_POP2 : JC_POP);
		if (lower)
			emit(out, lower == 2 ? JC_POP2 : JC_POP);
		emit_stack_change(out, -upper - lower);
	} else if (insn->operation == IR_SWAP) {
		emit_with(out, JC_SWAP_X, upper << 4 | lower, 1);
	} else {
		if (lower || upper > 2)
			emit_with(out, JC_DUP_X, upper << 4 | (lower ? upper + lower : 0), 1);
		else
			emit(out, upper == 2 ? JC_DUP2 : JC_DUP);
		emit_stack_change(out, upper);
	}
}

static void select_if(struct emitter *out, const struct instruction *insn)
{
	bool with_zero = operand_count(insn) == 1;
	uint8_t first = with_zero ? JC_IFEQ : JC_IF_SCMPEQ;

	if (insn->takes[0] == KIND_REFERENCE)
		first = with_zero ? JC_IFNULL : JC_IF_ACMPEQ;

	if (insn->wide) {
		if (with_zero) {
			emit(out, JC_ICONST_0);
			emit_stack_change(out, card_words(CARD_INT));
			emit_stack_change(out, -card_words(CARD_INT));
		}
		emit(out, JC_ICMP);
		first = JC_IFEQ;
	}
	emit_jump(out, first + insn->condition, insn);
}

static void select_return(struct emitter *out, const struct instruction *insn)
{
	if (!operand_count(insn))
		emit(out, JC_RETURN);
	else if (insn->takes[0] == KIND_REFERENCE)
		emit(out, JC_ARETURN);
	else
		emit(out, insn->takes[0] == KIND_INT ? JC_IRETURN : JC_SRETURN);
}

static void select_field_access(struct selector *selector, const struct instruction *insn)
{
	enum card_type type = card_type(kind_of(&insn->field->type), is_int(&insn->field->type));
	bool get = insn->operation == IR_GET_STATIC || insn->operation == IR_GET_FIELD;
	uint16_t index = constant_of_field(selector->pool, insn->field);
	size_t index_len = sizeof(uint16_t);
	uint8_t first;

	if (insn->field->flags & JAVA_STATIC) {
		first = get ? JC_GETSTATIC_A : JC_PUTSTATIC_A;
	} else if (index > UINT8_MAX) {
		first = get ? JC_GETFIELD_A_W : JC_PUTFIELD_A_W;
	} else {
		index_len = sizeof(uint8_t);
		if (insn->operands[0].value->implied)
			first = get ? JC_GETFIELD_A_THIS : JC_PUTFIELD_A_THIS;
		else
			first = get ? JC_GETFIELD_A : JC_PUTFIELD_A;
	}

	emit(&selector->out, first + type);
	emit_index(&selector->out, index, index_len);
}

static void select_invocation(struct selector *selector, const struct instruction *insn)
{
	const struct java_method *method = insn->method;
	struct constant_pool *pool = selector->pool;
	struct emitter *out = &selector->out;
	uint16_t index;

	if (insn->operation == IR_INVOKE_INTERFACE) {
		emit_with(out, JC_INVOKEINTERFACE, words_taken(insn), 1);
		emit_index(out, constant_of_class(pool, method->owner), sizeof(index));
		emit_operand(out, method->token, 1);
		return;
	}

	if (insn->operation == IR_INVOKE_SPECIAL && is_virtual(method))
		index = constant_of_super_call(pool, selector->code->method->owner, method);
	else
		index = constant_of_method(pool, method);

	emit(out, JC_INVOKEVIRTUAL + (insn->operation - IR_INVOKE_VIRTUAL));
	emit_index(out, index, sizeof(index));
}

static void emit_class(struct selector *selector, const struct java_class *cls)
{
	emit_index(&selector->out, constant_of_class(selector->pool, cls), sizeof(uint16_t));
}

static void select_type_test(struct selector *selector, const struct instruction *insn)
{
	emit_with(&selector->out, insn->operation == IR_CHECKCAST ? JC_CHECKCAST : JC_INSTANCEOF,
		  insn->type.array ? format_type_code(&insn->type) : 0, 1);
	if (insn->type.cls)
		emit_class(selector, insn->type.cls);
	else
		emit_operand(&selector->out, 0, sizeof(uint16_t));
}

static void select_allocation(struct selector *selector, const struct instruction *insn)
{
	if (insn->type.cls) {
		emit(&selector->out, insn->operation == IR_NEW ? JC_NEW : JC_ANEWARRAY);
		emit_class(selector, insn->type.cls);
	} else {
		emit_with(&selector->out, JC_NEWARRAY, format_type_code(&insn->type), 1);
	}
}

static void select_local_access(struct emitter *out, const struct instruction *insn)
{
	unsigned int home = out->bytecode->homes[insn->local];

	if (insn->operation == IR_LOAD)
		emit_load(out, card_type(insn->gives, insn->wide), home);
	else if (insn->operation == IR_STORE)
		emit_store(out, operand_type(insn, 0), home);
	else
		emit_increment(out, insn->wide, home, insn->number);
}

static void select_operation(struct selector *selector, struct instruction *insn)
{
	/* The int form of an arithmetic instruction follows the short one. */
	static const uint8_t plain[] = {
		[IR_NULL] = JC_ACONST_NULL, [IR_ADD] = JC_SADD,
		[IR_SUB] = JC_SSUB,	    [IR_MUL] = JC_SMUL,
		[IR_DIV] = JC_SDIV,	    [IR_REM] = JC_SREM,
		[IR_NEG] = JC_SNEG,	    [IR_SHL] = JC_SSHL,
		[IR_SHR] = JC_SSHR,	    [IR_USHR] = JC_SUSHR,
		[IR_AND] = JC_SAND,	    [IR_OR] = JC_SOR,
		[IR_XOR] = JC_SXOR,	    [IR_TO_BYTE] = JC_S2B,
		[IR_THROW] = JC_ATHROW,	    [IR_ARRAY_LENGTH] = JC_ARRAYLENGTH,
	};
	struct emitter *out = &selector->out;

	switch (insn->operation) {
	case IR_NOP:
	case IR_TO_SHORT:
		break;
	case IR_CONSTANT:
		emit_constant(out, insn->number, insn->wide);
		break;
	case IR_LOAD ... IR_INCREMENT:
		select_local_access(out, insn);
		break;
	case IR_IF:
		select_if(out, insn);
		break;
	case IR_GOTO:
		emit_jump(out, JC_GOTO, insn);
		break;
	case IR_SWITCH:
		emit_jump(out, JC_SLOOKUPSWITCH, insn);
		break;
	case IR_RETURN:
		select_return(out, insn);
		break;
	case IR_GET_STATIC ... IR_PUT_FIELD:
		select_field_access(selector, insn);
		break;
	case IR_INVOKE_VIRTUAL ... IR_INVOKE_INTERFACE:
		select_invocation(selector, insn);
		break;
	case IR_NEW:
	case IR_NEW_ARRAY:
		select_allocation(selector, insn);
		break;
	case IR_ARRAY_LOAD:
		emit(out, JC_AALOAD + card_type(insn->gives, insn->wide));
		break;
	case IR_ARRAY_STORE:
		emit(out, JC_AASTORE + operand_type(insn, 2));
		break;
	case IR_CHECKCAST:
	case IR_INSTANCEOF:
		select_type_test(selector, insn);
		break;
	case IR_NULL_CHECK:
		emit_null_check(out);
		break;
	default:
		emit(out, plain[insn->operation] + insn->wide);
	}
}

static void select_instruction(struct selector *selector, struct instruction *insn)
{
	const struct value *result = web_of(&insn->result);
	struct emitter *out = &selector->out;

	if (insn->takes[0] == KIND_ANY) {
		select_stack_operation(out, insn);
		return;
	}
	if (result->implied)
		return;
	if (insn->operation == IR_CONSTANT)
		insn->wide = result->wide;

	shorten_operands(selector, insn);
	select_operation(selector, insn);
	emit_stack_change(out, -words_taken(insn));

	if (insn->gives) {
		emit_stack_change(out, 1 + insn->wide);
		emit_conversion(out, insn->wide, result->wide);
	}
}

/* javac writes "s += 2" for a short as load, constant, add, i2s and store. Returns their number. */
static size_t select_short_increment(struct selector *selector, const struct instruction *insn)
{
	static const enum operation pattern[] = { IR_LOAD, IR_CONSTANT, IR_ADD, IR_TO_SHORT,
						  IR_STORE };
	const size_t length = ARRAY_SIZE(pattern);
	uint32_t amount;

	for (size_t i = 0; i < length; i++) {
		enum operation operation = insn[i].operation == IR_SUB ? IR_ADD : insn[i].operation;

		if (operation != pattern[i] || insn[i].wide || (i && insn[i].starts_block))
			return 0;
	}
	if (insn[0].local != insn[length - 1].local)
		return 0;

	amount = insn[1].number;
	emit_increment(&selector->out, false, selector->out.bytecode->homes[insn->local],
		       insn[2].operation == IR_SUB ? -amount : amount);
	return length;
}

static void enter_block(struct emitter *out, const struct frame *entry)
{
	out->depth = 0;
	for (size_t i = 0; i < entry->depth; i++)
		emit_stack_change(out, words_held(entry->stack[i].value));
}

static void select_all(struct selector *selector)
{
	struct code *code = selector->code;
	size_t covered = 0; /* instructions that the last selection stands for */

	for (size_t i = 0; i <= code->count; i++) {
		struct instruction *insn = &code->instructions[i];

		insn->first_selected = selector->out.bytecode->selected_count;
		if (!insn->operands || i < covered)
			continue;
		if (insn->entry)
			enter_block(&selector->out, insn->entry);

		covered = i + select_short_increment(selector, insn);
		if (covered == i)
			select_instruction(selector, insn);
		if (insn->wide)
			link_int(selector->conv, place_in_code(code, insn), "a value here");
	}
}

/* A "this" that is loaded only to reach one field need not be loaded. */
static void imply_this(struct selector *selector)
{
	struct code *code = selector->code;

	for (size_t i = 0; i < code->count; i++) {
		if (code->instructions[i].operation == IR_STORE && !code->instructions[i].local)
			return;
	}

	for (size_t i = 0; i < code->count; i++) {
		const struct instruction *insn = &code->instructions[i];
		struct value *object;

		if (!insn->operands ||
		    (insn->operation != IR_GET_FIELD && insn->operation != IR_PUT_FIELD))
			continue;
		object = insn->operands[0].value;
		object->implied = object->is_local_0 && !object->parent && !object->joined &&
				  object->uses == 1 &&
				  constant_of_field(selector->pool, insn->field) <= UINT8_MAX;
	}
}

static unsigned int parameter_words(const struct java_method *method, size_t local)
{
	if (!(method->flags & JAVA_STATIC) && !local--)
		return 1;
	if (local >= method->signature.parameter_count)
		return 0;
	return words_of_type(&method->signature.parameters[local]);
}

/* A local variable takes two words if it ever holds an int. */
static bool place_locals(struct selector *selector)
{
	struct code *code = selector->code;
	size_t count = code->method->attribute->max_locals;
	unsigned int *homes = ARENA_ARRAY(selector->conv->arena, unsigned int, count);
	bool wide[CODE_WORDS_MAX] = { false };

	for (size_t i = 0; i < code->count; i++) {
		const struct instruction *insn = &code->instructions[i];

		if (insn->operation >= IR_LOAD && insn->operation <= IR_INCREMENT && insn->wide)
			wide[insn->local] = true;
	}

	for (size_t i = 0; i < count; i++) {
		unsigned int fixed = parameter_words(code->method, i);

		if (wide[i] && fixed == 1)
			return refuse(
				selector->conv, place_of_method(code->method),
				"%s() keeps an int in a parameter of another type; use the class file as javac wrote it",
				code->method->name);
		homes[i] = selector->first_spare;
		selector->first_spare += fixed ? fixed : 1U + wide[i];
	}
	selector->out.bytecode->homes = homes;
	return true;
}

bool code_select(struct converter *conv, struct constant_pool *pool, struct java_method *method)
{
	struct bytecode *bytecode = ARENA_NEW(conv->arena, struct bytecode);
	struct selector selector = { conv, pool, method->code,
				     .out = { conv->arena, bytecode, 0 } };

	for (size_t i = 0; parameter_words(method, i); i++)
		bytecode->nargs += parameter_words(method, i);

	if (method->code) {
		if (!place_locals(&selector))
			return false;
		if (!(method->flags & JAVA_STATIC))
			imply_this(&selector);
		select_all(&selector);
		bytecode->max_locals = selector.first_spare + selector.spare_words -
				       bytecode->nargs;
	}

	if (bytecode->nargs + bytecode->max_locals > CODE_WORDS_MAX ||
	    bytecode->max_stack > CODE_WORDS_MAX)
		return refuse(conv, place_of_method(method), FRAME_TOO_LARGE, method->name);
	method->bytecode = bytecode;
	return true;
}
