// SPDX-License-Identifier: MIT
#include "runtime/views/rights.h"

#include <stdlib.h>

#include "lib/tlv.h"
#include "runtime/pin/pin.h"

#define KIND_RIGHTS "file-access"

#define TAG_UICC_SYSTEM_PARAMETERS 0xea
#define TAG_SYSTEM_PARAMETERS	   0xef

#define RIGHTS_MAX 1024

struct applet_rights {
	struct applet_rights *next;
	applet_id applet;
	bool changed;
	size_t len;	/* 0 if the applet is gone and its record has to follow */
	uint8_t tlvs[]; /* the record: at most one TLV for each enum view_kind */
};

/* One entry of clause 8.2.1.3.2.2.2. An empty AID stands for the UICC file system. */
struct grant {
	struct bytes aid;
	struct bytes access_domain;
};

static bool next_grant(struct reader *in, struct grant *grant)
{
	if (!in->left)
		return false;

	grant->aid = read_lv(in);
	grant->access_domain = read_lv(in);
	read_lv(in); /* the DAP, which this card's policy does not ask for */
	return !in->overrun;
}

static bool find_grant(struct bytes grants, struct bytes aid, struct grant *grant)
{
	struct reader in = reader_of(grants);

	while (next_grant(&in, grant))
		if (bytes_equal(grant->aid, aid))
			return true;
	return false;
}

static struct applet_rights **find(struct views *views, applet_id applet)
{
	struct applet_rights **link = &views->rights;

	while (*link && (*link)->applet != applet)
		link = &(*link)->next;
	return link;
}

struct access_rights rights_of(const struct card *card, applet_id applet, enum view_kind kind,
			       const struct file *adf)
{
	const struct applet_rights *stored = *find(card->views, applet);
	struct bytes aid = adf ? aid_bytes(&file_attributes(adf)->aid) : NO_BYTES;
	struct access_rights rights = { .kind = ACCESS_NONE };
	struct grant grant;
	struct bytes tlvs;
	struct tlv tlv;

	if (!stored)
		return rights;

	/* Tag CA excludes tag EA, whose rights to the same files therefore serve the SIMView too. */
	tlvs = bytes_of(stored->tlvs, stored->len);
	if (kind == VIEW_SIM && !tlv_find(tlvs, TLV_BER, VIEW_SIM, &tlv))
		kind = VIEW_FILE;
	if (!tlv_find(tlvs, TLV_BER, kind, &tlv))
		return rights;

	if (kind == VIEW_SIM) {
		access_rights_parse(&rights, tlv.value);
	} else if (find_grant(tlv.value, aid, &grant)) {
		access_rights_parse(&rights, grant.access_domain);

		/* Clause 8.2.1.3.2.5.2: the bit for the local PIN applies only to an ADF. */
		if (!adf)
			rights.keys &= ~KEYS_SECOND_PINS;
	}
	return rights;
}

static int check_domain(struct bytes access_domain, struct error *err)
{
	struct access_rights rights;

	if (access_rights_parse(&rights, access_domain))
		return 0;
	return error_set(err, -EINVAL,
			 "the access domain \"%s\" is not 00, FF, or 02 and three bytes",
			 HEX_TEXT(access_domain, 8));
}

static int check_grants(struct bytes grants, struct error *err)
{
	struct reader in = reader_of(grants);
	struct grant grant, first;
	int ret = 0;

	while (!ret && next_grant(&in, &grant)) {
		if (grant.aid.len && (grant.aid.len < AID_MIN || grant.aid.len > AID_MAX))
			return error_set(err, -EINVAL, "an AID has 5 to 16 bytes, not %zu",
					 grant.aid.len);
		if (find_grant(grants, grant.aid, &first) && first.aid.data != grant.aid.data)
			return error_set(err, -EINVAL, "one file system is named twice");
		ret = check_domain(grant.access_domain, err);
	}
	if (!ret && in.overrun)
		return error_set(err, -EINVAL, "an AID, an access domain or a DAP is cut short");
	return ret;
}

