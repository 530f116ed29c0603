// SPDX-License-Identifier: MIT
/* Contexts, and the methods for selecting a file (TS 102 221 clause 8.4). */
#include "runtime/fs/claims.h"
#include "runtime/fs/tree.h"

void fs_context_init(struct card *card, struct fs_context *context, const struct file *adf,
		     struct access_rights rights)
{
	const struct file *df = adf ? adf : fs_mf(card);

	*context = (struct fs_context){
		.df = df ? df->id : 0,
		.adf = adf ? adf->id : 0,
		.rights = rights,
	};
}

struct file *fs_current_df(const struct fs_user *user)
{
	struct fs_context *context = user->context;
	struct file *df = fs_file(user->card, context->df);

	if (likely(df))
		return df;

	df = context->confined ? fs_file(user->card, context->adf) : fs_mf(user->card);
	context->df = df ? df->id : 0;
	return df;
}

struct file *fs_current_ef(const struct fs_user *user)
{
	return fs_file(user->card, user->context->ef);
}

struct file *fs_current_file(const struct fs_user *user)
{
	struct file *ef = fs_current_ef(user);

	return ef ? ef : fs_current_df(user);
}

/* Only the ADF of the current application can be selected by its identifier. */
static struct file *visible_child(const struct fs_user *user, const struct file *df, uint16_t fid)
{
	struct file *file = file_child(df, fid);

	if (file && file_type(file) == FILE_ADF && file->id != user->context->adf)
		return NULL;
	return file;
}

struct file *fs_find_by_fid(const struct fs_user *user, uint16_t fid)
{
	struct file *df = fs_current_df(user);
	struct file *file;

	if (!df || fid == FID_NONE)
		return NULL;
	if (fid == FID_MF)
		return user->context->confined ? NULL : fs_mf(user->card);

	/* The order of clause 11.1.1.2. An ADF has no siblings: see table 8.1. */
	file = visible_child(user, df, fid);
	if (file)
		return file;
	if (df->parent && file_type(df) != FILE_ADF) {
		if (df->parent->fid == fid)
			return df->parent;
		file = visible_child(user, df->parent, fid);
		if (file && file_is_directory(file))
			return file;
	}

	file = fs_file(user->card, user->context->adf);
	return file && (fid == FID_CURRENT_ADF || fid == file->fid) ? file : NULL;
}

struct file *fs_find_by_path(const struct fs_user *user, struct bytes path, bool from_mf)
{
	struct file *file = from_mf ? fs_find_by_fid(user, FID_MF) : fs_current_df(user);
	struct reader in = reader_of(path);

	/* Clause 8.4.2 forbids a terminal to start with the MF, but some do. */
	if (from_mf && path.len >= 2 && get_be16(path.data) == FID_MF)
		read_u16(&in);

	while (file && in.left) {
		uint16_t fid = read_u16(&in);

		if (from_mf && !file->parent && fid == FID_CURRENT_ADF)
			file = fs_file(user->card, user->context->adf);
		else
			file = visible_child(user, file, fid);
	}
	return in.overrun ? NULL : file;
}

struct file *fs_find_by_sfi(const struct fs_user *user, uint8_t sfi)
{
	struct file *df = fs_current_df(user);

	return df ? file_child_by_sfi(df, sfi) : NULL;
}

enum fs_result fs_select(const struct fs_user *user, const struct file *file)
{
	struct fs_context *context = user->context;
	const struct file *df;
	file_id ef;

	if (!file)
		return FS_FILE_NOT_FOUND;
	df = file_is_directory(file) ? file : file->parent;
	ef = file == df ? 0 : file->id;

	if (unlikely(file->attributes->not_shareable || df->attributes->not_shareable)) {
		if (claims_exclude(user, file))
			return FS_FILE_IN_USE;
		if (!claim_make(user, df->id, ef))
			return FS_MEMORY_PROBLEM;
	} else if (unlikely(context->claim)) {
		fs_context_release(user->card, context);
	}

	context->df = df->id;
	context->ef = ef;
	context->record = 0;
	return FS_OK;
}

enum fs_result fs_select_gsm(const struct fs_user *user, uint16_t fid)
{
	const struct file *file = fs_find_by_fid(user, fid);
	enum fs_result result;

	if (!file || file_type(file) == FILE_ADF || file_type(file) == FILE_BER_TLV)
		return FS_FILE_NOT_FOUND;

	/* TS 51.011 clause 6.4.2.1 */
	result = fs_select(user, file);
	if (result == FS_OK && file_type(file) == FILE_CYCLIC)
		user->context->record = 1;
	return result;
}
