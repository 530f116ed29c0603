/* SPDX-License-Identifier: MIT */
/*
 * The content of the common files, between bytes and values that people read and write. A unit
 * is all of a transparent file, or one record. Any unit may also be written { hex: ... }, and a
 * unit that is all FF is null. Documentation/cards.rst lists the values.
 */
#ifndef TOOLS_FILES_CODING_H
#define TOOLS_FILES_CODING_H

#include "tools/document/fields.h"
#include "tools/files/catalog.h"

#define UNUSED_BYTE 0xff

/* @file may be NULL throughout: a file without a name has no coding. */
bool file_has_coding(const struct known_file *file);

/* Fills all @size bytes of @unit. */
int coding_encode(const struct known_file *file, const struct node *value, uint8_t *unit,
		  size_t size, struct error *err);

enum decoding {
	DECODE_FOR_READING,
	DECODE_EXACTLY, /* in hex unless encoding the value gives the same bytes */
};

/* Adds the unit's value to @parent. Returns false if that had to be hex. */
bool coding_decode(const struct known_file *file, struct bytes unit, enum decoding decoding,
		   struct node *parent, const char *key);

/* The value on one line, cut short to @size. False if the unit cannot be decoded. */
bool file_summary(const struct known_file *file, struct bytes unit, char *text, size_t size);

/* @bytes less the run of @padding at its end. */
struct bytes without_padding(struct bytes bytes, uint8_t padding);

#endif
