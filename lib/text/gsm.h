/* SPDX-License-Identifier: MIT */
/* The GSM 7-bit default alphabet with its extension table, and its packing (TS 23.038 clause 6). */
#ifndef LIB_TEXT_GSM_H
#define LIB_TEXT_GSM_H

#include "lib/bytes.h"

#define GSM_CARRIAGE_RETURN 0x0d
#define GSM_ESCAPE	    0x1b
#define SEPTET_BITS	    7

/* Reads one character from septets that have a byte each. A byte with bit 8 set is U+FFFD. */
uint32_t gsm_read(struct reader *in);

/* The number of septets that @character takes: 1, 2, or 0 if the alphabet lacks it. */
size_t gsm_size(uint32_t character);
void gsm_write(struct writer *out, uint32_t character);

/*
 * Between septets that have a byte each and packed ones. The packed ones begin after
 * @fill_bits zero bits. Unpacking stops after @count septets, or when @packed ends.
 */
void gsm_pack(struct writer *out, struct bytes septets, unsigned int fill_bits);
void gsm_unpack(struct writer *out, struct bytes packed, unsigned int fill_bits, size_t count);

#endif
