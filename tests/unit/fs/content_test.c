// SPDX-License-Identifier: MIT
/* Transparent and record files: TS 102 221 clauses 11.1.3 to 11.1.8, 11.1.14 and 11.1.15. */
#include "tests/unit/fs/files.h"

static void select_records(enum file_type type, uint8_t record_size, const char *content)
{
	add_file(files_mf, content, .type = type, .fid = 0x2f10, .sfi = 0x10,
		 .record_size = record_size);
	select_file("2F10");
}

static void binary_commands_stay_within_the_file(void **state)
{
	add_ef(files_mf, "0001020304", 0x2f01, .size = 300);
	select_file("2F01");

	expect("00B00001 03", "010203 9000");
	expect("00D6012A 02 AABB", "9000");
	expect_raw("00B00129 00", "6C03");
	expect_raw("00B00129 04", "6C03");
	expect("00B00129 03", "FFAABB 9000");
	assert_int_equal(transmit(files_card, "00B00000 00").len, 256 + 2);

	expect("00B0012C 01", "6B00");
	expect("00D6012C 01 00", "6B00");
	expect("00D6012B 02 0000", "6700");
	expect("00D60000 00", "6700");
	expect("00B0012A 02", "AABB 9000");
}

static void an_sfi_names_a_file_of_the_current_df_and_selects_it(void **state)
{
	add_ef(files_mf, "A0A1", 0x2f07, .sfi = 2);
	add_ef(files_mf, "B0B1", 0x2f02, .sfi = 7);
	add_ef(add_df(files_mf, 0x7f10), "C0C1", 0x6f01, .sfi = 2);

	expect("00B08201 01", "A1 9000");
	expect("00D68700 01 EE", "9000");
	expect("00B00000 02", "EEB1 9000");

	select_file("7F10");
	expect("00B08200 01", "C0 9000");
	expect("00B08700 01", "6A82");
	expect("00B08000 01", "6A86");
	expect("00B09F00 01", "6A86");
	expect("00B0A200 01", "6A86");
}

static void commands_need_an_ef_of_their_structure(void **state)
{
	expect("00B00000 01", "6986");
	expect("00B20104 01", "6986");

	select_records(FILE_LINEAR_FIXED, 1, "11 22");
	expect("00B00000 01", "6981");
	expect("80320000 01 01", "6981");
	expect("80CB0080 01 80", "6981");

	add_ef(files_mf, "00", 0x2f01);
	select_file("2F01");
	expect("00B20104 01", "6981");
	expect("00DC0104 01 00", "6981");
	expect("00A20104 01 00", "6981");
}

static void the_pointer_of_a_linear_file_stops_at_its_ends(void **state)
{
	select_records(FILE_LINEAR_FIXED, 1, "11 22 33");
	expect("00B20004 01", "6A83");
	expect("00B20002 01", "11 9000");
	expect("00B20003 01", "6A83");
	expect("00B20304 01", "33 9000");
	expect("00B20004 01", "11 9000");
	expect("00B20404 01", "6A83");

	select_file("2F10");
	expect("00B20003 01", "33 9000");
	expect("00B20002 01", "6A83");
	expect("00DC0003 01 AA", "9000");
	expect("00DC0104 01 BB", "9000");
	expect("00B20004 01", "AA 9000");
	expect("00B20003 01", "BB 9000");
	expect("00B20005 01", "6A86");
}

static void a_wrong_length_does_not_move_the_pointer(void **state)
{
	select_records(FILE_LINEAR_FIXED, 2, "1111 2222");
	expect_raw("00B20002 00", "6C02");
	expect_raw("00B20002 FF", "6C02");
	expect_raw("00B20002 01", "6C02");
	expect("00DC0002 01 00", "6700");
	expect("00DC0002 03 000000", "6700");
	expect_raw("00B20002 02", "1111 9000");
}

static void an_sfi_resets_the_record_pointer(void **state)
{
	select_records(FILE_LINEAR_FIXED, 1, "11 22");
	expect("00B20082 01", "11 9000");
	expect("00B20082 01", "11 9000");
	expect("00B20002 01", "22 9000");
}

static void a_cyclic_file_wraps_and_replaces_its_oldest_record(void **state)
{
	select_records(FILE_CYCLIC, 1, "11 22 33");
	expect("00B20003 01", "33 9000");
	expect("00B20002 01", "11 9000");
	expect("00B20003 01", "33 9000");

	expect("00DC0104 01 AA", "6981");
	expect("00DC0002 01 AA", "6981");
	expect("00DC0003 01 AA", "9000");
	expect("00B20004 01", "AA 9000");
	expect("00B20204 01", "11 9000");
	expect("00B20304 01", "22 9000");
}

