// SPDX-License-Identifier: MIT
/* From a resolved profile to a card. */
#include "tools/profile/model.h"

static int make_file(struct making *making, struct profile_file *source)
{
	struct file_image *image = &source->image;
	struct file_attributes attributes = image->attributes;
	struct card *card = making->card;
	struct file *parent = image->parent ? fs_file(card, image->parent->id) : NULL;
	struct file *file;
	int ret;

	if (image->link)
		attributes.link = fs_file(card, image->link->id);
	ret = fs_add_file(card, parent, &attributes, &file, making->err);
	if (ret)
		return node_blame(source->place, making->err, ret);
	image->id = file_id_of(file);

	if (!image->content_len)
		return 0;
	ret = file_write(card, file, 0, bytes_of(image->content, image->content_len));
	if (ret == -ENOMEM)
		return error_no_memory(making->err);
	if (ret)
		return node_error(
			source->place, making->err,
			"the data is not a list of context-specific TLVs with distinct tags");
	return 0;
}

static int make_files(struct making *making, bool links)
{
	profile_for_each_file(file, making->profile) {
		int ret = links == !!file->image.link ? make_file(making, file) : 0;

		if (ret)
			return ret;
	}
	return 0;
}

int profile_make_card(struct profile *profile, const struct subscriber *subscriber,
		      struct card_shared *shared, struct card **card, struct error *err)
{
	struct making making = { .profile = profile,
				 .subscriber = profile->subscriber,
				 .err = err };
	int ret;

	if (subscriber)
		subscriber_override(&making.subscriber, subscriber);
	ret = card_new(shared, &profile->settings, &making.card, err);
	if (ret)
		return ret;

	/* Links come after the files that they lead to. */
	ret = make_files(&making, false);
	if (!ret)
		ret = make_files(&making, true);
	if (!ret)
		ret = make_pins(&making);
	if (!ret)
		ret = make_authentication(&making);
	if (!ret)
		ret = make_card_manager(&making);
	if (!ret)
		ret = subscriber_write_files(&making.subscriber, making.card, err);
	if (ret) {
		card_free(making.card);
		return ret;
	}

	card_reset(making.card);
	*card = making.card;
	return 0;
}
