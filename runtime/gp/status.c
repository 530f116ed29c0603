// SPDX-License-Identifier: MIT
/* GET STATUS and SET STATUS (GlobalPlatform 2.3 clauses 11.4 and 11.10). */
#include "runtime/cat/applets.h"
#include "runtime/gp/open.h"
#include "runtime/gp/request.h"

/* What a response may hold and still be 256 bytes when it has been secured. */
#define STATUS_DATA_MAX (APDU_LE_MAX - SCP_OVERHEAD_MAX)

#define STATUS_SUBSET_MASK 0xf0

/* The ISD, an applet or a package, as the registry shows it. */
struct status_entry {
	struct aid aid;
	uint8_t state;
	uint32_t privileges;
	struct jcvm_applet_info applet;
	struct jcvm_package_info package;
};

struct status_query {
	const struct card *card;
	uint8_t subset;
	bool tagged;
	struct bytes aid_prefix;
	struct bytes tags; /* empty for all */
};

static bool entry_at(const struct status_query *query, size_t index, struct status_entry *entry)
{
	const struct card *card = query->card;

	*entry = (struct status_entry){ .state = GP_LOADED };
	if (query->subset == STATUS_OF_ISD) {
		entry->aid = *gp_isd_aid(card);
		entry->state = isd_settings(card)->card_state;
		entry->privileges = gp_registry_isd_privileges(card);
		return index == 0;
	}
	if (query->subset == STATUS_OF_APPLICATIONS) {
		if (!jcvm_applet_at(card->vm, index, &entry->applet))
			return false;
		entry->aid = entry->applet.aid;
		entry->state = gp_registry_state(card, entry->applet.id);
		entry->privileges = gp_registry_privileges(card, entry->applet.id);
		return true;
	}
	if (!jcvm_package_at(card->vm, index, &entry->package))
		return false;
	entry->aid = entry->package.aid;
	return true;
}

static bool wants(const struct status_query *query, uint32_t tag)
{
	struct reader in = reader_of(query->tags);
	uint32_t listed;

	while (in.left && tlv_read_tag(&in, TLV_BER, &listed))
		if (listed == tag)
			return true;
	return !query->tags.len;
}

static void write_aid(struct writer *out, const struct status_query *query, uint32_t tag,
		      const struct aid *aid)
{
	if (aid->len && wants(query, tag))
		tlv_write(out, tag, aid_bytes(aid));
}

/* TS 102 226 table 8.2 */
static void write_menu_parameters(struct writer *out, const struct card *card, applet_id applet)
{
	size_t registry_data = tlv_open(out, GP_TAG_SCP_REGISTRY_DATA);
	size_t menu = tlv_open(out, GP_TAG_MENU_PARAMETERS);

	cat_write_menu_parameters(card, applet, out);
	tlv_close(out, menu);
	tlv_close(out, registry_data);
}

/* Tables 11-36 and 11-37 */
static void write_tagged(struct writer *out, const struct status_query *query,
			 const struct status_entry *entry)
{
	const struct jcvm_package_info *package = &entry->package;
	bool is_package = package->aid.len;
	size_t mark = tlv_open(out, GP_TAG_REGISTRY_DATA);

	write_aid(out, query, GP_TAG_AID, &entry->aid);
	if (wants(query, GP_TAG_LIFE_CYCLE_STATE))
		tlv_write_number(out, GP_TAG_LIFE_CYCLE_STATE, entry->state, 1);
	if (!is_package && wants(query, GP_TAG_PRIVILEGES))
		tlv_write_number(out, GP_TAG_PRIVILEGES, entry->privileges, PRIVILEGES_SIZE);
	write_aid(out, query, GP_TAG_LOAD_FILE_AID, &entry->applet.package_aid);

	if (is_package && wants(query, GP_TAG_LOAD_FILE_VERSION))
		tlv_write_number(out, GP_TAG_LOAD_FILE_VERSION,
				 package->major << 8 | package->minor, 2);
	if (query->subset == STATUS_OF_MODULES)
		for (size_t i = 0; i < package->applet_class_count; i++)
			write_aid(out, query, GP_TAG_MODULE_AID, &package->applet_classes[i]);

	write_aid(out, query, GP_TAG_SECURITY_DOMAIN_AID, gp_isd_aid(query->card));
	if (entry->applet.id && wants(query, GP_TAG_SCP_REGISTRY_DATA))
		write_menu_parameters(out, query->card, entry->applet.id);
	tlv_close(out, mark);
}

