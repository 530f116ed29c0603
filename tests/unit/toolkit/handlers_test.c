// SPDX-License-Identifier: MIT
/* The methods of the handlers, of TerminalProfile and of uicc.system. */
#include "tests/unit/toolkit/probe.h"

/* A built BERTLVEditHandler with two text strings, one without the CR flag, and an empty item. */
#define BUILD_LIST "build 02 0020 8D03044142 0D020443 0F00"

static void install_with_list(void)
{
	assert_string_equal(probe_install('A', PLAIN, BUILD_LIST), "");
}

/* Runs @script in processToolkit(), and answers the command that it sends with @response. */
static const char *with_response(const char *script, const char *response)
{
	probe_on('A', POKE, script);
	handset_poke();
	handset_fetch();
	probe_journal();
	handset_respond(response);
	return probe_journal();
}

static void install_and_start(void)
{
	probe_install('A', PLAIN, SET_POKE);
	handset_start_quiet();
}

static void find_tlv_ignores_the_cr_flag_and_reports_it(void **state)
{
	install_with_list();

	assert_run('A', "built, findTLV 0D 01, findTLV 8D 02, getValueLength", "01 02 0002");
	assert_run('A', "built, findTLV 0D 03, getValueLength", "00 UNAVAILABLE_ELEMENT");
	assert_run('A', "built, findTLV 0D 00", "BAD_INPUT_PARAMETER");
}

static void values_are_read_within_the_selected_element(void **state)
{
	install_with_list();

	assert_run(
		'A',
		"built, findTLV 0D 01, getValueByte 0002, getValueShort 0001, copyValue 0001 0002",
		"01 42 4142 4142");
	assert_run('A', "built, getValueByte 0003, getValueShort 0002, copyValue FFFF 0001",
		   "OUT_OF_TLV_BOUNDARIES OUT_OF_TLV_BOUNDARIES OUT_OF_TLV_BOUNDARIES");
	assert_run('A', "built, copyValue 0003 0000, copyValue 0000 FFFF",
		   "empty ArrayIndexOutOfBoundsException");
}

static void comparisons_are_of_signed_bytes(void **state)
{
	install_with_list();

	assert_run('A',
		   "built, findAndCompare 0D 044142, compareValue 0001 80, compareValue 0001 42",
		   "00 01 FF");
	assert_run('A', "built, findAndComparePart 0D 02 0001 43, findAndCompare 0D 0441",
		   "00 ArrayIndexOutOfBoundsException");
}

static void find_and_copy_selects_what_it_finds_or_nothing(void **state)
{
	install_with_list();

	assert_run('A', "built, findAndCopy 0F, findAndCopyPart 0D 02 0001 0001, getValueLength",
		   "empty 43 0002");
	assert_run('A', "built, findAndCopy 05, getValueLength",
		   "UNAVAILABLE_ELEMENT UNAVAILABLE_ELEMENT");
}

static void a_search_stops_at_an_element_that_is_cut_short(void **state)
{
	probe_install('A', PLAIN, "");

	assert_run('A', "build 01 0010 0101AA 0205BB, findTLV 01 01, findTLV 02 01", "02 00");
	assert_run('A', "build 01 0010 7F800101AA 0100, findTLV 01 01, getValueLength", "02 0000");
}

static void each_form_of_append_codes_one_element(void **state)
{
	probe_install('A', PLAIN, "");

	assert_run('A', "build 01 0040, appendEveryForm AB, dump",
		   "010111"
		   "02022122"
		   "03023132"
		   "0403414243"
		   "050451525354"
		   "060261AB"
		   "0702ABAB");
}

static void a_value_from_128_bytes_has_a_length_of_two(void **state)
{
	probe_install('A', PLAIN, "");

	assert_run('A', "build 02 0400, appendFiller 01 007F, getLength, getSize", "0081 0084");
	assert_run('A', "built, clear, appendFiller 01 0080, getLength", "0083");
	assert_run('A', "built, appendFiller 01 00FF, getSize, appendFiller 01 0100",
		   "0189 BAD_INPUT_PARAMETER");
}

static void appending_keeps_the_selection_and_an_overflow_changes_nothing(void **state)
{
	install_with_list();

	assert_run('A', "built, findTLV 0D 02, appendFiller 01 0014, getLength",
		   "02 HANDLER_OVERFLOW 000B");
	assert_run('A', "built, appendFiller 01 0013, getValueShort 0000, clear, getValueLength",
		   "0443 UNAVAILABLE_ELEMENT");
}

static void a_built_handler_is_persistent(void **state)
{
	install_with_list();
	probe_run('A', "built, setTag 62, findTLV 0D 02");
	card = test_card_reload(card);

	assert_run('A', "built, getTag, getCapacity, getValueLength, dump",
		   "62 0020 0002 8D030441420D0204430F00");
}

static void the_builder_refuses_what_makes_no_sense(void **state)
{
	probe_install('A', PLAIN, "");

	assert_run('A', "build 03 0010, build 01 FFFF, build 01 0001 0100",
		   "SystemException(1) SystemException(1) BAD_INPUT_PARAMETER");
}

