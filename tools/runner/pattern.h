/* SPDX-License-Identifier: MIT */
/*
 * Texts and bytes with wildcards. A pattern is a string in which bytes that UTF-8 never
 * uses stand for the wildcards. A pattern of bytes is upper-case hex.
 */
#ifndef TOOLS_RUNNER_PATTERN_H
#define TOOLS_RUNNER_PATTERN_H

#include "lib/bytes.h"
#include "lib/error.h"

#define WILD_RUN   '\xff' /* any characters, or any whole bytes */
#define WILD_DIGIT '\xfe' /* any hex digit */
#define WILD_OR	   '\xfd' /* between alternatives */

/*
 * Turns hex as people write it into a pattern, in place. Its wildcards are "?", "." or "x" for
 * a digit, and "*". A "|" separates alternatives.
 */
int pattern_compile_hex(char *text, struct error *err);

bool pattern_matches_text(const char *pattern, const char *text);
bool pattern_matches_bytes(const char *pattern, struct bytes bytes);

#endif
