/* SPDX-License-Identifier: MIT */
/* SMS-DELIVER and SMS-SUBMIT, and their user data (TS 23.040 clause 9.2). */
#ifndef LIB_SMS_TPDU_H
#define LIB_SMS_TPDU_H

#include <time.h>

#include "lib/text/text.h"

#define SMS_USER_DATA_MAX  140
#define SMS_ADDRESS_MAX	   12
#define SMS_TIMESTAMP_SIZE 7
#define SMS_TPDU_MAX	   164

/* The first octet. */
enum {
	SMS_DELIVER = 0x00,
	SMS_SUBMIT = 0x01,
	SMS_TYPE_MASK = 0x03,
	SMS_NO_MORE_MESSAGES = 0x04, /* TP-MMS */
	SMS_VALIDITY_RELATIVE = 0x10,
	SMS_VALIDITY_MASK = 0x18, /* TP-VPF */
	SMS_HAS_HEADER = 0x40,	  /* TP-UDHI */
};

#define SMS_PID_DATA_DOWNLOAD 0x7f
#define SMS_DCS_CLASS_2	      0x12 /* ORed with an enum text_coding */
#define SMS_DCS_CLASS_2_DATA  0xf6

/* Clause 9.2.3.24: the information elements of a user data header. */
enum {
	SMS_IEI_CONCATENATION = 0x00,
	SMS_IEI_CONCATENATION_16 = 0x08,
	SMS_IEI_COMMAND_PACKET = 0x70,
	SMS_IEI_RESPONSE_PACKET = 0x71,
};

/* The bytes are not owned. */
struct sms {
	uint8_t first_octet;
	uint8_t reference;    /* TP-MR, in SMS-SUBMIT */
	struct bytes address; /* TP-OA or TP-DA as coded: a count of digits, TON/NPI, digits */
	uint8_t pid;
	uint8_t dcs;
	struct bytes time;	/* TP-SCTS, or TP-VP if the first octet says there is one */
	uint8_t udl;		/* in septets if the text is packed, otherwise in bytes */
	struct bytes user_data; /* with the header */
};

struct sms_concatenation {
	uint16_t reference;
	uint8_t count;
	uint8_t number; /* from 1 */
};

/*
 * Returns false for another type of TPDU, or one that is cut short. Ignores what follows the
 * user data, such as the padding of an EF.SMS record.
 */
bool sms_parse(struct sms *sms, struct bytes tpdu);
void sms_write(struct writer *out, const struct sms *sms);

static inline bool sms_is_submit(const struct sms *sms)
{
	return (sms->first_octet & SMS_TYPE_MASK) == SMS_SUBMIT;
}

/*
 * Gives the header's elements, without its length byte, and the bytes after it. Returns false
 * if the header is longer than the user data.
 */
bool sms_header_and_body(const struct sms *sms, struct bytes *header, struct bytes *body);

/* Finds the last element with @iei, which is the one that counts. */
bool sms_find_element(struct bytes header, uint8_t iei, struct bytes *value);

/* Returns false if there is no such element, or it is one that a receiver must ignore. */
bool sms_find_concatenation(struct bytes header, struct sms_concatenation *concatenation);

/* Whether the text is packed. If so, the second appends a byte for each septet after the header. */
bool sms_counts_septets(uint8_t dcs);
void sms_read_septets(struct writer *out, const struct sms *sms);

/* The user data after the header. 8-bit data is read as the GSM alphabet. */
char *sms_text(const struct sms *sms, char *text, size_t size);

/*
 * Writes @sms with this user data in place of its own, and sets TP-UDHI and TP-UDL to fit. If
 * sms->dcs says packed, @body has a septet in each byte. Sets out->overflow if @body is longer
 * than sms_body_room().
 */
void sms_write_with(struct writer *out, const struct sms *sms, struct bytes header,
		    struct bytes body);
size_t sms_body_room(uint8_t dcs, size_t header_len);

/* Clause 9.1.2.5. Encoding takes a dialling number. */
char *sms_address_decode(struct bytes address, char *text, size_t size);
int sms_address_encode(const char *number, struct writer *out, struct error *err);

/* Clause 9.2.3.11, with the zone taken from tm_gmtoff. */
void sms_timestamp_write(struct writer *out, const struct tm *time);

#endif
