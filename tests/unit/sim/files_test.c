// SPDX-License-Identifier: MIT
/* TS 43.019 clauses 5 and 6.7: the SIMView of a triggered applet. */
#include "tests/support/default_card.h"
#include "tests/support/install.h"
#include "tests/unit/sim/sim.h"

#define TRANSPARENT  "select 7F4A 6F01, "
#define LINEAR_FIXED "select 7F4A 6F02, "
#define CYCLIC	     "select 7F4A 6F03, "

/* The steps for records, up to the offset in the record. */
#define READ_NEXT     "readRecord 00 02"
#define READ_PREVIOUS "readRecord 00 03"
#define READ_CURRENT  "readRecord 00 04"

#define NO_RECORD "RECORD_NUMBER_NOT_AVAILABLE"
#define INVALID	  "INVALIDATION_STATUS_CONTRADICTION"
#define DENIED	  "AC_NOT_FULFILLED"

#define THREE_TIMES(text) text " " text " " text
#define NINE_TIMES(text)  THREE_TIMES(THREE_TIMES(text))

static void start(void)
{
	sim_start_with("setEventList FF09", POKE, "");
}

#define assert_triggered(script, expected) \
	(probe_on('A', POKE, script), handset_poke(), assert_journal("A:-1 " expected))

static void fill_linear_fixed(void)
{
	assert_triggered(LINEAR_FIXED "writeRecord 01 04 00 AA01, writeRecord 02 04 00 BB02, "
				      "writeRecord 03 04 00 AA03, " READ_CURRENT "00 02",
			 NO_RECORD);
}

static void each_triggering_starts_at_the_mf(void **state)
{
	start();
	handset_select("7F4A 6F01");
	assert_triggered("readBinary 0000 01, select 6F01, " TRANSPARENT "readBinary 0000 01",
			 "NO_EF_SELECTED FILE_NOT_FOUND FF");
	assert_triggered("readBinary 0000 01, select 6F01", "NO_EF_SELECTED FILE_NOT_FOUND");
}

static void the_terminal_keeps_its_file_and_record(void **state)
{
	start();
	fill_linear_fixed();
	handset_select("7F4A 6F02");
	assert_hex(transmit(card, "%02XB2000202", handset_file_class()), "AA01 9000");

	assert_triggered(LINEAR_FIXED "seek 01 AA, writeRecord 00 03 01 22, select 7F20", "0003");
	assert_hex(transmit(card, "%02XB2000202", handset_file_class()), "BB22 9000");
}

static void the_context_outlasts_send_and_other_triggerings(void **state)
{
	start();
	fill_linear_fixed();
	probe_on('A', 9, "readBinary 0000 01, select 7F20");
	probe_on('A', POKE, LINEAR_FIXED READ_NEXT "00 02, " SAY_HI ", " READ_NEXT "00 02");

	handset_poke();
	handset_fetch();
	handset_envelope(0xd4, CALL_CONTROL);
	handset_respond(RESULT_OK);
	assert_journal("A:-1 AA01 A:9 NO_EF_SELECTED 00 BB02");
}

/* That applet selects DF.TELECOM when it is asked for an interface. */
static void another_applet_in_the_same_call_has_its_own_context(void **state)
{
	test_install(card, test_applet_path("views"));
	start();
	assert_triggered(TRANSPARENT "visit F0554943F101, readBinary 0000 01", "FF");
}

static void selection_follows_gsm_11_11(void **state)
{
	start();
	assert_triggered("select 7F20 6F07 7F10 7F10 5F3A 7F10 3F00 2FE2, select 6F07, "
			 "select 7F10 5F3A 7F20, select 3F00 7FFF",
			 THREE_TIMES("FILE_NOT_FOUND"));
}

/* TS 51.011 clause 9.2.1 */
static void select_and_status_give_as_much_as_is_asked_for(void **state)
{
	start();
	assert_triggered("select 7F4A, describe 6F02 20, describe 6F03 07, status 02, status 00",
			 "000000066F02040000FF0001020102 000000066F0304 0000 empty");

	probe_on('A', POKE, TRANSPARENT "status 20");
	handset_poke();
	assert_hex(hex(probe_journal() + strlen("A:-1 ")),
		   "0000 .... 7F4A 02 0000000000 09 .. 00 03 .. 00 ........");
}

static void transparent_files_are_read_and_updated(void **state)
{
	start();
	assert_triggered(TRANSPARENT "writeBinary 0006 1122, readBinary 0005 03", "FF1122");
	assert_triggered(TRANSPARENT
			 "readBinary 0007 02, writeBinary 0007 1122, readBinary FFFF 01",
			 THREE_TIMES("OUT_OF_FILE_BOUNDARIES"));
	assert_triggered(TRANSPARENT READ_NEXT "00 01, seek 00 11, increase 000001",
			 THREE_TIMES("FILE_INCONSISTENT"));

	card = test_card_reload(card);
	handset_select("7F4A 6F01");
	assert_hex(transmit(card, "%02XB0000602", handset_file_class()), "1122 9000");
}

/* Change request A007 to GSM 03.19, as is the next. */
static void the_record_pointer_stops_at_either_end(void **state)
{
	start();
	fill_linear_fixed();
	assert_triggered(LINEAR_FIXED READ_PREVIOUS "01 01, " READ_NEXT "00 02, "
						    "writeRecord 00 02 00 00, " READ_CURRENT
						    "00 02",
			 "03 " NO_RECORD " " NO_RECORD " AA03");
	assert_triggered(LINEAR_FIXED READ_NEXT "01 01, " READ_PREVIOUS "00 02, "
						"writeRecord 00 03 00 00, readRecord 04 04 00 01",
			 "01 " THREE_TIMES(NO_RECORD));
	assert_triggered(LINEAR_FIXED "readRecord 01 04 01 02, writeRecord 01 04 02 00, "
				      "readRecord 01 05 00 01, readBinary 0000 01",
			 "OUT_OF_RECORD_BOUNDARIES OUT_OF_RECORD_BOUNDARIES INVALID_MODE "
			 "FILE_INCONSISTENT");
}

