/* SPDX-License-Identifier: MIT */
/*
 * The native methods of this folder serve every face of the toolkit. They learn which face, and
 * which handler, from the class of "this". So a class that lists one of their tables must be
 * the native member of a struct toolkit_class.
 */
#ifndef TOOLKIT_NATIVES_CLASS_H
#define TOOLKIT_NATIVES_CLASS_H

#include "jcvm/native.h"
#include "toolkit/face.h"

/* The flags of a system handler's class (TS 102 241 clause 6.6). */
#define SYSTEM_HANDLER_FLAGS (NATIVE_ENTRY_POINT | NATIVE_TEMPORARY)

/* The table of a class such as ProactiveHandlerSystem. */
#define ONE_NATIVE_METHOD(name, function) \
	((const struct native_method[]){ { name, function }, { 0 } })

enum handler_kind {
	NO_HANDLER,
	HANDLER_ENVELOPE,
	HANDLER_USAT_ENVELOPE,
	HANDLER_ENVELOPE_RESPONSE,
	HANDLER_PROACTIVE,
	HANDLER_PROACTIVE_RESPONSE,
	HANDLER_TERMINAL_CAPABILITY,
	HANDLER_BUILT, /* an applet's own, with the hidden fields of natives/handler.h */
};

struct toolkit_class {
	struct native_class native;
	const struct toolkit_face *face;
	enum handler_kind handler;
};

static inline struct toolkit *toolkit_of(const struct jcvm_call *call)
{
	return call->context;
}

static inline const struct toolkit_class *toolkit_class_of(const struct jcvm *vm, jref object)
{
	return container_of(jcvm_native_class(vm, object), const struct toolkit_class, native);
}

static inline const struct toolkit_class *class_of_this(const struct jcvm_call *call)
{
	return toolkit_class_of(call->vm, arg_this(call));
}

/* Throws the face's ToolkitException, unless @error is TOOLKIT_OK. Returns whether it was. */
static inline bool face_check(struct jcvm_call *call, const struct toolkit_face *face,
			      enum toolkit_error error)
{
	if (error == TOOLKIT_OK)
		return true;
	jcvm_throw(call, face->exception, face->reason ? face->reason(error) : error);
	return false;
}

/* The same in a virtual method. */
static inline bool toolkit_check(struct jcvm_call *call, enum toolkit_error error)
{
	return face_check(call, class_of_this(call)->face, error);
}

#endif
