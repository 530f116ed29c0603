// SPDX-License-Identifier: MIT
/* The files that hold names and telephone numbers. */
#include <ctype.h>

#include "lib/cat/constants.h"
#include "lib/text/bcd.h"
#include "lib/text/text.h"
#include "lib/tlv.h"
#include "tools/files/codings.h"

/* TS 102 221 clause 13.3 */
#define LANGUAGE_SIZE 2

static bool is_language(const char *code)
{
	return strlen(code) == LANGUAGE_SIZE && isalpha((unsigned char)code[0]) &&
	       isalpha((unsigned char)code[1]);
}

static int encode_languages(const struct node *value, struct writer *out, struct error *err)
{
	if (node_expect(value, NODE_LIST, err))
		return -EINVAL;
	node_for_each(item, value) {
		if (!node_is_scalar(item) || !is_language(item->text))
			return node_error(item, err, "expected a language code of two letters");
		write_bytes(out, bytes_of(item->text, LANGUAGE_SIZE));
	}
	return 0;
}

static bool decode_languages(struct bytes unit, struct node *parent, const char *key)
{
	struct node *list = node_add(parent, key, NODE_LIST);
	struct reader in = reader_of(without_padding(unit, UNUSED_BYTE));
	char code[LANGUAGE_SIZE + 1] = "";

	while (in.left) {
		read_into(&in, code, LANGUAGE_SIZE);
		if (!is_language(code))
			return false;
		node_add_text(list, NULL, code);
	}
	return true;
}

const struct coding languages_coding = { encode_languages, decode_languages };

/* TS 31.102 clause 4.2.12. The name may stand alone. */
static int encode_spn(const struct node *value, struct writer *out, struct error *err)
{
	static const char *const names[] = { "name", "display_condition", NULL };
	enum {
		NAME,
		DISPLAY_CONDITION,
		FIELDS
	};
	const struct node *fields[FIELDS] = {};
	uint8_t condition = 0;

	if (node_is_scalar(value))
		fields[NAME] = value;
	else if (node_take_fields(value, names, fields, err) ||
		 node_u8(fields[DISPLAY_CONDITION], 0, UINT8_MAX, &condition, err))
		return -EINVAL;

	write_u8(out, condition);
	return encode_alpha(fields[NAME], out, err);
}

static bool decode_spn(struct bytes unit, struct node *parent, const char *key)
{
	struct node *map = node_add(parent, key, NODE_MAP);
	struct reader in = reader_of(unit);
	uint8_t condition = read_u8(&in);

	decode_alpha(read_rest(&in), map, "name");
	node_add_number(map, "display_condition", condition);
	return true;
}

const struct coding spn_coding = { encode_spn, decode_spn };

/* TS 102 222 clause 7.1: the title of the toolkit menu. An icon or attribute makes it hex. */
static int encode_sume(const struct node *value, struct writer *out, struct error *err)
{
	size_t mark = tlv_open(out, CAT_TAG_ALPHA_IDENTIFIER | TLV_COMPREHENSION_REQUIRED);
	int ret = encode_alpha(value, out, err);

	tlv_close(out, mark);
	return ret;
}

/* Reads the one TLV that @unit holds before its padding. */
static bool read_only_tlv(struct bytes unit, struct tlv *tlv)
{
	struct reader in = reader_of(unit);

	return tlv_next(&in, TLV_BYTE_TAG, tlv) &&
	       !without_padding(read_rest(&in), UNUSED_BYTE).len;
}

static bool decode_sume(struct bytes unit, struct node *parent, const char *key)
{
	struct tlv title;

	if (!read_only_tlv(unit, &title) || tlv_plain_tag(title.tag) != CAT_TAG_ALPHA_IDENTIFIER)
		return false;
	decode_alpha(title.value, parent, key);
	return true;
}

const struct coding sume_coding = { encode_sume, decode_sume };

/* TS 31.103 clauses 4.2.2 to 4.2.4: an identity, domain or URI in UTF-8. */
#define TEXT_TAG 0x80

static int encode_text_tlv(const struct node *value, struct writer *out, struct error *err)
{
	if (!node_is_scalar(value))
		return node_expect(value, NODE_TEXT, err);
	tlv_write(out, TEXT_TAG, bytes_of(value->text, strlen(value->text)));
	return 0;
}

