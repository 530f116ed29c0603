// SPDX-License-Identifier: MIT
/* CREATE, DELETE, RESIZE and TERMINATE: TS 102 222. */
#include "tests/unit/fs/files.h"

#define ACTIVE_AND_OPEN "8A0105" OPEN
#define TRANSPARENT	"82024121"
#define DF		"82027821"

static struct bytes send_template(const char *header, const char *parameters)
{
	size_t len = hex(parameters).len;

	return exchange(files_card, "%s %02zX 62%02zX %s", header, len + 2, len, parameters);
}

#define expect_create(parameters, sw) assert_hex(send_template("00E00000", parameters), sw)
#define expect_resize(parameters, sw) assert_hex(send_template("80D40000", parameters), sw)

static void a_new_ef_is_current_and_full_of_ff(void **state)
{
	expect_create(TRANSPARENT "83022F01" ACTIVE_AND_OPEN "80020003 880118", "9000");
	expect("00B00000 03", "FFFFFF 9000");

	files_reload();
	expect("00A40004 02 2F01",
	       "621F" TRANSPARENT "83022F01" ACTIVE_AND_OPEN "80020003 880118 9000");
}

static void without_tag_88_the_sfi_is_the_end_of_the_identifier(void **state)
{
	expect_create(TRANSPARENT "83022FE5" ACTIVE_AND_OPEN "800101", "9000");
	expect_create(TRANSPARENT "83022F06" ACTIVE_AND_OPEN "800101 8800", "9000");
	expect("00B08500 01", "FF 9000");
	expect("00B08600 01", "6A82");
}

static void patterns_fill_a_file_or_each_record(void **state)
{
	expect_create(TRANSPARENT "83022F01" ACTIVE_AND_OPEN "800105 A504 C1020102", "9000");
	expect("00B00000 05", "0102020202 9000");

	expect_create("820446210003 83022F02" ACTIVE_AND_OPEN "800107 A504 C2020102", "9000");
	expect("00B20002 03", "010201 9000");
	expect("00B20204 03", "010201 9000");
	expect("00B20304 03", "6A83");
}

static void a_new_df_or_adf_becomes_the_current_directory(void **state)
{
	expect_create(DF "83027F10" ACTIVE_AND_OPEN "81020100 C606900180830181", "9000");
	expect("80F20000 00", "6220" DF "83027F10" ACTIVE_AND_OPEN "C606900180830181 9000");
	expect_create(DF "83027FF0 8405A000000087" ACTIVE_AND_OPEN, "6A80");

	select_file("3F00");
	expect_create(DF "83027FF0 8405A000000087" ACTIVE_AND_OPEN, "9000");
	expect("80F20001 00", "8405A000000087 9000");
	select_file("3F00");
	expect_create(DF "83027FF1 8405A000000087" ACTIVE_AND_OPEN, "6A8A");
}

static void a_wrong_template_is_refused_and_the_log_says_why(void **state)
{
	static const struct {
		const char *parameters;
		const char *sw;
		const char *reason;
	} rows[] = {
		{ TRANSPARENT "83022F01" ACTIVE_AND_OPEN "800101", "6A89",
		  "already has a file 2F01" },
		{ TRANSPARENT "83022F02" ACTIVE_AND_OPEN "800101 880108", "6A89",
		  "already has the SFI" },
		{ TRANSPARENT "83023F00" ACTIVE_AND_OPEN "800101", "6A89", "a DF above it" },
		{ TRANSPARENT "83027FFF" ACTIVE_AND_OPEN "800101", "6A80", "reserved" },
		{ TRANSPARENT ACTIVE_AND_OPEN "800101", "6A80", "(83)" },
		{ TRANSPARENT "83022F02" ACTIVE_AND_OPEN, "6A80", "(80)" },
		{ TRANSPARENT "83022F02" OPEN "800101", "6A80", "(8A)" },
		{ TRANSPARENT "83022F02 8A0105 800101", "6A80", "8B, 8C and AB" },
		{ TRANSPARENT "83022F02" ACTIVE_AND_OPEN "800101 880101", "6A80", "(88)" },
		{ TRANSPARENT "83022F02" ACTIVE_AND_OPEN "8003010000", "6A84", "at most 65535" },
		{ "82024321 83022F02" ACTIVE_AND_OPEN "800101", "6A80", "(82)" },
		{ "82024221 83022F02" ACTIVE_AND_OPEN "800101", "6A80", "(82)" },
		{ "820442210000 83022F02" ACTIVE_AND_OPEN "800101", "6A80", "1 to 255 bytes" },
		{ "820442210001 83022F02" ACTIVE_AND_OPEN "8001FF", "6A80", "1 to 254 records" },
		{ "8205", "6A80", "not a list of TLVs" },
	};

	add_ef(files_mf, "00", 0x2f01, .sfi = 1);
	test_card_save(files_card);
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		expect_create(rows[i].parameters, rows[i].sw);
		assert_contains(test_card_log(files_card), rows[i].reason);
	}
	assert_int_equal(test_card_save(files_card), 0);
}

