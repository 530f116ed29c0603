// SPDX-License-Identifier: MIT
#include "lib/cat/objects.h"

#include "lib/text/bcd.h"
#include "lib/text/text.h"

#define SIXTY 60 /* seconds in a minute, and minutes in an hour */

bool cat_command_parse(struct cat_command *command, struct bytes coded)
{
	struct reader in = reader_of(coded);
	struct reader details, devices;
	uint8_t tag = read_u8(&in);
	size_t len = 0;

	tlv_read_length(&in, &len);
	command->objects = read_bytes(&in, MIN(len, in.left));

	details = reader_of(cat_value(command->objects, CAT_TAG_COMMAND_DETAILS));
	command->number = read_u8(&details);
	command->type = read_u8(&details);
	command->qualifier = read_u8(&details);

	devices = reader_of(cat_value(command->objects, CAT_TAG_DEVICE_IDENTITIES));
	read_u8(&devices);
	command->destination = read_u8(&devices);

	return tag == CAT_BER_PROACTIVE_COMMAND && command->objects.len == len &&
	       !details.overrun && tlv_list_is_valid(command->objects, TLV_COMPREHENSION);
}

bool cat_find_nth(struct bytes objects, uint8_t tag, unsigned int skipped, struct bytes *value)
{
	struct reader in = reader_of(objects);
	struct tlv tlv;

	while (tlv_next(&in, TLV_COMPREHENSION, &tlv)) {
		if (tlv_plain_tag(tlv.tag) == tag && skipped-- == 0) {
			*value = tlv.value;
			return true;
		}
	}
	*value = NO_BYTES;
	return false;
}

bool cat_find(struct bytes objects, uint8_t tag, struct bytes *value)
{
	return cat_find_nth(objects, tag, 0, value);
}

struct bytes cat_value(struct bytes objects, uint8_t tag)
{
	struct bytes value;

	cat_find(objects, tag, &value);
	return value;
}

char *cat_text_decode(struct bytes value, char *text, size_t size)
{
	struct reader in = reader_of(value);
	enum text_coding coding = text_coding_of_sms(read_u8(&in));

	return text_decode(coding, read_rest(&in), text, size);
}

uint32_t cat_duration_ms(struct bytes value)
{
	static const uint32_t unit_ms[] = {
		[CAT_UNIT_MINUTES] = 60000,
		[CAT_UNIT_SECONDS] = 1000,
		[CAT_UNIT_TENTHS] = 100,
	};
	struct reader in = reader_of(value);
	uint8_t unit = read_u8(&in);

	return unit < ARRAY_SIZE(unit_ms) ? unit_ms[unit] * read_u8(&in) : 0;
}

uint32_t cat_timer_seconds(struct bytes value)
{
	struct reader in = reader_of(value);
	uint32_t seconds = 0;

	for (int i = 0; i < CAT_TIMER_VALUE_SIZE; i++)
		seconds = seconds * SIXTY + bcd_pair_value(read_u8(&in));
	return seconds;
}

void cat_write_timer_value(struct writer *out, uint32_t seconds)
{
	const uint8_t value[CAT_TIMER_VALUE_SIZE] = {
		bcd_pair(seconds / SIXTY / SIXTY),
		bcd_pair(seconds / SIXTY % SIXTY),
		bcd_pair(seconds % SIXTY),
	};

	tlv_write(out, CAT_CR(CAT_TAG_TIMER_VALUE), BYTES_OF_ARRAY(value));
}

void cat_write_devices(struct writer *out, uint8_t source, uint8_t destination)
{
	const uint8_t value[] = { source, destination };

	tlv_write(out, CAT_CR(CAT_TAG_DEVICE_IDENTITIES), BYTES_OF_ARRAY(value));
}
