// SPDX-License-Identifier: MIT
/* Activating, deactivating and terminating files. */
#include "runtime/fs/access.h"

static enum fs_result change_state(const struct fs_user *user, struct file *file,
				   enum access_mode mode, enum file_life_cycle life_cycle)
{
	struct file_attributes *attributes = NULL;
	enum fs_result result = access_check(user, file, mode);

	if (result)
		return result;

	if (file->attributes->life_cycle != life_cycle) {
		attributes = file_edit_attributes(user->card, file);
		if (!attributes)
			return FS_MEMORY_PROBLEM;
	}

	/* A file that is current already keeps its pointers. */
	if (file != fs_current_file(user))
		result = fs_select(user, file);
	if (attributes && !result)
		attributes->life_cycle = life_cycle;
	return result;
}

enum fs_result fs_set_activated(const struct fs_user *user, struct file *file, bool activated)
{
	if (activated)
		return change_state(user, file, MODE_ACTIVATE, FILE_ACTIVATED);
	return change_state(user, file, MODE_DEACTIVATE, FILE_DEACTIVATED);
}

enum fs_result fs_set_valid(const struct fs_user *user, bool valid)
{
	struct file *ef = fs_current_ef(user);
	enum fs_result result;
	bool was_valid;

	if (!ef)
		return FS_NO_EF_SELECTED;

	was_valid = ef->attributes->life_cycle != FILE_DEACTIVATED;
	result = fs_set_activated(user, ef, valid);
	return !result && was_valid == valid ? FS_DEACTIVATED : result;
}

enum fs_result fs_terminate(const struct fs_user *user, struct file *file)
{
	return change_state(user, file, MODE_TERMINATE, FILE_TERMINATED);
}

bool fs_card_is_terminated(const struct card *card)
{
	const struct file *mf = fs_mf(card);

	return mf && mf->attributes->life_cycle == FILE_TERMINATED;
}
