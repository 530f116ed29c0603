/* SPDX-License-Identifier: MIT */
/* Application data in USSD strings (TS 31.115 annex A). */
#ifndef LIB_SMS_USSD_H
#define LIB_SMS_USSD_H

#include "lib/bytes.h"

/* The most that follows the coding scheme. */
#define USSD_STRING_MAX 160

/* A string of this coding starts with a packet format byte. */
#define USSD_DCS_PACKET 0x96
#define USSD_CCF_SIZE	3

enum {
	USSD_PFI_PROPRIETARY = 0x00,
	USSD_PFI_SECURED = 0x01,
	USSD_PFI_FORMAT_MASK = 0x03,
	USSD_PFI_HAS_CCF = 0x04, /* the reference, the number of parts, and this part's number */
};

/* One string. Without a concatenation control field it is part 1 of 1. */
struct ussd_part {
	uint8_t format;
	uint8_t reference;
	uint8_t count;
	uint8_t number;
	struct bytes data; /* not owned */
};

/* Returns false if @string, from its coding scheme on, is cut short or has another coding. */
bool ussd_part_parse(struct ussd_part *part, struct bytes string);

struct ussd_splitter {
	struct reader data;
	uint8_t format;
	uint8_t reference;
	uint8_t count;
	uint8_t number;
};

/* @data must outlive @splitter. Returns the number of strings, or 0 if 255 are not enough. */
size_t ussd_split(struct ussd_splitter *splitter, uint8_t format, struct bytes data,
		  uint8_t reference);

/* Appends the next string with its coding scheme. Returns false after the last. */
bool ussd_split_next(struct ussd_splitter *splitter, struct writer *out);

#endif
