// SPDX-License-Identifier: MIT
/* uicc.toolkit: its classes, and the few methods in which it differs from other faces. */
#include "toolkit/toolkit.h"
#include "jcvm/api/java.lang.h"
#include "toolkit/api/uicc.toolkit.h"
#include "toolkit/natives/handler.h"
#include "toolkit/natives/registry.h"
#include "toolkit/natives/terminal_profile.h"
#include "toolkit/uicc/packages.h"

#define PROCESS_TOOLKIT_TOKEN 0

/* TS 102 241 clause 6.7.0 */
#define TOOLKIT_INTERFACE_PARAMETER 0x01

/* The hidden classes. These numbers are stored. */
enum {
	TOKEN_REGISTRY = 128,
	TOKEN_ENVELOPE,
	TOKEN_ENVELOPE_RESPONSE,
	TOKEN_PROACTIVE,
	TOKEN_PROACTIVE_RESPONSE,
};

static jref find_interface(struct jcvm *vm, applet_id applet)
{
	return jcvm_get_shareable(vm, applet, NULL, TOOLKIT_INTERFACE_PARAMETER);
}

static enum toolkit_event event_of(int number)
{
	return number == EVENT_FIRST_COMMAND_AFTER_SELECT ? NO_EVENT : number;
}

const struct toolkit_face uicc_face = {
	.package = "uicc.toolkit",
	.exception = ToolkitException_class,
	.event_of = event_of,
	.registry_root = ROOT_UICC_REGISTRY,
	.toolkit_interface = ToolkitInterface_class,
	.process_toolkit_token = PROCESS_TOOLKIT_TOKEN,
	.find_interface = find_interface,
};

/* ToolkitRegistry */

/* (short[] eventList, short offset, short length) */
static void set_event_list(struct jcvm_call *call)
{
	struct registry_entry *entry = registry_open(call);
	int offset = arg_short(call, 2);
	int count = arg_short(call, 3);
	event_set events = 0;
	int16_t event;
	int length;

	if (!entry || !jcvm_array_length(call, arg_ref(call, 1), ARRAY_OF_SHORT, &length))
		return;
	if (offset < 0 || count < 0 || offset + count > length) {
		jcvm_throw(call, ArrayIndexOutOfBoundsException_class, 0);
		return;
	}

	for (int i = offset; i < offset + count; i++)
		if (!jcvm_read_short(call, arg_ref(call, 1), i, &event) ||
		    !registry_add_event(call, entry, event, &events))
			return;
	toolkit_check(call, registry_set_events(&toolkit_of(call)->registry, entry, events));
}

static const struct native_method event_list_methods[] = {
	{ "setEventList", set_event_list },
	{ 0 },
};

static const struct toolkit_class registry = {
	.native = {
		.name = "ToolkitRegistryEntry",
		.token = TOKEN_REGISTRY,
		.interfaces = { ToolkitRegistry_class },
		.methods = { registry_methods, event_list_methods, file_event_methods },
		.words = REGISTRY_WORDS,
		.flags = NATIVE_ENTRY_POINT,
	},
	.face = &uicc_face,
};

static void get_entry(struct jcvm_call *call)
{
	if (jcvm_applet_is_registered(call->vm, jcvm_caller(call)))
		registry_return_object(call, &registry);
	else
		toolkit_log(toolkit_of(call), jcvm_caller(call),
			    "getEntry() gives null until the applet has called register()");
}

static void is_prioritized_event_set(struct jcvm_call *call)
{
	struct toolkit *toolkit = toolkit_of(call);
	const struct registry_entry *entry = registry_find(&toolkit->registry, jcvm_caller(call));

	jcvm_return(call, entry && toolkit_prioritized_applet_waits(toolkit, entry));
}

static const struct native_class registry_system = {
	.declaration = ToolkitRegistrySystem_class,
	.methods = { (const struct native_method[]){
		{ "getEntry", get_entry },
		{ "isPrioritizedProactiveHandlerAvailableEventSet", is_prioritized_event_set },
		{ 0 },
	} },
};

/* The system handlers */

/* (boolean value) */
static void post(struct jcvm_call *call)
{
	handler_post(call, arg_bool(call, 1), NULL);
}

/* (boolean value, byte tag) */
static void post_as_ber_tlv(struct jcvm_call *call)
{
	uint8_t tag = arg_byte(call, 2);

	handler_post(call, arg_bool(call, 1), &tag);
}

