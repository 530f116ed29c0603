// SPDX-License-Identifier: MIT
/* The list of entries, and the transactions on them. */
#include "toolkit/registry.h"

#include <stdlib.h>

#include "toolkit/file_events.h"
#include "toolkit/menu.h"

/* TS 101 220 clause 4: digits 15 to 20 of the PIX. */
#define TAR_OFFSET_IN_AID 12

static void release_registration(struct registration *registration)
{
	free(registration->menu);
	free(registration->watches);
}

static void forget_undo(struct registry_entry *entry)
{
	if (entry->before_transaction)
		release_registration(entry->before_transaction);
	free(entry->before_transaction);
	entry->before_transaction = NULL;
}

static void free_entry(struct registry_entry *entry)
{
	forget_undo(entry);
	release_registration(&entry->now);
	free(entry);
}

void registry_release(struct registry *registry)
{
	while (registry->first) {
		struct registry_entry *entry = registry->first;

		registry->first = entry->next;
		free_entry(entry);
	}
}

static struct bytes keep_bytes(struct writer *storage, struct bytes bytes)
{
	struct bytes kept = bytes_of(storage->data + storage->len, bytes.len);

	write_bytes(storage, bytes);
	return kept;
}

/* TS 102 241 clause 6.1.0: by priority level, and within a level the most recent first. */
static bool is_triggered_before(const struct registry_entry *a, const struct registry_entry *b)
{
	if (a->parameters.priority != b->parameters.priority)
		return a->parameters.priority < b->parameters.priority;
	return a->sequence > b->sequence;
}

struct registry_entry *registry_insert(struct registry *registry, applet_id applet,
				       uint32_t sequence,
				       const struct toolkit_parameters *parameters)
{
	size_t size = parameters->menu_slots.len + parameters->minimum_security_level.len +
		      parameters->tars.len;
	struct registry_entry *entry = calloc(1, sizeof(*entry) + size);
	struct registry_entry **link = &registry->first;
	struct writer storage;

	if (!entry)
		return NULL;

	storage = writer_of(entry->parameter_bytes, size);
	entry->applet = applet;
	entry->sequence = sequence;
	entry->parameters = *parameters;
	entry->parameters.menu_slots = keep_bytes(&storage, parameters->menu_slots);
	entry->parameters.minimum_security_level = keep_bytes(&storage,
							      parameters->minimum_security_level);
	entry->parameters.tars = keep_bytes(&storage, parameters->tars);

	while (*link && is_triggered_before(*link, entry))
		link = &(*link)->next;
	entry->next = *link;
	*link = entry;
	return entry;
}

static bool reserves_item_identifier(const struct registry *registry, uint8_t identifier)
{
	struct menu_slot slot;

	for_each_registry_entry(entry, registry)
		for (size_t i = 0; toolkit_menu_slot(&entry->parameters, i, &slot); i++)
			if (slot.identifier == identifier)
				return true;
	return false;
}

static int check_conflicts(const struct registry *registry,
			   const struct toolkit_parameters *parameters, struct error *err)
{
	struct reader tars = reader_of(parameters->tars);
	struct menu_slot slot;

	for (size_t i = 0; toolkit_menu_slot(parameters, i, &slot); i++)
		if (slot.identifier && reserves_item_identifier(registry, slot.identifier))
			return error_set(
				err, -EINVAL,
				"menu item identifier %02X is another applet's; use 00 for any",
				slot.identifier);

	while (tars.left) {
		uint32_t tar = read_number(&tars, TAR_SIZE);

		if (registry_find_tar(registry, tar))
			return error_set(err, -EINVAL, "TAR %06X is another applet's", tar);
	}
	return 0;
}

/* TS 102 226 clause 8.2.1.3.2.7. Empty if the AID has none, or another applet has that one. */
static struct bytes tar_in_aid(const struct registry *registry, const struct aid *aid)
{
	struct bytes tar = bytes_of(aid->data + TAR_OFFSET_IN_AID, TAR_SIZE);
	struct reader in = reader_of(tar);

	if (aid->len < TAR_OFFSET_IN_AID + TAR_SIZE ||
	    registry_find_tar(registry, read_number(&in, TAR_SIZE)))
		return NO_BYTES;
	return tar;
}

int registry_install(struct registry *registry, applet_id applet, const struct aid *aid,
		     const struct toolkit_parameters *parameters, struct error *err)
{
	struct toolkit_parameters complete = *parameters;
	struct registry_entry *added;
	uint32_t latest = 0;
	int ret = check_conflicts(registry, parameters, err);

	if (ret)
		return ret;

	if (!complete.tars.len)
		complete.tars = tar_in_aid(registry, aid);
	for_each_registry_entry(entry, registry)
		latest = MAX(latest, entry->sequence);

	added = registry_insert(registry, applet, latest + 1, &complete);
	if (!added)
		return error_no_memory(err);
	added->unsaved = true;
	registry->unsaved = true;
	return 0;
}

void registry_delete(struct registry *registry, struct registry_entry *entry)
{
	struct registry_entry **link = &registry->first;

	while (*link != entry)
		link = &(*link)->next;
	*link = entry->next;
	free_entry(entry);

	registry->unsaved = true;
	registry->entries_removed = true;
	registry->changed = true;
}

struct registry_entry *registry_find(const struct registry *registry, applet_id applet)
{
	for_each_registry_entry(entry, registry)
		if (entry->applet == applet)
			return entry;
	return NULL;
}

struct registry_entry *registry_find_tar(const struct registry *registry, uint32_t tar)
{
	for_each_registry_entry(entry, registry)
		if (toolkit_parameters_have_tar(&entry->parameters, tar))
			return entry;
	return NULL;
}

/* Never of size 0, so that NULL means failure. */
static void *duplicate(const void *data, size_t size)
{
	void *copy = malloc(MAX(size, 1));

	if (copy && size)
		memcpy(copy, data, size);
	return copy;
}

static bool prepare_undo(struct registry_entry *entry)
{
	const struct registration *now = &entry->now;
	struct registration *copy = duplicate(now, sizeof(*now));

	if (!copy)
		return false;

	copy->menu = duplicate(now->menu, now->menu_count * sizeof(*now->menu));
	copy->watches = duplicate(now->watches, now->watch_count * sizeof(*now->watches));
	entry->before_transaction = copy;
	if (!copy->menu || !copy->watches) {
		forget_undo(entry);
		return false;
	}
	return true;
}

bool registry_edit(struct registry *registry, struct registry_entry *entry)
{
	if (registry->in_transaction && !entry->before_transaction && !prepare_undo(entry))
		return false;

	entry->unsaved = true;
	registry->unsaved = true;
	registry->changed = true;
	jcvm_note_write(registry->vm);
	return true;
}

void registry_end_transaction(struct registry *registry, bool committed)
{
	registry->in_transaction = false;

	for_each_registry_entry(entry, registry) {
		if (entry->before_transaction && !committed) {
			struct registration undone = entry->now;

			registry_edit(registry, entry);
			entry->now = *entry->before_transaction;
			*entry->before_transaction = undone;
		}
		forget_undo(entry);
	}
}
