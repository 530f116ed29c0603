// SPDX-License-Identifier: MIT
#include <stdlib.h>
#include <sys/socket.h>
#include <sys/uio.h>
#include <unistd.h>

#include "kmod/uapi/uicc.h"
#include "tests/support/cards.h"
#include "tests/support/default_card.h"
#include "tools/trace/capture.h"
#include "tools/trace/relay.h"

#define IN_THE_USIM "> 00A4040C07 A0000000871002\n< 9000\n"
#define PIN_1234    "31323334FFFFFFFF"

static char output[8192];
static struct error err;

static void collect(void *context, enum trace_line kind, const char *text)
{
	size_t used = strlen(output);

	snprintf(output + used, sizeof(output) - used, "%s\n", text);
}

static int decode_with(const char *log, bool shows_secrets)
{
	const struct trace_options options = { .listener = collect,
					       .shows_secrets = shows_secrets };
	char *text = strdup(log);
	struct trace *trace;
	int ret;

	*output = '\0';
	assert_int_equal(trace_open(&options, &trace, &err), 0);
	ret = hex_log_read(text, trace, &err);
	assert_int_equal(trace_close(trace, &err), 0);
	free(text);
	return ret;
}

static const char *decoded(const char *log)
{
	assert_int_equal(decode_with(log, false), 0);
	return output;
}

static void files_are_named_by_where_each_channel_is(void **state)
{
	decoded(IN_THE_USIM "> 0070000001\n< 019000\n"
			    "> 01A4080C04 7F106F3A\n< 9000\n"
			    "> 00A4000C02 6F99\n< 6A82\n"
			    "> 00B0870009\n< 080910101032547698 9000\n"
			    "> 01B2020400\n< 6982\n"
			    "> 00B0000101\n< 099000\n"
			    "> A0A4000002 7F20\n< 9F16\n");
	assert_contains(output, "SELECT ADF.USIM: 9000 OK\n");
	assert_contains(output, "SELECT 6F99: 6A82 file or application not found\n");
	assert_contains(output, "READ BINARY EF.IMSI: 9000 OK\n");
	assert_contains(output, "001010123456789");
	assert_contains(output, "READ RECORD EF.ADN #2 on channel 1: 6982 security");
	assert_contains(output, "READ BINARY EF.IMSI at 1:");
	assert_contains(output, "SELECT DF.GSM: 9F16 bytes available: 22\n");
}

/* TS 51.010-4: SEND SHORT MESSAGE 1.3.1, and its response with another result. */
static void toolkit_objects_get_a_line_each(void **state)
{
	decoded("> 801200003F\n< D03D810301130082028183850D53686F7274204D657373616765"
		"86099111223344556677F88B180100099110325476F840F00D53F45B4E0735CBF379F85C06 9000\n"
		"> 801400000D 81030113008202828183023901\n< 9000\n");
	assert_contains(output, "  SEND SHORT MESSAGE\n"
				"    alpha identifier: \"Short Message\"\n"
				"    address: +112233445566778\n"
				"    SMS TPDU: to +012345678, \"Short Message\"\n");
	assert_contains(output, "  to SEND SHORT MESSAGE\n"
				"    result: call control, permanent problem, 01\n");
}

