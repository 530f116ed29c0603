// SPDX-License-Identifier: MIT
/* Class A0: TS 51.011 clause 9. */
#include "tests/unit/fs/files.h"

#define select_gsm(fid) expect_raw("A0A40000 02" fid, "9F..")

static void select_records(enum file_type type, uint8_t record_size, const char *content)
{
	add_file(files_mf, content, .type = type, .fid = 0x2f10, .sfi = 1,
		 .record_size = record_size);
	select_gsm("2F10");
}

static void a_directory_reports_its_children_and_secret_codes(void **state)
{
	struct file *df = add_df(files_mf, 0x7f20);

	add_ef(df, "00", 0x6f07);
	add_ef(df, "00", 0x6f08);
	add_df(df, 0x5f70);
	files_add_adf("A000000087", 0x7ff0);

	expect_raw("A0C00000 16", "0000 .... 3F00 01 0000000000 09 31 01 00 05 00 838A838A 9000");
	expect("A0200002 08" WRONG, "9804");
	expect("A0260001 08" PIN1, "9000");
	expect_raw("A0A40000 02 7F20", "9F16");
	expect_raw("A0C00000 16", "0000 .... 7F20 02 0000000000 09 B1 01 02 05 00 838A828A 9000");

	expect_raw("A0F20000 06", "0000 .... 7F20 9000");
	expect_raw("A0F20000 17", "6716");
}

static void an_ef_reports_its_access_rules_as_levels(void **state)
{
	add_ef(files_mf, "", 0x2f01, .size = 9,
	       .security = hex("AB21 800111" KEY("01") "800102" KEY("0A") "800108" KEY("0B")));
	add_file(files_mf, "", .type = FILE_CYCLIC, .fid = 0x2f02, .size = 15, .record_size = 3,
		 .life_cycle = FILE_DEACTIVATED, .proprietary = hex("C00140"),
		 .security = hex("AB1B 800101" ALWAYS "800102" KEY("81") "840132" KEY("01")));

	expect("A0A40000 02 2F01", "0000 0009 2F01 04 00 1AFF1B 01 02 00 00 9000");
	expect("A0A40000 02 2F02", "0000 000F 2F02 04 40 021FFF 04 02 03 03 9000");
}

static void there_are_no_applications_paths_or_sfis(void **state)
{
	files_add_adf("A000000087", 0x7ff0);
	select_records(FILE_LINEAR_FIXED, 1, "11");
	expect("00A4040C 05 A000000087", "9000");

	expect("A0A40000 02 7FFF", "9404");
	expect("A0A40800 02 2F10", "6B00");
	expect("A0A40000 04 3F002F10", "6702");
	select_gsm("3F00");
	expect("A0B08100 01", "6B00");
	expect("A0B2010C 01", "6B00");
}

static void errors_have_the_status_words_of_clause_9_4(void **state)
{
	add_ef(files_mf, "0102", 0x2f01, .security = hex("8C03 03 10 00"));
	expect("A0B00000 01", "9400");
	select_gsm("2F01");
	expect("A0B00000 02", "0102 9000");
	expect("A0B00002 01", "9402");
	expect_raw("A0B00001 02", "6701");
	expect("A0B20104 01", "9408");
	expect("A0D60000 01 00", "9804");

	select_records(FILE_LINEAR_FIXED, 2, "1111");
	expect("A0B20204 02", "9402");
	expect_raw("A0B20104 03", "6702");
	expect_raw("A0DC0104 01 00", "6702");
	expect("A0B20105 02", "6B00");
	expect("A0FA0000 00", "9000");
}

static void both_classes_see_the_same_files_and_pins(void **state)
{
	add_ef(files_mf, "00", 0x2f01, .security = hex("8C03 03 10 10"));
	select_gsm("2F01");
	expect("A0200001 08" PIN1, "9000");
	expect("A0D60000 01 AA", "9000");
	expect("00B00000 01", "AA 9000");
}

static void a_cyclic_file_is_selected_at_its_newest_record(void **state)
{
	select_records(FILE_CYCLIC, 3, "000010 000001");
	expect("A0B20004 03", "000010 9000");
	expect("A0320000 02 0001", "6703");
	expect_raw("A0320000 03 000005", "9F06");
	expect("A0C00000 06", "000015 000005 9000");
	expect("A0320000 03 FFFFFF", "9850");
	expect("A0A20000 01 00", "9408");
}

static void seek_finds_the_record_that_starts_with_the_pattern(void **state)
{
	select_records(FILE_LINEAR_FIXED, 2, "AA01 00AA AA02 AA03");
	expect_raw("A0A20012 01 AA", "9F01");
	expect("A0C00000 01", "01 9000");
	expect("A0A20012 01 AA", "03 9000");
	expect("A0A20011 01 AA", "04 9000");
	expect("A0A20012 01 AA", "9404");
	expect("A0A20003 01 AA", "9000");
	expect("A0B20004 02", "AA02 9000");
	expect("A0A20010 02 AA01", "01 9000");
	expect("A0A20004 01 AA", "6B00");
}

static void invalidation_is_deactivation(void **state)
{
	select_records(FILE_LINEAR_FIXED, 1, "11");
	expect("A0440000 00", "9810");
	expect("A0040000 00", "9000");
	expect("A0040000 00", "9810");
	expect("A0B20104 01", "9810");
	expect("00A4000C 02 2F10", "6283");
	expect("A0440000 00", "9000");
	expect("A0B20104 01", "11 9000");
}

static void chv_commands_have_their_own_references_and_status_words(void **state)
{
	expect("A0200002 08" PIN2, "9000");
	expect("A020000A 08" ADM1, "9000");
	expect("A020000B 08" ADM1, "9802");
	expect("A0200081 08" PIN2, "6B00");
	expect("A0260002 08" PIN2, "6B00");
	expect("A0200001 00", "6708");
	expect("A0280001 08" PIN1, "9808");

	expect("A0200001 08" WRONG, "9804");
	expect("A0240001 10" WRONG PIN2, "9804");
	expect("A0260001 08" WRONG, "9840");
	expect("A0200001 08" PIN1, "9840");
	expect("A02C0000 10" PUK1 PIN2, "9000");
	expect("A0260001 08" PIN2, "9000");
	expect("A0200001 08" PIN2, "9808");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		files_test(a_directory_reports_its_children_and_secret_codes),
		files_test(an_ef_reports_its_access_rules_as_levels),
		files_test(there_are_no_applications_paths_or_sfis),
		files_test(errors_have_the_status_words_of_clause_9_4),
		files_test(both_classes_see_the_same_files_and_pins),
		files_test(a_cyclic_file_is_selected_at_its_newest_record),
		files_test(seek_finds_the_record_that_starts_with_the_pattern),
		files_test(invalidation_is_deactivation),
		files_test(chv_commands_have_their_own_references_and_status_words),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
