// SPDX-License-Identifier: MIT
#include "lib/sms/ussd.h"

#define SINGLE_DATA_MAX (USSD_STRING_MAX - 1)
#define PART_DATA_MAX	(SINGLE_DATA_MAX - USSD_CCF_SIZE)

bool ussd_part_parse(struct ussd_part *part, struct bytes string)
{
	struct reader in = reader_of(string);
	uint8_t dcs = read_u8(&in);
	uint8_t pfi = read_u8(&in);

	*part = (struct ussd_part){ .format = pfi & USSD_PFI_FORMAT_MASK, .count = 1, .number = 1 };
	if (pfi & USSD_PFI_HAS_CCF) {
		part->reference = read_u8(&in);
		part->count = read_u8(&in);
		part->number = read_u8(&in);
	}
	part->data = read_rest(&in);
	return dcs == USSD_DCS_PACKET && !in.overrun;
}

size_t ussd_split(struct ussd_splitter *splitter, uint8_t format, struct bytes data,
		  uint8_t reference)
{
	size_t count = data.len <= SINGLE_DATA_MAX ? 1 : DIV_ROUND_UP(data.len, PART_DATA_MAX);

	*splitter = (struct ussd_splitter){
		.data = reader_of(data),
		.format = format,
		.reference = reference,
		.count = count <= UINT8_MAX ? count : 0,
	};
	return splitter->count;
}

bool ussd_split_next(struct ussd_splitter *splitter, struct writer *out)
{
	if (splitter->number == splitter->count)
		return false;
	splitter->number++;

	write_u8(out, USSD_DCS_PACKET);
	if (splitter->count == 1) {
		write_u8(out, splitter->format);
		write_bytes(out, read_rest(&splitter->data));
		return true;
	}

	write_u8(out, splitter->format | USSD_PFI_HAS_CCF);
	write_u8(out, splitter->reference);
	write_u8(out, splitter->count);
	write_u8(out, splitter->number);
	write_bytes(out, read_bytes(&splitter->data, MIN(splitter->data.left, PART_DATA_MAX)));
	return true;
}