static bool decode_text_tlv(struct bytes unit, struct node *parent, const char *key)
{
	char text[TEXT_SIZE] = "";
	struct tlv tlv;

	if (!read_only_tlv(unit, &tlv) || tlv.tag != TEXT_TAG || tlv.value.len >= sizeof(text))
		return false;
	memcpy(text, tlv.value.data, tlv.value.len);
	return strlen(text) == tlv.value.len && utf8_is_valid(text) &&
	       node_add_text(parent, key, text);
}

const struct coding text_tlv_coding = { encode_text_tlv, decode_text_tlv };

/* A length, the type of number, and up to 20 digits. */
#define ADDRESS_SIZE 12

static int encode_address(const struct node *number, struct writer *out, struct error *err)
{
	uint8_t coded[ADDRESS_SIZE - 1];
	struct writer address = WRITER_OF_ARRAY(coded);

	if (!number) {
		write_fill(out, UNUSED_BYTE, ADDRESS_SIZE);
		return 0;
	}
	if (node_expect(number, NODE_TEXT, err))
		return -EINVAL;
	if (dialling_number_encode(number->text, &address, err))
		return node_blame(number, err, -EINVAL);

	write_lv(out, writer_bytes(&address));
	write_fill(out, UNUSED_BYTE, writer_room(&address));
	return 0;
}

static bool decode_address(struct bytes field, struct node *parent, const char *key)
{
	struct reader in = reader_of(field);
	char text[2 * ADDRESS_SIZE];

	if (without_padding(field, UNUSED_BYTE).len)
		node_add_text(parent, key,
			      dialling_number_decode(read_lv(&in), text, sizeof(text)));
	return !in.overrun;
}

/* A name that takes up all of the unit but its last @rest bytes. */
static int encode_leading_name(const struct node *name, size_t rest, struct writer *out,
			       struct error *err)
{
	size_t size = writer_room(out) - MIN(rest, writer_room(out));
	struct writer field = writer_of(write_space(out, size), size);

	return out->overflow ? 0 : encode_alpha(name, &field, err);
}

static void decode_leading_name(struct reader *in, size_t rest, struct node *map)
{
	struct bytes field = read_bytes(in, in->left - MIN(rest, in->left));

	if (without_padding(field, UNUSED_BYTE).len)
		decode_alpha(field, map, "name");
}

/* An optional byte, which is FF when it is left out. */
static void decode_optional_byte(struct reader *in, struct node *map, const char *key)
{
	uint8_t byte = read_u8(in);

	if (byte != UNUSED_BYTE)
		node_add_number(map, key, byte);
}

/* TS 31.102 clause 4.4.2.3. The number may stand alone. */
#define DIALLING_NUMBER_SIZE (ADDRESS_SIZE + 2)

static int encode_dialling_number(const struct node *value, struct writer *out, struct error *err)
{
	static const char *const names[] = { "name", "number", "ccp", "extension", NULL };
	enum {
		NAME,
		NUMBER,
		CCP,
		EXTENSION,
		FIELDS
	};
	const struct node *fields[FIELDS] = {};
	uint8_t extension = UNUSED_BYTE;
	uint8_t ccp = UNUSED_BYTE;

	if (node_is_scalar(value))
		fields[NUMBER] = value;
	else if (node_take_fields(value, names, fields, err))
		return -EINVAL;

	if (encode_leading_name(fields[NAME], DIALLING_NUMBER_SIZE, out, err) ||
	    encode_address(fields[NUMBER], out, err) ||
	    node_u8(fields[CCP], 0, UINT8_MAX, &ccp, err) ||
	    node_u8(fields[EXTENSION], 0, UINT8_MAX, &extension, err))
		return -EINVAL;

	write_u8(out, ccp);
	write_u8(out, extension);
	return 0;
}

static bool decode_dialling_number(struct bytes unit, struct node *parent, const char *key)
{
	struct node *map = node_add(parent, key, NODE_MAP);
	struct reader in = reader_of(unit);

	decode_leading_name(&in, DIALLING_NUMBER_SIZE, map);
	if (!decode_address(read_bytes(&in, ADDRESS_SIZE), map, "number"))
		return false;
	decode_optional_byte(&in, map, "ccp");
	decode_optional_byte(&in, map, "extension");
	return !in.overrun;
}

const struct coding dialling_number_coding = { encode_dialling_number, decode_dialling_number };

/* TS 31.102 clause 4.2.21 */
#define EMERGENCY_CODE_DIGITS 6

