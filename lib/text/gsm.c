// SPDX-License-Identifier: MIT
#include "lib/text/gsm.h"

#include <limits.h>
#include <uchar.h>

#include "lib/text/utf8.h"

#define SEPTETS	    BIT(SEPTET_BITS)
#define SEPTET_MASK (SEPTETS - 1)

/* Clause 6.2.1, a column to a line. The escape holds a place with a space. */
static const char16_t default_alphabet[SEPTETS + 1] = u"@£$¥èéùìòÇ\nØø\rÅå"
						      u"Δ_ΦΓΛΩΠΨΣΘΞ ÆæßÉ"
						      u" !\"#¤%&'()*+,-./"
						      u"0123456789:;<=>?"
						      u"¡ABCDEFGHIJKLMNO"
						      u"PQRSTUVWXYZÄÖÑÜ§"
						      u"¿abcdefghijklmno"
						      u"pqrstuvwxyzäöñüà";

/* Clause 6.2.1.1 */
static const char16_t extension_table[SEPTETS] = {
	[0x0a] = u'\f', [0x14] = u'^', [0x28] = u'{', [0x29] = u'}', [0x2f] = u'\\',
	[0x3c] = u'[',	[0x3d] = u'~', [0x3e] = u']', [0x40] = u'|', [0x65] = u'€',
};

uint32_t gsm_read(struct reader *in)
{
	uint8_t septet = read_u8(in);
	bool escaped = septet == GSM_ESCAPE && in->left;

	if (escaped)
		septet = read_u8(in);
	if (septet >= SEPTETS)
		return UNICODE_REPLACEMENT;

	/* An extension that is not defined shows as the character of the main table. */
	if (escaped && extension_table[septet])
		return extension_table[septet];
	return default_alphabet[septet];
}

static int find_septet(const char16_t *table, uint32_t character)
{
	for (unsigned int septet = 0; septet < SEPTETS; septet++)
		if (character && table[septet] == character && septet != GSM_ESCAPE)
			return septet;
	return -1;
}

size_t gsm_size(uint32_t character)
{
	if (find_septet(default_alphabet, character) >= 0)
		return 1;
	return find_septet(extension_table, character) >= 0 ? 2 : 0;
}

void gsm_write(struct writer *out, uint32_t character)
{
	int septet = find_septet(default_alphabet, character);

	if (septet < 0) {
		write_u8(out, GSM_ESCAPE);
		septet = find_septet(extension_table, character);
	}
	write_u8(out, septet & SEPTET_MASK);
}

void gsm_pack(struct writer *out, struct bytes septets, unsigned int fill_bits)
{
	unsigned int held = fill_bits;
	unsigned int bits = 0;

	for (size_t i = 0; i < septets.len; i++) {
		bits |= (septets.data[i] & SEPTET_MASK) << held;
		held += SEPTET_BITS;
		if (held >= CHAR_BIT) {
			write_u8(out, bits);
			bits >>= CHAR_BIT;
			held -= CHAR_BIT;
		}
	}
	if (held)
		write_u8(out, bits);
}

void gsm_unpack(struct writer *out, struct bytes packed, unsigned int fill_bits, size_t count)
{
	size_t end = packed.len * CHAR_BIT;

	for (size_t bit = fill_bits; count && bit + SEPTET_BITS <= end; bit += SEPTET_BITS) {
		size_t at = bit / CHAR_BIT;
		unsigned int bits = packed.data[at];

		if (at + 1 < packed.len)
			bits |= packed.data[at + 1] << CHAR_BIT;
		write_u8(out, bits >> bit % CHAR_BIT & SEPTET_MASK);
		count--;
	}
}
