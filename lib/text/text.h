/* SPDX-License-Identifier: MIT */
/*
 * Text as cards and networks code it, to and from UTF-8.
 *
 * Decoders take any bytes, put U+FFFD for what means nothing, cut the result short if @size
 * is too small, and return @text. The result may hold control characters: show it through
 * utf8_escape(). Encoders append to @out. They fail with -EILSEQ for a character that the
 * coding lacks, and with -EMSGSIZE if @out is too small.
 */
#ifndef LIB_TEXT_TEXT_H
#define LIB_TEXT_TEXT_H

#include "lib/error.h"
#include "lib/text/utf8.h"

/* Room for the UTF-8 of any 255 coded bytes. */
#define TEXT_SIZE 768

/* The values are the data coding schemes that TS 102 223 clause 8.15 recommends. */
enum text_coding {
	TEXT_PACKED = 0x00,   /* the GSM alphabet in 7 bits, padded with a carriage return */
	TEXT_UNPACKED = 0x04, /* the GSM alphabet in bytes; in a short message, 8-bit data */
	TEXT_UCS2 = 0x08,     /* with UTF-16 surrogates, as handsets send it */
};

/* What a data coding scheme says: TS 23.038 clause 4 for SMS, clause 5 for broadcast and USSD. */
enum text_coding text_coding_of_sms(uint8_t dcs);
enum text_coding text_coding_of_cbs(uint8_t dcs);
bool text_of_cbs_has_header(uint8_t dcs);

char *text_decode(enum text_coding coding, struct bytes coded, char *text, size_t size);
int text_encode(enum text_coding coding, const char *text, struct writer *out, struct error *err);

/* True if the GSM alphabet has every character of @text. */
bool text_is_gsm(const char *text);

/*
 * Alpha fields (TS 102 221 annex A): the GSM alphabet, or one of the three UCS2 codings.
 * Decoding ignores the FF bytes that pad a field. Encoding takes the shortest and adds none.
 */
char *alpha_decode(struct bytes coded, char *text, size_t size);
int alpha_encode(const char *text, struct writer *out, struct error *err);

#endif
