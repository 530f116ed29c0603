// SPDX-License-Identifier: MIT
/* PINs: TS 102 221 clauses 9.4, 9.5 and 11.1.9 to 11.1.13. */
#include "runtime/parts.h"
#include "tests/support/records.h"
#include "tests/unit/fs/files.h"

#define NEW_PIN "3030303030FFFFFF"

/* Whether the file that PIN1 guards can be read. */
#define expect_open()	expect("00B08100 01", "00 9000")
#define expect_locked() expect("00B08100 01", "6982")

static void add_guarded_file(void)
{
	add_ef(files_mf, "00", 0x2f01, .sfi = 1, .security = hex("AB0B 800101" KEY("01")));
}

static void block_pin1(void)
{
	expect("00200001 08" WRONG, "63C2");
	expect("00200001 08" WRONG, "63C1");
	expect("00200001 08" WRONG, "63C0");
}

static void verification_serves_every_channel_until_reset(void **state)
{
	add_guarded_file();
	expect("00700000 01", "01 9000");
	expect_locked();
	expect("01200001 08" PIN1, "9000");
	expect_open();

	card_reset(files_card);
	expect_locked();
}

static void tries_count_down_across_sessions_and_return_with_the_right_pin(void **state)
{
	expect("00200001 08" WRONG, "63C2");
	files_reload();
	expect("00200001", "63C2");
	expect("00200001 08" WRONG, "63C1");
	expect("00200001 08" PIN1, "9000");
	expect("00200001 00", "63C3");
}

static void a_blocked_pin_loses_its_rights_and_takes_no_command(void **state)
{
	add_guarded_file();
	expect("00200001 08" PIN1, "9000");
	block_pin1();

	expect_locked();
	expect("00200001", "63C0");
	expect("00200001 08" PIN1, "6983");
	expect("00240001 10" PIN1 NEW_PIN, "6983");
	expect("00260001 08" PIN1, "6983");
	expect("00280001 08" PIN1, "6983");
}

static void unblocking_sets_enables_and_verifies_the_pin(void **state)
{
	add_guarded_file();
	block_pin1();
	expect("002C0001 10" PUK2 NEW_PIN, "63C9");
	expect("002C0001", "63C9");
	expect("002C0001 10" PUK1 NEW_PIN, "9000");
	expect_open();
	expect("002C0001", "63CA");

	expect("00260001 08" NEW_PIN, "9000");
	expect("002C0001 10" PUK1 PIN1, "9000");
	files_reload();
	expect_locked();
	expect("00200001 08" PIN1, "9000");
}

static void ten_wrong_unblocking_keys_block_it_but_not_the_pin(void **state)
{
	add_guarded_file();
	expect("00200001 08" PIN1, "9000");
	for (int i = 0; i < 9; i++)
		expect("002C0001 10" PUK2 NEW_PIN, "63C.");
	expect("002C0001 10" PUK2 NEW_PIN, "63C0");
	expect("002C0001 10" PUK1 NEW_PIN, "6983");

	expect_open();
	expect("00200001 08" PIN1, "9000");
}

static void change_needs_the_old_pin_and_a_new_one_of_digits(void **state)
{
	expect("00240001 10" WRONG NEW_PIN, "63C2");
	expect("00240001 10" PIN1 "313233FFFFFFFFFF", "6A80");
	expect("00240001 10" PIN1 "31323334FF35FFFF", "6A80");
	expect("00200001", "63C2");
	expect("00240001 10" PIN1 NEW_PIN, "9000");

	files_reload();
	expect("00200001 08" PIN1, "63C2");
	expect("00200001 08" NEW_PIN, "9000");
	expect("0024000A 10" ADM1 "8899AABBCCDDEEFF", "9000");
}

static void a_disabled_pin_guards_nothing(void **state)
{
	add_guarded_file();
	expect("00280001 08" PIN1, "6985");
	expect("00260001 08" WRONG, "63C2");
	expect("00260001 08" PIN1, "9000");

	files_reload();
	expect_open();
	expect("00200001 08" PIN1, "6984");
	expect("00240001 10" PIN1 NEW_PIN, "6984");
	expect("00260001 08" PIN1, "6985");
	expect("00280001 08" PIN1, "9000");

	card_reset(files_card);
	expect_locked();
}

static void an_administrative_key_cannot_be_disabled(void **state)
{
	expect("0026000A 08" ADM1, "6985");
	expect("002C000A 10" ADM1 ADM1, "6A88");
}

