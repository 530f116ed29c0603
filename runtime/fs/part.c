// SPDX-License-Identifier: MIT
#include <stdlib.h>

#include "runtime/fs/tree.h"

static int create(struct card *card)
{
	card->fs = calloc(1, sizeof(*card->fs));
	return card->fs ? 0 : -ENOMEM;
}

static void destroy(struct card *card)
{
	if (card->fs)
		fs_free_files(card);
	free(card->fs);
}

const struct card_part fs_part = {
	.create = create,
	.destroy = destroy,
	.load = fs_load,
	.save = fs_save,
};