static void the_df_decides_what_may_be_created_in_it(void **state)
{
	add_df(files_mf, 0x7f10, .security = hex("8C020200"));
	select_file("7F10");
	expect_create(DF "83025F01" ACTIVE_AND_OPEN, "6982");
	expect_create(TRANSPARENT "83026F01" ACTIVE_AND_OPEN "800101", "9000");
}

static void files_share_the_memory_of_the_card(void **state)
{
	size_t fitting = card_settings(files_card)->file_memory / 0x8000 - 1;

	for (size_t i = 0; i < fitting; i++)
		add_ef(files_mf, "", 0x2000 + i, .size = 0x8000);

	expect_create(TRANSPARENT "83022F01" ACTIVE_AND_OPEN "8002FFFF", "6A84");
	expect_resize("83022000 8002FFFF", "6A84");
	expect("00E40000 02 2001", "9000");
	expect_resize("83022000 8002C000", "9000");
}

static void deleting_a_df_removes_all_below_it(void **state)
{
	add_ef(add_df(add_df(files_mf, 0x7f10), 0x5f01), "AA", 0x4f01);
	add_ef(files_mf, "BB", 0x2f01);
	expect("00700000 01", "01 9000");
	expect("01A4080C 06 7F105F014F01", "9000");

	expect("00E40000 02 5F01", "6A82");
	expect("00E40000 02 7F10", "9000");
	expect("01B00000 01", "6986");
	expect("01A4000C 02 2F01", "9000");

	files_reload();
	expect("00A4000C 02 7F10", "6A82");
	expect("00E40000 00", "6985");
	select_file("2F01");
	expect("00E40000 00", "9000");
	expect("00A4000C 02 2F01", "6A82");
}

static void an_adf_that_is_active_on_another_channel_stays(void **state)
{
	files_add_adf("A000000087", 0x7ff0);
	expect("00700000 01", "01 9000");
	expect("00A4040C 05 A000000087", "9000");
	expect("01E40000 02 7FF0", "6985");

	expect("00E40000 02 7FFF", "9000");
	expect("80F20000 00", "62.." DF "83023F00 *");
	expect("00A4040C 05 A000000087", "6A82");
}

static void links_outlive_the_file_that_they_were_made_to(void **state)
{
	struct file *df = add_df(files_mf, 0x7f10);
	struct file *target = add_ef(df, "1122", 0x6f01);

	add_ef(df, "", 0x6f02, .link = target);
	add_ef(files_mf, "", 0x2f01, .sfi = 1, .link = target);
	add_ef(files_mf, "", 0x2f02, .sfi = 2, .link = target);
	files_reload();
	expect("00E40000 02 7F10", "9000");

	files_reload();
	expect_resize("83022F02 800103", "9000");
	expect("00D68202 01 33", "9000");
	files_reload();
	expect("00B08100 00", "112233 9000");
}