static const struct native_method post_methods[] = {
	{ "post", post },
	{ "postAsBERTLV", post_as_ber_tlv },
	{ 0 },
};

static const struct toolkit_class envelope = {
	.native = {
		.name = "SystemEnvelopeHandler",
		.token = TOKEN_ENVELOPE,
		.interfaces = { EnvelopeHandler_class },
		.methods = { view_handler_methods, terminal_data_methods },
		.flags = SYSTEM_HANDLER_FLAGS,
	},
	.face = &uicc_face,
	.handler = HANDLER_ENVELOPE,
};

static const struct toolkit_class envelope_response = {
	.native = {
		.name = "SystemEnvelopeResponseHandler",
		.token = TOKEN_ENVELOPE_RESPONSE,
		.interfaces = { EnvelopeResponseHandler_class },
		.methods = { view_handler_methods, edit_handler_methods, post_methods },
		.flags = SYSTEM_HANDLER_FLAGS,
	},
	.face = &uicc_face,
	.handler = HANDLER_ENVELOPE_RESPONSE,
};

static const struct toolkit_class proactive = {
	.native = {
		.name = "SystemProactiveHandler",
		.token = TOKEN_PROACTIVE,
		.interfaces = { ProactiveHandler_class },
		.methods = { view_handler_methods, edit_handler_methods, proactive_handler_methods },
		.flags = SYSTEM_HANDLER_FLAGS,
	},
	.face = &uicc_face,
	.handler = HANDLER_PROACTIVE,
};

static const struct toolkit_class proactive_response = {
	.native = {
		.name = "SystemProactiveResponseHandler",
		.token = TOKEN_PROACTIVE_RESPONSE,
		.interfaces = { ProactiveResponseHandler_class },
		.methods = { view_handler_methods, terminal_data_methods },
		.flags = SYSTEM_HANDLER_FLAGS,
	},
	.face = &uicc_face,
	.handler = HANDLER_PROACTIVE_RESPONSE,
};

static void get_envelope(struct jcvm_call *call)
{
	handler_return_system(call, &envelope);
}

static void get_envelope_response(struct jcvm_call *call)
{
	handler_return_system(call, &envelope_response);
}

static void get_proactive(struct jcvm_call *call)
{
	handler_return_system(call, &proactive);
}

static void get_proactive_response(struct jcvm_call *call)
{
	handler_return_system(call, &proactive_response);
}

static const struct native_class envelope_system = {
	.declaration = EnvelopeHandlerSystem_class,
	.methods = { ONE_NATIVE_METHOD("getTheHandler", get_envelope) },
};

static const struct native_class envelope_response_system = {
	.declaration = EnvelopeResponseHandlerSystem_class,
	.methods = { ONE_NATIVE_METHOD("getTheHandler", get_envelope_response) },
};

static const struct native_class proactive_system = {
	.declaration = ProactiveHandlerSystem_class,
	.methods = { ONE_NATIVE_METHOD("getTheHandler", get_proactive) },
};

static const struct native_class proactive_response_system = {
	.declaration = ProactiveResponseHandlerSystem_class,
	.methods = { ONE_NATIVE_METHOD("getTheHandler", get_proactive_response) },
};

/* TerminalProfile */

static void check_facility(struct jcvm_call *call)
{
	profile_check_facility(call, &uicc_face);
}

static void check_mask(struct jcvm_call *call)
{
	profile_check_mask(call, &uicc_face);
}

static void get_value(struct jcvm_call *call)
{
	profile_get_value(call, &uicc_face);
}

static void copy(struct jcvm_call *call)
{
	profile_copy(call, &uicc_face);
}

static const struct native_method terminal_profile_methods[] = {
	{ "check(B)", check_facility },
	{ "check(S)", check_facility },
	{ "check([BSS)", check_mask },
	{ "getValue", get_value },
	{ "copy", copy },
	{ 0 },
};

static const struct native_class terminal_profile = {
	.declaration = TerminalProfile_class,
	.methods = { terminal_profile_methods },
};

static const struct native_class *const classes[] = {
	&registry.native,	    &registry_system,	       &envelope.native,
	&envelope_system,	    &envelope_response.native, &envelope_response_system,
	&proactive.native,	    &proactive_system,	       &proactive_response.native,
	&proactive_response_system, &terminal_profile,	       NULL,
};

const struct native_package uicc_toolkit_package = { &api_uicc_toolkit, classes };
