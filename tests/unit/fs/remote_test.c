// SPDX-License-Identifier: MIT
/* How the file commands differ in a remote script: TS 102 226 clause 7.1. */
#include "runtime/command.h"
#include "tests/unit/fs/files.h"

static struct session session;

#define expect_remote(command, response) assert_hex(run_remotely(command), response)

static void open_session(void)
{
	session = (struct session){ .card = files_card, .origin = FROM_REMOTE };
	fs_context_init(files_card, &session.files, NULL,
			(struct access_rights){ .kind = ACCESS_FULL });
}

/* There is room for 400 bytes of response data. */
static struct bytes run_remotely(const char *command)
{
	static uint8_t response[400 + 2];
	struct writer out = writer_of(response, sizeof(response) - 2);
	const struct command *row;
	struct apdu apdu;
	uint16_t sw;

	assert_true(apdu_parse(&apdu, hex(command)));
	row = command_find(&apdu, &sw);
	assert_true(row && row->flags & COMMAND_REMOTE);

	sw = row->handler(&session, &apdu, &out);
	put_be16(response + out.len, sw);
	return bytes_of(response, out.len + 2);
}

static void le_00_reads_to_the_end_of_the_file_or_record(void **state)
{
	struct bytes response;

	add_ef(files_mf, "", 0x2f01, .sfi = 1, .size = 500);
	add_file(files_mf, "1122", .type = FILE_LINEAR_FIXED, .fid = 0x2f02, .sfi = 2,
		 .record_size = 2);
	open_session();

	assert_int_equal(run_remotely("00B081C8 00").len, 300 + 2);
	response = run_remotely("00B00000 00");
	assert_hex(bytes_of(response.data + 399, 3), "FF 62F1");
	expect_remote("00B001F2 03", "FFFF 6282");
	expect_remote("00B20114 00", "1122 9000");
}

static void retrieve_data_gives_a_long_object_at_once(void **state)
{
	uint8_t object[4 + 300] = { 0x80, 0x82, 0x01, 0x2c };
	struct file *ef = add_file(files_mf, "", .type = FILE_BER_TLV, .fid = 0x2f01, .sfi = 1,
				   .size = 400);

	assert_int_equal(file_write(files_card, ef, 0, BYTES_OF_ARRAY(object)), 0);
	open_session();
	assert_int_equal(run_remotely("80CB0081 01 80").len, sizeof(object) + 2);

	expect("80DB0081 01 80", "6985");
	fs_context_release(files_card, &session.files);
	expect("80DB0081 01 80", "9000");
}

static void a_script_on_the_mf_reaches_no_adf(void **state)
{
	files_add_adf("A000000087", 0x7ff0);
	open_session();

	expect_remote("00A4040C 05 A000000087", "6A86");
	expect_remote("00A4000C 02 7FF0", "6A82");
	expect_remote("00A4080C 02 7FFF", "6A82");
	expect_remote("00E40000 02 7FF0", "6A82");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		files_test(le_00_reads_to_the_end_of_the_file_or_record),
		files_test(retrieve_data_gives_a_long_object_at_once),
		files_test(a_script_on_the_mf_reaches_no_adf),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
