// SPDX-License-Identifier: MIT
#include "toolkit/set_up_menu.h"

#include "lib/cat/objects.h"
#include "toolkit/menu.h"
#include "toolkit/toolkit.h"

/* TS 102 223 clause 8.32 */
#define ICON_NOT_SELF_EXPLANATORY 0x01

struct menu {
	struct bytes title; /* the TLVs of EF.SUME */
	const struct menu_entry *items[MENU_ENTRIES_MAX];
	size_t count;
};

static void collect_items(const struct toolkit *toolkit, struct menu *menu)
{
	const struct menu_entry *at_position[MENU_ENTRIES_MAX + 1] = { NULL };

	for_each_registry_entry(entry, &toolkit->registry)
		if (toolkit_is_selectable(toolkit, entry))
			for (size_t i = 0; i < entry->now.menu_count; i++)
				at_position[entry->now.menu[i].position] = &entry->now.menu[i];

	menu->count = 0;
	for (size_t position = 1; position <= MENU_ENTRIES_MAX; position++)
		if (at_position[position] && at_position[position]->enabled)
			menu->items[menu->count++] = at_position[position];
}

static uint8_t command_qualifier(const struct menu *menu)
{
	for (size_t i = 0; i < menu->count; i++)
		if (menu->items[i]->options.help)
			return CAT_HELP_AVAILABLE;
	return 0;
}

static bool copy_from_title(const struct menu *menu, uint8_t tag, struct writer *out)
{
	struct tlv tlv;

	if (!tlv_find(menu->title, TLV_COMPREHENSION, tag, &tlv))
		return false;

	write_bytes(out, tlv.whole);
	return true;
}

static void write_item(const struct menu_entry *item, struct writer *out)
{
	size_t mark = tlv_open(out, CAT_CR(CAT_TAG_ITEM));

	write_u8(out, item->identifier);
	write_bytes(out, bytes_of(item->text, item->text_length));
	tlv_close(out, mark);
}

/* If any item has a next action. */
static void write_next_actions(const struct menu *menu, struct writer *out)
{
	uint8_t actions[MENU_ENTRIES_MAX];
	bool any = false;

	for (size_t i = 0; i < menu->count; i++) {
		actions[i] = menu->items[i]->options.next_action;
		any = any || actions[i];
	}
	if (any)
		tlv_write(out, CAT_TAG_ITEMS_NEXT_ACTION_INDICATOR, bytes_of(actions, menu->count));
}

/* If every item has an icon. */
static void write_icons(const struct menu *menu, struct writer *out)
{
	uint8_t qualifier = 0;
	size_t mark;

	for (size_t i = 0; i < menu->count; i++) {
		if (!menu->items[i]->options.icon)
			return;
		qualifier |= menu->items[i]->options.icon_qualifier & ICON_NOT_SELF_EXPLANATORY;
	}

	mark = tlv_open(out, CAT_TAG_ITEM_ICON_IDENTIFIER_LIST);
	write_u8(out, qualifier);
	for (size_t i = 0; i < menu->count; i++)
		write_u8(out, menu->items[i]->options.icon);
	tlv_close(out, mark);
}

/* If any item differs from the default format. */
static void write_text_attributes(const struct menu *menu, struct writer *out)
{
	bool any = false;
	size_t mark;

	for (size_t i = 0; i < menu->count; i++)
		any = any || !bytes_equal(BYTES_OF_ARRAY(menu->items[i]->text_attribute),
					  BYTES_OF_ARRAY(default_text_attribute));
	if (!any)
		return;

	mark = tlv_open(out, CAT_TAG_ITEM_TEXT_ATTRIBUTE_LIST);
	for (size_t i = 0; i < menu->count; i++)
		write_bytes(out, BYTES_OF_ARRAY(menu->items[i]->text_attribute));
	tlv_close(out, mark);
}

/* TS 102 223 clause 6.6.7. False if it does not fit. */
static bool write_command(const struct menu *menu, struct writer *out)
{
	*out = writer_of(out->data, out->size);
	proactive_write_header(out, CAT_SET_UP_MENU, command_qualifier(menu), CAT_DEVICE_TERMINAL);
	if (!copy_from_title(menu, CAT_TAG_ALPHA_IDENTIFIER, out))
		tlv_write(out, CAT_CR(CAT_TAG_ALPHA_IDENTIFIER), NO_BYTES);

	if (!menu->count) {
		tlv_write(out, CAT_CR(CAT_TAG_ITEM), NO_BYTES);
		return !out->overflow;
	}

	for (size_t i = 0; i < menu->count; i++)
		write_item(menu->items[i], out);
	write_next_actions(menu, out);
	copy_from_title(menu, CAT_TAG_ICON_IDENTIFIER, out);
	write_icons(menu, out);
	copy_from_title(menu, CAT_TAG_TEXT_ATTRIBUTE, out);
	write_text_attributes(menu, out);
	return !out->overflow;
}

struct menu_summary set_up_menu_write(const struct toolkit *toolkit, struct writer *out)
{
	struct menu menu = { .title = toolkit->host->menu_title(toolkit) };
	size_t wanted;

	collect_items(toolkit, &menu);
	wanted = menu.count;

	while (!write_command(&menu, out)) {
		if (menu.count) {
			menu.count--;
		} else {
			/* The title alone is too long. */
			menu.title = NO_BYTES;
			menu.count = wanted;
		}
	}
	return (struct menu_summary){ menu.count, wanted - menu.count };
}
