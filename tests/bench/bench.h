/* SPDX-License-Identifier: MIT */
/* What the benchmarks share. A wrong answer from the card ends a benchmark, as it ends a test. */
#ifndef TESTS_BENCH_BENCH_H
#define TESTS_BENCH_BENCH_H

#include <time.h>

#include "tests/support/default_card.h"

#define BENCH_CAP    "tests/fixtures/applets/bench.cap"
#define MENU_CAP     "tests/fixtures/applets/menu.cap"
#define BENCH_APPLET "F0554943430101"

#define KIB 1024.0

static inline double seconds_now(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec + now.tv_nsec / 1e9;
}

static inline void must(int ret, const struct error *err)
{
	if (ret)
		fail_msg("%s", err->text);
}

#endif
