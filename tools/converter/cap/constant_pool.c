// SPDX-License-Identifier: MIT
#include "tools/converter/cap/constant_pool.h"

#include "tools/converter/code/code.h"

static uint16_t index_of(struct constant_pool *pool, struct constant wanted)
{
	for (size_t i = 0; i < pool->count; i++) {
		const struct constant *constant = &pool->constants[i];

		if (constant->tag == wanted.tag && constant->cls == wanted.cls &&
		    constant->field == wanted.field && constant->method == wanted.method)
			return i;
	}
	*ARENA_APPEND(pool->arena, pool->constants, pool->count) = wanted;
	return pool->count - 1;
}

uint16_t constant_of_class(struct constant_pool *pool, const struct java_class *cls)
{
	return index_of(pool, (struct constant){ CONSTANT_CLASSREF, cls, NULL, NULL });
}

uint16_t constant_of_field(struct constant_pool *pool, const struct java_field *field)
{
	enum constant_tag tag = field->flags & JAVA_STATIC ? CONSTANT_STATIC_FIELDREF :
							     CONSTANT_INSTANCE_FIELDREF;

	return index_of(pool, (struct constant){ tag, field->owner, field, NULL });
}

uint16_t constant_of_method(struct constant_pool *pool, const struct java_method *method)
{
	enum constant_tag tag = is_virtual(method) ? CONSTANT_VIRTUAL_METHODREF :
						     CONSTANT_STATIC_METHODREF;

	return index_of(pool, (struct constant){ tag, method->owner, NULL, method });
}

uint16_t constant_of_super_call(struct constant_pool *pool, const struct java_class *caller,
				const struct java_method *method)
{
	return index_of(pool, (struct constant){ CONSTANT_SUPER_METHODREF, caller, NULL, method });
}

static void add_instance_fields(struct constant_pool *pool, const struct code *code)
{
	for (size_t i = 0; i < code->count; i++) {
		const struct instruction *insn = &code->instructions[i];

		if (insn->operands && insn->field && !(insn->field->flags & JAVA_STATIC))
			constant_of_field(pool, insn->field);
	}
}

/*
 * Instance fields come first, because their short instructions have a one-byte index. And as
 * index 0 in a handler means "finally", a class that is caught must not be first.
 */
void constant_pool_start(struct constant_pool *pool, struct converter *conv)
{
	const struct java_class *root = NULL;

	*pool = (struct constant_pool){ .arena = conv->arena };

	for (size_t i = 0; i < conv->classes.count; i++) {
		const struct java_class *cls = conv->classes.classes[i];

		for (struct java_method *method = cls->methods; method; method = method->next) {
			if (!method->code)
				continue;
			add_instance_fields(pool, method->code);
			if (method->code->handler_count)
				root = cls;
		}
	}

	while (root && root->super)
		root = root->super;
	if (root && !pool->count)
		constant_of_class(pool, root);
}
