// SPDX-License-Identifier: MIT
/* What each key does in each view. */
#include "tools/phone/internal.h"

#define CONTROL(letter)	  ((letter)&0x1f)
#define ASCII_ESCAPE	  0x1b
#define ASCII_DELETE	  0x7f
#define TRACE_SCROLL_STEP 10

enum meaning {
	PRESS_OTHER,
	PRESS_CHARACTER,
	PRESS_ENTER,
	PRESS_ESCAPE,
	PRESS_TAB,
	PRESS_ERASE,
	PRESS_CLEAR,
	PRESS_BACK,
	PRESS_UP,
	PRESS_DOWN,
	PRESS_HELP,
	PRESS_OLDER,
	PRESS_NEWER,
};

struct press {
	enum meaning meaning;
	wint_t character; /* or 0 */
};

static struct press press_of(wint_t key, bool is_function)
{
	static const struct {
		bool is_function;
		wint_t key;
		enum meaning meaning;
	} bindings[] = {
		{ false, '\n', PRESS_ENTER },
		{ true, KEY_ENTER, PRESS_ENTER },
		{ false, ASCII_ESCAPE, PRESS_ESCAPE },
		{ false, '\t', PRESS_TAB },
		{ false, ASCII_DELETE, PRESS_ERASE },
		{ false, '\b', PRESS_ERASE },
		{ true, KEY_BACKSPACE, PRESS_ERASE },
		{ false, CONTROL('U'), PRESS_CLEAR },
		{ true, KEY_LEFT, PRESS_BACK },
		{ true, KEY_F(1), PRESS_HELP },
		{ true, KEY_UP, PRESS_UP },
		{ true, KEY_DOWN, PRESS_DOWN },
		{ true, KEY_PPAGE, PRESS_OLDER },
		{ true, KEY_NPAGE, PRESS_NEWER },
	};

	for (size_t i = 0; i < ARRAY_SIZE(bindings); i++)
		if (bindings[i].is_function == is_function && bindings[i].key == key)
			return (struct press){ bindings[i].meaning, 0 };
	if (is_function || unicode_is_control(key))
		return (struct press){ PRESS_OTHER, 0 };
	return (struct press){ PRESS_CHARACTER, key };
}

static void edit(char text[TEXT_SIZE], struct press press)
{
	struct writer out = string_writer(text, TEXT_SIZE);

	out.len = strlen(text);
	if (press.meaning == PRESS_CHARACTER)
		utf8_write(&out, press.character);
	if (press.meaning == PRESS_CLEAR)
		out.len = 0;
	if (press.meaning == PRESS_ERASE)
		for (const char *at = text; *at; utf8_next(&at))
			out.len = at - text;
	string_finish(&out);
}

static void move_in_list(size_t *position, size_t count, struct press press)
{
	if (count && press.meaning == PRESS_UP)
		*position = (*position + count - 1) % count;
	if (count && press.meaning == PRESS_DOWN)
		*position = (*position + 1) % count;
}

/* A form stays open if what it was given is refused. */
static int finish_action(struct phone *phone, struct error *err)
{
	int ret = phone->action->run(phone, err);

	if (ret && phone->view == VIEW_FORM) {
		phone->field = 0;
		if (phone->action->is_secret)
			*phone->values[0] = '\0';
	} else {
		phone->view = VIEW_CARD;
	}
	return ret;
}

int begin_action(struct phone *phone, const struct action *action, struct error *err)
{
	phone->action = action;
	phone->field = 0;
	if (!action->fields[0].label)
		return finish_action(phone, err);

	for (size_t i = 0; i < FIELDS_MAX; i++)
		snprintf(phone->values[i], TEXT_SIZE, "%s", action->fields[i].suggestion ?: "");
	phone->view = VIEW_FORM;
	return 0;
}

static int press_in_form(struct phone *phone, struct press press, struct error *err)
{
	size_t count = 0;

	while (count < FIELDS_MAX && phone->action->fields[count].label)
		count++;

	if (press.meaning == PRESS_ENTER && phone->field + 1 == count)
		return finish_action(phone, err);
	if (press.meaning == PRESS_ENTER || press.meaning == PRESS_TAB)
		press.meaning = PRESS_DOWN;
	if (press.meaning == PRESS_ESCAPE)
		phone->view = VIEW_CARD;

	move_in_list(&phone->field, count, press);
	edit(phone->values[phone->field], press);
	return 0;
}

