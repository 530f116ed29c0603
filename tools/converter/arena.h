/* SPDX-License-Identifier: MIT */
/*
 * Memory that lives as long as one conversion and is freed all at once. It comes zeroed.
 * These functions do not fail: when the host has no memory left, the program ends.
 */
#ifndef TOOLS_CONVERTER_ARENA_H
#define TOOLS_CONVERTER_ARENA_H

#include <stdarg.h>

#include "lib/bytes.h"

struct arena {
	struct arena_block *blocks;
};

#define ARENA_ARRAY(arena, type, count) ((type *)arena_alloc(arena, sizeof(type) * (count)))
#define ARENA_NEW(arena, type)		ARENA_ARRAY(arena, type, 1)

/* Adds a zeroed element to an array that only this macro has grown, and points to it. */
#define ARENA_APPEND(arena, array, count) \
	((array) = arena_grow(arena, array, count, sizeof(*(array))), &(array)[(count)++])

void *arena_alloc(struct arena *arena, size_t size) __attribute__((returns_nonnull));
void *arena_grow(struct arena *arena, void *array, size_t count, size_t element_size)
	__attribute__((returns_nonnull));
void arena_free(struct arena *arena);

struct bytes arena_copy(struct arena *arena, struct bytes bytes);
struct writer arena_writer(struct arena *arena, size_t size);
char *arena_string(struct arena *arena, struct bytes bytes);
char *arena_printf(struct arena *arena, const char *format, ...) __printf(2, 3);
char *arena_vprintf(struct arena *arena, const char *format, va_list args) __printf(2, 0);

/* A copy of @text with each @from replaced by @to. */
char *arena_replace(struct arena *arena, const char *text, char from, char to);

#endif
