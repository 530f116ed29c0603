// SPDX-License-Identifier: MIT
#include "tests/unit/sim/sim.h"

#include "lib/hex.h"
#include "lib/tlv.h"

#define TEXT_MAX 1024

#define PAGE_CONTENT_SIZE 82
#define SMS_RECORD_SIZE	  176

int sim_setup_in_class_80(void **state)
{
	handset_class = CLA_PROPRIETARY;
	return probe_setup(state);
}

int sim_setup_in_class_a0(void **state)
{
	handset_class = CLA_GSM;
	return probe_setup(state);
}

void sim_start_with(const char *registration, int event, const char *script)
{
	sim_probe_install('A', SIM_EVERYTHING, registration);
	probe_on('A', event, script);
	handset_start_quiet();
}

void sim_begin_proactive_session(void)
{
	probe_install('Z', WITH_MENU("01 007A"), "initMenuEntry 015A");
	probe_on('Z', 7, SAY_HI);
	assert_hex(handset_select_item(0x7a, false), "9110");
	assert_hex(handset_fetch(), DISPLAY_HI);
	probe_journal();
}

struct bytes handset_send_envelope(uint8_t tag, const char *content)
{
	uint8_t envelope[APDU_LC_MAX];
	struct writer out = WRITER_OF_ARRAY(envelope);

	tlv_write(&out, tag, hex(content));
	return transmit(card, "%02XC20000%02zX %s", handset_class, out.len,
			HEX_TEXT(writer_bytes(&out), APDU_LC_MAX));
}

struct bytes handset_sms(const char *tpdu)
{
	char content[TEXT_MAX];

	snprintf(content, sizeof(content), FROM_NETWORK "06" SERVICE_CENTRE "8B%02zX %s",
		 hex(tpdu).len, tpdu);
	return handset_send_envelope(0xd1, content);
}

/* TS 23.041: serial number, message identifier, data coding scheme, and page 1 of 1. */
struct bytes handset_broadcast(uint16_t identifier, const char *content)
{
	uint8_t page[PAGE_CONTENT_SIZE] = { 0 };
	struct writer out = WRITER_OF_ARRAY(page);
	char objects[TEXT_MAX];

	write_bytes(&out, hex(content));
	snprintf(objects, sizeof(objects), FROM_NETWORK "8C58 C001 %04X F6 11 %s", identifier,
		 HEX_TEXT(BYTES_OF_ARRAY(page), PAGE_CONTENT_SIZE));
	return handset_send_envelope(0xd2, objects);
}

struct bytes handset_store_sms(uint8_t record, const char *tpdu)
{
	uint8_t content[SMS_RECORD_SIZE];
	struct writer out = WRITER_OF_ARRAY(content);

	write_bytes(&out, hex("03" SERVICE_CENTRE));
	write_bytes(&out, hex(tpdu));
	write_fill(&out, 0xff, writer_room(&out));

	handset_select("7F10 6F3C");
	return transmit(card, "%02XDC%02X04B0 %s", handset_file_class(), record,
			HEX_TEXT(writer_bytes(&out), SMS_RECORD_SIZE));
}

struct bytes handset_get_response(uint8_t len)
{
	return transmit(card, "%02XC00000%02X", handset_file_class(), len);
}

static void select_file(uint16_t fid)
{
	if (handset_class == CLA_GSM)
		assert_hex(transmit(card, "A0A4000002 %04X", fid), "9F..");
	else
		assert_hex(transmit(card, "00A4000C02 %04X", fid), "9000");
}

void handset_select(const char *path)
{
	struct reader in = reader_of(hex(path));

	select_file(0x3f00);
	while (in.left)
		select_file(read_u16(&in));
}
