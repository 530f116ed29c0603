// SPDX-License-Identifier: MIT
/* Proactive commands, terminal responses and envelopes, an object to a line. */
#include "lib/cat/names.h"
#include "lib/cat/objects.h"
#include "lib/hex.h"
#include "lib/ota/packet.h"
#include "lib/sms/download.h"
#include "lib/sms/tpdu.h"
#include "lib/sms/ussd.h"
#include "lib/text/bcd.h"
#include "tools/trace/decoder.h"

#define HEADING_DEPTH 1
#define OBJECT_DEPTH  2
#define MS_PER_TENTH  100

typedef void value_writer(struct writer *out, struct bytes value);

static void write_hex(struct writer *out, struct bytes value)
{
	string_printf(out, "%s", HEX_TEXT(value, APDU_LE_MAX));
}

static void write_named(struct writer *out, const char *name, unsigned int value)
{
	if (name)
		string_printf(out, "%s", name);
	else
		string_printf(out, "%02X", value);
}

static void write_quoted(struct writer *out, const char *text)
{
	string_printf(out, "\"%s\"", ESCAPED(text));
}

static void write_text(struct writer *out, struct bytes value)
{
	char text[TEXT_SIZE];

	write_quoted(out, cat_text_decode(value, text, sizeof(text)));
}

static void write_alpha(struct writer *out, struct bytes value)
{
	char text[TEXT_SIZE];

	write_quoted(out, alpha_decode(value, text, sizeof(text)));
}

static void write_item(struct writer *out, struct bytes value)
{
	struct reader in = reader_of(value);

	string_printf(out, "%u ", read_u8(&in));
	write_alpha(out, read_rest(&in));
}

static void write_decimal(struct writer *out, struct bytes value)
{
	struct reader in = reader_of(value);

	string_printf(out, "%u", (unsigned int)read_number(&in, value.len));
}

static void write_address(struct writer *out, struct bytes value)
{
	char text[TEXT_SIZE];

	string_printf(out, "%s", dialling_number_decode(value, text, sizeof(text)));
}

static void write_digits(struct writer *out, struct bytes value)
{
	char text[TEXT_SIZE];

	string_printf(out, "%s", bcd_decode(value, text, sizeof(text)));
}

static void write_ussd(struct writer *out, struct bytes value)
{
	struct reader in = reader_of(value);
	uint8_t dcs = read_u8(&in);
	struct bytes string = read_rest(&in);
	char text[TEXT_SIZE];

	if (dcs == USSD_DCS_PACKET)
		write_hex(out, string);
	else
		write_quoted(out, text_decode(text_coding_of_cbs(dcs), string, text, sizeof(text)));
}

static void write_result(struct writer *out, struct bytes value)
{
	struct reader in = reader_of(value);
	uint8_t result = read_u8(&in);

	write_named(out, cat_result_name(result), result);
	if (in.left) {
		string_printf(out, ", ");
		write_hex(out, read_rest(&in));
	}
}

static void write_events(struct writer *out, struct bytes value)
{
	for (size_t i = 0; i < value.len; i++) {
		string_printf(out, "%s", i ? ", " : "");
		write_named(out, cat_event_name(value.data[i]), value.data[i]);
	}
}

static void write_duration(struct writer *out, struct bytes value)
{
	uint32_t tenths = cat_duration_ms(value) / MS_PER_TENTH;

	string_printf(out, "%u.%u s", tenths / 10, tenths % 10);
}

static void write_timer_value(struct writer *out, struct bytes value)
{
	string_printf(out, "%u s", cat_timer_seconds(value));
}

static void write_range(struct writer *out, struct bytes value)
{
	struct reader in = reader_of(value);
	unsigned int min = read_u8(&in);

	string_printf(out, "%u to %u", min, read_u8(&in));
}

static void write_location(struct writer *out, struct bytes value)
{
	struct reader in = reader_of(value);
	uint8_t plmn[PLMN_SIZE];
	char text[PLMN_TEXT_SIZE];

	read_into(&in, plmn, sizeof(plmn));
	string_printf(out, "%s ", plmn_decode(plmn, text));
	write_hex(out, read_rest(&in));
}

/* TS 23.048 table 6. The first part of a long packet has all of this. */
static void write_command_header(struct writer *out, struct bytes packet)
{
	struct reader in = reader_of(packet);
	unsigned int spi, keys, tar;

	read_u16(&in);
	read_u8(&in);
	spi = read_u16(&in);
	keys = read_u16(&in);
	tar = read_number(&in, TAR_SIZE);

	string_printf(out, "command packet ");
	if (!in.overrun)
		string_printf(out, "for TAR %06X, SPI %04X, KIc and KID %04X: ", tar, spi, keys);
}

static void write_tpdu(struct writer *out, struct bytes value)
{
	struct sms_concatenation part;
	struct bytes header, body, flag;
	char text[TEXT_SIZE];
	struct sms sms;

	if (!sms_parse(&sms, value) || !sms_header_and_body(&sms, &header, &body)) {
		write_hex(out, value);
		return;
	}
	sms_address_decode(sms.address, text, sizeof(text));
	string_printf(out, "%s %s, ", sms_is_submit(&sms) ? "to" : "from", ESCAPED(text));
	if (sms_find_concatenation(header, &part))
		string_printf(out, "part %u of %u, ", part.number, part.count);

	if (sms_find_element(header, SMS_IEI_COMMAND_PACKET, &flag))
		write_command_header(out, body);
	else if (sms_find_element(header, SMS_IEI_RESPONSE_PACKET, &flag))
		string_printf(out, "response packet ");
	else if (!strstr(sms_text(&sms, text, sizeof(text)), "\uFFFD"))
		body = NO_BYTES;

	if (body.len)
		write_hex(out, body);
	else
		write_quoted(out, sms_text(&sms, text, sizeof(text)));
}

