/* SPDX-License-Identifier: MIT */
/* What is behind a handler: a list of COMPREHENSION-TLVs, one of which may be selected. */
#ifndef TOOLKIT_TLV_LIST_H
#define TOOLKIT_TLV_LIST_H

#include "lib/tlv.h"

/* Plain data, which does not own its buffer. */
struct tlv_list {
	struct writer content;
	uint16_t selection; /* the selected element's offset plus one; 0 for none */
	uint8_t tag;	    /* of the BER-TLV that holds the list, if one does */
};

/* Starts the list afresh in @buffer, with a copy of @content, which fits. */
static inline void tlv_list_init(struct tlv_list *list, struct writer buffer, uint8_t tag,
				 struct bytes content)
{
	*list = (struct tlv_list){ .content = buffer, .tag = tag };
	write_bytes(&list->content, content);
}

/*
 * Finds the @occurrence of @tag, counted from 1, whatever its CR flag. Gives the selection that
 * names it; 0 if there is none before the end of the list or a malformed element.
 */
uint16_t tlv_list_find(struct bytes list, uint8_t tag, unsigned int occurrence);

/* False if @selection names no element. */
bool tlv_list_element(struct bytes list, uint16_t selection, struct tlv *element);

#endif
