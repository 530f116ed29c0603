// SPDX-License-Identifier: MIT
#include "toolkit/usat/package.h"

#include "toolkit/api/uicc.usim.toolkit.h"
#include "toolkit/natives/handler.h"
#include "toolkit/usat/message.h"

/* This number is stored. */
#define TOKEN_USAT_ENVELOPE 128

#define ONLY_SMS    BIT(MESSAGE_SMS)
#define NOT_USSD    (ONLY_SMS | BIT(MESSAGE_BROADCAST))
#define ANY_MESSAGE (NOT_USSD | BIT(MESSAGE_USSD))

/* Selects the envelope's message, if it is of one of these @kinds. False after throwing. */
static bool select_message(struct jcvm_call *call, unsigned int kinds, struct message *message)
{
	struct handler handler;
	enum message_kind kind;
	struct bytes value;

	if (!handler_open(call, &handler))
		return false;
	kind = message_kind_of(handler.tag);
	if (!(kinds & BIT(kind)))
		kind = MESSAGE_SMS;

	if (!handler_first_value(call, message_tag(kind), &value))
		return false;
	if (message_parse(message, kind, value))
		return true;
	toolkit_check(call, UNAVAILABLE_ELEMENT);
	return false;
}

static bool select_secured_data(struct jcvm_call *call, struct message *message, struct bytes *data)
{
	if (!select_message(call, ANY_MESSAGE, message))
		return false;
	if (message_secured_data(message, data))
		return true;
	toolkit_check(call, UNAVAILABLE_ELEMENT);
	return false;
}

static void get_tp_udl_offset(struct jcvm_call *call)
{
	struct message message;

	if (select_message(call, ONLY_SMS, &message))
		jcvm_return(call, message_offset(&message, message.user_data) - 1);
}

static void get_user_data_length(struct jcvm_call *call)
{
	struct message message;

	if (select_message(call, ONLY_SMS, &message))
		jcvm_return(call, message.user_data.len);
}

static void get_secured_data_offset(struct jcvm_call *call)
{
	struct message message;
	struct bytes data;

	if (select_secured_data(call, &message, &data))
		jcvm_return(call, message_offset(&message, data));
}

static void get_secured_data_length(struct jcvm_call *call)
{
	struct message message;
	struct bytes data;

	if (select_secured_data(call, &message, &data))
		jcvm_return(call, data.len);
}

static void get_short_message_offset(struct jcvm_call *call)
{
	struct message message;

	if (select_message(call, NOT_USSD, &message))
		jcvm_return(call, message_offset(&message, message_text(&message)));
}

static void get_short_message_length(struct jcvm_call *call)
{
	struct message message;

	if (select_message(call, NOT_USSD, &message))
		jcvm_return(call, message_text(&message).len);
}

const struct native_method message_handler_methods[] = {
	{ "getTPUDLOffset", get_tp_udl_offset },
	{ "getUserDataLength", get_user_data_length },
	{ "getSecuredDataOffset", get_secured_data_offset },
	{ "getSecuredDataLength", get_secured_data_length },
	{ 0 },
};

static const struct native_method short_message_methods[] = {
	{ "getShortMessageOffset", get_short_message_offset },
	{ "getShortMessageLength", get_short_message_length },
	{ 0 },
};

static const struct toolkit_class envelope = {
	.native = {
		.name = "SystemUSATEnvelopeHandler",
		.token = TOKEN_USAT_ENVELOPE,
		.interfaces = { usim_USATEnvelopeHandler_class },
		.methods = { view_handler_methods, terminal_data_methods, message_handler_methods,
			     short_message_methods },
		.flags = SYSTEM_HANDLER_FLAGS,
	},
	.face = &uicc_face,
	.handler = HANDLER_USAT_ENVELOPE,
};

static void get_envelope(struct jcvm_call *call)
{
	handler_return_system(call, &envelope);
}

static const struct native_class envelope_system = {
	.declaration = usim_USATEnvelopeHandlerSystem_class,
	.methods = { ONE_NATIVE_METHOD("getTheHandler", get_envelope) },
};

static const struct native_class *const classes[] = { &envelope.native, &envelope_system, NULL };

const struct native_package usim_toolkit_package = { &api_uicc_usim_toolkit, classes };
