// SPDX-License-Identifier: MIT
/* The events of TS 31.130 and what their handler holds, with the values of TS 31.213 clause 5.2.2. */
#include "lib/cat/objects.h"
#include "tests/unit/ota/packets.h"
#include "tests/unit/usat/messages.h"

#define SECOND	 "F0554943A202"
#define LONG_AID "F0554943A2 00000000000000"
#define SIXTEEN	 "000102030405060708090A0B0C0D0E0F"
#define NOTHING	 "FFFF FFFF FFFF FFFF FFFF FFFF"

static struct bytes packet(uint16_t spi, const char *data)
{
	const struct ota_security security = packets_security(APPLET_TAR, spi, 1, 0);

	return packets_make(&security, data);
}

static void store(struct card *card, uint8_t number, uint8_t status, struct bytes tpdu)
{
	assert_hex(messages_store(card, number, status, tpdu), "9000");
}

static void an_unformatted_message_is_for_all_and_a_formatted_one_for_its_tar(void **state)
{
	assert_int_equal(messages_install(*state, SECOND, "02 04", "445566"), 0);
	assert_hex(messages_sms(*state, DELIVER, "", hex("C0FFEE")), "9000");
	assert_hex(messages_events(*state), "04 04");
	assert_hex(messages_results(*state), "000D 0003 000E 0003 FFFF FFFF D1 01");
	assert_hex(messages_content(*state),
		   FROM_NETWORK SERVICE_CENTRE "8B11" DELIVER "03 C0FFEE");

	assert_hex(messages_sms(*state, DELIVER_WITH_HEADER, CPI, packet(0x0000, SIXTEEN)), "9000");
	assert_hex(messages_events(*state), "02");
	assert_hex(messages_results(*state), "000D 0023 0011 0020 0021 0010 D1 01");
}

static void secured_data_is_deciphered_and_counted_without_padding(void **state)
{
	messages_sms(*state, DELIVER_WITH_HEADER, CPI, packet(0x0400, "C0FFEE"));
	assert_hex(messages_results(*state), "000D 001D 0011 001A 0021 0003 D1 01");
	assert_hex(messages_content(*state), FROM_NETWORK SERVICE_CENTRE
		   "8B2B" DELIVER_WITH_HEADER "1D" CPI
		   "0018 0D 0400 1515 112233 0000000000 07 C0FFEE 00000000000000");

	messages_sms(*state, DELIVER_WITH_HEADER, CPI, packet(0x0200, SIXTEEN));
	assert_hex(messages_results(*state), "000D 002B 0011 0028 0029 0010 D1 01");
	messages_sms(*state, DELIVER_WITH_HEADER, CPI, packet(0x0000, ""));
	assert_hex(messages_results(*state), "000D 0013 0011 0010 0021 0000 D1 01");
}

static void a_packet_that_fails_triggers_nobody(void **state)
{
	struct bytes good = packet(0x0200, SIXTEEN);
	uint8_t forged[APDU_LC_MAX];

	memcpy(forged, good.data, good.len);
	forged[good.len - 1] ^= 1;
	assert_hex(messages_sms(*state, DELIVER_WITH_HEADER, CPI, bytes_of(forged, good.len)),
		   "9000");
	assert_hex(messages_sms(*state, DELIVER_WITH_HEADER, CPI,
				bytes_of(good.data, good.len - 1)),
		   "9000");
	assert_hex(exchange(*state, "80C200000A D108" FROM_NETWORK "8B02 0402"), "6A80");
	assert_hex(exchange(*state, "80C2000006 D104" FROM_NETWORK), "6A80");
	assert_hex(messages_events(*state), "");
}

static void a_stored_message_comes_with_its_record_and_application(void **state)
{
	exchange(*state, "00A4080C04 7F106F3C");
	store(*state, 2, 0x03, messages_tpdu(DELIVER, "", hex("C0FFEE")));
	assert_hex(messages_events(*state), "05");
	assert_hex(messages_content(*state), "8202 0203" SERVICE_CENTRE "8B11" DELIVER "03 C0FFEE");

	exchange(*state, SELECT_USIM);
	exchange(*state, "00A4000C02 6F3C");
	store(*state, 1, 0x01, messages_tpdu(DELIVER_WITH_HEADER, CPI, packet(0x0400, "C0FFEE")));
	assert_hex(messages_events(*state), "03");
	assert_hex(messages_results(*state), "000D 001D 0011 001A 0021 0003 D1 01");
	assert_hex(
		messages_content(*state),
		"8202 0101" SERVICE_CENTRE "8B2B" DELIVER_WITH_HEADER "1D" CPI
		"0018 0D 0400 1515 112233 0000000000 07 C0FFEE 00000000000000 2F0C A0000000871002FF49FF0589");
	assert_hex(exchange(*state, "00B20104B0"), "01"
						   "03912143" DELIVER_WITH_HEADER "1D" CPI "0018*");
}

