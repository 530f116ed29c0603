// SPDX-License-Identifier: MIT
/* TS 43.019 clause 6.3: the ToolkitRegistry, and the system proactive commands that follow it. */
#include "tests/support/default_card.h"
#include "tests/support/install.h"
#include "tests/unit/sim/sim.h"

#define NOT_SUPPORTED "sim.EVENT_NOT_SUPPORTED"
#define NOT_ALLOWED   "sim.EVENT_NOT_ALLOWED"
#define NO_TAR	      "sim.TAR_NOT_DEFINED"
#define NOT_FOUND     "sim.MENU_ENTRY_NOT_FOUND"

/* With its qualifier, and the title in the default card's EF.SUME. */
#define SET_UP_MENU(qualifier) "D0.. 810301 25" qualifier "82028182 850B 53494D20546F6F6C6B6974"

static void the_entry_is_there_before_register(void **state)
{
	assert_string_equal(sim_probe_install('A', SIM_PLAIN, "entries"), "01 00");
}

static void an_applet_without_toolkit_parameters_has_a_registry_error(void **state)
{
	assert_string_equal(sim_probe_try_install('A', "C900"), "");
	assert_journal("sim.REGISTRY_ERROR");
	assert_contains(test_card_log(card), "have no toolkit parameters");
}

static void an_applet_has_the_registry_of_one_api(void **state)
{
	assert_string_equal(sim_probe_install('A', SIM_PLAIN, "hasUiccEntry"), "00");
	assert_contains(test_card_log(card), "it has the ToolkitRegistry of sim.toolkit");
}

/* The first releases of TS 23.048 end after the menu entries. */
static void tag_ca_may_be_short_and_tag_ea_will_do(void **state)
{
	assert_string_equal(sim_probe_install('A', "0100 FF 01 10 01 0105", "initMenuEntry 0141"),
			    "05");
	assert_string_equal(sim_probe_try_install('B', "C900 EA0A 8008" PLAIN), "");
	assert_run('B', SIM_SET_POKE ", isEventSet FF", "01");
	assert_contains(sim_probe_try_install('C', "C900 EF06 CA04 0100 FF 01"), "cut short");
}

static const char *expected_of_set_event(int event)
{
	if (event == 7 || event == 8 || event == 11 || event == 19)
		return "00 " NOT_ALLOWED " 00 " NOT_ALLOWED " 00";
	if (event == -1 || event == 127 || (event >= 1 && event <= 24))
		return "00 01 00";
	return "00 " NOT_SUPPORTED " 00 00";
}

static void only_the_events_of_toolkit_constants_can_be_set(void **state)
{
	char script[128];

	sim_probe_install('A', SIM_EVERYTHING, "");
	for (int event = INT8_MIN; event <= INT8_MAX; event++) {
		uint8_t byte = event;

		snprintf(script, sizeof(script),
			 "isEventSet %02X, setEvent %02X, isEventSet %02X, clearEvent %02X, "
			 "isEventSet %02X",
			 byte, byte, byte, byte, byte);
		assert_run('A', script, expected_of_set_event(event));
	}
}

static void uicc_toolkit_cannot_name_the_event_that_only_this_api_has(void **state)
{
	assert_string_equal(probe_install('U', PLAIN, "setEvent 017F"), "EVENT_NOT_SUPPORTED");
}

static void a_list_is_set_whole_or_not_at_all(void **state)
{
	sim_probe_install('A', SIM_PLAIN, "");

	assert_run('A', "setEventList 010B, setEventList 0119, isEventSet 01",
		   NOT_ALLOWED " " NOT_SUPPORTED " 00");
	assert_run('A', "setEventList 01FF01, isEventSet 01, isEventSet FF", "01 01");
}

static void formatted_events_need_a_tar(void **state)
{
	assert_string_equal(sim_probe_install('A', SIM_PLAIN,
					      "setEvent 02, setEvent 03, setEventList 18"),
			    NO_TAR " " NO_TAR " " NO_TAR);
}

