// SPDX-License-Identifier: MIT
#include "toolkit/menu.h"

#include <stdlib.h>

const uint8_t default_text_attribute[TEXT_ATTRIBUTE_SIZE] = { 0x00, 0x00, 0x03, 0x90 };

struct menu_entry *menu_find(const struct registry_entry *entry, uint8_t identifier)
{
	for (size_t i = 0; i < entry->now.menu_count; i++)
		if (entry->now.menu[i].identifier == identifier)
			return &entry->now.menu[i];
	return NULL;
}

bool menu_has_help(const struct registry_entry *entry)
{
	for (size_t i = 0; i < entry->now.menu_count; i++)
		if (entry->now.menu[i].options.help)
			return true;
	return false;
}

bool menu_has_enabled_entry(const struct registry_entry *entry)
{
	for (size_t i = 0; i < entry->now.menu_count; i++)
		if (entry->now.menu[i].enabled)
			return true;
	return false;
}

struct menu_entry *menu_append(struct registration *registration)
{
	struct menu_entry *menu = reallocarray(registration->menu, registration->menu_count + 1,
					       sizeof(*menu));

	if (!menu)
		return NULL;

	registration->menu = menu;
	menu[registration->menu_count] = (struct menu_entry){ 0 };
	return &menu[registration->menu_count++];
}

static size_t list_length(const struct registry *registry)
{
	size_t length = 0;

	for_each_registry_entry(entry, registry)
		length += entry->now.menu_count;
	return length;
}

static bool is_identifier_taken(const struct registry *registry, uint8_t identifier)
{
	for_each_registry_entry(entry, registry)
		if (menu_find(entry, identifier))
			return true;
	return false;
}

/* 0 if there is none. */
static uint8_t first_free_identifier(const struct registry *registry)
{
	for (int identifier = FIRST_TOOLKIT_ITEM_IDENTIFIER; identifier <= UINT8_MAX; identifier++)
		if (!is_identifier_taken(registry, identifier))
			return identifier;
	return 0;
}

/* Readies each applet that has an entry at @position or later for shift_entries(). */
static bool edit_entries_from(struct registry *registry, unsigned int position)
{
	for_each_registry_entry(entry, registry)
		for (size_t i = 0; i < entry->now.menu_count; i++)
			if (entry->now.menu[i].position >= position &&
			    !registry_edit(registry, entry))
				return false;
	return true;
}

static void shift_entries(struct registry *registry, unsigned int position, int by)
{
	for_each_registry_entry(entry, registry)
		for (size_t i = 0; i < entry->now.menu_count; i++)
			if (entry->now.menu[i].position >= position)
				entry->now.menu[i].position += by;
}

static void set_content(struct menu_entry *item, struct bytes text,
			const struct menu_options *options)
{
	struct writer out = WRITER_OF_ARRAY(item->text);

	write_bytes(&out, text);
	item->text_length = out.len;
	item->options = *options;
	item->enabled = true;
}

/* Settles what the install parameters left open. False if no slot or identifier is left. */
static bool next_slot(const struct registry *registry, const struct registry_entry *entry,
		      struct menu_slot *slot)
{
	size_t length = list_length(registry);

	if (!toolkit_menu_slot(&entry->parameters, entry->now.menu_count, slot))
		return false;

	if (!slot->position || slot->position > length)
		slot->position = length + 1;
	if (!slot->identifier)
		slot->identifier = first_free_identifier(registry);
	return slot->identifier;
}

enum toolkit_error menu_init_entry(struct registry *registry, struct registry_entry *entry,
				   struct bytes text, const struct menu_options *options,
				   uint8_t *identifier)
{
	struct menu_entry *item;
	struct menu_slot slot;

	if (!next_slot(registry, entry, &slot))
		return REGISTRY_ERROR;
	if (text.len > entry->parameters.max_text_length)
		return ALLOWED_LENGTH_EXCEEDED;
	if (!registry_edit(registry, entry) || !edit_entries_from(registry, slot.position))
		return REGISTRY_ERROR;

	item = menu_append(&entry->now);
	if (!item)
		return REGISTRY_ERROR;

	shift_entries(registry, slot.position, 1);
	item->position = slot.position;
	item->identifier = slot.identifier;
	memcpy(item->text_attribute, default_text_attribute, TEXT_ATTRIBUTE_SIZE);
	set_content(item, text, options);

	registry->menu_changed = true;
	*identifier = slot.identifier;
	return TOOLKIT_OK;
}

enum toolkit_error menu_change_entry(struct registry *registry, struct registry_entry *entry,
				     uint8_t identifier, struct bytes text,
				     const struct menu_options *options)
{
	struct menu_entry *item = menu_find(entry, identifier);

	if (!item)
		return MENU_ENTRY_NOT_FOUND;
	if (text.len > entry->parameters.max_text_length)
		return ALLOWED_LENGTH_EXCEEDED;
	if (!registry_edit(registry, entry))
		return REGISTRY_ERROR;

	set_content(item, text, options);
	registry->menu_changed = true;
	return TOOLKIT_OK;
}

enum toolkit_error menu_enable_entry(struct registry *registry, struct registry_entry *entry,
				     uint8_t identifier, bool enabled)
{
	struct menu_entry *item = menu_find(entry, identifier);

	if (!item)
		return MENU_ENTRY_NOT_FOUND;
	if (item->enabled == enabled)
		return TOOLKIT_OK;
	if (!registry_edit(registry, entry))
		return REGISTRY_ERROR;

	item->enabled = enabled;
	registry->menu_changed = true;
	return TOOLKIT_OK;
}

enum toolkit_error menu_set_text_attribute(struct registry *registry, struct registry_entry *entry,
					   uint8_t identifier, struct bytes attribute)
{
	struct menu_entry *item = menu_find(entry, identifier);

	if (!item)
		return MENU_ENTRY_NOT_FOUND;
	if (attribute.len != TEXT_ATTRIBUTE_SIZE)
		return BAD_INPUT_PARAMETER;
	if (!registry_edit(registry, entry))
		return REGISTRY_ERROR;

	memcpy(item->text_attribute, attribute.data, TEXT_ATTRIBUTE_SIZE);
	registry->menu_changed = true;
	return TOOLKIT_OK;
}

/* No transaction is open during a deletion, so the edits cannot fail. */
void menu_remove_entries(struct registry *registry, struct registry_entry *entry)
{
	if (menu_has_enabled_entry(entry))
		registry->menu_changed = true;

	while (entry->now.menu_count) {
		unsigned int position = entry->now.menu[--entry->now.menu_count].position;

		edit_entries_from(registry, position);
		shift_entries(registry, position, -1);
	}
}