/* The format of GlobalPlatform 2.1.1, which many tools still ask for. */
static void write_untagged(struct writer *out, const struct status_query *query,
			   const struct status_entry *entry)
{
	write_lv(out, aid_bytes(&entry->aid));
	write_u8(out, entry->state);
	write_u8(out, entry->privileges >> 16);
	if (query->subset != STATUS_OF_MODULES)
		return;

	write_u8(out, entry->package.applet_class_count);
	for (size_t i = 0; i < entry->package.applet_class_count; i++)
		write_lv(out, aid_bytes(&entry->package.applet_classes[i]));
}

/* Writes entries from *@index on. Returns false, with *@index at the next, if more are left. */
static bool write_entries(struct writer *out, const struct status_query *query, size_t *index,
			  size_t limit)
{
	struct status_entry entry;

	for (; entry_at(query, *index, &entry); ++*index) {
		struct writer before = *out;

		if (!bytes_start_with(aid_bytes(&entry.aid), query->aid_prefix))
			continue;
		if (query->tagged)
			write_tagged(out, query, &entry);
		else
			write_untagged(out, query, &entry);

		if (before.len && (out->overflow || out->len > limit)) {
			*out = before;
			return false;
		}
	}
	return true;
}

static int parse_query(struct status_query *query, const struct apdu *apdu, struct error *err)
{
	struct tlv criterion;

	query->subset = apdu->p1 & STATUS_SUBSET_MASK;
	query->tagged = apdu->p2 & STATUS_TAGGED;
	if (__builtin_popcount(query->subset) != 1)
		return error_set(err, -EPROTO, "P1 is not one of 80, 40, 20 and 10");
	if (!tlv_list_is_valid(apdu->data, TLV_BER) ||
	    !tlv_find(apdu->data, TLV_BER, GP_TAG_AID, &criterion))
		return error_set(err, -EINVAL, "the search criteria have no AID, not even 4F00");

	if (query->subset != STATUS_OF_ISD)
		query->aid_prefix = criterion.value;
	if (tlv_find(apdu->data, TLV_BER, GP_TAG_TAG_LIST, &criterion))
		query->tags = criterion.value;
	return 0;
}

int isd_get_status(struct isd_request *request, struct error *err)
{
	struct sequence *sequence = &request->session->sequence;
	struct status_query query = { .card = request->card };
	int ret = parse_query(&query, &request->apdu, err);

	if (ret)
		return ret;
	if (!(request->apdu.p2 & STATUS_NEXT_OCCURRENCE)) {
		sequence_begin(sequence, SEQUENCE_GET_STATUS);
		sequence->status_subset = query.subset;
	} else if (sequence->kind != SEQUENCE_GET_STATUS ||
		   sequence->status_subset != query.subset) {
		return error_set(err, -EPROTO, "no such GET STATUS has left anything to get");
	}

	if (write_entries(request->out, &query, &sequence->status_index, STATUS_DATA_MAX))
		sequence_end(sequence);
	else
		request->sw = SW_MORE_STATUS_AVAILABLE;

	if (!request->out->len)
		return error_set(err, -ENOENT, "nothing matches");
	return 0;
}

static int lock_or_unlock(struct card *card, struct bytes aid, bool lock, struct error *err)
{
	applet_id applet;
	int ret = isd_find_applet(card, aid, &applet, err);
	uint8_t state;

	if (ret)
		return ret;
	state = gp_registry_state(card, applet);
	if (lock == !!(state & GP_LOCKED))
		return error_set(err, -EPERM, "the applet is %s",
				 lock ? "locked already" : "not locked");
	gp_registry_set_state(card, applet, state ^ GP_LOCKED);
	return 0;
}

int isd_set_status(struct isd_request *request, struct error *err)
{
	const struct apdu *apdu = &request->apdu;
	enum gp_card_state state = isd_settings(request->card)->card_state;

	if (apdu->p1 == STATUS_OF_APPLICATIONS)
		return lock_or_unlock(request->card, apdu->data, apdu->p2 & GP_LOCKED, err);
	if (apdu->p1 != STATUS_OF_ISD)
		return error_set(err, -EPROTO, "P1 is neither 80 nor 40");
	if (!isd_change_card_state(request->card, apdu->p2))
		return error_set(err, -EPERM, "a card cannot go from state %02X to %02X", state,
				 apdu->p2);
	return 0;
}
