// SPDX-License-Identifier: MIT
#include "tools/profile/profile.h"

#include <stdio.h>
#include <stdlib.h>

#include "tests/support/default_card.h"

#define EXTENDS "extends: default\n"

static int free_card(void **state)
{
	test_card_free(*state);
	return 0;
}

static const char *refusal(const char *yaml)
{
	struct card_shared *shared = card_shared_new();
	struct profile *profile = NULL;
	static struct error err;
	struct card *card;

	if (!profile_parse("p.yaml", yaml, &profile, &err) &&
	    !profile_make_card(profile, NULL, shared, &card, &err))
		fail_msg("accepted: %s", yaml);
	profile_free(profile);
	card_shared_free(shared);
	return err.text;
}

static void a_file_is_overridden_field_by_field_under_any_of_its_names(void **state)
{
	*state = test_card_from_profile(EXTENDS "files:\n"
						"  ADF.USIM/EF.SPN: { value: Lab }\n"
						"  adf.usim: { 6F78: { data: '0x02, 0x00' } }\n");

	assert_hex(exchange(*state, SELECT_USIM), "9000");
	assert_hex(exchange(*state, "00B0860000"), "0200 9000");
	assert_hex(exchange(*state, "00A4080C04 7F206F46"), "9000");
	assert_hex(exchange(*state, "00B0000000"), "00 4C6162 FFFFFFFFFFFFFFFFFFFFFFFFFF 9000");
}

static void a_link_keeps_the_content_of_a_file_that_is_removed(void **state)
{
	*state = test_card_from_profile(EXTENDS "files: { ADF.USIM: null }");

	assert_hex(exchange(*state, SELECT_USIM), "6A82");
	assert_hex(exchange(*state, "00B201F400"), "6114 4F0C A0000000871004 *");
	assert_hex(exchange(*state, "00A4080C04 7F206F07"), "9000");
	assert_hex(exchange(*state, "00B0000009"), "080910101032547698 9000");
}

static void a_rule_refers_to_ef_arr_if_a_record_says_the_same(void **state)
{
	*state = test_card_from_profile(
		"files:\n"
		"  EF.ARR: { record_size: 20, value: [{}, { update: PIN1, read: always }] }\n"
		"  2F10: { size: 1, access: { read: always, update: pin1 } }\n"
		"  2F11: { size: 1, access: { read: always } }\n");

	assert_hex(exchange(*state, "00A4000402 2F10"),
		   "62.. 82024121 83022F10 8A0105 8B032F0602 *");
	assert_hex(exchange(*state, "00A4000402 2F11"),
		   "62.. 82024121 83022F11 8A0105 AB05 8001019000 *");
}

/* TS 102 222 clause 6.3.2.2.2 */
static void patterns_fill_what_the_data_leaves(void **state)
{
	*state = test_card_from_profile(
		"files:\n"
		"  2F10: { sfi: 1, size: 5, repeat: AABB, data: '01' }\n"
		"  2F11: { sfi: 2, records: 2, record_size: 3, fill: 00EE }\n");

	assert_hex(exchange(*state, "00B0810000"), "01BBAABBAA 9000");
	assert_hex(exchange(*state, "00B2021400"), "00EEEE 9000");
}

/* TS 23.003 clause 13.3 */
static void ims_names_follow_the_imsi_unless_they_were_chosen(void **state)
{
	static const char impi[] = "310260000000001@ims.mnc260.mcc310.3gppnetwork.org";

	*state = test_card_from_profile(EXTENDS
					"subscriber: { imsi: 310260000000001, mnc_length: 3 }\n"
					"files: { ADF.ISIM/EF.DOMAIN: { value: lab } }");

	assert_hex(exchange(*state, SELECT_ISIM), "9000");
	assert_memory_equal(exchange(*state, "00B0820000").data + 2, impi, strlen(impi));
	assert_hex(exchange(*state, "00B0850000"), "8003 6C6162 FF*");
}

/* TS 35.208 test set 3 */
static void opc_is_derived_from_op(void **state)
{
	*state = test_card_from_profile(EXTENDS
					"subscriber:\n"
					"  k: fec86ba6eb707ed08905757b1bb44b8f\n"
					"  op: db:c5:9a:dc:b6:f9:a0:ef:73:54:77:b7:fa:df:83:74\n");

	assert_hex(exchange(*state, SELECT_USIM), "9000");
	assert_hex(exchange(*state, "0088008122 10 9F7C8D021ACCF4DB213CCFF0C7F71A6A"
				    "10 AE4A3A9B4C97 725C 9CABC3E99BAF7281"),
		   "DB 08 8011C48C0C214ED2 *");
}

