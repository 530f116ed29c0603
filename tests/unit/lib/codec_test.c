// SPDX-License-Identifier: MIT
#include "lib/apdu.h"
#include "lib/hex.h"
#include "lib/tlv.h"
#include "tests/support/test.h"

static void hex_is_read_as_people_write_it(void **state)
{
	assert_hex(hex("0xa0:0XA4, 00 0002\r\n"), "A0A4000002");
}

static void bad_hex_names_the_position(void **state)
{
	uint8_t data[2];
	struct error err;

	assert_int_equal(hex_decode_exact("00 1O", data, 2, &err), -EINVAL);
	assert_string_equal(err.text, "'O' at position 5 is not a hex digit");
	assert_int_equal(hex_decode_exact("0 011", data, 2, &err), -EINVAL);
	assert_contains(err.text, "odd number of hex digits at position 1");
	assert_int_equal(hex_decode_exact("00", data, 2, &err), -EINVAL);
	assert_int_equal(hex_decode_exact("000000", data, 2, &err), -EMSGSIZE);
}

/* TS 101 220 table 7.6 */
static void tlv_lengths_grow_at_128_and_256(void **state)
{
	static const struct {
		size_t len;
		const char *start;
	} cases[] = { { 127, "A5 7F EE*" }, { 128, "A5 8180 EE*" }, { 256, "A5 820100 EE*" } };

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		uint8_t buffer[300];
		struct writer out = WRITER_OF_ARRAY(buffer);
		size_t mark = tlv_open(&out, 0xa5);
		struct tlv tlv;

		write_fill(&out, 0xee, cases[i].len);
		tlv_close(&out, mark);
		assert_hex(writer_bytes(&out), cases[i].start);
		assert_int_equal(out.len, tlv_size(0xa5, cases[i].len));
		assert_true(tlv_find(writer_bytes(&out), TLV_BER, 0xa5, &tlv));
		assert_int_equal(tlv.value.len, cases[i].len);
	}
}

/* TS 101 220 clause 7.1.1 */
static void comprehension_tags_match_whatever_their_flag(void **state)
{
	struct tlv tlv;

	assert_true(tlv_find(hex("8101AA 7F812301BB"), TLV_COMPREHENSION, 0x01, &tlv));
	assert_hex(tlv.value, "AA");
	assert_true(tlv_find(hex("8101AA 7F812301BB"), TLV_COMPREHENSION, 0x7f0123, &tlv));
	assert_hex(tlv.whole, "7F812301BB");
}

static void cut_tlvs_are_invalid(void **state)
{
	assert_true(tlv_list_is_valid(hex("9F7001 07 DF810100"), TLV_BER));
	assert_false(tlv_list_is_valid(hex("9F"), TLV_BER));
	assert_false(tlv_list_is_valid(hex("8002 00"), TLV_BER));
	assert_false(tlv_list_is_valid(hex("8080"), TLV_BER));
}

static const char *as_t0(const char *command)
{
	static char text[HEX_TEXT_SIZE(APDU_COMMAND_MAX)];
	uint8_t buffer[APDU_COMMAND_MAX];
	struct writer out = WRITER_OF_ARRAY(buffer);
	struct apdu apdu;

	if (!apdu_parse(&apdu, hex(command)))
		return "invalid";
	apdu_write(&out, &apdu);
	return hex_encode(writer_bytes(&out), text, sizeof(text));
}

/* TS 102 221 clause 7.3.1.1 */
static void every_case_maps_to_t0(void **state)
{
	assert_string_equal(as_t0("80F2000C"), "80F2000C00");
	assert_string_equal(as_t0("00B000000A"), "00B000000A");
	assert_string_equal(as_t0("00A4000402 3F00 00"), "00A40004023F00");
	assert_string_equal(as_t0("80F20000 000000"), "80F2000000");
	assert_string_equal(as_t0("00A40004 000002 3F00 0000"), "00A40004023F00");
	assert_string_equal(as_t0("00A400"), "invalid");
	assert_string_equal(as_t0("00A4000402 3F"), "invalid");
	assert_string_equal(as_t0("00A4000402 3F00 0000"), "invalid");
}

/* TS 102 221 tables 10.3 and 10.4a */
static void the_class_names_twenty_channels(void **state)
{
	assert_int_equal(cla_channel(0x83), 3);
	assert_int_equal(cla_channel(0x40), 4);
	assert_int_equal(cla_channel(0xcf), 19);
	assert_int_equal(cla_on_channel(0x80, 19), 0xcf);
	assert_int_equal(cla_on_channel(0x84, 4), 0xe0);
	assert_int_equal(cla_on_channel(0x4f, 1), 0x01);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(hex_is_read_as_people_write_it),
		cmocka_unit_test(bad_hex_names_the_position),
		cmocka_unit_test(tlv_lengths_grow_at_128_and_256),
		cmocka_unit_test(comprehension_tags_match_whatever_their_flag),
		cmocka_unit_test(cut_tlvs_are_invalid),
		cmocka_unit_test(every_case_maps_to_t0),
		cmocka_unit_test(the_class_names_twenty_channels),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
