// SPDX-License-Identifier: MIT
/* What several operations need to understand a request. */
#include "runtime/gp/request.h"

#include "runtime/gp/open.h"

#define LENGTH_128 0x80

struct bytes isd_read_long_field(struct reader *in)
{
	size_t len;

	if (in->left && *in->next == LENGTH_128)
		return read_lv(in);
	return tlv_read_length(in, &len) ? read_bytes(in, len) : NO_BYTES;
}

int isd_parse_aid(struct aid *aid, struct bytes bytes, const char *name, struct error *err)
{
	if (!aid_set(aid, bytes))
		return error_set(err, -EINVAL, "the %s AID has %zu bytes, not %d to %d", name,
				 bytes.len, AID_MIN, AID_MAX);
	return 0;
}

int isd_find_applet(const struct card *card, struct bytes bytes, applet_id *applet,
		    struct error *err)
{
	struct aid aid;
	int ret = isd_parse_aid(&aid, bytes, "application", err);

	if (ret)
		return ret;
	*applet = jcvm_find_applet(card->vm, &aid);
	if (*applet == NO_APPLET)
		return error_set(err, -ENOENT, "there is no applet %s", AID_TEXT(&aid));
	return 0;
}

bool isd_find_package(const struct card *card, const struct aid *aid,
		      struct jcvm_package_info *package)
{
	for (size_t i = 0; jcvm_package_at(card->vm, i, package); i++)
		if (aid_equal(&package->aid, aid))
			return true;
	return false;
}

int isd_check_aid_is_free(const struct card *card, const struct aid *aid, struct error *err)
{
	struct jcvm_package_info package;
	const char *holder = NULL;

	if (aid_equal(aid, gp_isd_aid(card)))
		holder = "the issuer security domain";
	else if (jcvm_find_applet(card->vm, aid))
		holder = "an applet";
	else if (isd_find_package(card, aid, &package))
		holder = "a package";
	else if (fs_find_adf(card, aid))
		holder = "an ADF";

	if (holder)
		return error_set(err, -EEXIST, "%s already has the AID %s", holder, AID_TEXT(aid));
	return 0;
}
