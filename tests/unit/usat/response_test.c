// SPDX-License-Identifier: MIT
/* Responses and proofs of receipt (TS 31.130 clauses 6.1.1 and 6.5, TS 31.213 clauses 5.3.3 and 5.3.8). */
#include "lib/cat/objects.h"
#include "tests/unit/ota/packets.h"
#include "tests/unit/usat/messages.h"

/* A proof of receipt without security, from its RHL on. */
#define PROOF(tar, status) "0A" tar "0000000000 00" status

/* SEND SHORT MESSAGE back through the service centre, and SMS-SUBMIT to "12" up to TP-UDL. */
#define SEND_SMS "8103011300 82028183" SERVICE_CENTRE
#define SUBMIT	 "41 00 028121 00 F6"

static struct bytes send_in_class(struct card *card, uint8_t cla, uint32_t tar, uint16_t spi)
{
	const struct ota_security security = packets_security(tar, spi, 1, 0);

	return messages_envelope(
		card, cla, CAT_BER_SMS_PP_DOWNLOAD, FROM_NETWORK SERVICE_CENTRE, CAT_TAG_SMS_TPDU,
		messages_tpdu(DELIVER_WITH_HEADER, CPI, packets_make(&security, "00")));
}

static struct bytes send_sms(struct card *card, uint16_t spi)
{
	return send_in_class(card, CLA_PROPRIETARY, APPLET_TAR, spi);
}

static struct bytes send_ussd(struct card *card, uint16_t spi)
{
	struct ota_security security = packets_security(APPLET_TAR, spi, 1, 0);

	security.bearer = OTA_USSD;
	return messages_envelope(card, CLA_PROPRIETARY, CAT_BER_USSD_DOWNLOAD, FROM_NETWORK,
				 CAT_TAG_USSD_STRING,
				 messages_join("96 01", packets_make(&security, "00")));
}

static void the_report_has_what_the_applet_posts_if_a_proof_is_wanted(void **state)
{
	assert_hex(send_sms(*state, 0x0001), RPI "000B" PROOF("112233", "00") "9000");
	messages_plan(*state, POST_ACK, 2);
	assert_hex(send_sms(*state, 0x0001), RPI "000D" PROOF("112233", "00") "A5A5 9000");
	assert_hex(send_sms(*state, 0x0000), "9000");
	assert_hex(send_sms(*state, 0x0002), "9000");
	assert_hex(messages_sms(*state, DELIVER, "", hex("00")), "A5A5 9000");
}

static void rp_error_has_the_status_word_of_the_class(void **state)
{
	messages_plan(*state, POST_ERROR, 1);
	assert_hex(send_sms(*state, 0x0001), "6200");
	assert_hex(exchange(*state, "00C0000000"), RPI "000C" PROOF("112233", "00") "A5 9000");
	assert_hex(send_in_class(*state, CLA_GSM, APPLET_TAR, 0x0001), "9E11");
	assert_hex(exchange(*state, "A0C0000011"), RPI "000C" PROOF("112233", "00") "A5 9000");
}

static void rp_error_needs_no_proof(void **state)
{
	messages_plan(*state, POST_ERROR, 1);
	assert_hex(send_sms(*state, 0x0000), "6200");
	assert_hex(send_in_class(*state, CLA_GSM, APPLET_TAR, 0x0002), "9E00");
	assert_hex(send_sms(*state, 0x0020), "9000");
}

/* TS 31.111 clause 7.1.1.1 */
static void a_stranger_cannot_have_the_card_submit_a_message(void **state)
{
	assert_hex(send_in_class(*state, CLA_PROPRIETARY, 0x999999, 0x0021),
		   RPI "000B" PROOF("999999", "09") "9000");
	assert_hex(send_in_class(*state, CLA_PROPRIETARY, 0xb00000, 0x0021),
		   RPI "000B" PROOF("B00000", "0A") "9000");
}

static void a_sim_refuses_a_packet_with_9exx_if_the_terminal_knows_it(void **state)
{
	assert_hex(send_in_class(*state, CLA_PROPRIETARY, 0x999999, 0x0001),
		   RPI "000B" PROOF("999999", "09") "9000");
	assert_hex(send_in_class(*state, CLA_GSM, 0x999999, 0x0001), "9E10");
	messages_start(*state, "0301");
	assert_hex(send_in_class(*state, CLA_GSM, 0x999999, 0x0001),
		   RPI "000B" PROOF("999999", "09") "9000");
}

static void an_applet_that_is_not_registered_has_no_tar(void **state)
{
	assert_int_equal(messages_install(*state, "F0554943A202", "04", "445566"), 0);
	assert_hex(send_in_class(*state, CLA_PROPRIETARY, 0x445566, 0x0001),
		   RPI "000B" PROOF("445566", "09") "9000");
	assert_hex(messages_events(*state), "");
}

static void only_busy_and_a_formatted_messages_6fxx_reach_the_terminal(void **state)
{
	messages_plan(*state, THROW, 0x6f42);
	assert_hex(send_sms(*state, 0x0001), "6F42");
	assert_hex(send_ussd(*state, 0x0000), "9000");
	assert_hex(messages_sms(*state, DELIVER, "", hex("00")), "9000");

	messages_plan(*state, THROW, 0x6a82);
	assert_hex(send_sms(*state, 0x0001), RPI "000B" PROOF("112233", "00") "9000");

	messages_plan(*state, THROW, SW_TOOLKIT_BUSY);
	assert_hex(send_sms(*state, 0x0001), "9300");
	assert_hex(send_ussd(*state, 0x0001), "9300");
	assert_hex(messages_sms(*state, DELIVER, "", hex("00")), "9300");
}

