// SPDX-License-Identifier: MIT
/*
 * Usage: applets COUNT...
 *
 * Prints what each applet costs on a card with that many instances of bench.cap.
 */
#include <stdlib.h>

#include "tests/bench/bench.h"
#include "tests/support/install.h"
#include "tests/support/memory.h"

#define PROFILE	 "{ extends: default, memory: { transient: 131072 } }"
#define INSTANCE "F05549434301F0%02X"
#define REPEATS	 100

static void put_nothing(struct record_sink *sink, const char *kind, int64_t id, struct bytes value)
{
}

static void erase_nothing(struct record_sink *sink, const char *kind, int64_t first, int64_t last)
{
}

/* The card makes its records, and the cost of keeping them is left to the storage benchmark. */
static void save(struct card *card)
{
	struct record_sink sink = { put_nothing, erase_nothing };
	struct error err;

	must(card_save(card, &sink, &err), &err);
}

static double install_all(struct card *card, unsigned int count)
{
	double start = seconds_now();
	char aid[2 * AID_MAX + 1];

	for (unsigned int i = 0; i < count; i++) {
		snprintf(aid, sizeof(aid), INSTANCE, i);
		test_install_with(card, BENCH_CAP, BENCH_APPLET, aid, NULL);
	}
	return seconds_now() - start;
}

static double use_all(struct card *card, unsigned int count)
{
	double start = seconds_now();

	for (unsigned int i = 0; i < count * REPEATS; i++) {
		assert_hex(exchange(card, "00A4040008" INSTANCE, i % count), "9000");
		assert_hex(exchange(card, "8028000102"), ".... 9000");
		save(card);
	}
	return (seconds_now() - start) / REPEATS;
}

static void measure(unsigned int count)
{
	struct card *card = test_card_from_profile(PROFILE);
	double installing;
	size_t memory;

	/* The package, and what the libraries set up at their first use, are not counted. */
	test_install(card, BENCH_CAP);
	memory = heap_in_use();
	installing = install_all(card, count);
	memory = heap_in_use() - memory;

	printf("  %3u applets, for each: %.0f us to install, %.1f us to select and run, %zu bytes\n",
	       count, installing / count * 1e6, use_all(card, count) / count * 1e6, memory / count);
	test_card_free(card);
}

int main(int argc, char **argv)
{
	for (int i = 1; i < argc; i++)
		measure(strtoul(argv[i], NULL, 10));
	return 0;
}
