// SPDX-License-Identifier: MIT
#include "jcvm/exec/calls.h"

#include "jcvm/api/java.lang.h"
#include "jcvm/exec/exceptions.h"
#include "jcvm/exec/firewall.h"

#define NATIVE_TICKS 8

/* What a native's frame runs while it waits for a result of no, one or two words. */
static const struct op await_code[RESULT_WORDS_MAX + 1][2] = {
	{ { OP_INVALID, .result = 0 }, { .code = OP_NATIVE } },
	{ { OP_INVALID, .result = 1 }, { .code = OP_NATIVE } },
	{ { OP_INVALID, .result = 2 }, { .code = OP_NATIVE } },
};

static bool push_frame(struct jcvm_thread *thread, const struct method *method, jslot *args)
{
	if (!thread_has_room(thread, thread->frame, method, args))
		return thread_halt(thread, "stack overflow");

	thread->fuel--;
	frame_enter(++thread->frame, method, args);
	return true;
}

/* JCRE 6.1.3. The methods of the runtime's objects are natives, which act for their caller. */
static void enter_owner(struct frame *frame, const struct object *object)
{
	struct identity *identity = &frame->identity;

	if (object->flags & (OBJECT_ENTRY_POINT | OBJECT_TEMPORARY) || !object->owner)
		return;

	if (object->context != identity->context)
		identity->previous = identity->applet;
	identity->context = object->context;
	identity->applet = object->owner;
}

/*
 * Bytecode cannot harm an object that it is wrongly given as "this", for each use is checked.
 * A native believes it.
 */
static bool check_special(struct jcvm_thread *thread, const struct object *object,
			  const struct method *method)
{
	if (!object->class)
		return jcvm_throw(&thread->call, NullPointerException_class, 0);
	if (!method->declaration)
		return true;

	if (!class_extends(object->class, method->class) || object->flags & OBJECT_ENTRY_POINT ||
	    (object->class->api_base != method->class && method->declaration->name[0] == '<'))
		return throw_because(thread, SecurityException_class, 0,
				     "invokespecial on an object of the wrong class");
	return firewall_check_contents(thread, object);
}

static const struct method *find_callee(struct jcvm_thread *thread, const struct op *op,
					const struct object *object)
{
	switch (op->code) {
	case OP_INVOKE_SPECIAL:
		return check_special(thread, object, op->method) ? op->method : NULL;
	case OP_INVOKE_VIRTUAL:
		if (!firewall_check_use(thread, object))
			return NULL;
		return class_virtual_method(object->class, op->class, op->c);
	case OP_INVOKE_INTERFACE:
		if (!firewall_check_interface_call(thread, object, op->class))
			return NULL;
		return class_interface_method(object->class, op->class, op->c);
	default:
		return op->method;
	}
}

void execute_invoke(struct jcvm_thread *thread, const struct op *op)
{
	jslot *args = thread->frame->slots + op->a;
	const struct object *object = thread_object(thread, slot_ref(args[0]));
	const struct method *method = find_callee(thread, op, object);

	if (!method || method->nargs != op->b) {
		throw_because(thread, SecurityException_class, 0, "the object has no such method");
		return;
	}

	if (push_frame(thread, method, args) &&
	    (op->code == OP_INVOKE_VIRTUAL || op->code == OP_INVOKE_INTERFACE))
		enter_owner(thread->frame, object);
}

void execute_return(struct jcvm_thread *thread, const jslot *result, unsigned int words)
{
	struct frame *caller = thread->frame - 1;

	if (caller->op->result != words && caller->op->result != RESULT_UNKNOWN) {
		thread->frame = caller;
		throw_because(thread, SecurityException_class, 0,
			      "a method returned the wrong type");
		return;
	}

	memmove(thread->frame->slots, result, words * sizeof(*result));
	thread->frame = caller;
	if (caller->op->result == RESULT_UNKNOWN)
		caller->op = caller->op[1 + words].target;
	else
		caller->op++;
}

/* Native methods. */

static uint32_t awaited_result(const struct frame *frame)
{
	const jslot *result = frame->slots + frame->method->nargs;

	switch (frame->awaited) {
	case 'V':
		return 0;
	case 'L':
		return slot_ref(*result);
	case 'I':
		return slots_int(result);
	default:
		return slot_short(*result);
	}
}

