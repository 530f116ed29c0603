/* SPDX-License-Identifier: MIT */
/* What the phone's loop, its keys and its screen share. */
#ifndef TOOLS_PHONE_INTERNAL_H
#define TOOLS_PHONE_INTERNAL_H

#define NCURSES_WIDECHAR 1
#include <curses.h>

#include "tools/phone/history.h"
#include "tools/terminal/terminal.h"

#define FIELDS_MAX 3

struct phone;

/* Something that the user can have the phone or the network do. */
struct action {
	char key;
	bool is_secret;
	const char *name;
	int (*run)(struct phone *phone, struct error *err);
	struct field {
		const char *label;
		const char *suggestion;
	} fields[FIELDS_MAX]; /* what it asks for first, into phone->values */
};

/* Ends with an empty row. */
extern const struct action phone_actions[];
size_t phone_action_count(void);
const struct action *phone_action_for(wint_t key);

/* What has the keys and the handset's screen. */
enum view {
	VIEW_CARD, /* the card's menu or dialog */
	VIEW_ACTIONS,
	VIEW_FORM,
};

struct phone {
	const char *card_name;
	struct terminal *terminal;
	uint64_t started; /* by the host's clock */
	uint64_t skipped; /* how far the terminal's clock is ahead of the host's */
	bool wants_to_quit;

	enum view view;
	size_t position; /* the chosen item, or the first row of a text */
	char input[TEXT_SIZE];

	size_t action_position;
	const struct action *action;
	size_t field;
	char values[FIELDS_MAX][TEXT_SIZE];

	struct error complaint; /* about the last key, or empty */
	bool has_new_command;
	bool had_dialog;
	struct history notices;
	struct history trace;
	size_t trace_scroll; /* the number of newer lines that are out of view */
	bool shows_bytes;
};

/* The items that the card offers now, of which there may be none. */
static inline const struct menu *offered_items(const struct phone *phone)
{
	const struct terminal_session *session = &phone->terminal->session;

	return session->dialog.kind ? &session->dialog.items : &session->menu;
}

/* keys.c. @is_function tells KEY_UP and the like from characters. */
int handle_key(struct phone *phone, wint_t key, bool is_function, struct error *err);
int begin_action(struct phone *phone, const struct action *action, struct error *err);

/* screen.c */
void paint_screen(struct phone *phone);

#endif
