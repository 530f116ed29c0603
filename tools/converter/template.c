// SPDX-License-Identifier: MIT
#include "tools/converter/template.h"

#include <sys/stat.h>

#include "lib/file.h"
#include "tools/converter/arena.h"

static const struct {
	const char *name;
	const char *text;
} files[] = {
#include "template.inc"
};

static int write_files(struct arena *arena, const char *folder, struct error *err)
{
	const char *paths[ARRAY_SIZE(files)];
	struct stat status;
	int ret = 0;

	for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
		paths[i] = arena_printf(arena, "%s/%s", folder, files[i].name);
		if (!lstat(paths[i], &status))
			return error_set(err, -EEXIST, "%s exists; choose another folder",
					 paths[i]);
	}

	for (size_t i = 0; i < ARRAY_SIZE(files) && !ret; i++)
		ret = file_replace(paths[i], bytes_of(files[i].text, strlen(files[i].text)),
				   DEFFILEMODE, err);
	return ret;
}

int template_write(const char *folder, struct error *err)
{
	struct arena arena = { 0 };
	int ret;

	if (mkdir(folder, ACCESSPERMS) && errno != EEXIST)
		return error_errno(err, "%s", folder);

	ret = write_files(&arena, folder, err);
	arena_free(&arena);
	return ret;
}
