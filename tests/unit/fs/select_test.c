// SPDX-License-Identifier: MIT
/* SELECT, STATUS, application sessions and sharing: TS 102 221 clauses 8 and 11.1.1 to 11.1.2. */
#include "tests/unit/fs/files.h"

#define USIM_A "A0000000871002 0A"
#define USIM_B "A0000000871002 0B"
#define USIM_C "A0000000871002 0C"
#define ISIM   "A0000000871004 01"

#define select_application(aid) expect("00A4040C 08" aid, "9000")
#define expect_application(aid) expect("80F20001 00", "8408" aid "9000")

/* Figure 8.4. The last digit of each identifier is the file's number there. */
static void add_figure_8_4(void)
{
	struct file *adf1 = files_add_adf(USIM_A, FID_NONE);
	struct file *df3 = add_df(adf1, 0x5f03);
	struct file *df4 = add_df(adf1, 0x5f04);

	add_ef(files_mf, "00", 0x2f00);
	add_ef(files_mf, "01", 0x2f01);
	add_ef(add_df(files_mf, 0x7f01), "02", 0x6f02);
	add_ef(adf1, "03", 0x6f03);
	add_ef(df3, "04", 0x4f04);
	add_ef(df4, "05", 0x4f05);
	add_ef(df4, "06", 0x4f06);
	add_ef(add_df(df3, 0x5f05), "07", 0x4f07);
	select_application(USIM_A);
}

static void selection_by_identifier_follows_table_8_1(void **state)
{
	static const char *const all[] = { "3F00", "2F00", "2F01", "7F01", "6F02", "7FFF", "6F03",
					   "5F03", "5F04", "5F05", "4F04", "4F05", "4F06", "4F07" };
	static const struct {
		const char *path;
		const char *valid; /* the table's, and the current DF and EF again */
	} rows[] = {
		{ "3F00", "3F00 7FFF 7F01 2F01 2F00" },
		{ "7F01", "7F01 3F00 7FFF 6F02" },
		{ "7FFF", "7FFF 3F00 5F03 5F04 6F03" },
		{ "7FFF5F03", "5F03 3F00 7FFF 5F04 5F05 4F04" },
		{ "7FFF5F04", "5F04 3F00 7FFF 5F03 4F05 4F06" },
		{ "7FFF5F035F05", "5F05 3F00 7FFF 5F03 4F07" },
		{ "2F01", "2F01 3F00 7FFF 7F01 2F00" },
		{ "7F016F02", "6F02 3F00 7FFF 7F01" },
		{ "7FFF6F03", "6F03 3F00 7FFF 5F03 5F04" },
		{ "7FFF5F034F04", "4F04 3F00 7FFF 5F03 5F04 5F05" },
		{ "7FFF5F044F05", "4F05 3F00 7FFF 5F03 5F04 4F06" },
		{ "7FFF5F044F06", "4F06 3F00 7FFF 5F03 5F04 4F05" },
		{ "7FFF5F035F054F07", "4F07 3F00 7FFF 5F03 5F05" },
	};

	add_figure_8_4();
	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		for (size_t j = 0; j < ARRAY_SIZE(all); j++) {
			const char *path = rows[i].path;

			assert_hex(exchange(files_card, "00A4080C %02zX %s", strlen(path) / 2,
					    path),
				   "9000");
			assert_hex(exchange(files_card, "00A4000C 02 %s", all[j]),
				   strstr(rows[i].valid, all[j]) ? "9000" : "6A82");
		}
	}
}

static void paths_start_at_the_mf_or_the_current_df(void **state)
{
	add_figure_8_4();
	expect("00A4080C 04 7FFF5F03", "9000");
	expect("00A4090C 04 5F054F07", "9000");
	expect("00B00000 01", "07 9000");

	expect("00A4090C 02 5F05", "6A82");
	expect("00A4090C 04 7FFF6F03", "6A82");
	expect("00A4080C 04 2F016F02", "6A82");
	expect("00B00000 01", "07 9000");
}

