// SPDX-License-Identifier: MIT
/* Files as the toolkit sees them: EF.SUME, and the paths of TS 102 223 clause 8.18. */
#include <stdlib.h>

#include "runtime/api/uicc.access.h"
#include "runtime/cat/cat.h"
#include "runtime/views/views.h"

#define FID_EF_SUME 0x6f54

static const struct file *ef_sume_in(const struct card *card, uint16_t fid)
{
	const struct file *mf = fs_mf(card);
	const struct file *df = mf ? file_child(mf, fid) : NULL;
	const struct file *sume = df ? file_child(df, FID_EF_SUME) : NULL;

	return sume && file_attributes(sume)->type == FILE_TRANSPARENT ? sume : NULL;
}

/* TS 102 222 has it in DF.TELECOM, and TS 51.011 in DF.GSM. */
static const struct file *ef_sume(const struct card *card)
{
	return ef_sume_in(card, FID_DF_TELECOM) ?: ef_sume_in(card, FID_DF_GSM);
}

struct bytes cat_menu_title(const struct toolkit *toolkit)
{
	const struct file *sume = ef_sume(cat_card_of(toolkit));

	return sume ? file_content(sume) : NO_BYTES;
}

/* The EF that holds the content of @file. */
static const struct file *link_target(const struct file *file)
{
	return file_attributes(file)->link ?: file;
}

static bool holds_menu_title(const struct card *card, const struct file *file)
{
	const struct file *sume = ef_sume(card);

	return sume && link_target(sume) == link_target(file);
}

struct file_path cat_path_of(const struct file *file)
{
	struct file_path path = { 0 };
	uint8_t *fid;

	for (const struct file *each = file; each; each = file_parent(each))
		path.len += FID_SIZE;

	for (fid = path.fids + path.len; file; file = file_parent(file)) {
		const struct file_attributes *attributes = file_attributes(file);
		bool is_adf = attributes->type == FILE_ADF;

		fid -= FID_SIZE;
		put_be16(fid, is_adf ? FID_CURRENT_ADF : attributes->fid);
		if (is_adf)
			path.adf = attributes->aid;
	}
	return path;
}

_Static_assert((1 + FILE_DEPTH_MAX) * FID_SIZE <= FILE_PATH_MAX, "every file has a path");

/* NULL if there is no such file. */
static const struct file *file_at(const struct card *card, const struct file_path *path)
{
	struct reader in = reader_of(file_path_fids(path));
	const struct file *file = fs_mf(card);

	for (read_u16(&in); file && in.left;) {
		uint16_t fid = read_u16(&in);

		if (!file_is_directory(file))
			return NULL;
		file = fid == FID_CURRENT_ADF ? fs_find_adf(card, &path->adf) :
						file_child(file, fid);
	}
	return file;
}

bool cat_path_of_view(struct jcvm_call *call, jref view, struct file_path *path)
{
	const struct file *file = views_current_file(cat_card_of(call->context), call, view);

	if (file)
		*path = cat_path_of(file);
	return file;
}

bool cat_may_watch(struct jcvm_call *call, const struct file_path *path)
{
	const struct file *file = file_at(cat_card_of(call->context), path);

	if (file && file_attributes(file)->life_cycle == FILE_TERMINATED)
		return jcvm_throw(call, UICCException_class, UICCException_COMMAND_NOT_ALLOWED);
	return true;
}

static struct updated_file describe(const struct file_update *update)
{
	return (struct updated_file){
		.path = cat_path_of(update->file),
		.position = update->position,
		.length = update->length,
		.tag = update->tag,
		.tag_deleted = update->tag_deleted,
	};
}

/* TS 102 241 clause 6.2 leaves SET DATA out of this event, and allows a limit on the rest. */
static void note_remote_update(struct cat *cat, const struct updated_file *update)
{
	if (update->tag || cat->remote_update_count == FILE_UPDATES_MAX ||
	    !file_event_is_watched(&cat->toolkit.registry, EVENT_REMOTE_FILE_UPDATE, &update->path))
		return;

	if (!cat->remote_updates)
		cat->remote_updates = calloc(FILE_UPDATES_MAX, sizeof(*cat->remote_updates));
	if (cat->remote_updates)
		cat->remote_updates[cat->remote_update_count++] = *update;
}

void cat_file_updated(struct card *card, const struct session *session,
		      const struct file_update *update)
{
	struct cat *cat = card->cat;
	struct updated_file updated;

	if (holds_menu_title(card, update->file))
		toolkit_menu_title_changed(&cat->toolkit);
	if (!session)
		return;

	updated = describe(update);
	if (session->origin == FROM_REMOTE) {
		note_remote_update(cat, &updated);
		return;
	}

	transfers_note_update(cat, session->channel, &updated);
	toolkit_files_updated(&cat->toolkit, EVENT_EXTERNAL_FILE_UPDATE, &updated, 1);
	if (cat->extension && cat->extension->file_updated)
		cat->extension->file_updated(session, update);
}

void cat_file_deleted(struct card *card, const struct file *file)
{
	struct cat *cat = card->cat;
	struct file_path path = cat_path_of(file);
	size_t kept = 0;

	if (file == ef_sume(card))
		toolkit_menu_title_changed(&cat->toolkit);

	for (size_t i = 0; i < cat->remote_update_count; i++)
		if (!file_path_equal(&cat->remote_updates[i].path, &path))
			cat->remote_updates[kept++] = cat->remote_updates[i];
	cat->remote_update_count = kept;
}

void cat_forget_remote_updates(struct cat *cat)
{
	free(cat->remote_updates);
	cat->remote_updates = NULL;
	cat->remote_update_count = 0;
}

void cat_remote_script_ended(struct card *card)
{
	struct cat *cat = card->cat;

	toolkit_files_updated(&cat->toolkit, EVENT_REMOTE_FILE_UPDATE, cat->remote_updates,
			      cat->remote_update_count);
	cat_forget_remote_updates(cat);
}
