// SPDX-License-Identifier: MIT
/* Remote management as a terminal sees it: from the envelope to the proof of receipt. */
#include "lib/cat/objects.h"
#include "runtime/gp/isd.h"
#include "runtime/ota/targets.h"
#include "tests/unit/ota/packets.h"
#include "tests/unit/toolkit/probe.h"
#include "tests/unit/usat/messages.h"

#define REMOTE_FILE_UPDATE 125

/* A checksum and a counter, and a proof of receipt without security. */
#define IN_REPORT 0x1201
#define BY_SUBMIT 0x1221

#define PROOF(tar, status) "0A" tar "00000000.. 00" status

#define UPDATE_TEST_FILE "00A4080C04 7F4A6F01 00D6000202 ABCD"

static struct bytes packet_for(uint32_t tar, uint16_t spi, const char *script)
{
	const struct ota_security security =
		packets_security(tar, spi, 1, isd_find_key_set(card, 1)->counter + 1);

	return packets_make(&security, script);
}

static struct bytes send_script(uint32_t tar, uint16_t spi, const char *script)
{
	return messages_sms(card, DELIVER_WITH_HEADER, CPI, packet_for(tar, spi, script));
}

static struct bytes test_file(void)
{
	exchange(card, "00A4080C04 7F4A6F01");
	return exchange(card, "00B0000004");
}

static void define_pysim_keys(uint8_t version, enum cipher_algorithm algorithm, const char *kic,
			      const char *kid)
{
	struct key_set set = { .version = version };
	struct error err;

	secret_key_set(&set.keys[KEY_ROLE_ENC], algorithm, hex(kic));
	secret_key_set(&set.keys[KEY_ROLE_MAC], algorithm, hex(kid));
	assert_int_equal(isd_define_key_set(card, &set, &err), 0);
}

static struct bytes send_tpdu(const char *tpdu)
{
	return messages_envelope(card, CLA_PROPRIETARY, CAT_BER_SMS_PP_DOWNLOAD, FROM_NETWORK,
				 CAT_TAG_SMS_TPDU, hex(tpdu));
}

/* From pySim's tests, whose TP-UDL counts only the header. Each selects the MF. */
static void the_tpdus_of_pysim_are_executed(void **state)
{
	const struct ota_target target = { 0xb00011, .application = OTA_FILE_MANAGEMENT };
	struct error err;

	assert_int_equal(ota_define_target(card, &target, &err), 0);
	define_pysim_keys(3, CIPHER_DES, "300102030405060708090A0B0C0D0E0F",
			  "301102030405060708090A0B0C0D0E0F");
	define_pysim_keys(2, CIPHER_AES, "200102030405060708090A0B0C0D0E0F",
			  "201102030405060708090A0B0C0D0E0F");

	assert_hex(send_tpdu("400881214365877FF6227052000000000302700000201506013535B00011"
			     "3190BE334900F52B025F3F7EDDFE868E96EBF310023B7769"),
		   RPI "000E 0A B00011 0000000000 00 00 01 61.. 9000");

	/* A refusal would be bare, with a length of 0B. */
	assert_hex(send_tpdu("400881214365877FF6227052000000000302700000281506192222B00011"
			     "E87CCEEBB2D93083011CE294F93FC4D8DE80DA1ABAE8C37CA3E72EC4432E5058"),
		   RPI "0024 12 B00011*");
}

static void an_update_triggers_the_applets_that_watch_the_file(void **state)
{
	handset_start_quiet();
	probe_install('A', PLAIN, "registerFiles 007D 00 01 3F007F4A6F01");
	probe_on('A', REMOTE_FILE_UPDATE, "envelope, dump, " SAY_HI);

	assert_hex(send_script(TAR_FILES, IN_REPORT, UPDATE_TEST_FILE),
		   RPI "000E" PROOF("B00000", "00") "02 9000 9110");
	assert_command(DISPLAY_HI);
	assert_contains(probe_journal(), "A:125 ");
	assert_hex(test_file(), "FFFFABCD 9000");

	send_script(TAR_USIM, IN_REPORT, "00A4090C04 7F4A6F01 00D6000002 ABCD");
	assert_journal("");
}

static void a_forged_or_replayed_packet_triggers_and_changes_nothing(void **state)
{
	uint8_t buffer[APDU_LC_MAX];
	struct writer packet = WRITER_OF_ARRAY(buffer);

	handset_start_quiet();
	probe_install('A', PLAIN, "registerFiles 007D 00 01 3F007F4A6F01");
	write_bytes(&packet, packet_for(TAR_FILES, IN_REPORT, UPDATE_TEST_FILE));
	send_script(TAR_FILES, IN_REPORT, "");

	assert_hex(messages_sms(card, DELIVER_WITH_HEADER, CPI, writer_bytes(&packet)),
		   RPI "000B" PROOF("B00000", "02") "9000");
	buffer[packet.len - 1] ^= 1;
	assert_hex(messages_sms(card, DELIVER_WITH_HEADER, CPI, writer_bytes(&packet)),
		   RPI "000B" PROOF("B00000", "01") "9000");
	assert_journal("");
	assert_hex(test_file(), "FFFFFFFF 9000");
}

