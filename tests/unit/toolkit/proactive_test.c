// SPDX-License-Identifier: MIT
/* TS 102 241 clause 6.4: the proactive protocol, its checks, channels and services. */
#include "tests/unit/toolkit/probe.h"

#define DATA_AVAILABLE	 0x09
#define CHANNEL_STATUS	 0x0a
#define LOCAL_CONNECTION 0x0d

#define OPEN_CHANNEL "init 40 01 82, send"
#define OPEN_SERVER  "init 40 00 82 3C03031F90, send"

/* Triggers one of several applets, by its menu entry. */
static struct bytes trigger(char name, const char *script)
{
	probe_on(name, 7, script);
	return handset_select_item(name - '@', false);
}

static void install_two(const char *script)
{
	probe_install('A', WITH_MENU("01 0001"), "initMenuEntry 0141");
	probe_install('B', WITH_MENU("01 0002"), "initMenuEntry 0142");
	if (*script) {
		probe_run('A', script);
		probe_run('B', script);
	}
	handset_start_quiet();
}

static void converse(char name, const char *script, const char *response)
{
	assert_hex(trigger(name, script), "91..");
	handset_fetch();
	assert_hex(handset_respond(response), "9000");
	probe_journal();
}

static void assert_refused(char name, const char *script)
{
	assert_hex(trigger(name, script), "9000");
	assert_contains(probe_journal(), ":7 COMMAND_NOT_ALLOWED");
}

static void every_normal_ending_announces_the_command_until_it_is_fetched(void **state)
{
	install_two("");
	assert_hex(trigger('A', SAY_HI), "9110");

	assert_hex(handset_status(), "9110");
	assert_hex(transmit(card, "00A4000C02 1234"), "6A82");
	assert_hex(transmit(card, "801200000F"), "6C10");
	assert_hex(transmit(card, "8012000010"), DISPLAY_HI "9000");
	assert_hex(handset_status(), "9000");
	assert_hex(handset_respond(RESULT_OK), "9000");
}

static void class_a0_has_the_same_protocol(void **state)
{
	install_two("");
	probe_on('A', 7, SAY_HI);
	card_reset(card);

	assert_hex(transmit(card, "A010000002 0101"), "9000");
	assert_hex(transmit(card, "A012000010"), "6F00");
	assert_hex(transmit(card, "A0C2000009 D307 82020181 900101"), "9110");
	assert_hex(transmit(card, "A01200000F"), "6710");
	assert_hex(transmit(card, "A012000010"), DISPLAY_HI "9000");
	assert_hex(transmit(card, "A01400000C 8103012100 82028281 830110"), "9000");
	assert_journal("A:7 10");
}

static void commands_out_of_turn_or_malformed_are_refused(void **state)
{
	install_two("");
	assert_hex(transmit(card, "8012000010"), "6985");
	assert_hex(transmit(card, "80C2000000"), "6700");
	assert_hex(transmit(card, "80C2000004 D3078202"), "6A80");
	assert_hex(transmit(card, "8010010001 FF"), "6A86");
	assert_hex(transmit(card, "0070000001"), "01 9000");
	assert_hex(transmit(card, "8110000001 FF"), "6881");

	trigger('A', SAY_HI);
	assert_hex(handset_respond(RESULT_OK), "6985");
	handset_fetch();
	assert_hex(transmit(card, "8012000010"), "6985");
	assert_hex(handset_respond(RESULT_OK), "9000");
}

static void the_longest_command_fills_256_bytes(void **state)
{
	install_two("");

	assert_hex(
		trigger('A',
			"init 21 00 02, command, appendFiller 8D 00F2, appendFiller 8D 00F1, send"),
		"9100");
	assert_int_equal(handset_fetch().len, 256);
	assert_journal("A:7 HANDLER_OVERFLOW");
}

static void send_needs_a_general_result(void **state)
{
	install_two("");
	trigger('A', SAY_HI ", send, send");

	handset_fetch();
	handset_respond("");
	assert_hex(handset_fetch(), DISPLAY_HI);
	handset_respond("8300");
	handset_fetch();
	handset_respond("83022001");
	assert_journal("A:7 UNAVAILABLE_ELEMENT OUT_OF_TLV_BOUNDARIES 20");
}

static void system_commands_are_not_for_applets(void **state)
{
	install_two("");

	assert_refused('A', "init 25 00 82, send");
	assert_refused('A', "init 05 00 82, send");
	assert_refused('A', "init 03 00 82, send");
	assert_refused('A', "command, appendTLV 01 010400, send");
	assert_contains(test_card_log(card), "may not send proactive command 04");
}

static void other_commands_go_out_as_they_were_built(void **state)
{
	install_two("");
	trigger('A', "command, appendArray FFFFFF, send");

	assert_command("D003 FFFFFF");
}

