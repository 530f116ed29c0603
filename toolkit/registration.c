// SPDX-License-Identifier: MIT
/* The events, timers and service identifiers that an applet takes in the registry. */
#include "lib/cat/constants.h"
#include "toolkit/file_events.h"
#include "toolkit/menu.h"
#include "toolkit/poll.h"
#include "toolkit/registry.h"

static const struct resource_rules {
	uint8_t first;
	uint8_t count;
	enum toolkit_error exhausted;
	enum toolkit_error not_owned;
} resource_rules[RESOURCE_KINDS] = {
	[RESOURCE_TIMER] = { 1, CAT_TIMERS, NO_TIMER_AVAILABLE, INVALID_TIMER_ID },
	[RESOURCE_SERVICE] = { 0, TOOLKIT_SERVICES, NO_SERVICE_ID_AVAILABLE, INVALID_SERVICE_ID },
};

bool registry_is_event_set(const struct registry_entry *entry, const struct event_rules *rules)
{
	const struct registration *now = &entry->now;

	switch (rules->event) {
	case EVENT_MENU_SELECTION:
		return now->menu_count;
	case EVENT_MENU_SELECTION_HELP_REQUEST:
		return menu_has_help(entry);
	case EVENT_TIMER_EXPIRATION:
		return now->resources[RESOURCE_TIMER];
	case EVENT_DOWNLOAD_LOCAL_CONNECTION:
		return now->resources[RESOURCE_SERVICE];
	case EVENT_STATUS_COMMAND:
		return now->poll_interval != POLL_NO_DURATION;
	case EVENT_EXTERNAL_FILE_UPDATE:
	case EVENT_REMOTE_FILE_UPDATE:
		return file_event_is_set(entry, rules->event);
	default:
		return now->events & event_bit(rules);
	}
}

/* Whatever the other's life cycle: TS 102 241 clause 6.2, EVENT_CALL_CONTROL_BY_NAA. */
static bool is_set_by_another(const struct registry *registry, const struct registry_entry *entry,
			      const struct event_rules *rules)
{
	for_each_registry_entry(other, registry)
		if (other != entry && registry_is_event_set(other, rules))
			return true;
	return false;
}

enum toolkit_error registry_check_event(const struct registry *registry,
					const struct registry_entry *entry, int event,
					event_set *events)
{
	const struct event_rules *rules = event_rules_of(event);

	if (!rules)
		return EVENT_NOT_SUPPORTED;
	if (rules->flags & (BY_RESOURCE | BY_FILE))
		return EVENT_NOT_ALLOWED;
	if ((rules->flags & NEEDS_TAR) && !entry->parameters.tars.len)
		return TAR_NOT_DEFINED;
	if ((rules->flags & ONE_APPLET) && is_set_by_another(registry, entry, rules))
		return EVENT_ALREADY_REGISTERED;

	*events |= event_bit(rules);
	return TOOLKIT_OK;
}

static enum toolkit_error replace_events(struct registry *registry, struct registry_entry *entry,
					 event_set events)
{
	if (events == entry->now.events)
		return TOOLKIT_OK;
	if (!registry_edit(registry, entry))
		return REGISTRY_ERROR;

	entry->now.events = events;
	return TOOLKIT_OK;
}

enum toolkit_error registry_set_events(struct registry *registry, struct registry_entry *entry,
				       event_set events)
{
	return replace_events(registry, entry, entry->now.events | events);
}

enum toolkit_error registry_clear_event(struct registry *registry, struct registry_entry *entry,
					int event)
{
	const struct event_rules *rules = event_rules_of(event);

	if (!rules)
		return TOOLKIT_OK;
	if (rules->flags & BY_RESOURCE)
		return EVENT_NOT_ALLOWED;
	if (rules->flags & BY_FILE)
		return file_event_clear(registry, entry, event);
	return replace_events(registry, entry, entry->now.events & ~event_bit(rules));
}

/* 0 for an identifier that does not exist. */
static uint8_t resource_bit(enum resource resource, uint8_t identifier)
{
	const struct resource_rules *rules = &resource_rules[resource];
	unsigned int index = identifier - rules->first;

	return index < rules->count ? BIT(index) : 0;
}

bool registry_owns(const struct registry_entry *entry, enum resource resource, uint8_t identifier)
{
	return entry->now.resources[resource] & resource_bit(resource, identifier);
}

struct registry_entry *registry_find_owner(const struct registry *registry, enum resource resource,
					   uint8_t identifier)
{
	for_each_registry_entry(entry, registry)
		if (registry_owns(entry, resource, identifier))
			return entry;
	return NULL;
}

static bool may_have_more(const struct registry_entry *entry, enum resource resource)
{
	int most = resource == RESOURCE_TIMER ? entry->parameters.max_timers :
						entry->parameters.max_services;

	return __builtin_popcount(entry->now.resources[resource]) < most;
}

enum toolkit_error registry_allocate(struct registry *registry, struct registry_entry *entry,
				     enum resource resource, uint8_t *identifier)
{
	const struct resource_rules *rules = &resource_rules[resource];

	*identifier = rules->first;
	while (registry_find_owner(registry, resource, *identifier))
		++*identifier;

	if (!resource_bit(resource, *identifier) || !may_have_more(entry, resource))
		return rules->exhausted;
	if (!registry_edit(registry, entry))
		return REGISTRY_ERROR;

	entry->now.resources[resource] |= resource_bit(resource, *identifier);
	return TOOLKIT_OK;
}

enum toolkit_error registry_free(struct registry *registry, struct registry_entry *entry,
				 enum resource resource, uint8_t identifier)
{
	if (!registry_owns(entry, resource, identifier))
		return resource_rules[resource].not_owned;
	if (!registry_edit(registry, entry))
		return REGISTRY_ERROR;

	entry->now.resources[resource] &= ~resource_bit(resource, identifier);
	return TOOLKIT_OK;
}