static void errors_name_file_line_and_field(void **state)
{
	static const char *const cases[][2] = {
		{ "", "p.yaml:1: the profile has no files" },
		{ "files: {}\nfiles: {}", "p.yaml:2: files: already given in line 1" },
		{ "files:\n\tEF.PL: {}", "p.yaml:2: not valid YAML" },
		{ "files: {}\n---\nfiles: {}", "p.yaml:2: a second YAML document" },
		{ "files: {}\n# caf\xe9\n", "p.yaml:2: " },
		{ "extends: missing.yaml", "p.yaml:1: extends: missing.yaml" },
		{ EXTENDS "atr: 3B9F96", "p.yaml:2: atr: not an ATR" },
		{ EXTENDS "file: {}", "p.yaml:2: file: unknown field" },
		{ EXTENDS "subscriber:\n  imsi: 1.01E+12",
		  "p.yaml:3: subscriber/imsi: 1.01E+12 is in" },
		{ EXTENDS "subscriber:\n  k: 00", "p.yaml:3: subscriber/k: has 2 hex digits" },
		{ EXTENDS "pins:\n  PIN1: { value: 12 }",
		  "p.yaml:3: pins/PIN1/value: expected 4 to 8" },
		{ EXTENDS "files:\n  EF.SPN: { size: 1 }",
		  "p.yaml:3: files/EF.SPN: no standard file" },
		{ EXTENDS "files:\n  DF.GSM/EF.SPN: { value: x }", "is a link to ADF.USIM/EF.SPN" },
		{ EXTENDS "files:\n  2F10: { size: 1, sfi: 2 }",
		  "p.yaml:3: files/2F10: file 2FE2 al" },
		{ "files:\n  2F10: { size: 1, data: 0102 }",
		  "files/2F10/data: longer than 1 bytes" },
		{ "files:\n  2F10: { records: 1, data: [01, 02] }",
		  "files/2F10/data: has 2 records" },
		{ "files:\n  2F10: { link: 2F10 }", "files/2F10/link: 2F10 is itself a link" },
		{ "files:\n  2F10: { size: 1, label: x }",
		  "label: a file of type transparent has no" },
		{ "{ files: {}, subscriber: { pin: 1234 } }",
		  "subscriber/pin: the profile has no PIN1" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		assert_contains(refusal(cases[i][0]), cases[i][1]);
}

static void nesting_and_aliases_have_limits(void **state)
{
	char text[1024] = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n";

	for (int level = 1; level < 10; level++)
		snprintf(text + strlen(text), sizeof(text) - strlen(text),
			 "a%1$d: &a%1$d [*a%2$d, *a%2$d, *a%2$d, *a%2$d, *a%2$d, *a%2$d, *a%2$d]\n",
			 level, level - 1);
	assert_contains(refusal(text), "beyond the limit of 200000 values");

	memset(text, '[', sizeof(text) - 1);
	assert_contains(refusal(text), "p.yaml:1: nested deeper than the limit of 32 levels");
	assert_contains(refusal("files: &a { DF.X: *a }"), "no anchor &a ends before this alias");
}

/* TS 102 221 clause 9.4.3 */
static void a_local_pin_is_in_the_fcp_of_its_df_and_below(void **state)
{
	*state = test_card_from_profile(EXTENDS
					"pins: { PIN2: null }\n"
					"files: { ADF.USIM: { pins: { PIN2: { value: 7777 } } } }");

	assert_hex(exchange(*state, "00A4000402 3F00"), "62* C60C 9001.. 830101 83010A 83010B *");
	assert_hex(exchange(*state, SELECT_USIM), "9000");
	assert_hex(exchange(*state, "00A4000402 5FC0"),
		   "62* C60F 9001.. 830101 83010A 83010B 830181 *");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_teardown(
			a_file_is_overridden_field_by_field_under_any_of_its_names, free_card),
		cmocka_unit_test_teardown(a_link_keeps_the_content_of_a_file_that_is_removed,
					  free_card),
		cmocka_unit_test_teardown(a_rule_refers_to_ef_arr_if_a_record_says_the_same,
					  free_card),
		cmocka_unit_test_teardown(patterns_fill_what_the_data_leaves, free_card),
		cmocka_unit_test_teardown(ims_names_follow_the_imsi_unless_they_were_chosen,
					  free_card),
		cmocka_unit_test_teardown(opc_is_derived_from_op, free_card),
		cmocka_unit_test(errors_name_file_line_and_field),
		cmocka_unit_test(nesting_and_aliases_have_limits),
		cmocka_unit_test_teardown(a_local_pin_is_in_the_fcp_of_its_df_and_below, free_card),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
