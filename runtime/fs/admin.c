// SPDX-License-Identifier: MIT
/* CREATE FILE, DELETE FILE and RESIZE FILE (TS 102 222). */
#include "runtime/cat/hooks.h"
#include "runtime/fs/access.h"
#include "runtime/fs/application.h"
#include "runtime/fs/claims.h"
#include "runtime/fs/fcp.h"
#include "runtime/fs/tags.h"

/* A status word cannot say which part of a template is wrong, so the log does. */
static enum fs_result refuse(const struct fs_user *user, const char *command, int ret,
			     const struct error *err)
{
	card_log(user->card, "%s: %s", command, err->text);

	switch (ret) {
	case -EEXIST:
		return FS_FILE_EXISTS;
	case -ENOSPC:
		return FS_NO_SPACE;
	case -ENOMEM:
		return FS_MEMORY_PROBLEM;
	default:
		return FS_WRONG_TEMPLATE;
	}
}

/* Fills from @start to the end, each record anew. The content is private, so it cannot fail. */
static void fill(struct card *card, struct file *ef, size_t start,
		 const struct fill_pattern *pattern)
{
	size_t period = ef->attributes->record_size ? ef->attributes->record_size : SIZE_MAX;
	size_t count = file_content(ef).len;
	size_t len = pattern->bytes.len;

	for (size_t offset = start; len && offset < count; offset++) {
		size_t index = (offset - start) % period;

		index = pattern->repeats ? index % len : MIN(index, len - 1);
		file_splice(card, ef, offset, 1, bytes_of(pattern->bytes.data + index, 1));
	}
}

/* TS 102 221 clause 11.1.1.4.8. If those five bits are no SFI, or are taken, there is none. */
static uint8_t implicit_sfi(const struct file *df, uint16_t fid)
{
	uint8_t sfi = fid & SFI_MASK;

	return sfi <= SFI_MAX && !file_child_by_sfi(df, sfi) ? sfi : SFI_NONE;
}

static enum fs_result may_create(const struct fs_user *user, struct file *parent,
				 const struct file_attributes *new)
{
	bool is_directory = type_is_directory(new->type);
	size_t size = new->type == FILE_BER_TLV ? new->reserved_size : new->size;
	enum fs_result result;

	result = access_check(user, parent, is_directory ? MODE_CREATE_DF : MODE_CREATE_EF);
	if (result)
		return result;
	if (new->type == FILE_ADF && fs_find_adf(user->card, &new->aid))
		return FS_DF_NAME_EXISTS;

	/* TS 102 241 clause 8.2 does not let applets make one. */
	if (new->type == FILE_ADF && !user->session)
		return FS_WRONG_TEMPLATE;
	if (FILE_OVERHEAD + (is_directory ? 0 : size) > fs_free_memory(user->card))
		return FS_NO_SPACE;
	return FS_OK;
}

enum fs_result fs_create_file(const struct fs_user *user, struct bytes parameters)
{
	struct file *parent = fs_current_df(user);
	struct file_template template;
	enum fs_result result;
	struct error err;
	struct file *file;
	int ret;

	if (!parent)
		return FS_FILE_NOT_FOUND;
	ret = template_parse_create(&template, parameters, &err);
	if (ret)
		return refuse(user, "CREATE FILE", ret, &err);
	if (!template.has_sfi && !type_is_directory(template.attributes.type))
		template.attributes.sfi = implicit_sfi(parent, template.attributes.fid);

	result = may_create(user, parent, &template.attributes);
	if (result)
		return result;
	ret = fs_add_file(user->card, parent, &template.attributes, &file, &err);
	if (ret)
		return refuse(user, "CREATE FILE", ret, &err);
	fill(user->card, file, 0, &template.fill);

	result = fs_select(user, file);
	if (result)
		fs_remove_file(user->card, file);
	else if (file_type(file) == FILE_CYCLIC)
		user->context->record = file_record_count(file);
	return result;
}

struct file *fs_find_to_administer(const struct fs_user *user, uint16_t fid)
{
	struct file *df = fs_current_df(user);
	struct file *file = df ? file_child(df, fid) : NULL;

	if (fid == FID_CURRENT_ADF)
		return fs_find_by_fid(user, fid);
	if (!file)
		return df && df->fid == fid ? df : NULL;

	/* Only the terminal reaches the ADF of an application that is not its current one. */
	if (file_type(file) == FILE_ADF && user->context->rights.kind != ACCESS_TERMINAL)
		return fs_find_by_fid(user, fid);
	return file;
}

static void announce_deletion(struct card *card, const struct file *file)
{
	for (const struct file *child = file_first_child(file); child; child = child->next_sibling)
		announce_deletion(card, child);

	cat_file_deleted(card, file);
	if (file_is_directory(file))
		pin_directory_deleted(card, file->id);
}

