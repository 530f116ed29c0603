// SPDX-License-Identifier: MIT
/* The ToolkitRegistry (TS 102 241 clause 6.3), its install parameters, and its storage. */
#include "runtime/cat/applets.h"
#include "tests/support/install.h"
#include "tests/support/records.h"
#include "tests/unit/toolkit/probe.h"

static void get_entry_gives_null_before_register_or_without_parameters(void **state)
{
	assert_string_equal(probe_install('A', PLAIN, "entries"), "00 01");

	assert_string_equal(probe_try_install('B', "C900"), "");
	assert_run('B', "entries", "00 00");
	assert_contains(test_card_log(card), "no toolkit parameters");
}

static void some_events_are_not_for_set_event(void **state)
{
	probe_install('A', PLAIN, "");

	assert_run('A', "setEvent 0007, setEvent 0008, setEvent 000B, setEvent 0013",
		   "EVENT_NOT_ALLOWED EVENT_NOT_ALLOWED EVENT_NOT_ALLOWED EVENT_NOT_ALLOWED");
	assert_run('A', "setEvent 001B, setEvent 007C, setEvent 007D, clearEvent 0013",
		   "EVENT_NOT_ALLOWED EVENT_NOT_ALLOWED EVENT_NOT_ALLOWED EVENT_NOT_ALLOWED");
	assert_run('A', "setEvent 0000, setEvent 0084, setEvent FFFE, isEventSet 0000",
		   "EVENT_NOT_SUPPORTED EVENT_NOT_SUPPORTED EVENT_NOT_SUPPORTED 00");
}

static void an_event_list_is_set_whole_or_not_at_all(void **state)
{
	probe_install('A', PLAIN, "");

	assert_run('A', "setEventList 000C 0007, isEventSet 000C", "EVENT_NOT_ALLOWED 00");
	assert_run('A', "setEventList 000C 000D 000C, isEventSet 000C, isEventSet 000D", "01 01");
}

static void call_control_has_one_applet_even_a_locked_one(void **state)
{
	assert_string_equal(probe_install('A', PLAIN, "setEvent 0009, setEvent 0009"), "");
	probe_lock('A', true);
	assert_string_equal(probe_install('B', PLAIN, "setEvent 0009"), "EVENT_ALREADY_REGISTERED");

	probe_delete('A');
	assert_run('B', "setEvent 0009, isEventSet 0009", "01");
}

static void formatted_events_need_a_tar(void **state)
{
	assert_string_equal(probe_install('A', PLAIN, "setEvent 0002"), "TAR_NOT_DEFINED");
	assert_string_equal(probe_install('B', "01 00 00 00 00 00 03C0FFEE", "setEvent 0002"), "");
}

static void timers_are_limited_for_each_applet_and_for_the_card(void **state)
{
	probe_install('A', "01 02 00 00", "");
	probe_install('B', PLAIN, "");

	assert_run('A', "allocateTimer, allocateTimer, allocateTimer", "01 02 NO_TIMER_AVAILABLE");
	assert_run('B', "allocateTimer, allocateTimer, allocateTimer, allocateTimer",
		   "03 04 05 06");
	assert_run('B', "allocateTimer, allocateTimer, allocateTimer", "07 08 NO_TIMER_AVAILABLE");
	assert_run('B', "releaseTimer 01, releaseTimer 00, releaseTimer 09",
		   "INVALID_TIMER_ID INVALID_TIMER_ID INVALID_TIMER_ID");

	assert_run('A', "releaseTimer 01, isEventSet 000B, releaseTimer 02, isEventSet 000B",
		   "01 00");
	assert_run('B', "allocateTimer", "01");
}

static void service_identifiers_start_at_0_and_go_with_their_applet(void **state)
{
	probe_install('A', "01 00 00 00 00 00 00 01", "");
	probe_install('B', PLAIN, "");

	assert_run('A', "allocateService, allocateService, isEventSet 001B",
		   "00 NO_SERVICE_ID_AVAILABLE 01");
	assert_run('B', "allocateService, releaseService 00", "01 INVALID_SERVICE_ID");
	probe_delete('A');
	assert_run('B', "allocateService", "00");
}

