/* SPDX-License-Identifier: MIT */
/*
 * EVENT_EXTERNAL_FILE_UPDATE and EVENT_REMOTE_FILE_UPDATE (TS 102 241 clause 6.2). To the
 * toolkit a file is a path, so a registration outlives the file and may come before it.
 */
#ifndef TOOLKIT_FILE_EVENTS_H
#define TOOLKIT_FILE_EVENTS_H

#include "toolkit/registry.h"

struct toolkit;

#define FILE_PATH_MAX	 32
#define FILE_WATCHES_MAX 128

/* As in a File List (TS 102 223 clause 8.18): from 3F00, and through 7FFF into an ADF. */
struct file_path {
	struct aid adf; /* empty for a file that is not in an ADF */
	uint8_t len;
	uint8_t fids[FILE_PATH_MAX];
};

/* A DF stands for the EFs directly in it. */
struct file_watch {
	int16_t event;
	struct file_path path;
};

/* The most updates that one event tells of. */
#define FILE_UPDATES_MAX 64

/* One update, as the File Update Information objects describe it. */
struct updated_file {
	struct file_path path;
	uint16_t position; /* the offset, or the absolute record number */
	uint32_t length;
	uint32_t tag; /* of the data object in a BER-TLV file, otherwise 0 */
	bool tag_deleted;
};

static inline struct bytes file_path_fids(const struct file_path *path)
{
	return bytes_of(path->fids, path->len);
}

/* False unless @fids is a whole path that fits. @adf counts only if the path goes through 7FFF. */
bool file_path_set(struct file_path *path, struct bytes fids, const struct aid *adf);
bool file_path_equal(const struct file_path *a, const struct file_path *b);

/* The stored form. Reading returns false for anything else. */
void file_path_write(struct writer *out, const struct file_path *path);
bool file_path_read(struct reader *in, struct file_path *path);

/* Splits the value of a File List into at most FILE_WATCHES_MAX @paths. */
enum toolkit_error file_list_parse(struct bytes list, const struct aid *adf,
				   struct file_path *paths, size_t *count);

/* Whether applets may name files for @event. The next two take only such an event. */
enum toolkit_error file_event_check(int event);

enum toolkit_error file_event_register(struct registry *registry, struct registry_entry *entry,
				       int event, const struct file_path *paths, size_t count);
enum toolkit_error file_event_deregister(struct registry *registry, struct registry_entry *entry,
					 int event, const struct file_path *paths, size_t count);
enum toolkit_error file_event_clear(struct registry *registry, struct registry_entry *entry,
				    int event);
bool file_event_is_set(const struct registry_entry *entry, int event);

/* Whether the applet, or any applet, watches @ef or the DF that it is in. */
bool file_event_covers(const struct registry_entry *entry, int event, const struct file_path *ef);
bool file_event_is_watched(const struct registry *registry, int event, const struct file_path *ef);

/* Adds a watch with no checks. False if memory runs out. */
bool file_watch_append(struct registration *registration, const struct file_watch *watch);

/* Raises @event once for each applet that watches any of the files, telling it only of those. */
void toolkit_files_updated(struct toolkit *toolkit, int event, const struct updated_file *updates,
			   size_t count);

#endif
