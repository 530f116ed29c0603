// SPDX-License-Identifier: MIT
#include "runtime/gp/registry.h"

#include <stdlib.h>

#include "runtime/gp/open.h"
#include "runtime/gp/state.h"

#define RECORD_REGISTRY	     "registry"
#define EXCLUSIVE_PRIVILEGES (PRIVILEGE_CARD_RESET | PRIVILEGE_FINAL_APPLICATION)

static struct registry_entry *find_entry(const struct card *card, applet_id applet)
{
	const struct registry *registry = &card->gp->registry;

	if (applet >= registry->count || !registry->entries[applet].state)
		return NULL;
	return &registry->entries[applet];
}

static void update(struct card *card, struct registry_entry *entry, uint8_t state,
		   uint32_t privileges)
{
	if (entry->state == state && entry->privileges == privileges)
		return;
	*entry = (struct registry_entry){ privileges, state, true };
	card->gp->registry.changed = true;
}

int registry_add(struct card *card, applet_id applet)
{
	struct registry *registry = &card->gp->registry;

	if (applet >= registry->count) {
		struct registry_entry *entries = reallocarray(registry->entries, applet + 1,
							      sizeof(*entries));

		if (!entries)
			return -ENOMEM;
		memset(&entries[registry->count], 0,
		       (applet + 1 - registry->count) * sizeof(*entries));
		registry->entries = entries;
		registry->count = applet + 1;
	}
	update(card, &registry->entries[applet], GP_INSTALLED, 0);
	return 0;
}

void registry_remove(struct card *card, applet_id applet)
{
	struct registry_entry *entry = find_entry(card, applet);

	if (entry)
		update(card, entry, 0, 0);
}

uint8_t registry_state(const struct card *card, applet_id applet)
{
	const struct registry_entry *entry = find_entry(card, applet);

	return entry ? entry->state : GP_SELECTABLE;
}

uint32_t registry_privileges(const struct card *card, applet_id applet)
{
	const struct registry_entry *entry = find_entry(card, applet);

	return entry ? entry->privileges : 0;
}

void registry_set_state(struct card *card, applet_id applet, uint8_t state)
{
	struct registry_entry *entry = find_entry(card, applet);
	bool was_selectable = gp_applet_is_selectable(card, applet);

	if (!entry)
		return;
	update(card, entry, state, entry->privileges);
	if (gp_applet_is_selectable(card, applet) != was_selectable)
		card_parts_life_cycle_changed(card, applet);
}

void registry_set_privileges(struct card *card, applet_id applet, uint32_t privileges)
{
	struct registry *registry = &card->gp->registry;
	uint32_t taken = privileges & EXCLUSIVE_PRIVILEGES;

	for (size_t id = 0; id < registry->count; id++) {
		struct registry_entry *entry = &registry->entries[id];

		if (entry->state)
			update(card, entry, entry->state,
			       id == applet ? privileges : entry->privileges & ~taken);
	}
}

applet_id registry_find_privileged(const struct card *card, uint32_t privilege)
{
	const struct registry *registry = &card->gp->registry;

	for (size_t id = 0; id < registry->count; id++)
		if (registry->entries[id].privileges & privilege)
			return id;
	return NO_APPLET;
}

bool gp_applet_is_selectable(const struct card *card, applet_id applet)
{
	enum gp_card_state card_state = isd_settings(card)->card_state;

	if ((registry_state(card, applet) & (GP_LOCKED | GP_SELECTABLE)) != GP_SELECTABLE)
		return false;

	/* Clauses 5.1.1.4 and 5.1.1.5 */
	if (card_state == GP_CARD_LOCKED || card_state == GP_CARD_TERMINATED)
		return registry_privileges(card, applet) & PRIVILEGE_FINAL_APPLICATION;
	return true;
}

applet_id gp_default_applet(const struct card *card)
{
	applet_id applet = registry_find_privileged(card, PRIVILEGE_CARD_RESET);

	return applet && gp_applet_is_selectable(card, applet) ? applet : NO_APPLET;
}

static int load_entry(void *context, int64_t id, struct bytes value, struct error *err)
{
	struct card *card = context;
	struct reader in = reader_of(value);
	struct registry_entry entry = { 0 };

	entry.state = read_u8(&in);
	entry.privileges = read_number(&in, PRIVILEGES_SIZE);
	if (in.overrun || id <= NO_APPLET || id > UINT16_MAX ||
	    (entry.state & GP_INSTALLED) != GP_INSTALLED)
		return error_set(err, -EBADMSG, "it is malformed");
	if (registry_add(card, id))
		return error_no_memory(err);

	card->gp->registry.entries[id] = entry;
	card->gp->registry.changed = false;
	return 0;
}

int registry_load(struct card *card, struct record_source *source, struct error *err)
{
	return source->each(source, RECORD_REGISTRY, load_entry, card, err);
}

static void save_entry(const struct registry_entry *entry, applet_id id, struct record_sink *sink)
{
	uint8_t value[1 + PRIVILEGES_SIZE];
	struct writer out = WRITER_OF_ARRAY(value);

	write_u8(&out, entry->state);
	write_number(&out, entry->privileges, PRIVILEGES_SIZE);
	if (entry->state)
		sink->put(sink, RECORD_REGISTRY, id, writer_bytes(&out));
	else
		sink->erase(sink, RECORD_REGISTRY, id, id);
}

void registry_save(struct card *card, struct record_sink *sink)
{
	struct registry *registry = &card->gp->registry;

	for (size_t id = 0; registry->changed && id < registry->count; id++) {
		if (registry->entries[id].changed)
			save_entry(&registry->entries[id], id, sink);
		registry->entries[id].changed = false;
	}
	registry->changed = false;
}
