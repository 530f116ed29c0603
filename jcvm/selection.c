// SPDX-License-Identifier: MIT
/* Selecting applets (JCRE chapter 4), and the runtime's calls to them. */
#include "jcvm/api/javacard.framework.h"
#include "jcvm/applets.h"
#include "jcvm/exec/calls.h"
#include "jcvm/framework/aid.h"

applet_id jcvm_selected(const struct jcvm *vm, unsigned int channel)
{
	return vm->selected[channel];
}

bool applet_is_active(const struct jcvm *vm, applet_id applet)
{
	for (unsigned int channel = 0; applet && channel < LOGICAL_CHANNELS; channel++)
		if (vm->selected[channel] == applet)
			return true;
	return false;
}

static uint16_t context_on(const struct jcvm *vm, unsigned int channel)
{
	return vm->selected[channel] ? machine_applet(vm, vm->selected[channel])->context :
				       CONTEXT_JCRE;
}

applet_id context_active_applet(const struct jcvm *vm, uint16_t context)
{
	for (unsigned int channel = 0; channel < LOGICAL_CHANNELS; channel++)
		if (context_on(vm, channel) == context)
			return vm->selected[channel];
	return NO_APPLET;
}

void context_leave(struct jcvm *vm, uint16_t context)
{
	if (!context_active_applet(vm, context))
		heap_deselect(vm, context);
}

/* What the other channels have selected of an applet's package. */
struct elsewhere {
	bool context_active;
	bool applet_active;
	bool all_multiselectable; /* the applet itself, and those */
};

static bool is_multiselectable(const struct jcvm *vm, applet_id applet)
{
	return jcvm_is_instance(vm, jcvm_applet_object(vm, applet), MultiSelectable_class);
}

static struct elsewhere look_elsewhere(const struct jcvm *vm, unsigned int channel,
				       const struct applet *applet)
{
	struct elsewhere found = { .all_multiselectable = is_multiselectable(vm, applet->id) };

	for (unsigned int other = 0; other < LOGICAL_CHANNELS; other++) {
		if (other == channel || context_on(vm, other) != applet->context)
			continue;
		found.context_active = true;
		found.applet_active |= vm->selected[other] == applet->id;
		found.all_multiselectable &= is_multiselectable(vm, vm->selected[other]);
	}
	return found;
}

/* Calls select() or deselect(), of MultiSelectable if the context is active elsewhere. */
static bool notify(struct jcvm *vm, unsigned int channel, bool selecting)
{
	const struct applet *applet = machine_applet(vm, vm->selected[channel]);
	struct elsewhere elsewhere = look_elsewhere(vm, channel, applet);
	struct jcvm_thread *thread = thread_new(vm, applet->id);
	uint16_t still_active = elsewhere.applet_active;
	bool accepted;

	if (!thread)
		return false;

	thread->channel = channel;
	thread->selecting = selecting;
	thread->deselecting = !selecting;
	if (elsewhere.context_active)
		call_method(thread, applet->object, MultiSelectable_class,
			    selecting ? TOKEN_MULTISELECTABLE_SELECT :
					TOKEN_MULTISELECTABLE_DESELECT,
			    &still_active, 1);
	else
		call_method(thread, applet->object, Applet_class,
			    selecting ? TOKEN_APPLET_SELECT : TOKEN_APPLET_DESELECT, NULL, 0);

	accepted = thread_run_to_end(thread) && thread->result;
	jcvm_thread_free(thread);
	return accepted;
}

static void clear_channel(struct jcvm *vm, unsigned int channel)
{
	uint16_t context = context_on(vm, channel);

	vm->selected[channel] = NO_APPLET;
	context_leave(vm, context);
}

/* JCRE 4.7 */
static void deselect(struct jcvm *vm, unsigned int channel, applet_id next)
{
	vm->reselecting = next && vm->selected[channel] == next;
	if (!vm->selected[channel])
		return;

	notify(vm, channel, false);
	clear_channel(vm, channel);
}

void jcvm_deselect(struct jcvm *vm, unsigned int channel)
{
	deselect(vm, channel, NO_APPLET);
}

void jcvm_set_origin_channel(struct jcvm *vm, int origin)
{
	vm->origin_channel = origin;
}

/* JCRE 4.6.2 */
uint16_t jcvm_select(struct jcvm *vm, unsigned int channel, applet_id applet)
{
	struct elsewhere elsewhere;

	if (!jcvm_applet_is_registered(vm, applet))
		return SW_APPLET_SELECT_FAILED;

	elsewhere = look_elsewhere(vm, channel, machine_applet(vm, applet));
	if (elsewhere.context_active && !elsewhere.all_multiselectable)
		return SW_CONDITIONS_NOT_SATISFIED;

	deselect(vm, channel, applet);
	vm->selected[channel] = applet;
	if (notify(vm, channel, true))
		return SW_OK;

	clear_channel(vm, channel);
	return SW_APPLET_SELECT_FAILED;
}

/* Calls that are not for the selected applet. They leave it the currently selected one. */

static struct jcvm_thread *new_visiting_thread(struct jcvm *vm, applet_id applet)
{
	struct jcvm_thread *thread = thread_new(vm, applet);

	if (!thread)
		return NULL;

	thread->channel = vm->running ? vm->running->channel : 0;
	thread->selected_context = vm->running ? vm->running->selected_context : context_on(vm, 0);
	return thread;
}

struct jcvm_thread *jcvm_start_call(struct jcvm *vm, jref object, const struct api_class *interface,
				    uint8_t token, const uint16_t *args, size_t arg_count)
{
	struct jcvm_thread *thread = new_visiting_thread(vm, jcvm_owner(vm, object));

	if (thread)
		call_method(thread, object, interface, token, args, arg_count);
	return thread;
}

jref jcvm_get_shareable(struct jcvm *vm, applet_id server, const struct aid *client,
			uint8_t parameter)
{
	uint16_t args[] = { JNULL, (int8_t)parameter };
	jref object = jcvm_applet_object(vm, server);
	struct jcvm_thread *thread;
	jref shared;

	if (!object)
		return JNULL;

	if (client)
		args[0] = jcvm_aid_object(vm, jcvm_find_applet(vm, client));
	if (client && !args[0]) {
		args[0] = aid_object_new(vm, client);
		vm->collection_requested = true;
	}

	thread = new_visiting_thread(vm, server);
	if (!thread)
		return JNULL;

	call_method(thread, object, Applet_class, TOKEN_APPLET_GET_SHAREABLE, args,
		    ARRAY_SIZE(args));
	shared = thread_run_to_end(thread) ? thread->result : JNULL;
	jcvm_thread_free(thread);
	return shared;
}
