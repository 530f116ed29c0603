// SPDX-License-Identifier: MIT
/* TS 102 241 clause 6.2: EVENT_EXTERNAL_FILE_UPDATE and EVENT_REMOTE_FILE_UPDATE. */
#include "runtime/cat/extension.h"
#include "tests/support/default_card.h"
#include "tests/unit/toolkit/probe.h"

#define EXTERNAL 124
#define REMOTE	 125

#define USIM	    "A0000000871002FF49FF0589"
#define WATCH	    "registerFiles 007C 00 "
#define WATCH_USIM  "registerFiles 007C 0C" USIM " "
#define WATCH_FAR   "registerFiles 007D 00 "
#define TRANSPARENT "3F007F4A6F01"
#define LINEAR	    "3F007F4A6F02"

static void watch(const char *script)
{
	assert_string_equal(probe_install('A', PLAIN, script), "");
	probe_on('A', EXTERNAL, "envelope, dump");
	probe_on('A', REMOTE, "envelope, dump");
	assert_hex(exchange(card, "00A4000C02 7F4A"), "9000");
}

static void send_to(uint16_t fid, const char *command)
{
	assert_hex(exchange(card, "00A4000C02 %04X", fid), "9000");
	assert_hex(exchange(card, "%s", command), "9000");
}

/* Runs commands as remote file management does, with full access. */
static void run_remote_script(const char *const *commands)
{
	struct session session = { .card = card, .origin = FROM_REMOTE };
	uint8_t response[APDU_LE_MAX];

	fs_context_init(card, &session.files, NULL, (struct access_rights){ .kind = ACCESS_FULL });
	for (; *commands; commands++) {
		struct writer out = WRITER_OF_ARRAY(response);
		struct apdu apdu;
		uint16_t sw;

		assert_true(apdu_parse(&apdu, hex(*commands)));
		assert_int_equal(command_find(&apdu, &sw)->handler(&session, &apdu, &out), SW_OK);
	}
	fs_context_release(card, &session.files);
	cat_remote_script_ended(card);
	handset_status();
}

static void update_binary_gives_the_path_the_offset_and_the_length(void **state)
{
	watch(WATCH "01" TRANSPARENT);
	probe_on('A', EXTERNAL, "envelope, getTag, dump, response");

	assert_hex(exchange(card, "00D6810203 AABBCC"), "9000");
	assert_journal("A:124 D8 82028281920701" TRANSPARENT "3B0400020003 HANDLER_NOT_AVAILABLE");
}

static void a_record_is_given_by_its_absolute_number(void **state)
{
	watch(WATCH "01" LINEAR);
	send_to(0x6f02, "00DC000302 AABB");

	assert_journal("A:124 82028281920701" LINEAR "3B0400030002");
}

static void increase_gives_the_record_length(void **state)
{
	watch(WATCH "01 3F007F4A6F03");
	exchange(card, "00A4000C02 6F03");

	assert_hex(exchange(card, "8032000001 05"), "000005 05 9000");
	assert_journal("A:124 820282819207013F007F4A6F033B0400010003");
}

static void set_data_counts_when_the_object_is_whole_or_deleted(void **state)
{
	watch(WATCH "01 3F007F4A6F04");
	exchange(card, "00A4000C02 6F04");

	assert_hex(exchange(card, "80DB008004 9F2002AA"), "63F1");
	assert_journal("");
	assert_hex(exchange(card, "80DB000001 BB"), "9000");
	assert_journal("A:124 820282819207013F007F4A6F043B029F203B0102");
	assert_hex(exchange(card, "80DB008002 9F20"), "9000");
	assert_journal("A:124 820282819207013F007F4A6F043B029F20");
}

#define DELETED(tag) "A:124 820282819207013F007F4A6F043B01" tag

static void an_abandoned_set_data_counts_as_a_deletion(void **state)
{
	watch(WATCH "01 3F007F4A6F04");
	exchange(card, "00A4000C02 6F04");

	exchange(card, "80DB008003 8102AA");
	exchange(card, "80DB008003 8202AA");
	assert_journal(DELETED("81"));
	exchange(card, "80DB008003 8301AA");
	assert_journal(DELETED("82") " " DELETED("83") "3B0101");

	exchange(card, "80DB008003 8402AA");
	handset_status();
	assert_journal("");
	exchange(card, "00A4000C02 6F01");
	assert_journal(DELETED("84"));
}

static void a_set_data_cut_off_by_power_loss_is_reported_once_in_the_next_session(void **state)
{
	watch(WATCH "01 3F007F4A6F04");
	exchange(card, "00A4000C02 6F04");
	exchange(card, "80DB008003 8102AA");

	card = test_card_reload(card);
	handset_status();
	assert_journal(DELETED("81"));
	card = test_card_reload(card);
	handset_status();
	assert_journal("");
}

static void a_file_in_an_adf_comes_with_the_aid(void **state)
{
	watch(WATCH_USIM "01 3F007FFF7F4A6F01");
	send_to(0x6f01, "00D6000001 AA");
	assert_journal("");

	exchange(card, SELECT_USIM);
	exchange(card, "00A4000C02 7F4A");
	send_to(0x6f01, "00D6000001 AA");
	assert_journal("A:124 820282819209013F007FFF7F4A6F01AF0C" USIM "3B0400000001");
}

