// SPDX-License-Identifier: MIT
/* Shortcuts to the data objects of an envelope or a terminal response. Each selects its object. */
#include "lib/cat/constants.h"
#include "toolkit/natives/handler.h"

static void return_first_byte(struct jcvm_call *call, uint8_t tag)
{
	struct bytes value;

	if (handler_first_value(call, tag, &value))
		handler_return_number(call, value, 0, sizeof(int8_t));
}

/* A result after its general result, or a text string after its data coding scheme. */
static bool after_first_byte(struct jcvm_call *call, uint8_t tag, struct bytes *rest)
{
	struct bytes value;
	struct reader in;

	if (!handler_first_value(call, tag, &value))
		return false;

	in = reader_of(value);
	read_u8(&in);
	*rest = read_rest(&in);
	return true;
}

static void return_length_after_first_byte(struct jcvm_call *call, uint8_t tag)
{
	struct bytes rest;

	if (after_first_byte(call, tag, &rest))
		jcvm_return(call, rest.len);
}

static void get_item_identifier(struct jcvm_call *call)
{
	return_first_byte(call, CAT_TAG_ITEM_IDENTIFIER);
}

static void get_general_result(struct jcvm_call *call)
{
	return_first_byte(call, CAT_TAG_RESULT);
}

static void get_additional_information_length(struct jcvm_call *call)
{
	return_length_after_first_byte(call, CAT_TAG_RESULT);
}

/* (byte[] dstBuffer, short dstOffset, short dstLength), from @offset in the object with @tag. */
static void copy_from(struct jcvm_call *call, uint8_t tag, int offset)
{
	struct bytes destination, value, part;

	if (arg_bytes(call, 1, &destination) && handler_first_value(call, tag, &value) &&
	    handler_slice(call, value, offset, destination.len, &part))
		handler_copy_out(call, 1, part);
}

static void copy_additional_information(struct jcvm_call *call)
{
	copy_from(call, CAT_TAG_RESULT, 1);
}

static void copy_channel_data(struct jcvm_call *call)
{
	copy_from(call, CAT_TAG_CHANNEL_DATA, 0);
}

static void get_text_string_coding_scheme(struct jcvm_call *call)
{
	return_first_byte(call, CAT_TAG_TEXT_STRING);
}

static void get_text_string_length(struct jcvm_call *call)
{
	return_length_after_first_byte(call, CAT_TAG_TEXT_STRING);
}

/* (byte[] dstBuffer, short dstOffset) */
static void copy_text_string(struct jcvm_call *call)
{
	struct bytes destination, text;

	if (jcvm_read_bytes(call, arg_ref(call, 1), arg_short(call, 2), 0, &destination) &&
	    after_first_byte(call, CAT_TAG_TEXT_STRING, &text))
		handler_copy_out(call, 1, text);
}

static void get_channel_identifier(struct jcvm_call *call)
{
	struct bytes status, first;

	if (handler_first_value(call, CAT_TAG_CHANNEL_STATUS, &status) &&
	    handler_slice(call, status, 0, 1, &first))
		jcvm_return(call, first.data[0] & CAT_CHANNEL_IDENTIFIER_MASK);
}

/* (byte channelIdentifier) */
static void get_channel_status(struct jcvm_call *call)
{
	unsigned int occurrence = 0;
	struct handler handler;
	struct bytes status;

	if (!handler_open(call, &handler))
		return;

	do {
		handler_select(&handler, CAT_TAG_CHANNEL_STATUS, ++occurrence);
		if (!handler_value(&handler, &status))
			return;
	} while (!status.len ||
		 (status.data[0] & CAT_CHANNEL_IDENTIFIER_MASK) != arg_byte(call, 1));

	handler_return_number(call, status, 0, sizeof(int16_t));
}

const struct native_method terminal_data_methods[] = {
	{ "getItemIdentifier", get_item_identifier },
	{ "getGeneralResult", get_general_result },
	{ "getAdditionalInformationLength", get_additional_information_length },
	{ "copyAdditionalInformation", copy_additional_information },
	{ "getTextStringCodingScheme", get_text_string_coding_scheme },
	{ "getTextStringLength", get_text_string_length },
	{ "copyTextString", copy_text_string },
	{ "getChannelIdentifier", get_channel_identifier },
	{ "getChannelStatus", get_channel_status },
	{ "copyChannelData", copy_channel_data },
	{ 0 },
};
