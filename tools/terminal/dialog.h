/* SPDX-License-Identifier: MIT */
/* What the card puts before the user: its menu, and the dialogs that wait for an answer. */
#ifndef TOOLS_TERMINAL_DIALOG_H
#define TOOLS_TERMINAL_DIALOG_H

#include "lib/apdu.h"
#include "lib/text/text.h"

/* The items of SET UP MENU or SELECT ITEM. */
struct menu {
	size_t count;
	bool has_help;
	char title[TEXT_SIZE];
	size_t len;
	uint8_t objects[APDU_LE_MAX];
};

struct menu_item {
	uint8_t identifier;
	char text[TEXT_SIZE];
};

enum dialog_kind {
	DIALOG_NONE,
	DIALOG_TEXT,	 /* DISPLAY TEXT */
	DIALOG_INPUT,	 /* GET INPUT, and GET INKEY for one character */
	DIALOG_QUESTION, /* GET INKEY for yes or no, and the consent to a call or the like */
	DIALOG_ITEMS,	 /* SELECT ITEM */
};

/* Texts are the card's, and may hold control characters. */
struct dialog {
	enum dialog_kind kind;
	char text[TEXT_SIZE];
	bool has_help;
	uint32_t timeout;
	uint64_t deadline; /* when the terminal gives up waiting */

	struct {
		size_t min, max; /* in characters */
		bool digits_only;
		bool hidden;
		enum text_coding coding;
		char suggestion[TEXT_SIZE];
	} input;

	struct menu items;
	size_t default_index;
};

/* @index is below menu->count. */
void menu_get_item(const struct menu *menu, size_t index, struct menu_item *item);

/* These give one line that is safe to show, and return @text. */
#define DESCRIPTION_SIZE 4096
char *menu_describe(const struct menu *menu, char *text, size_t size);
char *dialog_describe(const struct dialog *dialog, char *text, size_t size);

#endif
