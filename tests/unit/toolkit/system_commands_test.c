// SPDX-License-Identifier: MIT
/* TS 102 241 clause 6.7.1 and annex D: the proactive commands that the toolkit sends itself. */
#include <stdio.h>

#include "lib/cat/objects.h"
#include "tests/support/default_card.h"
#include "tests/support/records.h"
#include "tests/unit/toolkit/probe.h"

/* "SIM Toolkit" */
#define TITLE		 "850B 53494D20546F6F6C6B6974"
#define MENU		 "D0.. 8103012500 82028182 " TITLE
#define MENU_WITH_HELP	 "D0.. 8103012580 82028182 " TITLE
#define EVENT_LIST	 "D0.. 8103010500 82028182 "
#define POLL_INTERVAL	 "D00D 8103010300 82028182 8402"
#define POLLING_OFF	 "D009 8103010400 82028182"
#define POLL_NEGOTIATION 0x1c

/* Takes SET UP MENU, and compares the texts of its items. */
static void assert_items(const char *expected)
{
	struct cat_command command;
	char texts[256] = "";
	struct bytes item;
	int len = 0;

	assert_true(cat_command_parse(&command, handset_fetch()));
	for (unsigned int i = 0; cat_find_nth(command.objects, CAT_TAG_ITEM, i, &item); i++)
		len += snprintf(texts + len, sizeof(texts) - len, "%s%.*s", i ? " " : "",
				(int)item.len - 1, item.data + 1);
	assert_string_equal(texts, expected);
	assert_hex(handset_respond(RESULT_OK), "9000");
}

static void menu_entries_are_ordered_as_in_annex_d(void **state)
{
	assert_hex(handset_start(), "9000");

	probe_install('1', WITH_MENU("01 0000"), "initMenuEntry 024C31");
	probe_install('2', WITH_MENU("03 0000 0000 0000"),
		      "initMenuEntry 024C32, initMenuEntry 024C33, initMenuEntry 024C34");
	assert_items("L1 L2 L3 L4");
	probe_install('A', WITH_MENU("01 0300"), "initMenuEntry 0141");
	assert_items("L1 L2 A L3 L4");
	probe_install('B', WITH_MENU("01 0300"), "initMenuEntry 0142");
	assert_items("L1 L2 B A L3 L4");
	probe_install('C', WITH_MENU("02 0200 0300"), "initMenuEntry 024331, initMenuEntry 024332");
	assert_items("L1 C1 C2 L2 B A L3 L4");
	probe_install('D', WITH_MENU("01 0000"), "initMenuEntry 0144");
	assert_items("L1 C1 C2 L2 B A L3 L4 D");
	probe_install('E', WITH_MENU("01 1400"), "initMenuEntry 0145");
	assert_items("L1 C1 C2 L2 B A L3 L4 D E");

	probe_run('1', "disableMenuEntry 80");
	probe_lock('A', true);
	assert_items("C1 C2 L2 B L3 L4 D E");
	probe_run('1', "enableMenuEntry 80");
	probe_lock('A', false);
	assert_items("L1 C1 C2 L2 B A L3 L4 D E");
	probe_delete('A');
	assert_items("L1 C1 C2 L2 B L3 L4 D E");

	card = test_card_reload(card);
	handset_start();
	probe_install('F', WITH_MENU("01 0700"), "initMenuEntry 0146");
	assert_items("L1 C1 C2 L2 B L3 F L4 D E");
}

static void an_identifier_of_00_is_the_first_free_one_from_80(void **state)
{
	const char *two = "initMenuEntry 0141, initMenuEntry 0142";

	assert_string_equal(probe_install('A', WITH_MENU("03 0000 007F 0000"), two), "80 7F");
	assert_string_equal(probe_install('B', WITH_MENU("01 0000"), two), "81 REGISTRY_ERROR");
	probe_delete('A');
	assert_string_equal(probe_install('C', WITH_MENU("02 0000 0000"), two), "80 82");

	assert_run('B', "disableMenuEntry 80, changeMenuEntry 82 0141, setTextAttribute 81 00",
		   "MENU_ENTRY_NOT_FOUND MENU_ENTRY_NOT_FOUND BAD_INPUT_PARAMETER");
}

