/* SPDX-License-Identifier: MIT */
/*
 * The applet firewall (JCRE 6.2.8). Each check is for the active context of the thread, and
 * throws NullPointerException or SecurityException before it returns false.
 */
#ifndef JCVM_EXEC_FIREWALL_H
#define JCVM_EXEC_FIREWALL_H

#include "jcvm/exec/thread.h"

static inline uint16_t firewall_key(const struct jcvm_thread *thread)
{
	uint16_t context = thread->frame->identity.context;

	return context_key(context, context == thread->selected_context);
}

/* 6.2.8.2 and 6.2.8.3: the elements of an array, or the fields of an instance. */
bool firewall_check_contents(struct jcvm_thread *thread, const struct object *object);

/* 6.2.8.1 to 6.2.8.3: storing a reference, which may be null. */
bool firewall_check_store(struct jcvm_thread *thread, const struct object *value);

/* 6.2.8.4, .5, .7 to .9 and .11: calling, throwing or casting, unless through a shareable interface. */
bool firewall_check_use(struct jcvm_thread *thread, const struct object *object);

/* 6.2.8.5 and 6.2.8.6 */
bool firewall_check_interface_call(struct jcvm_thread *thread, const struct object *object,
				   const struct class *interface);

/* 6.2.8.8 to 6.2.8.10. @target is NULL for an array type. */
bool firewall_check_cast(struct jcvm_thread *thread, const struct object *object,
			 const struct class *target);

/* 6.2.7.2 and 6.2.8.6: an applet that is not multiselectable serves no other channel. */
bool firewall_check_server(struct jcvm_thread *thread, applet_id server);

#endif