static void a_freed_record_or_one_to_be_sent_is_no_event(void **state)
{
	exchange(*state, "00A4080C04 7F106F3C");
	store(*state, 1, 0x00, messages_tpdu(DELIVER, "", hex("C0FFEE")));
	store(*state, 1, 0x07, hex("01 00 028121 00 04 01 41"));
	assert_hex(messages_events(*state), "");
}

static void stored_parts_are_joined_under_the_last_record(void **state)
{
	exchange(*state, "00A4080C04 7F106F3C");
	store(*state, 1, 0x03, messages_tpdu(DELIVER_WITH_HEADER, "05 0003 070202", hex("EE")));
	assert_hex(messages_events(*state), "");
	store(*state, 4, 0x03, messages_tpdu(DELIVER_WITH_HEADER, "05 0003 070201", hex("C0FF")));
	assert_hex(messages_content(*state), "8202 0403" SERVICE_CENTRE "8B11" DELIVER "03 C0FFEE");
}

static void a_broadcast_is_formatted_if_its_identifier_says_so(void **state)
{
	assert_hex(messages_broadcast(*state, "0001 107F F4 11", hex("C0FFEE")), "9000");
	assert_hex(messages_results(*state), "FFFF FFFF 0006 0052 FFFF FFFF D2 01");
	assert_hex(messages_broadcast(*state, "0001 1080 F4 11", packet(0x0001, SIXTEEN)), "9000");
	assert_hex(messages_results(*state), "FFFF FFFF 0006 0052 0016 0010 D2 01");
	assert_hex(messages_broadcast(*state, "0001 109F F4 11", packet(0x0200, SIXTEEN)), "9000");
	assert_hex(messages_results(*state), "FFFF FFFF 0006 0052 001E 0010 D2 01");
	assert_hex(messages_events(*state), "06 18 18");
}

/* TS 23.038 clause 5: coding group 9 has a user data header. */
static void a_broadcasts_message_starts_after_its_header(void **state)
{
	assert_hex(messages_broadcast(*state, "0001 1001 95 11", hex("06 050412341234 AA")),
		   "9000");
	assert_hex(messages_results(*state), "FFFF FFFF 000D 004B FFFF FFFF D2 01");
}

static void pages_are_joined_under_the_parameters_of_the_last(void **state)
{
	struct bytes whole = packet(0x0200, SIXTEEN SIXTEEN SIXTEEN SIXTEEN SIXTEEN);

	messages_broadcast(*state, "0001 1080 F4 22", bytes_of(whole.data + 82, whole.len - 82));
	messages_broadcast(*state, "0002 1080 F4 12", hex("00"));
	assert_hex(messages_events(*state), "");
	messages_broadcast(*state, "0001 1080 F4 12", bytes_of(whole.data, 82));
	assert_hex(messages_events(*state), "18");
	assert_hex(messages_results(*state), "FFFF FFFF 0006 00A4 001E 0050 D2 01");
	assert_hex(messages_content(*state), FROM_NETWORK "8C81AA 0001 1080 F4 12 0066*");
}

static void ussd_is_formatted_if_its_coding_and_first_byte_say_so(void **state)
{
	struct ota_security security = packets_security(APPLET_TAR, 0x0600, 2, 0);
	struct bytes whole;

	messages_ussd(*state, "0F", hex("01C0FFEE"));
	assert_hex(messages_results(*state), NOTHING "D9 01");
	messages_ussd(*state, "96 00", hex("C0FFEE"));

	security.bearer = OTA_USSD;
	whole = packets_make(&security, SIXTEEN);
	messages_ussd(*state, "96 01", whole);
	assert_hex(messages_results(*state), "FFFF FFFF FFFF FFFF 001A 0010 D9 01");

	messages_ussd(*state, "96 05 090202", bytes_of(whole.data + 10, whole.len - 10));
	messages_ussd(*state, "96 05 090201", bytes_of(whole.data, 10));
	assert_hex(messages_results(*state), "FFFF FFFF FFFF FFFF 001D 0010 D9 01");
	assert_hex(messages_events(*state), "7A 7A 79 79");
}

