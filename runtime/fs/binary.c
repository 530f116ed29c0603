// SPDX-License-Identifier: MIT
/* Reading and updating transparent files. */
#include "runtime/cat/hooks.h"
#include "runtime/fs/access.h"

enum fs_result fs_read_binary(const struct fs_user *user, int offset, struct bytes *data)
{
	struct bytes content;
	enum fs_result result;
	struct file *ef;

	result = access_current_ef(user, BIT(FILE_TRANSPARENT), MODE_READ, &ef);
	if (result)
		return result;

	content = file_content(ef);
	if (offset < 0 || (size_t)offset > content.len)
		return FS_OUT_OF_FILE;
	*data = bytes_of(content.data + offset, content.len - offset);
	return FS_OK;
}

enum fs_result fs_update_binary(const struct fs_user *user, int offset, struct bytes data)
{
	struct file_update update = { .position = offset, .length = data.len };
	enum fs_result result;
	struct file *ef;

	result = access_current_ef(user, BIT(FILE_TRANSPARENT), MODE_UPDATE, &ef);
	if (result)
		return result;

	if (offset < 0 || offset + data.len > file_content(ef).len)
		return FS_OUT_OF_FILE;
	if (file_splice(user->card, ef, offset, data.len, data))
		return FS_MEMORY_PROBLEM;

	update.file = ef;
	cat_file_updated(user->card, user->session, &update);
	return FS_OK;
}
