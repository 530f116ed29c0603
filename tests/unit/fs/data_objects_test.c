// SPDX-License-Identifier: MIT
/* RETRIEVE DATA and SET DATA: TS 102 221 clause 11.3. */
#include "tests/unit/fs/files.h"

#define expect_tags(list) expect("80CB0080 01 5C", list "9000")

static void select_objects(uint16_t size, const char *content)
{
	add_file(files_mf, content, .type = FILE_BER_TLV, .fid = 0x2f01, .sfi = 1, .size = size);
	select_file("2F01");
}

static void select_on_channel_1(void)
{
	expect("00700000 01", "01 9000");
	expect("01A4000C 02 2F01", "9000");
}

static void objects_are_created_replaced_and_deleted(void **state)
{
	select_objects(100, "");
	expect_tags("5C00");
	expect("80DB0080 03 8001AA", "9000");
	expect("80DB0081 06 BF8100028100", "9000");
	expect("80DB0080 03 9F1F00", "9000");
	expect("80DB0080 04 8002BBCC", "9000");

	files_reload();
	expect("80CB0081 01 80", "8002BBCC 9000");
	expect("80CB0080 02 9F1F", "9F1F00 9000");
	expect_tags("5C06 80 BF8100 9F1F");

	expect("80DB0080 03 BF8100", "9000");
	expect("80DB0080 03 BF8100", "9000");
	expect("80CB0080 03 BF8100", "6A88");
	expect_tags("5C03 80 9F1F");
}

static void only_context_specific_tags_and_der_lengths_are_taken(void **state)
{
	select_objects(100, "");
	expect("80DB0080 02 5C00", "6A80");
	expect("80DB0080 02 C000", "6A80");
	expect("80DB0080 03 9F1E00", "6A80");
	expect("80DB0080 04 9F800100", "6A80");
	expect("80DB0080 04 808101AA", "6A80");
	expect("80DB0080 04 8001AABB", "6700");
	expect("80CB0080 01 4F", "6A80");
	expect("80CB00C0 01 80", "6A86");
	expect("80DB0180 02 8000", "6A86");
	expect_tags("5C00");
}

static void the_space_of_a_replaced_object_is_free_again(void **state)
{
	select_objects(6, "8002AABB");
	expect("80DB0080 03 8101CC", "6A84");
	expect("80DB0080 02 8005", "6A84");
	expect("80CB0080 01 80", "8002AABB 9000");
	expect("80DB0080 06 800401020304", "9000");
}

static void an_object_can_be_set_in_blocks(void **state)
{
	select_objects(100, "");
	expect("80DB0000 01 00", "6A86");
	expect("80DB0080 03 8005EE", "63F1");
	expect("80DB0040 03 800501", "63F1");
	expect("80DB0000 02 EEEE", "63F1");
	expect("80DB0040 01 02", "6985");
	expect("80DB0040 02 0203", "63F1");
	expect("80DB0000 03 040506", "6700");
	expect("80DB0000 02 EEEE", "9000");
	expect("80DB0040 02 0405", "9000");
	expect("80DB0000 01 06", "6A86");
	expect("80CB0080 01 80", "8005 0102030405 9000");
}

static void an_aborted_transfer_leaves_no_object(void **state)
{
	select_objects(100, "8001AA 8101BB");
	expect("80DB0080 03 800201", "63F1");
	select_file("2F01");
	expect("80DB0000 01 02", "6A86");
	expect("80CB0080 01 80", "6A88");

	expect("80DB0080 03 810201", "63F1");
	files_reload();
	select_file("2F01");
	expect_tags("5C00");
}

static void a_long_object_is_retrieved_in_blocks(void **state)
{
	uint8_t object[4 + 600] = { 0x80, 0x82, 0x02, 0x58 };
	struct bytes block;

	for (size_t i = 4; i < sizeof(object); i++)
		object[i] = i / 3;
	select_objects(1000, "");
	assert_int_equal(
		file_write(files_card, file_child(files_mf, 0x2f01), 0, BYTES_OF_ARRAY(object)), 0);

	expect_raw("80CB0080 01 80", "62F1");
	expect_raw("00C00000 00", "80820258 010102 *");
	for (int again = 0; again <= 0x40; again += 0x40) {
		block = transmit(files_card, "80CB00%02X 00", again);
		assert_memory_equal(block.data, object + 256, 256);
		assert_hex(bytes_of(block.data + 256, 2), "62F1");
	}

	expect_raw("80CB0000 00", "6C5C");
	block = transmit(files_card, "80CB0000 5C");
	assert_memory_equal(block.data, object + 512, 0x5c);
	assert_hex(bytes_of(block.data + 0x5c, 2), "9000");
	expect_raw("80CB0000 01", "6A86");
}

static void an_object_being_set_is_listed_but_kept_from_others(void **state)
{
	select_objects(10, "");
	select_on_channel_1();
	expect("81DB0080 03 800601", "63F1");

	expect_tags("5C01 80");
	expect("80CB0080 01 80", "6985");
	expect("80DB0080 01 80", "6985");
	expect("80DB0080 03 8101AA", "6A84");

	expect("00708001", "9000");
	expect("80DB0080 03 8101AA", "9000");
}

static void an_object_being_retrieved_can_be_read_but_not_changed_by_others(void **state)
{
	select_objects(10, "8001AA");
	select_on_channel_1();
	expect("81CB0080 01 80", "8001AA 9000");

	expect("80CB0080 01 80", "8001AA 9000");
	expect("80DB0080 03 8001BB", "6985");
	expect("01A4000C 02 2F01", "9000");
	expect("80DB0080 03 8001BB", "9000");
}

static void a_block_sent_again_cannot_overfill_a_file_that_has_shrunk(void **state)
{
	select_objects(10, "");
	select_on_channel_1();
	expect("81DB0080 02 8002", "63F1");
	expect("80D40100 0B 6209 83022F01 A503860102", "6985");
	expect("81DB0000 02 AABB", "9000");

	expect("80D40100 0B 6209 83022F01 A503860102", "9000");
	expect("81DB0040 02 AABB", "6A84");
	files_reload();
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		files_test(objects_are_created_replaced_and_deleted),
		files_test(only_context_specific_tags_and_der_lengths_are_taken),
		files_test(the_space_of_a_replaced_object_is_free_again),
		files_test(an_object_can_be_set_in_blocks),
		files_test(an_aborted_transfer_leaves_no_object),
		files_test(a_long_object_is_retrieved_in_blocks),
		files_test(an_object_being_set_is_listed_but_kept_from_others),
		files_test(an_object_being_retrieved_can_be_read_but_not_changed_by_others),
		files_test(a_block_sent_again_cannot_overfill_a_file_that_has_shrunk),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
