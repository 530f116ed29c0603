// SPDX-License-Identifier: MIT
/* FileView and AdminFileView: TS 102 241 clauses 5 and 8, with the rights of TS 102 226. */
#include "tests/support/install.h"
#include "tests/unit/views/calls.h"

#define NO_EF_SELECTED	     UICC_EXCEPTION("01")
#define COMMAND_INCOMPATIBLE UICC_EXCEPTION("02")
#define DENIED		     UICC_EXCEPTION("03")
#define FILE_NOT_FOUND	     UICC_EXCEPTION("04")
#define INTERNAL_ERROR	     UICC_EXCEPTION("05")
#define INVALIDATED	     UICC_EXCEPTION("06")
#define OUT_OF_FILE	     UICC_EXCEPTION("07")
#define OUT_OF_RECORD	     UICC_EXCEPTION("08")
#define RECORD_NOT_FOUND     UICC_EXCEPTION("09")
#define INVALID_MODE	     UICC_EXCEPTION("0A")
#define COMMAND_NOT_ALLOWED  UICC_EXCEPTION("0B")
#define MAX_VALUE_REACHED    UICC_EXCEPTION("0C")

#define READ_ONE READ_BINARY("0000", "0001")

static void add_adf_with_file(const char *security)
{
	add_ef(files_add_adf("A000000087", FID_NONE), "AD", 0x6f01, .security = hex(security));
}

static void a_view_reads_and_updates_what_the_terminal_sees(void **state)
{
	add_ef(files_mf, "010203", 0x2f01, .sfi = 5);
	calls_install(FULL_ACCESS);

	expect_view(GET_UICC_VIEW(CLEAR_ON_RESET) READ_ONE, NO_EF_SELECTED);
	expect_view(SELECT_SFI("05") UPDATE_BINARY("0001", "01AA") READ_BINARY("0001", "0002"),
		    "AA03 9000");
	expect("00B00000 01", "6986");
	expect("00B08500 03", "01AA03 9000");

	expect_view(READ_BINARY("0002", "0002"), OUT_OF_FILE);
	expect_view(UPDATE_BINARY("FFFF", "0100"), OUT_OF_FILE);
	expect_view(READ_BINARY("0000", "FFFF"), OUT_OF_BOUNDS);
	expect_view(READ_RECORD("01", "04", "00", "01"), COMMAND_INCOMPATIBLE);
	expect_view(DEACTIVATE DEACTIVATE READ_ONE, INVALIDATED);
	expect_view(ACTIVATE READ_ONE, "01 9000");

	expect("00E80000", "9000");
	expect_view(READ_ONE, COMMAND_NOT_ALLOWED);
}

static void select_and_status_give_as_much_of_the_fcp_as_is_asked(void **state)
{
	add_ef(files_mf, "00", 0x2f01, .security = hex("8C00"));
	calls_install(FULL_ACCESS);

	expect_view(GET_UICC_VIEW(CLEAR_ON_RESET) DESCRIBE("2F01", "0080"),
		    "6213 82024121 83022F01 8A0105 8C00 80020001 8800 9000");
	expect_view(STATUS("000A"), "62.. 82027821 83023F00 9000");
	expect_view(DESCRIBE("3F00", "0081"), OUT_OF_BOUNDS);
	expect_view(READ_ONE, DENIED);
}

static void a_view_reaches_parts_of_records(void **state)
{
	add_file(files_mf, "1112 2122 3112", .type = FILE_LINEAR_FIXED, .fid = 0x2f01,
		 .record_size = 2);
	add_file(files_mf, "00FF 0001", .type = FILE_CYCLIC, .fid = 0x2f02, .record_size = 2);
	calls_install(FULL_ACCESS);

	expect_view(GET_UICC_VIEW(CLEAR_ON_RESET) SELECT("2F01")
			    READ_RECORD("00", "04", "00", "01"),
		    RECORD_NOT_FOUND);
	expect_view(UPDATE_RECORD("00", "02", "00", "01AA") READ_RECORD("00", "04", "00", "02"),
		    "AA12 9000");
	expect_view(READ_RECORD("00", "02", "01", "02"), OUT_OF_RECORD);
	expect_view(READ_RECORD("00", "02", "01", "01"), "22 9000");
	expect_view(READ_RECORD("00", "05", "00", "01"), INVALID_MODE);
	expect_view(SEARCH("04", "01", "0000", "0112", "04"), "01 03 9000");
	expect_view(SEARCH("05", "03", "0000", "0112", "01"), "03 9000");
	expect_view(SEARCH("06", "01", "0401", "0121", "04"), "9000");

	expect_view(SELECT("2F02") INCREASE("0101") INCREASE("00"), "0100 0100 9000");
	expect_view(INCREASE("02FF00"), MAX_VALUE_REACHED);
}

