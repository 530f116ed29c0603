// SPDX-License-Identifier: MIT
/* Numbered commands, responses and envelopes are those of TS 51.010-4 clause 27.22. */
#include "tests/unit/terminal/fake_card.h"

#define START_TIMER_FOR_5_MINUTES "D011810301270082028182A40101A503005000"
#define GET_TIMER		  "D00C810301270282028182A40101"
#define SET_UP_CALL_1_1		  "D01E81030110008202818385084E6F7420627573798609911032042143651C2C"
#define SEND_SHORT_MESSAGE_1_1                                           \
	"D037810301130082028183850753656E6420534D86099111223344556677F8" \
	"8B180100099110325476F840F40C54657374204D657373616765"
#define LOCAL_INFORMATION(qualifier) "D00981030126" qualifier "82028182"
#define MORE_TIME		     "D009810301020082028182"

/* TIMER MANAGEMENT 1.1 and 1.4 */
static void a_timer_counts_down_in_virtual_time(void **state)
{
	struct fake_card card = FAKE_CARD(START_TIMER_FOR_5_MINUTES, UNTIL_ENVELOPE, GET_TIMER,
					  "D00C810301270182028182A40101", GET_TIMER);

	fake_card_must_pass(&card, "wait 1m 15s\n send sms go\n wait 1d");
	assert_response(&card, "810301270082028281830100A40101");
	assert_response(&card, "810301270282028281830100A40101A503003054");
	assert_response(&card, "810301270182028281830100A40101A503003054");
	assert_response(&card, "810301270282028281830124A40101");
	assert_int_equal(fake_card_count(&card, INS_ENVELOPE), 1);
}

/* TIMER EXPIRATION 2.1 and 2.2 */
static void an_expiration_is_repeated_while_the_card_is_busy(void **state)
{
	struct fake_card card = FAKE_CARD(START_TIMER_FOR_5_MINUTES, UNTIL_ENVELOPE, MORE_TIME);

	card.busy_envelopes = 1;
	fake_card_must_pass(&card,
			    "wait 300s\n expect nothing\n wait 1s\n expect command MORE TIME");
	assert_envelope(&card, "D70C82028281A40101A503005000");
	assert_envelope(&card, "D70C82028281A40101A503005000");
}

/* POLL INTERVAL 1.1 and POLLING OFF 1.1 */
static void the_card_is_polled_as_often_as_it_asks(void **state)
{
	struct fake_card card = FAKE_CARD("D00D81030103008202818284020114", UNTIL_ENVELOPE,
					  "D009810301040082028182");

	fake_card_must_pass(&card, "wait 119s\n send sms off\n wait 1h");
	assert_response(&card, "81030103008202828183010084020114");
	assert_int_equal(fake_card_count(&card, INS_STATUS), 5);
}