/* With the parameters that "uicc install" makes up. The AID ends with the probe's name. */
static void install_without_options(const char *instance)
{
	const struct install_options options = { .applet = test_aid("F0000000CA0102"),
						 .instance = test_aid(instance) };
	struct error err;

	assert_int_equal(test_try_install(card, test_applet_path("probe"), &options, &err), 0);
}

static void the_end_of_a_short_aid_is_the_default_tar(void **state)
{
	install_without_options(probe_aid('A'));
	probe_run('A', "setEvent 02");

	handset_sms(SMS_START_WITH_HEADER "13 027000 000E 0D 0000 0000 010141 0000000000 00");
	assert_journal("A:2");
}

static void unless_it_is_taken(void **state)
{
	install_without_options("F1F1F1 010141");
	install_without_options(probe_aid('A'));
	install_without_options("F1F1F1 B00001");

	assert_run('A', "setEvent 02", NO_TAR);
}

static void by_default_an_applet_with_both_apis_can_use_the_sim_view(void **state)
{
	install_without_options(probe_aid('A'));
	assert_run('A', "select 7F20 6F07, writeBinary 0000 07, readBinary 0000 01", "07");
}

static void one_applet_of_either_api_has_each_control_event(void **state)
{
	probe_install('U', PLAIN, "setEvent 0009");
	assert_string_equal(sim_probe_install('A', SIM_PLAIN,
					      "setEvent 09, setEvent 0A, setEvent 0A"),
			    "sim.EVENT_ALREADY_REGISTERED");
	assert_run('U', "setEvent 000A", "EVENT_ALREADY_REGISTERED");

	probe_run('U', "clearEvent 0009");
	assert_run('A', "setEvent 09, isEventSet 09", "01");
}

static void timers_are_shared_with_the_other_api(void **state)
{
	probe_install('U', PLAIN, "allocateTimer");
	sim_probe_install('A', SIM_PLAIN, "");

	assert_run('A', "allocateTimer, allocateTimer, allocateTimer, isEventSet 0B",
		   "02 03 sim.NO_TIMER_AVAILABLE 01");
	assert_run('A', "releaseTimer 01, releaseTimer 02, releaseTimer 03, isEventSet 0B",
		   "sim.INVALID_TIMER_ID 00");
}

static void changes_are_stored_and_follow_transactions(void **state)
{
	sim_probe_install('A', SIM_PLAIN, "setEvent 7F");
	probe_run('A', "begin, setEvent 01, abort, begin, setEvent 04, commit");
	card = test_card_reload(card);

	assert_run('A', "isEventSet 7F, isEventSet 01, isEventSet 04", "01 00 01");
}

static void menu_entries_have_the_limits_of_the_installation(void **state)
{
	sim_probe_install('B', SIM_MENU("01 0002"), "initMenuEntry 0142");
	sim_probe_install('A', SIM_MENU("01 0001"), "");

	assert_run('A', "initMenuEntry 11 4141414141414141414141414141414141",
		   "sim.ALLOWED_LENGTH_EXCEEDED");
	assert_run('A', "initMenuEntry 0141, initMenuEntry 0141", "01 sim.REGISTRY_ERROR");
	assert_run('A', "changeMenuEntry 02 0141, enableMenuEntry 02, disableMenuEntry 02",
		   NOT_FOUND " " NOT_FOUND " " NOT_FOUND);
}

static void both_apis_are_in_one_menu(void **state)
{
	probe_install('U', WITH_MENU("02 0000 0000"), "initMenuEntry 0155, initMenuEntry 0156");
	sim_probe_install('A', SIM_MENU("01 0205"), "initMenuEntry 0141");

	assert_hex(handset_start(), "9124");
	assert_command(SET_UP_MENU("00") "8F028055 8F020541 8F028156");
	handset_select_item(0x05, false);
	handset_select_item(0x81, false);
	assert_journal("A:7 U:7");

	assert_string_equal(probe_delete('A'), "");
	assert_command(SET_UP_MENU("00") "8F028055 8F028156");
}

