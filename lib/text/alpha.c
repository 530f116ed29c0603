// SPDX-License-Identifier: MIT
/* Alpha fields: TS 102 221 annex A. */
#include "lib/text/gsm.h"
#include "lib/text/text.h"

enum {
	ALPHA_UCS2 = 0x80,
	ALPHA_HALF_PAGE = 0x81, /* a count, bits 15 to 8 of a base, then a byte for each */
	ALPHA_BASE = 0x82,	/* a count, a base, then a byte for each */
	ALPHA_PADDING = 0xff,
};

#define IS_OFFSET	0x80
#define OFFSET_MAX	0x7f
#define HALF_PAGE_SHIFT 7

/* U+FFFF, which is no character: in UCS2 it would be taken for padding. */
#define UTF8_OF_PADDING "\xef\xbf\xbf"

static uint32_t character_at(uint32_t base, uint8_t offset)
{
	return base + offset < UINT16_MAX ? base + offset : UNICODE_REPLACEMENT;
}

static void decode_with_base(struct reader *in, uint8_t coding, struct writer *out)
{
	size_t count = read_u8(in);
	uint32_t base = coding == ALPHA_BASE ? read_u16(in) : read_u8(in) << HALF_PAGE_SHIFT;
	struct reader characters = reader_of(read_bytes(in, MIN(count, in->left)));

	while (characters.left) {
		if (*characters.next & IS_OFFSET)
			utf8_write(out, character_at(base, read_u8(&characters) & OFFSET_MAX));
		else
			utf8_write(out, gsm_read(&characters));
	}
}

char *alpha_decode(struct bytes coded, char *text, size_t size)
{
	struct writer out = string_writer(text, size);
	struct reader in = reader_of(coded);
	uint8_t coding = read_u8(&in);

	if (coding == ALPHA_UCS2) {
		while (in.left >= sizeof(uint16_t) && get_be16(in.next) != UINT16_MAX)
			utf8_write(&out, utf16_read(&in, true));
	} else if (coding == ALPHA_HALF_PAGE || coding == ALPHA_BASE) {
		decode_with_base(&in, coding, &out);
	} else {
		for (in = reader_of(coded); in.left && *in.next != ALPHA_PADDING;)
			utf8_write(&out, gsm_read(&in));
	}
	return string_finish(&out);
}

/* Of the characters that are not a single septet. */
struct character_range {
	uint32_t lowest;
	uint32_t highest;
};

static struct character_range range_of(const char *text)
{
	struct character_range range = { UINT32_MAX, 0 };

	while (*text) {
		uint32_t character = utf8_next(&text);

		if (gsm_size(character) != 1) {
			range.lowest = MIN(range.lowest, character);
			range.highest = MAX(range.highest, character);
		}
	}
	return range;
}

static uint8_t shortest_coding(struct character_range range, size_t count)
{
	uint32_t half_page = range.lowest >> HALF_PAGE_SHIFT;
	size_t as_ucs2 = 1 + 2 * count;

	if (count > UINT8_MAX || range.highest > UINT16_MAX)
		return ALPHA_UCS2;
	if (half_page == range.highest >> HALF_PAGE_SHIFT && half_page <= UINT8_MAX)
		return 3 + count < as_ucs2 ? ALPHA_HALF_PAGE : ALPHA_UCS2;
	if (range.highest - range.lowest <= OFFSET_MAX)
		return 4 + count < as_ucs2 ? ALPHA_BASE : ALPHA_UCS2;
	return ALPHA_UCS2;
}

static void encode_with_base(const char *text, uint8_t coding, uint32_t base, struct writer *out)
{
	write_u8(out, utf8_length(text));
	if (coding == ALPHA_HALF_PAGE) {
		base &= ~OFFSET_MAX;
		write_u8(out, base >> HALF_PAGE_SHIFT);
	} else {
		write_u16(out, base);
	}

	while (*text) {
		uint32_t character = utf8_next(&text);

		if (gsm_size(character) == 1)
			gsm_write(out, character);
		else
			write_u8(out, IS_OFFSET | (character - base));
	}
}

int alpha_encode(const char *text, struct writer *out, struct error *err)
{
	struct character_range range = range_of(text);
	uint8_t coding = shortest_coding(range, utf8_length(text));

	if (text_is_gsm(text))
		return text_encode(TEXT_UNPACKED, text, out, err);
	if (strstr(text, UTF8_OF_PADDING))
		return error_set(err, -EILSEQ, "an alpha field cannot hold U+FFFF");

	write_u8(out, coding);
	if (coding == ALPHA_UCS2)
		return text_encode(TEXT_UCS2, text, out, err);
	encode_with_base(text, coding, range.lowest, out);
	if (out->overflow)
		return error_set(err, -EMSGSIZE, "the text is too long for %zu bytes", out->size);
	return 0;
}
