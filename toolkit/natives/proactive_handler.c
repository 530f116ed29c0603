// SPDX-License-Identifier: MIT
/* Starting and sending proactive commands. */
#include "lib/cat/objects.h"
#include "toolkit/natives/handler.h"
#include "toolkit/toolkit.h"

/* A command is made here first, so that one which is too long leaves the handler as it was. */
struct draft {
	struct writer out;
	uint8_t list[PROACTIVE_LIST_MAX];
};

static void start_draft(struct draft *draft, uint8_t type, uint8_t qualifier, uint8_t destination)
{
	draft->out = WRITER_OF_ARRAY(draft->list);
	proactive_write_header(&draft->out, type, qualifier, destination);
}

static void adopt_draft(struct handler *handler, const struct draft *draft)
{
	if (draft->out.overflow)
		toolkit_check(handler->call, HANDLER_OVERFLOW);
	else if (handler_write(handler, 0, writer_bytes(&draft->out)))
		handler_select_none(handler);
}

static void init_command(struct jcvm_call *call, uint8_t type, uint8_t qualifier,
			 uint8_t destination)
{
	struct handler handler;
	struct draft draft;

	start_draft(&draft, type, qualifier, destination);
	if (handler_open(call, &handler))
		adopt_draft(&handler, &draft);
}

/* (byte type, byte qualifier, byte dstDevice) */
static void init(struct jcvm_call *call)
{
	init_command(call, arg_byte(call, 1), arg_byte(call, 2), arg_byte(call, 3));
}

static void init_more_time(struct jcvm_call *call)
{
	init_command(call, CAT_MORE_TIME, 0, CAT_DEVICE_TERMINAL);
}

/* (byte channel) */
static void init_close_channel(struct jcvm_call *call)
{
	init_command(call, CAT_CLOSE_CHANNEL, 0, CAT_DEVICE_CHANNEL | arg_byte(call, 1));
}

/* TS 102 223 clause 8.15: a null text string has no data coding scheme either. */
static void write_text_string(struct writer *out, uint8_t dcs, struct bytes text)
{
	size_t mark = tlv_open(out, CAT_CR(CAT_TAG_TEXT_STRING));

	if (text.len)
		write_u8(out, dcs);
	write_bytes(out, text);
	tlv_close(out, mark);
}

/* (byte qualifier, byte dcs, byte[] buffer, short offset, short length, ...) */
static void init_with_text(struct jcvm_call *call, uint8_t type, uint8_t destination,
			   struct bytes response_length)
{
	struct handler handler;
	struct draft draft;
	struct bytes text;

	if (!handler_open(call, &handler) || !arg_bytes(call, 3, &text))
		return;

	start_draft(&draft, type, arg_byte(call, 1), destination);
	write_text_string(&draft.out, arg_byte(call, 2), text);
	if (response_length.len)
		tlv_write(&draft.out, CAT_CR(CAT_TAG_RESPONSE_LENGTH), response_length);
	adopt_draft(&handler, &draft);
}

static void init_display_text(struct jcvm_call *call)
{
	init_with_text(call, CAT_DISPLAY_TEXT, CAT_DEVICE_DISPLAY, NO_BYTES);
}

static void init_get_inkey(struct jcvm_call *call)
{
	init_with_text(call, CAT_GET_INKEY, CAT_DEVICE_TERMINAL, NO_BYTES);
}

/* (..., short minRespLength, short maxRespLength) */
static void init_get_input(struct jcvm_call *call)
{
	uint8_t response_length[] = { arg_byte(call, 6), arg_byte(call, 7) };

	init_with_text(call, CAT_GET_INPUT, CAT_DEVICE_TERMINAL, BYTES_OF_ARRAY(response_length));
}

static void return_general_result(struct jcvm_call *call)
{
	struct bytes response = writer_bytes(&toolkit_of(call)->proactive.response.content);
	struct bytes result;

	if (cat_find(response, CAT_TAG_RESULT, &result))
		handler_return_number(call, result, 0, sizeof(int8_t));
	else
		toolkit_check(call, UNAVAILABLE_ELEMENT);
}

/* The command is that of the triggered applet, in whichever context it is sent. */
static void send_command(struct jcvm_call *call)
{
	struct toolkit *toolkit = toolkit_of(call);
	struct handler handler;

	if (!handler_open(call, &handler))
		return;

	/* TS 102 241 clause 6.7.0 */
	jcvm_abort_transaction(call);
	if (toolkit_check(call,
			  proactive_send(toolkit,
					 toolkit_occurrence_of(toolkit, call->thread)->applet)))
		jcvm_suspend(call, return_general_result);
}

const struct native_method proactive_handler_methods[] = {
	{ "init", init },
	{ "initMoreTime", init_more_time },
	{ "initCloseChannel", init_close_channel },
	{ "initDisplayText", init_display_text },
	{ "initGetInkey", init_get_inkey },
	{ "initGetInput", init_get_input },
	{ "send", send_command },
	{ 0 },
};
