/* SPDX-License-Identifier: MIT */
/*
 * The handlers' methods, and how they get at the TLV list behind "this". A system handler's list
 * is the toolkit's, and available as TS 102 241 clause 6.6 says. A built handler's is in the
 * object, persistent and outside transactions.
 *
 * Every function that returns false has thrown.
 */
#ifndef TOOLKIT_NATIVES_HANDLER_H
#define TOOLKIT_NATIVES_HANDLER_H

#include "toolkit/natives/class.h"
#include "toolkit/tlv_list.h"

/* The hidden fields of a built handler. Their order is stored. */
enum {
	BUILT_LENGTH,
	BUILT_SELECTION,
	BUILT_TAG,
	BUILT_WORDS,
};

enum {
	BUILT_BUFFER,
	BUILT_REFERENCES,
};

/* A handler during one native call. */
struct handler {
	struct jcvm_call *call;
	jref object;
	struct tlv_list *system; /* NULL for a built handler */

	struct bytes list;
	size_t capacity;
	uint16_t selection;
	uint8_t tag;
};

/* getTheHandler(): returns the one instance of @class, if it is available. */
void handler_return_system(struct jcvm_call *call, const struct toolkit_class *class);

bool handler_open(struct jcvm_call *call, struct handler *handler);

/* The list in a handler that was passed to a method of any package. */
bool handler_argument(struct toolkit *toolkit, struct jcvm_call *call, jref object,
		      struct bytes *list);

/* Selects the @occurrence of @tag, counted from 1, or else nothing. Neither throws. */
void handler_select(struct handler *handler, uint8_t tag, unsigned int occurrence);
void handler_select_none(struct handler *handler);

/* The selected element's value, or UNAVAILABLE_ELEMENT. */
bool handler_value(struct handler *handler, struct bytes *value);

/* Opens "this", selects the first element with @tag, and gives its value. */
bool handler_first_value(struct jcvm_call *call, uint8_t tag, struct bytes *value);

/* Replaces the list from @offset on with @bytes, or throws HANDLER_OVERFLOW and keeps it. */
bool handler_write(struct handler *handler, size_t offset, struct bytes bytes);

/* @len bytes of @whole from @offset, or OUT_OF_TLV_BOUNDARIES. */
bool handler_slice(struct jcvm_call *call, struct bytes whole, int offset, int len,
		   struct bytes *part);

/* Copies @bytes to the array and offset at argument @index, and returns the offset after them. */
void handler_copy_out(struct jcvm_call *call, unsigned int index, struct bytes bytes);

/* Returns the number of @size bytes at @offset in @value. */
void handler_return_number(struct jcvm_call *call, struct bytes value, int offset, int size);

/* Posts the EnvelopeResponseHandler that is "this", inside a BER-TLV unless @tag is NULL. */
void handler_post(struct jcvm_call *call, bool success, const uint8_t *tag);

/* ViewHandler and BERTLVViewHandler. The class of every handler has this table first. */
extern const struct native_method view_handler_methods[];
/* EditHandler */
extern const struct native_method edit_handler_methods[];
/* ProactiveHandler */
extern const struct native_method proactive_handler_methods[];
/* What the EnvelopeHandler and the ProactiveResponseHandler find in the terminal's TLVs. */
extern const struct native_method terminal_data_methods[];

#endif
