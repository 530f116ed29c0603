// SPDX-License-Identifier: MIT
/* TS 102 241 clauses 6.1 and 6.7.0: who is triggered, in what order, and what gets out. */
#include "tests/support/install.h"
#include "tests/unit/toolkit/probe.h"

#define HANDLER_AVAILABLE     123
#define SET_HANDLER_AVAILABLE "setEvent 007B"

static void higher_priority_comes_first_and_then_the_most_recent(void **state)
{
	probe_install('A', WITH_PRIORITY("02"), SET_POKE);
	probe_install('B', WITH_PRIORITY("01"), SET_POKE);
	probe_install('C', WITH_PRIORITY("FF"), SET_POKE);
	probe_install('D', WITH_PRIORITY("02"), SET_POKE);

	handset_poke();
	assert_journal("B:-1 D:-1 A:-1 C:-1");
}

static void the_order_survives_storage_and_a_reinstalled_applet_is_the_most_recent(void **state)
{
	probe_install('A', PLAIN, SET_POKE);
	probe_install('B', PLAIN, SET_POKE);
	probe_install('C', PLAIN, SET_POKE);
	assert_string_equal(probe_delete('A'), "");
	card = test_card_reload(card);
	probe_install('A', PLAIN, SET_POKE);
	card = test_card_reload(card);

	handset_poke();
	assert_journal("A:-1 C:-1 B:-1");
}

static void a_locked_applet_stays_registered_but_is_not_triggered(void **state)
{
	probe_install('A', PLAIN, SET_POKE);
	probe_lock('A', true);
	handset_poke();
	assert_journal("");

	probe_lock('A', false);
	handset_poke();
	assert_journal("A:-1");
}

static void an_applet_is_triggered_and_shown_only_once_it_is_selectable(void **state)
{
	/* INSTALL [for install] of A, whose script is SET_POKE and "initMenuEntry 0141" */
	assert_hex(test_manage(card, "80E6040037 06F0000000CA01 07F0000000CA0101 08F0000000CA010141"
				     "0100 1B C90A 020002FFFF 0205020141 EA0D 800B"
				     "01 00 10 01 0001 00 00 00 00 00 00"),
		   "00 9000");
	assert_hex(handset_start(), "9000");
	handset_poke();
	assert_journal("01");

	assert_hex(test_manage(card, "80E608000F 00 00 08F0000000CA010141 0100 00 00"), "00 9000");
	assert_hex(handset_poke(), "91..");
	assert_journal("A:-1");
}

static void the_next_applet_waits_until_the_last_has_returned(void **state)
{
	probe_install('A', WITH_PRIORITY("01"), SET_POKE);
	probe_install('B', WITH_PRIORITY("02"), SET_POKE);
	probe_on('A', POKE, SAY_HI);
	probe_on('B', POKE, SAY_HI);
	handset_start_quiet();

	assert_hex(handset_poke(), "9110");
	assert_journal("A:-1");
	assert_hex(handset_fetch(), DISPLAY_HI);
	assert_hex(handset_respond(RESULT_OK), "9110");
	assert_journal("00 B:-1");
}

static void an_applet_locked_while_its_event_waits_is_passed_over(void **state)
{
	probe_install('A', WITH_PRIORITY("01"), SET_POKE);
	probe_install('B', WITH_PRIORITY("02"), SET_POKE);
	probe_on('A', POKE, SAY_HI);
	handset_start_quiet();
	handset_poke();

	assert_string_not_equal(probe_delete('A'), "");
	probe_lock('B', true);
	assert_command(DISPLAY_HI);
	assert_journal("A:-1 00");
}

static void an_applet_is_triggered_while_it_waits_in_send(void **state)
{
	probe_install('A', PLAIN, SET_POKE ", setEvent 0009");
	probe_on('A', POKE, SAY_HI ", envelope, dump");
	probe_on('A', 9, "command, envelope, dump, response, postAsBERTLV 01 01");
	handset_start_quiet();
	handset_poke();
	handset_fetch();

	assert_hex(handset_envelope(0xd4, CALL_CONTROL), "0100 9000");
	assert_journal("A:-1 A:9 HANDLER_NOT_AVAILABLE 8202828186028101");
	handset_respond(RESULT_OK);
	assert_journal("00 82028381");
}

