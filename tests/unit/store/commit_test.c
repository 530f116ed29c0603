// SPDX-License-Identifier: MIT
/* What a command costs the disk, and what happens when the disk fails it. */
#include "tests/support/faulty_disk.h"
#include "tests/unit/store/card_files.h"

#define SELECT_EF_PL "00A4000C02 2F05"
#define READ_EF_PL   "00B0000002"
#define WRITE_FRENCH "00D6000002 6672"
#define WRITE_GERMAN "00D6000002 6465"
#define WRONG_ADM1   "0020000A08 3030303030303030"
#define ADM1_TRIES   "0020000A00"

#define send card_files_send

static struct connection *fresh_card(void)
{
	struct connection *card;

	faulty_disk_set(DISK_HEALTHY, 0);
	card = card_files_connect(card_files_make());
	assert_hex(send(card, SELECT_EF_PL), "9000");
	return card;
}

static struct connection *restart(struct connection *card, const char *path)
{
	connection_close(card);
	faulty_disk_set(DISK_HEALTHY, 0);
	card = card_files_connect(path);
	assert_hex(send(card, SELECT_EF_PL), "9000");
	return card;
}

static void a_read_touches_no_storage_and_a_write_syncs_once(void **state)
{
	const struct disk_counters *disk = faulty_disk_counters();
	struct connection *card = fresh_card();

	faulty_disk_set(DISK_HEALTHY, 0);
	assert_hex(send(card, SELECT_EF_PL), "9000");
	assert_hex(send(card, READ_EF_PL), "656E 9000");
	assert_int_equal(disk->operations, 0);

	/* The first write also starts the log. */
	assert_hex(send(card, WRITE_FRENCH), "9000");
	faulty_disk_set(DISK_HEALTHY, 0);
	assert_hex(send(card, WRITE_GERMAN), "9000");
	assert_int_equal(disk->syncs, 1);
	assert_in_range(disk->bytes_written, 1, 2 * 4096);
	connection_close(card);
}

static void a_failed_write_gives_6581_and_the_card_goes_on(void **state)
{
	const char *path = card_files_make();

	for (unsigned int operations = 0;; operations++) {
		struct connection *card = fresh_card();
		struct bytes answer;

		faulty_disk_set(DISK_FAILS_ONCE, operations);
		answer = send(card, WRITE_FRENCH);
		if (!faulty_disk_counters()->fault_happened) {
			assert_true(operations > 1);
			connection_close(card);
			return;
		}
		assert_hex(answer, "6581");
		assert_hex(send(card, READ_EF_PL), "656E 9000");
		assert_hex(send(card, WRITE_GERMAN), "9000");

		card = restart(card, path);
		assert_hex(send(card, READ_EF_PL), "6465 9000");
		connection_close(card);
	}
}

static void a_full_disk_leaves_memory_and_disk_agreeing(void **state)
{
	const char *path = card_files_make();
	struct connection *card = fresh_card();

	faulty_disk_set(DISK_FULL, 0);
	assert_hex(send(card, WRITE_FRENCH), "6581");
	assert_hex(send(card, "A0D6000002 6672"), "9240");
	assert_hex(send(card, READ_EF_PL), "656E 9000");
	card = restart(card, path);
	assert_hex(send(card, READ_EF_PL), "656E 9000");
	connection_close(card);
}

static void a_full_disk_does_not_tell_a_right_pin_from_a_wrong_one(void **state)
{
	struct connection *card = fresh_card();

	faulty_disk_set(DISK_FULL, 0);
	assert_hex(send(card, WRONG_ADM1), "6581");
	assert_hex(send(card, VERIFY_ADM1), "6581");
	assert_hex(send(card, ADM1_TRIES), "63CA");
	assert_hex(send(card, "00A4000C02 2F00"), "9000");
	assert_hex(send(card, "00440000"), "6982");
	connection_close(card);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_read_touches_no_storage_and_a_write_syncs_once),
		cmocka_unit_test(a_failed_write_gives_6581_and_the_card_goes_on),
		cmocka_unit_test(a_full_disk_leaves_memory_and_disk_agreeing),
		cmocka_unit_test(a_full_disk_does_not_tell_a_right_pin_from_a_wrong_one),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
