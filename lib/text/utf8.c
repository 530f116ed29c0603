// SPDX-License-Identifier: MIT
#include "lib/text/utf8.h"

#include <stdarg.h>
#include <stdio.h>

#define UNICODE_LAST	  0x10ffff
#define HIGH_SURROGATE	  0xd800
#define LOW_SURROGATE	  0xdc00
#define SURROGATE_BITS	  10
#define FIRST_ASTRAL	  0x10000
#define CONTINUATION	  0x80
#define CONTINUATION_BITS 6
#define CONTINUATION_MASK 0x3f

/* RFC 3629 clause 3, by the number of continuation bytes. */
static const struct {
	uint8_t lead;
	uint8_t lead_mask;
	uint32_t first;
} forms[UTF8_CHARACTER_MAX] = {
	{ 0x00, 0x80, 0 },
	{ 0xc0, 0xe0, 0x80 },
	{ 0xe0, 0xf0, 0x800 },
	{ 0xf0, 0xf8, FIRST_ASTRAL },
};

static bool is_surrogate(uint32_t unit, uint32_t kind)
{
	return unit >> SURROGATE_BITS == kind >> SURROGATE_BITS;
}

static bool is_character(uint32_t value)
{
	return value && value <= UNICODE_LAST && !is_surrogate(value, HIGH_SURROGATE) &&
	       !is_surrogate(value, LOW_SURROGATE);
}

uint32_t utf8_next(const char **text)
{
	const uint8_t *at = (const uint8_t *)*text;
	uint32_t character;
	size_t more = 0;

	if (!*at)
		return 0;
	++*text;

	while ((*at & forms[more].lead_mask) != forms[more].lead)
		if (++more == ARRAY_SIZE(forms))
			return UNICODE_INVALID;
	character = *at & ~forms[more].lead_mask;
	for (size_t i = 1; i <= more; i++) {
		if ((at[i] & ~CONTINUATION_MASK) != CONTINUATION)
			return UNICODE_INVALID;
		character = character << CONTINUATION_BITS | (at[i] & CONTINUATION_MASK);
	}
	if (character < forms[more].first || !is_character(character))
		return UNICODE_INVALID;

	*text += more;
	return character;
}

bool utf8_is_valid(const char *text)
{
	while (*text)
		if (utf8_next(&text) == UNICODE_INVALID)
			return false;
	return true;
}

size_t utf8_length(const char *text)
{
	size_t length = 0;

	while (utf8_next(&text))
		length++;
	return length;
}

void utf8_write(struct writer *out, uint32_t character)
{
	size_t more = ARRAY_SIZE(forms) - 1;
	uint8_t *space;

	if (!is_character(character))
		character = UNICODE_REPLACEMENT;
	while (character < forms[more].first)
		more--;

	space = write_space(out, more + 1);
	if (!space)
		return;
	for (size_t i = more; i > 0; i--, character >>= CONTINUATION_BITS)
		space[i] = CONTINUATION | (character & CONTINUATION_MASK);
	space[0] = forms[more].lead | character;
}

void string_printf(struct writer *out, const char *format, ...)
{
	va_list args;
	int len;

	va_start(args, format);
	len = vsnprintf((char *)out->data + out->len, writer_room(out) + 1, format, args);
	va_end(args);
	write_space(out, len);
}

bool unicode_is_control(uint32_t character)
{
	static const struct {
		uint32_t first, last;
	} ranges[] = {
		{ 0x0000, 0x001f }, /* C0 */
		{ 0x007f, 0x009f }, /* DEL and C1 */
		{ 0x061c, 0x061c }, /* the Arabic letter mark */
		{ 0x200e, 0x200f }, /* direction marks */
		{ 0x2028, 0x202e }, /* line and paragraph separators, embeddings, overrides */
		{ 0x2066, 0x2069 }, /* isolates */
	};

	for (size_t i = 0; i < ARRAY_SIZE(ranges); i++)
		if (character >= ranges[i].first && character <= ranges[i].last)
			return true;
	return false;
}

static void write_escaped(struct writer *out, uint32_t character, bool in_quotes)
{
	if (character == '\n')
		string_printf(out, "\\n");
	else if (character == '\r')
		string_printf(out, "\\r");
	else if (in_quotes && (character == '"' || character == '\\'))
		string_printf(out, "\\%c", (char)character);
	else if (unicode_is_control(character))
		string_printf(out, "\\u%04X", character);
	else
		utf8_write(out, character);
}

static char *escape(const char *text, bool in_quotes, char *escaped, size_t size)
{
	struct writer out = string_writer(escaped, size);

	while (*text)
		write_escaped(&out, utf8_next(&text), in_quotes);
	return string_finish(&out);
}

char *utf8_escape(const char *text, char *escaped, size_t size)
{
	return escape(text, true, escaped, size);
}

char *utf8_escape_controls(const char *text, char *escaped, size_t size)
{
	return escape(text, false, escaped, size);
}

static uint16_t read_unit(struct reader *in, bool big_endian)
{
	uint16_t unit = read_u16(in);

	return big_endian ? unit : __builtin_bswap16(unit);
}

uint32_t utf16_read(struct reader *in, bool big_endian)
{
	uint32_t high = read_unit(in, big_endian);
	struct reader ahead = *in;
	uint32_t low = read_unit(&ahead, big_endian);

	if (!is_surrogate(high, HIGH_SURROGATE) || !is_surrogate(low, LOW_SURROGATE))
		return is_character(high) ? high : UNICODE_REPLACEMENT;
	*in = ahead;
	return FIRST_ASTRAL + ((high - HIGH_SURROGATE) << SURROGATE_BITS) + (low - LOW_SURROGATE);
}

void utf16_write(struct writer *out, uint32_t character)
{
	if (character >= FIRST_ASTRAL) {
		character -= FIRST_ASTRAL;
		write_u16(out, HIGH_SURROGATE + (character >> SURROGATE_BITS));
		character = LOW_SURROGATE + character % BIT(SURROGATE_BITS);
	}
	write_u16(out, character);
}

bool utf16_is_high_surrogate(uint16_t unit)
{
	return is_surrogate(unit, HIGH_SURROGATE);
}
