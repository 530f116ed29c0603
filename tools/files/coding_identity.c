// SPDX-License-Identifier: MIT
/* The files that say which card, application and subscriber this is. */
#include "lib/aid.h"
#include "lib/text/bcd.h"
#include "lib/tlv.h"
#include "tools/files/codings.h"

/* TS 102 221 clause 13.2 */
#define ICCID_DIGITS_MIN 10
#define ICCID_DIGITS_MAX 20

static int encode_iccid(const struct node *value, struct writer *out, struct error *err)
{
	return encode_digits(value, ICCID_DIGITS_MIN, ICCID_DIGITS_MAX, out, err);
}

const struct coding iccid_coding = { encode_iccid, decode_digits };

/* TS 31.102 clause 4.2.2. Before the digits comes a half byte with the type and the parity. */
#define IMSI_DIGITS_MIN 6
#define IMSI_DIGITS_MAX 15
#define IMSI_EVEN	'1'
#define IMSI_ODD	'9'

static int encode_imsi(const struct node *value, struct writer *out, struct error *err)
{
	char digits[1 + IMSI_DIGITS_MAX + 1] = "";
	uint8_t bcd[sizeof(digits) / 2];
	struct writer identity = WRITER_OF_ARRAY(bcd);
	int ret;

	ret = node_digits(value, IMSI_DIGITS_MIN, IMSI_DIGITS_MAX, digits + 1, err);
	if (ret)
		return ret;

	digits[0] = strlen(digits + 1) % 2 ? IMSI_ODD : IMSI_EVEN;
	ret = bcd_encode(digits, &identity, err);
	write_lv(out, writer_bytes(&identity));
	return ret;
}

static bool decode_imsi(struct bytes unit, struct node *parent, const char *key)
{
	struct reader in = reader_of(unit);
	char digits[1 + IMSI_DIGITS_MAX + 1];

	bcd_decode(read_lv(&in), digits, sizeof(digits));
	return strspn(digits, "0123456789") > IMSI_DIGITS_MIN &&
	       node_add_text(parent, key, digits + 1);
}

const struct coding imsi_coding = { encode_imsi, decode_imsi };

/* TS 31.102 clause 4.2.18 */
static const struct keyword operation_modes[] = {
	{ "normal", 0x00 },
	{ "normal-specific", 0x01 },
	{ "maintenance", 0x02 },
	{ "cell-test", 0x04 },
	{ "type-approval", 0x80 },
	{ "type-approval-specific", 0x81 },
	{},
};

static int encode_ad(const struct node *value, struct writer *out, struct error *err)
{
	static const char *const names[] = { "mode", "information", "mnc_length", NULL };
	enum {
		MODE,
		INFORMATION,
		MNC_LENGTH,
		FIELDS
	};
	const struct node *fields[FIELDS] = {};
	unsigned int mode = 0;
	uint32_t information = 0;
	uint8_t mnc_length = 2;

	if (node_take_fields(value, names, fields, err) ||
	    node_keyword(fields[MODE], operation_modes, &mode, err) ||
	    node_hex_number(fields[INFORMATION], 2, &information, err) ||
	    node_u8(fields[MNC_LENGTH], 0, 3, &mnc_length, err))
		return -EINVAL;

	write_u8(out, mode);
	write_u16(out, information);
	if (fields[MNC_LENGTH] || writer_room(out))
		write_u8(out, mnc_length);
	return 0;
}

static bool decode_ad(struct bytes unit, struct node *parent, const char *key)
{
	struct node *map = node_add(parent, key, NODE_MAP);
	struct reader in = reader_of(unit);
	struct bytes information;

	if (!decode_keyword(read_u8(&in), operation_modes, map, "mode"))
		return false;
	information = read_bytes(&in, 2);
	if (without_padding(information, 0).len)
		node_add_hex(map, "information", information);
	if (in.left)
		node_add_number(map, "mnc_length", read_u8(&in) & 0x0f);
	return !in.overrun;
}

