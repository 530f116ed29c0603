// SPDX-License-Identifier: MIT
#include "lib/sms/download.h"
#include "lib/sms/split.h"
#include "tests/support/test.h"

/* TS 51.010-4: SMS-PP (SEND SHORT MESSAGE) message 1.3, and (Data Download) message 1.6.1 */
#define SUBMIT	"01 01 099110325476F8 40 F0 0D 53F45B4E0735CBF379F85C06"
#define DELIVER "04 04912143 7F F6 89101000000000 0D 53686F7274204D657373616765"

static char text[TEXT_SIZE];
static uint8_t buffer[255];

static void a_submit_is_read_and_written_again(void **state)
{
	struct writer out = WRITER_OF_ARRAY(buffer);
	struct sms sms;

	assert_true(sms_parse(&sms, hex(SUBMIT "FFFF")));
	assert_string_equal(sms_address_decode(sms.address, text, sizeof(text)), "+012345678");
	assert_string_equal(sms_text(&sms, text, sizeof(text)), "Short Message");
	sms_write_with(&out, &sms, NO_BYTES, bytes_of("Short Message", 13));
	assert_hex(writer_bytes(&out), SUBMIT);
}

static void a_tpdu_that_is_cut_short_is_refused(void **state)
{
	struct bytes tpdu = hex(DELIVER);
	struct sms sms;

	assert_true(sms_parse(&sms, tpdu));
	while (tpdu.len--)
		assert_false(sms_parse(&sms, tpdu));
}

/* TS 23.040 clause 9.2.3.24: one fill bit after six bytes of header. */
static void packed_text_starts_on_a_septet_boundary(void **state)
{
	struct sms_concatenation part;
	struct bytes header, body;
	struct sms sms;

	assert_true(sms_parse(&sms, hex("41 00 0281 21 00 00 09 050003CC0202 9069")));
	assert_string_equal(sms_text(&sms, text, sizeof(text)), "Hi");
	assert_true(sms_header_and_body(&sms, &header, &body));
	assert_true(sms_find_concatenation(header, &part));
	assert_int_equal(part.reference, 0xcc);
	assert_int_equal(part.number, 2);
	assert_false(sms_find_concatenation(hex("0003CC0203"), &part));
}

static struct bytes next_part(struct sms_splitter *splitter)
{
	struct writer out = WRITER_OF_ARRAY(buffer);

	assert_true(sms_split_next(splitter, &out));
	assert_false(out.overflow);
	return writer_bytes(&out);
}

/* TS 23.048 clause 6.3: only the first part has the command packet's element. */
static void a_long_packet_is_concatenated(void **state)
{
	struct sms sms = { SMS_SUBMIT, .address = hex("028121"), .dcs = SMS_DCS_CLASS_2_DATA };
	static const uint8_t packet[138];
	struct sms_splitter splitter;

	assert_int_equal(sms_split(&splitter, &sms, hex("7000"), bytes_of(packet, 137), 9), 1);
	assert_hex(next_part(&splitter), "41 00 028121 00 F6 8C 027000 00*");

	assert_int_equal(sms_split(&splitter, &sms, hex("7000"), bytes_of(packet, 138), 9), 2);
	assert_hex(next_part(&splitter), "41 00 028121 00 F6 8C 07 0003090201 7000 00*");
	assert_hex(next_part(&splitter), "41 00 028121 00 F6 0C 05 0003090202 000000000000");
	assert_false(sms_split_next(&splitter, NULL));
}

/* TS 23.040 clause 9.2.3.24.1 */
static void an_escape_stays_with_its_character(void **state)
{
	struct sms sms = { SMS_SUBMIT, .address = hex("028121") };
	struct sms_splitter splitter;
	uint8_t septets[161];

	memset(septets, 'e', sizeof(septets));
	septets[152] = 0x1b;
	assert_int_equal(sms_split(&splitter, &sms, NO_BYTES, BYTES_OF_ARRAY(septets), 1), 2);
	next_part(&splitter);
	assert_true(sms_parse(&sms, next_part(&splitter)));
	assert_string_equal(sms_text(&sms, text, sizeof(text)), "€eeeeeee");
}

/* TS 23.040 clauses 9.1.2.5 and 9.2.3.11 */
static void addresses_count_digits_and_zones_count_quarters(void **state)
{
	struct tm time = { 9, 8, 7, 6, 4, 102, .tm_gmtoff = -5 * 3600 };
	struct writer out = WRITER_OF_ARRAY(buffer);
	struct error err;

	assert_int_equal(sms_address_encode("+012345678", &out, &err), 0);
	sms_timestamp_write(&out, &time);
	assert_hex(writer_bytes(&out), "099110325476F8 205060708090 0A");
	assert_string_equal(sms_address_decode(hex("04D0C834"), text, sizeof(text)), "Hi");
}

/* TS 51.010-4: ENVELOPE SMS-PP DOWNLOAD 1.6.2 and SMS-CB DOWNLOAD 1.1 */
static void envelopes_come_from_the_network(void **state)
{
	struct writer out = WRITER_OF_ARRAY(buffer);
	struct cbs_page page;

	sms_pp_download_write(&out, hex("9111223344556677F8"), hex(DELIVER));
	assert_hex(writer_bytes(&out), "D12D 82028381 06099111223344556677F8 8B1C" DELIVER);

	out.len = 0;
	assert_true(cbs_page_parse(&page, hex("C011 1001 01 11 C3329B")));
	assert_int_equal(page.message_identifier, 0x1001);
	cell_broadcast_download_write(&out, &page);
	assert_hex(writer_bytes(&out), "D25E 82028381 8C58 C011 1001 01 11 C3329B*");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_submit_is_read_and_written_again),
		cmocka_unit_test(a_tpdu_that_is_cut_short_is_refused),
		cmocka_unit_test(packed_text_starts_on_a_septet_boundary),
		cmocka_unit_test(a_long_packet_is_concatenated),
		cmocka_unit_test(an_escape_stays_with_its_character),
		cmocka_unit_test(addresses_count_digits_and_zones_count_quarters),
		cmocka_unit_test(envelopes_come_from_the_network),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