static void a_reset_ends_the_suspended_applet_and_those_behind_it(void **state)
{
	probe_install('A', WITH_PRIORITY("01"), SET_POKE);
	probe_install('B', WITH_PRIORITY("02"), SET_POKE);
	probe_on('A', POKE, SAY_HI);
	handset_start_quiet();
	handset_poke();

	assert_hex(handset_start_quiet(), "9000");
	assert_hex(handset_respond(RESULT_OK), "6985");
	assert_journal("A:-1");
}

static void a_long_applet_runs_in_time_slices(void **state)
{
	struct response response;

	probe_install('A', PLAIN, SET_POKE);
	probe_on('A', POKE, "work 7FFF, state");
	assert_int_equal(card_command(card_terminal(card), hex("80C2000002 0100"), &response),
			 CARD_BUSY);

	card_reset(card);
	assert_journal("A:-1");
}

static void only_a_lone_applets_reply_busy_reaches_the_terminal(void **state)
{
	probe_install('A', PLAIN, SET_POKE);
	probe_on('A', POKE, "throwISO 9300");
	assert_hex(handset_poke(), "9300");

	probe_on('A', POKE, "throwISO 6F00");
	assert_hex(handset_poke(), "9000");
	probe_on('A', POKE, "throwToolkit 9300");
	assert_hex(handset_poke(), "9000");
	assert_contains(test_card_log(card), "ToolkitException");
}

static void with_several_applets_an_exception_stops_nothing(void **state)
{
	probe_install('A', PLAIN, SET_POKE);
	probe_install('B', PLAIN, SET_POKE);
	probe_on('A', POKE, "throwISO 9300");
	probe_on('B', POKE, "throwISO 9300");

	assert_hex(handset_poke(), "9000");
	assert_journal("B:-1 A:-1");
}

static void status_is_never_answered_busy(void **state)
{
	probe_install('A', PLAIN, "requestPollInterval FFFF");
	probe_on('A', 19, "throwISO 9300");

	assert_hex(handset_status(), "9000");
	assert_journal("A:19");
}

static void the_toolkit_interface_is_asked_for_once(void **state)
{
	probe_install('A', PLAIN, SET_POKE);
	probe_on('A', POKE, "interfaceRequests");
	handset_poke();
	card = test_card_reload(card);
	handset_poke();

	assert_journal("A:-1 01 A:-1 01");
}

static void an_applet_without_a_toolkit_interface_is_named_in_the_log(void **state)
{
	probe_install('A', PLAIN, SET_POKE ", hideInterface");

	assert_hex(handset_poke(), "9000");
	assert_journal("");
	assert_contains(test_card_log(card), "F0000000CA010141: not triggered");
}

static void returning_and_sending_abort_a_transaction(void **state)
{
	probe_install('A', PLAIN, SET_POKE);
	probe_on('A', POKE, "count, begin, count, state, " SAY_HI ", state, begin, count");
	handset_start_quiet();
	handset_poke();
	assert_command(DISPLAY_HI);

	assert_run('A', "state", "A:-1 0102 00 0001 0001");
}

static void object_deletion_spares_the_registry_and_what_a_suspended_applet_holds(void **state)
{
	probe_install('A', PLAIN, SET_POKE);
	probe_on('A', POKE, SAY_HI ", isEventSet FFFF");
	handset_start_quiet();
	handset_poke();

	/* Now only a local variable refers to the script that runs. */
	probe_on('A', POKE, "state");
	assert_run('A', "litter, isLitterGone", "A:-1 00");
	assert_command(DISPLAY_HI);
	assert_run('A', "isLitterGone", "00 01 01");
}

static void the_proactive_handler_is_offered_after_the_events_applets(void **state)
{
	probe_install('A', WITH_PRIORITY("01"), SET_POKE);
	probe_install('B', WITH_PRIORITY("02"), SET_POKE);
	probe_on('A', POKE, SET_HANDLER_AVAILABLE);
	probe_on('B', POKE, SAY_HI);
	probe_on('A', HANDLER_AVAILABLE, "isEventSet 007B, command, getLength");
	handset_start_quiet();

	handset_poke();
	assert_journal("A:-1 B:-1");
	assert_command(DISPLAY_HI);
	assert_journal("00 A:123 00 0000");
}