static int encode_ecc(const struct node *value, struct writer *out, struct error *err)
{
	static const char *const names[] = { "number", "name", "category", NULL };
	enum {
		NUMBER,
		NAME,
		CATEGORY,
		FIELDS
	};
	const struct node *fields[FIELDS] = {};
	uint8_t category = 0;

	if (node_take_fields(value, names, fields, err) ||
	    node_require(value, fields[NUMBER], "number", err) ||
	    encode_digits(fields[NUMBER], 1, EMERGENCY_CODE_DIGITS, out, err) ||
	    encode_leading_name(fields[NAME], sizeof(category), out, err) ||
	    node_u8(fields[CATEGORY], 0, UINT8_MAX, &category, err))
		return -EINVAL;

	write_u8(out, category);
	return 0;
}

static bool decode_ecc(struct bytes unit, struct node *parent, const char *key)
{
	struct node *map = node_add(parent, key, NODE_MAP);
	struct reader in = reader_of(unit);

	if (!decode_digits(read_bytes(&in, EMERGENCY_CODE_DIGITS / 2), map, "number"))
		return false;
	decode_leading_name(&in, 1, map);
	node_add_number(map, "category", read_u8(&in));
	return !in.overrun;
}

const struct coding ecc_coding = { encode_ecc, decode_ecc };

/* TS 31.102 clause 4.2.27. A bit of the indicators is set when its parameter is absent. */
#define SMSP_SIZE		    28
#define SMSP_NO_DESTINATION	    BIT(0)
#define SMSP_NO_SERVICE_CENTRE	    BIT(1)
#define SMSP_NO_BYTE_PARAMETER(nth) BIT(2 + (nth))

enum {
	SMSP_PID,
	SMSP_DCS,
	SMSP_VALIDITY,
	SMSP_NAME,
	SMSP_SERVICE_CENTRE,
	SMSP_FIELDS
};
static const char *const smsp_names[] = {
	"pid", "dcs", "validity", "name", "service_centre", NULL
};

static int encode_smsp(const struct node *value, struct writer *out, struct error *err)
{
	const struct node *fields[SMSP_FIELDS] = {};
	uint8_t bytes[] = { UNUSED_BYTE, UNUSED_BYTE, UNUSED_BYTE };
	uint8_t indicators = UINT8_MAX;
	int ret;

	if (node_take_fields(value, smsp_names, fields, err) ||
	    encode_leading_name(fields[SMSP_NAME], SMSP_SIZE, out, err))
		return -EINVAL;

	for (int i = SMSP_PID; i <= SMSP_VALIDITY; i++) {
		if (node_u8(fields[i], 0, UINT8_MAX, &bytes[i], err))
			return -EINVAL;
		if (fields[i])
			indicators &= ~SMSP_NO_BYTE_PARAMETER(i);
	}
	if (fields[SMSP_SERVICE_CENTRE])
		indicators &= ~SMSP_NO_SERVICE_CENTRE;

	write_u8(out, indicators);
	write_fill(out, UNUSED_BYTE, ADDRESS_SIZE);
	ret = encode_address(fields[SMSP_SERVICE_CENTRE], out, err);
	write_bytes(out, BYTES_OF_ARRAY(bytes));
	return ret;
}

static bool decode_smsp(struct bytes unit, struct node *parent, const char *key)
{
	struct node *map = node_add(parent, key, NODE_MAP);
	struct reader in = reader_of(unit);
	struct bytes service_centre;
	uint8_t indicators;

	decode_leading_name(&in, SMSP_SIZE, map);
	indicators = read_u8(&in);
	read_bytes(&in, ADDRESS_SIZE);
	service_centre = read_bytes(&in, ADDRESS_SIZE);
	if (!(indicators & SMSP_NO_SERVICE_CENTRE) &&
	    !decode_address(service_centre, map, smsp_names[SMSP_SERVICE_CENTRE]))
		return false;

	for (int i = SMSP_PID; i <= SMSP_VALIDITY; i++) {
		uint8_t byte = read_u8(&in);

		if (!(indicators & SMSP_NO_BYTE_PARAMETER(i)))
			node_add_number(map, smsp_names[i], byte);
	}
	return indicators & SMSP_NO_DESTINATION && !in.overrun;
}

const struct coding smsp_coding = { encode_smsp, decode_smsp };
