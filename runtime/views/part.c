// SPDX-License-Identifier: MIT
/* The applets' file APIs as a part of the card. */
#include <stdlib.h>

#include "runtime/api/uicc.access.bertlvfile.h"
#include "runtime/api/uicc.isim.access.h"
#include "runtime/api/uicc.usim.access.h"
#include "runtime/views/view.h"

/* These have only interfaces and constants. */
static const struct native_package ber_tlv_package = { &api_uicc_access_bertlvfile, NULL };
static const struct native_package usim_package = { &api_uicc_usim_access, NULL };
static const struct native_package isim_package = { &api_uicc_isim_access, NULL };

static const struct jcvm_offer packages[] = {
	{ &uicc_access_package, CONTEXT_CARD },
	{ &administration_package, CONTEXT_CARD },
	{ &ber_tlv_package, CONTEXT_CARD },
	{ &usim_package, CONTEXT_CARD },
	{ &isim_package, CONTEXT_CARD },
	{ &sim_access_package, CONTEXT_CARD },
	{ 0 },
};

static int create(struct card *card)
{
	card->views = calloc(1, sizeof(*card->views));
	return card->views ? 0 : -ENOMEM;
}

static void destroy(struct card *card)
{
	if (!card->views)
		return;

	views_disown_contexts(card->views);
	rights_free(card->views);
	free(card->views);
}

const struct card_part views_part = {
	.packages = packages,
	.create = create,
	.destroy = destroy,
	.load = rights_load,
	.save = rights_save,
	.leave_channel = views_leave_channel,
	.install = rights_install,
	.remove = rights_remove,
};