static void the_init_methods_code_their_commands(void **state)
{
	static const char *const cases[][2] = {
		{ "initDisplayText 81 08 0041, send", "D00E 8103012181 82028102 8D03080041" },
		{ "initDisplayText 00 04, send", "D00B 8103012100 82028102 8D00" },
		{ "initGetInkey 01 04 3F, send", "D00D 8103012201 82028182 8D02043F" },
		{ "initGetInput 01 04 3F, send", "D011 8103012301 82028182 8D02043F 91020109" },
		{ "initMoreTime, send", "D009 8103010200 82028182" },
		{ "initMoreTime, init 26 03 82, send", "D009 8103012603 82028182" },
	};

	install_and_start();
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		probe_on('A', POKE, cases[i][0]);
		handset_poke();
		assert_command(cases[i][1]);
	}
}

static void the_proactive_handlers_start_empty_and_outlast_send(void **state)
{
	install_and_start();
	assert_string_equal(with_response("initMoreTime, send, command, dump, result, dump",
					  RESULT_OK),
			    "00 810301020082028182 810301000082028281830100");

	probe_on('A', POKE, "command, getLength, result, getLength");
	handset_poke();
	assert_journal("A:-1 0000 0000");
}

static void the_response_handler_finds_the_terminals_objects(void **state)
{
	install_and_start();

	assert_string_equal(with_response(SAY_HI
					  ", getGeneralResult, copyInformation, getItemIdentifier",
					  "8303200102 900107"),
			    "20 20 0102 07");
	assert_string_equal(with_response(SAY_HI ", copyTextString", RESULT_OK "8D03044F4B"),
			    "00 0002 4F4B 04");
	assert_string_equal(with_response(SAY_HI ", copyTextString, getItemIdentifier",
					  RESULT_OK "8D00"),
			    "00 0000 empty OUT_OF_TLV_BOUNDARIES UNAVAILABLE_ELEMENT");
}

static void the_response_handler_finds_a_channels_objects(void **state)
{
	install_and_start();

	assert_string_equal(
		with_response(SAY_HI
			      ", getChannelIdentifier, getChannelStatus 02, getChannelStatus 03",
			      RESULT_OK "B8028100 B8020205"),
		"00 01 0205 UNAVAILABLE_ELEMENT");
	assert_string_equal(with_response(SAY_HI ", copyChannelData 0002, copyChannelData 0003",
					  RESULT_OK "B602CAFE"),
			    "00 CAFE OUT_OF_TLV_BOUNDARIES");
}

static void each_applet_gets_the_envelope_with_nothing_selected(void **state)
{
	install_and_start();
	probe_install('B', PLAIN, SET_POKE);
	probe_on('B', POKE, "envelope, getTag, getSize, findTLV 02 01");
	probe_on('A', POKE, "envelope, getValueLength");

	handset_poke();
	assert_journal("B:-1 01 0006 01 A:-1 UNAVAILABLE_ELEMENT");
}

static void system_handlers_and_the_volatile_array_cannot_be_kept(void **state)
{
	install_and_start();
	probe_on(
		'A', POKE,
		"envelope, keepHandler, response, keepHandler, command, keepHandler, result, keepHandler");
	handset_poke();
	assert_journal(
		"A:-1 SecurityException SecurityException SecurityException SecurityException");

	assert_run('A', "volatileArray, keepVolatileArray", "0100 SecurityException");
}

static void the_terminal_profile_is_read_from_its_lowest_bit_and_padded_with_zeros(void **state)
{
	probe_install('A', PLAIN, "");
	assert_run('A', "checkFacility 0000", "TERMINAL_PROFILE_NOT_AVAILABLE");
	transmit(card, "8010000004 01 80 12 C4");

	assert_run('A',
		   "checkFacility 0000, checkFacility 000E, checkFacility 000F, checkFacility 0020",
		   "01 00 01 00");
	assert_run('A', "checkMask 0180100400, checkMask 0180100401, checkMask", "01 00 01");
	assert_run('A',
		   "getProfileValue 001F 0010, getProfileValue 0021 001E, copyProfile 0003 0003",
		   "C412 0003 C40000");
	assert_run('A', "checkFacility FFFF, getProfileValue 0010 0000, copyProfile FFFF 0001",
		   "BAD_INPUT_PARAMETER BAD_INPUT_PARAMETER BAD_INPUT_PARAMETER");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		probe_test(find_tlv_ignores_the_cr_flag_and_reports_it),
		probe_test(values_are_read_within_the_selected_element),
		probe_test(comparisons_are_of_signed_bytes),
		probe_test(find_and_copy_selects_what_it_finds_or_nothing),
		probe_test(a_search_stops_at_an_element_that_is_cut_short),
		probe_test(each_form_of_append_codes_one_element),
		probe_test(a_value_from_128_bytes_has_a_length_of_two),
		probe_test(appending_keeps_the_selection_and_an_overflow_changes_nothing),
		probe_test(a_built_handler_is_persistent),
		probe_test(the_builder_refuses_what_makes_no_sense),
		probe_test(the_init_methods_code_their_commands),
		probe_test(the_proactive_handlers_start_empty_and_outlast_send),
		probe_test(the_response_handler_finds_the_terminals_objects),
		probe_test(the_response_handler_finds_a_channels_objects),
		probe_test(each_applet_gets_the_envelope_with_nothing_selected),
		probe_test(system_handlers_and_the_volatile_array_cannot_be_kept),
		probe_test(the_terminal_profile_is_read_from_its_lowest_bit_and_padded_with_zeros),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
