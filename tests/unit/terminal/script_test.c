// SPDX-License-Identifier: MIT
#include "tests/unit/terminal/fake_card.h"
#include "tools/runner/pattern.h"

#define MENU_A_B  "D014 8103012500 82028182 85014D 8F020141 8F020242"
#define ITEMS_A_B "D014 8103012400 82028182 850154 8F020141 8F020242"
#define TEXT_HI	  "D00E 8103012180 82028102 8D03044869"
#define PROMPT_Q  "D011 8103012301 82028182 8D020451 91020005"
#define SMS_X	  "D014 8103011300 82028183 8B09 0100028121 0004 01 58"
#define TONE	  "D00C 8103012000 82028103 8E0101"

static void a_failure_shows_the_line_what_was_expected_and_what_came(void **state)
{
	struct fake_card card = FAKE_CARD(TEXT_HI);

	assert_false(fake_card_run(&card, "# A comment\n"
					  "expect text \"Ho #1\"  # another\n"
					  "ok\n"
					  "reset\n"
					  "apdu 00A4000C02 3F00 => 90??\n"));
	assert_string_equal(card.report, "not ok 1 - expect text \"Ho \\#1\"\n"
					 "#   test:2: expect text \"Ho #1\"\n"
					 "#   expected: text \"Ho #1\"\n"
					 "#        got: text \"Hi\"\n"
					 "# Line 3 was not run.\n"
					 "ok 2 - reset\n"
					 "not ok 3 - apdu 00A4000C02 3F00 => 90??\n"
					 "#   test:5: apdu 00A4000C02 3F00 => 90??\n"
					 "#   expected: 90??\n"
					 "#        got: 6A82\n"
					 "1..3\n");
}