static void a_view_stays_within_its_file_system(void **state)
{
	add_adf_with_file(OPEN);
	calls_install(FULL_ACCESS);
	expect("00A4040C" ADF, "9000");

	expect_view(GET_UICC_VIEW(CLEAR_ON_RESET) SELECT("7FFF"), FILE_NOT_FOUND);
	expect_other_view(GET_ADF_VIEW(ADF, CLEAR_ON_RESET) SELECT("3F00"), FILE_NOT_FOUND);
	expect_other_view(SELECT("7FFF") SELECT("6F01") READ_ONE, "AD 9000");
	expect_view(READ_ONE, NO_EF_SELECTED);

	expect_view(GET_ADF_VIEW("05 A000000088", CLEAR_ON_RESET) READ_ONE, NULL_POINTER);
	expect_view(GET_ADF_VIEW("04 A0000000", CLEAR_ON_RESET), SYSTEM_EXCEPTION("01"));
	expect_view(GET_UICC_VIEW("03"), SYSTEM_EXCEPTION("01"));

	expect("00E40000 02 7FFF", "9000");
	expect_other_view(READ_ONE, NO_EF_SELECTED);
	expect_other_view(STATUS("0010"), FILE_NOT_FOUND);
}

static void a_context_lasts_as_long_as_was_asked(void **state)
{
	add_ef(files_mf, "AA", 0x2f01);
	calls_install(FULL_ACCESS);

	expect_view(GET_UICC_VIEW(CLEAR_ON_RESET) SELECT("2F01"), "9000");
	expect_other_view(GET_UICC_VIEW(CLEAR_ON_DESELECT) SELECT("2F01"), "9000");
	expect("00708001", "9000");
	calls_select_applet();
	expect_view(READ_ONE, "AA 9000");
	expect_other_view(READ_ONE, NO_EF_SELECTED);

	expect_other_view(GET_UICC_VIEW(PERSISTENT) SELECT("2F01"), "9000");
	files_reload();
	calls_select_applet();
	expect_view(READ_ONE, NO_EF_SELECTED);
	expect_other_view(SELECT("2F01") READ_ONE, "AA 9000");
	assert_int_equal(test_card_save(files_card), 0);
}

static void a_view_holds_a_file_that_is_not_shareable(void **state)
{
	add_ef(files_mf, "AA", 0x2f01, .not_shareable = true);
	calls_install(FULL_ACCESS);

	expect_view(GET_UICC_VIEW(CLEAR_ON_DESELECT) SELECT("2F01"), "9000");
	expect_other_view(GET_UICC_VIEW(CLEAR_ON_RESET) SELECT("2F01"), INTERNAL_ERROR);
	expect("00A4000C 02 2F01", "6985");

	expect("00708001", "9000");
	select_file("2F01");
	calls_select_applet();
	expect_other_view(SELECT("2F01"), INTERNAL_ERROR);

	select_file("3F00");
	expect_other_view(SELECT("2F01"), "9000");
	card_reset(files_card);
	select_file("2F01");
}

