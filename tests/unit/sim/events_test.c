// SPDX-License-Identifier: MIT
/* TS 43.019 clause 6.2 and table 1: each event, and the handlers that come with it. */
#include "tests/unit/sim/sim.h"

/* A handler that is available leaves nothing in the journal but the envelope's tag. */
#define TRY_HANDLERS "envelope, getTag, response, command, result"

#define WITH_RESPONSE(tag)    tag
#define WITHOUT_RESPONSE(tag) tag " " NO_HANDLER
#define WITHOUT_ENVELOPE      NO_HANDLER " NullPointerException " NO_HANDLER

#define OPEN_CHANNEL "init 40 01 82, send"

static void profile_download_comes_after_the_profile_is_stored(void **state)
{
	sim_start_with("setEvent 01", 1, "copyProfile 0000 0002, " TRY_HANDLERS);
	assert_journal("A:1 0101 " WITHOUT_ENVELOPE);
}

static void status_triggers_those_who_asked_for_polling(void **state)
{
	sim_probe_install('B', SIM_PLAIN, "");
	sim_start_with("requestPollInterval FFFF", 19, TRY_HANDLERS);

	/* Change request A005 to GSM 03.19: every STATUS counts. */
	assert_hex(handset_status(), "9000");
	assert_journal("A:19 " WITHOUT_ENVELOPE);
	assert_hex(handset_status(), "9000");
	assert_journal("A:19 " WITHOUT_ENVELOPE);

	probe_run('A', "requestPollInterval 0000");
	handset_status();
	assert_journal("");
}

static void a_menu_selection_triggers_the_owner_of_the_item(void **state)
{
	sim_probe_install('B', SIM_MENU("01 0002"), "initMenuEntry 0142");
	sim_start_with("initMenuEntry 0141", 7, TRY_HANDLERS ", envelope, getItemIdentifier");

	assert_hex(handset_select_item(1, false), "9000");
	assert_journal("A:7 " WITHOUT_RESPONSE("D3") " 01");
	handset_select_item(2, false);
	assert_journal("B:7");
	assert_hex(handset_select_item(3, false), "9000");
	assert_journal("");
}

static void a_help_request_needs_an_item_with_help(void **state)
{
	sim_probe_install('B', SIM_MENU("02 0002 0003"),
			  "initMenuEntry 0142 00 00, initMenuEntry 0143 00 01");
	sim_start_with("initMenuEntry 0141 00 01", 8, TRY_HANDLERS);

	handset_select_item(1, true);
	assert_journal("A:8 " WITHOUT_RESPONSE("D3"));
	assert_hex(handset_select_item(2, true), "9000");
	assert_journal("");
}

static void a_timer_expiration_triggers_the_owner_of_the_timer(void **state)
{
	assert_string_equal(sim_probe_install('B', SIM_PLAIN, "allocateTimer"), "01");
	sim_start_with("allocateTimer", 11, TRY_HANDLERS);

	handset_envelope(0xd7, FROM_ME "A40102 A503000010");
	assert_journal("A:11 " WITHOUT_RESPONSE("D7"));
	handset_envelope(0xd7, FROM_ME "A40103 A503000010");
	assert_journal("");
}

static void call_control_has_a_response(void **state)
{
	sim_start_with("setEvent 09", 9, TRY_HANDLERS);

	assert_hex(handset_envelope(0xd4, CALL_CONTROL), "9000");
	assert_journal("A:9 " WITH_RESPONSE("D4"));
}

static void mo_short_message_control_has_a_response(void **state)
{
	sim_start_with("setEvent 0A", 10, TRY_HANDLERS);

	assert_hex(handset_envelope(0xd5, MO_SMS_CONTROL), "9000");
	assert_journal("A:10 " WITH_RESPONSE("D5"));
}

