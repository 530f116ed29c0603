// SPDX-License-Identifier: MIT
/* TS 102 241 clause 6.2 and table 2: what raises each event, and which handlers it has. */
#include <stdio.h>

#include "tests/support/default_card.h"
#include "tests/unit/toolkit/probe.h"

/* Asks for each handler. One that is available leaves no note. */
#define TRY_HANDLERS "envelope, state, response, state, command, result"
#define YES	     "0000 "
#define NO	     "HANDLER_NOT_AVAILABLE 0000 "
#define PROACTIVE    ""
#define NO_PROACTIVE "HANDLER_NOT_AVAILABLE HANDLER_NOT_AVAILABLE "

static void assert_triggered(int event, const char *handlers)
{
	char expected[256];
	int len = snprintf(expected, sizeof(expected), "A:%d %s", event, handlers);

	expected[len - 1] = '\0';
	assert_journal(expected);
}

static void install_for(int event, const char *script)
{
	probe_install('A', WITH_MENU("02 0001 0002"), script);
	probe_on('A', event, TRY_HANDLERS);
}

static void each_event_download_triggers_those_registered_for_it(void **state)
{
	/* TS 102 223 clause 8.25 against table 1 of TS 102 241 and of TS 31.130 */
	static const struct {
		uint8_t code;
		int event;
	} downloads[] = {
		{ 0x00, 12 },  { 0x01, 13 },  { 0x02, 14 },  { 0x03, 15 },  { 0x04, 16 },
		{ 0x05, 17 },  { 0x06, 18 },  { 0x07, 20 },  { 0x08, 21 },  { 0x0b, 25 },
		{ 0x0c, 26 },  { 0x0e, 28 },  { 0x0f, 29 },  { 0x10, 34 },  { 0x11, 30 },
		{ 0x12, 31 },  { 0x13, 32 },  { 0x14, 128 }, { 0x15, 33 },  { 0x16, 35 },
		{ 0x17, 119 }, { 0x18, 120 }, { 0x1d, 37 },  { 0x1e, 118 },
	};
	char script[32];

	handset_start();
	for (size_t i = 0; i < ARRAY_SIZE(downloads); i++) {
		char set_up[64];

		snprintf(script, sizeof(script), "setEvent %04X", downloads[i].event);
		snprintf(set_up, sizeof(set_up), "D00C 8103010500 82028182 9901%02X",
			 downloads[i].code);
		install_for(downloads[i].event, script);
		assert_command(set_up);

		for (uint8_t code = 0; code < 0x20; code++)
			assert_hex(handset_download(code, ""), "9000");
		assert_triggered(downloads[i].event, YES NO PROACTIVE);
		probe_delete('A');
	}
}

static void the_first_command_triggers_before_its_own_event(void **state)
{
	install_for(127, "setEvent 007F, setEvent 0001");
	probe_on('A', 1, TRY_HANDLERS);

	handset_start_quiet();
	handset_status();
	assert_triggered(127, NO NO NO_PROACTIVE "A:1 " NO NO PROACTIVE);
}

static void even_a_refused_first_command_triggers(void **state)
{
	install_for(127, "setEvent 007F");

	assert_hex(transmit(card, "00FF000000"), "6D00");
	assert_triggered(127, NO NO NO_PROACTIVE);
}

static void status_triggers_those_that_poll_in_either_class(void **state)
{
	install_for(19, "requestPollInterval FFFF");
	handset_start_quiet();

	handset_status();
	assert_triggered(19, NO NO PROACTIVE);
	exchange(card, "A0F200000D");
	assert_triggered(19, NO NO PROACTIVE);
}

static void a_menu_selection_triggers_the_owner_of_the_item(void **state)
{
	install_for(7, "initMenuEntry 0161, initMenuEntry 0162");
	probe_install('B', WITH_MENU("01 0003"), "initMenuEntry 0163");
	handset_start_quiet();

	handset_select_item(2, false);
	handset_select_item(4, false);
	assert_triggered(7, YES NO PROACTIVE);
	handset_select_item(3, false);
	assert_journal("B:7");
}

static void a_help_request_triggers_only_for_an_item_with_help(void **state)
{
	install_for(8, "initMenuEntry 0161 00 00, initMenuEntry 0162 00 01");
	handset_start_quiet();

	handset_select_item(1, true);
	assert_journal("");
	handset_select_item(2, true);
	assert_triggered(8, YES NO PROACTIVE);
}