static void an_aborted_transaction_undoes_changes_to_the_registry(void **state)
{
	probe_install('A', WITH_MENU("01 0100"), "setEvent 000C");
	probe_install('B', WITH_MENU("01 0001"), "initMenuEntry 0142");

	assert_run('A',
		   "begin, clearEvent 000C, allocateTimer, requestPollInterval 0005,"
		   " initMenuEntry 0141, registerFiles 007C 00 013F00, abort",
		   "01 80");
	card = test_card_reload(card);
	assert_run('A', "isEventSet 000C, isEventSet 000B, isEventSet 0013", "01 00 00");
	assert_run('A', "isEventSet 0007, isEventSet 007C", "00 00");

	assert_run('A', "begin, clearEvent 000C, commit", "");
	probe_on('A', POKE, "begin, allocateTimer");
	probe_run('A', SET_POKE);
	handset_poke();
	assert_run('A', "isEventSet 000C, isEventSet 000B", "A:-1 01 00 00");
}

static void the_registry_object_survives_the_transaction_that_made_it(void **state)
{
	probe_install('A', PLAIN, "begin, setEvent 000C, abort");
	card = test_card_reload(card);

	assert_run('A', SET_POKE ", isEventSet 000C", "00");
	handset_poke();
	assert_journal("A:-1");
}

static void a_failed_installation_leaves_nothing_behind(void **state)
{
	/* The TAR is that of remote file management, which is checked after the toolkit's share. */
	assert_contains(probe_try_install('A', "C900 EA0E 800C 01 00 10 01 0001 00 00 03B00000"),
			"B00000");

	assert_string_equal(probe_install('B', WITH_MENU("01 0001"), "initMenuEntry 0142"), "01");
	card = test_card_reload(card);
	assert_int_equal(cat_applet_by_tar(card, 0xb00000), NO_APPLET);
}

static void wrong_install_parameters_are_refused_with_the_reason(void **state)
{
	static const char *const cases[][2] = {
		{ "C900 EA06 8004 01090000", "9 timers" },
		{ "C900 EA07 8005 0100000008", "8 channels" },
		{ "C900 EA0A 8008 0100000000000009", "9 services" },
		{ "C900 EA08 8006 010000010080", "identifier 80 is the toolkit's" },
		{ "C900 EA0A 8008 0100000200050005", "identifier 05 is given twice" },
		{ "C900 EA08 8006 010000010001", "identifier 01 is another applet's" },
		{ "C900 EA0C 800A 01000000000003C0FFEE", "TAR C0FFEE is another applet's" },
		{ "C900 EA0B 8009 01000000000002C0FF", "each needs 3" },
		{ "C900 EA0A 8008 0100000000020216", "minimum security level" },
		{ "C900 EA07 8005 0100000100", "cut short" },
		{ "C900 EF08 CA06 010001000000 EA06 8004 01000000", "both tag CA and tag EA" },
	};

	probe_install('A', "01 00 00 01 0001 00 00 03C0FFEE", "");
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		assert_contains(probe_try_install('B', cases[i][0]), cases[i][1]);
}

static void the_parameters_of_the_sim_api_serve_too(void **state)
{
	assert_string_equal(probe_try_install('A', "C900 EF0A CA08 0100 01 01 04 01 0009"), "");

	assert_run('A', "allocateTimer, initMenuEntry 054141414141, initMenuEntry 0441414141",
		   "01 ALLOWED_LENGTH_EXCEEDED 09");
}

static void the_tar_comes_from_the_parameters_or_else_from_the_aid(void **state)
{
	const char *path = test_applet_path("probe");
	applet_id listed;

	probe_install('A', "01 00 00 00 00 020116 06 C0FFEE C0FFEF", "");
	test_install_with(card, path, "F0000000CA0101", "F0000000CA01010000000000ABCDEF42",
			  "C900 EA06 8004 01000000");
	test_install_with(card, path, "F0000000CA0101", "F0000000CA01010000000000C0FFEE43",
			  "C900 EA06 8004 01000000");
	card = test_card_reload(card);

	listed = cat_applet_by_tar(card, 0xc0ffef);
	assert_int_equal(cat_applet_by_tar(card, 0xc0ffee), listed);
	assert_int_equal(cat_minimum_spi1(card, listed), 0x16);
	assert_int_equal(cat_applet_by_tar(card, 0xabcdef), listed + 1);
	assert_int_equal(cat_minimum_spi1(card, listed + 1), 0);
	assert_int_equal(cat_applet_by_tar(card, 0x123456), NO_APPLET);
}

