// SPDX-License-Identifier: MIT
/* Short messages from and for the card, and cell broadcast (TS 31.111 clauses 6.4.10 and 7.1). */
#include "lib/sms/download.h"
#include "lib/sms/split.h"
#include "lib/text/gsm.h"
#include "tools/terminal/internal.h"

#define DEFAULT_SENDER	     "+15550100"
#define MESSAGE_BODY_MAX     4096
#define CBS_SEPTETS	     (CBS_CONTENT_SIZE * NBBY / SEPTET_BITS)
#define DCS_CBS_UNSPECIFIED  0x0f
#define DCS_CBS_GENERAL	     0x40 /* ORed with an enum text_coding */
#define DCS_CBS_CLASS_2_DATA 0xf6

/* +15550199 */
static const uint8_t service_centre[] = { TON_NPI_INTERNATIONAL, 0x51, 0x55, 0x10, 0x99 };

static void write_control_request(struct writer *out, struct bytes centre, const struct sms *sms)
{
	tlv_write(out, CAT_TAG_ADDRESS, centre.len ? centre : BYTES_OF_ARRAY(service_centre));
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

/* A message's body, as sms_write_with() takes it. */
struct body {
	enum text_coding coding;
	struct writer out;
	uint8_t buffer[MESSAGE_BODY_MAX];
};

/* Text that the GSM alphabet cannot hold is UCS2, whatever @gsm_coding says. */
static int encode_body(struct body *body, const char *text, enum text_coding gsm_coding,
		       struct error *err)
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

int terminal_deliver_tpdu(struct terminal *terminal, struct bytes tpdu, struct error *err)
{
	uint8_t buffer[APDU_LC_MAX];
	struct writer envelope = WRITER_OF_ARRAY(buffer);

	sms_pp_download_write(&envelope, BYTES_OF_ARRAY(service_centre), tpdu);
	if (envelope.overflow)
		return error_set(err, -EINVAL, "that is too long for an envelope");
	return terminal_send_envelope(terminal, writer_bytes(&envelope), err);
}

static int deliver(struct terminal *terminal, const char *sender, uint8_t dcs, struct bytes header,
		   struct bytes body, struct error *err)
{
	uint8_t address_buffer[SMS_ADDRESS_MAX], time_buffer[SMS_TIMESTAMP_SIZE];
	uint8_t tpdu_buffer[SMS_TPDU_MAX];
	struct writer address = WRITER_OF_ARRAY(address_buffer);
	struct writer timestamp = WRITER_OF_ARRAY(time_buffer);
	struct writer tpdu = WRITER_OF_ARRAY(tpdu_buffer);
	struct sms sms = { SMS_DELIVER | SMS_NO_MORE_MESSAGES, .pid = SMS_PID_DATA_DOWNLOAD,
			   .dcs = dcs };
	struct sms_splitter splitter;
	struct tm time;
	int ret = 0;

	if (sms_address_encode(sender ?: DEFAULT_SENDER, &address, err))
		return -EINVAL;
	terminal_local_time(terminal, &time);
	sms_timestamp_write(&timestamp, &time);
	sms.address = writer_bytes(&address);
	sms.time = writer_bytes(&timestamp);

	if (!sms_split(&splitter, &sms, header, body, ++terminal->message_reference))
		return error_set(err, -EINVAL, "that is too long for concatenated short messages");
	for (; !ret && sms_split_next(&splitter, &tpdu); tpdu.len = 0)
		ret = terminal_deliver_tpdu(terminal, writer_bytes(&tpdu), err);
	return ret;
}

int terminal_deliver_data(struct terminal *terminal, const char *sender, struct bytes header,
			  struct bytes data, struct error *err)
{
	return deliver(terminal, sender, SMS_DCS_CLASS_2_DATA, header, data, err);
}

int terminal_deliver_text(struct terminal *terminal, const char *sender, const char *text,
			  bool packed, struct error *err)
{
	struct body body;
	uint8_t dcs;

	if (encode_body(&body, text, packed ? TEXT_PACKED : TEXT_UNPACKED, err))
		return -EINVAL;
	dcs = body.coding == TEXT_UNPACKED ? SMS_DCS_CLASS_2_DATA : SMS_DCS_CLASS_2 | body.coding;
	return deliver(terminal, sender, dcs, NO_BYTES, writer_bytes(&body.out), err);
}

/* For packed pages, @content has a septet in each byte. */
static int broadcast(struct terminal *terminal, uint16_t identifier, uint8_t dcs,
		     struct bytes content, struct error *err)
{
	bool is_packed = text_coding_of_cbs(dcs) == TEXT_PACKED;
	size_t page_size = is_packed ? CBS_SEPTETS : CBS_CONTENT_SIZE;
	size_t count = DIV_ROUND_UP(content.len, page_size);
	struct cbs_page page = { ++terminal->message_reference, identifier, dcs, .count = count };
	struct reader in = reader_of(content);
	int ret = 0;

	if (count > CBS_PAGES_MAX)
		return error_set(err, -EINVAL, "that is longer than %d pages", CBS_PAGES_MAX);

	for (page.number = 1; !ret && in.left; page.number++) {
		uint8_t packed_buffer[CBS_CONTENT_SIZE], envelope_buffer[APDU_LC_MAX];
		struct writer packed = WRITER_OF_ARRAY(packed_buffer);
		struct writer envelope = WRITER_OF_ARRAY(envelope_buffer);

		page.content = read_bytes(&in, MIN(in.left, page_size));
		if (is_packed) {
			gsm_pack(&packed, page.content, 0);
			page.content = writer_bytes(&packed);
		}
		cell_broadcast_download_write(&envelope, &page);
		ret = terminal_send_envelope(terminal, writer_bytes(&envelope), err);
	}
	return ret;
}

int terminal_broadcast_data(struct terminal *terminal, uint16_t identifier, struct bytes data,
			    struct error *err)
{
	return broadcast(terminal, identifier, DCS_CBS_CLASS_2_DATA, data, err);
}

int terminal_broadcast_text(struct terminal *terminal, uint16_t identifier, const char *text,
			    struct error *err)
{
	struct body body;
	bool is_ucs2;
	size_t page_size;

	if (encode_body(&body, text, TEXT_PACKED, err))
		return -EINVAL;
	is_ucs2 = body.coding == TEXT_UCS2;
	page_size = is_ucs2 ? CBS_CONTENT_SIZE : CBS_SEPTETS;

	/* TS 23.038 clause 6.1.2.2: carriage returns fill the last page. */
	while (!body.out.overflow && (!body.out.len || body.out.len % page_size))
		write_number(&body.out, GSM_CARRIAGE_RETURN, is_ucs2 ? sizeof(uint16_t) : 1);
	return broadcast(terminal, identifier,
			 is_ucs2 ? DCS_CBS_GENERAL | TEXT_UCS2 : DCS_CBS_UNSPECIFIED,
			 writer_bytes(&body.out), err);
}