static void every_check_can_pass_and_can_fail(void **state)
{
	static const char *const cases[][3] = {
		{ MENU_A_B, "expect menu A B", "expect menu B A" },
		{ MENU_A_B, "expect menu title M", "expect menu title A" },
		{ MENU_A_B, "expect no menu C", "expect no menu" },
		{ MENU_A_B, "choose A\nexpect nothing", "expect nothing" },
		{ MENU_A_B, "choose B\nexpect idle", "choose C" },
		{ ITEMS_A_B, "expect items A B", "expect items A" },
		{ ITEMS_A_B, "expect title T", "expect title A" },
		{ ITEMS_A_B, "choose item 2", "choose item 3" },
		{ TEXT_HI, "expect text H*", "expect text H\\*" },
		{ TEXT_HI, "expect text Hi\nexpect idle", "expect idle" },
		{ TEXT_HI, "expect text Hi", "expect text Hi\nexpect text Hi" },
		{ PROMPT_Q, "expect prompt Q", "expect question Q" },
		{ SMS_X, "expect sms X to 12", "expect sms X to 1" },
		{ SMS_X, "expect sms data 58", "expect sms data 59" },
		{ SMS_X, "expect sms tpdu 01*58", "expect sms\nexpect sms" },
		{ SMS_X, "expect sms to 12", "press key\nexpect sms" },
		{ TONE, "expect tone 01", "expect tone 02" },
		{ TONE, "expect command PLAY_TONE", "expect command MORE TIME" },
		{ TONE, "expect command 20 as D00C*", "expect command 20 as D00D*" },
		{ TONE, "expect idle text ''", "expect idle text x" },
		{ TONE, "expect atr 3B00", "expect atr 3B" },
		{ TONE, "send sms x\nexpect response 9000", "expect response *" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct fake_card passing = FAKE_CARD(cases[i][0]);
		struct fake_card failing = FAKE_CARD(cases[i][0]);

		fake_card_must_pass(&passing, cases[i][1]);
		assert_false(fake_card_run(&failing, cases[i][2]));
		assert_contains(failing.report, "not ok");
	}
}

static void a_syntax_error_stops_the_script_before_it_starts(void **state)
{
	static const char *const cases[][2] = {
		{ "ok\nchose A", "test:2: there is no step \"chose A\"" },
		{ "type two words", "with any text in quotes, as:\n    type TEXT" },
		{ "type \"open", "no closing quote" },
		{ "type \"\\q\"", "the escapes are" },
		{ "type \"\\u12\"", "four hex digits" },
		{ "apdu 00A40000 02 3F", "these 6 bytes are no APDU" },
		{ "apdu 00B0000000 =>", "apdu APDU [=> BYTES]" },
		{ "apdu 00B0000000 => 900", "two hex digits" },
		{ "ok\ntype caf\xe9", "test:2: this line is not UTF-8" },
		{ "wait 5", "not a time" },
		{ "wait 99999999999999999999999d", "at most 366 days" },
		{ "dial home", "other than digits" },
		{ "expect command SING", "not a proactive command" },
		{ "# nothing\n", "no steps" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct fake_card card = FAKE_CARD(TEXT_HI);

		assert_false(fake_card_run(&card, cases[i][0]));
		assert_contains(card.report, cases[i][1]);
		assert_string_equal(card.log, "");
	}
}

static void a_conversation_shows_both_sides(void **state)
{
	struct fake_card card = FAKE_CARD(MENU_A_B, UNTIL_ENVELOPE, PROMPT_Q, SMS_X, TEXT_HI);

	card.style = REPORT_CONVERSATION;
	fake_card_must_pass(&card, "CHOOSE\u00a0“A”\n type x\n expect text Hi\n"
				   "say Files\n apdu 00B0000001 => 6A82");
	assert_string_equal(card.report, " card< menu \"M\" with items \"A\" \"B\"\n"
					 "phone> CHOOSE\u00a0“A”\n"
					 " card< prompt \"Q\"\n"
					 "phone> type x\n"
					 " card< SMS to 12 \"X\"\n"
					 " card< text \"Hi\"\n"
					 "\nFiles\n"
					 "phone> apdu 00B0000001\n"
					 " card< 6A82\n");
}

static void a_cards_text_is_never_reported_as_controls(void **state)
{
	struct fake_card card = FAKE_CARD("D012 8103012180 82028102 8D07 08 001B 009B 000A");

	assert_false(fake_card_run(&card, "expect idle"));
	assert_contains(card.report, "got: text \"\\u001B\\u009B\\n\"\n");
}

static void a_card_that_never_pauses_fails_the_step(void **state)
{
	struct fake_card card = FAKE_CARD("D009810301020082028182");

	card.repeats_last = true;
	assert_false(fake_card_run(&card, "expect idle"));
	assert_contains(card.report, "10000 commands without a pause");
}

static void a_response_can_be_scripted_once(void **state)
{
	struct fake_card card = FAKE_CARD(TONE, TONE);

	fake_card_must_pass(&card, "on PLAY TONE respond 20 01 with 0D00\n expect tone");
	assert_response(&card, "810301200082028281 83022001 0D00");
	assert_response(&card, "810301200082028281 830100");
}

static void a_run_of_bytes_is_whole_bytes(void **state)
{
	char pattern[] = "* 0x00 *";
	struct error err;

	assert_int_equal(pattern_compile_hex(pattern, &err), 0);
	assert_true(pattern_matches_bytes(pattern, hex("100001")));
	assert_false(pattern_matches_bytes(pattern, hex("1001")));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_failure_shows_the_line_what_was_expected_and_what_came),
		cmocka_unit_test(every_check_can_pass_and_can_fail),
		cmocka_unit_test(a_syntax_error_stops_the_script_before_it_starts),
		cmocka_unit_test(a_conversation_shows_both_sides),
		cmocka_unit_test(a_cards_text_is_never_reported_as_controls),
		cmocka_unit_test(a_card_that_never_pauses_fails_the_step),
		cmocka_unit_test(a_response_can_be_scripted_once),
		cmocka_unit_test(a_run_of_bytes_is_whole_bytes),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