static void the_menu_follows_the_registry_within_the_session(void **state)
{
	sim_probe_install('A', SIM_MENU("02 0001 0002"),
			  "initMenuEntry 0141, initMenuEntry 0142 00 01");
	handset_start();
	assert_command(SET_UP_MENU("80") "8F020141 8F020242");

	/* Help is not offered once every entry that has it is disabled. */
	assert_run('A', "disableMenuEntry 02, isEventSet 08", "01");
	assert_command(SET_UP_MENU("00") "8F020141");
	probe_run('A', "enableMenuEntry 02");
	assert_command(SET_UP_MENU("80") "8F020141 8F020242");

	probe_run('A', "disableMenuEntry 02, changeMenuEntry 02 0143 21 00 00 08, "
		       "changeMenuEntry 01 0141 24 00 01 07");
	assert_command(SET_UP_MENU("00") "8F020141 8F020243 18022421 1F03010708");
	assert_no_command();
}

static void the_title_may_be_in_df_gsm_alone(void **state)
{
	test_card_free(card);
	card = test_card_from_profile(
		"{ files: { DF.GSM: { EF.SUME: { size: 4, value: G, access: { read: always } } } } }");
	sim_probe_try_install('@', "C900");
	sim_probe_install('A', SIM_MENU("01 0001"), "initMenuEntry 0141");

	handset_start();
	assert_command("D010 8103012500 82028182 850147 8F020141");
}

static void the_poll_interval_is_the_shortest_of_either_api(void **state)
{
	probe_install('U', PLAIN, "requestPollInterval 0028");
	sim_probe_install('A', SIM_PLAIN, "");
	assert_run('A', "getPollInterval, requestPollInterval 3BC5, requestPollInterval 0014",
		   "0000 sim.REGISTRY_ERROR");
	handset_start();
	assert_command("D00D 8103010300 82028182 84020114");
	assert_run('A', "getPollInterval, isEventSet 13", "0014 01");

	probe_run('U', "requestPollInterval 0000");
	probe_run('A', "requestPollInterval 0000");
	assert_command("D009 8103010400 82028182");
}

static void system_commands_wait_for_every_applet_of_the_event(void **state)
{
	sim_probe_install('B', SIM_PRIORITY("02"), SIM_SET_POKE);
	sim_probe_install('A', SIM_PLAIN, SIM_SET_POKE);
	probe_on('A', POKE, "setEvent 10, " SAY_HI);
	probe_on('B', POKE, SAY_HI ", setEvent 0C");
	handset_start();

	handset_poke();
	assert_command(DISPLAY_HI);
	assert_command(DISPLAY_HI);
	assert_command("D00D 8103010500 82028182 99020004");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		test_in_class(the_entry_is_there_before_register, 80),
		test_in_class(an_applet_without_toolkit_parameters_has_a_registry_error, 80),
		test_in_class(an_applet_has_the_registry_of_one_api, 80),
		test_in_class(tag_ca_may_be_short_and_tag_ea_will_do, 80),
		test_in_class(only_the_events_of_toolkit_constants_can_be_set, 80),
		test_in_class(uicc_toolkit_cannot_name_the_event_that_only_this_api_has, 80),
		test_in_class(a_list_is_set_whole_or_not_at_all, 80),
		test_in_class(formatted_events_need_a_tar, 80),
		test_in_class(the_end_of_a_short_aid_is_the_default_tar, 80),
		test_in_class(unless_it_is_taken, 80),
		test_in_class(by_default_an_applet_with_both_apis_can_use_the_sim_view, 80),
		test_in_class(one_applet_of_either_api_has_each_control_event, 80),
		test_in_class(timers_are_shared_with_the_other_api, 80),
		test_in_class(changes_are_stored_and_follow_transactions, 80),
		test_in_class(menu_entries_have_the_limits_of_the_installation, 80),
		sim_test(both_apis_are_in_one_menu),
		sim_test(the_menu_follows_the_registry_within_the_session),
		sim_test(the_title_may_be_in_df_gsm_alone),
		sim_test(the_poll_interval_is_the_shortest_of_either_api),
		sim_test(system_commands_wait_for_every_applet_of_the_event),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
