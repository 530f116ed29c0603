// SPDX-License-Identifier: MIT
/* The proactive commands that use the screen (TS 102 223 clauses 6.4.1 to 6.4.9 and 6.4.22). */
#include "tools/terminal/internal.h"

#define NO_RESPONSE_TIME  (60 * MS_PER_SECOND)
#define CLEAR_TEXT_TIME	  (3 * MS_PER_SECOND)
#define TONE_GENERAL_BEEP 0x10

static void menu_set(struct menu *menu, const struct cat_command *command)
{
	struct bytes item;

	menu->len = command->objects.len;
	memcpy(menu->objects, command->objects.data, menu->len);
	menu->has_help = command->qualifier & CAT_HELP_AVAILABLE;
	alpha_decode(cat_value(command->objects, CAT_TAG_ALPHA_IDENTIFIER), menu->title,
		     sizeof(menu->title));

	/* A null item ends the list. As the first of SET UP MENU, it removes the menu. */
	menu->count = 0;
	while (cat_find_nth(command->objects, CAT_TAG_ITEM, menu->count, &item) && item.len)
		menu->count++;
}

void menu_get_item(const struct menu *menu, size_t index, struct menu_item *item)
{
	struct bytes value;
	struct reader in;

	cat_find_nth(bytes_of(menu->objects, menu->len), CAT_TAG_ITEM, index, &value);
	in = reader_of(value);
	item->identifier = read_u8(&in);
	alpha_decode(read_rest(&in), item->text, sizeof(item->text));
}

char *menu_describe(const struct menu *menu, char *text, size_t size)
{
	struct writer out = string_writer(text, size);
	struct menu_item item;

	if (*menu->title && menu->count)
		string_printf(&out, "\"%s\" with ", ESCAPED(menu->title));
	string_printf(&out, menu->count ? "items" : "empty");
	for (size_t i = 0; i < menu->count; i++) {
		menu_get_item(menu, i, &item);
		string_printf(&out, " \"%s\"", ESCAPED(item.text));
	}
	return string_finish(&out);
}

char *dialog_describe(const struct dialog *dialog, char *text, size_t size)
{
	static const char *const kinds[] = {
		[DIALOG_TEXT] = "text",
		[DIALOG_INPUT] = "prompt",
		[DIALOG_QUESTION] = "question",
	};

	if (dialog->kind == DIALOG_ITEMS)
		return menu_describe(&dialog->items, text, size);
	if (dialog->kind == DIALOG_NONE)
		snprintf(text, size, "the idle screen");
	else
		snprintf(text, size, "%s \"%s\"", kinds[dialog->kind], ESCAPED(dialog->text));
	return text;
}

static struct dialog *open_dialog(struct terminal *terminal, struct reply *reply,
				  enum dialog_kind kind, uint32_t timeout)
{
	struct dialog *dialog = &terminal->session.dialog;

	*dialog = (struct dialog){ .kind = kind,
				   .timeout = timeout,
				   .deadline = terminal->now + timeout };
	reply->is_withheld = true;
	return dialog;
}

/* For the commands that have a text string, and may have a duration. */
static struct dialog *open_text_dialog(struct terminal *terminal, struct reply *reply,
				       enum dialog_kind kind, uint32_t usual_timeout)
{
	uint32_t timeout = cat_duration_ms(command_value(terminal, CAT_TAG_DURATION));
	struct dialog *dialog = open_dialog(terminal, reply, kind, timeout ?: usual_timeout);

	cat_text_decode(command_value(terminal, CAT_TAG_TEXT_STRING), dialog->text,
			sizeof(dialog->text));
	return dialog;
}

void ask_consent(struct terminal *terminal, struct reply *reply, const char *question)
{
	struct dialog *dialog = open_dialog(terminal, reply, DIALOG_QUESTION, NO_RESPONSE_TIME);

	alpha_decode(command_value(terminal, CAT_TAG_ALPHA_IDENTIFIER), dialog->text,
		     sizeof(dialog->text));
	if (!*dialog->text)
		snprintf(dialog->text, sizeof(dialog->text), "%s", question);
}

