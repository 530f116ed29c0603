// SPDX-License-Identifier: MIT
/* The files that list networks and services. */
#include "lib/text/bcd.h"
#include "tools/files/codings.h"

/* A null or missing node is an unused entry. */
static int encode_plmn(const struct node *value, struct writer *out, struct error *err)
{
	uint8_t plmn[PLMN_SIZE] = { UNUSED_BYTE, UNUSED_BYTE, UNUSED_BYTE };

	if (value && value->kind != NODE_NULL) {
		if (node_expect(value, NODE_TEXT, err))
			return -EINVAL;
		if (plmn_encode(value->text, plmn, err))
			return node_blame(value, err, -EINVAL);
	}
	write_bytes(out, BYTES_OF_ARRAY(plmn));
	return 0;
}

static bool is_unused(struct bytes field)
{
	return !without_padding(field, UNUSED_BYTE).len;
}

static void decode_plmn(struct bytes plmn, struct node *parent, const char *key)
{
	char text[PLMN_TEXT_SIZE];

	if (is_unused(plmn))
		node_add(parent, key, NODE_NULL);
	else
		node_add_text(parent, key, plmn_decode(plmn.data, text));
}

/* TS 31.102 clause 4.2.16 */
static int encode_plmns(const struct node *value, struct writer *out, struct error *err)
{
	int ret = node_expect(value, NODE_LIST, err);

	for (const struct node *item = value->first; item && !ret; item = item->next)
		ret = encode_plmn(item, out, err);
	return ret;
}

static bool decode_plmns(struct bytes unit, struct node *parent, const char *key)
{
	struct node *list = node_add(parent, key, NODE_LIST);
	size_t count = DIV_ROUND_UP(without_padding(unit, UNUSED_BYTE).len, PLMN_SIZE);
	struct reader in = reader_of(unit);

	while (count--)
		decode_plmn(read_bytes(&in, PLMN_SIZE), list, NULL);
	return !in.overrun;
}

const struct coding plmns_coding = { encode_plmns, decode_plmns };

/* TS 31.102 clause 4.2.5. A name that has several bits comes before those of its bits. */
#define PLMN_WITH_ACT_SIZE (PLMN_SIZE + 2)

static const struct keyword access_technologies[] = {
	{ "NG-RAN", 0x0800 },	      { "E-UTRAN-WB", 0x6000 },
	{ "E-UTRAN-NB", 0x5000 },     { "E-UTRAN", 0x4000 },
	{ "UTRAN", 0x8000 },	      { "GSM-without-EC", 0x0084 },
	{ "EC-GSM-IoT", 0x0088 },     { "GSM", 0x0080 },
	{ "GSM-COMPACT", 0x0040 },    { "cdma2000-HRPD", 0x0020 },
	{ "cdma2000-1xRTT", 0x0010 }, {},
};

static int encode_plmn_with_act(const struct node *value, struct writer *out, struct error *err)
{
	static const char *const names[] = { "plmn", "technologies", NULL };
	enum {
		PLMN,
		TECHNOLOGIES,
		FIELDS
	};
	const struct node *fields[FIELDS] = {};
	unsigned int technologies = 0;

	if (node_take_fields(value, names, fields, err) ||
	    node_flags(fields[TECHNOLOGIES], access_technologies, &technologies, err) ||
	    encode_plmn(fields[PLMN], out, err))
		return -EINVAL;

	write_u16(out, technologies);
	return 0;
}

static int encode_plmns_with_act(const struct node *value, struct writer *out, struct error *err)
{
	int ret = node_expect(value, NODE_LIST, err);

	for (const struct node *item = value->first; item && !ret; item = item->next)
		ret = encode_plmn_with_act(item, out, err);
	while (!ret && !out->overflow && writer_room(out) >= PLMN_WITH_ACT_SIZE)
		ret = encode_plmn_with_act(NULL, out, err);
	return ret;
}

static bool decode_plmns_with_act(struct bytes unit, struct node *parent, const char *key)
{
	struct node *list = node_add(parent, key, NODE_LIST);
	struct reader in = reader_of(unit);

	while (in.left) {
		struct bytes plmn = read_bytes(&in, PLMN_SIZE);
		uint16_t technologies = read_u16(&in);
		struct node *map;

		if (is_unused(plmn))
			continue;
		map = node_add(list, NULL, NODE_MAP);
		decode_plmn(plmn, map, "plmn");
		if (!decode_flags(technologies, access_technologies, map, "technologies"))
			return false;
	}
	return !in.overrun;
}

