// SPDX-License-Identifier: MIT
#include "runtime/fs/pool.h"

#include <stdalign.h>
#include <stdlib.h>
#include <zlib.h>

#define FIRST_BUCKET_COUNT 256

struct string {
	struct string *next; /* in its bucket */
	uint32_t holders;    /* 0 while it is private */
	uint32_t len;
	alignas(max_align_t) uint8_t data[];
};

struct pool {
	struct string **buckets;
	size_t bucket_count; /* a power of two */
	size_t string_count;
};

static struct string *string_of(const void *data)
{
	return container_of(data, struct string, data);
}

struct bytes pool_bytes(const void *string)
{
	return bytes_of(string, string ? string_of(string)->len : 0);
}

struct pool *pool_new(void)
{
	struct pool *pool = calloc(1, sizeof(*pool));

	if (!pool)
		return NULL;

	pool->bucket_count = FIRST_BUCKET_COUNT;
	pool->buckets = calloc(pool->bucket_count, sizeof(*pool->buckets));
	if (!pool->buckets) {
		free(pool);
		return NULL;
	}
	return pool;
}

void pool_free(struct pool *pool)
{
	if (pool)
		free(pool->buckets);
	free(pool);
}

/* The link to the shared string that equals @string, or the one that ends its bucket. */
static struct string **find(const struct pool *pool, const struct string *string)
{
	size_t hash = crc32(0, string->data, string->len);
	struct string **link = &pool->buckets[hash & (pool->bucket_count - 1)];

	while (*link && !bytes_equal(pool_bytes((*link)->data), pool_bytes(string->data)))
		link = &(*link)->next;
	return link;
}

/* Without the memory to grow, the buckets just get longer. */
static void grow(struct pool *pool)
{
	struct pool old = *pool;
	struct string **buckets = calloc(2 * old.bucket_count, sizeof(*buckets));

	if (!buckets)
		return;
	pool->buckets = buckets;
	pool->bucket_count *= 2;

	for (size_t i = 0; i < old.bucket_count; i++) {
		while (old.buckets[i]) {
			struct string *string = old.buckets[i];

			old.buckets[i] = string->next;
			string->next = NULL;
			*find(pool, string) = string;
		}
	}
	free(old.buckets);
}

void *pool_allocate(struct bytes start, size_t len)
{
	struct string *string = malloc(sizeof(*string) + len);
	struct writer out;

	if (!string)
		return NULL;
	*string = (struct string){ .len = len };

	out = writer_of(string->data, len);
	write_bytes(&out, bytes_of(start.data, MIN(start.len, len)));
	write_fill(&out, 0xff, writer_room(&out));
	return string->data;
}

const void *pool_share(struct pool *pool, const void *string)
{
	struct string *shared;
	struct string **link;

	if (!string || string_of(string)->holders)
		return string;

	link = find(pool, string_of(string));
	if (*link) {
		free(string_of(string));
	} else {
		*link = string_of(string);
		pool->string_count++;
	}
	shared = *link;
	shared->holders++;

	if (pool->string_count > pool->bucket_count)
		grow(pool);
	return shared->data;
}

/* Returns true if that was the last holder, who now has it as a private string. */
static bool drop_holder(struct pool *pool, struct string *string)
{
	if (--string->holders)
		return false;

	*find(pool, string) = string->next;
	string->next = NULL;
	pool->string_count--;
	return true;
}

void *pool_unshare(struct pool *pool, const void *string)
{
	struct string *old = string_of(string);
	void *result = old->data;

	if (old->holders > 1)
		result = pool_allocate(pool_bytes(string), old->len);
	if (result && old->holders)
		drop_holder(pool, old);
	return result;
}

void pool_release(struct pool *pool, const void *string)
{
	if (string && (!string_of(string)->holders || drop_holder(pool, string_of(string))))
		free(string_of(string));
}
