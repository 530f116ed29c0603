// SPDX-License-Identifier: MIT
#include "tools/files/coding.h"

#include <stdlib.h>

#include "lib/text/bcd.h"
#include "lib/text/text.h"
#include "tools/document/yaml.h"
#include "tools/files/codings.h"
#include "tools/files/rule.h"

#define DIGITS_MAX	20
#define NUMBER_SIZE_MAX 6

struct bytes without_padding(struct bytes bytes, uint8_t padding)
{
	while (bytes.len && bytes.data[bytes.len - 1] == padding)
		bytes.len--;
	return bytes;
}

int encode_alpha(const struct node *text, struct writer *out, struct error *err)
{
	if (!text || !node_is_scalar(text))
		return node_expect(text, NODE_TEXT, err);
	return alpha_encode(text->text, out, err) ? node_blame(text, err, -EINVAL) : 0;
}

void decode_alpha(struct bytes field, struct node *parent, const char *key)
{
	char text[TEXT_SIZE];

	node_add_text(parent, key, alpha_decode(field, text, sizeof(text)));
}

int encode_digits(const struct node *digits, size_t min, size_t max, struct writer *out,
		  struct error *err)
{
	char text[DIGITS_MAX + 1] = "";
	uint8_t field[DIGITS_MAX / 2];
	struct writer bcd = WRITER_OF_ARRAY(field);
	int ret;

	memset(field, UNUSED_BYTE, sizeof(field));
	ret = node_digits(digits, min, max, text, err) ?: bcd_encode(text, &bcd, err);
	write_bytes(out, bytes_of(field, max / 2));
	return ret;
}

bool decode_digits(struct bytes field, struct node *parent, const char *key)
{
	char text[DIGITS_MAX + 1];

	bcd_decode(field, text, sizeof(text));
	node_add_text(parent, key, text);
	return *text && !text[strspn(text, "0123456789")];
}

bool decode_flags(unsigned int flags, const struct keyword *names, struct node *parent,
		  const char *key)
{
	struct node *list = node_add(parent, key, NODE_LIST);

	for (; names->name; names++) {
		if ((flags & names->value) == names->value) {
			node_add_text(list, NULL, names->name);
			flags &= ~names->value;
		}
	}
	return !flags;
}

bool decode_keyword(unsigned int value, const struct keyword *names, struct node *parent,
		    const char *key)
{
	const char *name = keyword_name(names, value);

	return name && node_add_text(parent, key, name);
}

static int encode_number(const struct node *value, struct writer *out, struct error *err)
{
	size_t size = MIN(out->size, NUMBER_SIZE_MAX);
	uint64_t number = 0;
	int ret = node_u64(value, 0, (UINT64_C(1) << 8 * size) - 1, &number, err);

	write_number(out, number, out->size);
	return ret;
}

static bool decode_number(struct bytes unit, struct node *parent, const char *key)
{
	struct reader in = reader_of(unit);

	return unit.len <= NUMBER_SIZE_MAX &&
	       node_add_number(parent, key, read_number(&in, unit.len));
}

static bool decode_arr(struct bytes unit, struct node *parent, const char *key)
{
	return rule_decode(unit, false, parent, key);
}

static const struct coding number_coding = { encode_number, decode_number };
static const struct coding arr_coding = { rule_encode, decode_arr };

static const struct coding *const codings[CODING_COUNT] = {
	[CODING_ACC] = &acc_coding,
	[CODING_AD] = &ad_coding,
	[CODING_ARR] = &arr_coding,
	[CODING_DIALLING_NUMBER] = &dialling_number_coding,
	[CODING_DIR] = &dir_coding,
	[CODING_ECC] = &ecc_coding,
	[CODING_ICCID] = &iccid_coding,
	[CODING_IMSI] = &imsi_coding,
	[CODING_LANGUAGES] = &languages_coding,
	[CODING_LOCI] = &loci_coding,
	[CODING_NUMBER] = &number_coding,
	[CODING_PLMNS] = &plmns_coding,
	[CODING_PLMNS_WITH_ACT] = &plmns_with_act_coding,
	[CODING_ROUTING_INDICATOR] = &routing_indicator_coding,
	[CODING_SERVICES] = &services_coding,
	[CODING_SMSP] = &smsp_coding,
	[CODING_SPN] = &spn_coding,
	[CODING_SST] = &sst_coding,
	[CODING_SUCI_INFO] = &suci_info_coding,
	[CODING_SUME] = &sume_coding,
	[CODING_TEXT_TLV] = &text_tlv_coding,
};

bool file_has_coding(const struct known_file *file)
{
	return file && codings[file->coding];
}

int coding_encode(const struct known_file *file, const struct node *value, uint8_t *unit,
		  size_t size, struct error *err)
{
	const struct node *hex = value->count == 1 ? node_find(value, "hex") : NULL;
	struct writer out = writer_of(unit, size);
	int ret;

	memset(unit, UNUSED_BYTE, size);
	if (value->kind == NODE_NULL)
		return 0;
	if (hex)
		return node_hex(hex, &out, err);
	if (!file_has_coding(file))
		return node_error(value, err,
				  "this file has no decoded form; give its data in hex");

	ret = codings[file->coding]->encode(value, &out, err);
	if (!ret && out.overflow)
		return node_error(value, err, "does not fit in %zu bytes", size);
	return ret;
}

static bool encodes_to(const struct known_file *file, const struct node *value, struct bytes unit)
{
	uint8_t *again = malloc(unit.len);
	struct error ignored;
	bool is_same = again && !coding_encode(file, value, again, unit.len, &ignored) &&
		       !memcmp(again, unit.data, unit.len);

	free(again);
	return is_same;
}

bool coding_decode(const struct known_file *file, struct bytes unit, enum decoding decoding,
		   struct node *parent, const char *key)
{
	struct bytes used = without_padding(unit, UNUSED_BYTE);
	unsigned int count = parent ? parent->count : 0;

	if (!parent || !used.len)
		return node_add(parent, key, NODE_NULL);

	if (file_has_coding(file) && codings[file->coding]->decode(unit, parent, key) &&
	    parent->count > count &&
	    (decoding == DECODE_FOR_READING || encodes_to(file, parent->last, unit)))
		return true;

	node_truncate(parent, count);
	node_add_hex(node_add(parent, key, NODE_MAP), "hex", used);
	return false;
}

bool file_summary(const struct known_file *file, struct bytes unit, char *text, size_t size)
{
	struct document *document = file_has_coding(file) ? document_new(NULL) : NULL;
	bool done = document &&
		    coding_decode(file, unit, DECODE_FOR_READING, &document->top, NULL) &&
		    yaml_format(document->top.last, text, size);

	document_free(document);
	return done;
}