static void a_script_comes_by_broadcast_ussd_or_ef_sms_too(void **state)
{
	struct ota_security security = packets_security(TAR_FILES, IN_REPORT, 1, 9);

	handset_start_quiet();
	assert_hex(messages_broadcast(card, "0001 1080 F4 11",
				      packet_for(TAR_FILES, IN_REPORT,
						 "00A4080C04 7F4A6F01 00D6000001 01")),
		   "9000");

	exchange(card, "00A4080C04 7F106F3C");
	assert_hex(messages_store(card, 1, 0x03,
				  messages_tpdu(DELIVER_WITH_HEADER, CPI,
						packet_for(TAR_FILES, BY_SUBMIT,
							   "00A4080C04 7F4A6F01 00D6000101 02"))),
		   "912D");
	assert_hex(messages_fetch(card),
		   "D02B 8103011300 82028183" SERVICE_CENTRE "8B1B 41 00 028121 00 F6 13" RPI
		   "000E" PROOF("B00000", "00") "02 9000");

	security.bearer = OTA_USSD;
	assert_hex(messages_ussd(card, "96 01",
				 packets_make(&security, "00A4080C04 7F4A6F01 00D6000201 03")),
		   "01 04 0E" PROOF("B00000", "00") "02 9000 9000");
	assert_hex(test_file(), "010203FF 9000");
}

static void a_stored_script_can_delete_the_file_that_holds_it(void **state)
{
	exchange(card, SELECT_USIM);
	exchange(card, "00A4000C02 6F3C");
	assert_hex(
		messages_store(card, 1, 0x03,
			       messages_tpdu(DELIVER_WITH_HEADER, CPI,
					     packet_for(TAR_USIM, IN_REPORT, "00E4000002 6F3C"))),
		"9000");
	assert_hex(exchange(card, "00A4000C02 6F3C"), "6A82");
}

/* TS 102 221 clause 7.3.1.1.5.1, for a terminal that cannot send a short message. */
static void a_long_report_is_collected_through_repeated_61xx(void **state)
{
	struct bytes tpdu;

	handset_start_quiet();
	assert_hex(send_script(TAR_FILES, IN_REPORT,
			       "00E0000016 6214 82024121 83026F4A 8A0105 8C03030000 80020258"),
		   RPI "000E" PROOF("B00000", "00") "01 9000 9000");
	tpdu = messages_tpdu(DELIVER_WITH_HEADER, CPI,
			     packet_for(TAR_FILES, IN_REPORT, "00A4000C02 6F4A 00B0000000"));

	assert_hex(transmit(card, "80C20000%02zX D1%02zX" FROM_NETWORK "8B%02zX %s", tpdu.len + 8,
			    tpdu.len + 6, tpdu.len, HEX_TEXT(tpdu, APDU_LC_MAX)),
		   "6100");
	assert_hex(transmit(card, "00C0000015"),
		   RPI "0266" PROOF("B00000", "00") "02 9000 FFFF 6100");
	assert_int_equal(get_be16(transmit(card, "00C0000000").data + APDU_LE_MAX), 0x6100);
	assert_int_equal(get_be16(transmit(card, "00C0000000").data + APDU_LE_MAX), 0x6156);
	assert_int_equal(get_be16(transmit(card, "00C0000056").data + 0x56), SW_OK);
}

/* TS 102 226 clause 5.2.1.2: after a reset there would be no response. */
static void an_early_response_is_submitted_before_a_refresh(void **state)
{
	handset_start_quiet();
	send_script(TAR_FILES, BY_SUBMIT, "AA0E 810182 8109 8103010104 82028182");
	assert_hex(messages_fetch(card), "D0.. 8103011300*");
	assert_hex(messages_fetch(card), "D009 8103010104 82028182");
	assert_no_command();
}

static void the_menu_follows_when_an_applet_is_locked_and_deleted(void **state)
{
	static const char *const with_entry = "D0.. 8103012500 82028182 850B......................"
					      "8F020141";
	static const char *const without =
		"D0.. 8103012500 82028182 850B...................... 8F00";

	probe_install('A', WITH_MENU("01 0001"), "initMenuEntry 0141");
	handset_start();
	assert_command(with_entry);

	send_script(TAR_ISD, IN_REPORT, "80F0408008 F0000000CA010141");
	assert_command(without);
	send_script(TAR_ISD, IN_REPORT, "80F0400008 F0000000CA010141");
	assert_command(with_entry);
	send_script(TAR_ISD, IN_REPORT, "80E400000A 4F08 F0000000CA010141");
	assert_command(without);
}

static void an_applet_that_waits_in_send_is_not_deleted(void **state)
{
	const char *delete = "80E400000A 4F08 F0000000CA010141";

	handset_start_quiet();
	probe_install('A', PLAIN, SET_POKE);
	probe_on('A', POKE, SAY_HI);
	handset_poke();
	assert_hex(send_script(TAR_ISD, IN_REPORT, delete),
		   RPI "000E" PROOF("000000", "00") "01 6985 9110");
	assert_command(DISPLAY_HI);
	assert_journal("A:-1 00");
	assert_hex(send_script(TAR_ISD, IN_REPORT, delete),
		   RPI "000E" PROOF("000000", "00") "01 6101 9000");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		probe_test(the_tpdus_of_pysim_are_executed),
		probe_test(an_update_triggers_the_applets_that_watch_the_file),
		probe_test(a_forged_or_replayed_packet_triggers_and_changes_nothing),
		probe_test(a_script_comes_by_broadcast_ussd_or_ef_sms_too),
		probe_test(a_stored_script_can_delete_the_file_that_holds_it),
		probe_test(a_long_report_is_collected_through_repeated_61xx),
		probe_test(an_early_response_is_submitted_before_a_refresh),
		probe_test(the_menu_follows_when_an_applet_is_locked_and_deleted),
		probe_test(an_applet_that_waits_in_send_is_not_deleted),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