static void write_page(struct writer *out, struct bytes value)
{
	struct cbs_page page;

	if (cbs_page_parse(&page, value))
		string_printf(out, "message %u, page %u of %u", page.message_identifier,
			      page.number, page.count);
}

static value_writer *const value_writers[] = {
	[CAT_TAG_RESULT] = write_result,
	[CAT_TAG_DURATION] = write_duration,
	[CAT_TAG_ALPHA_IDENTIFIER] = write_alpha,
	[CAT_TAG_ADDRESS] = write_address,
	[CAT_TAG_USSD_STRING] = write_ussd,
	[CAT_TAG_SMS_TPDU] = write_tpdu,
	[CAT_TAG_CELL_BROADCAST_PAGE] = write_page,
	[CAT_TAG_TEXT_STRING] = write_text,
	[CAT_TAG_ITEM] = write_item,
	[CAT_TAG_ITEM_IDENTIFIER] = write_decimal,
	[CAT_TAG_RESPONSE_LENGTH] = write_range,
	[CAT_TAG_LOCATION_INFORMATION] = write_location,
	[CAT_TAG_DEFAULT_TEXT] = write_text,
	[CAT_TAG_EVENT_LIST] = write_events,
	[CAT_TAG_TIMER_IDENTIFIER] = write_decimal,
	[CAT_TAG_TIMER_VALUE] = write_timer_value,
	[CAT_TAG_AT_COMMAND] = write_alpha,
	[CAT_TAG_AT_RESPONSE] = write_alpha,
	[CAT_TAG_DTMF_STRING] = write_digits,
	[CAT_TAG_LANGUAGE] = write_alpha,
	[CAT_TAG_URL] = write_alpha,
	[CAT_TAG_CHANNEL_DATA_LENGTH] = write_decimal,
	[CAT_TAG_BUFFER_SIZE] = write_decimal,
};

static void decode_object(struct decoder *decoder, uint32_t tag, struct bytes value)
{
	value_writer *write_value = tag < ARRAY_SIZE(value_writers) ? value_writers[tag] : NULL;
	char line[TRACE_LINE_SIZE];
	struct writer out = string_writer(line, sizeof(line));

	write_named(&out, cat_tag_name(tag), tag);
	if (value.len) {
		string_printf(&out, ": ");
		(write_value ?: write_hex)(&out, value);
	}
	decoder_detail(decoder, OBJECT_DEPTH, "%s", string_finish(&out));
}

/* The command details are in the heading, and the device identities seldom tell anything. */
static void decode_objects(struct decoder *decoder, struct bytes objects)
{
	struct reader in = reader_of(objects);
	struct tlv tlv;

	while (tlv_next(&in, TLV_COMPREHENSION, &tlv)) {
		uint32_t tag = tlv_plain_tag(tlv.tag);

		if (tag != CAT_TAG_COMMAND_DETAILS && tag != CAT_TAG_DEVICE_IDENTITIES)
			decode_object(decoder, tag, tlv.value);
	}
	if (in.overrun)
		decoder_detail(decoder, OBJECT_DEPTH, "a malformed object");
}

void decode_proactive_command(struct decoder *decoder, struct bytes coded)
{
	char line[TRACE_LINE_SIZE];
	struct writer out = string_writer(line, sizeof(line));
	struct cat_command command;
	bool is_well_formed = cat_command_parse(&command, coded);
	unsigned int channel = command.destination - CAT_DEVICE_CHANNEL;

	if (!coded.len)
		return;
	decoder->input_is_hidden = command.type == CAT_GET_INPUT &&
				   command.qualifier & CAT_INPUT_HIDDEN;

	write_named(&out, cat_command_name(command.type), command.type);
	if (channel >= 1 && channel <= CAT_CHANNELS)
		string_printf(&out, ", channel %u", channel);
	if (command.qualifier)
		string_printf(&out, ", qualifier %02X", command.qualifier);
	if (!is_well_formed)
		string_printf(&out, ", malformed");
	decoder_detail(decoder, HEADING_DEPTH, "%s", string_finish(&out));
	decode_objects(decoder, command.objects);
}

void decode_terminal_response(struct decoder *decoder, struct bytes objects)
{
	struct reader details = reader_of(cat_value(objects, CAT_TAG_COMMAND_DETAILS));

	read_u8(&details);
	decoder_detail(decoder, HEADING_DEPTH, "to %s",
		       cat_command_name(read_u8(&details)) ?: "an unknown command");
	decode_objects(decoder, objects);
}

void decode_envelope(struct decoder *decoder, struct bytes coded)
{
	struct reader in = reader_of(coded);
	struct tlv envelope;

	if (!tlv_next(&in, TLV_BYTE_TAG, &envelope) || !cat_template_name(envelope.tag))
		return;
	decoder_detail(decoder, HEADING_DEPTH, "%s", cat_template_name(envelope.tag));
	decode_objects(decoder, envelope.value);
}
