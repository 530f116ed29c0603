// SPDX-License-Identifier: MIT
#include "lib/text/bcd.h"

#include "lib/text/utf8.h"

#define FILLER	   0x0f
#define DECIMAL	   "0123456789"
#define MCC_DIGITS 3

static const char bcd_digits[] = DECIMAL "*#p?e";

static uint8_t half_byte(const uint8_t *data, size_t index)
{
	return index % 2 ? data[index / 2] >> 4 : data[index / 2] & FILLER;
}

static void decode_digits(struct bytes coded, struct writer *out)
{
	for (size_t i = 0; i < 2 * coded.len && half_byte(coded.data, i) != FILLER; i++)
		write_u8(out, bcd_digits[half_byte(coded.data, i)]);
}

char *bcd_decode(struct bytes coded, char *text, size_t size)
{
	struct writer out = string_writer(text, size);

	decode_digits(coded, &out);
	return string_finish(&out);
}

static int encode_digits(const char *text, const char *skipped, struct writer *out,
			 struct error *err)
{
	uint8_t *unfinished = NULL;

	for (const char *at = text; *at; at++) {
		const char *digit = strchr(bcd_digits, *at);

		if (strchr(skipped, *at))
			continue;
		if (!digit)
			return error_set(err, -EILSEQ, "\"%s\" has something other than digits",
					 ESCAPED(text));
		if (unfinished) {
			*unfinished = (digit - bcd_digits) << 4 | (*unfinished & FILLER);
			unfinished = NULL;
		} else if ((unfinished = write_space(out, 1))) {
			*unfinished = FILLER << 4 | (digit - bcd_digits);
		}
	}
	if (out->overflow)
		return error_set(err, -EMSGSIZE, "\"%s\" has too many digits", ESCAPED(text));
	return 0;
}

int bcd_encode(const char *digits, struct writer *out, struct error *err)
{
	return encode_digits(digits, "", out, err);
}

char *dialling_number_decode(struct bytes coded, char *text, size_t size)
{
	struct writer out = string_writer(text, size);
	struct reader in = reader_of(coded);

	if ((read_u8(&in) & TON_MASK) == (TON_NPI_INTERNATIONAL & TON_MASK))
		write_u8(&out, '+');
	decode_digits(read_rest(&in), &out);
	return string_finish(&out);
}

int dialling_number_encode(const char *number, struct writer *out, struct error *err)
{
	bool international = *number == '+';

	write_u8(out, international ? TON_NPI_INTERNATIONAL : TON_NPI_UNKNOWN);
	return encode_digits(number + international, " -()", out, err);
}

/* The half bytes that hold the three digits of the MCC, then the three of the MNC. */
static const uint8_t plmn_order[] = { 0, 1, 2, 4, 5, 3 };

char *plmn_decode(const uint8_t plmn[PLMN_SIZE], char text[PLMN_TEXT_SIZE])
{
	struct writer out = string_writer(text, PLMN_TEXT_SIZE);

	for (size_t i = 0; i < ARRAY_SIZE(plmn_order); i++) {
		uint8_t digit = half_byte(plmn, plmn_order[i]);

		if (i == MCC_DIGITS)
			write_u8(&out, '-');
		if (digit != FILLER)
			write_u8(&out, (DECIMAL "ABCDE")[digit]);
	}
	return string_finish(&out);
}

int plmn_encode(const char *text, uint8_t plmn[PLMN_SIZE], struct error *err)
{
	uint8_t halves[2 * PLMN_SIZE] = { FILLER, FILLER, FILLER, FILLER, FILLER, FILLER };
	const char *at = text;
	size_t count = 0;

	while (count < ARRAY_SIZE(plmn_order) && *at >= '0' && *at <= '9') {
		halves[plmn_order[count++]] = *at++ - '0';
		if (count == MCC_DIGITS && *at && strchr("-/ ", *at))
			at++;
	}
	if (*at || count < ARRAY_SIZE(plmn_order) - 1)
		return error_set(err, -EILSEQ, "\"%s\" is not an MCC and MNC, such as 001-01",
				 ESCAPED(text));

	for (size_t i = 0; i < PLMN_SIZE; i++)
		plmn[i] = halves[2 * i + 1] << 4 | halves[2 * i];
	return 0;
}