static void the_menu_has_each_optional_list_only_when_it_says_something(void **state)
{
	probe_install('A', WITH_MENU("02 0001 0002"), "initMenuEntry 0141, initMenuEntry 0142");
	handset_start();
	assert_command(MENU "8F020141 8F020242");

	probe_run('A', "changeMenuEntry 01 0143 10 01 00 05");
	assert_command(MENU_WITH_HELP "8F020143 8F020242 18021000");
	probe_run('A', "changeMenuEntry 02 0144 00 00 01 06, setTextAttribute 02 00001390");
	assert_command(MENU_WITH_HELP
		       "8F020143 8F020244 18021000 1F03010506 5108 00000390 00001390");
	probe_run('A', "disableMenuEntry 01");
	assert_command(MENU "8F020244 1F020106 5104 00001390");
	probe_run('A', "disableMenuEntry 02");
	assert_command(MENU "8F00");
	assert_hex(handset_start(), "9000");
}

static void the_menu_follows_ef_sume(void **state)
{
	probe_install('A', WITH_MENU("01 0001"), "initMenuEntry 0141 10");
	handset_start();
	assert_command(MENU "8F020141 180110");

	exchange(card, VERIFY_ADM1);
	exchange(card, "00A4080C04 7F106F54");
	assert_hex(exchange(card, "00D600000E 850158 1E020007 500400011390 FF"), "91..");
	assert_command("D0.. 8103012500 82028182 850158 8F020141 180110 1E020007 500400011390");

	probe_run('A', "updateBinary 02 7F20 6F54 FFFF");
	assert_command("D0.. 8103012500 82028182 8500 8F020141 180110");
}

static void entries_that_do_not_fit_are_left_out_and_logged(void **state)
{
	for (const char *name = "ABCDEFGHIJKLM"; *name; name++)
		probe_install(*name, WITH_MENU("01 0000"),
			      "initMenuEntry 10 30313233343536373839414243444546");

	/* 9 bytes of header, 13 of title, and 12 items of 19 */
	assert_hex(handset_start(), "91FD");
	assert_command("D081FA *");
	assert_contains(test_card_log(card), "no room for the last 1 of 13");
}

static void the_event_list_is_the_union_over_selectable_applets(void **state)
{
	probe_install('A', PLAIN, "setEvent 0010, setEvent 000C, setEvent 0009");
	probe_install('B', PLAIN, "setEvent 000C, allocateService");
	handset_start();
	assert_command(EVENT_LIST "9903 00040D");

	probe_run('A', "clearEvent 000C");
	assert_no_command();
	probe_lock('B', true);
	assert_command(EVENT_LIST "9901 04");
	probe_delete('A');
	assert_command(EVENT_LIST "9900");
	assert_no_command();
}

static void the_poll_interval_is_the_shortest_requested(void **state)
{
	probe_install('A', PLAIN, "requestPollInterval FFFF");
	handset_start();
	assert_command(POLL_INTERVAL "011E");

	probe_install('B', PLAIN, "requestPollInterval 3BC4");
	assert_command(POLL_INTERVAL "00FF");
	probe_run('A', "requestPollInterval 00FF");
	assert_command(POLL_INTERVAL "01FF");
	assert_run('B', "requestPollInterval 0100, requestPollInterval 3BC5", "REGISTRY_ERROR");
	probe_run('A', "requestPollInterval 0000");
	assert_command(POLL_INTERVAL "0004");
	probe_lock('B', true);
	assert_command(POLLING_OFF);
}

static void get_poll_interval_gives_what_the_terminal_made_of_it(void **state)
{
	assert_string_equal(
		probe_install('A', PLAIN,
			      "getPollInterval, requestPollInterval 0005, getPollInterval"),
		"0000 0005");
	handset_start();
	handset_fetch();
	handset_respond(RESULT_OK "8402 0264");

	assert_run('A', "getPollInterval", "000A");
}

static void a_proposed_poll_interval_is_accepted_unless_an_applet_wants_a_shorter(void **state)
{
	probe_install('A', PLAIN, "setEvent 0024, requestPollInterval 003C");
	probe_on('A', 36, "command, requestPollInterval 005A");
	handset_start();
	assert_command(EVENT_LIST "9901 1C");
	assert_command(POLL_INTERVAL "013C");

	assert_hex(handset_download(POLL_NEGOTIATION, "8402 0128"), "9000");
	assert_run('A', "getPollInterval", "A:36 HANDLER_NOT_AVAILABLE 0028");
	assert_hex(handset_download(POLL_NEGOTIATION, "8402 0002"), "910102 8402015A 9000");
	assert_run('A', "getPollInterval", "A:36 HANDLER_NOT_AVAILABLE 005A");
}

