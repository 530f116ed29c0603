// SPDX-License-Identifier: MIT
#include "lib/tlv.h"

#define BER_TAG_CONTINUES      0x1f
#define BER_TAG_MORE	       0x80
#define COMPREHENSION_LONG_TAG 0x7f
#define LENGTH_LONG_FORM       0x80
#define LENGTH_BYTES_MAX       3

static bool malformed(struct reader *in)
{
	in->overrun = true;
	in->left = 0;
	return false;
}

bool tlv_read_tag(struct reader *in, enum tlv_coding coding, uint32_t *tag)
{
	*tag = read_u8(in);
	if (coding == TLV_COMPREHENSION && *tag == COMPREHENSION_LONG_TAG) {
		*tag = *tag << 16 | read_u16(in);
	} else if (coding == TLV_BER && (*tag & BER_TAG_CONTINUES) == BER_TAG_CONTINUES) {
		*tag = *tag << 8 | read_u8(in);
		if (*tag & BER_TAG_MORE)
			*tag = *tag << 8 | read_u8(in);
		if (*tag & BER_TAG_MORE)
			return malformed(in);
	}
	return !in->overrun;
}

bool tlv_read_length(struct reader *in, size_t *len)
{
	*len = read_u8(in);
	if (*len & LENGTH_LONG_FORM) {
		size_t size = *len & ~LENGTH_LONG_FORM;

		if (!size || size > LENGTH_BYTES_MAX)
			return malformed(in);
		*len = read_number(in, size);
	}
	return !in->overrun;
}

bool tlv_next(struct reader *in, enum tlv_coding coding, struct tlv *tlv)
{
	struct reader start = *in;
	size_t len;

	if (!in->left || !tlv_read_tag(in, coding, &tlv->tag) || !tlv_read_length(in, &len))
		return false;
	tlv->value = read_bytes(in, len);
	tlv->whole = bytes_of(start.next, start.left - in->left);
	return !in->overrun;
}

uint32_t tlv_plain_tag(uint32_t tag)
{
	return tag &
	       ~(tag > UINT8_MAX ? TLV_COMPREHENSION_REQUIRED << 8 : TLV_COMPREHENSION_REQUIRED);
}

bool tlv_find(struct bytes list, enum tlv_coding coding, uint32_t tag, struct tlv *tlv)
{
	struct reader in = reader_of(list);
	struct tlv next;

	while (tlv_next(&in, coding, &next)) {
		if (coding == TLV_COMPREHENSION ? tlv_plain_tag(next.tag) == tlv_plain_tag(tag) :
						  next.tag == tag) {
			*tlv = next;
			return true;
		}
	}
	return false;
}

bool tlv_list_is_valid(struct bytes list, enum tlv_coding coding)
{
	struct reader in = reader_of(list);
	struct tlv tlv;

	while (tlv_next(&in, coding, &tlv))
		continue;
	return !in.overrun;
}

static size_t significant_bytes(size_t number)
{
	size_t size = 1;

	while (number >>= 8)
		size++;
	return size;
}

size_t tlv_length_size(size_t len)
{
	return len < LENGTH_LONG_FORM ? 1 : 1 + significant_bytes(len);
}

size_t tlv_size(uint32_t tag, size_t len)
{
	return significant_bytes(tag) + tlv_length_size(len) + len;
}

void tlv_write_tag(struct writer *out, uint32_t tag)
{
	write_number(out, tag, significant_bytes(tag));
}

void tlv_write_length(struct writer *out, size_t len)
{
	if (len >= LENGTH_LONG_FORM)
		write_u8(out, LENGTH_LONG_FORM | significant_bytes(len));
	write_number(out, len, significant_bytes(len));
}

void tlv_write(struct writer *out, uint32_t tag, struct bytes value)
{
	tlv_write_tag(out, tag);
	tlv_write_length(out, value.len);
	write_bytes(out, value);
}

void tlv_write_number(struct writer *out, uint32_t tag, uint64_t value, size_t len)
{
	tlv_write_tag(out, tag);
	tlv_write_length(out, len);
	write_number(out, value, len);
}

size_t tlv_open(struct writer *out, uint32_t tag)
{
	tlv_write_tag(out, tag);
	write_u8(out, 0);
	return out->len;
}

void tlv_close(struct writer *out, size_t mark)
{
	size_t len = out->len - mark;
	size_t size = tlv_length_size(len);
	struct writer field;

	if (!write_space(out, size - 1))
		return;
	if (size > 1)
		memmove(out->data + mark + size - 1, out->data + mark, len);
	field = writer_of(out->data + mark - 1, size);
	tlv_write_length(&field, len);
}
