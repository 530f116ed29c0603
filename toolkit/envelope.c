// SPDX-License-Identifier: MIT
#include "toolkit/envelope.h"

#include "lib/cat/objects.h"
#include "toolkit/face.h"
#include "toolkit/menu.h"
#include "toolkit/poll.h"
#include "toolkit/sim/framework.h"
#include "toolkit/toolkit.h"

/* Each of these completes the trigger, and returns false if the envelope is for nobody. */

static bool route_menu_selection(const struct toolkit *toolkit, struct toolkit_trigger *trigger)
{
	struct bytes identifier = cat_value(trigger->content, CAT_TAG_ITEM_IDENTIFIER);
	struct bytes ignored;
	bool help = cat_find(trigger->content, CAT_TAG_HELP_REQUEST, &ignored);

	if (!identifier.len)
		return false;

	for_each_registry_entry(entry, &toolkit->registry) {
		const struct menu_entry *item = menu_find(entry, identifier.data[0]);

		if (item) {
			trigger->event = help ? EVENT_MENU_SELECTION_HELP_REQUEST :
						EVENT_MENU_SELECTION;
			trigger->applet = entry->applet;
			return !help || item->options.help;
		}
	}
	return false;
}

static bool route_to_owner(const struct toolkit *toolkit, enum resource resource,
			   uint8_t identifier, struct toolkit_trigger *trigger)
{
	const struct registry_entry *owner = registry_find_owner(&toolkit->registry, resource,
								 identifier);

	if (owner)
		trigger->applet = owner->applet;
	return owner;
}

static bool route_timer_expiration(const struct toolkit *toolkit, struct toolkit_trigger *trigger)
{
	struct bytes timer = cat_value(trigger->content, CAT_TAG_TIMER_IDENTIFIER);

	trigger->event = EVENT_TIMER_EXPIRATION;
	return timer.len && route_to_owner(toolkit, RESOURCE_TIMER, timer.data[0], trigger);
}

static bool route_local_connection(const struct toolkit *toolkit, struct toolkit_trigger *trigger)
{
	uint8_t service;

	return service_record_identifier(trigger->content, &service) &&
	       route_to_owner(toolkit, RESOURCE_SERVICE, service, trigger) &&
	       toolkit->proactive.declarers[service] == trigger->applet;
}

static bool route_channel_event(const struct toolkit *toolkit, struct toolkit_trigger *trigger)
{
	const struct bip_channel *channel =
		&toolkit->proactive.channels[channel_status_identifier(trigger->content)];

	trigger->applet = channel->owner;
	if (!channel->owner)
		return false;
	return !channel->link_dropped ||
	       !toolkit_applet_follows(toolkit->vm, channel->owner, FACE_LOSES_DROPPED_LINKS);
}

static bool route_event_download(const struct toolkit *toolkit, struct toolkit_trigger *trigger)
{
	struct bytes list = cat_value(trigger->content, CAT_TAG_EVENT_LIST);
	const struct event_rules *rules = list.len ? event_rules_of_download(list.data[0]) : NULL;

	if (!rules)
		return false;

	trigger->event = rules->event;
	switch (rules->event) {
	case EVENT_DOWNLOAD_DATA_AVAILABLE:
	case EVENT_DOWNLOAD_CHANNEL_STATUS:
		return route_channel_event(toolkit, trigger);
	case EVENT_DOWNLOAD_LOCAL_CONNECTION:
		return route_local_connection(toolkit, trigger);
	case EVENT_POLL_INTERVAL_NEGOTIATION:
		trigger->conclude = poll_negotiate;
		return true;
	default:
		return true;
	}
}

static bool route(const struct toolkit *toolkit, struct toolkit_trigger *trigger)
{
	switch (trigger->tag) {
	case CAT_BER_PROACTIVE_COMMAND:
		return false;
	case CAT_BER_MENU_SELECTION:
		return route_menu_selection(toolkit, trigger);
	case CAT_BER_TIMER_EXPIRATION:
		return route_timer_expiration(toolkit, trigger);
	case CAT_BER_EVENT_DOWNLOAD:
		return route_event_download(toolkit, trigger);
	case CAT_BER_CALL_CONTROL:
		trigger->event = EVENT_CALL_CONTROL_BY_NAA;
		return true;
	default:
		trigger->event = EVENT_UNRECOGNIZED_ENVELOPE;
		return true;
	}
}

/* To applets written before this envelope had an event, it is unrecognized. */
static bool raise_terminal_applications(struct toolkit *toolkit, struct toolkit_trigger *trigger)
{
	struct toolkit_trigger unrecognized =
		sim_unrecognized_envelope(trigger->tag, trigger->content, trigger->outcome);

	if (toolkit_is_too_busy_for(toolkit, &unrecognized))
		return false;

	trigger->event = EVENT_TERMINAL_APPLICATIONS;
	if (!toolkit_raise(toolkit, trigger))
		unrecognized.face = NULL;
	toolkit_raise(toolkit, &unrecognized);
	return true;
}

bool toolkit_envelope(struct toolkit *toolkit, uint8_t tag, struct bytes content,
		      struct toolkit_outcome *outcome)
{
	struct toolkit_trigger trigger = { .tag = tag, .content = content, .outcome = outcome };

	if (tag == CAT_BER_TERMINAL_APPLICATION)
		return raise_terminal_applications(toolkit, &trigger);

	if (route(toolkit, &trigger)) {
		if (toolkit_is_too_busy_for(toolkit, &trigger))
			return false;
		toolkit_raise(toolkit, &trigger);
	}
	if (trigger.event == EVENT_DOWNLOAD_CHANNEL_STATUS)
		proactive_note_channel_status(&toolkit->proactive, content);
	return true;
}