static void each_event_download_is_set_up_and_triggers_its_applets(void **state)
{
	/* In the order of their codes in TS 51.014 clause 12.25. */
	static const int events[] = { 12, 13, 14, 15, 16, 17, 18, 20, 21 };
	char text[128];

	sim_probe_install('A', SIM_PLAIN, "");
	handset_start();
	for (size_t code = 0; code < ARRAY_SIZE(events); code++) {
		snprintf(text, sizeof(text), "clearEvent %02X, setEvent %02X",
			 code ? events[code - 1] : 0, events[code]);
		probe_run('A', text);
		snprintf(text, sizeof(text), "D00C 8103010500 82028182 9901%02zX", code);
		assert_command(text);

		for (uint8_t other = 0; other < 0x10; other++)
			assert_hex(handset_download(other, ""), "9000");
		snprintf(text, sizeof(text), "A:%d", events[code]);
		assert_journal(text);
	}

	probe_on('A', 21, TRY_HANDLERS);
	handset_download(8, "");
	assert_journal("A:21 " WITHOUT_RESPONSE("D6"));
}

/* Has A send a command, and answers it. */
static void carry_out(const char *script, const char *response)
{
	probe_on('A', POKE, script);
	assert_hex(handset_poke(), "91..");
	handset_fetch();
	handset_respond(response);
	probe_journal();
}

static void start_with_channel_2(void)
{
	sim_probe_install('B', SIM_PLAIN, "setEventList 1617");
	sim_start_with("setEventList FF1617", 22, TRY_HANDLERS ", envelope, getChannelIdentifier");
	carry_out(OPEN_CHANNEL, "830107 B8028200");
}

#define data_available(channel) handset_download(0x09, "B802 8" channel "00 B70101")

static void channel_events_last_from_open_channel_to_close_channel(void **state)
{
	start_with_channel_2();
	data_available("2");
	assert_journal("A:22 " WITHOUT_RESPONSE("D6") " 02");
	handset_download(0x0a, "B8028200");
	data_available("1");
	assert_journal("A:23");

	probe_on('A', 22, "");
	carry_out("initCloseChannel 02, send", "83022001");
	data_available("2");
	assert_journal("A:22");

	carry_out("initCloseChannel 02, send", RESULT_OK);
	data_available("2");
	assert_journal("");

	carry_out(OPEN_CHANNEL, "83023A01 B8028200");
	data_available("2");
	assert_journal("");
}

static void channel_events_end_with_the_link_and_with_the_card_session(void **state)
{
	start_with_channel_2();
	probe_on('A', 22, "");
	handset_download(0x0a, "B8020205");
	data_available("2");
	assert_journal("A:23");

	/* The channel is still the applet's, and a link on demand comes back. */
	carry_out("init 43 01 22 B60100, send", RESULT_OK);
	data_available("2");
	assert_journal("A:22");

	handset_start_quiet();
	data_available("2");
	assert_journal("");
}

static void an_envelope_without_a_constant_is_unrecognized(void **state)
{
	static const uint8_t unknown[] = { 0x01, 0xcf, 0xd8, 0xd9, 0xda, 0xdc, 0xdd };
	char expected[32];

	sim_start_with(SIM_SET_POKE, POKE, TRY_HANDLERS);
	for (size_t i = 0; i < ARRAY_SIZE(unknown); i++) {
		assert_hex(handset_envelope(unknown[i], FROM_NETWORK), "9000");
		snprintf(expected, sizeof(expected), "A:-1 " WITH_RESPONSE("%02X"), unknown[i]);
		assert_journal(expected);
	}

	for (uint8_t tag = 0xd0; tag <= 0xd7; tag++)
		handset_envelope(tag, FROM_NETWORK);
	assert_journal("");
}

static void so_is_one_that_later_applets_have_an_event_for(void **state)
{
	probe_install('U', PLAIN, SET_POKE ", setEvent 0082, setEvent 007A");
	probe_on('U', 122, "response, appendArray 01, post 01");
	sim_start_with(SIM_SET_POKE, POKE, "response");

	handset_envelope(0xdc, FROM_ME);
	assert_journal("U:130 A:-1");
	assert_hex(handset_envelope(0xd9, FROM_NETWORK "8A03 F6CAFE"), "01 9000");
	assert_journal("U:122 A:-1 " NO_HANDLER);
}

