// SPDX-License-Identifier: MIT
/* Short messages, cell broadcast and USSD for the card (TS 31.111 clauses 7.1 and 7.6). */
#include "lib/ota/packet.h"
#include "lib/sms/download.h"
#include "lib/sms/split.h"
#include "lib/sms/ussd.h"
#include "lib/text/gsm.h"
#include "tools/terminal/messages.h"

#define DEFAULT_SENDER	     "+15550100"
#define CBS_SEPTETS	     (CBS_CONTENT_SIZE * NBBY / SEPTET_BITS)
#define DCS_CBS_UNSPECIFIED  0x0f
#define DCS_CBS_GENERAL	     0x40 /* ORed with an enum text_coding */
#define DCS_CBS_CLASS_2_DATA 0xf6

/* After a part that the card has refused, the rest is not sent, and the refusal is the answer. */
static bool goes_on(const struct terminal *terminal, int ret)
{
	return !ret && terminal_answer_is_success(terminal);
}

int terminal_deliver_tpdu(struct terminal *terminal, struct bytes tpdu, struct error *err)
{
	uint8_t buffer[APDU_LC_MAX];
	struct writer envelope = WRITER_OF_ARRAY(buffer);

	sms_pp_download_write(&envelope, default_service_centre(), tpdu);
	if (envelope.overflow)
		return error_set(err, -EINVAL, "that is too long for an envelope");
	return terminal_send_envelope(terminal, writer_bytes(&envelope), err);
}

/* A short message for the card. */
struct incoming {
	const char *sender; /* may be NULL */
	bool is_stored;	    /* in EF.SMS, and not downloaded */
	uint8_t dcs;
	struct bytes header;
	struct bytes body;
};

static int deliver(struct terminal *terminal, const struct incoming *message, struct error *err)
{
	uint8_t address_buffer[SMS_ADDRESS_MAX], time_buffer[SMS_TIMESTAMP_SIZE];
	uint8_t tpdu_buffer[SMS_TPDU_MAX];
	struct writer address = WRITER_OF_ARRAY(address_buffer);
	struct writer timestamp = WRITER_OF_ARRAY(time_buffer);
	struct writer tpdu = WRITER_OF_ARRAY(tpdu_buffer);
	struct sms sms = { SMS_DELIVER | SMS_NO_MORE_MESSAGES, .dcs = message->dcs };
	struct sms_splitter splitter;
	struct tm time;
	int ret = 0;

	if (sms_address_encode(message->sender ?: DEFAULT_SENDER, &address, err))
		return -EINVAL;
	terminal_local_time(terminal, &time);
	sms_timestamp_write(&timestamp, &time);
	sms.address = writer_bytes(&address);
	sms.time = writer_bytes(&timestamp);
	sms.pid = message->is_stored ? 0 : SMS_PID_DATA_DOWNLOAD;

	if (!sms_split(&splitter, &sms, message->header, message->body,
		       ++terminal->message_reference))
		return error_set(err, -EINVAL, "that is too long for concatenated short messages");
	for (; sms_split_next(&splitter, &tpdu); tpdu.len = 0) {
		ret = message->is_stored ?
			      store_tpdu(terminal, writer_bytes(&tpdu), err) :
			      terminal_deliver_tpdu(terminal, writer_bytes(&tpdu), err);
		if (!goes_on(terminal, ret))
			break;
	}
	return ret;
}

int terminal_deliver_data(struct terminal *terminal, const char *sender, struct bytes header,
			  struct bytes data, struct error *err)
{
	const struct incoming message = { sender, false, SMS_DCS_CLASS_2_DATA, header, data };

	return deliver(terminal, &message, err);
}

static int deliver_text(struct terminal *terminal, struct incoming message, const char *text,
			enum text_coding gsm_coding, struct error *err)
{
	struct body body;

	if (encode_body(&body, text, gsm_coding, err))
		return -EINVAL;
	message.dcs = body.coding == TEXT_UNPACKED ? SMS_DCS_CLASS_2_DATA :
						     SMS_DCS_CLASS_2 | body.coding;
	message.body = writer_bytes(&body.out);
	return deliver(terminal, &message, err);
}

int terminal_deliver_text(struct terminal *terminal, const char *sender, const char *text,
			  bool packed, struct error *err)
{
	return deliver_text(terminal, (struct incoming){ .sender = sender }, text,
			    packed ? TEXT_PACKED : TEXT_UNPACKED, err);
}

