// SPDX-License-Identifier: MIT
#include "lib/apdu.h"

#define CLA_FURTHER	      0x40 /* the coding for channels 4 to 19 */
#define CLA_FURTHER_SECURE    0x20
#define CLA_FURTHER_CHANNEL   0x0f
#define CLA_CHAINING	      0x10
#define CLA_FIRST_SECURE      0x0c
#define CLA_FIRST_SECURE_GP   0x04
#define CLA_FIRST_CHANNEL     0x03
#define FIRST_FURTHER_CHANNEL 4

#define CLA_RFU_MASK 0xe0
#define CLA_RFU	     0x20
#define CLA_INVALID  0xff

/* Some terminals send extended lengths although the ATR does not offer them. */
static bool parse_extended_body(struct apdu *apdu, struct reader *in, size_t lc_max)
{
	size_t len = read_u16(in);

	if (in->overrun)
		return false;
	if (!in->left) {
		apdu->p3 = len < APDU_LE_MAX ? len : 0;
		return true;
	}
	apdu->p3 = len <= APDU_LC_MAX ? len : 0;
	apdu->data = read_bytes(in, len);
	return len && len <= lc_max && !in->overrun && (in->left == 0 || in->left == 2);
}

static inline bool parse(struct apdu *apdu, struct bytes command, size_t lc_max)
{
	struct reader in = reader_of(command);

	apdu->cla = read_u8(&in);
	apdu->ins = read_u8(&in);
	apdu->p1 = read_u8(&in);
	apdu->p2 = read_u8(&in);
	apdu->p3 = in.left ? read_u8(&in) : 0;
	apdu->data = NO_BYTES;
	if (!in.left)
		return !in.overrun;

	/* A terminal that appends Le to "no data" is tolerated. */
	if (!apdu->p3)
		return in.left == 1 || parse_extended_body(apdu, &in, lc_max);
	apdu->data = read_bytes(&in, apdu->p3);
	return !in.overrun && in.left <= 1;
}

bool apdu_parse(struct apdu *apdu, struct bytes command)
{
	return parse(apdu, command, APDU_LC_MAX);
}

bool apdu_parse_extended(struct apdu *apdu, struct bytes command, size_t lc_max)
{
	return parse(apdu, command, lc_max);
}

bool apdu_is_long(struct bytes command)
{
	struct apdu apdu;

	return parse(&apdu, command, UINT16_MAX) && apdu.data.len > APDU_LC_MAX;
}

void apdu_write(struct writer *out, const struct apdu *apdu)
{
	write_u8(out, apdu->cla);
	write_u8(out, apdu->ins);
	write_u8(out, apdu->p1);
	write_u8(out, apdu->p2);
	if (apdu->data.len)
		write_lv(out, apdu->data);
	else
		write_u8(out, apdu->p3);
}

bool cla_is_valid(uint8_t cla)
{
	return cla != CLA_INVALID && (cla & CLA_RFU_MASK) != CLA_RFU;
}

unsigned int cla_channel(uint8_t cla)
{
	if (!cla_is_valid(cla))
		return 0;
	if (cla & CLA_FURTHER)
		return FIRST_FURTHER_CHANNEL + (cla & CLA_FURTHER_CHANNEL);
	return cla & CLA_FIRST_CHANNEL;
}

bool cla_has_secure_messaging(uint8_t cla)
{
	return cla & (cla & CLA_FURTHER ? CLA_FURTHER_SECURE : CLA_FIRST_SECURE);
}

uint8_t cla_on_channel(uint8_t cla, unsigned int channel)
{
	bool secure = cla_has_secure_messaging(cla);
	uint8_t kept = cla & (CLA_PROPRIETARY | CLA_CHAINING);

	if (channel >= FIRST_FURTHER_CHANNEL)
		return kept | CLA_FURTHER | (secure ? CLA_FURTHER_SECURE : 0) |
		       (channel - FIRST_FURTHER_CHANNEL);
	if (cla & CLA_FURTHER)
		return kept | (secure ? CLA_FIRST_SECURE_GP : 0) | channel;
	return (cla & ~CLA_FIRST_CHANNEL) | channel;
}

void response_set(struct response *response, struct bytes data, uint16_t sw)
{
	struct writer out = WRITER_OF_ARRAY(response->bytes);

	write_bytes(&out, data);
	write_u16(&out, sw);
	response->len = out.len;
}
