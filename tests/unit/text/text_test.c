// SPDX-License-Identifier: MIT
#include "lib/text/bcd.h"
#include "lib/text/text.h"
#include "tests/support/test.h"

static char text[TEXT_SIZE];
static uint8_t buffer[255];
static struct error err;

static void assert_coded(enum text_coding coding, const char *plain, const char *coded)
{
	struct writer out = WRITER_OF_ARRAY(buffer);

	assert_int_equal(text_encode(coding, plain, &out, &err), 0);
	assert_hex(writer_bytes(&out), coded);
	assert_string_equal(text_decode(coding, hex(coded), text, sizeof(text)), plain);
}

static void assert_alpha(const char *plain, const char *coded)
{
	struct writer out = WRITER_OF_ARRAY(buffer);

	assert_int_equal(alpha_encode(plain, &out, &err), 0);
	assert_hex(writer_bytes(&out), coded);
	write_fill(&out, 0xff, 3);
	assert_string_equal(alpha_decode(writer_bytes(&out), text, sizeof(text)), plain);
}

/* TS 51.010-4: DISPLAY TEXT 1.4.1, GET INPUT 1.2.1, SEND SHORT MESSAGE 2.1.1 */
static void text_matches_the_conformance_codings(void **state)
{
	assert_coded(TEXT_PACKED, "Toolkit Test 3", "D4F79BBD4ED341D4F29C0E9A01");
	assert_coded(TEXT_PACKED, "67*#+", "B69B6AB402");
	assert_coded(TEXT_UCS2, "ЗДРАВСТВУЙТЕ", "041704140420041004120421042204120423041904220415");
}

/* TS 23.038 clauses 6.2.1 and 6.2.1.1 */
static void gsm_alphabet_is_not_ascii(void **state)
{
	assert_coded(TEXT_UNPACKED, "@$_ ¤§à", "00 02 11 20 24 5F 7F");
	assert_coded(TEXT_UNPACKED, "€[\\", "1B65 1B3C 1B2F");
	assert_string_equal(text_decode(TEXT_UNPACKED, hex("1B41 80 1B"), text, 9), "A\uFFFD ");
}

/* TS 23.038 clause 6.1.2.3.1 */
static void seven_spare_bits_hold_a_carriage_return(void **state)
{
	assert_coded(TEXT_PACKED, "1234567", "31D98C56B3DD1A");
	assert_coded(TEXT_PACKED, "1234567@", "31D98C56B3DD00");
}

/* RFC 2781 clause 5 */
static void ucs2_carries_surrogate_pairs(void **state)
{
	assert_coded(TEXT_UCS2, "\U00012345=Ra", "D808DF45 003D 0052 0061");
	assert_string_equal(text_decode(TEXT_UCS2, hex("D808 0041 0000"), text, sizeof(text)),
			    "\uFFFDA\uFFFD");
}

static void what_cannot_be_coded_is_named(void **state)
{
	struct writer out = writer_of(buffer, 2);

	assert_int_equal(text_encode(TEXT_PACKED, "aЖ", &out, &err), -EILSEQ);
	assert_string_equal(err.text, "the GSM alphabet has no \"Ж\"");
	assert_int_equal(text_encode(TEXT_UCS2, "\xc0\xaf", &out, &err), -EILSEQ);
	assert_int_equal(text_encode(TEXT_UNPACKED, "abc", &out, &err), -EMSGSIZE);
}

static void a_short_buffer_cuts_between_characters(void **state)
{
	assert_string_equal(text_decode(TEXT_UCS2, hex("0417 0414 0041"), text, 4), "З");
}

/* TS 23.038 clauses 4 and 5 */
static void coding_schemes_differ_between_sms_and_broadcast(void **state)
{
	assert_int_equal(text_coding_of_sms(0xf6), TEXT_UNPACKED);
	assert_int_equal(text_coding_of_sms(0xf2), TEXT_PACKED);
	assert_int_equal(text_coding_of_sms(0x1a), TEXT_UCS2);
	assert_int_equal(text_coding_of_sms(0xe0), TEXT_UCS2);
	assert_int_equal(text_coding_of_cbs(0x04), TEXT_PACKED);
	assert_int_equal(text_coding_of_cbs(0x44), TEXT_UNPACKED);
	assert_int_equal(text_coding_of_cbs(0x48), TEXT_UCS2);
}

