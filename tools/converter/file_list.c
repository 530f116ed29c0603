// SPDX-License-Identifier: MIT
#include "tools/converter/file_list.h"

#include <fts.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <zip.h>

#include "lib/file.h"

#define FILE_SIZE_MAX	  (16 << 20)
#define ARCHIVE_SIZE_MAX  (64 << 20) /* of the members that are read, unpacked */
#define DOS_DATE_1980_1_1 0x0021

bool path_has_suffix(const char *path, const char *suffix)
{
	size_t len = strlen(path);

	return len >= strlen(suffix) && !strcmp(path + len - strlen(suffix), suffix);
}

bool path_is_jar(const char *path)
{
	return path_has_suffix(path, ".jar") || path_has_suffix(path, ".cap") ||
	       path_has_suffix(path, ".zip");
}

void file_list_add(struct arena *arena, struct file_list *list, const char *path,
		   struct bytes content)
{
	*ARENA_APPEND(arena, list->files, list->count) = (struct named_file){ path, content };
}

static int add_from_disk(struct arena *arena, struct file_list *list, const char *path,
			 struct error *err)
{
	uint8_t *data;
	size_t len;
	int ret = file_read(path, FILE_SIZE_MAX, &data, &len, err);

	if (ret)
		return ret;
	file_list_add(arena, list, arena_printf(arena, "%s", path),
		      arena_copy(arena, bytes_of(data, len)));
	free(data);
	return 0;
}

static int by_name(const FTSENT **a, const FTSENT **b)
{
	return strcmp((*a)->fts_name, (*b)->fts_name);
}

static int collect_from_tree(struct arena *arena, struct file_list *list, const char *path,
			     const char *suffix, struct error *err)
{
	FTS *tree = fts_open((char *[]){ (char *)path, NULL }, FTS_LOGICAL, by_name);
	FTSENT *entry;
	int ret = 0;

	if (!tree)
		return error_errno(err, "%s", path);

	while (!ret && (entry = fts_read(tree))) {
		if (entry->fts_level > FTS_ROOTLEVEL && entry->fts_name[0] == '.')
			fts_set(tree, entry, FTS_SKIP);
		else if (entry->fts_errno && entry->fts_info != FTS_SLNONE)
			ret = error_set(err, -entry->fts_errno, "%s: %s", entry->fts_path,
					strerror(entry->fts_errno));
		else if (entry->fts_info == FTS_F && path_has_suffix(entry->fts_path, suffix))
			ret = add_from_disk(arena, list, entry->fts_path, err);
	}
	fts_close(tree);
	return ret;
}

static bool read_member(struct arena *arena, zip_t *zip, const zip_stat_t *info,
			struct bytes *content)
{
	zip_file_t *member = zip_fopen_index(zip, info->index, 0);
	uint8_t *data = arena_alloc(arena, info->size + 1);
	bool whole;

	if (!member)
		return false;

	/* Asking for one byte more makes libzip reach the end, where it checks the CRC. */
	whole = zip_fread(member, data, info->size + 1) == (zip_int64_t)info->size;
	*content = bytes_of(data, info->size);
	return !zip_fclose(member) && whole;
}

static int collect_members(struct arena *arena, struct file_list *list, zip_t *zip,
			   const char *path, const char *suffix, struct error *err)
{
	size_t room = ARCHIVE_SIZE_MAX;
	zip_stat_t info;

	for (zip_uint64_t i = 0; !zip_stat_index(zip, i, 0, &info); i++) {
		struct bytes content;

		if (!path_has_suffix(info.name, suffix))
			continue;
		if (info.size > room)
			return error_set(err, -EFBIG,
					 "%s: with %s it unpacks to more than the limit of %d MiB",
					 path, info.name, ARCHIVE_SIZE_MAX >> 20);
		if (!read_member(arena, zip, &info, &content))
			return error_set(err, -EINVAL, "%s: %s is damaged", path, info.name);

		room -= info.size;
		file_list_add(arena, list, arena_printf(arena, "%s:%s", path, info.name), content);
	}
	return 0;
}

static int collect_from_jar(struct arena *arena, struct file_list *list, const char *path,
			    const char *suffix, struct error *err)
{
	zip_t *zip = zip_open(path, ZIP_RDONLY, NULL);
	int ret;

	if (!zip)
		return error_set(err, -EINVAL, "%s: not a JAR file, or a damaged one", path);

	ret = collect_members(arena, list, zip, path, suffix, err);
	zip_discard(zip);
	return ret;
}

int file_list_collect(struct arena *arena, struct file_list *list, const char *path,
		      const char *suffix, struct error *err)
{
	struct stat status;

	if (stat(path, &status))
		return error_errno(err, "%s", path);
	if (!S_ISDIR(status.st_mode) && path_is_jar(path))
		return collect_from_jar(arena, list, path, suffix, err);
	return collect_from_tree(arena, list, path, suffix, err);
}

/* Stored, not deflated: the output of zlib differs between its versions. */
static bool add_member(zip_t *zip, const struct named_file *file)
{
	zip_source_t *source = zip_source_buffer(zip, file->content.data, file->content.len, 0);
	zip_int64_t index = source ? zip_file_add(zip, file->path, source, ZIP_FL_ENC_UTF_8) : -1;

	if (index < 0) {
		zip_source_free(source);
		return false;
	}
	return !zip_set_file_compression(zip, index, ZIP_CM_STORE, 0) &&
	       !zip_file_set_dostime(zip, index, 0, DOS_DATE_1980_1_1, 0);
}

static bool pack(zip_source_t *buffer, const struct file_list *list)
{
	zip_t *zip = zip_open_from_source(buffer, ZIP_TRUNCATE, NULL);
	bool ok = true;

	if (!zip)
		return false;
	zip_source_keep(buffer);

	for (size_t i = 0; i < list->count && ok; i++)
		ok = add_member(zip, &list->files[i]);
	if (ok && !zip_close(zip))
		return true;

	zip_discard(zip);
	return false;
}

static bool read_buffer(struct arena *arena, zip_source_t *buffer, struct bytes *content)
{
	zip_stat_t info;
	uint8_t *data;
	bool whole;

	if (zip_source_stat(buffer, &info) || zip_source_open(buffer))
		return false;

	data = arena_alloc(arena, info.size);
	whole = zip_source_read(buffer, data, info.size) == (zip_int64_t)info.size;
	zip_source_close(buffer);
	*content = bytes_of(data, info.size);
	return whole;
}

int file_list_write_jar(struct arena *arena, const struct file_list *list, const char *path,
			struct error *err)
{
	zip_source_t *buffer = zip_source_buffer_create(NULL, 0, 0, NULL);
	struct bytes content = NO_BYTES;
	bool ok = buffer && pack(buffer, list) && read_buffer(arena, buffer, &content);

	zip_source_free(buffer);
	if (!ok)
		return error_set(err, -EINVAL, "%s: the archive cannot be put together", path);
	return file_replace(path, content, DEFFILEMODE, err);
}

void path_remove_tree(const char *path)
{
	FTS *tree = fts_open((char *[]){ (char *)path, NULL }, FTS_PHYSICAL | FTS_NOCHDIR, NULL);
	FTSENT *entry;

	if (!tree)
		return;
	while ((entry = fts_read(tree))) {
		if (entry->fts_info != FTS_D)
			remove(entry->fts_path);
	}
	fts_close(tree);
}
