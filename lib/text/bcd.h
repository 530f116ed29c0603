/* SPDX-License-Identifier: MIT */
/*
 * Digits in half bytes, the first in the low half, with F as filler: ICCIDs, dialling numbers
 * and times. Decoders and encoders behave as those of lib/text/text.h.
 */
#ifndef LIB_TEXT_BCD_H
#define LIB_TEXT_BCD_H

#include "lib/bytes.h"
#include "lib/error.h"

/* TS 24.008 clause 10.5.4.7: the type of number, with the ISDN numbering plan. */
#define TON_NPI_UNKNOWN	      0x81
#define TON_NPI_INTERNATIONAL 0x91
#define TON_MASK	      0x70
#define TON_ALPHANUMERIC      0x50

/* The values A to E are "*", "#", "p" (a pause), "?" (any digit) and "e", as in EF.ADN. */
char *bcd_decode(struct bytes coded, char *text, size_t size);
int bcd_encode(const char *digits, struct writer *out, struct error *err);

/*
 * A TON/NPI byte and digits. An international number begins with "+". Encoding skips the
 * spaces, hyphens and brackets that people put in numbers.
 */
char *dialling_number_decode(struct bytes coded, char *text, size_t size);
int dialling_number_encode(const char *number, struct writer *out, struct error *err);

/* A number from 0 to 99 in one byte. */
static inline uint8_t bcd_pair(unsigned int value)
{
	return value % 10 << 4 | value / 10 % 10;
}

static inline unsigned int bcd_pair_value(uint8_t pair)
{
	return (pair & 0x0f) * 10 + (pair >> 4);
}

/* TS 24.008 clause 10.5.1.3: a network's MCC and MNC, as text such as "001-01". */
#define PLMN_SIZE      3
#define PLMN_TEXT_SIZE sizeof("001-001")

char *plmn_decode(const uint8_t plmn[PLMN_SIZE], char text[PLMN_TEXT_SIZE]);

/* Takes five or six digits, with or without a hyphen, slash or space after the third. */
int plmn_encode(const char *text, uint8_t plmn[PLMN_SIZE], struct error *err);

#endif