static void applets_of_one_level_take_turns_with_the_proactive_handler(void **state)
{
	probe_install('A', WITH_PRIORITY("01"), SET_HANDLER_AVAILABLE);
	probe_install('B', WITH_PRIORITY("01"), SET_HANDLER_AVAILABLE);
	probe_install('C', WITH_PRIORITY("01"), SET_HANDLER_AVAILABLE);
	probe_install('D', WITH_PRIORITY("02"), SET_HANDLER_AVAILABLE);
	probe_on('A', HANDLER_AVAILABLE, "atMost 01, " SET_HANDLER_AVAILABLE);
	probe_on('C', HANDLER_AVAILABLE, "atMost 02, " SET_HANDLER_AVAILABLE);

	handset_start_quiet();
	assert_journal("C:123 B:123 A:123 C:123 A:123 C:123 D:123");
}

static void a_higher_level_takes_the_proactive_handler_out_of_turn(void **state)
{
	probe_install('A', WITH_PRIORITY("02"), SET_HANDLER_AVAILABLE);
	probe_install('B', WITH_PRIORITY("02"), SET_HANDLER_AVAILABLE);
	probe_install('C', WITH_PRIORITY("01"), SET_POKE);
	probe_on('B', HANDLER_AVAILABLE, "isPrioritized, " SAY_HI);
	probe_on('A', HANDLER_AVAILABLE, "isPrioritized");
	probe_on('C', POKE, SET_HANDLER_AVAILABLE ", isPrioritized");
	handset_start_quiet();
	handset_poke();

	assert_command(DISPLAY_HI);
	assert_journal("B:123 01 C:-1 00 00 C:123 A:123 00");
}

static void the_wait_for_the_proactive_handler_outlasts_the_session(void **state)
{
	probe_install('A', PLAIN, SET_POKE);
	probe_on('A', POKE, SET_HANDLER_AVAILABLE ", " SAY_HI);
	handset_start_quiet();
	handset_poke();
	card = test_card_reload(card);
	handset_status();
	assert_journal("A:-1");

	handset_start_quiet();
	assert_journal("A:123");
}

static void endless_turns_do_not_hold_up_the_terminal(void **state)
{
	probe_install('A', PLAIN, SET_HANDLER_AVAILABLE);
	probe_on('A', HANDLER_AVAILABLE, SET_HANDLER_AVAILABLE);

	assert_hex(handset_start_quiet(), "9000");
	assert_hex(handset_status(), "9000");
}

/* Table 2, and TS 102 223 clause 7.4.1 */
static void a_timer_waits_for_the_proactive_handler(void **state)
{
	probe_install('A', PLAIN, SET_POKE ", allocateTimer");
	probe_on('A', POKE, SAY_HI);
	handset_start_quiet();
	handset_poke();
	assert_hex(handset_fetch(), DISPLAY_HI);
	probe_journal();

	assert_hex(handset_envelope(0xd7, FROM_ME "A40101"), "9300");
	assert_journal("");
	handset_respond(RESULT_OK);
	assert_hex(handset_envelope(0xd7, FROM_ME "A40101"), "9000");
	assert_journal("00 A:11");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		probe_test(higher_priority_comes_first_and_then_the_most_recent),
		probe_test(the_order_survives_storage_and_a_reinstalled_applet_is_the_most_recent),
		probe_test(a_locked_applet_stays_registered_but_is_not_triggered),
		probe_test(an_applet_is_triggered_and_shown_only_once_it_is_selectable),
		probe_test(the_next_applet_waits_until_the_last_has_returned),
		probe_test(an_applet_locked_while_its_event_waits_is_passed_over),
		probe_test(an_applet_is_triggered_while_it_waits_in_send),
		probe_test(a_reset_ends_the_suspended_applet_and_those_behind_it),
		probe_test(a_long_applet_runs_in_time_slices),
		probe_test(only_a_lone_applets_reply_busy_reaches_the_terminal),
		probe_test(with_several_applets_an_exception_stops_nothing),
		probe_test(status_is_never_answered_busy),
		probe_test(the_toolkit_interface_is_asked_for_once),
		probe_test(an_applet_without_a_toolkit_interface_is_named_in_the_log),
		probe_test(returning_and_sending_abort_a_transaction),
		probe_test(object_deletion_spares_the_registry_and_what_a_suspended_applet_holds),
		probe_test(the_proactive_handler_is_offered_after_the_events_applets),
		probe_test(applets_of_one_level_take_turns_with_the_proactive_handler),
		probe_test(a_higher_level_takes_the_proactive_handler_out_of_turn),
		probe_test(the_wait_for_the_proactive_handler_outlasts_the_session),
		probe_test(endless_turns_do_not_hold_up_the_terminal),
		probe_test(a_timer_waits_for_the_proactive_handler),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
