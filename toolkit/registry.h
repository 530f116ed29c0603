/* SPDX-License-Identifier: MIT */
/*
 * The toolkit registry (TS 102 241 clause 6.3): an entry for each applet that was installed
 * with toolkit parameters, saying what it may have and what it has taken. This is all that
 * the toolkit stores.
 *
 * An applet's change is whole or not at all. It goes through registry_edit(), so that it is
 * saved, shown to the terminal, and undone with the applet's transaction.
 */
#ifndef TOOLKIT_REGISTRY_H
#define TOOLKIT_REGISTRY_H

#include "jcvm/jcvm.h"
#include "toolkit/errors.h"
#include "toolkit/events.h"
#include "toolkit/parameters.h"

struct file_watch;
struct menu_entry;

/* What belongs to one applet at a time until it releases it. */
enum resource {
	RESOURCE_TIMER,
	RESOURCE_SERVICE,
	RESOURCE_KINDS,
};

/* The part of an entry that its applet changes. It owns the arrays. */
struct registration {
	event_set events;		   /* those that setEvent() sets */
	uint8_t resources[RESOURCE_KINDS]; /* bit 0 is the lowest identifier */
	int16_t poll_interval;		   /* as requested: see toolkit/poll.h */
	uint8_t menu_count;
	uint8_t watch_count;
	struct menu_entry *menu;
	struct file_watch *watches;
};

struct registry_entry {
	struct registry_entry *next;
	applet_id applet;
	uint32_t sequence; /* higher for a later installation */
	bool unsaved;

	struct registration now;
	struct registration *before_transaction; /* NULL unless the open transaction changed it */

	struct toolkit_parameters parameters;
	uint8_t parameter_bytes[];
};

struct registry {
	struct registry_entry *first; /* in the order of triggering */
	struct jcvm *vm;

	bool in_transaction;
	bool unsaved;	      /* some entry is */
	bool entries_removed; /* since the last save */

	/* For the system proactive commands, which clear them. */
	bool changed;
	bool menu_changed;
};

#define for_each_registry_entry(entry, registry) \
	for (struct registry_entry * (entry) = (registry)->first; (entry); (entry) = (entry)->next)

/* Frees every entry. */
void registry_release(struct registry *registry);

/*
 * Adds a newly installed applet. Without a TAR in @parameters, it has the one in @aid if that
 * is free. -EINVAL if a menu item identifier or a TAR is another applet's.
 */
int registry_install(struct registry *registry, applet_id applet, const struct aid *aid,
		     const struct toolkit_parameters *parameters, struct error *err);

/* Adds an entry with no checks, and copies @parameters. NULL if memory runs out. */
struct registry_entry *registry_insert(struct registry *registry, applet_id applet,
				       uint32_t sequence,
				       const struct toolkit_parameters *parameters);
void registry_delete(struct registry *registry, struct registry_entry *entry);

/* Each gives NULL if there is none. */
struct registry_entry *registry_find(const struct registry *registry, applet_id applet);
struct registry_entry *registry_find_tar(const struct registry *registry, uint32_t tar);
struct registry_entry *registry_find_owner(const struct registry *registry, enum resource resource,
					   uint8_t identifier);

/* Call before changing entry->now. False if memory runs out, and then nothing may change. */
bool registry_edit(struct registry *registry, struct registry_entry *entry);

/* Keeps or undoes the edits made while registry->in_transaction was set. */
void registry_end_transaction(struct registry *registry, bool committed);

/* Events. Several are set together by collecting their bits with registry_check_event(). */

bool registry_is_event_set(const struct registry_entry *entry, const struct event_rules *rules);
enum toolkit_error registry_check_event(const struct registry *registry,
					const struct registry_entry *entry, int event,
					event_set *events);
enum toolkit_error registry_set_events(struct registry *registry, struct registry_entry *entry,
				       event_set events);
enum toolkit_error registry_clear_event(struct registry *registry, struct registry_entry *entry,
					int event);

/* Timers and service identifiers. */

bool registry_owns(const struct registry_entry *entry, enum resource resource, uint8_t identifier);
enum toolkit_error registry_allocate(struct registry *registry, struct registry_entry *entry,
				     enum resource resource, uint8_t *identifier);
enum toolkit_error registry_free(struct registry *registry, struct registry_entry *entry,
				 enum resource resource, uint8_t identifier);

#endif