static void the_report_comes_before_the_applets_proactive_command(void **state)
{
	messages_plan(*state, POST_ACK | SEND, 1);
	assert_hex(send_sms(*state, 0x0001), RPI "000C" PROOF("112233", "00") "A5 910B");
	assert_hex(messages_fetch(*state), "D009 8103010200 82028182");
}

static void a_proof_by_submit_goes_back_to_the_sender_whatever_was_posted(void **state)
{
	messages_plan(*state, POST_ERROR, 1);
	assert_hex(send_sms(*state, 0x0021), "912B");
	assert_hex(messages_fetch(*state),
		   "D029" SEND_SMS "8B19" SUBMIT "11" RPI "000C" PROOF("112233", "00") "A5");
	assert_hex(exchange(*state, "80F2000C00"), "9000");
}

/* TS 102 241 clause 6.5 */
static void a_proof_by_submit_comes_before_the_applets_proactive_command(void **state)
{
	messages_plan(*state, POST_ACK | SEND, 200);
	assert_hex(send_sms(*state, 0x0021), "91A8");
	assert_hex(messages_fetch(*state), "D081A5" SEND_SMS "*");
	assert_hex(messages_fetch(*state), "D06F" SEND_SMS "*");
	assert_hex(messages_fetch(*state), "D009 8103010200 82028182");
	assert_hex(exchange(*state, "80F2000C00"), "9000");
}

static void a_proof_by_submit_waits_for_a_session_that_is_under_way(void **state)
{
	messages_plan(*state, SEND, 0);
	assert_hex(messages_sms(*state, DELIVER, "", hex("00")), "910B");
	assert_hex(send_sms(*state, 0x0021), "910B");
	assert_hex(messages_fetch(*state), "D009 8103010200 82028182");
	assert_hex(messages_fetch(*state), "D028" SEND_SMS "*");
}

static void the_proof_is_secured_with_what_the_applet_posts(void **state)
{
	const struct ota_security security = packets_security(APPLET_TAR, 0x0619, 1, 0);
	uint8_t packet[APDU_LE_MAX];
	struct ota_response response;
	struct reader report;
	struct error err;
	size_t len;

	messages_plan(*state, POST_ACK, 4);
	report = reader_of(send_sms(*state, 0x0619));
	assert_hex(read_bytes(&report, 3), RPI);
	len = report.left - sizeof(uint16_t);
	read_into(&report, packet, len);

	assert_int_equal(ota_response_open(&security, packet, len, &response, &err), 0);
	assert_true(response.is_secured);
	assert_hex(response.data, "A5A5A5A5");
}

static void a_long_proof_is_announced_in_the_report_and_submitted_in_parts(void **state)
{
	messages_plan(*state, POST_ACK, 112);
	assert_hex(send_sms(*state, 0x0001), RPI "007B" PROOF("112233", "00") "A5*");

	messages_plan(*state, POST_ACK, 200);
	assert_hex(send_sms(*state, 0x0001), RPI "000B" PROOF("112233", "0B") "91..");
	assert_hex(messages_fetch(*state),
		   "D081A5" SEND_SMS "8B8194" SUBMIT
		   "8C 07 0003..0201 7100 00D3" PROOF("112233", "00") "A5*");
	assert_hex(messages_fetch(*state), "D06F" SEND_SMS "8B5F" SUBMIT "57 05 0003..0202 A5*");
	assert_hex(exchange(*state, "80F2000C00"), "9000");
}

static void a_terminal_that_cannot_submit_gets_a_long_proof_whole(void **state)
{
	messages_start(*state, "0301");
	messages_plan(*state, POST_ACK, 600);
	assert_int_equal(send_sms(*state, 0x0001).len, 16 + 600 + 2);
}

static void ussd_is_answered_in_the_response_or_by_send_ussd(void **state)
{
	messages_plan(*state, POST_ACK, 1);
	assert_hex(send_ussd(*state, 0x0021), "01 04 0C" PROOF("112233", "00") "A5 9000");

	messages_plan(*state, POST_ACK, 200);
	assert_hex(send_ussd(*state, 0x0001), "01 04 0B" PROOF("112233", "0C") "91..");
	assert_hex(messages_fetch(*state),
		   "D081AD 8103011200 82028183 8A81A1 96 05 ..0201 04 81D3" PROOF("112233",
										  "00") "A5*");
	assert_hex(messages_fetch(*state), "D04A 8103011200 82028183 8A3F 96 05 ..0202 A5*");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		messages_test(the_report_has_what_the_applet_posts_if_a_proof_is_wanted),
		messages_test(rp_error_has_the_status_word_of_the_class),
		messages_test(rp_error_needs_no_proof),
		messages_test(a_stranger_cannot_have_the_card_submit_a_message),
		messages_test(a_sim_refuses_a_packet_with_9exx_if_the_terminal_knows_it),
		messages_test(an_applet_that_is_not_registered_has_no_tar),
		messages_test(only_busy_and_a_formatted_messages_6fxx_reach_the_terminal),
		messages_test(the_report_comes_before_the_applets_proactive_command),
		messages_test(a_proof_by_submit_goes_back_to_the_sender_whatever_was_posted),
		messages_test(a_proof_by_submit_comes_before_the_applets_proactive_command),
		messages_test(a_proof_by_submit_waits_for_a_session_that_is_under_way),
		messages_test(the_proof_is_secured_with_what_the_applet_posts),
		messages_test(a_long_proof_is_announced_in_the_report_and_submitted_in_parts),
		messages_test(a_terminal_that_cannot_submit_gets_a_long_proof_whole),
		messages_test(ussd_is_answered_in_the_response_or_by_send_ussd),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
