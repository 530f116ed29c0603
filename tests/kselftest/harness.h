/* SPDX-License-Identifier: MIT */
/* The kernel's test harness, and the helpers for tests that use lines. */
#ifndef TESTS_KSELFTEST_HARNESS_H
#define TESTS_KSELFTEST_HARNESS_H

/* These come first: the harness defines ARRAY_SIZE only if nobody has. */
#include "tests/kselftest/lines.h"
#include "tests/kselftest/pattern_card.h"

#include <kselftest_harness.h>

#endif
