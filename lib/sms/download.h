/* SPDX-License-Identifier: MIT */
/* Cell broadcast pages, and the envelopes that bring messages to a card (TS 31.111 clause 7.1). */
#ifndef LIB_SMS_DOWNLOAD_H
#define LIB_SMS_DOWNLOAD_H

#include "lib/bytes.h"

#define CBS_CONTENT_SIZE 82
#define CBS_PAGES_MAX	 15

/* TS 23.048 clause 7.1: the message identifiers of command packets. */
#define CBS_SECURED_FIRST 0x1080
#define CBS_SECURED_LAST  0x109f

/* TS 23.041 clause 9.4.1.2 */
struct cbs_page {
	uint16_t serial_number;
	uint16_t message_identifier;
	uint8_t dcs;
	uint8_t number; /* from 1 */
	uint8_t count;
	struct bytes content; /* not owned */
};

/* Returns false unless there is a header and some content. */
bool cbs_page_parse(struct cbs_page *page, struct bytes coded);

/* Pads the content with zeros. Sets out->overflow if it is too long. */
void cbs_page_write(struct writer *out, const struct cbs_page *page);

/* @service_centre is a TON/NPI byte and digits, and may be empty. */
void sms_pp_download_write(struct writer *out, struct bytes service_centre, struct bytes tpdu);
void cell_broadcast_download_write(struct writer *out, const struct cbs_page *page);
/* @string begins with its coding scheme. */
void ussd_download_write(struct writer *out, struct bytes string);

#endif
