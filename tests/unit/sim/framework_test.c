// SPDX-License-Identifier: MIT
/* TS 43.019 clauses 6.2, 6.6, 6.7 and 7.2: how applets are triggered. */
#include "tests/unit/sim/sim.h"

#define BUSY "9300"

/* What the probe notes when it is triggered directly, and not through the object that it shares. */
#define NOT_SHARED "5E1F"

static void the_interface_is_asked_for_once_with_0_and_the_gsm_aid(void **state)
{
	sim_start_with(SIM_SET_POKE, POKE, "interfaceRequests");
	handset_poke();
	card = test_card_reload(card);
	handset_poke();

	assert_journal("A:-1 01 A:-1 01");
	assert_run('A', "interfaceRequest", "00A0000000090001FFFFFFFF89");
}

static void an_applet_that_shares_nothing_is_triggered_itself(void **state)
{
	sim_start_with(SIM_SET_POKE ", hideInterface", POKE, "");
	handset_poke();
	assert_journal(NOT_SHARED " A:-1");
}

static void the_order_is_by_priority_and_then_the_last_loaded_of_either_api(void **state)
{
	sim_probe_install('A', SIM_PRIORITY("02"), SIM_SET_POKE);
	probe_install('B', WITH_PRIORITY("02"), SET_POKE);
	sim_probe_install('C', SIM_PRIORITY("03"), SIM_SET_POKE);
	sim_probe_install('D', SIM_PRIORITY("02"), SIM_SET_POKE);
	sim_probe_install('E', SIM_PRIORITY("01"), SIM_SET_POKE);

	handset_poke();
	assert_journal("E:-1 D:-1 B:-1 A:-1 C:-1");
}

static void no_exception_reaches_the_terminal(void **state)
{
	sim_start_with("setEventList FF02", POKE, "throwISO 9300");
	probe_on('A', 2, "throwISO 6F01");

	assert_hex(handset_poke(), "9000");
	assert_contains(test_card_log(card), "ISOException");
	assert_hex(handset_sms(PACKET_SMS("0000")), "9000");
	assert_journal("A:-1 A:2");

	sim_probe_install('B', SIM_PRIORITY("02"), SIM_SET_POKE);
	assert_hex(handset_poke(), "9000");
	assert_journal("A:-1 B:-1");
}

static void triggering_selects_nothing(void **state)
{
	sim_start_with(SIM_SET_POKE, POKE, "");
	assert_run('A', "selections", "02");

	handset_poke();
	assert_run('A', "selections", "A:-1 03");
}

static void a_triggered_applet_has_no_apdu_and_no_memory_of_a_selected_one(void **state)
{
	sim_start_with(SIM_SET_POKE, POKE, "getAPDU, touchTransient 02, makeTransient 02");

	handset_poke();
	assert_journal("A:-1 SecurityException SecurityException SystemException(3)");
	assert_run('A', "getAPDU, touchTransient 02, makeTransient 02", "01");
}

static void transient_data_outlasts_a_triggering(void **state)
{
	sim_start_with(SIM_SET_POKE, POKE, "touchTransient 01");

	handset_poke();
	handset_poke();
	handset_start_quiet();
	handset_poke();
	assert_journal("A:-1 01 A:-1 02 A:-1 01");
}

static void returning_and_sending_abort_a_transaction(void **state)
{
	sim_start_with(SIM_SET_POKE, POKE, "state, begin, count");
	handset_poke();
	handset_poke();
	assert_journal("A:-1 0000 A:-1 0000");

	probe_on('A', POKE, "count, begin, count, " SAY_HI ", state");
	handset_poke();
	assert_command(DISPLAY_HI);
	assert_journal("A:-1 00 0001");
}

static void the_handlers_are_temporary_entry_points_of_process_toolkit(void **state)
{
	sim_start_with(SIM_SET_POKE, POKE,
		       "envelope, keepHandler, response, keepHandler, command, keepHandler, "
		       "result, keepHandler");

	handset_poke();
	assert_journal(
		"A:-1 SecurityException SecurityException SecurityException SecurityException");
	assert_run('A', "envelope, response, command, result",
		   NO_HANDLER " " NO_HANDLER " " NO_HANDLER " " NO_HANDLER);
}

static void a_locked_applet_is_not_triggered(void **state)
{
	sim_start_with(SIM_SET_POKE, POKE, "");
	probe_lock('A', true);
	handset_poke();
	assert_journal("");
}

