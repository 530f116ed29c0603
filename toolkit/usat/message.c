// SPDX-License-Identifier: MIT
#include "toolkit/usat/message.h"

#include "lib/cat/constants.h"
#include "lib/sms/download.h"
#include "lib/sms/tpdu.h"
#include "lib/text/text.h"

enum message_kind message_kind_of(uint8_t envelope_tag)
{
	if (envelope_tag == CAT_BER_CELL_BROADCAST_DOWNLOAD)
		return MESSAGE_BROADCAST;
	return envelope_tag == CAT_BER_USSD_DOWNLOAD ? MESSAGE_USSD : MESSAGE_SMS;
}

uint8_t message_tag(enum message_kind kind)
{
	static const uint8_t tags[] = {
		[MESSAGE_SMS] = CAT_TAG_SMS_TPDU,
		[MESSAGE_BROADCAST] = CAT_TAG_CELL_BROADCAST_PAGE,
		[MESSAGE_USSD] = CAT_TAG_USSD_STRING,
	};

	return tags[kind];
}

static bool parse_sms(struct message *message)
{
	struct bytes element;
	struct bytes header;
	struct sms sms;

	if (!sms_parse(&sms, message->whole))
		return false;
	sms.user_data.len = message->whole.len - message_offset(message, sms.user_data);
	message->user_data = sms.user_data;
	if (!sms_header_and_body(&sms, &header, &message->body))
		return false;

	message->is_formatted = sms_find_element(header, SMS_IEI_COMMAND_PACKET, &element);
	return true;
}

static bool parse_broadcast(struct message *message)
{
	struct cbs_page page;

	if (!cbs_page_parse(&page, message->whole))
		return false;
	message->body = page.content;
	message->is_formatted = page.message_identifier >= CBS_SECURED_FIRST &&
				page.message_identifier <= CBS_SECURED_LAST;
	return true;
}

static bool parse_ussd(struct message *message)
{
	struct reader in = reader_of(message->whole);
	struct ussd_part part;

	if (read_u8(&in) != USSD_DCS_PACKET) {
		message->body = read_rest(&in);
		return !in.overrun;
	}
	if (!ussd_part_parse(&part, message->whole))
		return false;
	message->body = part.data;
	message->is_formatted = part.format == USSD_PFI_SECURED;
	return true;
}

bool message_parse(struct message *message, enum message_kind kind, struct bytes value)
{
	*message = (struct message){ .kind = kind, .whole = value };
	switch (kind) {
	case MESSAGE_SMS:
		return parse_sms(message);
	case MESSAGE_BROADCAST:
		return parse_broadcast(message);
	default:
		return parse_ussd(message);
	}
}

bool message_secured_data(const struct message *message, struct bytes *data)
{
	return message->is_formatted &&
	       ota_command_find_data(message_bearer(message), message->body, data);
}

struct bytes message_text(const struct message *message)
{
	struct reader in = reader_of(message->body);
	struct cbs_page page;

	if (message->kind != MESSAGE_BROADCAST || message->is_formatted ||
	    !cbs_page_parse(&page, message->whole) || !text_of_cbs_has_header(page.dcs))
		return message->body;

	read_lv(&in);
	return in.overrun ? message->body : read_rest(&in);
}
