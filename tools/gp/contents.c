// SPDX-License-Identifier: MIT
#include "tools/gp/contents.h"

#include <stdlib.h>

#include "lib/gp/privileges.h"
#include "lib/tlv.h"

/* So that a card which always has more cannot keep us for ever. */
#define CONTENTS_MAX 65536

struct listing {
	struct contents *contents;
	enum content_kind kind;
	uint8_t subset;
	uint8_t format;
};

static int add(struct contents *contents, const struct content *item, struct error *err)
{
	struct content *items;

	if (!item->aid.len || contents->count == CONTENTS_MAX)
		return error_set(err, -EBADMSG, "the card's answer to GET STATUS makes no sense");
	items = reallocarray(contents->items, contents->count + 1, sizeof(*items));
	if (!items)
		return error_no_memory(err);
	items[contents->count++] = *item;
	contents->items = items;
	return 0;
}

static int add_module(struct contents *contents, const struct content *package, struct bytes aid,
		      struct error *err)
{
	struct content module = { .kind = CONTENT_MODULE, .package = package->aid };

	aid_set(&module.aid, aid);
	return add(contents, &module, err);
}

/* Empty if @list has no such object. Bytes beyond its end read as zero. */
static struct reader value_reader(struct bytes list, uint32_t tag)
{
	struct tlv object = { 0 };

	tlv_find(list, TLV_BER, tag, &object);
	return reader_of(object.value);
}

static uint32_t read_privileges(struct reader in)
{
	uint32_t privileges = 0;

	for (size_t i = 0; i < PRIVILEGES_SIZE; i++)
		privileges = privileges << 8 | read_u8(&in);
	return privileges;
}

/* GlobalPlatform 2.3 tables 11-36 and 11-37 */
static int read_tagged(const struct listing *listing, struct reader *in, struct error *err)
{
	struct content item = { .kind = listing->kind };
	struct tlv entry = { 0 };
	struct reader field;
	struct tlv object;
	int ret;

	if (!tlv_next(in, TLV_BER, &entry))
		entry.value = NO_BYTES;
	field = value_reader(entry.value, GP_TAG_AID);
	aid_set(&item.aid, read_rest(&field));
	field = value_reader(entry.value, GP_TAG_LOAD_FILE_AID);
	aid_set(&item.package, read_rest(&field));
	field = value_reader(entry.value, GP_TAG_LIFE_CYCLE_STATE);
	item.state = read_u8(&field);
	item.privileges = read_privileges(value_reader(entry.value, GP_TAG_PRIVILEGES));
	field = value_reader(entry.value, GP_TAG_LOAD_FILE_VERSION);
	item.major = read_u8(&field);
	item.minor = read_u8(&field);
	item.has_version = !field.overrun;

	ret = add(listing->contents, &item, err);
	field = reader_of(entry.value);
	while (!ret && tlv_next(&field, TLV_BER, &object))
		if (object.tag == GP_TAG_MODULE_AID && item.kind == CONTENT_PACKAGE)
			ret = add_module(listing->contents, &item, object.value, err);
	return ret;
}

/* GlobalPlatform 2.1.1 */
static int read_untagged(const struct listing *listing, struct reader *in, struct error *err)
{
	struct content item = { .kind = listing->kind };
	size_t modules;
	int ret;

	aid_set(&item.aid, read_lv(in));
	item.state = read_u8(in);
	item.privileges = read_privileges(reader_of(read_bytes(in, 1)));
	modules = listing->subset == STATUS_OF_MODULES ? read_u8(in) : 0;

	ret = add(listing->contents, &item, err);
	while (!ret && modules--)
		ret = add_module(listing->contents, &item, read_lv(in), err);
	return ret;
}

/* Leaves the status word that ended the list in *@sw. */
static int read_listing(const struct listing *listing, struct card_manager *manager, uint16_t *sw,
			struct error *err)
{
	static const uint8_t any_aid[] = { GP_TAG_AID, 0 };
	struct apdu apdu = { CLA_PROPRIETARY, INS_GET_STATUS,  listing->subset,
			     listing->format, sizeof(any_aid), BYTES_OF_ARRAY(any_aid) };

	for (;; apdu.p2 |= STATUS_NEXT_OCCURRENCE) {
		uint8_t buffer[MANAGER_RESPONSE_MAX];
		struct writer response = WRITER_OF_ARRAY(buffer);
		int ret = manager->send(manager, &apdu, &response, sw, err);
		struct reader in = reader_of(writer_bytes(&response));

		while (!ret && in.left)
			ret = listing->format == STATUS_TAGGED ? read_tagged(listing, &in, err) :
								 read_untagged(listing, &in, err);
		if (ret || *sw != SW_MORE_STATUS_AVAILABLE || !response.len)
			return ret;
	}
}

/* Older cards lack the tagged format, or cannot list modules. */
static int read_subset(struct contents *contents, struct card_manager *manager,
		       enum content_kind kind, uint8_t subset, struct error *err)
{
	const struct listing attempts[] = {
		{ contents, kind, subset, STATUS_TAGGED },
		{ contents, kind, subset, 0 },
		{ contents, kind, subset == STATUS_OF_MODULES ? STATUS_OF_LOAD_FILES : subset, 0 },
	};
	size_t count = contents->count;
	uint16_t sw = 0;

	for (size_t i = 0; i < ARRAY_SIZE(attempts); i++) {
		int ret;

		contents->count = count;
		ret = read_listing(&attempts[i], manager, &sw, err);
		if (ret || sw == SW_OK || sw == SW_REFERENCED_DATA_NOT_FOUND)
			return ret;
	}
	manager_explain(manager, sw, err);
	return error_prefix(err, -EREMOTEIO, "cannot list the card's contents");
}

int contents_read(struct contents *contents, struct card_manager *manager, struct error *err)
{
	int ret;

	*contents = (struct contents){ 0 };
	ret = read_subset(contents, manager, CONTENT_ISD, STATUS_OF_ISD, err);
	if (!ret)
		ret = read_subset(contents, manager, CONTENT_APPLET, STATUS_OF_APPLICATIONS, err);
	if (!ret)
		ret = read_subset(contents, manager, CONTENT_PACKAGE, STATUS_OF_MODULES, err);
	return ret;
}

int contents_read_packages(struct contents *contents, struct card_manager *manager,
			   struct error *err)
{
	*contents = (struct contents){ 0 };
	return read_subset(contents, manager, CONTENT_PACKAGE, STATUS_OF_MODULES, err);
}

void contents_release(struct contents *contents)
{
	free(contents->items);
	*contents = (struct contents){ 0 };
}

const struct content *contents_find(const struct contents *contents, enum content_kind kind,
				    const struct aid *aid)
{
	for (size_t i = 0; i < contents->count; i++)
		if (contents->items[i].kind == kind && aid_equal(&contents->items[i].aid, aid))
			return &contents->items[i];
	return NULL;
}