static void install_everything(void)
{
	probe_install('A', WITH_MENU("01 0001"),
		      SET_POKE ", initMenuEntry 0141, setEvent 000C, requestPollInterval 0005");
}

static void system_commands_wait_for_the_applets(void **state)
{
	install_everything();
	probe_run('A', "setEvent 0001");
	probe_on('A', 1, SAY_HI ", setEvent 007B");
	probe_on('A', 123, SAY_HI);

	handset_start();
	assert_command(DISPLAY_HI);
	assert_command(DISPLAY_HI);
	assert_command(MENU "8F020141");
	assert_command(EVENT_LIST "990100");
	assert_command(POLL_INTERVAL "0105");
	assert_no_command();
}

static void a_system_command_holds_the_proactive_handler_only_once_fetched(void **state)
{
	install_everything();
	probe_on('A', POKE, "initMoreTime");
	handset_start();

	handset_poke();
	assert_journal("A:-1");
	handset_fetch();
	handset_poke();
	assert_journal("A:-1 HANDLER_NOT_AVAILABLE");
}

static void a_terminal_gets_only_the_commands_in_its_profile(void **state)
{
	install_everything();

	assert_hex(transmit(card, "8010000005 FFFF9FDFFE"), "9000");
	assert_hex(transmit(card, "8010000005 0000000001"), "910E");
	assert_command(EVENT_LIST "990100");
	assert_no_command();
}

static void a_second_profile_gets_the_commands_again(void **state)
{
	install_everything();

	for (int round = 0; round < 2; round++) {
		assert_hex(transmit(card, "8010000005 FFFFFFFFFF"), "91..");
		assert_command(MENU "8F020141");
		assert_command(EVENT_LIST "990100");
		assert_command(POLL_INTERVAL "0105");
	}
}

static void fail_to_store(void)
{
	struct error err;

	assert_int_equal(card_revert(card, &test_card_records(card)->source, &err), 0);
}

static void a_failed_commit_does_not_end_the_session(void **state)
{
	install_everything();
	probe_run('A', "setEvent 0001, setEvent 007F");
	probe_on('A', POKE, SAY_HI);
	handset_start_quiet();
	probe_journal();
	test_card_save(card);

	fail_to_store();
	assert_hex(handset_poke(), "9110");
	assert_journal("A:-1");
}

static void a_failed_write_is_an_event_once_between_resets(void **state)
{
	probe_install('A', PLAIN, "setEvent 0081");
	handset_start_quiet();
	assert_journal("");
	test_card_save(card);

	fail_to_store();
	assert_no_command();
	assert_journal("A:129");
	fail_to_store();
	assert_no_command();
	assert_journal("");

	handset_start_quiet();
	fail_to_store();
	assert_no_command();
	assert_journal("A:129");
}

static void a_requested_poll_interval_survives_a_restart(void **state)
{
	probe_install('A', PLAIN, "requestPollInterval 0028");
	card = test_card_reload(card);

	handset_start();
	assert_command("D00D 8103010300 82028182 84020128");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		probe_test(menu_entries_are_ordered_as_in_annex_d),
		probe_test(an_identifier_of_00_is_the_first_free_one_from_80),
		probe_test(the_menu_has_each_optional_list_only_when_it_says_something),
		probe_test(the_menu_follows_ef_sume),
		probe_test(entries_that_do_not_fit_are_left_out_and_logged),
		probe_test(the_event_list_is_the_union_over_selectable_applets),
		probe_test(the_poll_interval_is_the_shortest_requested),
		probe_test(get_poll_interval_gives_what_the_terminal_made_of_it),
		probe_test(a_proposed_poll_interval_is_accepted_unless_an_applet_wants_a_shorter),
		probe_test(system_commands_wait_for_the_applets),
		probe_test(a_system_command_holds_the_proactive_handler_only_once_fetched),
		probe_test(a_terminal_gets_only_the_commands_in_its_profile),
		probe_test(a_second_profile_gets_the_commands_again),
		probe_test(a_failed_commit_does_not_end_the_session),
		probe_test(a_failed_write_is_an_event_once_between_resets),
		probe_test(a_requested_poll_interval_survives_a_restart),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
