// SPDX-License-Identifier: MIT
#include "tests/support/test.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "lib/hex.h"

struct bytes hex(const char *text)
{
	static uint8_t *buffers[64];
	static size_t next;
	uint8_t **buffer = &buffers[next++ % ARRAY_SIZE(buffers)];
	size_t size = strlen(text) / 2 + 1;
	struct error err;
	struct writer out;

	free(*buffer);
	*buffer = malloc(size);
	out = writer_of(*buffer, size);
	if (hex_decode(text, &out, &err))
		fail_msg("bad hex in a test: %s", err.text);
	return writer_bytes(&out);
}

static bool digits_match(const char *digits, const char *pattern)
{
	for (; *pattern; pattern++) {
		if (*pattern == ' ')
			continue;
		if (*pattern == '*')
			return true;
		if (!*digits || (*pattern != '.' && toupper(*pattern) != *digits))
			return false;
		digits++;
	}
	return !*digits;
}

/* The caller frees the result. */
static char *digits_of(struct bytes bytes)
{
	size_t size = HEX_TEXT_SIZE(bytes.len);

	return hex_encode(bytes, malloc(size), size);
}

bool hex_matches(struct bytes actual, const char *pattern)
{
	char *digits = digits_of(actual);
	bool matches = digits_match(digits, pattern);

	free(digits);
	return matches;
}

void assert_hex_at(struct bytes actual, const char *pattern, const char *file, int line)
{
	char *digits;

	if (hex_matches(actual, pattern))
		return;
	digits = digits_of(actual);
	print_error("expected %s\n     got %s\n", pattern, digits);
	free(digits);
	_fail(file, line);
}

void assert_contains_at(const char *text, const char *part, const char *file, int line)
{
	if (text && strstr(text, part))
		return;
	print_error("expected \"%s\" in \"%s\"\n", part, text ? text : "(null)");
	_fail(file, line);
}
