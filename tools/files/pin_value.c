// SPDX-License-Identifier: MIT
#include "tools/files/pin_value.h"

#include <ctype.h>

#include "tools/files/coding.h"

#define PIN_DIGITS_MIN 4

enum pin_format pin_format_of(uint8_t key_reference)
{
	return key_set_of(key_reference) & KEYS_ADM ? PIN_FORMAT_ADM : PIN_FORMAT_PIN;
}

static bool has_format(struct bytes text, enum pin_format format)
{
	if (text.len < (format == PIN_FORMAT_PUK ? PIN_SIZE : PIN_DIGITS_MIN) ||
	    text.len > PIN_SIZE)
		return false;
	for (size_t i = 0; i < text.len; i++)
		if (!(format == PIN_FORMAT_ADM ? isalnum(text.data[i]) : isdigit(text.data[i])))
			return false;
	return true;
}

int pin_value_parse(const struct node *node, enum pin_format format, uint8_t value[PIN_SIZE],
		    struct error *err)
{
	static const char *const expected[] = {
		[PIN_FORMAT_PIN] = "4 to 8 digits",
		[PIN_FORMAT_PUK] = "8 digits",
		[PIN_FORMAT_ADM] = "4 to 8 digits or letters, or 16 hex digits",
	};
	struct bytes text;

	if (!node || !node_is_scalar(node))
		return node_expect(node, NODE_TEXT, err);

	text = bytes_of(node->text, strlen(node->text));
	if (has_format(text, format)) {
		memset(value, UNUSED_BYTE, PIN_SIZE);
		memcpy(value, text.data, text.len);
		return 0;
	}
	if (!hex_decode_exact(node->text, value, PIN_SIZE, err))
		return 0;
	return node_error(node, err, "expected %s", expected[format]);
}

void pin_value_add(struct node *parent, const char *key, enum pin_format format,
		   const uint8_t value[PIN_SIZE])
{
	struct bytes used = without_padding(bytes_of(value, PIN_SIZE), UNUSED_BYTE);
	char text[PIN_SIZE + 1] = "";

	if (has_format(used, format))
		node_add_text(parent, key, memcpy(text, used.data, used.len));
	else
		node_add_hex(parent, key, bytes_of(value, PIN_SIZE));
}
