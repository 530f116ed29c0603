// SPDX-License-Identifier: MIT
/* uicc.system: built handlers, the volatile byte array and the terminal's capability. */
#include "jcvm/api/java.lang.h"
#include "jcvm/api/javacard.framework.h"
#include "toolkit/api/uicc.system.h"
#include "toolkit/api/uicc.toolkit.h"
#include "toolkit/natives/handler.h"
#include "toolkit/toolkit.h"
#include "toolkit/uicc/packages.h"

#define VOLATILE_ARRAY_SIZE 256

/* The hidden classes. These numbers are stored. */
enum {
	TOKEN_EDIT_HANDLER = 128,
	TOKEN_BER_EDIT_HANDLER,
	TOKEN_TERMINAL_CAPABILITY,
};

/* HandlerBuilder */

/* (byte tag) */
static void set_tag(struct jcvm_call *call)
{
	jcvm_set_word(call, arg_this(call), BUILT_TAG, arg_byte(call, 1), UPDATE_NON_ATOMIC);
}

static const struct toolkit_class edit_handler = {
	.native = {
		.name = "BuiltEditHandler",
		.token = TOKEN_EDIT_HANDLER,
		.interfaces = { EditHandler_class },
		.methods = { view_handler_methods, edit_handler_methods },
		.words = BUILT_WORDS,
		.references = BUILT_REFERENCES,
	},
	.face = &uicc_face,
	.handler = HANDLER_BUILT,
};

static const struct toolkit_class ber_edit_handler = {
	.native = {
		.name = "BuiltBERTLVEditHandler",
		.token = TOKEN_BER_EDIT_HANDLER,
		.interfaces = { BERTLVEditHandler_class },
		.methods = { view_handler_methods, edit_handler_methods,
			     ONE_NATIVE_METHOD("setTag", set_tag) },
		.words = BUILT_WORDS,
		.references = BUILT_REFERENCES,
	},
	.face = &uicc_face,
	.handler = HANDLER_BUILT,
};

/* (byte type, short capacity, ...). NULL after throwing. */
static const struct toolkit_class *class_to_build(struct jcvm_call *call)
{
	uint8_t type = arg_byte(call, 0);

	if (arg_short(call, 1) >= 0 && type == HandlerBuilder_EDIT_HANDLER)
		return &edit_handler;
	if (arg_short(call, 1) >= 0 && type == HandlerBuilder_BER_EDIT_HANDLER)
		return &ber_edit_handler;

	jcvm_throw(call, SystemException_class, SystemException_ILLEGAL_VALUE);
	return NULL;
}

/* JNULL after throwing. */
static jref new_handler(struct jcvm_call *call, const struct toolkit_class *class)
{
	jref buffer = jcvm_new_array(call, ARRAY_OF_BYTE, arg_short(call, 1), MEMORY_PERSISTENT);
	jref object = buffer ? jcvm_new_object(call, &class->native) : JNULL;

	return object && jcvm_set_reference(call, object, BUILT_BUFFER, buffer) ? object : JNULL;
}

static void build_empty(struct jcvm_call *call)
{
	const struct toolkit_class *class = class_to_build(call);

	if (class)
		jcvm_return(call, new_handler(call, class));
}

/* (byte type, short capacity, byte[] buffer, short offset, short length) */
static void build_with_content(struct jcvm_call *call)
{
	const struct toolkit_class *class = class_to_build(call);
	struct bytes content;
	jref object;

	if (!class || !arg_bytes(call, 2, &content))
		return;
	if ((int)content.len > arg_short(call, 1)) {
		face_check(call, &uicc_face, BAD_INPUT_PARAMETER);
		return;
	}

	object = new_handler(call, class);
	if (object && jcvm_state_write(call, object, BUILT_BUFFER, 0, content, UPDATE_NON_ATOMIC) &&
	    jcvm_set_word(call, object, BUILT_LENGTH, content.len, UPDATE_NON_ATOMIC))
		jcvm_return(call, object);
}

static const struct native_method handler_builder_methods[] = {
	{ "buildTLVHandler(BS)", build_empty },
	{ "buildTLVHandler(BS[BSS)", build_with_content },
	{ 0 },
};

static const struct native_class handler_builder = {
	.declaration = HandlerBuilder_class,
	.methods = { handler_builder_methods },
};

/* UICCPlatform */

static void get_volatile_byte_array(struct jcvm_call *call)
{
	if (jcvm_caller_was_entered(call))
		jcvm_return(call, jcvm_global_array(call, UICCPlatform_class, VOLATILE_ARRAY_SIZE));
	else
		jcvm_throw(call, SecurityException_class, 0);
}

static const struct native_class uicc_platform = {
	.declaration = UICCPlatform_class,
	.methods = { ONE_NATIVE_METHOD("getTheVolatileByteArray", get_volatile_byte_array) },
};

/* TerminalCapabilityHandler */

static const struct toolkit_class capability = {
	.native = {
		.name = "SystemTerminalCapabilityHandler",
		.token = TOKEN_TERMINAL_CAPABILITY,
		.interfaces = { BERTLVViewHandler_class },
		.methods = { view_handler_methods },
		.flags = SYSTEM_HANDLER_FLAGS,
	},
	.face = &uicc_face,
	.handler = HANDLER_TERMINAL_CAPABILITY,
};

static void get_capability(struct jcvm_call *call)
{
	if (toolkit_of(call)->terminal.has_capability)
		handler_return_system(call, &capability);
	else
		jcvm_throw(call, UICCSystemException_class,
			   UICCSystemException_TERMINAL_CAPABILITY_NOT_AVAILABLE);
}

static const struct native_class capability_system = {
	.declaration = TerminalCapabilityHandler_class,
	.methods = { ONE_NATIVE_METHOD("getTheHandler", get_capability) },
};

static const struct native_class *const classes[] = {
	&edit_handler.native,
	&ber_edit_handler.native,
	&handler_builder,
	&uicc_platform,
	&capability.native,
	&capability_system,
	NULL,
};

const struct native_package uicc_system_package = { &api_uicc_system, classes };
