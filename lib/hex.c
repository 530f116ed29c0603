// SPDX-License-Identifier: MIT
#include "lib/hex.h"

#include <ctype.h>
#include <strings.h>

#define SEPARATORS " \t\r\n:,"
#define DIGITS	   "0123456789ABCDEF"

static uint8_t digit_value(char digit)
{
	return strchr(DIGITS, toupper(digit)) - DIGITS;
}

static int not_a_digit(const char *text, const char *at, struct error *err)
{
	size_t position = at - text + 1;

	if (isprint((unsigned char)*at))
		return error_set(err, -EINVAL, "'%c' at position %zu is not a hex digit", *at,
				 position);
	return error_set(err, -EINVAL, "byte 0x%02X at position %zu is not a hex digit",
			 (unsigned char)*at, position);
}

int hex_decode(const char *text, struct writer *out, struct error *err)
{
	const char *at = text + strspn(text, SEPARATORS);
	size_t room = writer_room(out);

	while (*at) {
		size_t digits;

		if (!strncasecmp(at, "0x", 2) && isxdigit((unsigned char)at[2]))
			at += 2;
		digits = strspn(at, DIGITS "abcdef");
		if (at[digits] && !strchr(SEPARATORS, at[digits]))
			return not_a_digit(text, at + digits, err);
		if (digits % 2)
			return error_set(err, -EINVAL,
					 "odd number of hex digits at position %zu; a byte has two",
					 (size_t)(at - text) + 1);
		for (; digits; digits -= 2, at += 2)
			write_u8(out, digit_value(at[0]) << 4 | digit_value(at[1]));
		at += strspn(at, SEPARATORS);
	}
	if (out->overflow)
		return error_set(err, -EMSGSIZE, "longer than %zu bytes", room);
	return 0;
}

int hex_decode_exact(const char *text, uint8_t *to, size_t len, struct error *err)
{
	struct writer out = writer_of(to, len);
	int ret = hex_decode(text, &out, err);

	if (!ret && out.len != len)
		return error_set(err, -EINVAL, "has %zu hex digits; it needs %zu", 2 * out.len,
				 2 * len);
	return ret;
}

char *hex_encode(struct bytes bytes, char *text, size_t size)
{
	size_t len = MIN(bytes.len, (size - 1) / 2);

	for (size_t i = 0; i < len; i++) {
		text[2 * i] = DIGITS[bytes.data[i] >> 4];
		text[2 * i + 1] = DIGITS[bytes.data[i] & 0xf];
	}
	text[2 * len] = '\0';
	return text;
}

void hex_print(FILE *file, struct bytes bytes)
{
	for (size_t i = 0; i < bytes.len; i++) {
		putc(DIGITS[bytes.data[i] >> 4], file);
		putc(DIGITS[bytes.data[i] & 0xf], file);
	}
}
