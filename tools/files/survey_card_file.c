// SPDX-License-Identifier: MIT
/* The survey of a card file. */
#include <stdlib.h>

#include "tools/files/survey.h"
#include "tools/host/card_file.h"

struct direct_survey {
	struct survey survey;
	struct stored_card stored;
	bool is_open;
};

static int add_images(struct survey *survey, struct file_image *parent, const struct file *file,
		      struct error *err)
{
	struct file_image *image = image_add(parent, file_attributes(file));
	int ret = 0;

	if (!image)
		return error_no_memory(err);
	if (!parent)
		survey->mf = image;
	image->id = file_id_of(file);

	if (!file_is_directory(file))
		return image_set_content(image, file_content(file), err);
	for (file = file_first_child(file); file && !ret; file = file_next_sibling(file))
		ret = add_images(survey, image, file, err);
	return ret;
}

static void join_links(struct survey *survey)
{
	struct file_image *mf = survey->mf;

	for (struct file_image *image = mf; image; image = image_next(image, mf)) {
		const struct file *target = file_attributes(fs_file(survey->card, image->id))->link;
		struct file_image *other = target ? mf : NULL;

		while (other && other->id != file_id_of(target))
			other = image_next(other, mf);
		image->link = other;
	}
}

/* The others move one place down, and the oldest is dropped. */
static int push_record(struct card *card, const struct file_image *ef, struct bytes record)
{
	struct file *file = fs_file(card, ef->id);
	int ret = file_write(card, file, 0, record);

	if (ret)
		return ret;
	return file_write(card, file, record.len,
			  bytes_of(ef->content, ef->content_len - record.len));
}

static int write_file(struct survey *survey, struct file_image *ef, struct file_place place,
		      struct bytes data, struct error *err)
{
	struct stored_card *stored = &container_of(survey, struct direct_survey, survey)->stored;
	size_t offset = place.record ? (place.record - 1) * data.len : place.offset;
	int ret;

	if (ef->attributes.type == FILE_CYCLIC && !place.record)
		ret = push_record(stored->card, ef, data);
	else
		ret = file_write(stored->card, fs_file(stored->card, ef->id), offset, data);

	if (ret == -EINVAL)
		return error_set(
			err, ret,
			"the data is not a list of context-specific TLVs with distinct tags");
	if (ret)
		return error_set(err, ret, "there is no room for the data");
	return stored_card_commit(stored, err);
}

static void close_file(struct survey *survey)
{
	struct direct_survey *direct = container_of(survey, struct direct_survey, survey);

	if (direct->is_open)
		stored_card_close(&direct->stored);
	free(direct);
}

int survey_open_card_file(const char *name, const struct survey_options *options,
			  struct survey **survey, struct error *err)
{
	static const struct survey_ops ops = { .write = write_file, .close = close_file };
	struct direct_survey *direct = calloc(1, sizeof(*direct));
	const struct card *card;
	int ret;

	if (!direct)
		return error_no_memory(err);
	*survey = &direct->survey;
	direct->survey.ops = &ops;

	ret = stored_card_open(&direct->stored, name, options->writes ? STORE_WRITE : STORE_READ,
			       err);
	if (ret)
		return ret;
	direct->is_open = true;

	card = direct->stored.card;
	if (!fs_mf(card))
		return error_set(err, -ENOENT, "%s: the card has no files", name);
	direct->survey.card = card;
	direct->survey.atr = card_settings(card)->atr;

	ret = add_images(&direct->survey, NULL, fs_mf(card), err);
	if (!ret)
		join_links(&direct->survey);
	return ret;
}
