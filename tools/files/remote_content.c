// SPDX-License-Identifier: MIT
/* The survey of a card through APDUs: reading and writing EFs, and the PINs that this takes. */
#include "lib/tlv.h"
#include "runtime/fs/commands/commands.h"
#include "tools/files/remote.h"
#include "tools/files/rule.h"

#define BINARY_OFFSET_MAX 0x7fff
#define TAG_LIST	  0x5c
#define TAGS_SIZE_MAX	  4096
#define TRIES_MASK	  0x0f

static const struct keyword refusals[] = {
	{ "access is denied; give --pin, --pin2 or --adm", SW_SECURITY_NOT_SATISFIED },
	{ "the file is deactivated", SW_DATA_INVALIDATED },
	{ "the file is deactivated", SW_SELECTED_FILE_INVALIDATED },
	{ "the file is not usable in its state", SW_CONDITIONS_NOT_SATISFIED },
	{ "the file has no room for it", SW_NOT_ENOUGH_MEMORY },
	{},
};

static int verify(struct remote *remote, const struct survey_key *key, struct error *err)
{
	struct apdu apdu = { CLA_ISO, INS_VERIFY_PIN, 0, key->key_reference,
			     .data = BYTES_OF_ARRAY(key->value) };
	const char *name = keyword_name(key_names, key->key_reference);
	struct writer nothing = writer_of(NULL, 0);
	uint16_t sw;
	int ret;

	ret = remote_exchange(remote, &apdu, &nothing, &sw, err);
	if (ret)
		return ret;
	if ((sw & ~TRIES_MASK) == SW_RETRIES_LEFT)
		return error_set(err, -EKEYREJECTED, "%s is wrong; tries left: %d", name,
				 sw & TRIES_MASK);
	if (sw == SW_PIN_BLOCKED)
		return error_set(err, -EKEYREJECTED, "%s is blocked", name);

	/* Any other answer means that the key is disabled or unknown here, and changes no right. */
	return 0;
}

/* A key may be local to a DF, so each DF gets them. A wrong one ends the whole survey. */
static int present_keys(struct remote *remote, const struct file_image *ef, struct error *err)
{
	const struct survey_key *keys = remote->options.keys;
	int ret = 0;

	remote->keys_presented_in = ef->parent;
	for (size_t i = 0; i < SURVEY_KEYS_MAX && keys[i].key_reference && !ret; i++)
		ret = verify(remote, &keys[i], err);
	return ret;
}

/* A command on the selected @ef. *@more tells whether the card has or expects another block. */
static int command(struct remote *remote, const struct file_image *ef, const struct apdu *apdu,
		   struct writer *data, bool *more, struct error *err)
{
	uint16_t sw;
	int ret;

	ret = remote_exchange(remote, apdu, data, &sw, err);
	if (!ret && sw == SW_SECURITY_NOT_SATISFIED && remote->keys_presented_in != ef->parent) {
		ret = present_keys(remote, ef, err);
		if (!ret)
			ret = remote_exchange(remote, apdu, data, &sw, err);
	}
	if (ret)
		return ret;

	*more = sw == SW_MORE_DATA_AVAILABLE || sw == SW_MORE_DATA_AVAILABLE_PROACTIVE ||
		sw == SW_MORE_DATA_EXPECTED || sw == SW_MORE_DATA_EXPECTED_PROACTIVE;
	if (sw == SW_OK || *more)
		return 0;
	return error_set(err, -EACCES, "%s (status %04X)",
			 keyword_name(refusals, sw) ?: "the card refuses", sw);
}

/* Appends at least one byte to @out. */
static int receive(struct remote *remote, const struct file_image *ef, const struct apdu *apdu,
		   struct writer *out, bool *more, struct error *err)
{
	size_t len = out->len;
	int ret = command(remote, ef, apdu, out, more, err);

	return ret || out->len > len ? ret : error_set(err, -EACCES, "the card gives no data");
}

static int send_data(struct remote *remote, const struct file_image *ef, const struct apdu *apdu,
		     struct error *err)
{
	struct writer nothing = writer_of(NULL, 0);
	bool more;

	return command(remote, ef, apdu, &nothing, &more, err);
}

static int address_offset(struct apdu *apdu, size_t offset, struct error *err)
{
	if (offset > BINARY_OFFSET_MAX)
		return error_set(err, -EACCES, "no command reaches beyond offset %d",
				 BINARY_OFFSET_MAX);
	apdu->p1 = offset >> 8;
	apdu->p2 = offset;
	return 0;
}

static int read_units(struct remote *remote, const struct file_image *ef, struct writer *out,
		      struct error *err)
{
	uint8_t record_size = ef->attributes.record_size;
	int ret = 0;
	bool more;

	while (!ret && out->len < ef->attributes.size) {
		struct apdu apdu = { .ins = INS_READ_BINARY,
				     .p3 = MIN(ef->attributes.size - out->len, UINT8_MAX) };

		if (record_size)
			apdu = (struct apdu){ CLA_ISO, INS_READ_RECORD, out->len / record_size + 1,
					      RECORD_ABSOLUTE, .p3 = record_size };
		else
			ret = address_offset(&apdu, out->len, err);
		if (!ret)
			ret = receive(remote, ef, &apdu, out, &more, err);
	}
	if (!ret && out->len != ef->attributes.size)
		return error_set(err, -EACCES, "the card gives more data than the file has");
	return ret;
}