const struct coding ad_coding = { encode_ad, decode_ad };

/* TS 31.102 clause 4.2.15 */
#define ACCESS_CLASSES 16

static int encode_acc(const struct node *value, struct writer *out, struct error *err)
{
	uint16_t classes = 0;

	if (node_expect(value, NODE_LIST, err))
		return -EINVAL;
	node_for_each(item, value) {
		uint8_t class = 0;

		if (node_u8(item, 0, ACCESS_CLASSES - 1, &class, err))
			return -EINVAL;
		classes |= BIT(class);
	}
	write_u16(out, classes);
	return 0;
}

static bool decode_acc(struct bytes unit, struct node *parent, const char *key)
{
	struct node *list = node_add(parent, key, NODE_LIST);
	struct reader in = reader_of(unit);
	uint16_t classes = read_u16(&in);

	for (int class = 0; class < ACCESS_CLASSES; class ++)
		if (classes & BIT(class))
			node_add_number(list, NULL, class);
	return reader_finished(&in);
}

const struct coding acc_coding = { encode_acc, decode_acc };

/* TS 102 221 clause 13.1 */
enum {
	DIR_APPLICATION_TEMPLATE = 0x61,
	DIR_APPLICATION_ID = 0x4f,
	DIR_APPLICATION_LABEL = 0x50,
};

static int encode_dir(const struct node *value, struct writer *out, struct error *err)
{
	static const char *const names[] = { "aid", "label", NULL };
	enum {
		AID,
		LABEL,
		FIELDS
	};
	const struct node *fields[FIELDS] = {};
	size_t template = tlv_open(out, DIR_APPLICATION_TEMPLATE);
	size_t mark = tlv_open(out, DIR_APPLICATION_ID);

	if (node_take_fields(value, names, fields, err) ||
	    node_require(value, fields[AID], "aid", err) || node_hex(fields[AID], out, err))
		return -EINVAL;
	tlv_close(out, mark);

	if (fields[LABEL]) {
		mark = tlv_open(out, DIR_APPLICATION_LABEL);
		if (encode_alpha(fields[LABEL], out, err))
			return -EINVAL;
		tlv_close(out, mark);
	}
	tlv_close(out, template);
	return 0;
}

static bool decode_dir(struct bytes unit, struct node *parent, const char *key)
{
	struct node *map = node_add(parent, key, NODE_MAP);
	struct tlv template;
	struct tlv field;

	if (!tlv_find(unit, TLV_BER, DIR_APPLICATION_TEMPLATE, &template) ||
	    !tlv_find(template.value, TLV_BER, DIR_APPLICATION_ID, &field))
		return false;
	node_add_hex(map, "aid", field.value);
	if (tlv_find(template.value, TLV_BER, DIR_APPLICATION_LABEL, &field))
		decode_alpha(field.value, map, "label");
	return true;
}

const struct coding dir_coding = { encode_dir, decode_dir };

/* TS 31.102 clause 4.4.11.11 */
#define ROUTING_INDICATOR_DIGITS 4

static int encode_routing_indicator(const struct node *value, struct writer *out, struct error *err)
{
	return encode_digits(value, 1, ROUTING_INDICATOR_DIGITS, out, err);
}

static bool decode_routing_indicator(struct bytes unit, struct node *parent, const char *key)
{
	unit.len = MIN(unit.len, ROUTING_INDICATOR_DIGITS / 2);
	return decode_digits(unit, parent, key);
}

const struct coding routing_indicator_coding = { encode_routing_indicator,
						 decode_routing_indicator };

/* TS 31.102 clause 4.4.11.8. A scheme names its key by its place in the list of keys. */
enum {
	SUCI_SCHEME_LIST = 0xa0,
	SUCI_KEY_LIST = 0xa1,
	SUCI_KEY_ID = 0x80,
	SUCI_KEY = 0x81,
};

