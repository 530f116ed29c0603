// SPDX-License-Identifier: MIT
/* A stored card that works for a long time needs no more memory or disk than it did early on. */
#include <sys/stat.h>

#include "tests/support/faulty_disk.h"
#include "tests/support/install.h"
#include "tests/support/memory.h"
#include "tests/support/network.h"
#include "tests/unit/store/card_files.h"
#include "tools/libuicc/uicc.h"

#define COMMANDS	1000000
#define EARLY_ON	100000
#define HEAP_SLACK	4096 /* less than a byte for each round that writes */
#define ROUNDS_TO_WRITE 8

#define SELECT_DEMO "80C2000009 D307 82020181 900180"

struct exchange {
	const char *command;
	const char *answer;
};

static const struct exchange reading[] = {
	{ SELECT_USIM, "9000" },	 { "00A4000402 6F07", "61.." },
	{ "00C0000001", "62 61.." },	 { "00B0000009", "08*" },
	{ "00A4000C02 ABCD", "6A82" },	 { "80F2000000", "6C.." },
	{ "0070000001", "01 9000" },	 { "01A4040006 F0554943D101", "9000" },
	{ "8110000003 010203", "6103" }, { "01C0000003", "010203 9000" },
	{ "8140000000", "6F00" },	 { "0070800100", "9000" },
	{ "A0A4000002 3F00", "9F.." },	 { "00FF000000", "6D00" },
	{ "00A4080C02 2F00", "9000" },	 { "00B2010426", "61*" },
};

/* The user opens the applet's menu and leaves it again, which the applet counts. */
static const struct exchange toolkit_session[] = {
	{ "8010000004 FFFFFFFF", "91.." },
	{ "FETCH", "D0*" },
	{ "801400000C 8103012500 82028281 830100", "9000" },
	{ SELECT_DEMO, "91.." },
	{ "FETCH", "D0*" },
	{ "801400000C 8103012400 82028281 830110", "9000" },
};

static struct connection *card;
static struct response response;
static size_t sent;

static void transmit_bytes(struct bytes command, const char *answer)
{
	struct error err;

	assert_int_equal(connection_transmit(card, command, &response, &err), 0);
	assert_hex(response_bytes(&response), answer);
	sent++;
}

static void run_exchanges(const struct exchange *exchanges, size_t count)
{
	for (size_t i = 0; i < count; i++) {
		uint8_t fetch[] = { CLA_PROPRIETARY, INS_FETCH, 0, 0, SW2(response_sw(&response)) };
		bool is_fetch = !strcmp(exchanges[i].command, "FETCH");

		transmit_bytes(is_fetch ? BYTES_OF_ARRAY(fetch) : hex(exchanges[i].command),
			       exchanges[i].answer);
	}
}

static void write_round(const struct card *keys, unsigned int number)
{
	struct challenge challenge = network_challenge(keys, number);
	uint8_t update[] = { CLA_ISO, INS_UPDATE_BINARY, 0, 0, 1, number };
	struct error err;

	assert_int_equal(connection_reset(card, &err), 0);
	run_exchanges(toolkit_session, ARRAY_SIZE(toolkit_session));
	transmit_bytes(hex("00A4080C02 2F05"), "9000");
	transmit_bytes(BYTES_OF_ARRAY(update), "9000");
	transmit_bytes(hex(SELECT_USIM), "9000");
	transmit_bytes(BYTES_OF_ARRAY(challenge.command), "6135");
}

static off_t size_of_log(const char *path)
{
	char log[4096];
	struct stat status;

	snprintf(log, sizeof(log), "%s-wal", path);
	assert_int_equal(stat(log, &status), 0);
	return status.st_size;
}

static void a_million_commands_leave_memory_and_the_log_flat(void **state)
{
	struct card *keys = test_default_card();
	const char *path = card_files_make();
	unsigned int round = 0;
	size_t heap = 0;
	off_t log = 0;

	faulty_disk_set(DISK_HEALTHY, 0);
	assert_int_equal(uicc_install(path, "tests/fixtures/applets/menu.cap"), 0);
	card = card_files_connect(path);

	while (sent < COMMANDS) {
		if (round++ % ROUNDS_TO_WRITE == 0)
			write_round(keys, round);
		run_exchanges(reading, ARRAY_SIZE(reading));
		if (!heap && sent >= EARLY_ON) {
			heap = heap_in_use();
			log = size_of_log(path);
		}
	}
	assert_in_range(heap_in_use(), heap - HEAP_SLACK, heap + HEAP_SLACK);
	assert_in_range(size_of_log(path), log, log + log / 10);
	connection_close(card);
	test_card_free(keys);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_million_commands_leave_memory_and_the_log_flat),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