static void send_each_envelope_that_may_be_refused(const char *status)
{
	assert_hex(handset_select_item(1, false), status);
	assert_hex(handset_select_item(1, true), status);
	assert_hex(handset_envelope(0xd7, FROM_ME "A40101"), status);
	assert_hex(handset_download(0x04, ""), status);
	assert_hex(handset_poke(), status);
	assert_hex(handset_envelope(0xdc, FROM_ME), status);
	assert_hex(handset_envelope(0xd9, FROM_NETWORK "8A03 F6CAFE"), status);
	assert_hex(handset_sms(PLAIN_SMS), status);
	assert_hex(handset_sms(PACKET_SMS("0000")), status);
	assert_hex(handset_broadcast(0x1001, "CAFE"), status);
	assert_hex(handset_broadcast(0x1080, PACKET("0000")), status);
}

/* Table 1 of GSM 03.19 promises these events the ProactiveHandler. */
static void the_card_is_busy_until_the_applet_can_have_the_proactive_handler(void **state)
{
	sim_start_with("setEventList FF1002040618, allocateTimer, initMenuEntry 0141 00 01", 0, "");
	sim_begin_proactive_session();

	send_each_envelope_that_may_be_refused(BUSY);
	assert_journal("");

	handset_respond(RESULT_OK);
	send_each_envelope_that_may_be_refused("9000");
	assert_journal("00 A:7 A:8 A:11 A:16 A:-1 A:-1 A:-1 A:4 A:2 A:6 A:24");
}

static void it_is_not_busy_for_envelopes_that_no_such_applet_wants(void **state)
{
	probe_install('U', PLAIN, SET_POKE ", setEvent 0004");
	sim_start_with("setEvent 10", 0, "");
	sim_begin_proactive_session();

	assert_hex(handset_poke(), "9000");
	assert_hex(handset_sms(PLAIN_SMS), "9000");
	assert_hex(handset_download(0x05, ""), "9000");
	assert_journal("U:-1 U:4");
}

static void the_other_events_come_at_once_without_the_proactive_handler(void **state)
{
	sim_start_with("setEventList 01090A0305, requestPollInterval FFFF", 9,
		       "command, result, response, postAsBERTLV 9F 01");
	sim_begin_proactive_session();

	assert_hex(handset_envelope(0xd4, CALL_CONTROL), "0100 9000");
	assert_journal("A:9 " NO_HANDLER " " NO_HANDLER);

	assert_hex(handset_envelope(0xd5, MO_SMS_CONTROL), "9000");
	assert_hex(handset_store_sms(1, PLAIN_SMS), "9000");
	assert_hex(handset_store_sms(1, PACKET_SMS("0000")), "9000");
	assert_hex(handset_status(), "9000");
	assert_journal("A:10 A:5 A:3 A:19");
}

static void an_applet_can_be_triggered_while_it_waits_in_send(void **state)
{
	sim_start_with("setEventList FF09", POKE, SAY_HI ", envelope, getTag");
	probe_on('A', 9, "envelope, getTag");
	handset_poke();
	handset_fetch();

	handset_envelope(0xd4, CALL_CONTROL);
	handset_respond(RESULT_OK);
	assert_journal("A:-1 A:9 D4 00 01");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		sim_test(the_interface_is_asked_for_once_with_0_and_the_gsm_aid),
		sim_test(an_applet_that_shares_nothing_is_triggered_itself),
		sim_test(the_order_is_by_priority_and_then_the_last_loaded_of_either_api),
		sim_test(no_exception_reaches_the_terminal),
		sim_test(triggering_selects_nothing),
		sim_test(a_triggered_applet_has_no_apdu_and_no_memory_of_a_selected_one),
		sim_test(transient_data_outlasts_a_triggering),
		sim_test(returning_and_sending_abort_a_transaction),
		sim_test(the_handlers_are_temporary_entry_points_of_process_toolkit),
		sim_test(a_locked_applet_is_not_triggered),
		sim_test(the_card_is_busy_until_the_applet_can_have_the_proactive_handler),
		sim_test(it_is_not_busy_for_envelopes_that_no_such_applet_wants),
		sim_test(the_other_events_come_at_once_without_the_proactive_handler),
		sim_test(an_applet_can_be_triggered_while_it_waits_in_send),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
