// SPDX-License-Identifier: MIT
#include "lib/text/text.h"

#include <limits.h>

#include "lib/text/gsm.h"

/* Packed text is at most 255 bytes, the most that a TLV or a TPDU holds. */
#define PACKED_SEPTETS_MAX (UINT8_MAX * CHAR_BIT / SEPTET_BITS)

#define DCS_GROUP(dcs)		   ((dcs) >> 4)
#define DCS_ALPHABET_MASK	   0x0c
#define DCS_CBS_UCS2_WITH_LANGUAGE 0x11

enum {
	GROUP_CBS_GENERAL_FIRST = 0x4,
	GROUP_GENERAL_LAST = 0x7,
	GROUP_CBS_WITH_HEADER = 0x9,
	GROUP_SMS_WAITING_UCS2 = 0xe,
	GROUP_MESSAGE_CLASS = 0xf,
};

/* Reserved codings are read as the default alphabet. */
static enum text_coding general_coding(uint8_t dcs)
{
	uint8_t alphabet = dcs & DCS_ALPHABET_MASK;

	return alphabet == DCS_ALPHABET_MASK ? TEXT_PACKED : alphabet;
}

enum text_coding text_coding_of_sms(uint8_t dcs)
{
	if (DCS_GROUP(dcs) <= GROUP_GENERAL_LAST)
		return general_coding(dcs);
	if (DCS_GROUP(dcs) == GROUP_MESSAGE_CLASS)
		return dcs & TEXT_UNPACKED;
	return DCS_GROUP(dcs) == GROUP_SMS_WAITING_UCS2 ? TEXT_UCS2 : TEXT_PACKED;
}

bool text_of_cbs_has_header(uint8_t dcs)
{
	return DCS_GROUP(dcs) == GROUP_CBS_WITH_HEADER;
}

enum text_coding text_coding_of_cbs(uint8_t dcs)
{
	unsigned int group = DCS_GROUP(dcs);

	if ((group >= GROUP_CBS_GENERAL_FIRST && group <= GROUP_GENERAL_LAST) ||
	    text_of_cbs_has_header(dcs))
		return general_coding(dcs);
	if (group == GROUP_MESSAGE_CLASS)
		return dcs & TEXT_UNPACKED;
	return dcs == DCS_CBS_UCS2_WITH_LANGUAGE ? TEXT_UCS2 : TEXT_PACKED;
}

/* TS 23.038 clause 6.1.2.3.1: a carriage return that ends on a byte's boundary is padding. */
static bool ends_like_padding(struct bytes septets)
{
	return septets.len && septets.len % CHAR_BIT == 0 &&
	       septets.data[septets.len - 1] == GSM_CARRIAGE_RETURN;
}

char *text_decode(enum text_coding coding, struct bytes coded, char *text, size_t size)
{
	uint8_t buffer[PACKED_SEPTETS_MAX];
	struct writer septets = WRITER_OF_ARRAY(buffer);
	struct writer out = string_writer(text, size);
	struct reader in;

	if (coding == TEXT_PACKED) {
		gsm_unpack(&septets, coded, 0, sizeof(buffer));
		coded = writer_bytes(&septets);
		if (ends_like_padding(coded))
			coded.len--;
	}

	in = reader_of(coded);
	while (in.left)
		utf8_write(&out, coding == TEXT_UCS2 ? utf16_read(&in, true) : gsm_read(&in));
	return string_finish(&out);
}

static int lacks_character(uint32_t character, struct error *err)
{
	char text[UTF8_CHARACTER_MAX + 1];
	struct writer out = string_writer(text, sizeof(text));

	utf8_write(&out, character);
	return error_set(err, -EILSEQ, "the GSM alphabet has no \"%s\"",
			 ESCAPED(string_finish(&out)));
}

static int too_long(const struct writer *out, struct error *err)
{
	return error_set(err, -EMSGSIZE, "the text is too long for %zu bytes", out->size);
}

static int encode_characters(bool ucs2, const char *text, struct writer *out, struct error *err)
{
	while (*text) {
		uint32_t character = utf8_next(&text);

		if (character == UNICODE_INVALID)
			return error_set(err, -EILSEQ, "the text is not UTF-8");
		if (ucs2)
			utf16_write(out, character);
		else if (gsm_size(character))
			gsm_write(out, character);
		else
			return lacks_character(character, err);
	}
	return out->overflow ? too_long(out, err) : 0;
}

static int encode_packed(const char *text, struct writer *out, struct error *err)
{
	uint8_t buffer[PACKED_SEPTETS_MAX];
	struct writer septets = WRITER_OF_ARRAY(buffer);
	int ret = encode_characters(false, text, &septets, err);

	if (ret == -EILSEQ)
		return ret;
	if (septets.len % CHAR_BIT == SEPTET_BITS || ends_like_padding(writer_bytes(&septets)))
		write_u8(&septets, GSM_CARRIAGE_RETURN);
	gsm_pack(out, writer_bytes(&septets), 0);
	return septets.overflow || out->overflow ? too_long(out, err) : 0;
}

int text_encode(enum text_coding coding, const char *text, struct writer *out, struct error *err)
{
	if (coding == TEXT_PACKED)
		return encode_packed(text, out, err);
	return encode_characters(coding == TEXT_UCS2, text, out, err);
}

bool text_is_gsm(const char *text)
{
	while (*text)
		if (!gsm_size(utf8_next(&text)))
			return false;
	return true;
}
