// SPDX-License-Identifier: MIT
/*
 * Registration, triggering and handlers for each of the 16 events of TS 31.130 (clauses 6.2, 6.3
 * and 6.6), after TS 31.213 clauses 5.2.5 and 5.3.1 to 5.3.6.
 */
#include "tests/unit/ota/packets.h"
#include "tests/unit/toolkit/probe.h"
#include "tests/unit/usat/messages.h"

#define WITH_TARS(tars)	     "01 08 10 00 02 00" tars "08"
#define WITH_TAR	     WITH_TARS("03 112233")
#define WITH_MINIMUM(spi1)   "01 08 10 00 02 0201" spi1 "03 112233 08"
#define UNAVAILABLE	     " HANDLER_NOT_AVAILABLE"
#define PROOF_STATUS(status) RPI "000B 0A ...... 0000000000 00" status "9000"

enum route {
	BY_ENVELOPE,
	BY_RECORD,
	BY_BROADCAST,
	BY_USSD,
	BY_CONTROL,
	BY_DOWNLOAD,
};

/* Tables 1 and 2. The code of a download is that of TS 31.111 clause 8.25. */
static const struct row {
	int event;
	enum route route;
	bool is_formatted;
	bool has_response;
	uint8_t download;
} rows[] = {
	{ 2, BY_ENVELOPE, .is_formatted = true, .has_response = true },
	{ 3, BY_RECORD, .is_formatted = true },
	{ 4, BY_ENVELOPE, .has_response = true },
	{ 5, .route = BY_RECORD },
	{ 6, .route = BY_BROADCAST },
	{ 10, BY_CONTROL, .has_response = true },
	{ 24, BY_BROADCAST, .is_formatted = true },
	{ 30, BY_DOWNLOAD, .download = 0x11 },
	{ 31, BY_DOWNLOAD, .download = 0x12 },
	{ 33, BY_DOWNLOAD, .download = 0x15 },
	{ 37, BY_DOWNLOAD, .download = 0x1d },
	{ 118, BY_DOWNLOAD, .download = 0x1e },
	{ 119, BY_DOWNLOAD, .download = 0x17 },
	{ 120, BY_DOWNLOAD, .download = 0x18 },
	{ 121, BY_USSD, .is_formatted = true, .has_response = true },
	{ 122, BY_USSD, .has_response = true },
};

#define END_OF_ROWS (rows + ARRAY_SIZE(rows))

/* Valid for the next three calls. */
static __printf(1, 2) const char *text(const char *format, ...)
{
	static char texts[4][128];
	static size_t next;
	char *result = texts[next++ % ARRAY_SIZE(texts)];
	va_list args;

	va_start(args, format);
	vsnprintf(result, sizeof(texts[0]), format, args);
	va_end(args);
	return result;
}

static struct bytes raise_with(const struct row *row, uint32_t tar, uint16_t spi)
{
	struct ota_security security = packets_security(tar, spi, 1, 0);
	const char *start = row->is_formatted ? DELIVER_WITH_HEADER : DELIVER;
	const char *header = row->is_formatted ? CPI : "";
	struct bytes body;

	security.bearer = row->route == BY_USSD ? OTA_USSD : OTA_SMS;
	body = row->is_formatted ? packets_make(&security, "C0FFEE") : hex("C0FFEE");

	switch (row->route) {
	case BY_ENVELOPE:
		return messages_sms(card, start, header, body);
	case BY_RECORD:
		exchange(card, "00A4080C04 7F106F3C");
		return messages_store(card, 1, 0x03, messages_tpdu(start, header, body));
	case BY_BROADCAST:
		return messages_broadcast(
			card, row->is_formatted ? "0001 1080 F4 11" : "0001 1000 F4 11", body);
	case BY_USSD:
		return messages_ussd(card, row->is_formatted ? "96 01" : "96 00", body);
	case BY_CONTROL:
		return exchange(card, "80C200000F D50D 82028281 0603912143 06028121");
	default:
		return handset_download(row->download, "");
	}
}

static struct bytes raise_event(const struct row *row)
{
	return raise_with(row, APPLET_TAR, 0x0000);
}

static void install_for(const struct row *row, char name, const char *parameters,
			const char *script)
{
	assert_string_equal(probe_install(name, parameters, text("setEvent %04X", row->event)), "");
	probe_on(name, row->event, script);
}

static void remove_probe(char name)
{
	assert_string_equal(probe_delete(name), "");
}

static void an_event_triggers_only_while_it_is_set(void **state)
{
	handset_start_quiet();
	probe_install('A', WITH_TAR, "");
	for (const struct row *row = rows; row < END_OF_ROWS; row++) {
		assert_run('A', text("isEventSet %04X", row->event), "00");
		assert_hex(raise_event(row), "9000");
		assert_journal("");

		assert_run('A', text("setEvent %04X, isEventSet %04X", row->event, row->event),
			   "01");
		assert_hex(raise_event(row), "9000");
		assert_journal(text("A:%d", row->event));

		assert_run('A', text("clearEvent %04X", row->event), "");
		assert_hex(raise_event(row), "9000");
		assert_journal("");
	}
}

