// SPDX-License-Identifier: MIT
/* Numbered commands, responses and envelopes are those of TS 51.010-4 clause 27.22. */
#include "tests/unit/terminal/fake_card.h"

#define DISPLAY_TEXT_1_1 "D01A8103012180820281028D0F04546F6F6C6B697420546573742031"
#define DISPLAY_TEXT_1_5 "D01A8103012100820281028D0F04546F6F6C6B697420546573742034"
#define GET_INPUT_1_1	 "D01B8103012300820281828D0C04456E74657220313233343591020505"
#define SET_UP_MENU_1_1_2 \
	"D023810301250082028182850C546F6F6C6B6974204D656E758F04114F6E658F041254776F"
#define FOUR_ITEMS "8F07014974656D20318F07024974656D20328F07034974656D20338F07044974656D2034"

static void a_text_is_cleared_left_or_ignored(void **state)
{
	struct fake_card card = FAKE_CARD(DISPLAY_TEXT_1_1, DISPLAY_TEXT_1_1, DISPLAY_TEXT_1_1,
					  DISPLAY_TEXT_1_1, DISPLAY_TEXT_1_5);

	fake_card_must_pass(&card, "expect text 'Toolkit Test 1'\n ok\n back\n cancel\n"
				   "wait 63s\n expect idle");
	assert_response(&card, "810301218082028281830100");
	assert_response(&card, "810301218082028281830111");
	assert_response(&card, "810301218082028281830110");
	assert_response(&card, "810301218082028281830112");
	assert_response(&card, "810301210082028281830100");
}

/* GET INKEY 1.2 and 5.1; GET INPUT 1.1, 1.2 and 1.9 */
static void input_is_coded_as_the_card_asks(void **state)
{
	struct fake_card card =
		FAKE_CARD("D0148103012200820281828D09004537BD2C07896022",
			  "D0158103012204820281828D0A04456E74657220594553", GET_INPUT_1_1,
			  "D01A8103012308820281828D0B004537BD2C07D96EAAD10A91020505",
			  "D0168103012300820281828D07043C53454E443E91020001");

	fake_card_must_pass(&card, "expect prompt 'Enter \"0\"'\n type 0\n"
				   "expect question 'Enter YES'\n yes\n"
				   "type 12345\n type 67*#+\n type ''");
	assert_response(&card, "8103012200820282818301008D020430");
	assert_response(&card, "8103012204820282818301008D020401");
	assert_response(&card, "8103012300820282818301008D06043132333435");
	assert_response(&card, "8103012308820282818301008D0600B69B6AB402");
	assert_response(&card, "8103012300820282818301008D0104");
}

/* GET INPUT 4.1 */
static void input_can_be_ucs2(void **state)
{
	struct fake_card card =
		FAKE_CARD("D01B8103012303820281828D0C04456E7465722048656C6C6F91020C0C");

	fake_card_must_pass(&card, "type ЗДРАВСТВУЙТЕ");
	assert_response(&card, "8103012303820282818301008D1908"
			       "041704140420041004120421042204120423041904220415");
}

