// SPDX-License-Identifier: MIT
/* TS 43.019 clauses 6.4, 6.6 and 6.8: the handlers, proactive commands and MEProfile. */
#include "tests/unit/sim/sim.h"

#define UNAVAILABLE   "sim.UNAVAILABLE_ELEMENT"
#define OUT_OF_TLV    "sim.OUT_OF_TLV_BOUNDARIES"
#define BAD_PARAMETER "sim.BAD_INPUT_PARAMETER"
#define REFUSED	      "sim.COMMAND_NOT_ALLOWED"
#define OVERFLOW      "sim.HANDLER_OVERFLOW"
#define BOUNDS	      "ArrayIndexOutOfBoundsException"

static void start(void)
{
	sim_start_with(SIM_SET_POKE, POKE, "");
}

/* Triggers A with three objects in the envelope, and gives the journal after "A:-1 ". */
static const char *poke(const char *script)
{
	const char *journal;

	probe_on('A', POKE, script);
	handset_envelope(0x01, "8D03041122 0D0133 1500");
	journal = probe_journal();
	assert_memory_equal(journal, "A:-1", strlen("A:-1"));
	return journal + MIN(strlen(journal), strlen("A:-1 "));
}

#define assert_poke(script, expected) assert_string_equal(poke(script), expected)

/* Has A send DISPLAY TEXT, answers with @response, and gives the journal of send() and @script. */
static const char *after_response(const char *response, const char *script)
{
	char steps[256];

	snprintf(steps, sizeof(steps), SAY_HI ", %s", script);
	poke(steps);
	handset_fetch();
	handset_respond(response);
	return probe_journal();
}

static void a_view_handler_finds_copies_and_compares(void **state)
{
	start();
	assert_poke("envelope, dump, getLength, getValueLength",
		    "8D030411220D01331500 000A " UNAVAILABLE);
	assert_poke("envelope, findTLV 0D 01, findTLV 8D 02, findTLV 0D 03, findTLV 0D 00",
		    "01 02 00 " BAD_PARAMETER);
	assert_poke(
		"envelope, findTLV 0D 01, getValueLength, getValueByte 0002, getValueByte 0003, "
		"copyValue 0001 0002, copyValue 0001 0003, copyValue 0000 0200",
		"01 0003 22 " OUT_OF_TLV " 1122 " OUT_OF_TLV " " BOUNDS);
	assert_poke("envelope, findAndCopy 0D, findAndCopyPart 0D 02 0000 0001, findAndCopy 01",
		    "041122 33 " UNAVAILABLE);
	assert_poke("envelope, findAndCompare 0D 041122, compareValue 0001 1123, "
		    "findAndComparePart 0D 02 0000 32",
		    "00 FF 01");
}

static void an_edit_handler_appends_until_it_is_full(void **state)
{
	start();
	assert_poke("command, appendEveryForm 3233, appendTLV 84 41, appendArray 0500, dump, "
		    "clear, getLength",
		    "0101110202212203033132338401410500 0000");
	assert_poke("command, appendFiller 01 0100, appendFiller 01 00FB, appendFiller 01 00FA, "
		    "getLength",
		    BAD_PARAMETER " " OVERFLOW " 00FD");
	assert_poke("envelope, getCapacity, response, getCapacity, command, getCapacity, "
		    "result, getCapacity",
		    "00FF 0100 00FD 00FF");
}

static void the_init_methods_replace_the_command(void **state)
{
	start();
	assert_poke("command, appendArray 0500, init 20 00 03, dump", "810301200082028103");
	assert_poke("command, initDisplayText 80 04 41, dump, initDisplayText 00 04, dump",
		    "8103012180820281028D020441 8103012100820281028D00");
	assert_poke("command, initGetInkey 01 04 41, dump, initGetInput 01 04 41, dump",
		    "8103012201820281828D020441 8103012301820281828D02044191020109");
	assert_poke("command, initCloseChannel 03, dump", "810301410082028123");
}

static void an_applet_waits_in_send_for_the_terminal_response(void **state)
{
	sim_start_with(SIM_SET_POKE, POKE, SAY_HI ", " SAY_HI);

	assert_hex(handset_poke(), "9110");
	assert_hex(handset_status(), "9110");
	assert_hex(handset_fetch(), DISPLAY_HI);
	assert_journal("A:-1");
	assert_hex(handset_respond("830112"), "9110");
	assert_hex(handset_fetch(), DISPLAY_HI);
	assert_hex(handset_respond(RESULT_OK), "9000");
	assert_journal("12 00");
}

static void a_command_goes_out_as_the_applet_built_it(void **state)
{
	start();
	poke("init 7E 55 66 FF01, send");
	assert_command("D00B 8103017E55 82028166 FF01");
}

