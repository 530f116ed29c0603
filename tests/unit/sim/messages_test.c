// SPDX-License-Identifier: MIT
/* TS 43.019 clauses 6.2 and 6.5: what an applet sees of a message, and how it responds. */
#include "lib/hex.h"
#include "tests/unit/ota/packets.h"
#include "tests/unit/sim/sim.h"

#define POST(status) "response, appendArray BEEF, post " status

/* TS 23.048 table 8: an unsecured response packet from SIM_TAR, with the data BEEF. */
#define PROOF "027100 000D 0A 112233 0000000000 00 00 BEEF"

/* Two bytes are waiting. */
static const char *acknowledged(void)
{
	return by_class("6102", "9F02");
}

static void rp_ack_is_9fxx(void **state)
{
	sim_start_with("setEvent 04", 4, POST("9F"));

	assert_hex(handset_sms(PLAIN_SMS), acknowledged());
	assert_hex(handset_get_response(2), "BEEF 9000");
}

static void rp_error_is_9exx(void **state)
{
	sim_start_with("setEvent 04", 4, POST("9E"));

	assert_hex(handset_sms(PLAIN_SMS), by_class("6200", "9E02"));
	assert_hex(handset_get_response(2), "BEEF 9000");
}

static void control_is_answered_with_a_ber_tlv_and_the_applets_status(void **state)
{
	sim_start_with("setEventList 090A", 9, "response, appendTLV 86 8121, postAsBERTLV 9F 02");
	probe_on('A', 10, "response, postAsBERTLV 9F 01");

	assert_hex(handset_envelope(0xd4, CALL_CONTROL), "0204 86028121 9000");
	assert_hex(handset_envelope(0xd5, MO_SMS_CONTROL), "0100 9000");

	probe_on('A', 10, "response, postAsBERTLV 9E 01");
	assert_hex(handset_send_envelope(0xd5, MO_SMS_CONTROL), by_class("6200", "9E02"));
}

static void a_response_over_256_bytes_is_refused(void **state)
{
	sim_start_with("setEvent 09", 9, "response, appendFiller 01 00FB, postAsBERTLV 9F 02");

	assert_hex(handset_envelope(0xd4, CALL_CONTROL), "9000");
	assert_journal("A:9 APDUException(3)");
}

static void the_applet_goes_on_after_posting(void **state)
{
	sim_start_with("setEvent 04", 4, POST("9F") ", clear, response, " SAY_HI);

	assert_hex(handset_sms(PLAIN_SMS), acknowledged());
	assert_hex(handset_get_response(2), "BEEF 9110");
	assert_command(DISPLAY_HI);
	assert_journal("A:4 " NO_HANDLER " " NO_HANDLER " 00");
}

static void each_applet_may_respond_until_one_posts(void **state)
{
	sim_probe_install('B', SIM_PRIORITY("02"), "setEvent 04");
	sim_probe_install('C', SIM_PRIORITY("03"), "setEvent 04");
	sim_start_with("setEvent 04", 4, "response, appendArray 00");
	probe_on('B', 4, POST("9F"));
	probe_on('C', 4, "response, envelope, findAndCopy 06");

	assert_hex(handset_sms(PLAIN_SMS), acknowledged());
	assert_hex(handset_get_response(2), "BEEF 9000");
	assert_journal("A:4 B:4 C:4 " NO_HANDLER " 912143");
}

static void or_until_one_sends(void **state)
{
	sim_probe_install('B', SIM_PRIORITY("02"), "setEvent 04");
	sim_start_with("setEvent 04", 4, "response, appendArray 00, " SAY_HI ", post 9F");
	probe_on('B', 4, "response, envelope, findAndCopy 06");

	assert_hex(handset_sms(PLAIN_SMS), "9110");
	assert_command(DISPLAY_HI);
	assert_journal("A:4 00 " NO_HANDLER " B:4 " NO_HANDLER " 912143");
}

static void the_envelope_handler_finds_the_fields_of_a_message(void **state)
{
	sim_start_with("setEventList 020409", 4, "envelope, messageFields, securedData");
	probe_on('A', 2, "envelope, messageFields, securedData");
	probe_on('A', 9, "envelope, messageFields");

	handset_sms(PLAIN_SMS);
	assert_journal("A:4 000D 0002 sim.UNAVAILABLE_ELEMENT");
	handset_sms(PACKET_SMS("0000"));
	assert_journal("A:2 000D 0015 CAFE");
	handset_envelope(0xd4, CALL_CONTROL);
	assert_journal("A:9 sim.UNAVAILABLE_ELEMENT");
}