static void message_control_never_reports_an_error(void **state)
{
	const char *control = "80C200000F D50D 82028281 0603912143 06028121";

	assert_hex(exchange(*state, "%s", control), "9000");
	messages_plan(*state, POST_ERROR, 2);
	assert_hex(exchange(*state, "%s", control), "A5A5 9000");
	assert_hex(messages_events(*state), "0A 0A");
	assert_hex(messages_results(*state), NOTHING "D5 01");
}

static void a_tar_comes_from_the_aid_unless_the_parameters_give_one(void **state)
{
	const struct ota_security first = packets_security(0x777777, 0x0000, 1, 0);
	const struct ota_security second = packets_security(0x888888, 0x0000, 1, 0);

	assert_int_equal(messages_install(*state, LONG_AID "777777 01", "02", ""), 0);
	assert_int_equal(messages_install(*state, LONG_AID "888888 01", "02", "999999"), 0);
	messages_sms(*state, DELIVER_WITH_HEADER, CPI, packets_make(&second, ""));
	assert_hex(messages_events(*state), "");
	messages_sms(*state, DELIVER_WITH_HEADER, CPI, packets_make(&first, ""));
	assert_hex(messages_events(*state), "02");
}

static void the_offsets_follow_the_length_of_the_address(void **state)
{
	messages_sms(*state, "44 0C91214365870921 7F F6 62211280000000", CPI,
		     packet(0x0000, SIXTEEN));
	assert_hex(messages_results(*state), "0012 0023 0016 0020 0026 0010 D1 01");
	messages_sms(*state, DELIVER, "", NO_BYTES);
	assert_hex(messages_results(*state), "000D 0000 000E 0000 FFFF FFFF D1 01");
}

static void the_first_of_two_tpdus_counts(void **state)
{
	messages_envelope(*state, CLA_PROPRIETARY, CAT_BER_SMS_PP_DOWNLOAD,
			  FROM_NETWORK "8B11" DELIVER "03 C0FFEE", CAT_TAG_SMS_TPDU,
			  messages_tpdu(DELIVER, "", hex(SIXTEEN)));
	assert_hex(messages_events(*state), "04");
	assert_hex(messages_results(*state), "000D 0003 000E 0003 FFFF FFFF D1 01");
}

/* The most that two messages hold is 0xFA bytes of secured data. */
static void a_packet_in_parts_has_the_service_centre_of_the_last(void **state)
{
	char data[2 * 0xfa + 1] = "";
	struct bytes whole;

	memset(data, 'E', sizeof(data) - 1);
	whole = packet(0x0000, data);
	messages_sms(*state, DELIVER_WITH_HEADER, "05 0003 010202",
		     bytes_of(whole.data + 132, 134));
	assert_hex(messages_events(*state), "");
	messages_envelope(*state, CLA_PROPRIETARY, CAT_BER_SMS_PP_DOWNLOAD,
			  FROM_NETWORK "0603 916587", CAT_TAG_SMS_TPDU,
			  messages_tpdu(DELIVER_WITH_HEADER, "07 0003 010201 7000",
					bytes_of(whole.data, 132)));

	assert_hex(messages_events(*state), "02");
	assert_hex(messages_results(*state), "000D 010D 0011 010A 0021 00FA D1 01");
	assert_hex(messages_content(*state),
		   FROM_NETWORK "0603 916587 8B82011B" DELIVER_WITH_HEADER "0D" CPI "0108 0D*");
	assert_hex(messages_checks(*state), ALL_CHECKS);
}