static void return_from_native(struct jcvm_thread *thread, const struct method *method)
{
	uint32_t value = thread->call.result;
	jslot result[RESULT_WORDS_MAX] = { slot_of_short(value) };

	if (method->result_type == 'L')
		result[0] = slot_of_ref(thread_object(thread, value)->class ? value : JNULL);
	else if (method->result_type == 'I')
		slots_set_int(result, value);
	else if (method->result_type == 'B')
		result[0] = slot_of_short((int8_t)value);
	else if (method->result_type == 'Z')
		result[0] = value != 0;

	execute_return(thread, result, method->result);
}

void execute_native(struct jcvm_thread *thread)
{
	struct jcvm_call *call = &thread->call;
	struct frame *frame = thread->frame;
	const struct method *method = frame->method;
	native_function *function = frame->resume ? frame->resume : method->native;
	uint16_t args[NATIVE_ARGS_MAX];

	if (frame == thread->frames) {
		thread->result = awaited_result(frame);
		thread_end(thread, JCVM_RETURNED);
		return;
	}

	for (unsigned int i = 0; i < method->nargs; i++)
		args[i] = method->reference_args & BIT(i) ? slot_ref(frame->slots[i]) :
							    slot_short(frame->slots[i]);
	call->args = args;
	call->context = call->vm->config.contexts[method->package->context];
	call->result = frame->resume ? awaited_result(frame) : 0;

	frame->op = &native_code;
	frame->resume = NULL;
	frame->catches = false;
	thread->fuel -= NATIVE_TICKS;
	function(call);
	call->args = NULL;

	if (call->threw)
		thread->state = JCVM_PREEMPTED;
	else if (!frame->resume)
		return_from_native(thread, method);
}

void jcvm_suspend(struct jcvm_call *call, native_function *resume)
{
	call->thread->frame->resume = resume;
	call->thread->frame->awaited = 'V';
	call->thread->state = JCVM_SUSPENDED;
}

/* Calls that do not come from bytecode. */

void call_method(struct jcvm_thread *thread, jref object, const struct api_class *class,
		 uint8_t token, const uint16_t *args, size_t arg_count)
{
	const struct class *named = shared_api_class(thread->call.vm->shared, class);
	const struct method *declared = method_table_get(&named->public_methods, token);
	struct frame *frame = thread->frame;
	jslot *slots = frame->slots + frame->method->nargs;
	struct op op = {
		.code = named->is_interface ? OP_INVOKE_INTERFACE : OP_INVOKE_VIRTUAL,
		.a = frame->method->nargs,
		.b = declared->nargs,
		.c = token,
		.class = named,
	};

	frame->op = await_code[declared->result];
	frame->awaited = declared->result_type;
	if (!thread_has_room(thread, frame, declared, slots)) {
		thread_halt(thread, "stack overflow");
		return;
	}

	slots[0] = slot_of_ref(object);
	for (unsigned int i = 1; i < declared->nargs; i++) {
		uint16_t word = i <= arg_count ? args[i - 1] : 0;

		if (declared->reference_args & BIT(i))
			slots[i] = slot_of_ref(thread_object(thread, word)->class ? word : JNULL);
		else
			slots[i] = slot_of_short(word);
	}
	execute_invoke(thread, &op);
}

void jcvm_invoke(struct jcvm_call *call, jref object, const struct api_class *interface,
		 uint8_t token, const uint16_t *args, size_t arg_count, native_function *resume)
{
	call->thread->frame->resume = resume;
	call_method(call->thread, object, interface, token, args, arg_count);
}

void call_install(struct jcvm_thread *thread, const struct method *install, jref parameters,
		  uint8_t length)
{
	jslot *args = thread->slots;

	thread->frame->op = await_code[0];
	thread->frame->awaited = 'V';
	args[0] = slot_of_ref(parameters);
	args[1] = slot_of_short(0);
	args[2] = slot_of_short((int8_t)length);

	if (push_frame(thread, install, args))
		thread->frame->identity = (struct identity){ thread->context, thread->applet,
							     NO_APPLET };
}

/* Who is calling. */

applet_id jcvm_caller(const struct jcvm_call *call)
{
	return call->thread->frame->identity.applet;
}

bool jcvm_caller_was_entered(const struct jcvm_call *call)
{
	return call->thread->frame->identity.context == call->thread->context;
}
