// SPDX-License-Identifier: MIT
#include "runtime/fs/objects.h"

#include "runtime/fs/claims.h"
#include "runtime/fs/tree.h"

#define TAG_CONSTRUCTED 0x20

bool object_tag_is_valid(uint32_t tag)
{
	if (tag <= UINT8_MAX) {
		tag &= ~TAG_CONSTRUCTED;
		return tag >= 0x80 && tag <= 0x9e;
	}
	if (tag <= UINT16_MAX) {
		tag &= ~(TAG_CONSTRUCTED << 8);
		return tag >= 0x9f1f && tag <= 0x9f7f;
	}
	tag &= ~(TAG_CONSTRUCTED << 16);
	return tag >= 0x9f8100 && tag <= 0x9fff7f && (tag & UINT8_MAX) <= 0x7f;
}

/* One of 2^16 numbers, different for each valid tag. */
static uint16_t tag_number(uint32_t tag)
{
	if (tag <= UINT8_MAX)
		return tag;
	if (tag <= UINT16_MAX)
		return tag & 0x7fff;
	return (tag & UINT16_MAX) | (tag & TAG_CONSTRUCTED << 16 ? 0x80 : 0);
}

bool objects_are_valid(struct bytes objects)
{
	uint8_t seen[(UINT16_MAX + 1) / 8] = { 0 };
	struct reader in = reader_of(objects);
	struct tlv object;

	while (tlv_next(&in, TLV_BER, &object)) {
		uint16_t number = tag_number(object.tag);

		if (!object_tag_is_valid(object.tag) || seen[number / 8] & BIT(number % 8) ||
		    object.whole.len != tlv_size(object.tag, object.value.len))
			return false;
		seen[number / 8] |= BIT(number % 8);
	}
	return !in.overrun;
}

size_t objects_free_space(const struct card *card, const struct file *ef)
{
	const struct file_attributes *attributes = ef->attributes;
	size_t stored = file_content(ef).len;
	size_t used = stored + claims_pending_size(card, ef);
	size_t reserve = attributes->reserved_size - MIN(stored, attributes->reserved_size);

	return MIN(attributes->size - MIN(used, attributes->size), reserve + fs_free_memory(card));
}