static void the_last_part_can_be_repeated_after_busy_but_not_after_success(void **state)
{
	messages_plan(*state, THROW, SW_TOOLKIT_BUSY);
	assert_hex(messages_sms(*state, DELIVER_WITH_HEADER, "05 0003 010201", hex("C0")), "9000");
	assert_hex(messages_sms(*state, DELIVER_WITH_HEADER, "05 0003 010202", hex("DE")), "9300");
	messages_plan(*state, 0, 0);
	assert_hex(messages_sms(*state, DELIVER_WITH_HEADER, "05 0003 010202", hex("DE")), "9000");
	assert_hex(messages_sms(*state, DELIVER_WITH_HEADER, "05 0003 010202", hex("DE")), "9000");
	assert_hex(messages_events(*state), "04 04");
	assert_hex(messages_content(*state), FROM_NETWORK SERVICE_CENTRE "8B10" DELIVER "02 C0DE");
}

static void a_reset_drops_the_parts(void **state)
{
	messages_sms(*state, DELIVER_WITH_HEADER, "05 0003 010201", hex("C0"));
	messages_start(*state, "0301");
	messages_sms(*state, DELIVER_WITH_HEADER, "05 0003 010202", hex("DE"));
	assert_hex(messages_events(*state), "");
}

/* Clause 6.6: also for the events of TS 102 241, and while another message comes. */
static void the_usat_handler_is_a_second_view_of_the_envelope(void **state)
{
	assert_int_equal(messages_install(*state, SECOND, "FF", ""), 0);
	assert_hex(exchange(*state, "80C2000006 0104" FROM_NETWORK), "9000");
	assert_hex(messages_results(*state), NOTHING "01 01");
	assert_hex(messages_checks(*state), ALL_CHECKS);

	messages_plan(*state, SEND, 0);
	assert_hex(messages_sms(*state, DELIVER, "", hex(SIXTEEN)), "910B");
	assert_hex(messages_ussd(*state, "0F", hex("C0FFEE")), "910B");
	messages_fetch(*state);
	assert_hex(messages_events(*state), "FF 04 7A");
	assert_hex(messages_checks(*state), ALL_CHECKS);
}

/* TS 31.130 table 1 beside TS 102 223 clause 8.25 and TS 31.111 clause 8.25. */
static void the_3gpp_downloads_are_asked_for_and_raised(void **state)
{
	static const uint8_t downloads[][2] = {
		{ 30, 0x11 },  { 31, 0x12 }, { 33, 0x15 },  { 119, 0x17 },
		{ 120, 0x18 }, { 37, 0x1d }, { 118, 0x1e },
	};

	assert_int_equal(messages_install(*state, SECOND, "1E 1F 21 25 76 77 78", ""), 0);
	messages_start(*state, "01010000 01");
	assert_hex(messages_fetch(*state), "D012 8103010500 82028182 9907 11121517181D1E");

	for (size_t i = 0; i < ARRAY_SIZE(downloads); i++) {
		assert_hex(exchange(*state, "80C2000009 D607 9901%02X" FROM_NETWORK,
				    downloads[i][1]),
			   "9000");
		assert_true(bytes_equal(messages_events(*state), bytes_of(&downloads[i][0], 1)));
		assert_hex(messages_results(*state), NOTHING "D6 01");
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		messages_test(an_unformatted_message_is_for_all_and_a_formatted_one_for_its_tar),
		messages_test(secured_data_is_deciphered_and_counted_without_padding),
		messages_test(a_packet_that_fails_triggers_nobody),
		messages_test(a_stored_message_comes_with_its_record_and_application),
		messages_test(a_freed_record_or_one_to_be_sent_is_no_event),
		messages_test(stored_parts_are_joined_under_the_last_record),
		messages_test(a_broadcast_is_formatted_if_its_identifier_says_so),
		messages_test(a_broadcasts_message_starts_after_its_header),
		messages_test(pages_are_joined_under_the_parameters_of_the_last),
		messages_test(ussd_is_formatted_if_its_coding_and_first_byte_say_so),
		messages_test(message_control_never_reports_an_error),
		messages_test(a_tar_comes_from_the_aid_unless_the_parameters_give_one),
		messages_test(the_offsets_follow_the_length_of_the_address),
		messages_test(the_first_of_two_tpdus_counts),
		messages_test(a_packet_in_parts_has_the_service_centre_of_the_last),
		messages_test(the_last_part_can_be_repeated_after_busy_but_not_after_success),
		messages_test(a_reset_drops_the_parts),
		messages_test(the_usat_handler_is_a_second_view_of_the_envelope),
		messages_test(the_3gpp_downloads_are_asked_for_and_raised),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