static void child_and_parent_modes_select_only_dfs(void **state)
{
	add_figure_8_4();
	expect("00A4010C 02 6F03", "6A82");
	expect("00A4010C 02 5F03", "9000");
	expect("00A4010C 02 5F04", "6A82");
	expect("00A4030C 00", "9000");
	select_file("6F03");

	expect("00A4000C 00", "9000");
	expect("00B00000 01", "6986");
	expect("00A4030C 00", "6A82");
}

static void wrong_parameters_have_their_own_status_words(void **state)
{
	expect("00A4020C 02 3F00", "6A86");
	expect("00A40008 02 3F00", "6A86");
	expect("00A4000D 02 3F00", "6A86");
	expect("00A4000C 03 3F0000", "6A87");
	expect("00A4080C 03 3F0000", "6A87");
	expect("00A4080C 00", "6A87");
	expect("00A4000C 02 7FFF", "6A82");
	expect("80F20300 00", "6A86");
	expect("80F20002 00", "6A86");
}

static void the_fcp_of_a_df_follows_table_11_3(void **state)
{
	struct aid aid = AID_INIT(0xa0, 0, 0, 0, 0x87);

	add_df(files_mf, 0x7f10, .security = hex("8B032F0601"));
	add_file(files_mf, "", .type = FILE_ADF, .fid = FID_NONE, .aid = aid,
		 .security = hex("8C020100"), .pin_keys = hex("81 01"));

	expect("00A40004 02 3F00", "622B 82027821 83023F00 A506 800171 870101 8A0105" OPEN
				   "C609 9001C0 830101 83010A 9000");
	expect("00260001 08" PIN1, "9000");
	expect("00A40004 02 7F10",
	       "621B 82027821 83027F10 8A0105 8B032F0601 C609 900140 830101 83010A 9000");
	expect("00A40404 05 A000000087",
	       "621D 82027821 8405A000000087 8A0105 8C020100 C609 900180 830181 830101 9000");
}

static void the_fcp_of_an_ef_follows_table_11_4(void **state)
{
	struct bytes rule = hex("8B032F0602");

	add_ef(files_mf, "", 0x2fe2, .size = 10, .sfi = 2, .security = rule);
	add_file(files_mf, "", .type = FILE_LINEAR_FIXED, .fid = 0x2f00, .size = 300,
		 .record_size = 100, .security = rule, .not_shareable = true);
	add_file(files_mf, "", .type = FILE_CYCLIC, .fid = 0x2f10, .size = 6, .record_size = 3,
		 .security = rule, .proprietary = hex("C00140"));
	add_file(files_mf, "8001AA", .type = FILE_BER_TLV, .fid = 0x2f11, .size = 0x40,
		 .reserved_size = 0x10, .security = rule);

	expect_raw("00A40004 02 2FE2", "6119");
	expect_raw("00C00000 19", "6217 82024121 83022FE2 8A0105 8B032F0602 8002000A 880110 9000");
	expect("00A40004 02 2F00",
	       "6219 82050221006403 83022F00 8A0105 8B032F0602 8002012C 8800 9000");
	expect("00A40004 02 2F10",
	       "621E 82054621000302 83022F10 A503C00140 8A0105 8B032F0602 80020006 8800 9000");
	expect("00A40004 02 2F11", "6227 82027921 83022F11 A50F 8302003D 840101 85020010 86020040"
				   "8A0105 8B032F0602 80020003 8800 9000");
}

static void status_describes_the_current_df_to_every_kind_of_terminal(void **state)
{
	add_ef(add_df(files_mf, 0x7f10, .security = hex("8B032F0601")), "AA", 0x6f01);
	expect("00A4080C 04 7F106F01", "9000");

	expect_raw("80F20000 00", "6C1D");
	expect_raw("80F20000", "6C1D");
	expect_raw("80F20000 000100", "6C1D");
	expect_raw("80F20000 1D", "621B 82027821 83027F10 *");
	expect_raw("80F2000C", "9000");
	expect_raw("80F2010C 00", "9000");
	expect("00B00000 01", "AA 9000");
}

