// SPDX-License-Identifier: MIT
#include "lib/sms/tpdu.h"

#include <limits.h>
#include <stdlib.h>

#include "lib/text/bcd.h"
#include "lib/text/gsm.h"

#define SEPTETS_MAX	(SMS_USER_DATA_MAX * CHAR_BIT / SEPTET_BITS)
#define DIGIT_BITS	4
#define DIGIT_FILLER	0x0f
#define DCS_COMPRESSED	0x20
#define DCS_NOT_GENERAL 0x80
#define ZONE_UNIT	(15 * 60)
#define ZONE_NEGATIVE	0x08

/* Clause 9.2.3.16: compressed text is counted in bytes, whatever its alphabet. */
bool sms_counts_septets(uint8_t dcs)
{
	if ((dcs & (DCS_NOT_GENERAL | DCS_COMPRESSED)) == DCS_COMPRESSED)
		return false;
	return text_coding_of_sms(dcs) == TEXT_PACKED;
}

static size_t time_size(const struct sms *sms)
{
	uint8_t validity = sms->first_octet & SMS_VALIDITY_MASK;

	if (sms_is_submit(sms) && !validity)
		return 0;
	if (sms_is_submit(sms) && validity == SMS_VALIDITY_RELATIVE)
		return 1;
	return SMS_TIMESTAMP_SIZE;
}

static struct bytes read_address(struct reader *in)
{
	struct reader ahead = *in;
	size_t digits = read_u8(&ahead);

	return read_bytes(in, 2 + DIV_ROUND_UP(digits, 2));
}

bool sms_parse(struct sms *sms, struct bytes tpdu)
{
	struct reader in = reader_of(tpdu);
	size_t len;

	sms->first_octet = read_u8(&in);
	sms->reference = sms_is_submit(sms) ? read_u8(&in) : 0;
	sms->address = read_address(&in);
	sms->pid = read_u8(&in);
	sms->dcs = read_u8(&in);
	sms->time = read_bytes(&in, time_size(sms));
	sms->udl = read_u8(&in);

	len = sms_counts_septets(sms->dcs) ? DIV_ROUND_UP(sms->udl * SEPTET_BITS, CHAR_BIT) :
					     sms->udl;
	sms->user_data = read_bytes(&in, len);
	return !in.overrun && (sms->first_octet & SMS_TYPE_MASK) <= SMS_SUBMIT;
}

void sms_write(struct writer *out, const struct sms *sms)
{
	write_u8(out, sms->first_octet);
	if (sms_is_submit(sms))
		write_u8(out, sms->reference);
	write_bytes(out, sms->address);
	write_u8(out, sms->pid);
	write_u8(out, sms->dcs);
	write_bytes(out, sms->time);
	write_u8(out, sms->udl);
	write_bytes(out, sms->user_data);
}

bool sms_header_and_body(const struct sms *sms, struct bytes *header, struct bytes *body)
{
	struct reader in = reader_of(sms->user_data);

	*header = sms->first_octet & SMS_HAS_HEADER ? read_lv(&in) : NO_BYTES;
	*body = read_rest(&in);
	return !in.overrun;
}

bool sms_find_element(struct bytes header, uint8_t iei, struct bytes *value)
{
	struct reader in = reader_of(header);
	bool found = false;

	while (in.left) {
		uint8_t this_iei = read_u8(&in);
		struct bytes this_value = read_lv(&in);

		if (this_iei == iei) {
			*value = this_value;
			found = true;
		}
	}
	/* A header whose last element has too few bytes is ignored as a whole. */
	return found && !in.overrun;
}

bool sms_find_concatenation(struct bytes header, struct sms_concatenation *concatenation)
{
	struct bytes value;
	size_t reference_size;
	struct reader in;

	if (sms_find_element(header, SMS_IEI_CONCATENATION, &value))
		reference_size = 1;
	else if (sms_find_element(header, SMS_IEI_CONCATENATION_16, &value))
		reference_size = 2;
	else
		return false;

	in = reader_of(value);
	concatenation->reference = read_number(&in, reference_size);
	concatenation->count = read_u8(&in);
	concatenation->number = read_u8(&in);
	return reader_finished(&in) && concatenation->number &&
	       concatenation->number <= concatenation->count;
}

/* Clause 9.2.3.24: packed text begins at the first septet's boundary after the header. */
static size_t header_septets(size_t header_size)
{
	return DIV_ROUND_UP(header_size * CHAR_BIT, SEPTET_BITS);
}

