// SPDX-License-Identifier: MIT
/*
 * Reading a handler. The checks come in this order: the handler's availability, the array that
 * was passed, the element, and the bounds within the element.
 */
#include "toolkit/natives/handler.h"

/* The results of findTLV(). */
enum {
	TLV_NOT_FOUND = 0,
	TLV_FOUND_CR_SET = 1,
	TLV_FOUND_CR_NOT_SET = 2,
};

static void get_length(struct jcvm_call *call)
{
	struct handler handler;

	if (handler_open(call, &handler))
		jcvm_return(call, handler.list.len);
}

static void get_capacity(struct jcvm_call *call)
{
	struct handler handler;

	if (handler_open(call, &handler))
		jcvm_return(call, handler.capacity);
}

static void get_tag(struct jcvm_call *call)
{
	struct handler handler;

	if (handler_open(call, &handler))
		jcvm_return(call, handler.tag);
}

static void get_size(struct jcvm_call *call)
{
	struct handler handler;

	if (handler_open(call, &handler))
		jcvm_return(call, tlv_size(handler.tag, handler.list.len));
}

/* (byte[] dstBuffer, short dstOffset, short dstLength) */
static void copy(struct jcvm_call *call)
{
	struct handler handler;
	struct bytes destination, part;

	if (handler_open(call, &handler) && arg_bytes(call, 1, &destination) &&
	    handler_slice(call, handler.list, 0, destination.len, &part))
		handler_copy_out(call, 1, part);
}

/* Takes the tag and the occurrence from the first two arguments. */
static bool select_occurrence(struct handler *handler)
{
	struct jcvm_call *call = handler->call;
	int8_t occurrence = (int8_t)arg_byte(call, 2);

	if (occurrence <= 0) {
		handler_select_none(handler);
		return toolkit_check(call, BAD_INPUT_PARAMETER);
	}
	handler_select(handler, arg_byte(call, 1), occurrence);
	return true;
}

/* (byte tag, byte occurrence) */
static void find_tlv(struct jcvm_call *call)
{
	struct handler handler;
	struct tlv element;

	if (!handler_open(call, &handler) || !select_occurrence(&handler))
		return;

	if (!tlv_list_element(handler.list, handler.selection, &element))
		jcvm_return(call, TLV_NOT_FOUND);
	else if (element.tag & TLV_COMPREHENSION_REQUIRED)
		jcvm_return(call, TLV_FOUND_CR_SET);
	else
		jcvm_return(call, TLV_FOUND_CR_NOT_SET);
}

static bool selected_value(struct jcvm_call *call, struct bytes *value)
{
	struct handler handler;

	return handler_open(call, &handler) && handler_value(&handler, value);
}

static void get_value_length(struct jcvm_call *call)
{
	struct bytes value;

	if (selected_value(call, &value))
		jcvm_return(call, value.len);
}

/* (short valueOffset) */
static void get_value_byte(struct jcvm_call *call)
{
	struct bytes value;

	if (selected_value(call, &value))
		handler_return_number(call, value, arg_short(call, 1), sizeof(int8_t));
}

static void get_value_short(struct jcvm_call *call)
{
	struct bytes value;

	if (selected_value(call, &value))
		handler_return_number(call, value, arg_short(call, 1), sizeof(int16_t));
}

/*
 * For the arguments from @index on: short valueOffset, byte[] buffer, short offset, short length.
 * Gives the range of the buffer, and as much of the selected element.
 */
static bool pair_up(struct handler *handler, unsigned int index, struct bytes *buffer,
		    struct bytes *part)
{
	struct jcvm_call *call = handler->call;
	struct bytes value;

	return arg_bytes(call, index + 1, buffer) && handler_value(handler, &value) &&
	       handler_slice(call, value, arg_short(call, index), buffer->len, part);
}

static void copy_part(struct handler *handler, unsigned int index)
{
	struct bytes buffer, part;

	if (pair_up(handler, index, &buffer, &part))
		handler_copy_out(handler->call, index + 1, part);
}

/* Bytes are signed, as in Util.arrayCompare(). */
static void return_comparison(struct jcvm_call *call, struct bytes value, struct bytes buffer)
{
	int order = 0;

	for (size_t i = 0; i < value.len && !order; i++)
		order = (int8_t)value.data[i] - (int8_t)buffer.data[i];
	jcvm_return(call, (order > 0) - (order < 0));
}

static void compare_part(struct handler *handler, unsigned int index)
{
	struct bytes buffer, part;

	if (pair_up(handler, index, &buffer, &part))
		return_comparison(handler->call, part, buffer);
}

static void copy_value(struct jcvm_call *call)
{
	struct handler handler;

	if (handler_open(call, &handler))
		copy_part(&handler, 1);
}

static void compare_value(struct jcvm_call *call)
{
	struct handler handler;

	if (handler_open(call, &handler))
		compare_part(&handler, 1);
}

static void find_and_copy_part(struct jcvm_call *call)
{
	struct handler handler;

	if (handler_open(call, &handler) && select_occurrence(&handler))
		copy_part(&handler, 3);
}

static void find_and_compare_part(struct jcvm_call *call)
{
	struct handler handler;

	if (handler_open(call, &handler) && select_occurrence(&handler))
		compare_part(&handler, 3);
}

/* For (byte tag, byte[] buffer, short offset): the first such element, and as much of the buffer. */
static bool find_whole_value(struct jcvm_call *call, struct bytes *value, struct bytes *buffer)
{
	jref array = arg_ref(call, 2);
	int offset = arg_short(call, 3);
	struct handler handler;

	if (!handler_open(call, &handler))
		return false;

	handler_select(&handler, arg_byte(call, 1), 1);
	return jcvm_read_bytes(call, array, offset, 0, buffer) && handler_value(&handler, value) &&
	       jcvm_read_bytes(call, array, offset, value->len, buffer);
}

static void find_and_copy_value(struct jcvm_call *call)
{
	struct bytes value, buffer;

	if (find_whole_value(call, &value, &buffer))
		handler_copy_out(call, 2, value);
}

static void find_and_compare_value(struct jcvm_call *call)
{
	struct bytes value, buffer;

	if (find_whole_value(call, &value, &buffer))
		return_comparison(call, value, buffer);
}

const struct native_method view_handler_methods[] = {
	{ "getLength", get_length },
	{ "getCapacity", get_capacity },
	{ "getTag", get_tag },
	{ "getEnvelopeTag", get_tag },
	{ "getSize", get_size },
	{ "copy", copy },
	{ "findTLV", find_tlv },
	{ "getValueLength", get_value_length },
	{ "getValueByte", get_value_byte },
	{ "getValueShort", get_value_short },
	{ "copyValue", copy_value },
	{ "compareValue", compare_value },
	{ "findAndCopyValue(B[BS)", find_and_copy_value },
	{ "findAndCopyValue(BBS[BSS)", find_and_copy_part },
	{ "findAndCompareValue(B[BS)", find_and_compare_value },
	{ "findAndCompareValue(BBS[BSS)", find_and_compare_part },
	{ 0 },
};