static void a_timer_triggers_the_applet_that_has_it(void **state)
{
	probe_install('B', PLAIN, "allocateTimer");
	install_for(11, "allocateTimer");
	handset_start_quiet();

	handset_envelope(0xd7, FROM_ME "A40102");
	handset_envelope(0xd7, FROM_ME "A40103");
	handset_envelope(0xd7, FROM_ME "A400");
	assert_triggered(11, YES NO PROACTIVE);
}

static void call_control_has_the_response_handler(void **state)
{
	install_for(9, "setEvent 0009");
	handset_start_quiet();

	assert_hex(handset_envelope(0xd4, CALL_CONTROL), "9000");
	assert_triggered(9, YES YES PROACTIVE);
}

static void an_envelope_is_unrecognized_unless_the_toolkit_has_its_tag(void **state)
{
	install_for(POKE, SET_POKE);
	handset_start_quiet();

	handset_envelope(0xd0, FROM_ME);
	handset_envelope(0xd3, FROM_ME);
	handset_envelope(0xd4, FROM_ME);
	handset_envelope(0xd6, FROM_ME);
	handset_envelope(0xd7, FROM_ME);
	assert_journal("");
	handset_envelope(0xda, FROM_ME);
	assert_triggered(POKE, YES YES PROACTIVE);
}

static void before_the_terminal_profile_there_is_no_proactive_handler(void **state)
{
	install_for(POKE, SET_POKE);

	handset_poke();
	assert_triggered(POKE, YES YES NO_PROACTIVE);
}

static void outside_process_toolkit_there_is_no_handler(void **state)
{
	install_for(POKE, SET_POKE);
	probe_on('A', POKE, SAY_HI);
	handset_start_quiet();
	handset_poke();
	probe_journal();

	assert_run(
		'A', "envelope, response, command, result",
		"HANDLER_NOT_AVAILABLE HANDLER_NOT_AVAILABLE HANDLER_NOT_AVAILABLE HANDLER_NOT_AVAILABLE");
}

static void ending_an_application_session_gives_its_aid(void **state)
{
	install_for(126, "setEvent 007E");
	handset_start_quiet();
	exchange(card, SELECT_USIM);
	exchange(card, SELECT_ISIM);
	assert_triggered(126, YES NO NO_PROACTIVE);

	probe_on('A', 126, "envelope, getTag, findAndCopyPart 2F 01 0000 0007");
	assert_hex(exchange(card, "00A4044C07 A0000000871004"), "9000");
	assert_journal("A:126 D8 A0000000871004");
}

static void a_reset_is_no_application_deselection(void **state)
{
	install_for(126, "setEvent 007E");
	exchange(card, SELECT_USIM);

	handset_start_quiet();
	assert_journal("");
}

static void terminal_applications_is_unrecognized_if_nobody_registers_for_it(void **state)
{
	probe_install('B', PLAIN, SET_POKE);
	handset_start_quiet();
	handset_envelope(0xdc, FROM_ME);
	assert_journal("B:-1");

	install_for(130, "setEvent 0082");
	handset_envelope(0xdc, FROM_ME);
	assert_triggered(130, YES NO PROACTIVE);
}

static void the_terminal_capability_is_kept_until_reset(void **state)
{
	probe_install('A', PLAIN, "setEvent 0083");
	probe_on('A', 131, "capability, getTag, findAndCopy 80");

	assert_hex(transmit(card, "80AA000009 A907 8003020A32 8100"), "9000");
	assert_run('A', "capability, getSize", "A:131 A9 020A32 0009");
	card_reset(card);
	assert_run('A', "capability", "UICCSystemException(1)");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		probe_test(each_event_download_triggers_those_registered_for_it),
		probe_test(the_first_command_triggers_before_its_own_event),
		probe_test(even_a_refused_first_command_triggers),
		probe_test(status_triggers_those_that_poll_in_either_class),
		probe_test(a_menu_selection_triggers_the_owner_of_the_item),
		probe_test(a_help_request_triggers_only_for_an_item_with_help),
		probe_test(a_timer_triggers_the_applet_that_has_it),
		probe_test(call_control_has_the_response_handler),
		probe_test(an_envelope_is_unrecognized_unless_the_toolkit_has_its_tag),
		probe_test(before_the_terminal_profile_there_is_no_proactive_handler),
		probe_test(outside_process_toolkit_there_is_no_handler),
		probe_test(ending_an_application_session_gives_its_aid),
		probe_test(a_reset_is_no_application_deselection),
		probe_test(terminal_applications_is_unrecognized_if_nobody_registers_for_it),
		probe_test(the_terminal_capability_is_kept_until_reset),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
