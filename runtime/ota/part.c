// SPDX-License-Identifier: MIT
/* Remote management as a part of the card. */
#include <stdlib.h>

#include "runtime/cat/applets.h"
#include "runtime/ota/script.h"

/* TS 101 220 clause 4.2 */
#define TAR_OFFSET_IN_AID 12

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

static int ota_load(struct card *card, struct record_source *source, struct error *err)
{
	int ret = ota_targets_load(card, source, err);

	return ret ? ret : ota_counters_load(card, source, err);
}

static int ota_save(struct card *card, struct record_sink *sink, struct error *err)
{
	ota_targets_save(card, sink);
	ota_counters_save(card, sink);
	return 0;
}

static bool aid_has_tar(const struct aid *aid, uint32_t tar)
{
	struct reader in = reader_of(aid_bytes(aid));

	read_bytes(&in, TAR_OFFSET_IN_AID);
	return read_number(&in, TAR_SIZE) == tar && !in.overrun;
}

/*
 * TS 102 226 clause 8.2.1.3.2.7. The toolkit has taken the applet's TARs just before. One that
 * merely happens to be in the AID is no reason to refuse: the applet just gets no packets.
 */
static int ota_install(struct card *card, const struct installation *installation,
		       struct error *err)
{
	const struct ota_target *target;

	for (size_t i = 0; (target = ota_target_at(card, i)); i++)
		if (cat_applet_by_tar(card, target->tar) == installation->applet &&
		    !aid_has_tar(&installation->aid, target->tar))
			return error_set(err, -EINVAL, "TAR %06X is that of remote management",
					 target->tar);
	return 0;
}

const struct card_part ota_part = {
	.create = ota_create,
	.destroy = ota_destroy,
	.load = ota_load,
	.save = ota_save,
	.reset = remote_chain_drop,
	.install = ota_install,
};
