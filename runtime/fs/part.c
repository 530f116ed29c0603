// SPDX-License-Identifier: MIT
/* The file system as a part of the card. */
#include <stdlib.h>

#include "runtime/fs/application.h"
#include "runtime/fs/claims.h"
#include "runtime/fs/commands/commands.h"
#include "runtime/fs/tree.h"

static int create(struct card *card)
{
	card->fs = calloc(1, sizeof(*card->fs));
	return card->fs ? 0 : -ENOMEM;
}

static void destroy(struct card *card)
{
	if (!card->fs)
		return;

	claims_drop_all(card);
	fs_free_files(card);
	free(card->fs);
}

static void reset(struct card *card)
{
	claims_drop_all(card);
	card->fs->fixed_dialling_checked = false;
}

static void leave_channel(struct card *card, unsigned int channel)
{
	const struct fs_user user = fs_user_of(card->channels[channel]);

	application_terminate(&user);
}

const struct card_part fs_part = {
	.commands = fs_commands,
	.create = create,
	.destroy = destroy,
	.load = fs_load,
	.save = fs_save,
	.reset = reset,
	.leave_channel = leave_channel,
};
