// SPDX-License-Identifier: MIT
/* The records of Documentation/records/files.rst, what a save costs, and what cards share. */
#include "runtime/parts.h"
#include "tests/support/records.h"
#include "tests/unit/fs/files.h"

#define CHUNK  256
#define HEADER 64

struct record {
	const char *kind;
	int64_t id;
	const char *value;
};

static void put(const struct record *record)
{
	struct record_sink *sink = &test_card_records(files_card)->sink;

	sink->put(sink, record->kind, record->id, hex(record->value));
}

static int load_copy(struct card **copy, struct error *err)
{
	return card_load(files_card->shared, &test_card_records(files_card)->source, copy, err);
}

/* Written from the manual. Every later version has to read these. */
static void format_1_loads(void **state)
{
	static const struct record records[] = {
		{ "file", 2,
		  "00000001 00000000 01 FFFF 00 05 00 00 0000 0000 05A000000087 028C00 00 0101 00000000" },
		{ "file", 3,
		  "00000002 00000000 02 6F01 01 05 00 00 0102 0000 00 048C020100 00 00 00000000" },
		{ "file", 5,
		  "00000002 00000000 04 6F02 02 05 00 02 0006 0000 00 048C020100 00 00 00000002" },
		{ "file", 6,
		  "00000002 00000000 05 6F03 03 05 01 00 0010 0004 00 048C020100 00 00 00000004 EE" },
		{ "file", 7,
		  "00000001 00000003 02 2F01 04 04 00 00 0102 0000 00 048C020100 03C00140 00 00000000" },
		{ "file-content", 3 * 256 + 1, "AA" },
		{ "file-content", 5 * 256, "2222 3333 1111" },
		{ "file-content", 6 * 256, "8002BB" },
		{ "file-system", 0, "00000009" },
		{ "pin", 2 * 256 + 0x82, "01" PIN2 "02 03" PUK2 "09 0A 00000000" },
	};

	test_card_save(files_card);
	for (size_t i = 0; i < ARRAY_SIZE(records); i++)
		put(&records[i]);
	files_reload();

	expect("00B08400 01", "FF 9000");
	expect("00B000FF 03", "FFAAFF 9000");
	expect("00A4040C 05 A000000087", "9000");
	expect("00B20114 02", "1111 9000");
	expect("00B20314 02", "3333 9000");
	expect("80CB0083 01 80", "8002BBFF 9000");
	expect("00200082", "63C2");
	expect("002C0082", "63C9");
	assert_int_equal(file_id_of(add_df(files_mf, 0x7f10)), 10);
}

