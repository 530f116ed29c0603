/* SPDX-License-Identifier: MIT */
/* Bytes as hexadecimal text. */
#ifndef LIB_HEX_H
#define LIB_HEX_H

#include <stdio.h>

#include "lib/bytes.h"
#include "lib/error.h"

#define HEX_TEXT_SIZE(len) (2 * (len) + 1)

/* Up to @max bytes as a string that lives until the end of the enclosing block. */
#define HEX_TEXT(bytes, max) hex_encode(bytes, (char[HEX_TEXT_SIZE(max)]){ 0 }, HEX_TEXT_SIZE(max))

/*
 * Appends the bytes of @text to @out. Takes hex as people write it: in either case, in
 * groups set apart by white space, colons or commas, each with or without 0x.
 * Fails with -EINVAL, or -EMSGSIZE if @out is too small.
 */
int hex_decode(const char *text, struct writer *out, struct error *err);

/* The same, for a value that must have exactly @len bytes. */
int hex_decode_exact(const char *text, uint8_t *to, size_t len, struct error *err);

/* Upper case without spaces, cut short if @size is too small. Returns @text. */
char *hex_encode(struct bytes bytes, char *text, size_t size);
void hex_print(FILE *file, struct bytes bytes);

#endif