/* If @doomed is or holds the current file of @context, its parent becomes the current DF. */
static void step_out(struct card *card, struct fs_context *context, const struct file *doomed)
{
	const struct fs_user user = { card, context, NULL };

	if (context->adf == doomed->id)
		context->adf = 0;
	if (file_is_within(fs_current_file(&user), doomed)) {
		fs_context_release(card, context);
		context->df = doomed->parent->id;
		context->ef = 0;
	}
}

enum fs_result fs_delete_file(const struct fs_user *user, struct file *file)
{
	struct card *card = user->card;
	enum fs_result result;

	if (!file)
		return FS_FILE_NOT_FOUND;
	result = access_check(user, file, MODE_DELETE);
	if (result)
		return result;
	if (!file->parent ||
	    (file_type(file) == FILE_ADF &&
	     (user->context->confined || application_is_active_elsewhere(user, file))))
		return FS_NOT_POSSIBLE;

	result = fs_select(user, file->parent);
	if (result)
		return result;
	step_out(card, user->context, file);
	for (unsigned int channel = 0; channel < LOGICAL_CHANNELS; channel++)
		if (card->channels[channel])
			step_out(card, &card->channels[channel]->files, file);

	announce_deletion(card, file);
	fs_remove_file(card, file);
	return FS_OK;
}

/* The sizes that @ef is to have, with the rest of its attributes. */
static enum fs_result plan_resize(const struct fs_user *user, const struct file *ef,
				  const struct file_template *template, struct file_attributes *new)
{
	size_t size = template->attributes.reserved_size;
	size_t record_size = ef->attributes->record_size;
	size_t len = file_content(ef).len;

	*new = *ef->attributes;
	if (new->type == FILE_BER_TLV) {
		if (template->has_size)
			new->reserved_size = size;
		if (template->has_maximum_size)
			new->size = template->attributes.size;
		if (!(template->has_size || template->has_maximum_size) ||
		    new->reserved_size > new->size)
			return FS_WRONG_TEMPLATE;
		if (claims_pending_size(user->card, ef))
			return FS_NOT_POSSIBLE;
	} else {
		new->size = size;
		if (!template->has_size || (record_size && (!size || size % record_size ||
							    size / record_size > RECORDS_MAX)))
			return FS_WRONG_TEMPLATE;
	}

	if (size > MAX(len, ef->attributes->reserved_size) + fs_free_memory(user->card))
		return FS_NO_SPACE;
	return FS_OK;
}

/* Linked files share their sizes. Once the content has its length, nothing can fail. */
static enum fs_result apply_resize(struct card *card, struct file *body,
				   const struct file_attributes *new, size_t len)
{
	if (!file_edit_attributes(card, body) || file_set_length(card, body, len))
		return FS_MEMORY_PROBLEM;

	for (size_t i = 0; i < card->fs->file_count; i++) {
		struct file *file = card->fs->files[i];

		if (file_body(file) == body) {
			struct file_attributes *attributes = file_edit_attributes(card, file);

			attributes->size = new->size;
			attributes->reserved_size = new->reserved_size;
		}
	}
	return FS_OK;
}

static enum fs_result resize_ef(const struct fs_user *user, struct file *ef,
				const struct file_template *template, bool may_empty)
{
	size_t old_len = file_content(ef).len;
	struct file_attributes new;
	enum fs_result result;
	size_t len;

	result = plan_resize(user, ef, template, &new);
	if (result)
		return result;

	len = new.size;
	if (new.type == FILE_BER_TLV) {
		if (old_len > new.size && !may_empty)
			return FS_NOT_POSSIBLE;
		len = old_len > new.size ? 0 : old_len;
	}

	result = apply_resize(user->card, file_body(ef), &new, len);
	if (!result)
		fill(user->card, ef, old_len, &template->fill);
	return result;
}

enum fs_result fs_resize_file(const struct fs_user *user, struct bytes parameters, bool may_empty)
{
	struct file_template template;
	enum fs_result result;
	struct error err;
	struct file *file;
	int ret;

	ret = template_parse_resize(&template, parameters, &err);
	if (ret)
		return refuse(user, "RESIZE FILE", ret, &err);

	file = fs_find_to_administer(user, template.attributes.fid);
	if (!file || (file_type(file) == FILE_ADF && file->id != user->context->adf))
		return FS_FILE_NOT_FOUND;
	if (file_type(file) == FILE_CYCLIC)
		return FS_WRONG_STRUCTURE;
	result = access_check(user, file, MODE_RESIZE);

	/* All DFs draw on the same memory, so a DF has no size to change. */
	if (!result && !file_is_directory(file))
		result = resize_ef(user, file, &template, may_empty);
	return result ? result : fs_select(user, file);
}