static void a_partial_aid_selects_by_occurrence(void **state)
{
	files_add_adf(USIM_A, FID_NONE);
	files_add_adf(ISIM, FID_NONE);
	files_add_adf(USIM_B, FID_NONE);

	expect("00A4040C 07 A0000000871002", "9000");
	expect_application(USIM_A);
	expect("00A4040E 07 A0000000871002", "9000");
	expect_application(USIM_B);
	expect("00A4040E 07 A0000000871002", "6A82");
	expect("00A4040F 07 A0000000871002", "9000");
	expect_application(USIM_A);
	expect("00A4040F 07 A0000000871002", "6A82");
	expect("00A4040C 07 A0000000871009", "6A82");
	expect_application(USIM_A);
}

static void the_last_occurrence_is_remembered_across_card_sessions(void **state)
{
	files_add_adf(USIM_A, FID_NONE);
	files_add_adf(USIM_B, FID_NONE);
	files_add_adf(USIM_C, FID_NONE);
	select_application(USIM_C);
	select_application(USIM_B);

	files_reload();
	expect("00A4040D 07 A0000000871002", "9000");
	expect_application(USIM_B);
}

static void selecting_a_usim_and_an_isim_stores_nothing(void **state)
{
	files_add_adf(USIM_A, FID_NONE);
	files_add_adf(ISIM, FID_NONE);
	test_card_save(files_card);

	select_application(USIM_A);
	select_application(ISIM);
	select_application(USIM_A);
	assert_int_equal(test_card_save(files_card), 0);
}

static void an_application_stays_current_until_it_is_terminated(void **state)
{
	files_add_adf(USIM_A, 0x7ff0);
	files_add_adf(ISIM, 0x7ff1);
	select_application(USIM_A);

	select_file("3F00");
	expect("00A4000C 02 7FF1", "6A82");
	select_file("7FF0");
	expect("00A4044C 08" ISIM, "6985");
	expect_application(USIM_A);

	expect("00A4044C 08" USIM_A, "9000");
	expect("80F20000 00", "62.. 82027821 83023F00 *");
	expect("00A4000C 02 7FFF", "6A82");
}

static void each_channel_has_its_own_current_files(void **state)
{
	add_figure_8_4();
	select_file("6F03");
	expect("00700000 01", "01 9000");

	expect("01A4000C 02 7FFF", "6A82");
	expect("01A4000C 02 2F01", "9000");
	expect("00B00000 01", "03 9000");
	expect("01B00000 01", "01 9000");
}

static void a_file_that_is_not_shareable_has_one_user_at_a_time(void **state)
{
	add_ef(files_mf, "AA", 0x2f01, .sfi = 1, .not_shareable = true);
	add_ef(add_df(files_mf, 0x7f10, .not_shareable = true), "BB", 0x6f01);
	expect("00700000 01", "01 9000");

	select_file("2F01");
	expect("01A4000C 02 2F01", "6985");
	expect("01B08100 01", "6985");
	expect("01E40000 02 2F01", "6985");
	select_file("2F01");

	select_file("7F10");
	expect("01A4080C 04 7F106F01", "6985");
	expect("01B08100 01", "AA 9000");

	expect("00708001", "9000");
	expect("00A4080C 02 2F01", "9000");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		files_test(selection_by_identifier_follows_table_8_1),
		files_test(paths_start_at_the_mf_or_the_current_df),
		files_test(child_and_parent_modes_select_only_dfs),
		files_test(wrong_parameters_have_their_own_status_words),
		files_test(the_fcp_of_a_df_follows_table_11_3),
		files_test(the_fcp_of_an_ef_follows_table_11_4),
		files_test(status_describes_the_current_df_to_every_kind_of_terminal),
		files_test(a_partial_aid_selects_by_occurrence),
		files_test(the_last_occurrence_is_remembered_across_card_sessions),
		files_test(selecting_a_usim_and_an_isim_stores_nothing),
		files_test(an_application_stays_current_until_it_is_terminated),
		files_test(each_channel_has_its_own_current_files),
		files_test(a_file_that_is_not_shareable_has_one_user_at_a_time),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