static void a_df_stands_for_its_own_efs_and_triggers_once(void **state)
{
	watch(WATCH "03 3F00 3F007F4A" TRANSPARENT);
	probe_on('A', EXTERNAL, "state");
	send_to(0x6f01, "00D6000001 AA");
	send_to(0x6f02, "00DC010402 AABB");
	assert_run('A', "deregisterFiles 007C 01 3F007F4A", "A:124 0000 A:124 0000");

	send_to(0x6f02, "00DC010402 AABB");
	assert_journal("");
	send_to(0x6f01, "00D6000001 AA");
	assert_journal("A:124 0000");
}

static void a_view_names_its_current_file(void **state)
{
	watch("registerView 007C 02 7F4A 6F01");
	probe_on('A', EXTERNAL, "deregisterView 007C 02 7F4A 6F01, isEventSet 007C");
	card = test_card_reload(card);
	exchange(card, "00A4000C02 7F4A");

	send_to(0x6f01, "00D6000001 AA");
	send_to(0x6f01, "00D6000001 AA");
	assert_journal("A:124 00");
}

static void failed_updates_and_those_of_applets_trigger_nobody(void **state)
{
	watch(WATCH "01" TRANSPARENT);

	assert_hex(exchange(card, "00D6810901 AA"), "6B00");
	assert_run('A', "updateBinary 02 7F4A 6F01 AA", "");
}

static void the_two_events_are_registered_and_cleared_apart(void **state)
{
	watch(WATCH "01" TRANSPARENT ", " WATCH_FAR "01" TRANSPARENT);
	assert_run('A', "clearEvent 007C, isEventSet 007C, isEventSet 007D", "00 01");

	send_to(0x6f01, "00D6000001 AA");
	assert_journal("");
}

static void a_wrong_registration_changes_nothing(void **state)
{
	watch("");

	assert_run('A', "registerFiles 0007 00 01" TRANSPARENT, "EVENT_NOT_ALLOWED");
	assert_run('A', "registerFiles 0001 00 01" TRANSPARENT, "EVENT_NOT_SUPPORTED");
	assert_run('A', "registerFiles 007C 04A0000000 01" TRANSPARENT, "SystemException(1)");
	assert_run('A', WATCH "02" TRANSPARENT "3F007F", "BAD_INPUT_PARAMETER");
	assert_run('A', WATCH "01 7F4A6F01", "BAD_INPUT_PARAMETER");
	assert_run('A', "isEventSet 007C", "00");
}

static void a_terminated_file_cannot_be_registered(void **state)
{
	watch("");
	send_to(0x6f01, "00E8000000");

	assert_run('A', WATCH "01" TRANSPARENT, "UICCException(11)");
}

static void a_remote_script_is_one_event_with_each_applets_own_files(void **state)
{
	static const char *const script[] = {
		"00A4080C04 7F4A6F01", "00D6000001 AA",	  "00A4000C02 6F02",
		"00DC020402 AABB",     "00D6810402 AABB", NULL,
	};

	watch(WATCH_FAR "02" TRANSPARENT LINEAR);
	probe_install('B', WITH_PRIORITY("02"), WATCH_FAR "01" LINEAR);
	probe_install('C', PLAIN, WATCH_FAR "01 3F007F4A6F03, " WATCH "01" LINEAR);
	probe_on('B', REMOTE, "envelope, dump");

	run_remote_script(script);
	assert_journal("A:125 82028381921303" TRANSPARENT LINEAR TRANSPARENT
		       "3B04000000013B04000200023B0400040002"
		       " B:125 82028381920701" LINEAR "3B0400020002");
	run_remote_script((const char *const[]){ NULL });
	assert_journal("");
}

static void a_file_that_the_same_script_deletes_is_left_out(void **state)
{
	static const char *const script[] = {
		"00A4080C04 7F4A6F01", "00D6000001 AA",	  "00A4000C02 6F02",
		"00DC020402 AABB",     "00E4000002 6F01", NULL,
	};

	watch(WATCH_FAR "01 3F007F4A");

	run_remote_script(script);
	assert_journal("A:125 82028381920701" LINEAR "3B0400020002");
}

static void a_long_remote_script_is_cut_to_one_file_list(void **state)
{
	const char *script[102] = { "00A4080C04 7F4A6F01" };

	for (size_t i = 1; i <= 100; i++)
		script[i] = "00D6000001 AA";
	watch(WATCH_FAR "01" TRANSPARENT);
	probe_on('A', REMOTE,
		 "envelope, findAndCopyPart 12 01 0000 0001, findTLV 3B 2A, findTLV 3B 2B");

	/* 42 paths of 6 bytes */
	run_remote_script(script);
	assert_journal("A:125 2A 02 00");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		probe_test(update_binary_gives_the_path_the_offset_and_the_length),
		probe_test(a_record_is_given_by_its_absolute_number),
		probe_test(increase_gives_the_record_length),
		probe_test(set_data_counts_when_the_object_is_whole_or_deleted),
		probe_test(an_abandoned_set_data_counts_as_a_deletion),
		probe_test(a_set_data_cut_off_by_power_loss_is_reported_once_in_the_next_session),
		probe_test(a_file_in_an_adf_comes_with_the_aid),
		probe_test(a_df_stands_for_its_own_efs_and_triggers_once),
		probe_test(a_view_names_its_current_file),
		probe_test(failed_updates_and_those_of_applets_trigger_nobody),
		probe_test(the_two_events_are_registered_and_cleared_apart),
		probe_test(a_wrong_registration_changes_nothing),
		probe_test(a_terminated_file_cannot_be_registered),
		probe_test(a_remote_script_is_one_event_with_each_applets_own_files),
		probe_test(a_file_that_the_same_script_deletes_is_left_out),
		probe_test(a_long_remote_script_is_cut_to_one_file_list),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
