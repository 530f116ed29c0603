/* SPDX-License-Identifier: MIT */
/*
 * Byte strings that many files and many cards hold in common. The cards of a fleet differ in
 * a handful of files, so each distinct string is kept once and copied when someone changes it.
 *
 * A string is known by the address of its bytes, which are aligned for any structure. It is
 * either shared, and then constant, or private to its one holder. NULL is the empty string.
 */
#ifndef RUNTIME_FS_POOL_H
#define RUNTIME_FS_POOL_H

#include "lib/bytes.h"

struct pool;

/* Returns NULL if memory runs out. The pool outlives its strings. */
struct pool *pool_new(void);
void pool_free(struct pool *pool);

/* A private string of @len bytes: as much of @start as fits, then FF. NULL if memory runs out. */
void *pool_allocate(struct bytes start, size_t len);

/* Gives up a private string for a shared one with the same bytes. Cannot fail. */
const void *pool_share(struct pool *pool, const void *string);

/* Gives up a string for a private one. If memory runs out, it is kept and the result is NULL. */
void *pool_unshare(struct pool *pool, const void *string);

void pool_release(struct pool *pool, const void *string);

struct bytes pool_bytes(const void *string);

#endif
