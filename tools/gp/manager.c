// SPDX-License-Identifier: MIT
#include "tools/gp/manager.h"

#include "lib/gp/life_cycle.h"
#include "lib/tlv.h"

/* What a card that gives no reasons may mean (GlobalPlatform 2.3 chapter 11). */
static const struct {
	uint16_t sw;
	const char *meaning;
} meanings[] = {
	{ SW_MEMORY_PROBLEM, "it could not store the change" },
	{ SW_SECURITY_NOT_SATISFIED,
	  "security status not satisfied; try another --security-level" },
	{ SW_CONDITIONS_NOT_SATISFIED, "the AID is taken, or the object is in use" },
	{ SW_WRONG_DATA, "incorrect data: the CAP file, an import or an install parameter" },
	{ SW_FUNCTION_NOT_SUPPORTED, "function not supported; the card may be locked" },
	{ SW_FILE_NOT_FOUND, "application not found" },
	{ SW_NOT_ENOUGH_MEMORY, "not enough memory" },
	{ SW_REFERENCED_DATA_NOT_FOUND, "referenced data not found" },
};

/* Leaves @value empty if the card has no such object. */
static int get_data(struct card_manager *manager, uint16_t tag, struct writer *response,
		    struct bytes *value, struct error *err)
{
	const struct apdu apdu = {
		.cla = CLA_PROPRIETARY,
		.ins = INS_GET_DATA,
		.p1 = tag >> 8,
		.p2 = tag & 0xff,
	};
	struct tlv object = { 0 };
	uint16_t sw;
	int ret = manager->send(manager, &apdu, response, &sw, err);

	if (!ret)
		tlv_find(writer_bytes(response), TLV_BER, tag, &object);
	*value = object.value;
	return ret;
}

int manager_identify(struct card_manager *manager, struct error *err)
{
	uint8_t buffer[MANAGER_RESPONSE_MAX];
	struct writer response = WRITER_OF_ARRAY(buffer);
	struct bytes card_data;
	struct tlv object;
	int ret = get_data(manager, GP_TAG_CARD_DATA, &response, &card_data, err);

	manager->is_ours = tlv_find(card_data, TLV_BER, GP_TAG_RECOGNITION_DATA, &object) &&
			   tlv_find(object.value, TLV_BER, GP_TAG_PRODUCT, &object) &&
			   bytes_equal(object.value, bytes_of(GP_PRODUCT, strlen(GP_PRODUCT)));
	return ret;
}

int manager_explain(struct card_manager *manager, uint16_t sw, struct error *err)
{
	uint8_t buffer[MANAGER_RESPONSE_MAX];
	struct writer response = WRITER_OF_ARRAY(buffer);
	struct bytes reason = NO_BYTES;

	/* Without a commit, the reason is not the card manager's to know. */
	if (manager->is_ours && sw != SW_MEMORY_PROBLEM)
		get_data(manager, GP_TAG_REFUSAL_REASON, &response, &reason, err);
	if (reason.len)
		return error_set(err, -EREMOTEIO, "%.*s (%04X)", (int)reason.len,
				 (const char *)reason.data, sw);

	for (size_t i = 0; i < ARRAY_SIZE(meanings); i++)
		if (meanings[i].sw == sw)
			return error_set(err, -EREMOTEIO, "the card says %04X, %s", sw,
					 meanings[i].meaning);
	return error_set(err, -EREMOTEIO, "the card says %04X", sw);
}

int manager_run(struct card_manager *manager, uint8_t ins, uint8_t p1, uint8_t p2,
		struct bytes data, struct error *err)
{
	const struct apdu apdu = { CLA_PROPRIETARY, ins, p1, p2, data.len, data };
	uint8_t buffer[MANAGER_RESPONSE_MAX];
	struct writer response = WRITER_OF_ARRAY(buffer);
	uint16_t sw;
	int ret = manager->send(manager, &apdu, &response, &sw, err);

	if (ret)
		return ret;
	return sw == SW_OK ? 0 : manager_explain(manager, sw, err);
}

int manager_delete(struct card_manager *manager, const struct aid *aid, bool related,
		   struct error *err)
{
	uint8_t name[2 + AID_MAX];
	struct writer out = WRITER_OF_ARRAY(name);
	int ret;

	tlv_write(&out, GP_TAG_AID, aid_bytes(aid));
	ret = manager_run(manager, INS_DELETE, 0, related ? P2_DELETE_RELATED : 0,
			  writer_bytes(&out), err);
	return ret ? error_prefix(err, ret, "cannot delete %s", AID_TEXT(aid)) : 0;
}

int manager_lock(struct card_manager *manager, const struct aid *aid, bool locked,
		 struct error *err)
{
	int ret = manager_run(manager, INS_SET_STATUS, STATUS_OF_APPLICATIONS,
			      locked ? GP_LOCKED : GP_SELECTABLE, aid_bytes(aid), err);

	if (ret)
		return error_prefix(err, ret, "cannot %s %s", locked ? "lock" : "unlock",
				    AID_TEXT(aid));
	return 0;
}
