// SPDX-License-Identifier: MIT
/*
 * Usage: workloads COMMAND...
 *
 * Prints the answer of bench.cap to each command, and the least of five times in milliseconds.
 */
#include <math.h>

#include "lib/hex.h"
#include "tests/bench/bench.h"
#include "tests/support/install.h"

#define REPEATS 5

int main(int argc, char **argv)
{
	struct card *card = test_default_card();

	test_install(card, BENCH_CAP);
	assert_hex(exchange(card, "00A4040007" BENCH_APPLET), "9000");

	for (int i = 1; i < argc; i++) {
		struct bytes answer = NO_BYTES;
		double least = INFINITY;

		for (int repeat = 0; repeat < REPEATS; repeat++) {
			double start = seconds_now();
			double taken;

			answer = exchange(card, "%s", argv[i]);
			taken = seconds_now() - start;
			least = MIN(least, taken);
		}
		hex_print(stdout, answer);
		printf(" %.3f\n", least * 1000);
	}
	test_card_free(card);
	return 0;
}
