// SPDX-License-Identifier: MIT
#include "jcvm/exec/firewall.h"

#include "jcvm/api/java.lang.h"
#include "jcvm/api/javacard.framework.h"
#include "jcvm/exec/exceptions.h"

static uint16_t active_context(const struct jcvm_thread *thread)
{
	return thread->frame->identity.context;
}

static bool deny(struct jcvm_thread *thread, const char *why)
{
	return throw_because(thread, SecurityException_class, 0, "%s", why);
}

bool firewall_check_contents(struct jcvm_thread *thread, const struct object *object)
{
	uint16_t context = active_context(thread);

	if (!object->class)
		return jcvm_throw(&thread->call, NullPointerException_class, 0);

	if (lock_opens(object->lock, firewall_key(thread)) || context == CONTEXT_JCRE)
		return true;

	if (object->context == context)
		return deny(thread,
			    "the array is CLEAR_ON_DESELECT, and its context is not selected");
	return deny(thread, "the object belongs to another context");
}

bool firewall_check_store(struct jcvm_thread *thread, const struct object *value)
{
	if (value->flags & OBJECT_TEMPORARY)
		return deny(thread,
			    "a global array or temporary entry point object cannot be stored");
	return true;
}

bool firewall_check_use(struct jcvm_thread *thread, const struct object *object)
{
	return object->flags & OBJECT_ENTRY_POINT || firewall_check_contents(thread, object);
}

static bool is_shared(const struct object *object, const struct class *interface)
{
	return object->class && object->class->is_shareable && interface->is_interface &&
	       interface->is_shareable;
}

bool firewall_check_server(struct jcvm_thread *thread, applet_id server)
{
	const struct jcvm *vm = thread->call.vm;
	const struct applet *applet = machine_applet(vm, server);

	if (!applet || applet->context == thread->selected_context)
		return true;

	for (unsigned int channel = 0; channel < LOGICAL_CHANNELS; channel++)
		if (vm->selected[channel] == server &&
		    !jcvm_is_instance(vm, applet->object, MultiSelectable_class))
			return deny(
				thread,
				"the server is selected on another channel, and not MultiSelectable");
	return true;
}

bool firewall_check_interface_call(struct jcvm_thread *thread, const struct object *object,
				   const struct class *interface)
{
	if (object->context != active_context(thread) && !(object->flags & OBJECT_ENTRY_POINT) &&
	    is_shared(object, interface))
		return firewall_check_server(thread, object->owner);
	return firewall_check_use(thread, object);
}

bool firewall_check_cast(struct jcvm_thread *thread, const struct object *object,
			 const struct class *target)
{
	return (target && is_shared(object, target)) || firewall_check_use(thread, object);
}
