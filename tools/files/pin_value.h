/* SPDX-License-Identifier: MIT */
/* PINs as people write them. */
#ifndef TOOLS_FILES_PIN_VALUE_H
#define TOOLS_FILES_PIN_VALUE_H

#include "runtime/pin/pin.h"
#include "tools/document/node.h"

enum pin_format {
	PIN_FORMAT_PIN, /* 4 to 8 digits */
	PIN_FORMAT_PUK, /* 8 digits */
	PIN_FORMAT_ADM, /* 4 to 8 characters */
};

enum pin_format pin_format_of(uint8_t key_reference);

/* Every format may also be 16 hex digits, which are the bytes themselves. */
int pin_value_parse(const struct node *node, enum pin_format format, uint8_t value[PIN_SIZE],
		    struct error *err);
void pin_value_add(struct node *parent, const char *key, enum pin_format format,
		   const uint8_t value[PIN_SIZE]);

#endif