int handle_display_text(struct terminal *terminal, struct reply *reply, struct error *err)
{
	const struct cat_command *command = &terminal->session.command;
	struct bytes string = command_value(terminal, CAT_TAG_TEXT_STRING);
	bool waits = command->qualifier & CAT_DISPLAY_WAIT_FOR_USER;
	char text[TEXT_SIZE];
	struct bytes flag;

	if (!string.len)
		return reply_result(reply, CAT_RESULT_DATA_NOT_UNDERSTOOD);
	if (cat_find(command->objects, CAT_TAG_IMMEDIATE_RESPONSE, &flag))
		notify_text(terminal, NOTICE_TEXT, "%s",
			    cat_text_decode(string, text, sizeof(text)));
	else
		open_text_dialog(terminal, reply, DIALOG_TEXT,
				 waits ? NO_RESPONSE_TIME : CLEAR_TEXT_TIME);
	return 0;
}

static struct dialog *open_input(struct terminal *terminal, struct reply *reply, size_t min,
				 size_t max)
{
	struct dialog *dialog = open_text_dialog(terminal, reply, DIALOG_INPUT, NO_RESPONSE_TIME);
	uint8_t qualifier = terminal->session.command.qualifier;

	dialog->has_help = qualifier & CAT_HELP_AVAILABLE;
	dialog->input.min = min;
	dialog->input.max = max;
	dialog->input.digits_only = !(qualifier & CAT_INPUT_ALPHABET);
	dialog->input.coding = qualifier & CAT_INPUT_UCS2 ? TEXT_UCS2 : TEXT_UNPACKED;
	return dialog;
}

int handle_get_inkey(struct terminal *terminal, struct reply *reply, struct error *err)
{
	struct dialog *dialog = open_input(terminal, reply, 1, 1);

	if (terminal->session.command.qualifier & CAT_INKEY_YES_NO)
		dialog->kind = DIALOG_QUESTION;
	return 0;
}

int handle_get_input(struct terminal *terminal, struct reply *reply, struct error *err)
{
	struct reader length = reader_of(command_value(terminal, CAT_TAG_RESPONSE_LENGTH));
	uint8_t qualifier = terminal->session.command.qualifier;
	uint8_t min = read_u8(&length);
	uint8_t max = read_u8(&length);
	struct dialog *dialog;

	if (length.overrun || min > max)
		return reply_result(reply, CAT_RESULT_DATA_NOT_UNDERSTOOD);

	dialog = open_input(terminal, reply, min, max);
	dialog->input.hidden = qualifier & CAT_INPUT_HIDDEN;
	if (qualifier & CAT_INPUT_PACKED && dialog->input.coding != TEXT_UCS2)
		dialog->input.coding = TEXT_PACKED;
	cat_text_decode(command_value(terminal, CAT_TAG_DEFAULT_TEXT), dialog->input.suggestion,
			sizeof(dialog->input.suggestion));
	return 0;
}

int handle_select_item(struct terminal *terminal, struct reply *reply, struct error *err)
{
	struct bytes preferred = command_value(terminal, CAT_TAG_ITEM_IDENTIFIER);
	struct menu_item item;
	struct dialog *dialog;

	if (!command_value(terminal, CAT_TAG_ITEM).len)
		return reply_result(reply, CAT_RESULT_DATA_NOT_UNDERSTOOD);

	dialog = open_dialog(terminal, reply, DIALOG_ITEMS, NO_RESPONSE_TIME);
	menu_set(&dialog->items, &terminal->session.command);
	dialog->has_help = dialog->items.has_help;
	memcpy(dialog->text, dialog->items.title, sizeof(dialog->text));

	for (size_t i = 0; preferred.len && i < dialog->items.count; i++) {
		menu_get_item(&dialog->items, i, &item);
		if (item.identifier == preferred.data[0])
			dialog->default_index = i;
	}
	return 0;
}

int handle_set_up_menu(struct terminal *terminal, struct reply *reply, struct error *err)
{
	menu_set(&terminal->session.menu, &terminal->session.command);
	return 0;
}

int handle_set_up_idle_mode_text(struct terminal *terminal, struct reply *reply, struct error *err)
{
	struct terminal_session *session = &terminal->session;

	cat_text_decode(command_value(terminal, CAT_TAG_TEXT_STRING), session->idle_text,
			sizeof(session->idle_text));
	notify_text(terminal, NOTICE_IDLE_TEXT, "%s", session->idle_text);
	return 0;
}

int handle_play_tone(struct terminal *terminal, struct reply *reply, struct error *err)
{
	static const uint8_t beep = TONE_GENERAL_BEEP;
	struct bytes tone = command_value(terminal, CAT_TAG_TONE);

	notify(terminal, NOTICE_TONE, "", "", tone.len ? tone : bytes_of(&beep, sizeof(beep)));
	return 0;
}
