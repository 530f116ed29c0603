// SPDX-License-Identifier: MIT
#include <errno.h>
#include <limits.h>
#include <stdlib.h>

#include "tests/support/install.h"
#include "tools/libuicc/uicc.h"

static uint8_t response[UICC_MAX_RESPONSE];

static struct bytes send_by(typeof(uicc_exchange) *send, struct uicc *card, const char *text)
{
	struct bytes command = hex(text);
	int len = send(card, command.data, command.len, response, sizeof(response));

	assert_true(len >= 2);
	return bytes_of(response, len);
}

static void a_program_makes_a_card_and_runs_an_applet(void **state)
{
	uint8_t atr[UICC_MAX_ATR];
	char path[PATH_MAX];
	struct uicc *card;

	snprintf(path, sizeof(path), "%s/embedded.card", getenv("TEST_TMP"));
	assert_int_equal(uicc_create(path, NULL), 0);
	assert_int_equal(uicc_create(path, NULL), -EEXIST);
	assert_contains(uicc_error(), "already exists");
	assert_int_equal(uicc_install(path, "tests/fixtures/applets/bench.cap"), 0);

	assert_int_equal(uicc_open(path, 0, &card), 0);
	assert_hex(bytes_of(atr, uicc_atr(card, atr)), "3B9F*");
	assert_hex(send_by(uicc_exchange, card, "00A4040007 F0554943430101"), "9000");
	assert_hex(send_by(uicc_transmit, card, "8010000002 CAFE"), "6102");
	assert_hex(send_by(uicc_exchange, card, "8010000002 CAFE"), "CAFE 9000");
	assert_int_equal(uicc_exchange(card, hex("8020000102").data, 5, response, 3), -EMSGSIZE);

	assert_int_equal(uicc_reset(card), 0);
	assert_hex(send_by(uicc_exchange, card, "00B0000001"), "6986");
	uicc_close(card);
}

static void keep_line(void *context, const char *text)
{
	snprintf(context, LINE_MAX, "%s", text);
}

static void the_logger_gets_an_applets_stack_trace(void **state)
{
	char line[LINE_MAX] = "";
	char path[PATH_MAX];
	struct uicc *card;

	snprintf(path, sizeof(path), "%s/logging.card", getenv("TEST_TMP"));
	assert_int_equal(uicc_create(path, NULL), 0);
	assert_int_equal(uicc_install(path, test_applet_path("dispatch")), 0);
	assert_int_equal(uicc_open(path, UICC_VOLATILE, &card), 0);
	uicc_set_logger(card, keep_line, line);

	assert_hex(send_by(uicc_exchange, card, "00A4040006 F0554943D101"), "9000");
	assert_hex(send_by(uicc_exchange, card, "80400000"), "6F00");
	assert_contains(line, "uncaught java.lang.ArrayIndexOutOfBoundsException");
	uicc_close(card);
}

static void unknown_flags_are_refused(void **state)
{
	struct uicc *card;

	assert_int_equal(uicc_open("any.card", 0x80, &card), -EINVAL);
	assert_null(card);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_program_makes_a_card_and_runs_an_applet),
		cmocka_unit_test(the_logger_gets_an_applets_stack_trace),
		cmocka_unit_test(unknown_flags_are_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