static unsigned int fill_bits(size_t header_size)
{
	return header_septets(header_size) * SEPTET_BITS - header_size * CHAR_BIT;
}

static char *decode_septets(struct bytes packed, unsigned int fill, size_t count, char *text,
			    size_t size)
{
	uint8_t buffer[UINT8_MAX];
	struct writer septets = WRITER_OF_ARRAY(buffer);

	gsm_unpack(&septets, packed, fill, count);
	return text_decode(TEXT_UNPACKED, writer_bytes(&septets), text, size);
}

void sms_read_septets(struct writer *out, const struct sms *sms)
{
	struct bytes header, body;
	size_t header_size, skipped;

	sms_header_and_body(sms, &header, &body);
	header_size = sms->user_data.len - body.len;
	skipped = MIN(header_septets(header_size), sms->udl);
	gsm_unpack(out, body, fill_bits(header_size), sms->udl - skipped);
}

char *sms_text(const struct sms *sms, char *text, size_t size)
{
	uint8_t buffer[UINT8_MAX];
	struct writer septets = WRITER_OF_ARRAY(buffer);
	struct bytes header, body;

	sms_header_and_body(sms, &header, &body);
	if (!sms_counts_septets(sms->dcs))
		return text_decode(text_coding_of_sms(sms->dcs), body, text, size);

	sms_read_septets(&septets, sms);
	return text_decode(TEXT_UNPACKED, writer_bytes(&septets), text, size);
}

size_t sms_body_room(uint8_t dcs, size_t header_len)
{
	size_t header_size = header_len ? 1 + header_len : 0;

	if (header_size > SMS_USER_DATA_MAX)
		return 0;
	if (sms_counts_septets(dcs))
		return SEPTETS_MAX - header_septets(header_size);
	return SMS_USER_DATA_MAX - header_size;
}

void sms_write_with(struct writer *out, const struct sms *sms, struct bytes header,
		    struct bytes body)
{
	uint8_t buffer[SMS_USER_DATA_MAX];
	struct writer user_data = WRITER_OF_ARRAY(buffer);
	struct sms filled = *sms;

	filled.first_octet &= ~SMS_HAS_HEADER;
	if (header.len) {
		filled.first_octet |= SMS_HAS_HEADER;
		write_lv(&user_data, header);
	}

	if (sms_counts_septets(sms->dcs)) {
		filled.udl = header_septets(user_data.len) + body.len;
		gsm_pack(&user_data, body, fill_bits(user_data.len));
	} else {
		filled.udl = user_data.len + body.len;
		write_bytes(&user_data, body);
	}

	filled.user_data = writer_bytes(&user_data);
	sms_write(out, &filled);
	out->overflow |= user_data.overflow;
}

char *sms_address_decode(struct bytes address, char *text, size_t size)
{
	struct reader in = reader_of(address);
	size_t digits = read_u8(&in);
	struct bytes number = bytes_of(in.next, in.left);

	if ((read_u8(&in) & TON_MASK) != TON_ALPHANUMERIC)
		return dialling_number_decode(number, text, size);
	return decode_septets(read_rest(&in), 0, digits * DIGIT_BITS / SEPTET_BITS, text, size);
}

int sms_address_encode(const char *number, struct writer *out, struct error *err)
{
	uint8_t buffer[SMS_ADDRESS_MAX - 1];
	struct writer coded = WRITER_OF_ARRAY(buffer);
	int ret = dialling_number_encode(number, &coded, err);
	size_t digits;

	if (ret)
		return ret;
	digits = 2 * (coded.len - 1);
	if (digits && buffer[coded.len - 1] >> DIGIT_BITS == DIGIT_FILLER)
		digits--;

	write_u8(out, digits);
	write_bytes(out, writer_bytes(&coded));
	return out->overflow ? error_set(err, -EMSGSIZE, "no room for the address") : 0;
}

void sms_timestamp_write(struct writer *out, const struct tm *time)
{
	uint8_t zone = bcd_pair(labs(time->tm_gmtoff) / ZONE_UNIT);

	write_u8(out, bcd_pair(time->tm_year));
	write_u8(out, bcd_pair(time->tm_mon + 1));
	write_u8(out, bcd_pair(time->tm_mday));
	write_u8(out, bcd_pair(time->tm_hour));
	write_u8(out, bcd_pair(time->tm_min));
	write_u8(out, bcd_pair(time->tm_sec));
	write_u8(out, time->tm_gmtoff < 0 ? zone | ZONE_NEGATIVE : zone);
}
