/* SPDX-License-Identifier: MIT */
/*
 * The Menu Entries' list of TS 102 241 clause 6.7.1.1. Each entry is kept with its applet, and
 * knows its position in the list.
 */
#ifndef TOOLKIT_MENU_H
#define TOOLKIT_MENU_H

#include "toolkit/registry.h"

#define MENU_ENTRIES_MAX    255
#define TEXT_ATTRIBUTE_SIZE 4

/* What initMenuEntry() and changeMenuEntry() say, besides the text. */
struct menu_options {
	uint8_t next_action; /* 0 for none */
	uint8_t icon_qualifier;
	uint8_t icon; /* 0 for none */
	bool help;
};

struct menu_entry {
	uint8_t identifier;
	uint8_t position; /* from 1 */
	bool enabled;
	struct menu_options options;
	uint8_t text_attribute[TEXT_ATTRIBUTE_SIZE];
	uint8_t text_length;
	uint8_t text[UINT8_MAX];
};

/* The default format of TS 23.040. */
extern const uint8_t default_text_attribute[TEXT_ATTRIBUTE_SIZE];

/* The applet's own entry with @identifier, or NULL. */
struct menu_entry *menu_find(const struct registry_entry *entry, uint8_t identifier);
bool menu_has_help(const struct registry_entry *entry);
bool menu_has_enabled_entry(const struct registry_entry *entry);

/* Makes room for one more of the applet's entries, all zero. NULL if memory runs out. */
struct menu_entry *menu_append(struct registration *registration);

/* Takes the next slot of the applet's install parameters. */
enum toolkit_error menu_init_entry(struct registry *registry, struct registry_entry *entry,
				   struct bytes text, const struct menu_options *options,
				   uint8_t *identifier);
enum toolkit_error menu_change_entry(struct registry *registry, struct registry_entry *entry,
				     uint8_t identifier, struct bytes text,
				     const struct menu_options *options);
enum toolkit_error menu_enable_entry(struct registry *registry, struct registry_entry *entry,
				     uint8_t identifier, bool enabled);
enum toolkit_error menu_set_text_attribute(struct registry *registry, struct registry_entry *entry,
					   uint8_t identifier, struct bytes attribute);

/* Before an applet is removed: the entries after its own move up. */
void menu_remove_entries(struct registry *registry, struct registry_entry *entry);

#endif
