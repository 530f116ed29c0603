/* SPDX-License-Identifier: MIT */
/*
 * The constant pool of a class file (JVMS 4.4) or of an export file (JCVM 5.6), which is a
 * subset with one more kind of entry.
 */
#ifndef TOOLS_CONVERTER_CLASS_POOL_H
#define TOOLS_CONVERTER_CLASS_POOL_H

#include "tools/converter/arena.h"

enum pool_tag {
	POOL_UNUSED = 0,
	POOL_UTF8 = 1,
	POOL_INTEGER = 3,
	POOL_FLOAT = 4,
	POOL_LONG = 5,
	POOL_DOUBLE = 6,
	POOL_CLASS = 7,
	POOL_STRING = 8,
	POOL_FIELDREF = 9,
	POOL_METHODREF = 10,
	POOL_INTERFACE_METHODREF = 11,
	POOL_NAME_AND_TYPE = 12,
	POOL_CARD_PACKAGE = 13,
	POOL_METHOD_HANDLE = 15,
	POOL_METHOD_TYPE = 16,
	POOL_DYNAMIC = 17,
	POOL_INVOKE_DYNAMIC = 18,
	POOL_MODULE = 19,
	POOL_PACKAGE = 20,
};

struct pool_entry {
	enum pool_tag tag;
	struct bytes info; /* what follows the tag */
	const char *text;  /* of POOL_UTF8 */
};

/*
 * Like a cursor, a pool stays harmless after a mistake: asked for an entry that it does not
 * have, it sets @damaged and gives an empty one.
 */
struct class_pool {
	struct pool_entry *entries;
	size_t count;
	unsigned int first; /* index of the first entry: 1 in a class file, 0 in an export file */
	bool damaged;
};

struct member_reference {
	const char *class_name;
	const char *name;
	const char *descriptor;
};

/* Reads the count and the entries, which point into the input. */
void class_pool_read(struct class_pool *pool, struct arena *arena, struct reader *in);

enum pool_tag class_pool_tag(const struct class_pool *pool, unsigned int index);
struct reader class_pool_entry(struct class_pool *pool, unsigned int index, enum pool_tag tag);
const char *class_pool_text(struct class_pool *pool, unsigned int index);
const char *class_pool_class(struct class_pool *pool, unsigned int index);
int32_t class_pool_integer(struct class_pool *pool, unsigned int index);
struct member_reference class_pool_member(struct class_pool *pool, unsigned int index);

/* These build a pool. Each gives the index of the entry, which is added only if it is new. */
uint16_t class_pool_add(struct class_pool *pool, struct arena *arena, enum pool_tag tag,
			struct bytes info);
uint16_t class_pool_add_text(struct class_pool *pool, struct arena *arena, const char *text);
uint16_t class_pool_add_class(struct class_pool *pool, struct arena *arena, const char *name);

/* Writes a ConstantValue attribute, which is the same in both kinds of file. */
void class_pool_write_constant(struct class_pool *pool, struct arena *arena, int32_t value,
			       struct writer *out);

/* A whole file: @head, the pool, @body. */
struct bytes class_pool_wrap(const struct class_pool *pool, struct arena *arena, struct bytes head,
			     struct bytes body);

#endif
