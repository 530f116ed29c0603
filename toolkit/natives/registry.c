// SPDX-License-Identifier: MIT
#include "toolkit/natives/registry.h"

#include "toolkit/menu.h"
#include "toolkit/poll.h"
#include "toolkit/toolkit.h"

static struct registry *registry_of(const struct jcvm_call *call)
{
	return &toolkit_of(call)->registry;
}

static bool may_have_entry(const struct jcvm_call *call, const struct toolkit_face *face)
{
	applet_id applet = jcvm_caller(call);
	const struct toolkit_face *taken = toolkit_face_of(call->vm, applet);

	if (!registry_find(registry_of(call), applet)) {
		toolkit_log(
			toolkit_of(call), applet,
			"getEntry() fails, because its install parameters have no toolkit parameters");
		return false;
	}
	if (taken && taken != face) {
		toolkit_log(toolkit_of(call), applet,
			    "getEntry() of %s fails, because it has the ToolkitRegistry of %s",
			    face->package, taken->package);
		return false;
	}
	return true;
}

bool registry_return_object(struct jcvm_call *call, const struct toolkit_class *class)
{
	unsigned int root = class->face->registry_root;
	applet_id applet = jcvm_caller(call);
	jref object;

	if (!may_have_entry(call, class->face))
		return false;

	object = jcvm_applet_root(call->vm, applet, root);
	if (!object) {
		object = jcvm_new_object(call, &class->native);
		if (!object)
			return false;
		jcvm_set_word(call, object, REGISTRY_APPLET, applet, UPDATE_NON_ATOMIC);
		jcvm_set_applet_root(call->vm, applet, root, object);
	}
	jcvm_return(call, object);
	return true;
}

static void transaction_ended(void *registry, bool committed)
{
	registry_end_transaction(registry, committed);
}

struct registry_entry *registry_open(struct jcvm_call *call)
{
	struct registry *registry = registry_of(call);
	applet_id applet = jcvm_word(call->vm, arg_this(call), REGISTRY_APPLET);
	struct registry_entry *entry = registry_find(registry, applet);

	/* Another applet may have kept the object, and a new one may have the number. */
	if (!entry ||
	    jcvm_applet_root(call->vm, applet, class_of_this(call)->face->registry_root) !=
		    arg_this(call)) {
		toolkit_check(call, REGISTRY_ERROR);
		return NULL;
	}

	registry->in_transaction = jcvm_join_transaction(call, transaction_ended, registry);
	return entry;
}

static enum toolkit_event event_of(const struct jcvm_call *call, int number)
{
	return class_of_this(call)->face->event_of(number);
}

bool registry_add_event(struct jcvm_call *call, const struct registry_entry *entry, int number,
			event_set *events)
{
	enum toolkit_event event = event_of(call, number);

	return toolkit_check(call, registry_check_event(registry_of(call), entry, event, events));
}

/* (short event), or a byte, which arrives with its sign extended. So do the next two. */
static void set_event(struct jcvm_call *call)
{
	struct registry_entry *entry = registry_open(call);
	event_set events = 0;

	if (entry && registry_add_event(call, entry, arg_short(call, 1), &events))
		toolkit_check(call, registry_set_events(registry_of(call), entry, events));
}

static void clear_event(struct jcvm_call *call)
{
	enum toolkit_event event = event_of(call, arg_short(call, 1));
	struct registry_entry *entry = registry_open(call);

	if (entry)
		toolkit_check(call, registry_clear_event(registry_of(call), entry, event));
}

static void is_event_set(struct jcvm_call *call)
{
	const struct event_rules *rules = event_rules_of(event_of(call, arg_short(call, 1)));
	struct registry_entry *entry = registry_open(call);

	jcvm_return(call, entry && rules && registry_is_event_set(entry, rules));
}

/* From @index on: byte nextAction, boolean helpSupported, byte iconQualifier, short icon. */
static struct menu_options arg_menu_options(const struct jcvm_call *call, unsigned int index)
{
	return (struct menu_options){
		.next_action = arg_byte(call, index),
		.help = arg_bool(call, index + 1),
		.icon_qualifier = arg_byte(call, index + 2),
		.icon = arg_byte(call, index + 3),
	};
}

