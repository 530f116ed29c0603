// SPDX-License-Identifier: MIT
/* STORE DATA (GlobalPlatform 2.3 clause 11.11). */
#include "runtime/gp/open.h"
#include "runtime/gp/request.h"

/* Table 11-89 */
#define P1_ENCRYPTION_MASK 0x60
#define P1_STRUCTURE_MASK  0x18
#define P1_STRUCTURE_DGI   0x08

/* Clause 11.11.4.1: the data grouping that holds data objects. */
#define DGI_DATA_OBJECTS 0x0070
#define DGI_LONG_LENGTH	 0xff

#define STORED_DATA_MAX 1024

/* Returns false unless @data is whole: data objects, or one data grouping. */
static bool find_objects(struct bytes data, uint8_t p1, uint16_t *dgi, struct bytes *objects)
{
	struct reader in = reader_of(data);
	size_t len;

	*dgi = DGI_DATA_OBJECTS;
	*objects = data;
	if ((p1 & P1_STRUCTURE_MASK) != P1_STRUCTURE_DGI)
		return tlv_list_is_valid(data, TLV_BER);

	*dgi = read_u16(&in);
	len = read_u8(&in);
	*objects = read_bytes(&in, len == DGI_LONG_LENGTH ? read_u16(&in) : len);
	return reader_finished(&in) && tlv_list_is_valid(*objects, TLV_BER);
}

static int check_object(const struct card *card, const struct tlv *object, struct error *err)
{
	struct aid aid;
	int ret;

	if (object->tag != GP_TAG_AID)
		return stored_object_check(object->tag, object->value, err);

	ret = isd_parse_aid(&aid, object->value, "security domain's", err);
	if (ret || aid_equal(&aid, gp_isd_aid(card)))
		return ret;
	return isd_check_aid_is_free(card, &aid, err);
}

static int store_object(struct card *card, const struct tlv *object, struct error *err)
{
	struct isd_settings settings = *isd_settings(card);

	if (object->tag != GP_TAG_AID)
		return stored_object_set(card, object->tag, object->value, err);
	aid_set(&settings.aid, object->value);
	return isd_define(card, &settings, err);
}

/* All of them, or none. */
static int store_objects(struct card *card, struct bytes objects, struct error *err)
{
	struct reader in = reader_of(objects);
	struct tlv object;
	int ret = 0;

	while (!ret && tlv_next(&in, TLV_BER, &object))
		ret = check_object(card, &object, err);

	in = reader_of(objects);
	while (!ret && tlv_next(&in, TLV_BER, &object))
		ret = store_object(card, &object, err);
	return ret;
}

/* An object may span blocks, so they are kept until they make whole ones. */
static int store_for_isd(struct isd_request *request, struct error *err)
{
	struct sequence *sequence = &request->session->sequence;
	uint8_t p1 = request->apdu.p1;
	struct bytes objects;
	uint16_t dgi;
	int ret;

	if (p1 & P1_ENCRYPTION_MASK)
		return error_set(err, -EPROTO, "the security domain takes keys through PUT KEY");
	if (sequence->kind != SEQUENCE_STORE_DATA)
		sequence_begin(sequence, SEQUENCE_STORE_DATA);
	ret = sequence_add_block(sequence, &request->apdu, STORED_DATA_MAX, err);
	if (ret)
		return ret;

	if (!find_objects(bytes_of(sequence->blocks, sequence->blocks_len), p1, &dgi, &objects))
		return p1 & P1_LAST_BLOCK ? error_set(err, -EINVAL, "the data is malformed") : 0;
	if (dgi != DGI_DATA_OBJECTS)
		return error_set(err, -ENOENT, "there is no data grouping %04X", dgi);
	sequence->blocks_len = 0;
	return store_objects(request->card, objects, err);
}

int isd_store_data(struct isd_request *request, struct error *err)
{
	struct sequence *sequence = &request->session->sequence;
	bool is_for_applet = sequence->kind == SEQUENCE_PERSONALIZATION;
	int ret = is_for_applet ? isd_store_for_applet(request, err) : store_for_isd(request, err);

	/* Clause 11.11.2.2: a refusal starts the blocks anew, but for the same applet. */
	if (request->apdu.p1 & P1_LAST_BLOCK || (ret && !is_for_applet))
		sequence_end(sequence);
	else if (ret)
		sequence->next_block = 0;
	return ret;
}
