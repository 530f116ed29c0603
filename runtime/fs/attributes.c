// SPDX-License-Identifier: MIT
/* What a file's attributes may be, and how they are kept. */
#include "lib/tlv.h"
#include "runtime/fs/fcp.h"
#include "runtime/fs/tags.h"
#include "runtime/fs/tree.h"
#include "runtime/pin/pin.h"

#define FID_RESERVED_FOR_PATHS 0x3fff

/* What the rules and proprietary information may add to an FCP that has to fit in a response. */
#define VARIABLE_PART_MAX 150

static int check_sizes(const struct file_attributes *new, struct error *err)
{
	size_t record_size_max = new->type == FILE_CYCLIC ? UINT8_MAX - 1 : UINT8_MAX;

	if (new->type == FILE_BER_TLV &&new->reserved_size > new->size)
		return error_set(err, -EINVAL, "the reserved size, %u, is above the maximum, %u",
				 new->reserved_size, new->size);
	if (!type_has_records(new->type))
		return 0;

	if (!new->record_size || new->record_size > record_size_max)
		return error_set(err, -EINVAL, "a record of this file has 1 to %zu bytes, not %u",
				 record_size_max, new->record_size);
	if (new->size % new->record_size)
		return error_set(err, -EINVAL, "%u bytes are not a whole number of records of %u",
				 new->size, new->record_size);
	if (!new->size || new->size / new->record_size > RECORDS_MAX)
		return error_set(err, -EINVAL, "a file has 1 to %u records, not %u", RECORDS_MAX,
				 new->size / new->record_size);
	return 0;
}

static bool security_is_valid(struct bytes security)
{
	struct reader in = reader_of(security);
	struct tlv tlv;

	if (!tlv_next(&in, TLV_BER, &tlv) || in.left)
		return false;

	switch (tlv.tag) {
	case FCP_SECURITY_REFERENCED:
		/* Table 9.0c: a file identifier, then a record or pairs of SE and record. */
		return tlv.value.len == 3 || (tlv.value.len > 3 && tlv.value.len % 2 == 0);
	case FCP_SECURITY_EXPANDED:
		return tlv_list_is_valid(tlv.value, TLV_BER);
	default:
		return tlv.tag == FCP_SECURITY_COMPACT;
	}
}

static int check_strings(const struct file_attributes *new, struct error *err)
{
	size_t len = new->security.len + new->proprietary.len;

	if (!security_is_valid(new->security))
		return error_set(
			err, -EINVAL,
			"the security attributes are not one valid TLV with tag 8B, 8C or AB");
	if (!tlv_list_is_valid(new->proprietary, TLV_BER))
		return error_set(err, -EINVAL, "the proprietary information is not a list of TLVs");
	if (len > VARIABLE_PART_MAX)
		return error_set(
			err, -EINVAL,
			"the access rules and proprietary information take %zu bytes, over %u", len,
			VARIABLE_PART_MAX);
	if (new->pin_keys.len > PIN_KEYS_MAX)
		return error_set(err, -EINVAL, "a DF names at most %u PINs", PIN_KEYS_MAX);

	for (size_t i = 0; i < new->pin_keys.len; i++) {
		uint8_t key = new->pin_keys.data[i];

		if (!key_set_of(key) || memchr(new->pin_keys.data, key, i))
			return error_set(err, -EINVAL,
					 "%02X is not a key reference, or comes twice", key);
	}
	return 0;
}

/* TS 102 221 clause 8.3 */
static int check_names(const struct card *card, const struct file *parent,
		       const struct file_attributes *new, struct error *err)
{
	const struct file *other;

	if (new->type == FILE_ADF) {
		if (new->aid.len < AID_MIN || new->aid.len > AID_MAX)
			return error_set(err, -EINVAL, "an ADF needs an AID of 5 to 16 bytes");
		if (fs_find_adf(card, &new->aid))
			return error_set(err, -EEXIST, "another ADF has the AID %s",
					 AID_TEXT(&new->aid));
		if (new->fid == FID_NONE)
			return 0;
	}

	if (new->fid == FID_NONE || new->fid == FID_CURRENT_ADF ||
	    new->fid == FID_RESERVED_FOR_PATHS)
		return error_set(err, -EINVAL, "the file identifier %04X is reserved", new->fid);
	if (file_child(parent, new->fid))
		return error_set(err, -EEXIST, "its DF already has a file %04X", new->fid);
	for (other = parent; other; other = other->parent)
		if (other->fid == new->fid)
			return error_set(err, -EEXIST, "a DF above it has the identifier %04X",
					 new->fid);

	if (new->sfi > SFI_MAX || (new->sfi &&type_is_directory(new->type)))
		return error_set(err, -EINVAL, "only an EF has an SFI, from 1 to %u", SFI_MAX);
	other = file_child_by_sfi(parent, new->sfi);
	if (other)
		return error_set(err, -EEXIST, "file %04X already has the SFI %u", other->fid,
				 new->sfi);
	return 0;
}