/* TS 102 221 annex A, examples 2 and 3 */
static void alpha_fields_have_three_ucs2_codings(void **state)
{
	assert_alpha("S\u0995\u09a6A\u09ff", "81 05 13 53 95 A6 41 FF");
	assert_string_equal(alpha_decode(hex("82 05 0530 2D 82 D3 2D 31"), text, sizeof(text)),
			    "-\u0532\u0583-1");
	assert_alpha("-\u0532\u0583-1", "82 05 0532 2D 80 D1 2D 31");
	assert_alpha("中文", "80 4E2D 6587");
	assert_alpha("Café €", "43 61 66 05 20 1B65");
	assert_alpha("", "");
}

/* TS 102 221 annex A: characters have 16 bits, and FFFF is padding. */
static void an_alpha_field_has_no_character_from_ffff_up(void **state)
{
	struct writer out = WRITER_OF_ARRAY(buffer);

	assert_string_equal(alpha_decode(hex("82 04 FFFC 80 83 84 41"), text, sizeof(text)),
			    "\uFFFC\uFFFD\uFFFDA");
	assert_int_equal(alpha_encode("\xef\xbf\xbf and the rest", &out, &err), -EILSEQ);
	assert_contains(err.text, "U+FFFF");
}

static void controls_are_escaped_for_display(void **state)
{
	assert_string_equal(ESCAPED("a\x1b[2J\n\"\xc2\x9b\xe2\x80\x8fé"),
			    "a\\u001B[2J\\n\\\"\\u009B\\u200Fé");
}

/* TS 51.010-4: SET UP CALL 1.1.1 */
static void dialling_numbers_swap_their_digits(void **state)
{
	struct writer out = WRITER_OF_ARRAY(buffer);

	assert_int_equal(dialling_number_encode("+012 340-123456p1p2", &out, &err), 0);
	assert_hex(writer_bytes(&out), "91 1032042143651C2C");
	assert_string_equal(dialling_number_decode(hex("81 1A00FB FF"), text, 20), "*100#");
	assert_int_equal(bcd_encode("12x", &out, &err), -EILSEQ);
}

/* TS 51.010-4: PROVIDE LOCAL INFORMATION 1.1.1A and 1.1.1B */
static void the_third_digit_of_an_mnc_comes_first(void **state)
{
	uint8_t plmn[PLMN_SIZE];

	assert_int_equal(plmn_encode("001-01", plmn, &err), 0);
	assert_hex(BYTES_OF_ARRAY(plmn), "00F110");
	assert_string_equal(plmn_decode(plmn, text), "001-01");
	assert_int_equal(plmn_encode("001011", plmn, &err), 0);
	assert_hex(BYTES_OF_ARRAY(plmn), "001110");
	assert_int_equal(plmn_encode("001-1", plmn, &err), -EILSEQ);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(text_matches_the_conformance_codings),
		cmocka_unit_test(gsm_alphabet_is_not_ascii),
		cmocka_unit_test(seven_spare_bits_hold_a_carriage_return),
		cmocka_unit_test(ucs2_carries_surrogate_pairs),
		cmocka_unit_test(what_cannot_be_coded_is_named),
		cmocka_unit_test(a_short_buffer_cuts_between_characters),
		cmocka_unit_test(coding_schemes_differ_between_sms_and_broadcast),
		cmocka_unit_test(alpha_fields_have_three_ucs2_codings),
		cmocka_unit_test(an_alpha_field_has_no_character_from_ffff_up),
		cmocka_unit_test(controls_are_escaped_for_display),
		cmocka_unit_test(dialling_numbers_swap_their_digits),
		cmocka_unit_test(the_third_digit_of_an_mnc_comes_first),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
