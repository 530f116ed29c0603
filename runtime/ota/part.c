// SPDX-License-Identifier: MIT
/* Remote management as a part of the card. */
#include <stdlib.h>

#include "runtime/ota/state.h"

static int ota_create(struct card *card)
{
	card->ota = calloc(1, sizeof(*card->ota));
	return card->ota ? ota_targets_create(card) : -ENOMEM;
}

static void ota_destroy(struct card *card)
{
	if (!card->ota)
		return;
	free(card->ota->targets);
	free(card->ota);
}

static int ota_save(struct card *card, struct record_sink *sink, struct error *err)
{
	ota_targets_save(card, sink);
	return 0;
}

const struct card_part ota_part = {
	.create = ota_create,
	.destroy = ota_destroy,
	.load = ota_targets_load,
	.save = ota_save,
};