static void registrations_outlast_a_restart_and_no_event_raises_another(void **state)
{
	assert_string_equal(probe_install('A', WITH_TAR,
					  "setEventList 0002 0003 0004 0005 0006 000A 0018 001E"
					  " 001F 0021 0025 0076 0077 0078 0079 007A FFFF"),
			    "");
	card = test_card_reload(card);
	handset_start_quiet();
	for (const struct row *row = rows; row < END_OF_ROWS; row++) {
		raise_event(row);
		assert_journal(text("A:%d", row->event));
	}
}

static void the_handlers_are_those_of_table_2(void **state)
{
	handset_start_quiet();
	for (const struct row *row = rows; row < END_OF_ROWS; row++) {
		install_for(row, 'A', WITH_TAR, "envelope, command, response");
		raise_event(row);
		assert_journal(text("A:%d%s", row->event, row->has_response ? "" : UNAVAILABLE));
		remove_probe('A');
	}
}

static void there_is_no_proactive_handler_before_the_terminal_profile(void **state)
{
	for (const struct row *row = rows; row < END_OF_ROWS; row++) {
		install_for(row, 'A', WITH_TAR, "envelope, command");
		assert_hex(raise_event(row), "9000");
		assert_journal(text("A:%d" UNAVAILABLE, row->event));
		remove_probe('A');
	}
}

static void each_event_can_start_a_proactive_session(void **state)
{
	handset_start_quiet();
	for (const struct row *row = rows; row < END_OF_ROWS; row++) {
		install_for(row, 'A', WITH_TAR, SAY_HI);
		assert_hex(raise_event(row), "9110");
		assert_command(DISPLAY_HI);
		assert_journal(text("A:%d 00", row->event));
		remove_probe('A');
	}
}

static void an_applet_that_waits_in_send_is_triggered_again(void **state)
{
	handset_start_quiet();
	for (const struct row *row = rows; row < END_OF_ROWS; row++) {
		install_for(row, 'A', WITH_TAR, "envelope, command, response");
		probe_run('A', SET_POKE);
		probe_on('A', POKE, SAY_HI);
		assert_hex(handset_poke(), "9110");

		assert_hex(raise_event(row), "9110");
		assert_command(DISPLAY_HI);
		assert_journal(text("A:-1 A:%d" UNAVAILABLE "%s 00", row->event,
				    row->has_response ? "" : UNAVAILABLE));
		remove_probe('A');
	}
}

static void all_are_triggered_by_priority_whatever_one_throws(void **state)
{
	handset_start_quiet();
	for (const struct row *row = rows; row < END_OF_ROWS; row++) {
		if (row->is_formatted || row->route == BY_CONTROL)
			continue;
		install_for(row, 'A', WITH_PRIORITY("01"), "throwISO 9300");
		install_for(row, 'B', WITH_PRIORITY("02"), "throwISO 9300");
		assert_hex(raise_event(row), "9000");
		assert_journal(text("A:%d B:%d", row->event, row->event));
		remove_probe('A');
		remove_probe('B');
	}
}

static void an_applet_alone_can_say_busy_to_an_envelope(void **state)
{
	handset_start_quiet();
	for (const struct row *row = rows; row < END_OF_ROWS; row++) {
		install_for(row, 'A', WITH_TAR, "throwISO 9300");
		assert_hex(raise_event(row), row->route == BY_RECORD ? "9000" : "9300");
		assert_journal(text("A:%d", row->event));
		remove_probe('A');
	}
}

/* Clause 6.1.1 */
static void only_a_formatted_sms_envelope_passes_6fxx_on_even_after_a_post(void **state)
{
	handset_start_quiet();
	for (const struct row *row = rows; row < END_OF_ROWS; row++) {
		install_for(row, 'A', WITH_TAR, "response, post 01, throwISO 6F42");
		assert_hex(raise_event(row), row->event == 2 ? "6F42" : "9000");
		assert_contains(probe_journal(), text("A:%d", row->event));
		remove_probe('A');
	}
}

/* Clause 6.2, notes 1 and 3. */
static void only_the_first_to_post_has_the_response_handler(void **state)
{
	handset_start_quiet();
	for (const struct row *row = rows; row < END_OF_ROWS; row++) {
		if (!row->has_response || row->is_formatted || row->route == BY_CONTROL)
			continue;
		install_for(row, 'A', WITH_PRIORITY("01"), "response, appendArray 0A, post 01");
		install_for(row, 'B', WITH_PRIORITY("02"), "response");
		assert_hex(raise_event(row), "0A 9000");
		assert_journal(text("A:%d B:%d" UNAVAILABLE, row->event, row->event));
		remove_probe('A');
		remove_probe('B');
	}
}

