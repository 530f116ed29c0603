/* SPDX-License-Identifier: MIT */
/*
 * The TLV codings of TS 101 220 clause 7.1. They share the length field and differ in the
 * tag. A tag is held as the number that its bytes spell: 0x62, 0x9f70, 0x7f0123.
 */
#ifndef LIB_TLV_H
#define LIB_TLV_H

#include "lib/bytes.h"

enum tlv_coding {
	TLV_BER,	   /* tags of one to three bytes, as in ISO/IEC 7816-4 */
	TLV_COMPREHENSION, /* one byte, or 7F and two; the top bit is the CR flag */
	TLV_BYTE_TAG,	   /* always one byte, as the toolkit's outer BER-TLVs have */
};

#define TLV_COMPREHENSION_REQUIRED 0x80

struct tlv {
	uint32_t tag; /* as coded, CR flag included */
	struct bytes value;
	struct bytes whole;
};

/* Each returns false, with in->overrun set, if the field is malformed or cut short. */
bool tlv_read_tag(struct reader *in, enum tlv_coding coding, uint32_t *tag);
bool tlv_read_length(struct reader *in, size_t *len);

/* Returns false at the end, and for a malformed object; in->overrun tells them apart. */
bool tlv_next(struct reader *in, enum tlv_coding coding, struct tlv *tlv);

/* Finds the first object with @tag, whatever its CR flag. */
bool tlv_find(struct bytes list, enum tlv_coding coding, uint32_t tag, struct tlv *tlv);
bool tlv_list_is_valid(struct bytes list, enum tlv_coding coding);

/* A COMPREHENSION-TLV tag without its CR flag. */
uint32_t tlv_plain_tag(uint32_t tag);

size_t tlv_length_size(size_t len);
size_t tlv_size(uint32_t tag, size_t len);

void tlv_write_tag(struct writer *out, uint32_t tag);
void tlv_write_length(struct writer *out, size_t len);
void tlv_write(struct writer *out, uint32_t tag, struct bytes value);
void tlv_write_number(struct writer *out, uint32_t tag, uint64_t value, size_t len);

/* For a value of unknown length: write it between the two, and pass on the mark. */
size_t tlv_open(struct writer *out, uint32_t tag);
void tlv_close(struct writer *out, size_t mark);

#endif