int terminal_store_text(struct terminal *terminal, const char *sender, const char *text,
			bool packed, struct error *err)
{
	return deliver_text(terminal, (struct incoming){ sender, .is_stored = true }, text,
			    packed ? TEXT_PACKED : TEXT_UNPACKED, err);
}

/* For packed pages, @content has a septet in each byte. */
static int broadcast(struct terminal *terminal, uint16_t identifier, uint8_t dcs,
		     struct bytes content, struct error *err)
{
	bool is_packed = text_coding_of_cbs(dcs) == TEXT_PACKED;
	size_t page_size = is_packed ? CBS_SEPTETS : CBS_CONTENT_SIZE;
	size_t count = MAX(DIV_ROUND_UP(content.len, page_size), 1);
	struct cbs_page page = { ++terminal->message_reference, identifier, dcs, .count = count };
	struct reader in = reader_of(content);
	int ret = 0;

	if (count > CBS_PAGES_MAX)
		return error_set(err, -EINVAL, "that is longer than %d pages", CBS_PAGES_MAX);

	for (page.number = 1; page.number <= count; page.number++) {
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
		if (!goes_on(terminal, ret))
			break;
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

static int download_ussd(struct terminal *terminal, struct bytes string, struct error *err)
{
	uint8_t buffer[APDU_LC_MAX];
	struct writer envelope = WRITER_OF_ARRAY(buffer);

	ussd_download_write(&envelope, string);
	return terminal_send_envelope(terminal, writer_bytes(&envelope), err);
}

int terminal_ussd_text(struct terminal *terminal, const char *text, struct error *err)
{
	bool is_gsm = text_is_gsm(text);
	uint8_t buffer[1 + USSD_STRING_MAX];
	struct writer string = WRITER_OF_ARRAY(buffer);

	write_u8(&string, is_gsm ? DCS_CBS_UNSPECIFIED : DCS_CBS_GENERAL | TEXT_UCS2);
	if (text_encode(is_gsm ? TEXT_PACKED : TEXT_UCS2, text, &string, err))
		return -EINVAL;
	return download_ussd(terminal, writer_bytes(&string), err);
}

static int ussd_data(struct terminal *terminal, uint8_t format, struct bytes data,
		     struct error *err)
{
	uint8_t buffer[1 + USSD_STRING_MAX];
	struct writer string = WRITER_OF_ARRAY(buffer);
	struct ussd_splitter splitter;
	int ret = 0;

	if (!ussd_split(&splitter, format, data, ++terminal->message_reference))
		return error_set(err, -EINVAL, "that is too long for concatenated USSD strings");
	for (; ussd_split_next(&splitter, &string); string.len = 0) {
		ret = download_ussd(terminal, writer_bytes(&string), err);
		if (!goes_on(terminal, ret))
			break;
	}
	return ret;
}

int terminal_ussd_data(struct terminal *terminal, struct bytes data, struct error *err)
{
	return ussd_data(terminal, USSD_PFI_PROPRIETARY, data, err);
}

int terminal_deliver_packet(struct terminal *terminal, enum packet_route route, const char *sender,
			    struct bytes packet, struct error *err)
{
	static const uint8_t header[] = { SMS_IEI_COMMAND_PACKET, 0 };
	const struct incoming message = { sender, route == ROUTE_RECORD, SMS_DCS_CLASS_2_DATA,
					  BYTES_OF_ARRAY(header), packet };

	if (route == ROUTE_BROADCAST)
		return terminal_broadcast_data(terminal, CBS_SECURED_FIRST, packet, err);
	if (route == ROUTE_USSD)
		return ussd_data(terminal, USSD_PFI_SECURED, packet, err);
	return deliver(terminal, &message, err);
}

int terminal_deliver_formatted(struct terminal *terminal, enum packet_route route,
			       const char *sender, uint32_t tar, struct bytes data,
			       struct error *err)
{
	const struct ota_security security = {
		.bearer = route == ROUTE_USSD ? OTA_USSD : OTA_SMS,
		.spi2 = SPI2_POR_ALWAYS,
		.tar = tar,
	};
	uint8_t buffer[OTA_PACKET_MAX];
	struct writer packet = WRITER_OF_ARRAY(buffer);

	if (ota_command_write(&security, data, &packet, err))
		return -EINVAL;
	return terminal_deliver_packet(terminal, route, sender, writer_bytes(&packet), err);
}