static void formatted_events_need_a_tar(void **state)
{
	probe_install('A', PLAIN, "");
	for (const struct row *row = rows; row < END_OF_ROWS; row++) {
		const char *outcome = row->is_formatted ? "TAR_NOT_DEFINED 00" : "01";

		assert_run('A', text("setEventList %04X, isEventSet %04X", row->event, row->event),
			   outcome);
		assert_run('A', text("setEvent %04X, isEventSet %04X", row->event, row->event),
			   outcome);
	}
}

static void one_applet_has_message_control_even_while_it_is_locked(void **state)
{
	probe_install('A', PLAIN, "setEvent 000A");
	assert_string_equal(probe_install('B', PLAIN, "setEvent 000A"), "EVENT_ALREADY_REGISTERED");
	probe_lock('A', true);
	assert_run('B', "setEventList 0004 000A, isEventSet 0004", "EVENT_ALREADY_REGISTERED 00");
	probe_lock('A', false);
	assert_run('A', "setEvent 000A, clearEvent 000A", "");
	assert_run('B', "setEvent 000A, isEventSet 000A", "01");
}

static void message_control_is_answered_during_a_proactive_session(void **state)
{
	const struct row control = { 10, .route = BY_CONTROL };

	handset_start_quiet();
	install_for(&control, 'A', PLAIN, "response, appendArray 0603912233, postAsBERTLV 00 02");
	probe_install('B', PLAIN, SET_POKE);
	probe_on('B', POKE, SAY_HI);
	handset_poke();
	assert_hex(raise_event(&control), "0205 0603912233 9110");
	assert_command(DISPLAY_HI);
	assert_journal("B:-1 A:10 00");
}

static void a_packet_goes_to_the_applet_that_has_its_tar(void **state)
{
	handset_start_quiet();
	for (const struct row *row = rows; row < END_OF_ROWS; row++) {
		if (!row->is_formatted)
			continue;
		install_for(row, 'A', WITH_TARS("06 111111 222222"), "");
		install_for(row, 'B', WITH_TARS("03 333333"), "");
		raise_with(row, 0x222222, 0x0000);
		raise_with(row, 0x333333, 0x0600);
		raise_with(row, 0x444444, 0x0000);
		raise_with(row, 0x111111, 0x0000);
		assert_journal(text("A:%d B:%d A:%d", row->event, row->event, row->event));
		remove_probe('A');
		remove_probe('B');
	}
}

static void a_packet_below_the_minimum_security_level_triggers_nobody(void **state)
{
	handset_start_quiet();
	for (const struct row *row = rows; row < END_OF_ROWS; row++) {
		if (!row->is_formatted)
			continue;
		install_for(row, 'A', WITH_MINIMUM("02"), "");
		raise_with(row, APPLET_TAR, 0x0000);
		raise_with(row, APPLET_TAR, 0x0400);
		if (row->route == BY_ENVELOPE)
			assert_hex(raise_with(row, APPLET_TAR, 0x0001), PROOF_STATUS("0A"));
		assert_journal("");
		raise_with(row, APPLET_TAR, 0x0a00);
		assert_journal(text("A:%d", row->event));
		remove_probe('A');
	}
}

static void a_locked_applet_is_not_triggered(void **state)
{
	handset_start_quiet();
	for (const struct row *row = rows; row < END_OF_ROWS; row++) {
		install_for(row, 'A', WITH_TAR, "");
		probe_lock('A', true);
		assert_hex(raise_event(row), "9000");
		assert_journal("");
		probe_lock('A', false);
		raise_event(row);
		assert_journal(text("A:%d", row->event));
		remove_probe('A');
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		probe_test(an_event_triggers_only_while_it_is_set),
		probe_test(registrations_outlast_a_restart_and_no_event_raises_another),
		probe_test(the_handlers_are_those_of_table_2),
		probe_test(there_is_no_proactive_handler_before_the_terminal_profile),
		probe_test(each_event_can_start_a_proactive_session),
		probe_test(an_applet_that_waits_in_send_is_triggered_again),
		probe_test(all_are_triggered_by_priority_whatever_one_throws),
		probe_test(an_applet_alone_can_say_busy_to_an_envelope),
		probe_test(only_a_formatted_sms_envelope_passes_6fxx_on_even_after_a_post),
		probe_test(only_the_first_to_post_has_the_response_handler),
		probe_test(formatted_events_need_a_tar),
		probe_test(one_applet_has_message_control_even_while_it_is_locked),
		probe_test(message_control_is_answered_during_a_proactive_session),
		probe_test(a_packet_goes_to_the_applet_that_has_its_tar),
		probe_test(a_packet_below_the_minimum_security_level_triggers_nobody),
		probe_test(a_locked_applet_is_not_triggered),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