static void a_timer_is_managed_only_by_its_applet(void **state)
{
	install_two("allocateTimer");

	assert_refused('A', "init 27 00 82 A40102, send");
	assert_refused('A', "init 27 00 82 A40103, send");
	assert_hex(trigger('A', "init 27 00 82 A40101, send"), "910E");
}

static void a_channel_is_used_only_by_the_applet_that_opened_it(void **state)
{
	install_two("");
	converse('A', OPEN_CHANNEL, RESULT_OK "38028300");

	assert_refused('B', "init 43 01 23, send");
	assert_refused('B', "init 42 00 23, send");
	assert_refused('B', "initCloseChannel 03, send");
	assert_refused('A', "init 43 01 21, send");
	assert_refused('A', "init 43 01 82, send");
	converse('A', "init 43 01 23, send", RESULT_OK);
}

static void an_applet_opens_no_more_channels_than_it_was_given(void **state)
{
	install_two("");
	converse('A', OPEN_CHANNEL, RESULT_OK "38028100");
	converse('A', OPEN_CHANNEL, "83023A01 38020200");
	converse('A', OPEN_CHANNEL, "830107 38028200");
	assert_refused('A', OPEN_CHANNEL);

	converse('A', "initCloseChannel 01, send", RESULT_OK);
	converse('A', OPEN_CHANNEL, RESULT_OK "38028100");
}

static void channel_events_go_to_the_owner_until_the_channel_is_closed(void **state)
{
	install_two("setEvent 0016, setEvent 0017");
	converse('A', OPEN_CHANNEL, RESULT_OK "38028100");
	converse('B', OPEN_CHANNEL, RESULT_OK "38028200");

	handset_download(DATA_AVAILABLE, "B8028100");
	handset_download(CHANNEL_STATUS, "B8020205");
	handset_download(DATA_AVAILABLE, "B8028300");
	handset_download(DATA_AVAILABLE, "");
	assert_journal("A:22 B:23");

	converse('A', "initCloseChannel 01, send", "830120");
	converse('B', "initCloseChannel 02, send", RESULT_OK);
	handset_download(DATA_AVAILABLE, "B8028100");
	handset_download(DATA_AVAILABLE, "B8028200");
	assert_journal("A:22");

	handset_start_quiet();
	handset_download(DATA_AVAILABLE, "B8028100");
	assert_journal("");
}

static void a_server_channel_that_goes_back_to_listening_is_kept(void **state)
{
	install_two("setEvent 0017");
	converse('A', OPEN_SERVER, RESULT_OK "38024100");
	converse('B', OPEN_CHANNEL, RESULT_OK "38028200");
	converse('A', "init 41 01 21, send", RESULT_OK);
	converse('B', "init 41 01 22, send", RESULT_OK);

	handset_download(CHANNEL_STATUS, "B8028100");
	handset_download(CHANNEL_STATUS, "B8028200");
	assert_journal("A:23");

	converse('A', "init 41 00 21, send", RESULT_OK);
	handset_download(CHANNEL_STATUS, "B8028100");
	assert_journal("");
}

static void a_deleted_applets_channel_is_not_inherited(void **state)
{
	install_two("setEvent 0016");
	converse('B', OPEN_CHANNEL, RESULT_OK "38028100");
	probe_delete('B');
	probe_install('C', PLAIN, "setEvent 0016");

	handset_download(DATA_AVAILABLE, "B8028100");
	assert_journal("");
}

static void a_local_connection_triggers_while_its_service_is_declared(void **state)
{
	install_two("allocateService");
	assert_refused('A', "init 47 00 82 4103000100, send");
	converse('B', "init 47 00 82 4103000100, send", RESULT_OK);
	converse('A', "init 47 00 82 4103000000, send", "830120");

	handset_download(LOCAL_CONNECTION, "C103000000");
	handset_download(LOCAL_CONNECTION, "C103000100");
	handset_download(LOCAL_CONNECTION, "C10300FF00");
	assert_journal("B:27");

	converse('B', "init 47 01 82 4103000100, send", RESULT_OK);
	handset_download(LOCAL_CONNECTION, "C103000100");
	assert_journal("");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		probe_test(every_normal_ending_announces_the_command_until_it_is_fetched),
		probe_test(class_a0_has_the_same_protocol),
		probe_test(commands_out_of_turn_or_malformed_are_refused),
		probe_test(the_longest_command_fills_256_bytes),
		probe_test(send_needs_a_general_result),
		probe_test(system_commands_are_not_for_applets),
		probe_test(other_commands_go_out_as_they_were_built),
		probe_test(a_timer_is_managed_only_by_its_applet),
		probe_test(a_channel_is_used_only_by_the_applet_that_opened_it),
		probe_test(an_applet_opens_no_more_channels_than_it_was_given),
		probe_test(channel_events_go_to_the_owner_until_the_channel_is_closed),
		probe_test(a_server_channel_that_goes_back_to_listening_is_kept),
		probe_test(a_deleted_applets_channel_is_not_inherited),
		probe_test(a_local_connection_triggers_while_its_service_is_declared),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
