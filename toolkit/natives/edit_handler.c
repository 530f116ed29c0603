// SPDX-License-Identifier: MIT
/* Adding to a handler. An append that fails changes nothing, and none changes the selection. */
#include "toolkit/natives/handler.h"

#define VALUE_MAX 255

/* Each of two arrays may hold a whole value, after a tag and up to three bytes of length. */
#define ELEMENT_MAX (4 + 2 * VALUE_MAX)

static void clear(struct jcvm_call *call)
{
	struct handler handler;

	if (handler_open(call, &handler) && handler_write(&handler, 0, NO_BYTES))
		handler_select_none(&handler);
}

/* (byte[] buffer, short offset, short length) */
static void append_array(struct jcvm_call *call)
{
	struct handler handler;
	struct bytes bytes;

	if (handler_open(call, &handler) && arg_bytes(call, 1, &bytes))
		handler_write(&handler, handler.list.len, bytes);
}

/* The tag is the first argument, and the value is @head and @tail. */
static void append_element(struct handler *handler, struct bytes head, struct bytes tail)
{
	uint8_t element[ELEMENT_MAX];
	struct writer out = WRITER_OF_ARRAY(element);
	size_t mark = tlv_open(&out, arg_byte(handler->call, 1));

	write_bytes(&out, head);
	write_bytes(&out, tail);
	tlv_close(&out, mark);
	handler_write(handler, handler->list.len, writer_bytes(&out));
}

static bool check_length(struct jcvm_call *call, size_t len)
{
	return len <= VALUE_MAX || toolkit_check(call, BAD_INPUT_PARAMETER);
}

/* (byte tag, byte[] value, short offset, short length) */
static void append_bytes(struct jcvm_call *call)
{
	struct handler handler;
	struct bytes value;

	if (handler_open(call, &handler) && arg_bytes(call, 2, &value) &&
	    check_length(call, value.len))
		append_element(&handler, value, NO_BYTES);
}

/* (byte tag, byte value1, byte[] value2, short offset, short length) */
static void append_byte_and_bytes(struct jcvm_call *call)
{
	uint8_t first = arg_byte(call, 2);
	struct handler handler;
	struct bytes rest;

	if (handler_open(call, &handler) && arg_bytes(call, 3, &rest) &&
	    check_length(call, sizeof(first) + rest.len))
		append_element(&handler, bytes_of(&first, sizeof(first)), rest);
}

/* (byte tag, byte[] value1, short offset1, short length1, byte[] value2, ...) */
static void append_two_arrays(struct jcvm_call *call)
{
	struct handler handler;
	struct bytes head, tail;

	if (handler_open(call, &handler) && arg_bytes(call, 2, &head) &&
	    arg_bytes(call, 5, &tail) && check_length(call, MAX(head.len, tail.len)))
		append_element(&handler, head, tail);
}

/* The value is the one or two numbers after the tag, with these sizes. */
static void append_numbers(struct jcvm_call *call, size_t first_size, size_t second_size)
{
	uint8_t value[2 * sizeof(int16_t)];
	struct writer out = WRITER_OF_ARRAY(value);
	struct handler handler;

	write_number(&out, call->args[2], first_size);
	if (second_size)
		write_number(&out, call->args[3], second_size);
	if (handler_open(call, &handler))
		append_element(&handler, writer_bytes(&out), NO_BYTES);
}

static void append_byte(struct jcvm_call *call)
{
	append_numbers(call, sizeof(int8_t), 0);
}

static void append_short(struct jcvm_call *call)
{
	append_numbers(call, sizeof(int16_t), 0);
}

static void append_two_bytes(struct jcvm_call *call)
{
	append_numbers(call, sizeof(int8_t), sizeof(int8_t));
}

static void append_byte_and_short(struct jcvm_call *call)
{
	append_numbers(call, sizeof(int8_t), sizeof(int16_t));
}

static void append_two_shorts(struct jcvm_call *call)
{
	append_numbers(call, sizeof(int16_t), sizeof(int16_t));
}

const struct native_method edit_handler_methods[] = {
	{ "clear", clear },
	{ "appendArray", append_array },
	{ "appendTLV(B[BSS)", append_bytes },
	{ "appendTLV(BB[BSS)", append_byte_and_bytes },
	{ "appendTLV(B[BSS[BSS)", append_two_arrays },
	{ "appendTLV(BB)", append_byte },
	{ "appendTLV(BS)", append_short },
	{ "appendTLV(BBB)", append_two_bytes },
	{ "appendTLV(BBS)", append_byte_and_short },
	{ "appendTLV(BSS)", append_two_shorts },
	{ 0 },
};