static void the_handlers_start_empty_and_keep_their_content_after_send(void **state)
{
	start();
	assert_string_equal(after_response(RESULT_OK, "command, dump, init 20 00 03, result, dump, "
						      "envelope, getLength"),
			    "00 8103012100820281028D03044869 810301000082028281830100 000A");
	assert_poke("command, getLength, result, getLength, getGeneralResult",
		    "0000 0000 " UNAVAILABLE);
}

static void the_response_handler_reads_the_terminal_response(void **state)
{
	start();
	assert_string_equal(after_response("83032001 02 900107 8D03044869",
					   "getGeneralResult, copyInformation, getItemIdentifier, "
					   "copyTextString 0000"),
			    "20 20 0102 07 0002 4869 04");
	assert_string_equal(after_response(RESULT_OK "B8028300 B603010203",
					   "getChannelIdentifier, copyChannelData 0002"),
			    "00 03 0102");
}

/* Change request A007 to GSM 03.19 */
static void missing_objects_and_missing_bytes_have_their_own_reasons(void **state)
{
	start();
	assert_string_equal(after_response("", "getGeneralResult, getItemIdentifier"),
			    UNAVAILABLE " " UNAVAILABLE " " UNAVAILABLE);
	assert_string_equal(after_response("8300 9000", "getGeneralResult, getItemIdentifier"),
			    OUT_OF_TLV " " OUT_OF_TLV " " OUT_OF_TLV);

	/* The probe's buffer has 300 bytes, and the data coding scheme takes none of them. */
	assert_string_equal(after_response(RESULT_OK "8D03044869", "copyTextString 012B"),
			    "00 0002 " BOUNDS);
}

static void the_system_commands_are_not_for_applets(void **state)
{
	start();
	assert_poke("init 25 00 82, send, init 05 00 82, send, init 03 00 82, send, "
		    "init 04 00 82, send",
		    REFUSED " " REFUSED " " REFUSED " " REFUSED);
	assert_no_command();
}

static void timer_management_needs_the_applets_own_timer(void **state)
{
	sim_probe_install('B', SIM_PLAIN, "allocateTimer");
	start();
	assert_poke("allocateTimer, init 27 01 82 A40101, send, init 27 01 82 A40102, send",
		    "02 " REFUSED);
	assert_command("D00C 8103012701 82028182 A40102");
}

static void channel_commands_need_the_applets_own_channel(void **state)
{
	start();
	poke("init 40 01 82, send");
	handset_fetch();
	handset_respond(RESULT_OK "B8028100");
	probe_journal();

	assert_poke("init 40 01 82, send, init 41 00 22, send, init 42 00 22, send, "
		    "init 43 00 22, send, init 42 00 21, send",
		    REFUSED " " REFUSED " " REFUSED " " REFUSED);
	assert_command("D009 8103014200 82028121");
}

/* Change request A008 to GSM 03.19 */
static void me_profile_reads_the_terminal_profile(void **state)
{
	const char *none = "sim.ME_PROFILE_NOT_AVAILABLE";

	sim_probe_install('A', SIM_PLAIN, "");
	assert_run('A', "checkFacility 00", none);
	assert_run('A', "checkFacility 0000", none);
	assert_run('A', "checkMask 00", none);
	assert_run('A', "getProfileValue 0000 0000", none);
	assert_run('A', "copyProfile 0000 0001", none);

	transmit(card, "%02X10000011 01023412 000000000000000000 85 0000 02", handset_class);
	assert_run('A',
		   "checkFacility 00, checkFacility 01, checkFacility 0081, checkFacility 0100",
		   "01 00 01 00");
	assert_run('A', "checkMask 0102, checkMask 0103, checkMask", "01 00 01");
	assert_run('A', "getProfileValue 006C 0068, getProfileValue 001F 0010", "0005 1234");
	assert_run('A', "copyProfile 000F 0003", "000200");
	assert_run('A', "checkFacility FF, getProfileValue 0010 0000, copyProfile FFFF 0001",
		   BAD_PARAMETER " " BAD_PARAMETER " " BAD_PARAMETER);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		sim_test(a_view_handler_finds_copies_and_compares),
		sim_test(an_edit_handler_appends_until_it_is_full),
		sim_test(the_init_methods_replace_the_command),
		sim_test(an_applet_waits_in_send_for_the_terminal_response),
		sim_test(a_command_goes_out_as_the_applet_built_it),
		sim_test(the_handlers_start_empty_and_keep_their_content_after_send),
		sim_test(the_response_handler_reads_the_terminal_response),
		sim_test(missing_objects_and_missing_bytes_have_their_own_reasons),
		sim_test(the_system_commands_are_not_for_applets),
		sim_test(timer_management_needs_the_applets_own_timer),
		sim_test(channel_commands_need_the_applets_own_channel),
		sim_test(me_profile_reads_the_terminal_profile),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
