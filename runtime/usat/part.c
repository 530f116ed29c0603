// SPDX-License-Identifier: MIT
/* The (U)SAT framework as a part of the card. It stores nothing. */
#include <stdlib.h>

#include "lib/cat/constants.h"
#include "runtime/usat/usat.h"
#include "toolkit/usat/package.h"

static bool claims(uint8_t tag)
{
	return tag == CAT_BER_SMS_PP_DOWNLOAD || tag == CAT_BER_CELL_BROADCAST_DOWNLOAD ||
	       tag == CAT_BER_USSD_DOWNLOAD || tag == CAT_BER_MO_SHORT_MESSAGE_CONTROL;
}

static const struct cat_extension extension = {
	.claims = claims,
	.envelope = usat_envelope,
	.respond = usat_respond,
	.file_updated = usat_file_updated,
};

static int usat_create(struct card *card)
{
	card->usat = calloc(1, sizeof(*card->usat));
	if (!card->usat)
		return -ENOMEM;
	cat_extend(card, &extension);
	return 0;
}

static void usat_reset(struct card *card)
{
	struct usat *usat = card->usat;

	reassembly_clear(&usat->reassembly);
	if (usat->delivery)
		explicit_bzero(usat->delivery, sizeof(*usat->delivery));
	free(usat->delivery);
	usat->delivery = NULL;
}

static void usat_destroy(struct card *card)
{
	if (!card->usat)
		return;
	cat_extend(card, NULL);
	usat_reset(card);
	free(card->usat);
}

static const struct jcvm_offer packages[] = {
	{ &usim_toolkit_package, CONTEXT_TOOLKIT },
	{ 0 },
};

const struct card_part usat_part = {
	.packages = packages,
	.create = usat_create,
	.destroy = usat_destroy,
	.reset = usat_reset,
};
