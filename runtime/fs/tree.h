/* SPDX-License-Identifier: MIT */
/*
 * The inside of the file system, for the code in this folder: how files lie in memory, and the
 * unchecked changes that every operation comes down to.
 */
#ifndef RUNTIME_FS_TREE_H
#define RUNTIME_FS_TREE_H

#include "runtime/fs/pool.h"
#include "runtime/parts.h"

#define DIRECTORY_BUCKETS 16

/* What a file takes of the card's quota, apart from its content. */
#define FILE_OVERHEAD 32

/* Content is stored in pieces of this size. */
#define CHUNK_SIZE 256

struct directory {
	struct file *first_child;
	struct file *last_child;
	struct file *buckets[DIRECTORY_BUCKETS]; /* the children again, by file identifier */
	uint32_t last_active; /* of an ADF: the highest was selected most recently */
};

/*
 * The chunks to store: those from @first to @last whose number, modulo 32, is in @mask. This
 * is exact for one write, or for a file of 32 chunks, and takes little room.
 */
struct changed_chunks {
	uint32_t mask;
	uint8_t first;
	uint8_t last;
};

/* What the access rules gave the last time that they were read. */
struct access_cache {
	uint32_t rules_version;
	uint32_t keys;
	uint16_t modes;
	uint8_t environment;
};

/* A fleet holds millions of these. */
struct file {
	/* In the pool, like the byte strings within. Private if the file is linked. */
	const struct file_attributes *attributes;
	union {
		struct directory *directory;
		const uint8_t *content; /* in the pool; NULL if the file is linked */
	};

	struct file *parent;
	struct file *next_sibling;
	struct file *next_in_bucket;
	file_id id;
	uint16_t fid; /* a copy, to search by */

	/* Where record 1 of a cyclic file is stored, so that a new record moves no other. */
	uint8_t rotation;
	bool holds_rules : 1;
	bool is_new : 1;
	bool header_changed : 1;
	struct changed_chunks changed;

	struct access_cache access;
};

struct fs {
	struct file **files; /* in ascending order of id, so the MF first */
	size_t file_count;
	size_t file_capacity;
	file_id last_id;

	/* Counts the changes that may have altered any file's access rules. */
	uint32_t rules_version;

	struct claim *claims;
	uint32_t last_claim;

	bool fixed_dialling_checked; /* since the last reset */

	bool changed;
	/* The range of ids in which files were deleted since the last save; 0 if none was. */
	file_id first_deleted;
	file_id last_deleted;
};

static inline bool type_is_directory(enum file_type type)
{
	return type == FILE_DF || type == FILE_ADF;
}

static inline bool type_has_records(enum file_type type)
{
	return type == FILE_LINEAR_FIXED || type == FILE_CYCLIC;
}

static inline enum file_type file_type(const struct file *file)
{
	return file->attributes->type;
}

static inline unsigned int file_record_count(const struct file *ef)
{
	return ef->attributes->size / ef->attributes->record_size;
}

/* @number is from 1 to file_record_count(). */
static inline struct bytes file_record(const struct file *ef, unsigned int number)
{
	size_t size = ef->attributes->record_size;

	return bytes_of(file_content(ef).data + (number - 1) * size, size);
}

/* The EF that holds the content of @ef. */
static inline struct file *file_body(const struct file *ef)
{
	return ef->attributes->link ? ef->attributes->link : (struct file *)ef;
}

/* attributes.c */

/* -EINVAL for attributes that no file may have, -EEXIST if they clash with another file's. */
int attributes_check(const struct card *card, const struct file *parent,
		     const struct file_attributes *attributes, struct error *err);

/* A copy in the pool, or NULL if memory runs out. */
const struct file_attributes *attributes_copy(struct pool *pool,
					      const struct file_attributes *attributes);
void attributes_release(struct pool *pool, const struct file_attributes *attributes);

/* For changing the numbers, not the strings. Returns NULL if memory runs out. */
struct file_attributes *file_edit_attributes(struct card *card, struct file *file);

/* tree.c */

/* As fs_add_file(), with an id that is above all in use. */
int fs_add_file_as(struct card *card, file_id id, struct file *parent,
		   const struct file_attributes *attributes, struct file **file, struct error *err);

/* Removes @file and all below it. What a remaining file is linked to passes to that file. */
void fs_remove_file(struct card *card, struct file *file);
void fs_free_files(struct card *card);

struct file *file_child_by_sfi(const struct file *df, uint8_t sfi);

/* Whether @file is @df or lies below it. */
bool file_is_within(const struct file *file, const struct file *df);

/* What the card's quota for files still allows. */
size_t fs_free_memory(const struct card *card);

static inline void file_header_changed(struct card *card, struct file *file)
{
	file->header_changed = true;
	card->fs->changed = true;
	jcvm_note_write(card->vm);
}

/* content.c. Each returns 0 or -ENOMEM, and changes nothing if it fails. */

/* Replaces @removed bytes at @offset by @data, which lies outside the file. */
int file_splice(struct card *card, struct file *ef, size_t offset, size_t removed,
		struct bytes data);

/* Cuts the content to @len bytes, or extends it with FF. */
int file_set_length(struct card *card, struct file *ef, size_t len);

/* Makes @record the newest of a cyclic file, in place of the oldest. */
int file_push_record(struct card *card, struct file *ef, struct bytes record);

/* Has all of the content stored at the next save. */
void file_content_changed(struct card *card, struct file *ef);

/* storage.c */

int fs_load(struct card *card, struct record_source *source, struct error *err);
int fs_save(struct card *card, struct record_sink *sink, struct error *err);

#endif
