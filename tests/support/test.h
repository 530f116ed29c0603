/* SPDX-License-Identifier: MIT */
/* What every cmocka test includes: the framework, and bytes written as hex. */
#ifndef TESTS_SUPPORT_TEST_H
#define TESTS_SUPPORT_TEST_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include <cmocka.h>

#include "lib/bytes.h"

/* Decodes hex, spaces allowed. The result stays valid for the next 63 calls. */
struct bytes hex(const char *text);

/* In @pattern, spaces are ignored, "." matches any digit and a final "*" matches the rest. */
bool hex_matches(struct bytes actual, const char *pattern);

#define assert_hex(actual, pattern) assert_hex_at(actual, pattern, __FILE__, __LINE__)
void assert_hex_at(struct bytes actual, const char *pattern, const char *file, int line);

#define assert_contains(text, part) assert_contains_at(text, part, __FILE__, __LINE__)
void assert_contains_at(const char *text, const char *part, const char *file, int line);

#endif