static int press_shortcut(struct phone *phone, struct press press, struct error *err)
{
	const struct action *action = phone_action_for(press.character);

	return action ? begin_action(phone, action, err) : 0;
}

static int press_in_actions(struct phone *phone, struct press press, struct error *err)
{
	if (press.meaning == PRESS_ENTER)
		return begin_action(phone, &phone_actions[phone->action_position], err);
	if (press.meaning == PRESS_ESCAPE || press.meaning == PRESS_TAB ||
	    press.meaning == PRESS_BACK)
		phone->view = VIEW_CARD;

	move_in_list(&phone->action_position, phone_action_count(), press);
	return press_shortcut(phone, press, err);
}

static int press_at_prompt(struct phone *phone, struct press press, struct error *err)
{
	if (press.meaning == PRESS_ENTER)
		return terminal_type(phone->terminal, phone->input, err);
	edit(phone->input, press);
	return 0;
}

static int press_at_items(struct phone *phone, struct press press, struct error *err)
{
	size_t count = offered_items(phone)->count;

	if (press.character >= '1' && press.character <= '9' && press.character - '1' < count) {
		phone->position = press.character - '1';
		press.meaning = PRESS_ENTER;
	}
	if (press.meaning == PRESS_ENTER && count)
		return terminal_choose(phone->terminal, phone->position, err);

	move_in_list(&phone->position, count, press);
	return press_shortcut(phone, press, err);
}

/* The screen keeps the position within the text. */
static void scroll_text(struct phone *phone, struct press press)
{
	if (press.meaning == PRESS_DOWN)
		phone->position++;
	if (press.meaning == PRESS_UP && phone->position)
		phone->position--;
}

static int press_at_text(struct phone *phone, struct press press, struct error *err)
{
	bool is_question = phone->terminal->session.dialog.kind == DIALOG_QUESTION;

	if (is_question && (press.character == 'y' || press.character == 'n'))
		return terminal_confirm(phone->terminal, press.character == 'y', err);
	if (!is_question && press.meaning == PRESS_ENTER)
		return terminal_confirm(phone->terminal, true, err);
	return press_shortcut(phone, press, err);
}

static int press_for_card(struct phone *phone, struct press press, struct error *err)
{
	struct terminal *terminal = phone->terminal;
	enum dialog_kind kind = terminal->session.dialog.kind;

	if (kind != DIALOG_INPUT && press.character == '?')
		press.meaning = PRESS_HELP;
	if (kind != DIALOG_INPUT && press.meaning == PRESS_ERASE)
		press.meaning = PRESS_BACK;

	if (press.meaning == PRESS_TAB) {
		phone->view = VIEW_ACTIONS;
		return 0;
	}
	if (!phone_action_for(press.character) || kind == DIALOG_INPUT)
		terminal_user_activity(terminal);

	if (press.meaning == PRESS_HELP)
		return terminal_help(terminal, phone->position, err);
	if (kind == DIALOG_NONE)
		return press_at_items(phone, press, err);
	if (press.meaning == PRESS_BACK)
		return terminal_back(terminal, err);
	if (press.meaning == PRESS_ESCAPE)
		return terminal_cancel(terminal, err);
	if (kind == DIALOG_ITEMS)
		return press_at_items(phone, press, err);

	scroll_text(phone, press);
	return kind == DIALOG_INPUT ? press_at_prompt(phone, press, err) :
				      press_at_text(phone, press, err);
}

static void scroll_trace(struct phone *phone, bool to_older)
{
	if (!to_older)
		phone->trace_scroll -= MIN(phone->trace_scroll, TRACE_SCROLL_STEP);
	else if (history_line(&phone->trace, phone->trace_scroll + TRACE_SCROLL_STEP))
		phone->trace_scroll += TRACE_SCROLL_STEP;
}

int handle_key(struct phone *phone, wint_t key, bool is_function, struct error *err)
{
	struct press press = press_of(key, is_function);

	if (press.meaning == PRESS_OTHER)
		return 0;
	if (press.meaning == PRESS_OLDER || press.meaning == PRESS_NEWER) {
		scroll_trace(phone, press.meaning == PRESS_OLDER);
		return 0;
	}

	*phone->complaint.text = '\0';
	if (phone->view == VIEW_FORM)
		return press_in_form(phone, press, err);
	if (phone->view == VIEW_ACTIONS)
		return press_in_actions(phone, press, err);
	return press_for_card(phone, press, err);
}
