// SPDX-License-Identifier: MIT
#include "tools/converter/class_pool.h"

#define CARD_PACKAGE_HEAD_SIZE 5 /* flags, name and version, before the AID */

static const uint8_t fixed_sizes[] = {
	[POOL_INTEGER] = 4,	  [POOL_FLOAT] = 4,	     [POOL_LONG] = 8,
	[POOL_DOUBLE] = 8,	  [POOL_CLASS] = 2,	     [POOL_STRING] = 2,
	[POOL_FIELDREF] = 4,	  [POOL_METHODREF] = 4,	     [POOL_INTERFACE_METHODREF] = 4,
	[POOL_NAME_AND_TYPE] = 4, [POOL_METHOD_HANDLE] = 3,  [POOL_METHOD_TYPE] = 2,
	[POOL_DYNAMIC] = 4,	  [POOL_INVOKE_DYNAMIC] = 4, [POOL_MODULE] = 2,
	[POOL_PACKAGE] = 2,
};

static bool read_entry(struct pool_entry *entry, struct arena *arena, struct reader *in)
{
	entry->tag = read_u8(in);
	entry->info.data = in->next;

	if (entry->tag == POOL_UTF8) {
		struct bytes text = read_bytes(in, read_u16(in));

		entry->text = arena_string(arena, text);
		if (strlen(entry->text) != text.len)
			return false;
	} else if (entry->tag == POOL_CARD_PACKAGE) {
		read_bytes(in, CARD_PACKAGE_HEAD_SIZE);
		read_lv(in);
	} else if (entry->tag < ARRAY_SIZE(fixed_sizes) && fixed_sizes[entry->tag]) {
		read_bytes(in, fixed_sizes[entry->tag]);
	} else {
		return false;
	}

	entry->info.len = in->next - entry->info.data;
	return !in->overrun;
}

void class_pool_read(struct class_pool *pool, struct arena *arena, struct reader *in)
{
	size_t end = read_u16(in);

	while (pool->first + pool->count < end) {
		struct pool_entry *entry = ARENA_APPEND(arena, pool->entries, pool->count);

		if (!read_entry(entry, arena, in)) {
			entry->tag = POOL_UNUSED;
			pool->damaged = true;
			return;
		}
		/* JVMS 4.4.5: these take two indices. */
		if (entry->tag == POOL_LONG || entry->tag == POOL_DOUBLE)
			ARENA_APPEND(arena, pool->entries, pool->count)->tag = POOL_UNUSED;
	}
}

enum pool_tag class_pool_tag(const struct class_pool *pool, unsigned int index)
{
	if (index < pool->first || index - pool->first >= pool->count)
		return POOL_UNUSED;
	return pool->entries[index - pool->first].tag;
}

static const struct pool_entry *find(struct class_pool *pool, unsigned int index, enum pool_tag tag)
{
	static const struct pool_entry empty = { .text = "" };

	if (class_pool_tag(pool, index) == tag)
		return &pool->entries[index - pool->first];

	pool->damaged = true;
	return &empty;
}

struct reader class_pool_entry(struct class_pool *pool, unsigned int index, enum pool_tag tag)
{
	return reader_of(find(pool, index, tag)->info);
}

const char *class_pool_text(struct class_pool *pool, unsigned int index)
{
	return find(pool, index, POOL_UTF8)->text;
}

const char *class_pool_class(struct class_pool *pool, unsigned int index)
{
	struct reader in = class_pool_entry(pool, index, POOL_CLASS);

	return class_pool_text(pool, read_u16(&in));
}

int32_t class_pool_integer(struct class_pool *pool, unsigned int index)
{
	struct reader in = class_pool_entry(pool, index, POOL_INTEGER);

	return read_u32(&in);
}

struct member_reference class_pool_member(struct class_pool *pool, unsigned int index)
{
	enum pool_tag tag = class_pool_tag(pool, index);
	struct member_reference member;
	struct reader in;

	if (tag != POOL_FIELDREF && tag != POOL_INTERFACE_METHODREF)
		tag = POOL_METHODREF;
	in = class_pool_entry(pool, index, tag);
	member.class_name = class_pool_class(pool, read_u16(&in));

	in = class_pool_entry(pool, read_u16(&in), POOL_NAME_AND_TYPE);
	member.name = class_pool_text(pool, read_u16(&in));
	member.descriptor = class_pool_text(pool, read_u16(&in));
	return member;
}

uint16_t class_pool_add(struct class_pool *pool, struct arena *arena, enum pool_tag tag,
			struct bytes info)
{
	struct pool_entry *entry;

	for (size_t i = 0; i < pool->count; i++) {
		if (pool->entries[i].tag == tag && bytes_equal(pool->entries[i].info, info))
			return pool->first + i;
	}

	entry = ARENA_APPEND(arena, pool->entries, pool->count);
	entry->tag = tag;
	entry->info = arena_copy(arena, info);
	return pool->first + pool->count - 1;
}

uint16_t class_pool_add_text(struct class_pool *pool, struct arena *arena, const char *text)
{
	size_t len = strlen(text);
	uint8_t *info = arena_alloc(arena, sizeof(uint16_t) + len + 1);

	put_be16(info, len);
	memcpy(info + sizeof(uint16_t), text, len + 1);
	return class_pool_add(pool, arena, POOL_UTF8, bytes_of(info, sizeof(uint16_t) + len));
}

uint16_t class_pool_add_class(struct class_pool *pool, struct arena *arena, const char *name)
{
	uint8_t info[sizeof(uint16_t)];

	put_be16(info, class_pool_add_text(pool, arena, name));
	return class_pool_add(pool, arena, POOL_CLASS, BYTES_OF_ARRAY(info));
}

void class_pool_write_constant(struct class_pool *pool, struct arena *arena, int32_t value,
			       struct writer *out)
{
	uint8_t info[sizeof(value)];

	put_be32(info, value);
	write_u16(out, class_pool_add_text(pool, arena, "ConstantValue"));
	write_u32(out, sizeof(uint16_t));
	write_u16(out, class_pool_add(pool, arena, POOL_INTEGER, BYTES_OF_ARRAY(info)));
}

struct bytes class_pool_wrap(const struct class_pool *pool, struct arena *arena, struct bytes head,
			     struct bytes body)
{
	size_t size = head.len + sizeof(uint16_t) + body.len;
	struct writer out;

	for (size_t i = 0; i < pool->count; i++)
		size += 1 + pool->entries[i].info.len;
	out = arena_writer(arena, size);

	write_bytes(&out, head);
	write_u16(&out, pool->first + pool->count);
	for (size_t i = 0; i < pool->count; i++) {
		write_u8(&out, pool->entries[i].tag);
		write_bytes(&out, pool->entries[i].info);
	}
	write_bytes(&out, body);
	return writer_bytes(&out);
}
