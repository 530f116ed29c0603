// SPDX-License-Identifier: MIT
#include "tools/runner/pattern.h"

#include <ctype.h>
#include <strings.h>

#include "lib/hex.h"
#include "tools/terminal/terminal.h"

#define SEPARATORS " :,"

/* "0x" begins a group only if digits follow it: alone, it is a zero and a wildcard. */
static bool is_hex_prefix(const char *group)
{
	return !strncasecmp(group, "0x", 2) && isxdigit((unsigned char)group[2]);
}

static int compile_group(const char *group, size_t len, char **to, struct error *err)
{
	size_t digits = 0;

	for (size_t i = is_hex_prefix(group) ? 2 : 0; i < len; i++) {
		unsigned char letter = group[i];

		if (letter == '*' && digits % 2)
			break;
		if (letter != '*' && !isxdigit(letter) && !strchr("?.xX", letter))
			return error_set(err, -EINVAL, "the bytes are neither hex nor ? or *");

		digits += letter != '*';
		if (letter == '*')
			*(*to)++ = WILD_RUN;
		else
			*(*to)++ = isxdigit(letter) ? toupper(letter) : WILD_DIGIT;
	}
	return digits % 2 ? error_set(err, -EINVAL, "a byte needs two hex digits, or ??") : 0;
}

static int compile_alternative(const char *text, char **to, struct error *err)
{
	const char *group = text + strspn(text, SEPARATORS);

	while (*group) {
		size_t len = strcspn(group, SEPARATORS);
		int ret = compile_group(group, len, to, err);

		if (ret)
			return ret;
		group += len + strspn(group + len, SEPARATORS);
	}
	return 0;
}

int pattern_compile_hex(char *text, struct error *err)
{
	bool has_alternatives = strchr(text, '|');
	char *to = text;

	while (text) {
		const char *start = to;
		int ret = compile_alternative(strsep(&text, "|"), &to, err);

		if (ret)
			return ret;
		if (has_alternatives && to == start)
			return error_set(err, -EINVAL, "| needs bytes on both of its sides");
		*to++ = text ? WILD_OR : '\0';
	}
	return 0;
}

/* On a mismatch, the last run that was passed takes @stride more characters. */
static bool matches(const char *pattern, const char *text, size_t stride)
{
	const char *after_run = NULL;
	const char *run_end = NULL;

	while (*text) {
		if (*pattern == WILD_RUN) {
			after_run = ++pattern;
			run_end = text;
		} else if (*pattern == *text || *pattern == WILD_DIGIT) {
			pattern++;
			text++;
		} else if (after_run) {
			run_end += stride;
			pattern = after_run;
			text = run_end;
		} else {
			return false;
		}
	}
	while (*pattern == WILD_RUN)
		pattern++;
	return !*pattern || *pattern == WILD_OR;
}

bool pattern_matches_text(const char *pattern, const char *text)
{
	return matches(pattern, text, 1);
}

bool pattern_matches_bytes(const char *pattern, struct bytes bytes)
{
	const char *text = HEX_TEXT(bytes, CARD_ANSWER_MAX + sizeof(uint16_t));

	while (!matches(pattern, text, 2)) {
		pattern = strchr(pattern, WILD_OR);
		if (!pattern)
			return false;
		pattern++;
	}
	return true;
}
