// SPDX-License-Identifier: MIT
/* T=0's way with responses: TS 102 221 clause 7.3.1.1 and annex C, TS 51.011 clause 9.2.18. */
#include "runtime/dispatch/outbox.h"
#include "tests/support/test.h"

static struct outbox outbox;
static struct response response;

static struct apdu parse(const char *command)
{
	struct apdu apdu;

	assert_true(apdu_parse(&apdu, hex(command)));
	return apdu;
}

/* The command's response is the bytes 00 01 02 ... and @sw. */
static struct bytes respond(const char *command, size_t len, uint16_t sw, enum outbox_style style)
{
	struct apdu apdu = parse(command);

	outbox_clear(&outbox);
	outbox.style = style;
	for (size_t i = 0; i < len; i++)
		write_u8(&outbox.data, i);
	if (apdu.data.len)
		outbox_announce(&outbox, &apdu, sw, &response);
	else
		outbox_send(&outbox, &apdu, sw, &response);
	return response_bytes(&response);
}

/* Empty if the outbox leaves the command to others. */
static struct bytes collect(const char *command)
{
	struct apdu apdu = parse(command);

	return outbox_collect(&outbox, &apdu, &response) ? response_bytes(&response) : NO_BYTES;
}

static void a_long_le_gets_6cxx_and_the_repeat_gets_the_same_response(void **state)
{
	assert_hex(respond("80F2000000", 3, SW_OK, OUTBOX_STATUS_FIRST), "6C03");
	assert_hex(collect("80F2000103"), "");
	assert_hex(collect("80F2000003"), "000102 9000");
	assert_hex(collect("80F2000003"), "");
}

static void a_short_le_gets_that_much_and_61xx(void **state)
{
	assert_hex(respond("80F2000002", 5, SW_OK, OUTBOX_STATUS_FIRST), "0001 6103");
	assert_hex(collect("00C0000003"), "020304 9000");
}

static void get_response_is_a_case_2_command_on_the_same_channel(void **state)
{
	assert_hex(respond("01A4000402 3F00", 4, SW_OK, OUTBOX_STATUS_FIRST), "6104");
	assert_hex(collect("00C0000004"), "");
	assert_hex(collect("01C0000000"), "6C04");
	assert_hex(collect("01C0000001"), "00 6103");
	assert_hex(collect("01C0000003"), "010203 9000");
	assert_hex(collect("01C0000003"), "");
}

static void a_long_response_comes_through_repeated_61xx(void **state)
{
	assert_hex(respond("80C2000001 00", 514, SW_OK, OUTBOX_STATUS_FIRST), "6100");
	assert_int_equal(collect("00C0000000").len, 258);
	assert_int_equal(response_sw(&response), 0x6100);
	assert_int_equal(collect("00C0000000").len, 258);
	assert_int_equal(response_sw(&response), 0x6102);
	assert_hex(collect("00C0000002"), "0001 9000");
}

static void a_warning_goes_ahead_of_the_data_and_an_error_drops_it(void **state)
{
	assert_hex(respond("80C2000001 00", 2, SW_WARNING_UNCHANGED, OUTBOX_STATUS_FIRST), "6200");
	assert_hex(collect("00C0000000"), "6C02");
	assert_hex(collect("00C0000002"), "0001 9000");

	assert_hex(respond("80C2000001 00", 2, SW_WRONG_DATA, OUTBOX_STATUS_FIRST), "6A80");
	assert_hex(collect("00C0000002"), "");
}

static void an_applications_status_follows_its_data(void **state)
{
	assert_hex(respond("80F2400001 00", 2, SW_MORE_STATUS_AVAILABLE, OUTBOX_STATUS_LAST),
		   "6102");
	assert_hex(collect("00C0000002"), "0001 6310");
}

static void a_sim_cuts_responses_short_and_keeps_them(void **state)
{
	assert_hex(respond("A0A4000002 3F00", 4, SW_OK, OUTBOX_STATUS_FIRST), "9F04");
	assert_hex(collect("A0C0000005"), "6704");
	assert_hex(collect("A0C0000002"), "0001 9000");
	assert_hex(collect("A0C0000004"), "00010203 9000");
	assert_hex(respond("A0C2000001 00", 3, SW_GSM_DOWNLOAD_ERROR, OUTBOX_STATUS_FIRST), "9E03");
	assert_hex(collect("A0C0000003"), "000102 9000");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_long_le_gets_6cxx_and_the_repeat_gets_the_same_response),
		cmocka_unit_test(a_short_le_gets_that_much_and_61xx),
		cmocka_unit_test(get_response_is_a_case_2_command_on_the_same_channel),
		cmocka_unit_test(a_long_response_comes_through_repeated_61xx),
		cmocka_unit_test(a_warning_goes_ahead_of_the_data_and_an_error_drops_it),
		cmocka_unit_test(an_applications_status_follows_its_data),
		cmocka_unit_test(a_sim_cuts_responses_short_and_keeps_them),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
