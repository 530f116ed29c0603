/* SPDX-License-Identifier: MIT */
/* The Constant Pool component (JCVM 6.8) while the code is translated, before offsets are known. */
#ifndef TOOLS_CONVERTER_CAP_CONSTANT_POOL_H
#define TOOLS_CONVERTER_CAP_CONSTANT_POOL_H

#include "tools/converter/converter.h"

/* JCVM table 6-4 */
enum constant_tag {
	CONSTANT_CLASSREF = 1,
	CONSTANT_INSTANCE_FIELDREF,
	CONSTANT_VIRTUAL_METHODREF,
	CONSTANT_SUPER_METHODREF,
	CONSTANT_STATIC_FIELDREF,
	CONSTANT_STATIC_METHODREF,
};

struct constant {
	enum constant_tag tag;
	const struct java_class *cls;
	const struct java_field *field;
	const struct java_method *method;
};

struct constant_pool {
	struct arena *arena;
	struct constant *constants;
	size_t count;
};

/* Starts the pool with the entries whose position matters. The code must have been analysed. */
void constant_pool_start(struct constant_pool *pool, struct converter *conv);

/* These give the index of an entry, and add it if it is new. */
uint16_t constant_of_class(struct constant_pool *pool, const struct java_class *cls);
uint16_t constant_of_field(struct constant_pool *pool, const struct java_field *field);
uint16_t constant_of_method(struct constant_pool *pool, const struct java_method *method);
uint16_t constant_of_super_call(struct constant_pool *pool, const struct java_class *caller,
				const struct java_method *method);

#endif
