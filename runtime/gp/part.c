// SPDX-License-Identifier: MIT
/* The card manager as a part of the card. */
#include <stdlib.h>

#include "runtime/gp/natives/natives.h"

static int gp_create(struct card *card)
{
	card->gp = calloc(1, sizeof(*card->gp));
	return card->gp ? isd_create(card) : -ENOMEM;
}

static void gp_reset(struct card *card)
{
	for (unsigned int channel = 0; channel < ISD_SESSIONS; channel++)
		isd_session_end(card, channel);
	cvm_forget_submission(&card->gp->cvm);
}

static void gp_destroy(struct card *card)
{
	if (!card->gp)
		return;
	gp_reset(card);
	stored_objects_release(card);
	free(card->gp->isd.key_sets);
	free(card->gp->registry.entries);
	free(card->gp);
}

static int gp_load(struct card *card, struct record_source *source, struct error *err)
{
	int ret = isd_load(card, source, err);

	if (!ret)
		ret = gp_registry_load(card, source, err);
	if (!ret)
		ret = stored_objects_load(card, source, err);
	if (!ret)
		ret = cvm_load(&card->gp->cvm, source, err);
	return ret;
}

static int gp_save(struct card *card, struct record_sink *sink, struct error *err)
{
	isd_save(card, sink);
	gp_registry_save(card, sink);
	stored_objects_save(card, sink);
	cvm_save(&card->gp->cvm, sink);
	return 0;
}

static const struct jcvm_offer packages[] = {
	{ &globalplatform_package, CONTEXT_CARD },
	{ 0 },
};

const struct card_part gp_part = {
	.packages = packages,
	.create = gp_create,
	.destroy = gp_destroy,
	.load = gp_load,
	.save = gp_save,
	.reset = gp_reset,
	.leave_channel = isd_session_end,
	.install = services_install,
	.remove = gp_registry_remove,
};
