// SPDX-License-Identifier: MIT
#include "runtime/fs/application.h"

#include "runtime/cat/hooks.h"
#include "runtime/fs/tree.h"

/* TS 101 220 clause 4: the RID and the application code tell what kind of application it is. */
#define AID_KIND_SIZE 7

static bool is_named(const struct file *file, struct bytes name)
{
	return file_type(file) == FILE_ADF &&
	       bytes_start_with(aid_bytes(&file->attributes->aid), name);
}

struct file *application_find(const struct fs_user *user, struct bytes name,
			      enum occurrence occurrence)
{
	const struct file *current = fs_file(user->card, user->context->adf);
	struct file *file = fs_match_adf(user->card, name);
	struct file *found = NULL;

	if (current && !is_named(current, name))
		current = NULL;

	for (; file; file = file->next_sibling) {
		if (!is_named(file, name))
			continue;
		if (occurrence == OCCURRENCE_FIRST ||
		    (occurrence == OCCURRENCE_NEXT && (!current || file->id > current->id)))
			return file;
		if (occurrence == OCCURRENCE_PREVIOUS && (!current || file->id < current->id))
			found = file;
		if (occurrence == OCCURRENCE_LAST &&
		    (!found || file->directory->last_active > found->directory->last_active))
			found = file;
	}
	return found;
}

bool application_is_active_elsewhere(const struct fs_user *user, const struct file *adf)
{
	for (unsigned int channel = 0; channel < LOGICAL_CHANNELS; channel++) {
		const struct session *session = user->card->channels[channel];

		if (session && session != user->session && session->files.adf == adf->id)
			return true;
	}
	return false;
}

/*
 * Only overtaking an application of the same kind is stored. So the usual card, with one USIM
 * and one ISIM, selects them without a write.
 */
static void note_activation(struct card *card, struct file *adf)
{
	struct bytes kind = aid_bytes(&adf->attributes->aid);
	uint32_t before = adf->directory->last_active;

	kind.len = MIN(kind.len, AID_KIND_SIZE);
	for (struct file *other = file_first_child(adf->parent); other;
	     other = other->next_sibling) {
		if (other == adf || file_type(other) != FILE_ADF ||
		    other->directory->last_active < before)
			continue;

		adf->directory->last_active = MAX(adf->directory->last_active,
						  other->directory->last_active + 1);
		if (is_named(other, kind))
			file_header_changed(card, adf);
	}
}

/* Clause 8.5.3: a session ends when it has ended on every channel. */
static void leave(const struct fs_user *user)
{
	const struct file *adf = fs_file(user->card, user->context->adf);

	if (adf && !application_is_active_elsewhere(user, adf))
		cat_application_deselected(user->card, &adf->attributes->aid);
}

enum fs_result application_activate(const struct fs_user *user, struct file *adf)
{
	enum fs_result result = fs_select(user, adf);

	if (result)
		return result;

	if (user->context->adf != adf->id)
		leave(user);
	user->context->adf = adf->id;
	note_activation(user->card, adf);
	return FS_OK;
}

void application_terminate(const struct fs_user *user)
{
	leave(user);
	fs_context_release(user->card, user->context);
	fs_context_init(user->card, user->context, NULL, user->context->rights);
}