static void each_kind_of_view_and_each_file_system_has_its_own_rights(void **state)
{
	add_ef(files_mf, "AA", 0x2f01, .security = hex("AB16 800101" KEY("01") "800102" KEY("0A")));
	add_adf_with_file("AB0B 800101" KEY("81"));
	calls_install("C900 EA1E 8113 00 0402010000 00" ADF "0402000008 00 8207 00 0402000100 00");
	files_reload();
	calls_select_applet();
	expect("0020000A 08" ADM1, "9000");

	expect_view(GET_UICC_VIEW(CLEAR_ON_RESET) SELECT("2F01") READ_ONE, "AA 9000");
	expect_view(UPDATE_BINARY("0000", "0100"), DENIED);
	expect_view(GET_UICC_ADMIN_VIEW(CLEAR_ON_RESET) SELECT("2F01") READ_ONE, DENIED);
	expect_view(UPDATE_BINARY("0000", "0100"), "9000");
	expect_view(GET_ADF_VIEW(ADF, CLEAR_ON_RESET) SELECT("6F01") READ_ONE, "AD 9000");
	expect_view(GET_ADF_ADMIN_VIEW(ADF, CLEAR_ON_RESET) SELECT("6F01") READ_ONE, DENIED);

	/* Without tag CA, the SIMView has the rights of the FileView on the same files. */
	expect_sim_view(SELECT("2F01") READ_ONE, "00 9000");
	expect_sim_view(SELECT("2F01") UPDATE_BINARY("0000", "0100"), SIM_EXCEPTION("03"));
}

static void rights_go_with_their_applet(void **state)
{
	struct error err;

	add_ef(files_mf, "AA", 0x2f01);
	calls_install(FULL_ACCESS);
	files_reload();
	assert_int_equal(test_try_delete(files_card, "F0554943F1", &err), 0);
	files_reload();

	calls_install("C900");
	expect_view(GET_UICC_VIEW(CLEAR_ON_RESET) SELECT("2F01") READ_ONE, DENIED);
}

static void wrong_access_parameters_fail_the_installation(void **state)
{
	static const struct {
		const char *parameters;
		const char *reason;
	} rows[] = {
		{ "C900 EA06 8104 00010100", "access domain \"01\"" },
		{ "C900 EA05 8203 000100", "cut short" },
		{ "C900 EA08 8106 02A000 010000", "5 to 16 bytes" },
		{ "C900 EA0A 8108 00010000 0001FF00", "named twice" },
	};
	struct error err;

	for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
		const struct install_options options = { .parameters = hex(rows[i].parameters) };

		assert_int_not_equal(
			test_try_install(files_card, test_applet_path("views"), &options, &err), 0);
		assert_contains(err.text, rows[i].reason);
	}
}

#define NEW_EF "1F 82024121 83022F01 8A0105" OPEN "80020002 880108"

static void an_admin_view_creates_resizes_and_deletes(void **state)
{
	calls_install(FULL_ACCESS);

	expect_view(GET_UICC_ADMIN_VIEW(CLEAR_ON_RESET) CREATE_FILE(NEW_EF)
			    UPDATE_BINARY("0000", "01AA"),
		    "9000");
	expect_view(CREATE_FILE(NEW_EF), ADMIN_EXCEPTION("02"));
	expect_view(CREATE_FILE("04 83022F02"), ADMIN_EXCEPTION("01"));
	expect_view(RESIZE_FILE("09 83022F01 8003010000"), ADMIN_EXCEPTION("04"));
	expect_view(RESIZE_FILE("07 83022F01 800103"), "9000");
	expect("00B08100 00", "AAFFFF 9000");

	expect_view(DELETE_FILE("2F01") READ_ONE, NO_EF_SELECTED);
	expect_view(DELETE_FILE("2F01"), FILE_NOT_FOUND);
	expect("00B00000 01", "6986");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		files_test(a_view_reads_and_updates_what_the_terminal_sees),
		files_test(select_and_status_give_as_much_of_the_fcp_as_is_asked),
		files_test(a_view_reaches_parts_of_records),
		files_test(a_view_stays_within_its_file_system),
		files_test(a_context_lasts_as_long_as_was_asked),
		files_test(a_view_holds_a_file_that_is_not_shareable),
		files_test(each_kind_of_view_and_each_file_system_has_its_own_rights),
		files_test(rights_go_with_their_applet),
		files_test(wrong_access_parameters_fail_the_installation),
		files_test(an_admin_view_creates_resizes_and_deletes),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
