/* SPDX-License-Identifier: MIT */
/* Sets of files, in folders and in JAR files. Error texts begin with the path. */
#ifndef TOOLS_CONVERTER_FILE_LIST_H
#define TOOLS_CONVERTER_FILE_LIST_H

#include "lib/error.h"
#include "tools/converter/arena.h"

struct named_file {
	const char *path;     /* of one read from an archive, "ARCHIVE:MEMBER" */
	struct bytes content; /* a NUL follows that of a file that was read */
};

struct file_list {
	struct named_file *files;
	size_t count;
};

bool path_has_suffix(const char *path, const char *suffix);

/* Whether the name is that of a JAR file; a CAP file is one. */
bool path_is_jar(const char *path);

void file_list_add(struct arena *arena, struct file_list *list, const char *path,
		   struct bytes content);

/*
 * Reads the files whose names end in @suffix into @list, ordered by name. @path is one such
 * file, a JAR file, or a folder, which is searched to any depth except for hidden entries.
 */
int file_list_collect(struct arena *arena, struct file_list *list, const char *path,
		      const char *suffix, struct error *err);

/* The same files always give the same bytes. A failure leaves the old file. */
int file_list_write_jar(struct arena *arena, const struct file_list *list, const char *path,
			struct error *err);

/* Removes a folder with all that is in it, as far as it can. */
void path_remove_tree(const char *path);

#endif
