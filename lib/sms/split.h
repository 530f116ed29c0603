/* SPDX-License-Identifier: MIT */
/* A message of any length as one TPDU, or as concatenated ones (TS 23.040 clause 9.2.3.24.1). */
#ifndef LIB_SMS_SPLIT_H
#define LIB_SMS_SPLIT_H

#include "lib/sms/tpdu.h"

struct sms_splitter {
	struct sms sms;
	struct bytes header;
	struct reader body;
	struct sms_concatenation part;
};

/*
 * Prepares TPDUs like @sms. The elements in @header go in the first one only, as TS 31.115
 * wants for a secured packet. @body is as for sms_write_with(). All must outlive @splitter.
 * Returns the number of TPDUs, or 0 if 255 are not enough.
 */
size_t sms_split(struct sms_splitter *splitter, const struct sms *sms, struct bytes header,
		 struct bytes body, uint8_t reference);

/* Appends the next TPDU, of at most SMS_TPDU_MAX bytes. Returns false after the last. */
bool sms_split_next(struct sms_splitter *splitter, struct writer *out);

#endif