static void input_outside_the_limits_is_not_sent(void **state)
{
	static const char any_two[] = "D011 8103012301 82028182 8D02043F 91020102";
	static const char *const cases[][3] = {
		{ GET_INPUT_1_1, "type 1234", "the card wants a length of 5, not 4" },
		{ GET_INPUT_1_1, "type 1234a", "only digits" },
		{ any_two, "type Ж", "the GSM alphabet has no \"Ж\"" },
		{ any_two, "type a€", "count twice" },
		{ any_two, "help", "no help" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct fake_card card = FAKE_CARD(cases[i][0]);

		assert_false(fake_card_run(&card, cases[i][1]));
		assert_contains(card.report, cases[i][2]);
		assert_response(&card, "8103 0123.. 82028281 830110");
	}
}

/* SET UP MENU 1.1 and 2.1 */
static void the_menu_is_set_chosen_from_and_removed(void **state)
{
	static const char with_help[] =
		"D03B810301258082028182850C546F6F6C6B6974204D656E75" FOUR_ITEMS;
	struct fake_card card = FAKE_CARD(with_help, UNTIL_ENVELOPE, SET_UP_MENU_1_1_2,
					  UNTIL_ENVELOPE, "D00D81030125008202818285008F00");

	fake_card_must_pass(&card, "expect menu title 'Toolkit Menu'\n help 'Item 2'\n"
				   "expect menu One Two\n expect no menu Item*\n"
				   "choose Two\n expect no menu");
	assert_response(&card, "810301258082028281830100");
	assert_envelope(&card, "D309820201819001021500");
	assert_envelope(&card, "D30782020181900112");
}

/* SELECT ITEM 1.1 */
static void an_item_is_answered_by_its_identifier(void **state)
{
	struct fake_card card =
		FAKE_CARD("D03D810301240082028182850E546F6F6C6B69742053656C656374" FOUR_ITEMS);

	fake_card_must_pass(&card, "expect title 'Toolkit Select'\n"
				   "expect items 'Item 1' * * 'Item 4'\n choose item 2");
	assert_response(&card, "810301240082028281830100900102");
}

/* SET UP IDLE MODE TEXT 2.1, PLAY TONE 1.1.1, LANGUAGE NOTIFICATION 1.1, DISPLAY TEXT 4.1 */
static void some_commands_need_no_user(void **state)
{
	struct fake_card card =
		FAKE_CARD("D0198103012800820281828D0A0449646C6520746578749E020001",
			  "D01B81030120008202810385094469616C20546F6E658E010184020105",
			  "D00D810301350182028182AD027365",
			  "D01C8103012180820281028D0F04546F6F6C6B697420546573742031AB00");

	fake_card_must_pass(&card, "expect idle text 'Idle text'\n expect tone 01\n"
				   "expect text 'Dial Tone'\n expect text 'Toolkit Test 1'\n"
				   "expect command language notification as * 7365\n expect idle");
	assert_response(&card, "810301280082028281830104");
	assert_response(&card, "810301200082028281830100");
	assert_response(&card, "810301350182028281830100");
	assert_response(&card, "810301218082028281830100");
}

/* TS 102 223 clause 6.10, and DISPLAY TEXT 1.9 */
static void a_faulty_command_gets_the_result_that_names_its_fault(void **state)
{
	static const char *const cases[][2] = {
		{ "D00F8103012180820281028D009E020001", "810301218082028281830132" },
		{ "D009 8103012180 82028102", "810301218082028281830136" },
		{ "D009 8103017F00 82028182", "8103017F0082028281830131" },
		{ "D009 8103013100 82028111", "810301310082028281830130" },
		{ "D00B 8103010200 82028182 CF00", "810301020082028281830132" },
		{ "D00B 8103010200 82028182 4F00", "810301020082028281830101" },
		{ "D00B 8103010200 82028182 0D05", "810301020082028281830132" },
		{ "D0", "810300000082028281830132" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct fake_card card = FAKE_CARD(cases[i][0]);

		fake_card_must_pass(&card, "expect idle");
		assert_response(&card, cases[i][1]);
	}
}

static void a_sim_is_spoken_to_in_its_class(void **state)
{
	struct fake_card card = FAKE_CARD(SET_UP_MENU_1_1_2);

	card.is_sim = true;
	fake_card_must_pass(&card, "choose One");
	assert_hex(fake_card_next(&card, INS_SELECT), "7F20");
	assert_envelope(&card, "D30782020181900111");
}

/* TS 102 223 clause 10 */
static void a_command_for_the_wrong_device_is_carried_out_and_reported(void **state)
{
	struct fake_card card = FAKE_CARD("D00E 8103012180 82028182 8D03044869");

	fake_card_must_pass(&card, "expect text Hi");
	assert_contains(card.report, "addressed to device 82; a strict handset demands 02");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_text_is_cleared_left_or_ignored),
		cmocka_unit_test(input_is_coded_as_the_card_asks),
		cmocka_unit_test(input_can_be_ucs2),
		cmocka_unit_test(input_outside_the_limits_is_not_sent),
		cmocka_unit_test(the_menu_is_set_chosen_from_and_removed),
		cmocka_unit_test(an_item_is_answered_by_its_identifier),
		cmocka_unit_test(some_commands_need_no_user),
		cmocka_unit_test(a_faulty_command_gets_the_result_that_names_its_fault),
		cmocka_unit_test(a_sim_is_spoken_to_in_its_class),
		cmocka_unit_test(a_command_for_the_wrong_device_is_carried_out_and_reported),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
