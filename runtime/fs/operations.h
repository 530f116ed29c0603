/* SPDX-License-Identifier: MIT */
/*
 * What can be done with files through a context, access rules checked. The commands of both
 * classes and the applets' views are thin layers over these, each with its own words for the
 * results. An operation that fails leaves the files and the context as they were.
 */
#ifndef RUNTIME_FS_OPERATIONS_H
#define RUNTIME_FS_OPERATIONS_H

#include "runtime/fs/fs.h"

struct session;

/* The longest FCP. The status information of TS 51.011 is shorter. */
#define FCP_MAX 256

struct fs_user {
	struct card *card;
	struct fs_context *context;
	const struct session *session; /* NULL for an applet */
};

enum fs_result {
	FS_OK,
	FS_NO_EF_SELECTED,
	FS_FILE_NOT_FOUND,
	FS_WRONG_STRUCTURE,
	FS_ACCESS_DENIED,
	FS_DEACTIVATED,
	FS_TERMINATED,
	FS_FILE_IN_USE, /* not shareable, and the current file of another */
	FS_NOT_POSSIBLE,
	FS_INVALID_MODE,
	FS_OUT_OF_FILE,
	FS_OUT_OF_RECORD,
	FS_RECORD_NOT_FOUND,
	FS_PATTERN_NOT_FOUND,
	FS_MAX_VALUE_REACHED,
	FS_INVALID_TAG,
	FS_OBJECT_NOT_FOUND,
	FS_OBJECT_IN_USE,
	FS_OUT_OF_OBJECT,
	FS_WRONG_TEMPLATE,
	FS_FILE_EXISTS,
	FS_DF_NAME_EXISTS,
	FS_NO_SPACE,	   /* on the card */
	FS_MEMORY_PROBLEM, /* on the host */
	FS_RESULTS
};

/* Selection: select.c */

/* If the current DF was deleted, the context goes back to its root. NULL if that is gone too. */
struct file *fs_current_df(const struct fs_user *user);
struct file *fs_current_ef(const struct fs_user *user);

/* What these name from the current DF (TS 102 221 clause 8.4), or NULL. */
struct file *fs_find_by_fid(const struct fs_user *user, uint16_t fid);
struct file *fs_find_by_path(const struct fs_user *user, struct bytes path, bool from_mf);
struct file *fs_find_by_sfi(const struct fs_user *user, uint8_t sfi);

/* @file may be NULL, for FS_FILE_NOT_FOUND. */
enum fs_result fs_select(const struct fs_user *user, const struct file *file);

/* As TS 51.011 does it: there are no ADFs or BER-TLV files, and cyclic files have a pointer. */
enum fs_result fs_select_gsm(const struct fs_user *user, uint16_t fid);

/* The current EF, or else the current DF. */
struct file *fs_current_file(const struct fs_user *user);

/* fcp.c and gsm_status.c */
void fs_write_fcp(const struct fs_user *user, const struct file *file, struct writer *out);
void fs_write_gsm_status(struct card *card, const struct file *file, struct writer *out);

/* Transparent files: binary.c. What is read is valid until the file changes. */

/* Gives all from @offset to the end of the file. */
enum fs_result fs_read_binary(const struct fs_user *user, int offset, struct bytes *data);
enum fs_result fs_update_binary(const struct fs_user *user, int offset, struct bytes data);

/* Record files: records.c */

/* TS 102 221 table 11.11 */
enum record_mode {
	RECORD_NEXT = 2,
	RECORD_PREVIOUS = 3,
	RECORD_ABSOLUTE = 4, /* number 0 is the current record */
};

#define WHOLE_RECORD (-1)

/* Part of a record. With WHOLE_RECORD as @len, the offset is 0 and an update has to fill it. */
struct record_range {
	unsigned int mode;
	int number;
	int offset;
	int len;
};

enum fs_result fs_read_record(const struct fs_user *user, const struct record_range *range,
			      struct bytes *data);
enum fs_result fs_update_record(const struct fs_user *user, const struct record_range *range,
				struct bytes data);

/* Gives the new record, if it has at most @room bytes; otherwise FS_OUT_OF_RECORD. */
enum fs_result fs_increase(const struct fs_user *user, struct bytes value, size_t room,
			   struct bytes *record);

/* Searching: search.c */

/* TS 102 221 table 11.12 */
enum search_mode {
	SEARCH_FORWARD = 4,
	SEARCH_BACKWARD = 5,
	SEARCH_ENHANCED = 6,
};

struct search {
	unsigned int mode;
	int record;	     /* where to start; 0 for the current record */
	uint16_t indication; /* of an enhanced search (table 11.13) */
	struct bytes pattern;
};

/* Appends the numbers of the records that match, of which there may be RECORDS_MAX. */
enum fs_result fs_search(const struct fs_user *user, const struct search *search,
			 struct writer *numbers);

/* TS 51.011 clause 9.2.7. Leaves the record pointer at what it finds. */
enum fs_result fs_seek(const struct fs_user *user, unsigned int mode, struct bytes pattern);

/* BER-TLV files: transfer.c */

/* No list of tags is longer, since a file and what is promised to it fit in this. */
#define TAG_LIST_MAX UINT16_MAX

/* Appends the tags of the objects, including those that others are still setting. */
enum fs_result fs_list_tags(const struct fs_user *user, struct writer *tags);

/* Gives one object, tag and length included. */
enum fs_result fs_find_object(const struct fs_user *user, uint32_t tag, struct bytes *object);

/*
 * Sets an object whose value has @len bytes, of which @start are the first. Until the rest has
 * come through fs_set_next_block(), there is no such object. Both say how much is @missing.
 */
enum fs_result fs_set_object(const struct fs_user *user, uint32_t tag, size_t len,
			     struct bytes start, size_t *missing);
enum fs_result fs_set_next_block(const struct fs_user *user, struct bytes block, bool again,
				 size_t *missing);

enum fs_result fs_delete_object(const struct fs_user *user, uint32_t tag);

/* Leaves the tag pointer undefined, which frees its object for others or aborts its transfer. */
void fs_release_object(const struct fs_user *user);

/* Life cycle: life_cycle.c. Each selects @file. */

enum fs_result fs_set_activated(const struct fs_user *user, struct file *file, bool activated);
enum fs_result fs_terminate(const struct fs_user *user, struct file *file);

/* INVALIDATE and REHABILITATE: FS_DEACTIVATED if the current EF is in that state already. */
enum fs_result fs_set_valid(const struct fs_user *user, bool valid);

/* TS 102 222: admin.c. @parameters is the value of the FCP template. */

enum fs_result fs_create_file(const struct fs_user *user, struct bytes parameters);
enum fs_result fs_delete_file(const struct fs_user *user, struct file *file);

/* With @may_empty, a BER-TLV file that shrinks below its content loses all its objects. */
enum fs_result fs_resize_file(const struct fs_user *user, struct bytes parameters, bool may_empty);

/* What @fid names for DELETE FILE and RESIZE FILE: a child of the current DF, or that DF. */
struct file *fs_find_to_administer(const struct fs_user *user, uint16_t fid);

#endif
