/* SPDX-License-Identifier: MIT */
/* UTF-8 strings, their safe display, and UTF-16. */
#ifndef LIB_TEXT_UTF8_H
#define LIB_TEXT_UTF8_H

#include "lib/bytes.h"

#define UNICODE_REPLACEMENT 0xfffd
#define UNICODE_INVALID	    UINT32_MAX
#define UTF8_CHARACTER_MAX  4

/*
 * Returns the character at *@text and moves past it: 0 at the end, where it stays, and
 * UNICODE_INVALID for a byte that begins no well-formed character.
 */
uint32_t utf8_next(const char **text);

bool utf8_is_valid(const char *text);
size_t utf8_length(const char *text);

/* Writes all of a character or none of it. NUL and what is no character become U+FFFD. */
void utf8_write(struct writer *out, uint32_t character);

/* A writer that fills a string of @size bytes, and the call that ends the string. */
static inline struct writer string_writer(char *text, size_t size)
{
	return writer_of(text, size - 1);
}

static inline char *string_finish(struct writer *out)
{
	out->data[out->len] = '\0';
	return (char *)out->data;
}

/* Appends to a string_writer(). What does not fit is left out whole. */
void string_printf(struct writer *out, const char *format, ...) __printf(2, 3);

/* True for what a display would obey rather than show: C0, C1, and marks that reorder text. */
bool unicode_is_control(uint32_t character);

/*
 * Copies @text for showing between double quotes. Controls, the quote and the backslash become
 * escapes such as \n and \u001B. Cuts it short if @size is too small.
 */
char *utf8_escape(const char *text, char *escaped, size_t size);

/* The same, as a string that lives until the end of the enclosing block. */
#define ESCAPED_SIZE  2048
#define ESCAPED(text) utf8_escape(text, (char[ESCAPED_SIZE]){ 0 }, ESCAPED_SIZE)

/* Like utf8_escape(), but quotes and backslashes stay. */
char *utf8_escape_controls(const char *text, char *escaped, size_t size);

/* One character of UTF-16. A lone surrogate reads as U+FFFD. Writing is big-endian. */
uint32_t utf16_read(struct reader *in, bool big_endian);
void utf16_write(struct writer *out, uint32_t character);
bool utf16_is_high_surrogate(uint16_t unit);

#endif