static int check_tlvs(struct bytes tlvs, struct error *err)
{
	struct reader in = reader_of(tlvs);
	struct tlv tlv;
	int ret = 0;

	while (!ret && tlv_next(&in, TLV_BER, &tlv)) {
		if (tlv.tag == VIEW_SIM)
			ret = check_domain(tlv.value, err);
		else if (tlv.tag == VIEW_FILE || tlv.tag == VIEW_ADMIN)
			ret = check_grants(tlv.value, err);
	}
	if (ret)
		return error_prefix(err, ret, "file access parameter %02X", tlv.tag);
	if (in.overrun)
		return error_set(err, -EINVAL, "the file access parameters are malformed");
	return 0;
}

static int set_rights(struct views *views, applet_id applet, struct bytes tlvs, struct error *err)
{
	struct applet_rights **link = find(views, applet);
	struct applet_rights *rights;
	int ret = check_tlvs(tlvs, err);

	if (ret || !tlvs.len)
		return ret;

	rights = malloc(sizeof(*rights) + tlvs.len);
	if (!rights)
		return error_no_memory(err);
	*rights = (struct applet_rights){ *link ? (*link)->next : NULL, applet, true, tlvs.len };
	memcpy(rights->tlvs, tlvs.data, tlvs.len);

	free(*link);
	*link = rights;
	views->rights_changed = true;
	return 0;
}

static bool find_nested(struct bytes list, uint32_t outer, uint32_t inner, struct tlv *tlv)
{
	return tlv_find(list, TLV_BER, outer, tlv) && tlv_find(tlv->value, TLV_BER, inner, tlv);
}

int rights_install(struct card *card, const struct installation *installation, struct error *err)
{
	struct bytes parameters = installation->parameters;
	uint8_t tlvs[RIGHTS_MAX];
	struct writer out = WRITER_OF_ARRAY(tlvs);
	struct tlv tlv;

	if (find_nested(parameters, TAG_UICC_SYSTEM_PARAMETERS, VIEW_FILE, &tlv))
		write_bytes(&out, tlv.whole);
	if (find_nested(parameters, TAG_UICC_SYSTEM_PARAMETERS, VIEW_ADMIN, &tlv))
		write_bytes(&out, tlv.whole);

	/* Clause 8.2.1.3.2.1: the access domain comes first, and the rest is the toolkit's. */
	if (find_nested(parameters, TAG_SYSTEM_PARAMETERS, VIEW_SIM, &tlv)) {
		struct reader in = reader_of(tlv.value);

		tlv_write(&out, VIEW_SIM, read_lv(&in));
	}

	if (out.overflow)
		return error_set(err, -ENOSPC, "the file access parameters exceed %u bytes",
				 RIGHTS_MAX);
	return set_rights(card->views, installation->applet, writer_bytes(&out), err);
}

void rights_remove(struct card *card, applet_id applet)
{
	struct applet_rights *rights = *find(card->views, applet);

	if (rights) {
		rights->len = 0;
		rights->changed = true;
		card->views->rights_changed = true;
	}
}

int rights_save(struct card *card, struct record_sink *sink, struct error *err)
{
	struct applet_rights **link = &card->views->rights;

	while (card->views->rights_changed && *link) {
		struct applet_rights *rights = *link;

		if (!rights->len) {
			sink->erase(sink, KIND_RIGHTS, rights->applet, rights->applet);
			*link = rights->next;
			free(rights);
			continue;
		}
		if (rights->changed)
			sink->put(sink, KIND_RIGHTS, rights->applet,
				  bytes_of(rights->tlvs, rights->len));
		rights->changed = false;
		link = &rights->next;
	}
	card->views->rights_changed = false;
	return 0;
}

static int load_rights(void *context, int64_t id, struct bytes value, struct error *err)
{
	struct card *card = context;
	int ret;

	if (id <= NO_APPLET || id > UINT16_MAX || !jcvm_applet_aid(card->vm, id))
		return error_set(err, -EBADMSG, "it belongs to no applet");

	ret = set_rights(card->views, id, value, err);
	return ret == -EINVAL ? -EBADMSG : ret;
}

int rights_load(struct card *card, struct record_source *source, struct error *err)
{
	int ret = source->each(source, KIND_RIGHTS, load_rights, card, err);

	for (struct applet_rights *rights = card->views->rights; rights; rights = rights->next)
		rights->changed = false;
	card->views->rights_changed = false;
	return ret;
}

void rights_free(struct views *views)
{
	while (views->rights) {
		struct applet_rights *rights = views->rights;

		views->rights = rights->next;
		free(rights);
	}
}