/* (byte[] menuEntry, short offset, short length, the options) */
static void init_menu_entry(struct jcvm_call *call)
{
	struct menu_options options = arg_menu_options(call, 4);
	struct registry_entry *entry = registry_open(call);
	uint8_t identifier = 0;
	struct bytes text;

	if (entry && arg_bytes(call, 1, &text) &&
	    toolkit_check(call,
			  menu_init_entry(registry_of(call), entry, text, &options, &identifier)))
		jcvm_return(call, identifier);
}

/* (byte id, byte[] menuEntry, short offset, short length, the options) */
static void change_menu_entry(struct jcvm_call *call)
{
	struct menu_options options = arg_menu_options(call, 5);
	struct registry_entry *entry = registry_open(call);
	struct bytes text;

	if (entry && arg_bytes(call, 2, &text))
		toolkit_check(call, menu_change_entry(registry_of(call), entry, arg_byte(call, 1),
						      text, &options));
}

/* (byte id) */
static void set_menu_entry_enabled(struct jcvm_call *call, bool enabled)
{
	struct registry_entry *entry = registry_open(call);

	if (entry)
		toolkit_check(call, menu_enable_entry(registry_of(call), entry, arg_byte(call, 1),
						      enabled));
}

static void enable_menu_entry(struct jcvm_call *call)
{
	set_menu_entry_enabled(call, true);
}

static void disable_menu_entry(struct jcvm_call *call)
{
	set_menu_entry_enabled(call, false);
}

/* (byte id, byte[] textAttribute, short offset, short length) */
static void set_menu_entry_text_attribute(struct jcvm_call *call)
{
	struct registry_entry *entry = registry_open(call);
	struct bytes attribute;

	if (entry && arg_bytes(call, 2, &attribute))
		toolkit_check(call, menu_set_text_attribute(registry_of(call), entry,
							    arg_byte(call, 1), attribute));
}

static void allocate(struct jcvm_call *call, enum resource resource)
{
	struct registry_entry *entry = registry_open(call);
	uint8_t identifier = 0;

	if (entry &&
	    toolkit_check(call, registry_allocate(registry_of(call), entry, resource, &identifier)))
		jcvm_return(call, identifier);
}

/* (byte identifier) */
static void release(struct jcvm_call *call, enum resource resource)
{
	struct registry_entry *entry = registry_open(call);

	if (entry)
		toolkit_check(call,
			      registry_free(registry_of(call), entry, resource, arg_byte(call, 1)));
}

static void allocate_timer(struct jcvm_call *call)
{
	allocate(call, RESOURCE_TIMER);
}

static void release_timer(struct jcvm_call *call)
{
	release(call, RESOURCE_TIMER);
}

static void allocate_service_identifier(struct jcvm_call *call)
{
	allocate(call, RESOURCE_SERVICE);
}

static void release_service_identifier(struct jcvm_call *call)
{
	release(call, RESOURCE_SERVICE);
}

/* (short duration) */
static void request_poll_interval(struct jcvm_call *call)
{
	struct registry_entry *entry = registry_open(call);

	if (entry)
		toolkit_check(call, poll_request(toolkit_of(call), entry, arg_short(call, 1)));
}

static void get_poll_interval(struct jcvm_call *call)
{
	struct registry_entry *entry = registry_open(call);

	if (entry)
		jcvm_return(call, poll_adjusted_interval(toolkit_of(call), entry));
}

const struct native_method registry_methods[] = {
	{ "setEvent", set_event },
	{ "clearEvent", clear_event },
	{ "isEventSet", is_event_set },
	{ "initMenuEntry", init_menu_entry },
	{ "changeMenuEntry", change_menu_entry },
	{ "enableMenuEntry", enable_menu_entry },
	{ "disableMenuEntry", disable_menu_entry },
	{ "setMenuEntryTextAttribute", set_menu_entry_text_attribute },
	{ "allocateTimer", allocate_timer },
	{ "releaseTimer", release_timer },
	{ "allocateServiceIdentifier", allocate_service_identifier },
	{ "releaseServiceIdentifier", release_service_identifier },
	{ "requestPollInterval", request_poll_interval },
	{ "getPollInterval", get_poll_interval },
	{ 0 },
};
