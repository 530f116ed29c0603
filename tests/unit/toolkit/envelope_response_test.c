// SPDX-License-Identifier: MIT
/* TS 102 241 clause 6.5, and how another framework takes envelopes over. */
#include "lib/cat/objects.h"
#include "runtime/cat/extension.h"
#include "tests/unit/toolkit/probe.h"
#include "toolkit/toolkit.h"

static void install_responder(const char *script)
{
	probe_install('A', WITH_PRIORITY("01"), SET_POKE ", setEvent 0009");
	probe_on('A', POKE, script);
	probe_on('A', 9, script);
	handset_start_quiet();
}

static void true_is_9000_and_false_is_6200(void **state)
{
	install_responder("response, appendArray CAFE, post 01");
	assert_hex(handset_poke(), "CAFE 9000");

	probe_on('A', POKE, "response, appendArray CAFE, post 00");
	assert_hex(handset_poke(), "6200");
	assert_hex(exchange(card, "00C0000002"), "CAFE 9000");
}

static void in_class_a0_true_is_9fxx_and_false_is_9exx(void **state)
{
	install_responder("response, appendArray CAFE, post 01");
	assert_hex(transmit(card, "A0C2000002 0100"), "9F02");

	probe_on('A', POKE, "response, appendArray CAFE, post 00");
	assert_hex(transmit(card, "A0C2000002 0100"), "9E02");
	assert_hex(transmit(card, "A0C0000002"), "CAFE 9000");
}

static void call_control_ignores_the_status(void **state)
{
	install_responder("response, appendTLV 86 8121, postAsBERTLV 00 02");

	assert_hex(handset_envelope(0xd4, CALL_CONTROL), "0204 86028121 9000");
}

static void what_is_not_posted_is_not_sent_nor_seen_by_the_next_applet(void **state)
{
	install_responder("response, appendArray CAFE");
	probe_install('B', WITH_PRIORITY("02"), SET_POKE);
	probe_on('B', POKE, "response, getLength");

	assert_hex(handset_poke(), "9000");
	assert_journal("A:-1 B:-1 0000");
}

static void after_a_post_nobody_has_the_handler(void **state)
{
	install_responder("response, appendArray CAFE, post 01, clear, throwISO 9300");
	assert_hex(handset_poke(), "CAFE 9000");
	assert_journal("A:-1 HANDLER_NOT_AVAILABLE");

	probe_install('B', WITH_PRIORITY("02"), SET_POKE);
	probe_on('B', POKE, "response");
	assert_hex(handset_poke(), "CAFE 9000");
	assert_journal("A:-1 HANDLER_NOT_AVAILABLE B:-1 HANDLER_NOT_AVAILABLE");
}

static void the_response_goes_before_the_proactive_command(void **state)
{
	install_responder("response, appendArray CAFE, post 01, " SAY_HI);

	assert_hex(handset_poke(), "CAFE 9110");
	assert_command(DISPLAY_HI);
}

static void after_a_send_nobody_has_the_handler(void **state)
{
	install_responder("response, " SAY_HI ", post 01, throwISO 9300");
	probe_install('B', WITH_PRIORITY("02"), SET_POKE);
	probe_on('B', POKE, "response");

	assert_hex(handset_poke(), "9110");
	handset_fetch();
	assert_hex(handset_respond(RESULT_OK), "9000");
	assert_journal("A:-1 00 HANDLER_NOT_AVAILABLE B:-1 HANDLER_NOT_AVAILABLE");
}

static void a_response_has_at_most_256_bytes(void **state)
{
	install_responder(
		"response, appendFiller 01 00FB, postAsBERTLV 01 02, appendArray 0000, post 01");

	assert_int_equal(handset_poke().len, 256 + 2);
	assert_journal("A:-1 APDUException(3)");
}

/* A framework that takes tag E9, gives applets a content of its own, and wraps their answer. */

static struct toolkit_outcome outcome;

static bool claims(uint8_t tag)
{
	return tag == 0xe9;
}

static uint16_t receive(struct session *session, const struct apdu *apdu,
			const struct tlv *envelope)
{
	static const uint8_t long_content[1000];
	static uint8_t response[300];

	if (!envelope->value.len)
		return SW_WRONG_DATA;

	outcome = (struct toolkit_outcome){ .response = WRITER_OF_ARRAY(response) };
	toolkit_raise(cat_toolkit(session->card),
		      &(struct toolkit_trigger){ .event = EVENT_UNFORMATTED_SMS_PP_ENV,
						 .tag = CAT_BER_SMS_PP_DOWNLOAD,
						 .content = BYTES_OF_ARRAY(long_content),
						 .outcome = &outcome });
	return SW_OK;
}

static uint16_t respond(struct session *session, const struct apdu *apdu, struct writer *out)
{
	if (outcome.exception)
		return outcome.exception;

	assert_true(toolkit_queue_command(cat_toolkit(session->card), hex("8103011300")));
	write_u8(out, 0xee);
	return cat_respond(apdu, &outcome, out);
}

static void an_extension_takes_envelopes_and_wraps_the_response(void **state)
{
	static const struct cat_extension extension = { claims, receive, respond, NULL };

	cat_extend(card, &extension);
	install_responder("state");
	probe_run('A', "setEvent 0004");
	probe_on('A', 4,
		 "envelope, getTag, getLength, response, getCapacity, appendArray 01, post 01");

	assert_hex(handset_envelope(0xe9, ""), "6A80");
	assert_hex(handset_envelope(0xe9, "00"), "EE01 9107");
	assert_journal("A:4 D1 03E8 012C");
	assert_command("D005 8103011300");

	probe_on('A', 4, "throwISO 6F42");
	assert_hex(handset_envelope(0xe9, "00"), "6F42");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		probe_test(true_is_9000_and_false_is_6200),
		probe_test(in_class_a0_true_is_9fxx_and_false_is_9exx),
		probe_test(call_control_ignores_the_status),
		probe_test(what_is_not_posted_is_not_sent_nor_seen_by_the_next_applet),
		probe_test(after_a_post_nobody_has_the_handler),
		probe_test(the_response_goes_before_the_proactive_command),
		probe_test(after_a_send_nobody_has_the_handler),
		probe_test(a_response_has_at_most_256_bytes),
		probe_test(an_extension_takes_envelopes_and_wraps_the_response),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
