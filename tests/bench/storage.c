// SPDX-License-Identifier: MIT
/*
 * Usage: storage CARD...
 *
 * Prints the syncs and bytes that a command costs on each card file, which has bench.cap. The
 * averages include SQLite's checkpoints.
 */
#include "tests/bench/bench.h"
#include "tests/support/faulty_disk.h"
#include "tools/connect/connect.h"

#define COMMANDS 2000

static void send_ok(struct connection *card, const char *command)
{
	struct response response;
	struct error err;

	must(connection_transmit(card, hex(command), &response, &err), &err);
	assert_int_equal(response_sw(&response), SW_OK);
}

/* @format gets a number that differs each time, so that no update repeats the last. */
static void measure(struct connection *card, const char *what, const char *format)
{
	const struct disk_counters *disk = faulty_disk_counters();
	char command[32];

	faulty_disk_set(DISK_HEALTHY, 0);
	for (unsigned int i = 0; i < COMMANDS; i++) {
		snprintf(command, sizeof(command), format, i);
		send_ok(card, command);
	}
	printf("    %-28s %.3f syncs, %zu bytes\n", what, (double)disk->syncs / COMMANDS,
	       disk->bytes_written / COMMANDS);
}

int main(int argc, char **argv)
{
	const struct connect_options options = { 0 };
	struct connection *card;
	struct error err;

	faulty_disk_set(DISK_HEALTHY, 0);
	for (int i = 1; i < argc; i++) {
		must(connect_card(argv[i], &options, &card, &err), &err);
		printf("  %s\n", basename(argv[i]));
		send_ok(card, "00A4080C02 2F05");
		measure(card, "READ BINARY", "00B0000002");
		measure(card, "UPDATE BINARY of 2 bytes", "00D6000002 %04X");
		send_ok(card, "00A4040007" BENCH_APPLET);
		measure(card, "an applet's counter", "8028000102");
		connection_close(card);
	}
	return 0;
}