#define SUCI_LIST_MAX 512

/* TS 33.501 annex C.1 */
static const struct keyword protection_schemes[] = {
	{ "none", 0 },
	{ "profile-a", 1 },
	{ "profile-b", 2 },
	{},
};

struct suci_lists {
	struct writer schemes;
	struct writer keys;
	uint8_t key_count;
};

static int encode_scheme(const struct node *value, struct suci_lists *lists, struct error *err)
{
	static const char *const names[] = { "scheme", "key_id", "public_key", NULL };
	enum {
		SCHEME,
		KEY_ID,
		PUBLIC_KEY,
		FIELDS
	};
	const struct node *fields[FIELDS] = {};
	unsigned int scheme = 0;
	uint8_t key_id = 0;
	size_t mark;

	if (node_take_fields(value, names, fields, err) ||
	    node_require(value, fields[SCHEME], "scheme", err) ||
	    node_keyword(fields[SCHEME], protection_schemes, &scheme, err) ||
	    node_u8(fields[KEY_ID], 0, UINT8_MAX, &key_id, err))
		return -EINVAL;

	write_u8(&lists->schemes, scheme);
	write_u8(&lists->schemes, scheme ? ++lists->key_count : 0);
	if (!scheme)
		return 0;

	tlv_write_number(&lists->keys, SUCI_KEY_ID, key_id, 1);
	mark = tlv_open(&lists->keys, SUCI_KEY);
	if (node_require(value, fields[PUBLIC_KEY], "public_key", err) ||
	    node_hex(fields[PUBLIC_KEY], &lists->keys, err))
		return -EINVAL;
	tlv_close(&lists->keys, mark);
	return 0;
}

static int encode_suci_info(const struct node *value, struct writer *out, struct error *err)
{
	uint8_t schemes[SUCI_LIST_MAX];
	uint8_t keys[SUCI_LIST_MAX];
	struct suci_lists lists = { WRITER_OF_ARRAY(schemes), WRITER_OF_ARRAY(keys), 0 };

	if (node_expect(value, NODE_LIST, err))
		return -EINVAL;
	node_for_each(item, value)
		if (encode_scheme(item, &lists, err))
			return -EINVAL;

	tlv_write(out, SUCI_SCHEME_LIST, writer_bytes(&lists.schemes));
	if (lists.key_count)
		tlv_write(out, SUCI_KEY_LIST, writer_bytes(&lists.keys));
	out->overflow |= lists.schemes.overflow || lists.keys.overflow;
	return 0;
}

static bool decode_public_key(struct bytes unit, unsigned int index, struct node *map)
{
	struct tlv list;
	struct tlv key_id;
	struct tlv key;
	struct reader in;

	if (!index)
		return true;
	if (!tlv_find(unit, TLV_BER, SUCI_KEY_LIST, &list))
		return false;

	in = reader_of(list.value);
	while (index--)
		if (!tlv_next(&in, TLV_BER, &key_id) || !tlv_next(&in, TLV_BER, &key) ||
		    key_id.value.len != 1)
			return false;
	node_add_number(map, "key_id", key_id.value.data[0]);
	node_add_hex(map, "public_key", key.value);
	return true;
}

static bool decode_suci_info(struct bytes unit, struct node *parent, const char *key)
{
	struct node *list = node_add(parent, key, NODE_LIST);
	struct tlv schemes;
	struct reader in;

	if (!tlv_find(unit, TLV_BER, SUCI_SCHEME_LIST, &schemes))
		return false;

	for (in = reader_of(schemes.value); in.left;) {
		struct node *map = node_add(list, NULL, NODE_MAP);

		if (!decode_keyword(read_u8(&in), protection_schemes, map, "scheme") ||
		    !decode_public_key(unit, read_u8(&in), map))
			return false;
	}
	return !in.overrun;
}

const struct coding suci_info_coding = { encode_suci_info, decode_suci_info };
