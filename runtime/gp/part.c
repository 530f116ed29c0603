// SPDX-License-Identifier: MIT
/* The card manager as a part of the card. */
#include <stdlib.h>

#include "runtime/gp/open.h"
#include "runtime/gp/state.h"

const struct command gp_isd_commands[] = { { 0 } };

static int gp_create(struct card *card)
{
	card->gp = calloc(1, sizeof(*card->gp));
	return card->gp ? isd_create(card) : -ENOMEM;
}

static void gp_destroy(struct card *card)
{
	if (!card->gp)
		return;
	free(card->gp->isd.key_sets);
	free(card->gp->registry.entries);
	free(card->gp);
}

static int gp_load(struct card *card, struct record_source *source, struct error *err)
{
	int ret = isd_load(card, source, err);

	return ret ? ret : registry_load(card, source, err);
}

static int gp_save(struct card *card, struct record_sink *sink, struct error *err)
{
	isd_save(card, sink);
	registry_save(card, sink);
	return 0;
}

const struct card_part gp_part = {
	.create = gp_create,
	.destroy = gp_destroy,
	.load = gp_load,
	.save = gp_save,
	.remove = registry_remove,
};
