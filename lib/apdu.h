/* SPDX-License-Identifier: MIT */
/* Commands and responses as T=0 carries them (TS 102 221 clauses 7.3 and 10). */
#ifndef LIB_APDU_H
#define LIB_APDU_H

#include "lib/bytes.h"
#include "lib/instructions.h"
#include "lib/status_words.h"

#define APDU_HEADER_SIZE  5
#define APDU_LC_MAX	  255
#define APDU_LE_MAX	  256
#define APDU_COMMAND_MAX  (APDU_HEADER_SIZE + APDU_LC_MAX + 1)
#define APDU_RESPONSE_MAX (APDU_LE_MAX + 2)
#define ATR_MIN		  2
#define ATR_MAX		  33
#define LOGICAL_CHANNELS  20

/* ISO/IEC 7816-3 clause 12.1.3: Lc takes three bytes, and Le two. */
#define APDU_EXTENDED_HEADER_SIZE 7
#define APDU_EXTENDED_SIZE(lc)	  (APDU_EXTENDED_HEADER_SIZE + (lc) + 2)

#define CLA_ISO		0x00
#define CLA_PROPRIETARY 0x80
#define CLA_GSM		0xa0

struct apdu {
	uint8_t cla;
	uint8_t ins;
	uint8_t p1;
	uint8_t p2;
	uint8_t p3;	   /* Lc if there is data, otherwise Le; 0 if the command had neither */
	struct bytes data; /* not owned */
};

struct response {
	size_t len; /* at least 2: the data, then the status word */
	uint8_t bytes[APDU_RESPONSE_MAX];
};

struct atr {
	size_t len;
	uint8_t bytes[ATR_MAX];
};

/*
 * Takes a command of any case and reduces it to what T=0 would send: Le after data is
 * dropped, and extended lengths that fit in P3 are shortened. Returns false if the lengths
 * do not add up.
 */
bool apdu_parse(struct apdu *apdu, struct bytes command);

/* The same with up to @lc_max bytes of data. P3 is 0 if it cannot hold their number. */
bool apdu_parse_extended(struct apdu *apdu, struct bytes command, size_t lc_max);

/* Whether @command is well-formed, and has more data than one T=0 command carries. */
bool apdu_is_long(struct bytes command);

void apdu_write(struct writer *out, const struct apdu *apdu);

static inline size_t apdu_le(const struct apdu *apdu)
{
	return apdu->p3 ? apdu->p3 : APDU_LE_MAX;
}

static inline uint16_t apdu_p1p2(const struct apdu *apdu)
{
	return apdu->p1 << 8 | apdu->p2;
}

/* TS 102 221 clause 10.1.1: the class byte. One that ISO/IEC 7816-4 reserves has channel 0. */
bool cla_is_valid(uint8_t cla);
unsigned int cla_channel(uint8_t cla);
uint8_t cla_on_channel(uint8_t cla, unsigned int channel);
bool cla_has_secure_messaging(uint8_t cla);

static inline struct bytes response_data(const struct response *response)
{
	return bytes_of(response->bytes, response->len - 2);
}

static inline uint16_t response_sw(const struct response *response)
{
	return get_be16(response->bytes + response->len - 2);
}

static inline struct bytes response_bytes(const struct response *response)
{
	return bytes_of(response->bytes, response->len);
}

/* @data has at most APDU_LE_MAX bytes. */
void response_set(struct response *response, struct bytes data, uint16_t sw);

#endif