static void seek_stops_at_either_end(void **state)
{
	start();
	fill_linear_fixed();
	assert_triggered(LINEAR_FIXED "seek 00 AA, seek 03 AA, seek 02 AA, seek 02 AA, seek 03 BB",
			 "0001 PATTERN_NOT_FOUND 0003 PATTERN_NOT_FOUND 0002");
	assert_triggered(LINEAR_FIXED "seek 00, seek 00 AA0100, seek 04 AA",
			 "PATTERN_NOT_FOUND OUT_OF_RECORD_BOUNDARIES INVALID_MODE");
}

static void a_cyclic_file_is_increased_and_turned(void **state)
{
	start();
	assert_triggered(CYCLIC "increase 0000FF, increase 000002, " READ_NEXT "00 03, " READ_NEXT
				"00 03",
			 "0000FF 000101 0000FF 000101");
	assert_triggered(CYCLIC "writeRecord 01 04 00 FFFFFF, writeRecord 00 03 00 FFFFFF, "
				"increase 000001, " READ_CURRENT "00 03",
			 "INVALID_MODE MAX_VALUE_REACHED FFFFFF");
}

static void then_record_1_is_current_for_the_terminal_and_other_applets(void **state)
{
	const char *steps[] = { CYCLIC "increase 000005", CYCLIC "writeRecord 00 03 00 000007" };
	const char *values[] = { "000005", "000007" };

	start();
	probe_on('A', POKE, CYCLIC READ_NEXT "00 00, " SAY_HI ", " READ_CURRENT "00 03");
	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		char expected[32];

		handset_select("7F4A 6F03");
		transmit(card, "%02XB2000203", handset_file_class());
		if (handset_class != CLA_GSM)
			transmit(card, "00B2000203");
		handset_poke();
		handset_fetch();

		probe_on('A', 9, steps[i]);
		handset_envelope(0xd4, CALL_CONTROL);
		probe_journal();
		handset_respond(RESULT_OK);

		snprintf(expected, sizeof(expected), "00 %s", values[i]);
		assert_journal(expected);
		snprintf(expected, sizeof(expected), "%s 9000", values[i]);
		assert_hex(transmit(card, "%02XB2000403", handset_file_class()), expected);
	}
}

static void invalidation_holds_for_everyone(void **state)
{
	start();
	handset_select("7F4A 6F01");
	assert_triggered("invalidate, rehabilitate, " TRANSPARENT "invalidate, readBinary 0000 01",
			 "NO_EF_SELECTED NO_EF_SELECTED " INVALID);
	assert_hex(transmit(card, "%02XB0000001", handset_file_class()), by_class("6984", "9810"));

	assert_triggered(TRANSPARENT "invalidate, rehabilitate, rehabilitate", INVALID " " INVALID);
	assert_hex(transmit(card, "%02XB0000001", handset_file_class()), "FF 9000");
}

static void arrays_are_checked_before_anything_is_done(void **state)
{
	start();
	assert_triggered(CYCLIC "misuseArrays 00 0000 0001", NINE_TIMES("NullPointerException"));
	assert_triggered(CYCLIC "misuseArrays 01 FFFF 0001",
			 NINE_TIMES("ArrayIndexOutOfBoundsException"));

	/* The probe's buffer has 300 bytes. */
	assert_triggered(CYCLIC "misuseArrays 01 012A 0003, " READ_CURRENT "00 03",
			 NINE_TIMES("ArrayIndexOutOfBoundsException") " 000000");
}

static void access_is_what_the_installation_granted(void **state)
{
	const char *script =
		"select 7F20 6F07, readBinary 0000 01, writeBinary 0000 08, invalidate";

	sim_probe_install('N', SIM_PARAMETERS("01 FF", "01", "00", "00"), SIM_SET_POKE);
	sim_probe_install('P', SIM_PARAMETERS("04 02 010000", "02", "00", "00"), SIM_SET_POKE);
	sim_probe_install('F', SIM_PRIORITY("03"), SIM_SET_POKE);
	probe_on('N', POKE, script);
	probe_on('P', POKE, script);
	probe_on('F', POKE, script);

	assert_hex(transmit(card, VERIFY_ADM1), "9000");
	handset_poke();
	assert_journal("N:-1 " THREE_TIMES(DENIED) " P:-1 08 " DENIED " " DENIED " F:-1 08");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		sim_test(each_triggering_starts_at_the_mf),
		sim_test(the_terminal_keeps_its_file_and_record),
		sim_test(the_context_outlasts_send_and_other_triggerings),
		sim_test(another_applet_in_the_same_call_has_its_own_context),
		sim_test(selection_follows_gsm_11_11),
		sim_test(select_and_status_give_as_much_as_is_asked_for),
		sim_test(transparent_files_are_read_and_updated),
		sim_test(the_record_pointer_stops_at_either_end),
		sim_test(seek_stops_at_either_end),
		sim_test(a_cyclic_file_is_increased_and_turned),
		sim_test(then_record_1_is_current_for_the_terminal_and_other_applets),
		sim_test(invalidation_holds_for_everyone),
		sim_test(arrays_are_checked_before_anything_is_done),
		sim_test(access_is_what_the_installation_granted),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