/* TS 102 221 clause 11.3.1 */
static int retrieve(struct remote *remote, const struct file_image *ef, struct bytes tag,
		    struct writer *out, struct error *err)
{
	struct apdu apdu = { CLA_PROPRIETARY, INS_RETRIEVE_DATA, 0, P2_FIRST_BLOCK, .data = tag };
	bool more = true;
	int ret = 0;

	while (!ret && more) {
		ret = receive(remote, ef, &apdu, out, &more, err);
		apdu = (struct apdu){ .cla = CLA_PROPRIETARY, .ins = INS_RETRIEVE_DATA };
	}
	return ret;
}

/* Leaves @tags at the tags of the file's objects, which are kept in @buffer. */
static int retrieve_tags(struct remote *remote, const struct file_image *ef,
			 uint8_t buffer[TAGS_SIZE_MAX], struct reader *tags, struct error *err)
{
	static const uint8_t tag_list = TAG_LIST;
	struct writer out = writer_of(buffer, TAGS_SIZE_MAX);
	int ret = retrieve(remote, ef, bytes_of(&tag_list, 1), &out, err);
	struct tlv list;

	*tags = reader_of(tlv_find(writer_bytes(&out), TLV_BER, TAG_LIST, &list) ? list.value :
										   NO_BYTES);
	return ret;
}

static bool next_tag(struct reader *tags, struct bytes *tag)
{
	const uint8_t *start = tags->next;
	uint32_t number;

	if (!tags->left || !tlv_read_tag(tags, TLV_BER, &number))
		return false;
	*tag = bytes_of(start, tags->next - start);
	return true;
}

static int read_objects(struct remote *remote, const struct file_image *ef, struct writer *out,
			struct error *err)
{
	uint8_t buffer[TAGS_SIZE_MAX];
	struct reader tags;
	struct bytes tag;
	int ret = retrieve_tags(remote, ef, buffer, &tags, err);

	while (!ret && next_tag(&tags, &tag))
		ret = retrieve(remote, ef, tag, out, err);
	return ret;
}

int remote_read(struct survey *survey, struct file_image *ef, struct error *err)
{
	struct remote *remote = remote_of(survey);
	uint8_t content[UINT16_MAX];
	struct writer out = WRITER_OF_ARRAY(content);
	int ret = remote_select(remote, ef, err);

	if (!ret && ef->attributes.type == FILE_BER_TLV)
		ret = read_objects(remote, ef, &out, err);
	else if (!ret)
		ret = read_units(remote, ef, &out, err);
	return ret ?: image_set_content(ef, writer_bytes(&out), err);
}

/* TS 102 221 clause 11.3.2. A tag alone deletes its object. */
static int set_data(struct remote *remote, const struct file_image *ef, struct bytes object,
		    struct error *err)
{
	struct apdu apdu = { .cla = CLA_PROPRIETARY, .ins = INS_SET_DATA, .p2 = P2_FIRST_BLOCK };
	int ret = 0;

	for (struct reader in = reader_of(object); in.left && !ret; apdu.p2 = 0) {
		apdu.data = read_bytes(&in, MIN(in.left, APDU_LC_MAX));
		ret = send_data(remote, ef, &apdu, err);
	}
	return ret;
}

/* The old objects go last, so that a refusal of a new one loses none. */
static int write_objects(struct remote *remote, const struct file_image *ef, struct bytes objects,
			 struct error *err)
{
	struct reader in = reader_of(objects);
	uint8_t buffer[TAGS_SIZE_MAX];
	struct reader tags;
	struct tlv object;
	struct bytes tag;
	int ret;

	if (!tlv_list_is_valid(objects, TLV_BER))
		return error_set(err, -EINVAL, "the data is not a list of TLVs");

	ret = retrieve_tags(remote, ef, buffer, &tags, err);
	while (!ret && tlv_next(&in, TLV_BER, &object))
		ret = set_data(remote, ef, object.whole, err);

	while (!ret && next_tag(&tags, &tag)) {
		struct reader number = reader_of(tag);

		if (!tlv_find(objects, TLV_BER, read_number(&number, tag.len), &object))
			ret = set_data(remote, ef, tag, err);
	}
	return ret;
}

static int write_binary(struct remote *remote, const struct file_image *ef, size_t offset,
			struct bytes data, struct error *err)
{
	struct apdu apdu = { .ins = INS_UPDATE_BINARY };
	int ret = 0;

	for (struct reader in = reader_of(data); in.left && !ret; offset += apdu.data.len) {
		apdu.data = read_bytes(&in, MIN(in.left, APDU_LC_MAX));
		ret = address_offset(&apdu, offset, err) ?: send_data(remote, ef, &apdu, err);
	}
	return ret;
}

int remote_write(struct survey *survey, struct file_image *ef, struct file_place place,
		 struct bytes data, struct error *err)
{
	struct apdu update_record = { CLA_ISO, INS_UPDATE_RECORD, place.record,
				      place.record ? RECORD_ABSOLUTE : RECORD_PREVIOUS,
				      .data = data };
	struct remote *remote = remote_of(survey);
	int ret;

	if (ef->attributes.type == FILE_CYCLIC && place.record)
		return error_set(err, -EINVAL,
				 "a card only adds records to a cyclic file; leave out --record");
	ret = remote_select(remote, ef, err);
	if (ret)
		return ret;

	if (image_has_records(ef))
		return send_data(remote, ef, &update_record, err);
	if (ef->attributes.type == FILE_BER_TLV)
		return write_objects(remote, ef, data, err);
	return write_binary(remote, ef, place.offset, data, err);
}
