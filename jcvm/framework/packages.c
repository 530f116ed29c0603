// SPDX-License-Identifier: MIT
/* The lists of classes, and the two smallest kinds: Object and the exceptions. */
#include "jcvm/framework/packages.h"

#include "jcvm/api/java.io.h"
#include "jcvm/api/java.lang.h"
#include "jcvm/api/javacard.framework.h"
#include "jcvm/api/javacardx.apdu.h"
#include "jcvm/api/javacardx.framework.util.h"
#include "jcvm/api/javacardx.framework.util.intx.h"
#include "jcvm/exec/exceptions.h"

/* A new object is all zeros, and these need no more. */
static void object_init(struct jcvm_call *call)
{
}

static void object_equals(struct jcvm_call *call)
{
	jcvm_return(call, arg_this(call) == arg_ref(call, 1));
}

static const struct native_method object_methods[] = {
	{ "<init>", object_init },
	{ "equals", object_equals },
	{ 0 },
};

static const struct native_class lang_object = {
	.declaration = Object_class,
	.methods = { object_methods },
};

static void exception_get_reason(struct jcvm_call *call)
{
	jcvm_return(call, jcvm_word(call->vm, arg_this(call), EXCEPTION_REASON));
}

static void exception_set_reason(struct jcvm_call *call)
{
	jcvm_set_word(call, arg_this(call), EXCEPTION_REASON, arg_short(call, 1),
		      UPDATE_NON_ATOMIC);
}

/* Each subclass inherits this one, and throws an instance of itself. */
static void exception_throw_it(struct jcvm_call *call)
{
	jcvm_throw(call, call->thread->frame->method->class->declaration, arg_short(call, 0));
}

static const struct native_method exception_methods[] = {
	{ "<init>(S)", exception_set_reason },
	{ "getReason", exception_get_reason },
	{ "setReason", exception_set_reason },
	{ "throwIt", exception_throw_it },
	{ 0 },
};

static const struct native_class card_exception = {
	.declaration = CardException_class,
	.methods = { exception_methods },
	.words = 1,
};

static const struct native_class card_runtime_exception = {
	.declaration = CardRuntimeException_class,
	.methods = { exception_methods },
	.words = 1,
};

static const struct native_class *const lang_classes[] = { &lang_object, NULL };
static const struct native_class *const util_classes[] = { &framework_array_logic, NULL };
static const struct native_class *const intx_classes[] = { &framework_jcint, NULL };

static const struct native_class *const framework_classes[] = {
	&card_exception,
	&card_runtime_exception,
	&framework_aid,
	&framework_apdu,
	&framework_applet,
	&framework_jcsystem,
	&framework_owner_pin,
	&framework_owner_pin_builder,
	&framework_owner_pin_predecrement,
	&framework_owner_pin_x,
	&framework_sensitive_arrays,
	&framework_util,
	NULL,
};

const struct native_package java_lang_package = { &api_java_lang, lang_classes };
const struct native_package java_io_package = { &api_java_io, NULL };
const struct native_package javacard_framework_package = { &api_javacard_framework,
							   framework_classes };
const struct native_package javacardx_apdu_package = { &api_javacardx_apdu, NULL };
const struct native_package javacardx_util_package = { &api_javacardx_framework_util,
						       util_classes };
const struct native_package javacardx_intx_package = { &api_javacardx_framework_util_intx,
						       intx_classes };