static void damaged_records_are_refused(void **state)
{
	static const struct record records[] = {
		{ "file", 3, "00000001 00000000 02 2F02 00 05" },
		{ "file", 3,
		  "00000009 00000000 02 2F02 00 05 00 00 0001 0000 00 028C00 00 00 00000000" },
		{ "file", 3,
		  "00000002 00000000 02 2F02 00 05 00 00 0001 0000 00 028C00 00 00 00000000" },
		{ "file", 3,
		  "00000000 00000000 00 3F00 00 05 00 00 0000 0000 00 028C00 00 00 00000000" },
		{ "file", 3,
		  "00000001 00000001 02 2F02 00 05 00 00 0001 0000 00 028C00 00 00 00000000" },
		{ "file", 3,
		  "00000001 00000000 09 2F02 00 05 00 00 0001 0000 00 028C00 00 00 00000000" },
		{ "file", 3,
		  "00000001 00000000 02 2F01 00 05 00 00 0001 0000 00 028C00 00 00 00000000" },
		{ "file", 3,
		  "00000001 00000000 04 2F02 00 05 00 00 0002 0000 00 028C00 00 00 00000000" },
		{ "file", 3,
		  "00000001 00000000 04 2F02 00 05 00 01 0002 0000 00 028C00 00 00 00000002" },
		{ "file", 3,
		  "00000001 00000000 05 2F02 00 05 00 00 0002 0000 00 028C00 00 00 00000002" },
		{ "file", -1,
		  "00000001 00000000 02 2F02 00 05 00 00 0001 0000 00 028C00 00 00 00000000" },
		{ "file-content", 1 * 256, "00" },
		{ "file-content", 2 * 256, "000000" },
		{ "file-content", 2 * 256 + 1, "00" },
		{ "file-content", -1, "00" },
		{ "file-system", 0, "00" },
		{ "pin", 0x02, "01" PIN2 "04 03" PUK2 "00 00 00000000" },
		{ "pin", 0x09, "01" PIN2 "03 03" PUK2 "00 00 00000000" },
		{ "pin", 2 * 256 + 0x81, "01" PIN2 "03 03" PUK2 "00 00 00000000" },
	};
	struct record_sink *sink = &test_card_records(files_card)->sink;
	struct card *copy;
	struct error err;

	add_ef(files_mf, "", 0x2f01, .size = 2);
	test_card_save(files_card);
	for (size_t i = 0; i < ARRAY_SIZE(records); i++) {
		put(&records[i]);
		if (load_copy(&copy, &err) != -EBADMSG)
			fail_msg("row %zu was not refused", i);
		sink->erase(sink, records[i].kind, records[i].id, records[i].id);
	}
	files_reload();
}

static void a_save_costs_what_changed(void **state)
{
	uint8_t zeros[250 * 200] = { 0 };
	struct file *binary = add_ef(files_mf, "", 0x2f01, .sfi = 1, .size = sizeof(zeros));
	struct file *cyclic = add_file(files_mf, "", .type = FILE_CYCLIC, .fid = 0x2f02, .sfi = 2,
				       .size = 100 * 200, .record_size = 100);

	file_write(files_card, binary, 0, BYTES_OF_ARRAY(zeros));
	file_write(files_card, cyclic, 0, bytes_of(zeros, 100 * 200));
	files_reload();
	assert_int_equal(test_card_save(files_card), 0);

	expect("00D68100 01 00", "9000");
	expect("00B00000 01", "00 9000");
	assert_int_equal(test_card_save(files_card), 0);

	expect("00D67000 01 AA", "9000");
	assert_in_range(test_card_save(files_card), 1, CHUNK + 1);
	expect("80328200 01 01", "00*");
	assert_in_range(test_card_save(files_card), 1, 2 * CHUNK + HEADER);
}

static void the_number_of_a_deleted_file_is_never_given_again(void **state)
{
	file_id deleted = file_id_of(add_ef(files_mf, "AA", 0x2f01));

	expect("00E40000 02 2F01", "9000");
	files_reload();
	assert_true(file_id_of(add_ef(files_mf, "", 0x2f01, .size = 1)) > deleted);
	assert_null(fs_file(files_card, deleted));
}

static void cards_share_equal_files_until_one_changes(void **state)
{
	struct file *mine = add_ef(files_mf, "1122", 0x2f01, .sfi = 1);
	const struct file *theirs;
	struct card *copy;
	struct error err;

	test_card_save(files_card);
	assert_int_equal(load_copy(&copy, &err), 0);
	theirs = file_child(fs_mf(copy), 0x2f01);
	assert_ptr_equal(file_content(theirs).data, file_content(mine).data);
	assert_ptr_equal(file_attributes(theirs), file_attributes(mine));

	expect("00D68100 01 AA", "9000");
	expect("00040000 00", "9000");
	assert_hex(file_content(theirs), "1122");
	assert_int_equal(file_attributes(theirs)->life_cycle, FILE_ACTIVATED);
	card_free(copy);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		files_test(format_1_loads),
		files_test(damaged_records_are_refused),
		files_test(a_save_costs_what_changed),
		files_test(the_number_of_a_deleted_file_is_never_given_again),
		files_test(cards_share_equal_files_until_one_changes),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