/* PROVIDE LOCAL INFORMATION 1.1, 1.4 and 1.5; TS 31.111 clause 8.19; TS 24.008 clause 10.5.1.4 */
static void local_information_follows_the_settings(void **state)
{
	static const char *const cases[][3] = {
		{ LOCAL_INFORMATION("00"), "", "830100 930700F11000010001" },
		{ LOCAL_INFORMATION("00"), "set technology lte\n set location 001-01 1 0x1234567",
		  "830100 930900F110 0001 1234567F" },
		{ LOCAL_INFORMATION("00"), "set technology nr",
		  "830100 930B00F110 000001 000000001F" },
		{ LOCAL_INFORMATION("00"), "set service none", "83022004" },
		{ LOCAL_INFORMATION("01"), "set imei 490154203237518",
		  "830100 94084A09512430325701" },
		{ LOCAL_INFORMATION("08"), "set imei 490154203237518",
		  "830100 E2094309512430325701F1" },
		{ LOCAL_INFORMATION("03"), "set date '2002-05-07 14:08:17 +01:00'",
		  "830100 A60720507041807140" },
		{ LOCAL_INFORMATION("04"), "", "830100 AD02656E" },
		{ LOCAL_INFORMATION("06"), "set technology umts", "830100 BF0103" },
		{ LOCAL_INFORMATION("02"), "", "830130" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct fake_card card = FAKE_CARD(cases[i][0]);
		char script[128], response[128];

		snprintf(script, sizeof(script), "%s\n expect idle", cases[i][1]);
		snprintf(response, sizeof(response), "81030126..82028281 %s", cases[i][2]);
		fake_card_must_pass(&card, script);
		assert_response(&card, response);
	}
}

/* Clause 27.22.7, in which the CR flags are the terminal's choice. */
static void only_the_listed_events_are_reported(void **state)
{
	struct fake_card card = FAKE_CARD("D011810301050082028182 9906 000102030405");

	fake_card_must_pass(&card, "press key\n press key\n set language de\n"
				   "ring from 9876\n pick up\n remote hang up\n"
				   "set location 001-01 2 2\n set service none");
	assert_envelope(&card, "D607 990105 82020281");
	assert_envelope(&card, "D607 990104 82028281");
	assert_envelope(&card, "D60F 990100 82028381 9C0100 8603818967");
	assert_envelope(&card, "D60A 990101 82028281 9C0180");
	assert_envelope(&card, "D60E 990102 82028381 9C0100 9A02E090");
	assert_envelope(&card, "D613 990103 82028281 9B0100 930700F11000020002");
	assert_envelope(&card, "D60A 990103 82028281 9B0102");
	assert_envelope(&card, "");
}

/* SET UP CALL 1.2, 1.1 and 1.6, and SEND DTMF 1.4 and 1.1 */
static void a_call_needs_consent_and_dtmf_needs_a_call(void **state)
{
	static const char dtmf[] = "D00D810301140082028183AC02C1F2";
	struct fake_card card = FAKE_CARD(SET_UP_CALL_1_1, dtmf, SET_UP_CALL_1_1, dtmf,
					  SET_UP_CALL_1_1);

	fake_card_must_pass(&card, "expect question 'Not busy'\n no\n yes\n"
				   "expect call to +012340123456p1p2\n expect dtmf 1p2");
	assert_response(&card, "810301100082028281830122");
	assert_response(&card, "81030114008202828183022007");
	assert_response(&card, "810301100082028281830100");
	assert_response(&card, "810301140082028281830100");
	assert_response(&card, "81030110008202828183022002");
}

/* CALL CONTROL 1.5 and 1.6 */
static void call_control_bars_and_redirects(void **state)
{
	struct fake_card barring = FAKE_CARD(SET_UP_CALL_1_1);
	struct fake_card redirecting = FAKE_CARD(NULL);

	barring.control_verdict = "0100";
	fake_card_must_pass(&barring, "yes\n expect barred +0123*");
	assert_response(&barring, "81030110008202828183023901");

	redirecting.control_verdict = "0206860491102030";
	fake_card_must_pass(&redirecting, "dial +01234567890123456789\n expect call to +010203");
	assert_envelope(&redirecting,
			"D41A 82028281 860B9110325476981032547698 930700F11000010001");
}

/* SEND SHORT MESSAGE 1.2, and MO SHORT MESSAGE CONTROL 1.5 and 1.3 */
static void a_message_is_packed_redirected_or_barred(void **state)
{
	struct fake_card packing = FAKE_CARD(
		"D032810301130182028183850753656E6420534D86099111223344556677F8"
		"8B130100099110325476F840F40753656E6420534D");
	struct fake_card redirecting = FAKE_CARD(SEND_SHORT_MESSAGE_1_1);
	struct fake_card barring = FAKE_CARD(SEND_SHORT_MESSAGE_1_1);

	fake_card_must_pass(&packing, "expect sms tpdu 01??099110325476F840F007D3B29B0C9A3601");
	assert_envelope(&packing, "D520 82028281 06099111223344556677F8 06069110325476F8"
				  "930700F11000010001");
	assert_response(&packing, "810301130182028281830100");

	redirecting.control_verdict = "021386099111223344556677F986069110325476F9";
	fake_card_must_pass(&redirecting, "expect sms 'Test Message' to +012345679");

	barring.control_verdict = "0100";
	fake_card_must_pass(&barring, "expect barred\n submit sms Hi to 12\n expect barred 12");
	assert_response(&barring, "81030113008202828183023901");
}

/* SEND USSD 1.3 with the response of 1.1, SEND SS 1.6, and LAUNCH BROWSER 1.2 */
static void the_network_answers_requests(void **state)
{
	struct fake_card card =
		FAKE_CARD("D02F81030112008202818385095543533220555353448A1948"
			  "041704140420041004120421042204120423041904220415",
			  "D01D8103011100820281838500891091AA120A214365870921436587A901FB",
			  "D01F8103011500820281823112687474703A2F2F7878782E7979792E7A7A7A0500");

	fake_card_must_pass(&card, "set ussd reply 'USSD string received from SS'\n"
				   "expect ussd ЗДРАВСТВУЙТЕ\n"
				   "expect ss '\\*\\*21\\*01234567890123456789\\*10#'\n"
				   "yes\n expect browser http://xxx.yyy.zzz");
	assert_response(&card, "8103011200820282818301008D1A00"
			       "D5E994089AD3E569F719242F8FCB697B990C32CBDF6DD0740A");
	assert_response(&card, "810301110082028281830100");
	assert_response(&card, "810301150082028281830100");
}

/* SMS-PP DOWNLOAD 1.6 and SMS-CB DOWNLOAD 1.1 */
static void messages_reach_the_card_in_envelopes(void **state)
{
	struct fake_card card = FAKE_CARD(NULL);
	char script[512];

	snprintf(script, sizeof(script),
		 "set date 1998-01-01\n send sms 'Short Message' from +1234\n"
		 "send broadcast 0x1001 'Cell Broadcast'\n send sms packet %0280d",
		 0);
	fake_card_must_pass(&card, script);
	assert_envelope(&card, "D129 82028381 0605.......... 8B1C"
			       "04049121437FF6891010000000000D53686F7274204D657373616765");
	assert_envelope(&card, "D25E 82028381 8C58 ....1001 0F11 C3329B0D12CADF61F2383CA7*");
	assert_envelope(&card,
			"D181AB 82028381 0605.......... 8B819D 44 089151551000 7FF6 89101000000000"
			"8C 07 0003..0201 7000*");
	assert_int_equal(fake_card_count(&card, INS_ENVELOPE), 4);
}

/* REFRESH 1.1 and 1.5 */
static void a_refresh_that_resets_gets_no_response(void **state)
{
	struct fake_card card = FAKE_CARD("D009810301010382028182", "D009810301010482028182");

	fake_card_must_pass(&card, "expect refresh 03\n expect refresh 04");
	assert_response(&card, "810301010382028281830100");
	assert_response(&card, "");
	assert_int_equal(fake_card_count(&card, INS_TERMINAL_PROFILE), 2);
}

/* TS 23.040 clause 9.2.2.1 */
static void a_formatted_message_can_name_its_sender(void **state)
{
	struct fake_card card = FAKE_CARD(NULL);

	fake_card_must_pass(&card, "send formatted sms F0 to 435041 from +1234");
	assert_envelope(&card, "D1 * 8B.. .. 04912143 7FF6 * 435041 * F0");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_timer_counts_down_in_virtual_time),
		cmocka_unit_test(an_expiration_is_repeated_while_the_card_is_busy),
		cmocka_unit_test(the_card_is_polled_as_often_as_it_asks),
		cmocka_unit_test(local_information_follows_the_settings),
		cmocka_unit_test(only_the_listed_events_are_reported),
		cmocka_unit_test(a_call_needs_consent_and_dtmf_needs_a_call),
		cmocka_unit_test(call_control_bars_and_redirects),
		cmocka_unit_test(a_message_is_packed_redirected_or_barred),
		cmocka_unit_test(the_network_answers_requests),
		cmocka_unit_test(messages_reach_the_card_in_envelopes),
		cmocka_unit_test(a_refresh_that_resets_gets_no_response),
		cmocka_unit_test(a_formatted_message_can_name_its_sender),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
