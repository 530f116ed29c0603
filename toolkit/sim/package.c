// SPDX-License-Identifier: MIT
/* sim.toolkit: its classes, and the few methods in which it differs from other faces. */
#include "toolkit/sim/package.h"

#include "toolkit/api/sim.toolkit.h"
#include "toolkit/natives/handler.h"
#include "toolkit/natives/registry.h"
#include "toolkit/natives/terminal_profile.h"
#include "toolkit/toolkit.h"
#include "toolkit/usat/package.h"

static const struct toolkit_class registry;
static const struct toolkit_class envelope;
static const struct toolkit_class envelope_response;
static const struct toolkit_class proactive;
static const struct toolkit_class proactive_response;

/* ToolkitRegistry */

/* Unlike that of uicc.toolkit, it works before register(), and throws where that gives null. */
static void get_entry(struct jcvm_call *call)
{
	if (!registry_return_object(call, &registry))
		face_check(call, &sim_face, REGISTRY_ERROR);
}

/* (byte[] eventList, short offset, short length) */
static void set_event_list(struct jcvm_call *call)
{
	struct registry_entry *entry = registry_open(call);
	event_set events = 0;
	struct bytes list;

	if (!entry || !arg_bytes(call, 1, &list))
		return;

	for (size_t i = 0; i < list.len; i++)
		if (!registry_add_event(call, entry, (int8_t)list.data[i], &events))
			return;
	toolkit_check(call, registry_set_events(&toolkit_of(call)->registry, entry, events));
}

static const struct native_method own_registry_methods[] = {
	{ "getEntry", get_entry },
	{ "setEventList", set_event_list },
	{ 0 },
};

static const struct toolkit_class registry = {
	.native = {
		.declaration = sim_ToolkitRegistry_class,
		.methods = { registry_methods, own_registry_methods },
		.words = REGISTRY_WORDS,
		.flags = NATIVE_ENTRY_POINT,
	},
	.face = &sim_face,
};

/* The system handlers, and the two abstract classes that they inherit from */

static const struct toolkit_class view_handler = {
	.native = {
		.declaration = sim_ViewHandler_class,
		.methods = { view_handler_methods },
	},
	.face = &sim_face,
};

static const struct toolkit_class edit_handler = {
	.native = {
		.declaration = sim_EditHandler_class,
		.methods = { view_handler_methods, edit_handler_methods },
	},
	.face = &sim_face,
};

static void get_envelope(struct jcvm_call *call)
{
	handler_return_system(call, &envelope);
}

static const struct toolkit_class envelope = {
	.native = {
		.declaration = sim_EnvelopeHandler_class,
		.methods = { view_handler_methods, terminal_data_methods, message_handler_methods,
			     ONE_NATIVE_METHOD("getTheHandler", get_envelope) },
		.flags = SYSTEM_HANDLER_FLAGS,
	},
	.face = &sim_face,
	.handler = HANDLER_ENVELOPE,
};

static void get_envelope_response(struct jcvm_call *call)
{
	handler_return_system(call, &envelope_response);
}

static bool arg_is_acknowledgement(const struct jcvm_call *call, unsigned int index)
{
	return (int8_t)arg_byte(call, index) != sim_ToolkitConstants_SW1_RP_ERROR;
}

/* (byte statusType) */
static void post(struct jcvm_call *call)
{
	handler_post(call, arg_is_acknowledgement(call, 1), NULL);
}

/* (byte statusType, byte tag) */
static void post_as_ber_tlv(struct jcvm_call *call)
{
	uint8_t tag = arg_byte(call, 2);

	handler_post(call, arg_is_acknowledgement(call, 1), &tag);
}

static const struct native_method envelope_response_methods[] = {
	{ "getTheHandler", get_envelope_response },
	{ "post", post },
	{ "postAsBERTLV", post_as_ber_tlv },
	{ 0 },
};

static const struct toolkit_class envelope_response = {
	.native = {
		.declaration = sim_EnvelopeResponseHandler_class,
		.methods = { view_handler_methods, envelope_response_methods },
		.flags = SYSTEM_HANDLER_FLAGS,
	},
	.face = &sim_face,
	.handler = HANDLER_ENVELOPE_RESPONSE,
};

static void get_proactive(struct jcvm_call *call)
{
	handler_return_system(call, &proactive);
}

static const struct toolkit_class proactive = {
	.native = {
		.declaration = sim_ProactiveHandler_class,
		.methods = { view_handler_methods, proactive_handler_methods,
			     ONE_NATIVE_METHOD("getTheHandler", get_proactive) },
		.flags = SYSTEM_HANDLER_FLAGS,
	},
	.face = &sim_face,
	.handler = HANDLER_PROACTIVE,
};

static void get_proactive_response(struct jcvm_call *call)
{
	handler_return_system(call, &proactive_response);
}

static const struct toolkit_class proactive_response = {
	.native = {
		.declaration = sim_ProactiveResponseHandler_class,
		.methods = { view_handler_methods, terminal_data_methods,
			     ONE_NATIVE_METHOD("getTheHandler", get_proactive_response) },
		.flags = SYSTEM_HANDLER_FLAGS,
	},
	.face = &sim_face,
	.handler = HANDLER_PROACTIVE_RESPONSE,
};

/* MEProfile */

static void check_facility(struct jcvm_call *call)
{
	profile_check_facility(call, &sim_face);
}

static void check_mask(struct jcvm_call *call)
{
	profile_check_mask(call, &sim_face);
}

static void get_value(struct jcvm_call *call)
{
	profile_get_value(call, &sim_face);
}

static void copy(struct jcvm_call *call)
{
	profile_copy(call, &sim_face);
}

static const struct native_method me_profile_methods[] = {
	{ "check(B)", check_facility },
	{ "check(S)", check_facility },
	{ "check([BSS)", check_mask },
	{ "getValue", get_value },
	{ "copy", copy },
	{ 0 },
};

static const struct native_class me_profile = {
	.declaration = sim_MEProfile_class,
	.methods = { me_profile_methods },
};

static const struct native_class *const classes[] = {
	&registry.native,
	&view_handler.native,
	&edit_handler.native,
	&envelope.native,
	&envelope_response.native,
	&proactive.native,
	&proactive_response.native,
	&me_profile,
	NULL,
};

const struct native_package sim_toolkit_package = { &api_sim_toolkit, classes };