static void resizing_keeps_the_start_of_the_content(void **state)
{
	add_ef(files_mf, "010203", 0x2f01);
	add_file(files_mf, "1111 2222", .type = FILE_LINEAR_FIXED, .fid = 0x2f02, .record_size = 2);

	expect_resize("83022F01 800102", "9000");
	expect_resize("83022F01 800103", "9000");
	expect_resize("83022F01 800105 A503C10100", "9000");
	expect("00B00000 00", "0102FF0000 9000");

	expect_resize("83022F02 800105", "6A80");
	expect_resize("83022F02 800100", "6A80");
	expect_resize("83022F02 800106", "9000");
	files_reload();
	select_file("2F02");
	expect("00B20003 02", "FFFF 9000");
	expect("00B20003 02", "2222 9000");
}

static void resizing_is_refused_for_cyclic_guarded_and_deactivated_files(void **state)
{
	add_file(files_mf, "00", .type = FILE_CYCLIC, .fid = 0x2f01, .record_size = 1);
	add_ef(files_mf, "00", 0x2f02, .security = hex("AB05 80017F" ALWAYS));
	add_ef(files_mf, "00", 0x2f03, .life_cycle = FILE_DEACTIVATED);

	expect_resize("83022F01 800102", "6981");
	expect_resize("83022F02 800102", "6982");
	expect_resize("83022F03 800102", "6984");
	expect_resize("83022F04 800102", "6A82");
}

static void a_ber_tlv_file_shrinks_below_its_objects_only_in_mode_1(void **state)
{
	expect_create("82027921 83022F01" ACTIVE_AND_OPEN "800100 A503860110", "9000");
	expect("80DB0080 04 8002AABB", "9000");
	expect_resize("83022F01 A503860104", "9000");
	expect_resize("83022F01 A503860103", "6985");
	expect("80CB0080 01 80", "8002AABB 9000");

	assert_hex(send_template("80D40100", "83022F01 A503860103"), "9000");
	expect("80CB0080 01 5C", "5C00 9000");
	expect("80DB0080 04 8002AABB", "6A84");
}

static void termination_cannot_be_undone(void **state)
{
	add_ef(files_mf, "AA", 0x2f01);
	add_ef(add_df(files_mf, 0x7f10), "BB", 0x6f01);
	expect("00E80000", "6986");
	expect("00E60000", "6985");
	select_file("2F01");
	expect("00E80000", "9000");
	select_file("7F10");
	expect("00E60000", "9000");

	files_reload();
	expect("00A4000C 02 2F01", "6285");
	expect("00B00000 01", "6900");
	expect("00440000 00", "6900");
	expect("00A4000C 02 7F10", "6285");
	expect_create(TRANSPARENT "83026F02" ACTIVE_AND_OPEN "800101", "6900");
	select_file("6F01");
	expect("00B00000 01", "6900");
}

static void a_terminated_card_answers_only_status(void **state)
{
	expect("00FE0000", "9000");
	files_reload();
	expect("00A4000C 02 3F00", "6D00");
	expect("00200001 08" PIN1, "6D00");
	expect("80F20000 00", "62.." DF "83023F00 A506800171870101 8A010C *");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		files_test(a_new_ef_is_current_and_full_of_ff),
		files_test(without_tag_88_the_sfi_is_the_end_of_the_identifier),
		files_test(patterns_fill_a_file_or_each_record),
		files_test(a_new_df_or_adf_becomes_the_current_directory),
		files_test(a_wrong_template_is_refused_and_the_log_says_why),
		files_test(the_df_decides_what_may_be_created_in_it),
		files_test(files_share_the_memory_of_the_card),
		files_test(deleting_a_df_removes_all_below_it),
		files_test(an_adf_that_is_active_on_another_channel_stays),
		files_test(links_outlive_the_file_that_they_were_made_to),
		files_test(resizing_keeps_the_start_of_the_content),
		files_test(resizing_is_refused_for_cyclic_guarded_and_deactivated_files),
		files_test(a_ber_tlv_file_shrinks_below_its_objects_only_in_mode_1),
		files_test(termination_cannot_be_undone),
		files_test(a_terminated_card_answers_only_status),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