static void a_session_in_which_no_applet_runs_stores_nothing(void **state)
{
	probe_install('A', WITH_MENU("01 0000"), "initMenuEntry 0141, setEvent 000C");
	test_card_save(card);

	handset_start();
	assert_command("D0.. 8103012500 *");
	assert_command("D0.. 8103010500 *");
	assert_int_equal(test_card_save(card), 0);
}

/* Replaces the record of applet 2, which is A. */
static const char *load_with_record(const char *value)
{
	struct test_records *records = test_card_records(card);
	struct card_shared *shared = card_shared_new();
	struct card *loaded = NULL;
	static struct error err;

	records->sink.put(&records->sink, "toolkit", 2, hex(value));
	if (!card_load(shared, &records->source, &loaded, &err)) {
		err.text[0] = '\0';
		card_free(loaded);
	}
	card_shared_free(shared);
	return err.text;
}

#define PARAMETERS "800E 00000001 01 08 10 02 08 01 0000 00 00"

static void a_record_in_the_first_format_loads(void **state)
{
	probe_install('A', PLAIN, "entries");
	test_card_save(card);

	assert_string_equal(load_with_record(PARAMETERS "8104 04 02 003C  8202 000C"
							"830C 80 01 03 10 00 00 00001390 0141"
							"8408 007C 00 04 3F002FE2"),
			    "");
	card = test_card_reload(card);
	assert_run('A', "releaseTimer 03, releaseService 01, getPollInterval, isEventSet 007C",
		   "003C 01");
	handset_start();
	assert_command(
		"D0.. 8103012580 82028182 850B...................... 8F028041 180110 510400001390");
	assert_command("D00C 8103010500 82028182 990100");
}

static void a_damaged_record_is_refused(void **state)
{
	static const char *const cases[][2] = {
		{ "", "cut short" },
		{ "8202 000C", "object 82" },
		{ "800E 00000001 01 09 10 02 08 01 0000 00 00", "object 80" },
		{ PARAMETERS "8104 00 00 7FFF", "object 81" },
		{ PARAMETERS "8202 0000", "object 82" },
		{ PARAMETERS "830C 80 01 01 00 00 00 00000390 0241", "object 83" },
		{ PARAMETERS "830C 80 02 01 00 00 00 00000390 0141", "menu entries" },
		{ PARAMETERS "8406 007C 00 02 7F10", "object 84" },
		{ PARAMETERS "8205 00", "cut short" },
	};

	probe_install('A', PLAIN, "");
	test_card_save(card);
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		assert_contains(load_with_record(cases[i][0]), cases[i][1]);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		probe_test(get_entry_gives_null_before_register_or_without_parameters),
		probe_test(some_events_are_not_for_set_event),
		probe_test(an_event_list_is_set_whole_or_not_at_all),
		probe_test(call_control_has_one_applet_even_a_locked_one),
		probe_test(formatted_events_need_a_tar),
		probe_test(timers_are_limited_for_each_applet_and_for_the_card),
		probe_test(service_identifiers_start_at_0_and_go_with_their_applet),
		probe_test(an_aborted_transaction_undoes_changes_to_the_registry),
		probe_test(the_registry_object_survives_the_transaction_that_made_it),
		probe_test(a_failed_installation_leaves_nothing_behind),
		probe_test(wrong_install_parameters_are_refused_with_the_reason),
		probe_test(the_parameters_of_the_sim_api_serve_too),
		probe_test(the_tar_comes_from_the_parameters_or_else_from_the_aid),
		probe_test(a_session_in_which_no_applet_runs_stores_nothing),
		probe_test(a_record_in_the_first_format_loads),
		probe_test(a_damaged_record_is_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