static void the_universal_pin_can_stand_in_for_an_application_pin(void **state)
{
	add_guarded_file();
	add_df(files_mf, 0x7f10, .pin_keys = hex("01 11"), .security = hex("8C00"));
	expect("00269101 08" PIN1, "6A88");
	files_add_pin(NULL, KEY_UNIVERSAL_PIN, NEW_PIN, NULL);
	expect("00269181 08" PIN2, "6A86");
	expect("00269101 08" PIN1, "9000");

	files_reload();
	expect_locked();
	expect("00200011 08" NEW_PIN, "9000");
	expect_open();

	expect("00A40004 02 7F10",
	       "621B 82027821 83027F10 8A0105 8C00 C60C 900140 830101 950108 830111 9000");
	expect("00280001 08" PIN1, "9000");
	expect("00A40004 02 7F10",
	       "621B 82027821 83027F10 8A0105 8C00 C60C 9001C0 830101 950100 830111 9000");
}

static void a_local_pin_is_valid_only_within_its_df(void **state)
{
	struct bytes rule = hex("AB0B 800101" KEY("81"));
	struct file *df = add_df(files_mf, 0x7f10);

	add_ef(files_mf, "00", 0x2f01, .sfi = 1, .security = rule);
	add_ef(add_df(df, 0x5f01), "00", 0x4f01, .sfi = 1, .security = rule);
	files_add_pin(df, KEY_PIN2, NEW_PIN, NULL);
	files_reload();

	expect("00200081 08" PIN2, "9000");
	expect_open();
	expect("00A4080C 04 7F105F01", "9000");
	expect_locked();
	expect("00200081 08" PIN2, "63C2");
	expect("00200081 08" NEW_PIN, "9000");
	expect_open();

	select_file("3F00");
	expect("00E40000 02 7F10", "9000");
	files_reload();
	assert_null(pin_at(files_card, 3));
}

static void wrong_parameters_cost_no_try(void **state)
{
	expect("00200101 08" WRONG, "6A86");
	expect("00200000 08" WRONG, "6A86");
	expect("00200041 08" WRONG, "6A86");
	expect("00200002 08" WRONG, "6A88");
	expect("00200001 04 39393939", "6700");
	expect("00260001 00", "6700");
	expect("00200001", "63C3");
}

/* Otherwise a store that fails would show which guess was right. */
static void a_right_pin_is_stored_like_a_wrong_one(void **state)
{
	size_t wrong;

	test_card_save(files_card);
	expect("00200081 08" WRONG, "63C2");
	wrong = test_card_save(files_card);
	assert_int_not_equal(wrong, 0);

	expect("00200001 08" PIN1, "9000");
	assert_int_equal(test_card_save(files_card), wrong);
	expect("00200001", "63C3");
	assert_int_equal(test_card_save(files_card), 0);
}

static void a_failed_commit_keeps_earlier_verifications_but_not_its_own(void **state)
{
	struct error err;

	add_guarded_file();
	add_ef(files_mf, "00", 0x2f02, .sfi = 2, .security = hex("AB0B 800101" KEY("81")));
	expect("00200001 08" PIN1, "9000");
	test_card_save(files_card);

	expect("00200081 08" PIN2, "9000");
	assert_int_equal(card_revert(files_card, &test_card_records(files_card)->source, &err), 0);
	expect_open();
	expect("00B08200 01", "6982");
}

/* TS 102 226 clause 8.2.1.3.2.5.1 */
static void a_remote_script_verifies_only_for_itself(void **state)
{
	struct session session = { .card = files_card, .origin = FROM_REMOTE };
	struct apdu apdu = { CLA_ISO, INS_VERIFY_PIN, 0, KEY_PIN1, PIN_SIZE, hex(PIN1) };
	uint16_t sw;

	add_guarded_file();
	fs_context_init(files_card, &session.files, NULL,
			(struct access_rights){ .kind = ACCESS_KEYS });
	assert_int_equal(command_find(&apdu, &sw)->handler(&session, &apdu, NULL), SW_OK);
	assert_int_equal(session.files.rights.keys, key_set_of(KEY_PIN1));
	expect_locked();
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		files_test(verification_serves_every_channel_until_reset),
		files_test(tries_count_down_across_sessions_and_return_with_the_right_pin),
		files_test(a_blocked_pin_loses_its_rights_and_takes_no_command),
		files_test(unblocking_sets_enables_and_verifies_the_pin),
		files_test(ten_wrong_unblocking_keys_block_it_but_not_the_pin),
		files_test(change_needs_the_old_pin_and_a_new_one_of_digits),
		files_test(a_disabled_pin_guards_nothing),
		files_test(an_administrative_key_cannot_be_disabled),
		files_test(the_universal_pin_can_stand_in_for_an_application_pin),
		files_test(a_local_pin_is_valid_only_within_its_df),
		files_test(wrong_parameters_cost_no_try),
		files_test(a_right_pin_is_stored_like_a_wrong_one),
		files_test(a_failed_commit_keeps_earlier_verifications_but_not_its_own),
		files_test(a_remote_script_verifies_only_for_itself),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
