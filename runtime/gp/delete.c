// SPDX-License-Identifier: MIT
/* DELETE of applets and packages (GlobalPlatform 2.3 clause 11.2). */
#include "runtime/gp/open.h"
#include "runtime/gp/request.h"

#define P1_MORE_COMMANDS 0x80

/* Tells the other parts of each applet that the Java Card platform no longer has. */
static void remove_deleted_applets(struct card *card)
{
	const struct gp_registry *registry = &card->gp->registry;

	for (size_t id = 0; id < registry->count; id++)
		if (registry->entries[id].state && !jcvm_applet_aid(card->vm, id))
			card_parts_remove(card, id);
}

static int delete_content(struct card *card, const struct aid *aid, bool related, struct error *err)
{
	applet_id applet = jcvm_find_applet(card->vm, aid);
	struct jcvm_package_info package;
	int ret;

	if (aid_equal(aid, gp_isd_aid(card)))
		return error_set(err, -EPERM, "the issuer security domain cannot be deleted");

	if (applet)
		ret = jcvm_delete_applet(card->vm, applet, err);
	else if (isd_find_package(card, aid, &package))
		ret = jcvm_delete_package(card->vm, aid, related, err);
	else
		ret = error_set(err, -ENOENT, "there is no applet or package %s", AID_TEXT(aid));

	if (!ret)
		remove_deleted_applets(card);
	return ret;
}

int isd_delete(struct isd_request *request, struct error *err)
{
	const struct apdu *apdu = &request->apdu;
	struct tlv name;
	struct aid aid;
	int ret;

	sequence_end(&request->session->sequence);
	write_u8(request->out, NO_CONFIRMATION);
	if (apdu->p1 & P1_MORE_COMMANDS)
		return error_set(err, -EPROTO, "DELETE cannot be chained");
	if (!tlv_list_is_valid(apdu->data, TLV_BER))
		return error_set(err, -EINVAL, "the data is not BER-TLV objects");
	if (!tlv_find(apdu->data, TLV_BER, GP_TAG_AID, &name))
		return isd_delete_keys(request, err);

	ret = isd_parse_aid(&aid, name.value, "object's", err);
	return ret ? ret : delete_content(request->card, &aid, apdu->p2 & P2_DELETE_RELATED, err);
}