static void a_part_that_met_a_busy_card_can_be_sent_again(void **state)
{
	const char *second = SMS_START_WITH_HEADER "07 050003070202 FE";

	sim_start_with("setEvent 04", 4, "envelope, messageFields, copyValue 000E 0002");
	assert_hex(handset_sms(SMS_START_WITH_HEADER "07 050003070201 CA"), "9000");
	sim_begin_proactive_session();
	assert_hex(handset_sms(second), "9300");
	handset_respond(RESULT_OK);

	assert_hex(handset_sms(second), "9000");
	assert_journal("00 A:4 000D 0002 CAFE");
}

static void the_proof_of_receipt_goes_in_the_delivery_report(void **state)
{
	sim_start_with("setEvent 02", 2, POST("9F"));
	assert_hex(handset_sms(PACKET_SMS("0001")), by_class("6112", "9F12"));
	assert_hex(handset_get_response(0x12), PROOF "9000");

	probe_on('A', 2, POST("9E"));
	assert_hex(handset_sms(PACKET_SMS("0001")), by_class("6200", "9E12"));
	assert_hex(handset_get_response(0x12), PROOF "9000");
}

static void or_in_a_short_message_whatever_the_status(void **state)
{
	sim_start_with("setEvent 02", 2, POST("9E"));

	assert_hex(handset_sms(PACKET_SMS("0021")), "91..");
	assert_command("D0.. 8103011300 82028183 06" SERVICE_CENTRE
		       "8B1A 41 .. 028121 00 F6 12" PROOF);
}

/* With a cryptographic checksum, ciphering and a counter. Valid until the next call. */
static const char *secured_sms(uint64_t counter, bool forged)
{
	struct ota_security security = packets_security(SIM_TAR, 0x1600, 1, counter);
	static char tpdu[256];
	struct bytes packet;

	security.keys.keys[KEY_ROLE_MAC].value[0] ^= forged ? 0x10 : 0;
	packet = packets_make(&security, "CAFE");
	snprintf(tpdu, sizeof(tpdu), SMS_START_WITH_HEADER "%02zX 027000 %s", packet.len + 3,
		 HEX_TEXT(packet, 64));
	return tpdu;
}

static void only_a_verified_packet_triggers_and_it_is_deciphered(void **state)
{
	sim_start_with("setEventList 0203", 2, "envelope, securedData");
	probe_on('A', 3, "envelope, securedData");

	handset_sms(secured_sms(1, true));
	handset_store_sms(1, secured_sms(1, true));
	assert_journal("");

	handset_sms(secured_sms(1, false));
	handset_store_sms(1, secured_sms(2, false));
	assert_journal("A:2 CAFE A:3 CAFE");
}

static void a_busy_card_does_not_use_up_the_counter(void **state)
{
	sim_start_with("setEvent 02", 2, "");
	sim_begin_proactive_session();
	assert_hex(handset_sms(secured_sms(1, false)), "9300");
	handset_respond(RESULT_OK);

	handset_sms(secured_sms(1, false));
	assert_journal("00 A:2");
}

static void a_stored_message_is_a_tlv_list_that_names_its_record(void **state)
{
	sim_start_with("setEvent 05", 5,
		       "envelope, dump, select 7F10 6F3C, readRecord 04 04 12 03, "
		       "writeRecord 04 04 13 4869");

	assert_hex(handset_store_sms(4, PLAIN_SMS), "9000");
	assert_journal("A:5 8202040306039121438B10040281217FF66221128000000002CAFE 02CAFE");
	assert_hex(transmit(card, "%02XB20404B0", handset_file_class()),
		   "03" SERVICE_CENTRE SMS_START "02 4869 FF*");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		sim_test(rp_ack_is_9fxx),
		sim_test(rp_error_is_9exx),
		sim_test(control_is_answered_with_a_ber_tlv_and_the_applets_status),
		sim_test(a_response_over_256_bytes_is_refused),
		sim_test(the_applet_goes_on_after_posting),
		sim_test(each_applet_may_respond_until_one_posts),
		sim_test(or_until_one_sends),
		sim_test(the_envelope_handler_finds_the_fields_of_a_message),
		sim_test(a_part_that_met_a_busy_card_can_be_sent_again),
		sim_test(the_proof_of_receipt_goes_in_the_delivery_report),
		sim_test(or_in_a_short_message_whatever_the_status),
		sim_test(only_a_verified_packet_triggers_and_it_is_deciphered),
		sim_test(a_busy_card_does_not_use_up_the_counter),
		sim_test(a_stored_message_is_a_tlv_list_that_names_its_record),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
