// SPDX-License-Identifier: MIT
/* Short messages from the card and from the user (TS 31.111 clauses 6.4.10 and 7.3.2). */
#include "tools/terminal/messages.h"

/* +15550199 */
static const uint8_t service_centre[] = { TON_NPI_INTERNATIONAL, 0x51, 0x55, 0x10, 0x99 };

struct bytes default_service_centre(void)
{
	return BYTES_OF_ARRAY(service_centre);
}

static void write_control_request(struct writer *out, struct bytes centre, const struct sms *sms)
{
	tlv_write(out, CAT_TAG_ADDRESS, centre.len ? centre : default_service_centre());
	tlv_write(out, CAT_TAG_ADDRESS, bytes_of(sms->address.data + 1, sms->address.len - 1));
}

/* The second address of the card's answer is the destination. */
static void redirect(struct sms *sms, struct bytes objects, struct writer *address)
{
	char number[NUMBER_SIZE];
	struct error ignored;
	struct bytes value;

	if (!cat_find_nth(objects, CAT_TAG_ADDRESS, 1, &value) ||
	    bytes_equal(value, bytes_of(sms->address.data + 1, sms->address.len - 1)))
		return;
	dialling_number_decode(value, number, sizeof(number));
	if (!sms_address_encode(number, address, &ignored))
		sms->address = writer_bytes(address);
}

static int submit(struct terminal *terminal, struct bytes centre, struct sms sms,
		  struct reply *reply, struct error *err)
{
	uint8_t request_buffer[2 * APDU_LE_MAX], address_buffer[SMS_ADDRESS_MAX];
	uint8_t tpdu_buffer[APDU_LE_MAX];
	struct writer request = WRITER_OF_ARRAY(request_buffer);
	struct writer address = WRITER_OF_ARRAY(address_buffer);
	struct writer tpdu = WRITER_OF_ARRAY(tpdu_buffer);
	char number[NUMBER_SIZE], text[TEXT_SIZE];
	struct verdict verdict;
	int ret;

	write_control_request(&request, centre, &sms);
	ret = ask_card(terminal, CAT_BER_MO_SHORT_MESSAGE_CONTROL, writer_bytes(&request), &verdict,
		       err);
	if (ret)
		return ret;
	redirect(&sms, verdict.objects, &address);
	sms_address_decode(sms.address, number, sizeof(number));
	if (request_is_stopped(terminal, &verdict, number, reply))
		return 0;

	sms_write(&tpdu, &sms);
	notify(terminal, NOTICE_SMS, sms_text(&sms, text, sizeof(text)), number,
	       writer_bytes(&tpdu));
	return 0;
}

/* The card's 8-bit data becomes packed text. Returns false if it is too long even so. */
static bool pack(struct sms *sms, struct writer *tpdu)
{
	struct bytes header, body;

	if (text_coding_of_sms(sms->dcs) != TEXT_UNPACKED)
		return true;
	sms->dcs &= ~TEXT_UNPACKED;
	if (!sms_header_and_body(sms, &header, &body))
		return false;
	sms_write_with(tpdu, sms, header, body);
	return !tpdu->overflow && sms_parse(sms, writer_bytes(tpdu));
}

int handle_send_short_message(struct terminal *terminal, struct reply *reply, struct error *err)
{
	bool must_pack = terminal->session.command.qualifier & CAT_SMS_PACKING_REQUIRED;
	uint8_t buffer[SMS_TPDU_MAX];
	struct writer packed = WRITER_OF_ARRAY(buffer);
	struct sms sms;

	if (!sms_parse(&sms, command_value(terminal, CAT_TAG_SMS_TPDU)) || !sms_is_submit(&sms) ||
	    (must_pack && !pack(&sms, &packed)) || sms.user_data.len > SMS_USER_DATA_MAX)
		return reply_result(reply, CAT_RESULT_DATA_NOT_UNDERSTOOD);
	return submit(terminal, command_value(terminal, CAT_TAG_ADDRESS), sms, reply, err);
}

int encode_body(struct body *body, const char *text, enum text_coding gsm_coding, struct error *err)
{
	bool is_gsm = text_is_gsm(text);

	body->coding = is_gsm ? gsm_coding : TEXT_UCS2;
	body->out = WRITER_OF_ARRAY(body->buffer);
	return text_encode(is_gsm ? TEXT_UNPACKED : TEXT_UCS2, text, &body->out, err) ? -EINVAL : 0;
}

int terminal_submit_sms(struct terminal *terminal, const char *number, const char *text,
			struct error *err)
{
	uint8_t address_buffer[SMS_ADDRESS_MAX], tpdu_buffer[SMS_TPDU_MAX];
	struct writer address = WRITER_OF_ARRAY(address_buffer);
	struct writer tpdu = WRITER_OF_ARRAY(tpdu_buffer);
	struct sms sms = { SMS_SUBMIT, .reference = ++terminal->message_reference };
	struct reply reply = { .result = CAT_RESULT_OK };
	struct body body;
	int ret;

	if (sms_address_encode(number, &address, err) || encode_body(&body, text, TEXT_PACKED, err))
		return -EINVAL;
	sms.address = writer_bytes(&address);
	sms.dcs = body.coding;
	sms_write_with(&tpdu, &sms, NO_BYTES, writer_bytes(&body.out));
	if (tpdu.overflow || !sms_parse(&sms, writer_bytes(&tpdu)))
		return error_set(err, -EINVAL, "the text does not fit in one short message");

	ret = submit(terminal, NO_BYTES, sms, &reply, err);
	return ret ? ret : user_request_status(&reply, err);
}
