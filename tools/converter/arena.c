// SPDX-License-Identifier: MIT
#include "tools/converter/arena.h"

#include <stdio.h>
#include <stdlib.h>

struct arena_block {
	struct arena_block *next;
	max_align_t data[];
};

/* Each allocation is a block of its own, so that a sanitizer sees its bounds. */
void *arena_alloc(struct arena *arena, size_t size)
{
	struct arena_block *block = calloc(1, sizeof(*block) + size);

	if (!block) {
		fputs("uicc: out of memory\n", stderr);
		exit(EXIT_FAILURE);
	}
	block->next = arena->blocks;
	arena->blocks = block;
	return block->data;
}

/* The capacity is not stored: an array is full when its count is a power of two. */
void *arena_grow(struct arena *arena, void *array, size_t count, size_t element_size)
{
	void *larger;

	if (count & (count - 1))
		return array;

	larger = arena_alloc(arena, MAX(2 * count, 1) * element_size);
	if (count)
		memcpy(larger, array, count * element_size);
	return larger;
}

void arena_free(struct arena *arena)
{
	while (arena->blocks) {
		struct arena_block *block = arena->blocks;

		arena->blocks = block->next;
		free(block);
	}
}

char *arena_string(struct arena *arena, struct bytes bytes)
{
	char *text = arena_alloc(arena, bytes.len + 1);

	if (bytes.len)
		memcpy(text, bytes.data, bytes.len);
	return text;
}

struct bytes arena_copy(struct arena *arena, struct bytes bytes)
{
	return bytes_of(arena_string(arena, bytes), bytes.len);
}

struct writer arena_writer(struct arena *arena, size_t size)
{
	return writer_of(arena_alloc(arena, size), size);
}

char *arena_vprintf(struct arena *arena, const char *format, va_list args)
{
	va_list again;
	size_t size;
	char *text;

	va_copy(again, args);
	size = (size_t)vsnprintf((char[1]){ 0 }, 1, format, again) + 1;
	va_end(again);

	text = arena_alloc(arena, size);
	vsnprintf(text, size, format, args);
	return text;
}

char *arena_printf(struct arena *arena, const char *format, ...)
{
	va_list args;
	char *text;

	va_start(args, format);
	text = arena_vprintf(arena, format, args);
	va_end(args);
	return text;
}

char *arena_replace(struct arena *arena, const char *text, char from, char to)
{
	char *copy = arena_string(arena, bytes_of(text, strlen(text)));

	for (char *at = strchr(copy, from); at; at = strchr(at + 1, from))
		*at = to;
	return copy;
}
