// SPDX-License-Identifier: MIT
#include "runtime/gp/registry.h"

#include <stdlib.h>

#include "runtime/gp/open.h"
#include "runtime/gp/state.h"

#define RECORD_REGISTRY	     "registry"
#define EXCLUSIVE_PRIVILEGES (PRIVILEGE_CARD_RESET | PRIVILEGE_FINAL_APPLICATION)
#define COMMON_PRIVILEGES                                                              \
	(EXCLUSIVE_PRIVILEGES | PRIVILEGE_CARD_LOCK | PRIVILEGE_CARD_TERMINATE |       \
	 PRIVILEGE_CVM_MANAGEMENT | PRIVILEGE_TRUSTED_PATH | PRIVILEGE_GLOBAL_DELETE | \
	 PRIVILEGE_GLOBAL_LOCK | PRIVILEGE_GLOBAL_REGISTRY)
#define APPLET_PRIVILEGES (COMMON_PRIVILEGES | PRIVILEGE_GLOBAL_SERVICE)
#define ISD_PRIVILEGES \
	(COMMON_PRIVILEGES | PRIVILEGE_SECURITY_DOMAIN | PRIVILEGE_AUTHORIZED_MANAGEMENT)

struct gp_registry_entry *gp_registry_entry(const struct card *card, applet_id applet)
{
	const struct gp_registry *registry = &card->gp->registry;

	if (applet >= registry->count || !registry->entries[applet].state)
		return NULL;
	return &registry->entries[applet];
}

void gp_registry_mark_changed(struct card *card, struct gp_registry_entry *entry)
{
	entry->changed = true;
	card->gp->registry.changed = true;
	jcvm_note_write(card->vm);
}

static void update(struct card *card, struct gp_registry_entry *entry, uint8_t state,
		   uint32_t privileges)
{
	if (entry->state == state && entry->privileges == privileges)
		return;
	entry->state = state;
	entry->privileges = privileges;
	gp_registry_mark_changed(card, entry);
}

