// SPDX-License-Identifier: MIT
/* SIMView: TS 43.019 clause 5. */
#include "tests/unit/views/calls.h"

#define NO_EF_SELECTED	  SIM_EXCEPTION("01")
#define FILE_INCONSISTENT SIM_EXCEPTION("02")
#define AC_NOT_FULFILLED  SIM_EXCEPTION("03")
#define FILE_NOT_FOUND	  SIM_EXCEPTION("04")
#define CONTRADICTION	  SIM_EXCEPTION("06")
#define OUT_OF_FILE	  SIM_EXCEPTION("07")
#define OUT_OF_RECORD	  SIM_EXCEPTION("08")
#define NO_SUCH_RECORD	  SIM_EXCEPTION("09")
#define INVALID_MODE	  SIM_EXCEPTION("0A")
#define PATTERN_NOT_FOUND SIM_EXCEPTION("0B")

/* TS 102 226 clause 8.2.1.3.2.1, with no menus, timers, channels, security level or TARs. */
#define FULL_SIM_ACCESS "C900 EF0B CA09 0100 01000000000000"
#define PIN1_SIM_ACCESS "C900 EF0E CA0C 0402010000 01000000000000"

#define READ_ONE READ_BINARY("0000", "0001")

static void each_activation_starts_at_the_mf(void **state)
{
	add_ef(add_df(files_mf, 0x7f20), "AA", 0x6f01, .not_shareable = true);
	calls_install(FULL_SIM_ACCESS);

	expect_sim_view(SELECT("7F20") SELECT("6F01") UPDATE_BINARY("0000", "01BB") READ_ONE,
			"BB 9000");
	expect_sim_view(READ_ONE, NO_EF_SELECTED);
	expect_sim_view(SELECT("6F01"), FILE_NOT_FOUND);
	expect("00A4080C 04 7F206F01", "9000");
}

static void files_are_described_as_in_class_a0(void **state)
{
	add_ef(files_mf, "0000", 0x2f01, .security = hex("8C03 03 10 00"));
	calls_install(FULL_SIM_ACCESS);

	expect_sim_view(DESCRIBE("2F01", "0020"), "0000 0002 2F01 04 00 01FFFF 01 02 00 00 9000");
	expect_sim_view(STATUS("0007"), "0000 .... 3F00 01 9000");
	expect_sim_view(SELECT("2F01") READ_BINARY("0001", "0002"), OUT_OF_FILE);
}

static void records_are_sought_read_and_increased(void **state)
{
	add_file(files_mf, "AA01 BB02 AA03", .type = FILE_LINEAR_FIXED, .fid = 0x2f01,
		 .record_size = 2);
	add_file(files_mf, "000010 000001", .type = FILE_CYCLIC, .fid = 0x2f02, .record_size = 3);
	calls_install(FULL_SIM_ACCESS);

	expect_sim_view(SELECT("2F01") SEEK("00", "01AA") SEEK("02", "01AA")
				READ_RECORD("00", "04", "01", "01"),
			"01 03 03 9000");
	expect_sim_view(SELECT("2F01") SEEK("00", "0101"), PATTERN_NOT_FOUND);
	expect_sim_view(SELECT("2F01") SEEK("00", "00"), PATTERN_NOT_FOUND);
	expect_sim_view(SELECT("2F01") SEEK("00", "03AA0100"), OUT_OF_RECORD);
	expect_sim_view(SELECT("2F01") SEEK("10", "01AA"), INVALID_MODE);
	expect_sim_view(SELECT("2F01") UPDATE_RECORD("04", "04", "00", "0100"), NO_SUCH_RECORD);
	expect_sim_view(SELECT("2F01") INCREASE("03000001"), FILE_INCONSISTENT);

	expect_sim_view(SELECT("2F02") READ_RECORD("00", "04", "00", "03") INCREASE("03000005"),
			"000010 000015 9000");
}

static void invalidating_twice_is_a_contradiction(void **state)
{
	add_ef(files_mf, "AA", 0x2f01);
	calls_install(FULL_SIM_ACCESS);

	expect_sim_view(SELECT("2F01") ACTIVATE, CONTRADICTION);
	expect_sim_view(SELECT("2F01") DEACTIVATE READ_ONE, CONTRADICTION);
	expect_sim_view(SELECT("2F01") DEACTIVATE, CONTRADICTION);
	expect_sim_view(SELECT("2F01") ACTIVATE READ_ONE, "AA 9000");
}

static void the_access_domain_of_tag_ca_serves_only_the_sim_view(void **state)
{
	add_ef(files_mf, "AA", 0x2f01, .security = hex("8C03 03 90 10"));
	calls_install(PIN1_SIM_ACCESS);

	expect_sim_view(SELECT("2F01") READ_ONE, "AA 9000");
	expect_sim_view(SELECT("2F01") UPDATE_BINARY("0000", "0100"), AC_NOT_FULFILLED);
	expect_view(GET_UICC_VIEW(CLEAR_ON_RESET) SELECT("2F01") READ_ONE, UICC_EXCEPTION("03"));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		files_test(each_activation_starts_at_the_mf),
		files_test(files_are_described_as_in_class_a0),
		files_test(records_are_sought_read_and_increased),
		files_test(invalidating_twice_is_a_contradiction),
		files_test(the_access_domain_of_tag_ca_serves_only_the_sim_view),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
