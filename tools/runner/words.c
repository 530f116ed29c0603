// SPDX-License-Identifier: MIT
#include "tools/runner/words.h"

#include <strings.h>

#include "lib/hex.h"
#include "lib/text/utf8.h"
#include "tools/runner/pattern.h"

#define UNICODE_ESCAPE_DIGITS 4

/* With the spaces that come along when text is copied from a document. */
static bool is_space(uint32_t character)
{
	return character == ' ' || character == '\t' || character == '\f' ||
	       character == u'\u00a0' || character == u'\u200b' || character == u'\u202f' ||
	       character == u'\u3000' || character == u'\ufeff';
}

/* What ends a text that @opening begins, or 0 if that is no quote. */
static uint32_t closing_quote(uint32_t opening)
{
	switch (opening) {
	case '"':
	case '\'':
		return opening;
	case u'“':
		return u'”';
	case u'„':
		return u'“';
	case u'‘':
		return u'’';
	}
	return 0;
}

static uint32_t peek(const char *at)
{
	return utf8_next(&at);
}

static int read_quoted(const char **at, struct word *word, struct error *err)
{
	uint32_t closing = closing_quote(utf8_next(at));

	*word = (struct word){ .text = *at, .is_quoted = true };
	while (peek(*at) != closing) {
		if (!**at)
			return error_set(err, -EINVAL, "a text has no closing quote");
		if (utf8_next(at) == '\\')
			utf8_next(at);
	}
	word->len = *at - word->text;
	utf8_next(at);
	return 0;
}

static int read_word(const char **at, struct word *word, struct error *err)
{
	if (closing_quote(peek(*at)))
		return read_quoted(at, word, err);

	*word = (struct word){ .text = *at };
	while (**at && !is_space(peek(*at)))
		utf8_next(at);
	word->len = *at - word->text;
	return 0;
}

static void skip_spaces(const char **at)
{
	while (is_space(peek(*at)))
		utf8_next(at);
}

int words_split(const char *line, struct words *words, struct error *err)
{
	if (!utf8_is_valid(line))
		return error_set(err, -EILSEQ, "this line is not UTF-8; save the file as UTF-8");

	skip_spaces(&line);
	words->count = 0;
	words->start = words->end = line;

	for (; *line && *line != '#'; skip_spaces(&line)) {
		int ret;

		if (words->count == WORDS_MAX)
			return error_set(err, -EINVAL, "a line has at most %d words", WORDS_MAX);
		ret = read_word(&line, &words->list[words->count++], err);
		if (ret)
			return ret;
		words->end = line;
	}
	return 0;
}

bool word_is(const struct word *word, const char *keyword, size_t len)
{
	return !word->is_quoted && word->len == len && !strncasecmp(word->text, keyword, len);
}

static int decode_unicode_escape(const char **at, const char *end, struct writer *out,
				 struct error *err)
{
	char digits[UNICODE_ESCAPE_DIGITS + 1];
	uint8_t value[sizeof(uint16_t)];

	snprintf(digits, sizeof(digits), "%.*s", (int)(end - *at), *at);
	if (hex_decode_exact(digits, value, sizeof(value), err))
		return error_set(err, -EINVAL, "\\u needs four hex digits");
	utf8_write(out, get_be16(value));
	*at += UNICODE_ESCAPE_DIGITS;
	return 0;
}

static int decode_escape(const char **at, const char *end, struct writer *out, struct error *err)
{
	uint32_t escaped = *at < end ? utf8_next(at) : 0;

	if (escaped == 'u')
		return decode_unicode_escape(at, end, out, err);
	if (escaped == 'n' || escaped == 'r')
		write_u8(out, escaped == 'n' ? '\n' : '\r');
	else if (escaped == '\\' || escaped == '*' || escaped == '"' || escaped == '\'')
		write_u8(out, escaped);
	else
		return error_set(err, -EINVAL,
				 "the escapes are \\n \\r \\uXXXX \\\" \\' \\* and \\\\");
	return 0;
}

int word_decode(const struct word *word, bool wildcards, struct writer *out, struct error *err)
{
	const char *at = word->text;
	const char *end = at + word->len;
	int ret = 0;

	while (!ret && at < end) {
		char byte = *at++;

		if (byte == '\\')
			ret = decode_escape(&at, end, out, err);
		else
			write_u8(out, byte == '*' && wildcards ? WILD_RUN : byte);
	}
	return ret;
}
