/* SPDX-License-Identifier: MIT */
/*
 * What users of the file system keep from each other: a current file that is not shareable
 * (TS 102 221 clause 8.8), and the data object at a current tag pointer (clause 11.3). A
 * context that has neither has no claim. It names its claim by a number, which a reset leaves
 * meaning nothing.
 */
#ifndef RUNTIME_FS_CLAIMS_H
#define RUNTIME_FS_CLAIMS_H

#include "runtime/fs/operations.h"

/* A copy of the whole object, which passes in blocks. */
struct tag_pointer {
	uint32_t tag; /* 0 if the pointer is not set */
	bool setting;
	uint8_t *object;
	size_t len;
	size_t offset;	  /* of the next block */
	size_t block_len; /* of the previous one */
};

struct claim {
	struct claim *next;
	uint32_t number;
	file_id df;
	file_id ef;
	struct tag_pointer pointer;
};

/* The user's own claim, or NULL. */
struct claim *claim_of(const struct fs_user *user);

/* Replaces the user's claim by one on these files. NULL if memory runs out. */
struct claim *claim_make(const struct fs_user *user, file_id df, file_id ef);

/* Replaces the user's tag pointer by one with room for @len bytes. NULL if memory runs out. */
struct tag_pointer *claim_object(const struct fs_user *user, uint32_t tag, size_t len);

/* Whether another user has @file or its DF to itself. */
bool claims_exclude(const struct fs_user *user, const struct file *file);

/* Whether @claim is on @ef, or on a file linked with it. */
bool claim_is_on(const struct card *card, const struct claim *claim, const struct file *ef);

/* Whether the object of @pointer is being set and has not arrived in full. */
static inline bool tag_pointer_is_pending(const struct tag_pointer *pointer)
{
	return pointer->setting && pointer->offset < pointer->len;
}

/* The room promised to objects that are being set, in @ef or, if that is NULL, in any file. */
size_t claims_pending_size(const struct card *card, const struct file *ef);

void claims_drop_all(struct card *card);

#endif