static void increase_adds_to_the_newest_record_up_to_the_maximum(void **state)
{
	select_records(FILE_CYCLIC, 3, "00FFFF 000001");
	expect("80320000 01 02", "010001 02 9000");
	expect("00B20204 03", "00FFFF 9000");
	expect("80329000 04 00FEFFFE", "FFFFFF 00FEFFFE 9000");

	expect("80320000 01 01", "9850");
	expect("80320000 04 01000000", "9850");
	expect("80321000 01 00", "6A86");
	expect("00B20204 03", "010001 9000");
}

static void a_simple_search_lists_the_records_that_contain_the_pattern(void **state)
{
	select_records(FILE_LINEAR_FIXED, 3, "AABB00 000000 00AABB BBAA00");
	expect("00A20004 02 AABB", "6A83");
	expect("00A20104 02 AABB", "01 03 9000");
	expect("00A20405 02 AABB", "03 01 9000");
	expect("00A20004 01 BB", "03 04 9000");

	expect("00A20104 01 CC", "6282");
	expect("00B20004 03", "00AABB 9000");
	expect("00A20504 01 AA", "6A83");
	expect("00A20104 04 AABB0000", "6700");
	expect("00A20107 01 AA", "6A86");
}

static void an_enhanced_search_starts_at_an_offset_or_after_a_value(void **state)
{
	select_records(FILE_LINEAR_FIXED, 3, "AABB00 000000 00AABB BBAA00");
	expect("00A20106 03 0401 AA", "03 04 9000");
	expect("00A20106 03 0CAA BB", "01 03 9000");
	expect("00A20006 03 0600 AA", "03 04 9000");
	expect("00A20006 03 0700 AA", "01 9000");
	expect("00A20006 03 0700 AA", "6282");
	expect("00A20106 03 0100 AA", "6A80");
	expect("00A20106 03 0403 AA", "6700");
}

static void a_deactivated_file_can_only_be_selected_and_activated(void **state)
{
	add_ef(files_mf, "AA", 0x2f01);
	expect("00040000 00", "6986");
	expect("00040000 02 2F02", "6A82");
	expect("00040000 02 2F01", "9000");
	expect("00B00000 01", "6984");
	expect("00D60000 01 00", "6984");

	files_reload();
	expect_raw("00A40004 02 2F01", "6283");
	expect("00C00000 00", "62.. 82024121 83022F01 8A0104 *");
	expect("00440000 00", "9000");
	expect("00B00000 01", "AA 9000");
}

static void a_file_may_stay_usable_when_deactivated(void **state)
{
	add_ef(files_mf, "AA", 0x2f01, .proprietary = hex("C00140"));
	expect("00040800 02 2F01", "9000");
	expect("00D60000 01 BB", "9000");
	expect("00B00000 01", "BB 9000");
}

static void linked_files_share_content_but_not_rules_or_state(void **state)
{
	struct file *target = add_ef(files_mf, "1122", 0x2f01);

	add_ef(files_mf, "", 0x2f02, .link = target, .security = hex("8C020100"));
	select_file("2F01");
	expect("00D60001 01 33", "9000");
	expect("00040000 00", "9000");

	files_reload();
	select_file("2F02");
	expect("00B00000 02", "1133 9000");
	expect("00D60000 01 00", "6982");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		files_test(binary_commands_stay_within_the_file),
		files_test(an_sfi_names_a_file_of_the_current_df_and_selects_it),
		files_test(commands_need_an_ef_of_their_structure),
		files_test(the_pointer_of_a_linear_file_stops_at_its_ends),
		files_test(a_wrong_length_does_not_move_the_pointer),
		files_test(an_sfi_resets_the_record_pointer),
		files_test(a_cyclic_file_wraps_and_replaces_its_oldest_record),
		files_test(increase_adds_to_the_newest_record_up_to_the_maximum),
		files_test(a_simple_search_lists_the_records_that_contain_the_pattern),
		files_test(an_enhanced_search_starts_at_an_offset_or_after_a_value),
		files_test(a_deactivated_file_can_only_be_selected_and_activated),
		files_test(a_file_may_stay_usable_when_deactivated),
		files_test(linked_files_share_content_but_not_rules_or_state),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