static void an_unformatted_message_triggers_all_who_registered(void **state)
{
	sim_probe_install('B', SIM_PRIORITY("02"), "setEvent 04");
	sim_start_with("setEventList 0204", 4, TRY_HANDLERS);

	assert_hex(handset_sms(PLAIN_SMS), "9000");
	assert_journal("A:4 " WITH_RESPONSE("D1") " B:4");
}

static void a_formatted_message_triggers_the_applet_with_its_tar(void **state)
{
	sim_probe_install('B', SIM_PARAMETERS(FULL_ACCESS, "01", "00", "03 445566"),
			  "setEventList 0204");
	sim_start_with("setEventList 0204", 2, TRY_HANDLERS);

	assert_hex(handset_sms(PACKET_SMS("0000")), "9000");
	assert_journal("A:2 " WITH_RESPONSE("D1"));
}

static void an_update_of_ef_sms_is_unformatted_or_formatted(void **state)
{
	sim_probe_install('B', SIM_PRIORITY("02"), "setEvent 05");
	sim_start_with("setEventList 0305", 5, TRY_HANDLERS);
	probe_on('A', 3, TRY_HANDLERS);

	assert_hex(handset_store_sms(1, PLAIN_SMS), "9000");
	assert_journal("A:5 " WITHOUT_RESPONSE("D1") " B:5");
	assert_hex(handset_store_sms(1, PACKET_SMS("0000")), "9000");
	assert_journal("A:3 " WITHOUT_RESPONSE("D1"));
}

/* Change request A008 to GSM 03.19. TS 23.048 gives identifiers 1080 to 109F to packets. */
static void a_broadcast_is_unformatted_or_formatted(void **state)
{
	sim_probe_install('B', SIM_PRIORITY("02"), "setEvent 06");
	sim_start_with("setEventList 0618", 6, TRY_HANDLERS);
	probe_on('A', 24, TRY_HANDLERS ", envelope, securedData");

	assert_hex(handset_broadcast(0x1001, "CAFE"), "9000");
	assert_journal("A:6 " WITHOUT_RESPONSE("D2") " B:6");
	assert_hex(handset_broadcast(0x1080, PACKET("0000")), "9000");
	assert_journal("A:24 " WITHOUT_RESPONSE("D2") " CAFE");
}

/* Clause 6.2 passes on pages, where TS 31.130 joins them. */
static void each_page_of_a_broadcast_is_an_event(void **state)
{
	probe_install('Z', WITH_PRIORITY("02"), "setEvent 0006");
	sim_start_with("setEvent 06", 6, "envelope, getLength");

	assert_hex(handset_send_envelope(0xd2, FROM_NETWORK "8C08 C001 1001 F6 12 AAAA"), "9000");
	assert_journal("A:6 000E");
	assert_hex(handset_send_envelope(0xd2, FROM_NETWORK "8C08 C001 1001 F6 22 BBBB"), "9000");
	assert_journal("A:6 000E Z:6");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		sim_test(profile_download_comes_after_the_profile_is_stored),
		sim_test(status_triggers_those_who_asked_for_polling),
		sim_test(a_menu_selection_triggers_the_owner_of_the_item),
		sim_test(a_help_request_needs_an_item_with_help),
		sim_test(a_timer_expiration_triggers_the_owner_of_the_timer),
		sim_test(call_control_has_a_response),
		sim_test(mo_short_message_control_has_a_response),
		sim_test(each_event_download_is_set_up_and_triggers_its_applets),
		sim_test(channel_events_last_from_open_channel_to_close_channel),
		sim_test(channel_events_end_with_the_link_and_with_the_card_session),
		sim_test(an_envelope_without_a_constant_is_unrecognized),
		sim_test(so_is_one_that_later_applets_have_an_event_for),
		sim_test(an_unformatted_message_triggers_all_who_registered),
		sim_test(a_formatted_message_triggers_the_applet_with_its_tar),
		sim_test(an_update_of_ef_sms_is_unformatted_or_formatted),
		sim_test(a_broadcast_is_unformatted_or_formatted),
		sim_test(each_page_of_a_broadcast_is_an_event),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