static void secrets_are_masked_unless_asked_for(void **state)
{
	static const char *const cases[][2] = {
		{ "> 0020000108" PIN_1234 "\n< 9000", PIN_1234 },
		{ "> 0020000109" PIN_1234 "\n< 6700", PIN_1234 },
		{ "> A02C000010 3838383838383838" PIN_1234 "\n< 9000", PIN_1234 },
		{ "> 84D8008104 C0FFEE01\n< 9000", "C0FFEE" },
		{ "> 0088008101 00\n< 6109\n> 00C0000000\n< 6C09\n"
		  "> 00C0000009\n< DB02AAAA04C0FFEE01 9000",
		  "C0FFEE" },
		{ "> 0088008101 00\n< 6109\n> 00C0000004\n< DB02AAAA 6105\n"
		  "> 00C0000005\n< DCC0FFEE01 9000",
		  "C0FFEE" },
		{ "> A088000001 00\n< 9F0C\n> A0C0000004\n< DCC0FFEE 9000", "C0FFEE" },
		{ IN_THE_USIM "> 00D6880003 C0FFEE\n< 9000", "C0FFEE" },
		{ IN_THE_USIM "> 00A4000C02 6F08\n< 9000\n> 00B0000103\n< C0FFEE 9000", "C0FFEE" },
		{ "> 8012000011\n< D00F 8103012304 82028182 8D00 91020408 9000\n"
		  "> 8014000013 8103012304 82028281 830100 8D050437373737\n< 9000",
		  "7777" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		assert_null(strstr(decoded(cases[i][0]), cases[i][1]));
		assert_null(strstr(output, "3737"));
		assert_int_equal(decode_with(cases[i][0], true), 0);
		assert_contains(output, cases[i][1]);
	}
}

static void a_cards_text_is_never_shown_as_controls(void **state)
{
	decoded("> 8012000012\n< D010 8103012180 82028102 8D05 08 001B 009B 9000\n" IN_THE_USIM
		"> 00A4000C02 6F46\n< 9000\n> 00B0000006\n< 00 80 001B 009B 9000\n");
	assert_contains(output, "text string: \"\\u001B\\u009B\"\n");
	assert_null(strpbrk(output, "\x1b\x9b"));
}

static void the_logs_of_other_tools_are_read(void **state)
{
	static const char *const logs[] = {
		"Using T=0 protocol\n> RESET\n< OK: 3B 00 \n00 B0 00 00 02\n> 00 B0 00 00 02\n"
		"< 01 \n02 90 00 : Normal processing.\n00 A4 00 00\n",
		"00000012 ATR: 3B 00\n00000033 APDU: 00 B0 00 00 02 \n00000210 SW: 01 02 90 00 \n",
		"ATR: 3B00\nREAD BINARY: 9000 OK\n  > 00B0000002\n  < 0102 9000\n  \"> 1\"\n",
	};

	for (size_t i = 0; i < ARRAY_SIZE(logs); i++)
		assert_string_equal(
			decoded(logs[i]),
			"ATR: 3B00\nREAD BINARY: 9000 OK\n  > 00B0000002\n  < 0102 9000\n");
}

static void a_faulty_log_is_refused_with_its_line(void **state)
{
	static const char *const cases[][2] = {
		{ "\n< 9000", "line 2: this response follows no command" },
		{ "> 00B0000002\n< 90", "line 2: a response has 2 to 258 bytes" },
		{ "> 00B00000O2", "line 1: 'O'" },
		{ "> 00B0000002", "the last command has no response" },
		{ "00B0000002\n9000", "no lines of" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		assert_int_equal(decode_with(cases[i][0], false), -EINVAL);
		assert_contains(err.text, cases[i][1]);
	}
}

/* Plays the kernel: gives the relay a message, and returns the type and payload of its answer. */
static struct bytes relayed(struct relay *relay, int kernel, uint16_t type, const char *payload)
{
	static uint8_t answer[1 + UICC_RESPONSE_MAX];
	struct uicc_message header = { .sequence = 7, .type = type };
	struct bytes sent = hex(payload);
	struct iovec request[] = { { &header, sizeof(header) }, { (void *)sent.data, sent.len } };
	struct iovec reply[] = { { &header, sizeof(header) }, { answer + 1, UICC_RESPONSE_MAX } };
	ssize_t len;

	assert_true(writev(kernel, request, ARRAY_SIZE(request)) > 0);
	assert_int_equal(relay_step(relay, &err), 0);
	len = readv(kernel, reply, ARRAY_SIZE(reply));
	assert_int_equal(header.sequence, 7);
	answer[0] = header.type;
	return bytes_of(answer, 1 + len - sizeof(header));
}

static void the_relay_knows_which_way_a_headers_data_flows(void **state)
{
	struct card *card = test_default_card();
	struct relay relay = { .card = test_card_connection(card) };
	int ends[2];

	assert_int_equal(socketpair(AF_UNIX, SOCK_SEQPACKET, 0, ends), 0);
	relay.fd = ends[0];
	assert_hex(relayed(&relay, ends[1], UICC_MSG_HEADER, "00A4000C02"), "06");
	assert_hex(relayed(&relay, ends[1], UICC_MSG_DATA, "2FE2"), "05 9000");
	assert_hex(relayed(&relay, ends[1], UICC_MSG_HEADER, "00B0000001"), "05 98 9000");
	assert_hex(relayed(&relay, ends[1], UICC_MSG_COMMAND, "00A4000C023F00"), "05 9000");
	assert_hex(relayed(&relay, ends[1], UICC_MSG_HEADER, "8002000004"), "06");
	relay.is_outgoing[0x02] = true;
	assert_hex(relayed(&relay, ends[1], UICC_MSG_HEADER, "8002000004"), "05 6D00");

	close(ends[0]);
	close(ends[1]);
	test_card_free(card);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(files_are_named_by_where_each_channel_is),
		cmocka_unit_test(toolkit_objects_get_a_line_each),
		cmocka_unit_test(secrets_are_masked_unless_asked_for),
		cmocka_unit_test(a_cards_text_is_never_shown_as_controls),
		cmocka_unit_test(the_logs_of_other_tools_are_read),
		cmocka_unit_test(a_faulty_log_is_refused_with_its_line),
		cmocka_unit_test(the_relay_knows_which_way_a_headers_data_flows),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
