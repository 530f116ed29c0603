// SPDX-License-Identifier: MIT
/* Classes, logical channels, bare T=0 headers, and ports beside the terminal's. */
#include "tests/support/default_card.h"

#define OPEN_CHANNEL   "0070000001"
#define SELECT_EF_IMSI "A4000C02 6F07"

static struct response response;

static int setup(void **state)
{
	*state = test_default_card();
	return 0;
}

static int teardown(void **state)
{
	test_card_free(*state);
	return 0;
}

static struct bytes send_on(struct card_port *port, const char *command)
{
	assert_int_equal(card_command(port, hex(command), &response), CARD_RESPONDS);
	return response_bytes(&response);
}

/* TS 102 221 clause 6.3: T=0, voltage classes B and C, and a TCK that brings the XOR to zero. */
static void the_default_atr_offers_3_and_1_8_volts(void **state)
{
	const struct atr *atr = &card_settings(*state)->atr;
	uint8_t sum = 0;

	assert_hex(bytes_of(atr->bytes, atr->len), "3B 9F 96 80 1F C7 80 31.. 73*");
	assert_int_equal(atr->len, 6 + 15 + 1);
	for (size_t i = 1; i < atr->len; i++)
		sum ^= atr->bytes[i];
	assert_int_equal(sum, 0);
}

/* TS 102 221 clause 10.2.1.5 */
static void refusals_blame_the_right_byte(void **state)
{
	assert_hex(transmit(*state, "00FF000000"), "6D00");
	assert_hex(transmit(*state, "A070000001"), "6D00");
	assert_hex(transmit(*state, "80A4000C02 3F00"), "6E00");
	assert_hex(transmit(*state, "FFA4000C02 3F00"), "6E00");
	assert_hex(transmit(*state, "01A4000C02 3F00"), "6881");
	assert_hex(transmit(*state, "0CA4000C02 3F00"), "6882");
	assert_hex(transmit(*state, "00A4000C02"), "6700");
	assert_hex(transmit(*state, "00A4000C02 3F"), "6700");
	assert_hex(transmit(*state, "00C0000002"), "6F00");
}

/* TS 102 221 clause 11.1.17.1 */
static void channels_above_3_need_the_terminals_word(void **state)
{
	char expected[16];

	for (int number = 1; number < LOGICAL_CHANNELS; number++) {
		if (number == 4) {
			assert_hex(transmit(*state, OPEN_CHANNEL), "6A81");
			assert_hex(transmit(*state, "80AA000004 A902 8100"), "9000");
		}
		snprintf(expected, sizeof(expected), "%02X 9000", number);
		assert_hex(transmit(*state, OPEN_CHANNEL), expected);
	}
	assert_hex(transmit(*state, OPEN_CHANNEL), "6A81");
	assert_hex(transmit(*state, "4FA4000C02 2FE2"), "9000");
	assert_hex(transmit(*state, "4F708013"), "9000");
	assert_hex(transmit(*state, "4FA4000C02 2FE2"), "6881");
	assert_hex(transmit(*state, OPEN_CHANNEL), "13 9000");
}

/* TS 102 221 table 8.3 */
static void a_channel_starts_at_the_mf_unless_opened_from_another(void **state)
{
	assert_hex(transmit(*state, SELECT_USIM), "9000");
	assert_hex(transmit(*state, OPEN_CHANNEL), "01 9000");
	assert_hex(transmit(*state, "01" SELECT_EF_IMSI), "6A82");
	assert_hex(transmit(*state, "01A4040C07 A0000000871002"), "9000");
	assert_hex(transmit(*state, "0170000001"), "02 9000");
	assert_hex(transmit(*state, "02" SELECT_EF_IMSI), "9000");
	assert_hex(transmit(*state, "01B0000001"), "6986");

	card_reset(*state);
	assert_hex(transmit(*state, "01A4000C02 3F00"), "6881");
}

static void the_basic_channel_cannot_be_closed(void **state)
{
	assert_hex(transmit(*state, "00708000"), "6A86");
	assert_hex(transmit(*state, "00708001"), "6881");
}

static void challenges_have_the_length_asked_for_and_differ(void **state)
{
	uint8_t first[18];

	memcpy(first, transmit(*state, "0084000010").data, sizeof(first));
	assert_hex(BYTES_OF_ARRAY(first), "................................ 9000");
	assert_memory_not_equal(transmit(*state, "0084000010").data, first, 16);
	assert_int_equal(transmit(*state, "0084000000").len, 256 + 2);
}

/* TS 102 221 clause 12.1.1.2, note: the MF is as if just selected. */
static void a_gsm_terminal_may_start_with_get_response(void **state)
{
	assert_hex(transmit(*state, "A0C0000007"), "0000 .... 3F00 01 9000");
	assert_hex(transmit(*state, "A0A4000002 2FE2"), "9F0F");
	assert_hex(transmit(*state, "A0B0000001"), "98 9000");
	assert_hex(transmit(*state, "A0C0000007"), "6F00");
}

static void a_header_is_answered_or_asks_for_its_data(void **state)
{
	struct card_port *port = card_terminal(*state);

	assert_int_equal(card_header(port, hex("00A4000C02").data, &response), CARD_NEEDS_DATA);
	assert_int_equal(card_data(port, hex("2FE2"), &response), CARD_RESPONDS);
	assert_hex(response_bytes(&response), "9000");
	assert_int_equal(card_header(port, hex("00B0000002").data, &response), CARD_RESPONDS);
	assert_hex(response_bytes(&response), "9800 9000");
	assert_int_equal(card_header(port, hex("00FF000002").data, &response), CARD_RESPONDS);
	assert_hex(response_bytes(&response), "6D00");
}

static void a_second_port_leaves_the_terminals_session_alone(void **state)
{
	struct card_port *port = card_port_open(*state);

	assert_hex(transmit(*state, SELECT_USIM), "9000");
	assert_hex(transmit(*state, "00A4000402 6F07"), "61..");
	assert_hex(send_on(port, "00A4000402 7F10"), "61..");
	card_port_reset(port);
	assert_hex(send_on(port, "00" SELECT_EF_IMSI), "6A82");
	assert_hex(send_on(port, "8010000001 FF"), "6985");

	assert_hex(exchange(*state, "00C0000000"), "62*");
	assert_hex(transmit(*state, "00B0000002"), "0809 9000");
	assert_hex(transmit(*state, "4FA4000C02 3F00"), "6881");
	assert_hex(transmit(*state, "00708013"), "6881");
	card_port_close(port);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, setup, teardown)

int main(void)
{
	const struct CMUnitTest tests[] = {
		TEST(the_default_atr_offers_3_and_1_8_volts),
		TEST(refusals_blame_the_right_byte),
		TEST(channels_above_3_need_the_terminals_word),
		TEST(a_channel_starts_at_the_mf_unless_opened_from_another),
		TEST(the_basic_channel_cannot_be_closed),
		TEST(challenges_have_the_length_asked_for_and_differ),
		TEST(a_gsm_terminal_may_start_with_get_response),
		TEST(a_header_is_answered_or_asks_for_its_data),
		TEST(a_second_port_leaves_the_terminals_session_alone),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
