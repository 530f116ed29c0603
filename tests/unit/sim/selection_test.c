// SPDX-License-Identifier: MIT
/* TS 43.019 clauses 4.1, 6.2 and 6.7: what follows when the GSM application is selected or left. */
#include "tests/unit/sim/sim.h"

#define SELECT_GSM	       "00A4040007 A0000000090001"
#define SELECT_SECURITY_DOMAIN "00A4040008 A000000151000000"

static void select_probe(uint8_t channel, char name)
{
	assert_hex(transmit(card, "%02XA4040008 %s", channel, probe_aid(name)), "9...");
}

static void the_first_command_after_a_reset_is_an_event(void **state)
{
	sim_probe_install('A', SIM_PLAIN, "setEvent 7F");
	probe_on('A', 127, "envelope, response, command, result, checkFacility 00");
	card = test_card_reload(card);

	for (int session = 0; session < 2; session++) {
		handset_select("7F20");
		assert_journal("A:127 " NO_HANDLER " " NO_HANDLER " " NO_HANDLER " " NO_HANDLER
			       " sim.ME_PROFILE_NOT_AVAILABLE");
		card_reset(card);
	}

	probe_run('A', "clearEvent 7F");
	handset_select("");
	assert_journal("");
}

static void it_comes_after_the_command_and_before_the_events_of_that(void **state)
{
	sim_probe_install('P', SIM_PRIORITY("01"), "setEvent 01");
	probe_install('U', WITH_PRIORITY("03"), "setEvent 007F");
	sim_probe_install('A', SIM_PRIORITY("02"), "setEvent 7F");
	probe_on('A', 127, "copyProfile 0000 0002");

	/* The event 127 of uicc.toolkit is another one, which precedes the command. */
	handset_start_quiet();
	assert_journal("U:127 A:127 0101 P:1");
}

/* Table 1 of V5.6.0 */
static void it_has_no_proactive_handler_even_after_the_profile(void **state)
{
	sim_probe_install('A', SIM_PLAIN, "setEvent 7F");
	probe_on('A', 127, "command");
	handset_start_quiet();
	assert_journal("A:127 " NO_HANDLER);
}

static void it_comes_again_when_the_terminal_returns_from_an_applet(void **state)
{
	probe_install('U', PLAIN, "setEvent 007F");
	sim_start_with("setEvent 7F", 127, "");
	probe_journal();

	select_probe(0, 'U');
	assert_hex(transmit(card, SELECT_GSM), "9000");
	assert_journal("");
	handset_select("7F20");
	assert_journal("A:127");

	assert_hex(exchange(card, SELECT_SECURITY_DOMAIN), "6F*");
	assert_journal("");
	assert_hex(transmit(card, "00A4040C07 A0000000871002"), "9000");
	assert_journal("A:127");
}

static void other_channels_do_not_count(void **state)
{
	sim_start_with("setEventList 7FFF", POKE, SAY_HI);
	assert_hex(exchange(card, "0070000001"), "01 9000");
	handset_poke();
	probe_journal();

	select_probe(1, 'A');
	assert_command(DISPLAY_HI);
	assert_journal("00");
}

static void send_never_returns_once_an_applet_is_selected(void **state)
{
	sim_probe_install('B', SIM_PRIORITY("02"), SIM_SET_POKE);
	sim_start_with(SIM_SET_POKE, POKE, SAY_HI ", count");
	handset_poke();
	assert_hex(handset_fetch(), DISPLAY_HI);

	select_probe(0, 'B');
	assert_contains(test_card_log(card), "the terminal has left the GSM application");
	assert_hex(handset_respond(RESULT_OK), "9000");
	assert_journal("A:-1 B:-1");
	assert_run('A', "state", "0000");
}

static void nor_does_it_get_the_channel_that_it_was_opening(void **state)
{
	sim_start_with("setEventList FF16", POKE, "init 40 01 82, send");
	handset_poke();
	handset_fetch();

	select_probe(0, 'A');
	handset_respond(RESULT_OK "B8028100");
	assert_hex(handset_download(0x09, "B8028100 B70101"), "9000");
	assert_journal("A:-1");
}

static void an_applet_for_uicc_toolkit_goes_on_and_keeps_its_response(void **state)
{
	sim_start_with("setEvent 7F", 127, "result");
	sim_begin_proactive_session();

	select_probe(0, 'A');
	transmit(card, SELECT_GSM);
	assert_hex(handset_respond("830104"), "9000");
	assert_journal("04 A:127 " NO_HANDLER);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		sim_test(the_first_command_after_a_reset_is_an_event),
		sim_test(it_comes_after_the_command_and_before_the_events_of_that),
		sim_test(it_has_no_proactive_handler_even_after_the_profile),
		sim_test(it_comes_again_when_the_terminal_returns_from_an_applet),
		sim_test(other_channels_do_not_count),
		sim_test(send_never_returns_once_an_applet_is_selected),
		sim_test(nor_does_it_get_the_channel_that_it_was_opening),
		sim_test(an_applet_for_uicc_toolkit_goes_on_and_keeps_its_response),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
