// SPDX-License-Identifier: MIT
#include "toolkit/tlv_list.h"

uint16_t tlv_list_find(struct bytes list, uint8_t tag, unsigned int occurrence)
{
	struct reader in = reader_of(list);
	struct tlv element;

	while (tlv_next(&in, TLV_COMPREHENSION, &element))
		if (tlv_plain_tag(element.tag) == tlv_plain_tag(tag) && !--occurrence)
			return element.whole.data - list.data + 1;
	return 0;
}

bool tlv_list_element(struct bytes list, uint16_t selection, struct tlv *element)
{
	struct reader in = reader_of(list);

	if (!selection)
		return false;

	read_bytes(&in, selection - 1);
	return tlv_next(&in, TLV_COMPREHENSION, element);
}