static int check_place(const struct card *card, const struct file *parent,
		       const struct file_attributes *new, struct error *err)
{
	unsigned int depth = 0;

	if (!parent) {
		if (fs_mf(card))
			return error_set(err, -EEXIST, "the card already has an MF");
		if (new->type != FILE_DF || new->fid != FID_MF)
			return error_set(err, -EINVAL, "the first file is the MF, a DF named 3F00");
		return 0;
	}

	if (!file_is_directory(parent))
		return error_set(err, -EINVAL, "an EF cannot hold files");
	if (new->type == FILE_ADF && parent->parent)
		return error_set(err, -EINVAL, "an ADF belongs directly under the MF");
	for (const struct file *df = parent; df; df = df->parent)
		depth++;
	if (depth > FILE_DEPTH_MAX)
		return error_set(err, -EINVAL, "files nest at most %u deep", FILE_DEPTH_MAX);

	return check_names(card, parent, new, err);
}

int attributes_check(const struct card *card, const struct file *parent,
		     const struct file_attributes *attributes, struct error *err)
{
	uint8_t life_cycle = attributes->life_cycle;
	int ret;

	if (attributes->type > FILE_BER_TLV)
		return error_set(err, -EINVAL, "%u is not a type of file", attributes->type);
	if (life_cycle != FILE_INITIALIZATION && life_cycle != FILE_DEACTIVATED &&
	    life_cycle != FILE_ACTIVATED && life_cycle != FILE_TERMINATED)
		return error_set(err, -EINVAL, "%02X is not a life cycle status", life_cycle);
	if (attributes->link && (file_is_directory(attributes->link) ||
				 file_type(attributes->link) != attributes->type))
		return error_set(err, -EINVAL, "a link joins two EFs of the same structure");

	ret = check_sizes(attributes, err);
	if (!ret)
		ret = check_strings(attributes, err);
	if (!ret)
		ret = check_place(card, parent, attributes, err);
	return ret;
}

static bool copy_string(struct pool *pool, struct bytes *copy, struct bytes string)
{
	if (string.len)
		*copy = pool_bytes(pool_share(pool, pool_allocate(string, string.len)));
	return copy->len == string.len;
}

const struct file_attributes *attributes_copy(struct pool *pool,
					      const struct file_attributes *attributes)
{
	struct file_attributes *copy = pool_allocate(NO_BYTES, sizeof(*copy));

	if (!copy)
		return NULL;

	/* The pool compares bytes, so padding and what does not apply to this type are zero. */
	memset(copy, 0, sizeof(*copy));
	copy->type = attributes->type;
	copy->fid = attributes->fid;
	copy->life_cycle = attributes->life_cycle;
	copy->not_shareable = attributes->not_shareable;
	copy->link = attributes->link;
	if (!type_is_directory(copy->type)) {
		copy->sfi = attributes->sfi;
		copy->size = attributes->size;
	}
	if (type_has_records(copy->type))
		copy->record_size = attributes->record_size;
	if (copy->type == FILE_BER_TLV)
		copy->reserved_size = attributes->reserved_size;
	if (copy->type == FILE_ADF)
		aid_set(&copy->aid, aid_bytes(&attributes->aid));

	if (!copy_string(pool, &copy->security, attributes->security) ||
	    !copy_string(pool, &copy->proprietary, attributes->proprietary) ||
	    !copy_string(pool, &copy->pin_keys, attributes->pin_keys)) {
		attributes_release(pool, copy);
		return NULL;
	}
	return copy->link ? copy : pool_share(pool, copy);
}

void attributes_release(struct pool *pool, const struct file_attributes *attributes)
{
	if (!attributes)
		return;

	pool_release(pool, attributes->security.data);
	pool_release(pool, attributes->proprietary.data);
	pool_release(pool, attributes->pin_keys.data);
	pool_release(pool, attributes);
}

struct file_attributes *file_edit_attributes(struct card *card, struct file *file)
{
	struct file_attributes *attributes = pool_unshare(card->pool, file->attributes);

	if (attributes) {
		file->attributes = attributes;
		file_header_changed(card, file);
	}
	return attributes;
}
