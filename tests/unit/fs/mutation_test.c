// SPDX-License-Identifier: MIT
/* Damaged commands neither crash the card nor leave it with files that it cannot load again. */
#include <stdlib.h>

#include "lib/apdu.h"
#include "lib/hex.h"
#include "runtime/parts.h"
#include "tests/support/records.h"
#include "tests/unit/fs/files.h"

#define CARDS 30
#define STEPS 1000

#define ACTIVE "8A0105" OPEN

static const char *const commands[] = {
	"00E00000 1E 621C 82024121 83022F01" ACTIVE "80020120",
	"00E00000 26 6224 820442210020 83022F06" ACTIVE "80020040 A504C2029000",
	"00E00000 23 6221 820446210003 83022F02" ACTIVE "80020009 880110",
	"00E00000 23 6221 82027921 83022F03" ACTIVE "80020008 A503860120",
	"00E00000 18 6216 82020121 83022F04 8A0105 8B032F0601 80020002 8800",
	"00E00000 22 6220 82027821 83027F10" ACTIVE "C606900180830101",
	"00E00000 21 621F 82027821 83027FF0 8405A000000087" ACTIVE,
	"00E40000 02 2F01",
	"00E40000 00",
	"80D40000 0E 620C 83022F01 800120 A503C10100",
	"80D40100 0B 6209 83022F03 A503860109",
	"00A40004 02 2F03",
	"00A40804 02 2F04",
	"00A40004 00",
	"00A40404 05 A000000087",
	"80F20000 00",
	"00B08100 10",
	"00D68102 03 010203",
	"00DC0134 20 800103 A010" KEY("01") KEY("0A") "800140" ALWAYS "FFFFFFFFFFFF",
	"00DC0013 03 000001",
	"00B20012 03",
	"00A20116 03 0C00 01",
	"80328200 02 0101",
	"80DB0083 04 8006AABB",
	"80DB0083 05 9F2002AABB",
	"80DB0000 02 CCDD",
	"80DB0040 02 CCDD",
	"80CB0083 01 5C",
	"80CB0083 01 80",
	"80CB0040 02",
	"00040000 02 2F02",
	"00440000 02 2F02",
	"A0A40000 02 2F04",
	"A0A20012 01 FF",
	"A0F20000 16",
};

static void send_damaged(unsigned int *seed)
{
	struct bytes original = hex(commands[rand_r(seed) % ARRAY_SIZE(commands)]);
	uint8_t command[APDU_COMMAND_MAX];

	memcpy(command, original.data, original.len);
	if (command[0] != CLA_GSM)
		command[0] |= rand_r(seed) % 2;

	/* The class and instruction stay, and so does the length of the data. */
	while (rand_r(seed) % 2) {
		size_t at = 2 + rand_r(seed) % (original.len - 2);

		if (at != 4 || original.len == APDU_HEADER_SIZE)
			command[at] += rand_r(seed) % 2 ? rand_r(seed) % 5 - 2 : rand_r(seed) % 256;
	}
	transmit(files_card, "%s", HEX_TEXT(bytes_of(command, original.len), APDU_COMMAND_MAX));
}

static void assert_same_files(const struct file *a, const struct file *b)
{
	for (; a && b; a = file_next_sibling(a), b = file_next_sibling(b)) {
		assert_int_equal(file_id_of(a), file_id_of(b));
		assert_int_equal(file_attributes(a)->size, file_attributes(b)->size);
		assert_int_equal(file_attributes(a)->life_cycle, file_attributes(b)->life_cycle);
		assert_true(bytes_equal(file_content(a), file_content(b)));
		assert_same_files(file_first_child(a), file_first_child(b));
	}
	assert_ptr_equal(a, b);
}

static void assert_store_agrees(void)
{
	struct card *copy = NULL;
	struct error err;

	test_card_save(files_card);
	if (card_load(files_card->shared, &test_card_records(files_card)->source, &copy, &err))
		fail_msg("%s", err.text);
	assert_same_files(files_mf, fs_mf(copy));
	card_free(copy);
}

static void the_store_agrees_with_memory_after_damaged_commands(void **state)
{
	for (unsigned int card = 0; card < CARDS; card++) {
		unsigned int seed = card;

		files_set_up(NULL);
		expect("00700001", "9000");
		for (int step = 1; step <= STEPS; step++) {
			send_damaged(&seed);
			if (step % 100 == 0)
				assert_store_agrees();
		}
		assert_non_null(file_first_child(files_mf));
		files_tear_down(NULL);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(the_store_agrees_with_memory_after_damaged_commands),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
