// SPDX-License-Identifier: MIT
#include "tests/unit/usat/messages.h"

#include "lib/cat/objects.h"
#include "tests/support/install.h"

#define FIRST "F0554943A201"

/* 9Exx, SEND SHORT MESSAGE and SEND USSD, but no menu or event list. */
#define PROFILE "1701000A"

#define RECORD_SIZE 176

enum {
	INS_PLAN = 0x30,
	INS_EVENTS = 0x32,
	INS_RESULTS = 0x34,
	INS_CONTENT = 0x36,
	INS_CHECKS = 0x38,
};

int messages_install(struct card *card, const char *instance, const char *events, const char *tars)
{
	const struct install_options options = {
		.instance = test_aid(instance),
		.own = hex(events),
		.tars = hex(tars),
	};
	struct error err;

	return test_try_install(card, test_applet_path("messages"), &options, &err);
}

void messages_start(struct card *card, const char *profile)
{
	card_reset(card);
	exchange(card, "80100000%02zX %s", hex(profile).len, profile);
}

int messages_set_up(void **state)
{
	card_set_up(state);
	assert_int_equal(messages_install(*state, FIRST, "02 03 04 05 06 0A 18 79 7A", "112233"),
			 0);
	messages_start(*state, PROFILE);
	return 0;
}

static uint16_t run_command(struct card_port *port, struct bytes command, struct response *response)
{
	enum card_progress progress = card_command(port, command, response);

	while (progress == CARD_BUSY)
		progress = card_continue(port, response);
	return response_sw(response);
}

/* Through a port of its own, so that the terminal's session sees nothing of it. */
static struct bytes ask(struct card *card, uint8_t ins, uint16_t p1p2, struct bytes data)
{
	static struct response response;
	struct apdu apdu = { CLA_PROPRIETARY, ins, p1p2 >> 8, p1p2 & 0xff, data.len, data };
	struct card_port *port = card_port_open(card);
	uint16_t sw = run_command(port, hex("00A4040006" FIRST), &response);

	assert_int_equal(sw, SW_OK);
	do {
		uint8_t buffer[APDU_COMMAND_MAX];
		struct writer command = WRITER_OF_ARRAY(buffer);

		apdu_write(&command, &apdu);
		sw = run_command(port, writer_bytes(&command), &response);
		apdu.p3 = SW2(sw);
	} while (SW_IS(sw, SW_WRONG_LE));

	card_port_close(port);
	assert_int_equal(sw, SW_OK);
	return response_data(&response);
}

void messages_plan(struct card *card, uint8_t plan, uint16_t argument)
{
	ask(card, INS_PLAN, argument, bytes_of(&plan, 1));
}

struct bytes messages_events(struct card *card)
{
	return ask(card, INS_EVENTS, 0, NO_BYTES);
}

struct bytes messages_results(struct card *card)
{
	return ask(card, INS_RESULTS, 0, NO_BYTES);
}

struct bytes messages_checks(struct card *card)
{
	return ask(card, INS_CHECKS, 0, NO_BYTES);
}

struct bytes messages_content(struct card *card)
{
	static uint8_t content[8192];
	struct writer out = WRITER_OF_ARRAY(content);
	struct bytes part;

	do {
		part = ask(card, INS_CONTENT, out.len, NO_BYTES);
		write_bytes(&out, part);
	} while (part.len == APDU_LE_MAX);
	return writer_bytes(&out);
}

struct bytes messages_envelope(struct card *card, uint8_t cla, uint8_t tag, const char *objects,
			       uint8_t message_tag, struct bytes message)
{
	uint8_t envelope[APDU_LC_MAX];
	struct writer out = WRITER_OF_ARRAY(envelope);
	size_t mark = tlv_open(&out, tag);

	write_bytes(&out, hex(objects));
	tlv_write(&out, CAT_CR(message_tag), message);
	tlv_close(&out, mark);
	assert_false(out.overflow);
	return exchange(card, "%02XC20000%02zX %s", cla, out.len,
			HEX_TEXT(writer_bytes(&out), APDU_LC_MAX));
}

struct bytes messages_join(const char *start, struct bytes rest)
{
	static uint8_t joined[APDU_LC_MAX];
	struct writer out = WRITER_OF_ARRAY(joined);

	write_bytes(&out, hex(start));
	write_bytes(&out, rest);
	return writer_bytes(&out);
}

struct bytes messages_tpdu(const char *start, const char *header, struct bytes body)
{
	char before_body[2 * APDU_LC_MAX];

	snprintf(before_body, sizeof(before_body), "%s %02zX %s", start, hex(header).len + body.len,
		 header);
	return messages_join(before_body, body);
}

struct bytes messages_sms(struct card *card, const char *start, const char *header,
			  struct bytes body)
{
	return messages_envelope(card, CLA_PROPRIETARY, CAT_BER_SMS_PP_DOWNLOAD,
				 FROM_NETWORK SERVICE_CENTRE, CAT_TAG_SMS_TPDU,
				 messages_tpdu(start, header, body));
}

struct bytes messages_broadcast(struct card *card, const char *header, struct bytes content)
{
	uint8_t page[82] = { 0 };

	memcpy(page, content.data, content.len);
	return messages_envelope(card, CLA_PROPRIETARY, CAT_BER_CELL_BROADCAST_DOWNLOAD,
				 FROM_NETWORK, CAT_TAG_CELL_BROADCAST_PAGE,
				 messages_join(header, BYTES_OF_ARRAY(page)));
}

struct bytes messages_ussd(struct card *card, const char *header, struct bytes content)
{
	return messages_envelope(card, CLA_PROPRIETARY, CAT_BER_USSD_DOWNLOAD, FROM_NETWORK,
				 CAT_TAG_USSD_STRING, messages_join(header, content));
}

struct bytes messages_store(struct card *card, uint8_t number, uint8_t status, struct bytes tpdu)
{
	uint8_t record[RECORD_SIZE];
	struct writer out = WRITER_OF_ARRAY(record);

	write_u8(&out, status);
	write_bytes(&out, hex("03 912143"));
	write_bytes(&out, tpdu);
	write_fill(&out, 0xff, writer_room(&out));
	return exchange(card, "00DC%02X04B0 %s", number, HEX_TEXT(writer_bytes(&out), RECORD_SIZE));
}

struct bytes messages_fetch(struct card *card)
{
	static uint8_t command[APDU_LE_MAX + sizeof(uint16_t)];
	struct writer out = WRITER_OF_ARRAY(command);
	struct cat_command parsed;

	write_bytes(&out, exchange(card, "8012000000"));
	assert_int_equal(get_be16(command + out.len - sizeof(uint16_t)), SW_OK);
	out.len -= sizeof(uint16_t);
	assert_true(cat_command_parse(&parsed, writer_bytes(&out)));
	exchange(card, "801400000C 8103%02X%02X%02X 82028281 830100", parsed.number, parsed.type,
		 parsed.qualifier);
	return writer_bytes(&out);
}