const struct coding plmns_with_act_coding = { encode_plmns_with_act, decode_plmns_with_act };

/* TS 31.102 clause 4.2.17 */
#define TMSI_SIZE   4
#define LAC_SIZE    2
#define LAC_DELETED 0xfffe
#define NOT_UPDATED 1

static const struct keyword update_states[] = {
	{ "updated", 0 },
	{ "not-updated", NOT_UPDATED },
	{ "plmn-not-allowed", 2 },
	{ "location-area-not-allowed", 3 },
	{},
};

static int encode_loci(const struct node *value, struct writer *out, struct error *err)
{
	static const char *const names[] = { "tmsi", "plmn", "lac", "status", NULL };
	enum {
		TMSI,
		PLMN,
		LAC,
		STATUS,
		FIELDS
	};
	const struct node *fields[FIELDS] = {};
	unsigned int status = NOT_UPDATED;
	uint32_t tmsi = UINT32_MAX;
	uint32_t lac = LAC_DELETED;
	int ret;

	if (node_take_fields(value, names, fields, err) ||
	    node_hex_number(fields[TMSI], TMSI_SIZE, &tmsi, err) ||
	    node_hex_number(fields[LAC], LAC_SIZE, &lac, err) ||
	    node_keyword(fields[STATUS], update_states, &status, err))
		return -EINVAL;

	write_u32(out, tmsi);
	ret = encode_plmn(fields[PLMN], out, err);
	write_u16(out, lac);
	write_u8(out, UNUSED_BYTE);
	write_u8(out, status);
	return ret;
}

static bool decode_loci(struct bytes unit, struct node *parent, const char *key)
{
	struct node *map = node_add(parent, key, NODE_MAP);
	struct reader in = reader_of(unit);

	node_add_hex(map, "tmsi", read_bytes(&in, TMSI_SIZE));
	decode_plmn(read_bytes(&in, PLMN_SIZE), map, "plmn");
	node_add_hex(map, "lac", read_bytes(&in, LAC_SIZE));
	read_u8(&in);
	return decode_keyword(read_u8(&in), update_states, map, "status") && !in.overrun;
}

const struct coding loci_coding = { encode_loci, decode_loci };

/*
 * A list of service numbers. Each has one bit (TS 31.102 clause 4.2.8), or in EF.SST two:
 * allocated and activated (TS 51.011 clause 10.3.7).
 */
static int encode_service_bits(const struct node *value, unsigned int bits, struct writer *out,
			       struct error *err)
{
	if (node_expect(value, NODE_LIST, err))
		return -EINVAL;

	write_fill(out, 0, out->size);
	node_for_each(item, value) {
		uint32_t service = 1;
		size_t position;

		if (node_u32(item, 1, out->size * 8 / bits, &service, err))
			return -EINVAL;
		position = (service - 1) * bits;
		out->data[position / 8] |= (BIT(bits) - 1) << position % 8;
	}
	return 0;
}

static bool decode_service_bits(struct bytes unit, unsigned int bits, struct node *list)
{
	unsigned int mask = BIT(bits) - 1;

	for (size_t position = 0; position < unit.len * 8; position += bits)
		if ((unit.data[position / 8] >> position % 8 & mask) == mask)
			node_add_number(list, NULL, position / bits + 1);
	return true;
}

static int encode_services(const struct node *value, struct writer *out, struct error *err)
{
	return encode_service_bits(value, 1, out, err);
}

static bool decode_services(struct bytes unit, struct node *parent, const char *key)
{
	return decode_service_bits(unit, 1, node_add(parent, key, NODE_LIST));
}

const struct coding services_coding = { encode_services, decode_services };

static int encode_sst(const struct node *value, struct writer *out, struct error *err)
{
	return encode_service_bits(value, 2, out, err);
}

static bool decode_sst(struct bytes unit, struct node *parent, const char *key)
{
	return decode_service_bits(unit, 2, node_add(parent, key, NODE_LIST));
}

const struct coding sst_coding = { encode_sst, decode_sst };
