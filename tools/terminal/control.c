// SPDX-License-Identifier: MIT
/*
 * Call control and MO short message control (TS 31.111 clause 7.3). The card is always asked,
 * whatever its service table says; one that does not know the envelope allows everything.
 */
#include "tools/terminal/internal.h"

static void read_verdict(struct terminal *terminal, struct bytes response, struct verdict *verdict)
{
	struct reader in = reader_of(response);
	char alpha[TEXT_SIZE];
	struct bytes value;
	struct tlv tlv;

	if (!tlv_next(&in, TLV_BYTE_TAG, &tlv))
		return;
	if (*alpha_decode(cat_value(tlv.value, CAT_TAG_ALPHA_IDENTIFIER), alpha, sizeof(alpha)))
		notify_text(terminal, NOTICE_TEXT, "%s", alpha);

	if (tlv.tag == CAT_CONTROL_NOT_ALLOWED)
		verdict->result = CAT_RESULT_CALL_CONTROL_PERMANENT;
	if (tlv.tag == CAT_CONTROL_MODIFIED && (cat_find(tlv.value, CAT_TAG_ADDRESS, &value) ||
						cat_find(tlv.value, CAT_TAG_SS_STRING, &value) ||
						cat_find(tlv.value, CAT_TAG_USSD_STRING, &value)))
		verdict->objects = tlv.value;
}

int ask_card(struct terminal *terminal, uint8_t ber_tag, struct bytes request,
	     struct verdict *verdict, struct error *err)
{
	struct writer response = WRITER_OF_ARRAY(verdict->buffer);
	uint8_t buffer[APDU_LC_MAX];
	struct writer out = WRITER_OF_ARRAY(buffer);
	size_t envelope = tlv_open(&out, ber_tag);
	uint16_t sw;
	int ret;

	cat_write_devices(&out, CAT_DEVICE_TERMINAL, CAT_DEVICE_UICC);
	write_bytes(&out, request);
	write_location(terminal, &out);
	tlv_close(&out, envelope);

	verdict->objects = request;
	verdict->result = out.overflow ? CAT_RESULT_BEYOND_CAPABILITIES : CAT_RESULT_OK;
	if (out.overflow)
		return 0;

	ret = link_envelope(terminal, writer_bytes(&out), &response, &sw, err);
	if (!ret && sw == SW_TOOLKIT_BUSY)
		verdict->result = CAT_RESULT_CALL_CONTROL_TEMPORARY;
	else if (!ret)
		read_verdict(terminal, writer_bytes(&response), verdict);
	return ret;
}

bool request_is_stopped(struct terminal *terminal, const struct verdict *verdict,
			const char *number, struct reply *reply)
{
	if (verdict->result == CAT_RESULT_CALL_CONTROL_PERMANENT) {
		notify(terminal, NOTICE_BARRED, "", number, NO_BYTES);
		reply_cause(reply, verdict->result, CAT_CONTROL_ACTION_NOT_ALLOWED);
	} else if (verdict->result != CAT_RESULT_OK) {
		reply_result(reply, verdict->result);
	} else if (terminal->settings.service != CAT_SERVICE_NORMAL) {
		reply_cause(reply, CAT_RESULT_TERMINAL_UNABLE, CAT_UNABLE_NO_SERVICE);
	} else {
		return false;
	}
	return true;
}

int user_request_status(const struct reply *reply, struct error *err)
{
	switch (reply->result) {
	case CAT_RESULT_CALL_CONTROL_TEMPORARY:
		return error_set(err, -EINVAL, "the card is too busy to allow it");
	case CAT_RESULT_TERMINAL_UNABLE:
		return error_set(err, -EINVAL, "the phone has no service");
	case CAT_RESULT_BEYOND_CAPABILITIES:
		return error_set(err, -EINVAL, "that is too long for an envelope");
	}
	return 0;
}