int gp_registry_add(struct card *card, applet_id applet)
{
	struct gp_registry *registry = &card->gp->registry;

	if (applet >= registry->count) {
		struct gp_registry_entry *entries = reallocarray(registry->entries, applet + 1,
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

void gp_registry_remove(struct card *card, applet_id applet)
{
	struct gp_registry_entry *entry = gp_registry_entry(card, applet);

	if (!entry)
		return;
	*entry = (struct gp_registry_entry){ 0 };
	gp_registry_mark_changed(card, entry);
}

uint8_t gp_registry_state(const struct card *card, applet_id applet)
{
	const struct gp_registry_entry *entry = gp_registry_entry(card, applet);

	return entry ? entry->state : GP_SELECTABLE;
}

uint32_t gp_registry_privileges(const struct card *card, applet_id applet)
{
	const struct gp_registry_entry *entry = gp_registry_entry(card, applet);

	return entry ? entry->privileges : 0;
}

void gp_registry_set_state(struct card *card, applet_id applet, uint8_t state)
{
	struct gp_registry_entry *entry = gp_registry_entry(card, applet);
	bool was_selectable = gp_applet_is_selectable(card, applet);

	if (!entry)
		return;
	update(card, entry, state, entry->privileges);
	if (gp_applet_is_selectable(card, applet) != was_selectable)
		card_parts_life_cycle_changed(card, applet);
}

int gp_registry_check_privileges(const struct card *card, applet_id applet, uint32_t privileges,
				 struct error *err)
{
	uint32_t available = gp_registry_isd_privileges(card) |
			     gp_registry_privileges(card, applet);

	if (privileges & ~APPLET_PRIVILEGES)
		return error_set(err, -EINVAL,
				 "privileges %06X are for security domains or contactless cards",
				 privileges & ~APPLET_PRIVILEGES);
	if (privileges & EXCLUSIVE_PRIVILEGES & ~available)
		return error_set(err, -EINVAL, "another applet has the %s privilege",
				 privileges & ~available & PRIVILEGE_CARD_RESET ?
					 "Card Reset" :
					 "Final Application");
	return 0;
}

void gp_registry_set_privileges(struct card *card, applet_id applet, uint32_t privileges)
{
	struct gp_registry_entry *entry = gp_registry_entry(card, applet);

	if (entry)
		update(card, entry, entry->state, privileges);
}

uint32_t gp_registry_isd_privileges(const struct card *card)
{
	const struct gp_registry *registry = &card->gp->registry;
	uint32_t privileges = ISD_PRIVILEGES;

	for (size_t id = 0; id < registry->count; id++)
		privileges &= ~(registry->entries[id].privileges & EXCLUSIVE_PRIVILEGES);
	return privileges;
}

applet_id gp_registry_find_privileged(const struct card *card, uint32_t privilege)
{
	const struct gp_registry *registry = &card->gp->registry;

	for (size_t id = 0; id < registry->count; id++)
		if (registry->entries[id].privileges & privilege)
			return id;
	return NO_APPLET;
}

bool gp_applet_is_selectable(const struct card *card, applet_id applet)
{
	if ((gp_registry_state(card, applet) & (GP_LOCKED | GP_SELECTABLE)) != GP_SELECTABLE)
		return false;

	/* Clauses 5.1.1.4 and 5.1.1.5 */
	return gp_card_is_usable(card) ||
	       gp_registry_privileges(card, applet) & PRIVILEGE_FINAL_APPLICATION;
}

applet_id gp_default_applet(const struct card *card)
{
	applet_id applet = gp_registry_find_privileged(card, PRIVILEGE_CARD_RESET);

	return applet && gp_applet_is_selectable(card, applet) ? applet : NO_APPLET;
}

static int load_entry(void *context, int64_t id, struct bytes value, struct error *err)
{
	struct card *card = context;
	struct reader in = reader_of(value);
	struct gp_registry_entry entry = { 0 };

	entry.state = read_u8(&in);
	entry.privileges = read_number(&in, PRIVILEGES_SIZE);
	if (!service_names_parse(&entry.recorded, read_lv(&in)) ||
	    !service_names_parse(&entry.registered, read_lv(&in)) || in.overrun ||
	    id <= NO_APPLET || id > UINT16_MAX || (entry.state & GP_INSTALLED) != GP_INSTALLED)
		return error_set(err, -EBADMSG, "it is malformed");
	if (gp_registry_add(card, id))
		return error_no_memory(err);

	card->gp->registry.entries[id] = entry;
	card->gp->registry.changed = false;
	return 0;
}

int gp_registry_load(struct card *card, struct record_source *source, struct error *err)
{
	return source->each(source, RECORD_REGISTRY, load_entry, card, err);
}

static void save_entry(const struct gp_registry_entry *entry, applet_id id,
		       struct record_sink *sink)
{
	uint8_t value[1 + PRIVILEGES_SIZE + 2 * sizeof(struct service_names)];
	struct writer out = WRITER_OF_ARRAY(value);

	write_u8(&out, entry->state);
	write_number(&out, entry->privileges, PRIVILEGES_SIZE);
	service_names_write_lv(&out, &entry->recorded);
	service_names_write_lv(&out, &entry->registered);
	if (entry->state)
		sink->put(sink, RECORD_REGISTRY, id, writer_bytes(&out));
	else
		sink->erase(sink, RECORD_REGISTRY, id, id);
}

void gp_registry_save(struct card *card, struct record_sink *sink)
{
	struct gp_registry *registry = &card->gp->registry;

	for (size_t id = 0; registry->changed && id < registry->count; id++) {
		if (registry->entries[id].changed)
			save_entry(&registry->entries[id], id, sink);
		registry->entries[id].changed = false;
	}
	registry->changed = false;
}
