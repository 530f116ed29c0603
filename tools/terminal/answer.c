// SPDX-License-Identifier: MIT
/* The user's answers to the menu and to dialogs (TS 102 223 clauses 6.8 and 7.2). */
#include "tools/terminal/internal.h"

#define KEYPAD "0123456789*#+"

static int does_not_fit(const struct terminal *terminal, const char *needed, struct error *err)
{
	char shown[DESCRIPTION_SIZE];

	return error_set(err, -EINVAL, "that needs %s, but the phone shows %s", needed,
			 dialog_describe(&terminal->session.dialog, shown, sizeof(shown)));
}

/* A user who is typing or scrolling gets the dialog's whole time again. */
void terminal_user_activity(struct terminal *terminal)
{
	struct dialog *dialog = &terminal->session.dialog;

	dialog->deadline = terminal->now + dialog->timeout;
	report_event(terminal, CAT_EVENT_USER_ACTIVITY, CAT_DEVICE_TERMINAL, NO_BYTES);
}

static int answer(struct terminal *terminal, const struct reply *reply, struct error *err)
{
	terminal_user_activity(terminal);
	return reply_send(terminal, reply, err);
}

static int answer_with_result(struct terminal *terminal, uint8_t result, struct error *err)
{
	struct reply reply;

	if (!terminal->session.dialog.kind)
		return does_not_fit(terminal, "a dialog", err);
	reply_init(terminal, &reply);
	reply.result = result;
	return answer(terminal, &reply, err);
}

static int select_from_menu(struct terminal *terminal, uint8_t identifier, bool help,
			    struct error *err)
{
	uint8_t buffer[APDU_LC_MAX];
	struct writer out = WRITER_OF_ARRAY(buffer);
	size_t envelope = tlv_open(&out, CAT_BER_MENU_SELECTION);
	uint16_t sw;
	int ret;

	cat_write_devices(&out, CAT_DEVICE_KEYPAD, CAT_DEVICE_UICC);
	tlv_write_number(&out, CAT_CR(CAT_TAG_ITEM_IDENTIFIER), identifier, 1);
	if (help)
		tlv_write(&out, CAT_TAG_HELP_REQUEST, NO_BYTES);
	tlv_close(&out, envelope);

	terminal_user_activity(terminal);
	ret = link_envelope(terminal, writer_bytes(&out), NULL, &sw, err);
	if (ret || sw_is_success(sw))
		return ret;
	if (sw == SW_TOOLKIT_BUSY)
		return error_set(err, -EINVAL, "the card is busy (%04X)", sw);
	return error_set(err, -EINVAL, "the card answered %04X to the menu selection", sw);
}

static int select_item(struct terminal *terminal, size_t index, bool help, struct error *err)
{
	struct terminal_session *session = &terminal->session;
	const struct menu *menu = session->dialog.kind ? &session->dialog.items : &session->menu;
	struct menu_item item;
	struct reply reply;

	if (!menu->count)
		return does_not_fit(terminal, "a menu", err);
	if (index >= menu->count)
		return error_set(err, -EINVAL, "the last item is number %zu", menu->count);
	if (help && !menu->has_help)
		return error_set(err, -EINVAL, "the card offers no help for these items");

	menu_get_item(menu, index, &item);
	if (!session->dialog.kind)
		return select_from_menu(terminal, item.identifier, help, err);

	reply_init(terminal, &reply);
	if (help)
		reply.result = CAT_RESULT_HELP_REQUIRED;
	tlv_write_number(&reply.objects, CAT_CR(CAT_TAG_ITEM_IDENTIFIER), item.identifier, 1);
	return answer(terminal, &reply, err);
}

int terminal_choose(struct terminal *terminal, size_t index, struct error *err)
{
	return select_item(terminal, index, false, err);
}

int terminal_help(struct terminal *terminal, size_t index, struct error *err)
{
	const struct dialog *dialog = &terminal->session.dialog;

	if (dialog->kind == DIALOG_NONE || dialog->kind == DIALOG_ITEMS)
		return select_item(terminal, index, true, err);
	if (!dialog->has_help)
		return error_set(err, -EINVAL, "the card offers no help here");
	return answer_with_result(terminal, CAT_RESULT_HELP_REQUIRED, err);
}

static int check_input(const struct dialog *dialog, const char *text, struct error *err)
{
	size_t min = dialog->input.min, max = dialog->input.max;
	size_t length = utf8_length(text);

	if (dialog->input.digits_only && text[strspn(text, KEYPAD)])
		return error_set(err, -EINVAL, "the card takes only digits, *, # and + here");
	if (min == max && length != min)
		return error_set(err, -EINVAL, "the card wants a length of %zu, not %zu", min,
				 length);
	if (length < min || length > max)
		return error_set(err, -EINVAL, "the card wants %zu to %zu characters, not %zu", min,
				 max, length);
	return 0;
}

/* A character of the extension table takes two of the places that the card has room for. */
static int check_septets(const struct dialog *dialog, const char *text, struct error *err)
{
	uint8_t buffer[2 * UINT8_MAX];
	struct writer septets = WRITER_OF_ARRAY(buffer);

	if (dialog->input.coding == TEXT_UCS2)
		return 0;
	if (text_encode(TEXT_UNPACKED, text, &septets, err))
		return -EINVAL;
	if (septets.len > dialog->input.max)
		return error_set(err, -EINVAL,
				 "the card has room for %zu characters, and ^{}[]\\~|€ count twice",
				 dialog->input.max);
	return 0;
}

int terminal_type(struct terminal *terminal, const char *text, struct error *err)
{
	const struct dialog *dialog = &terminal->session.dialog;
	struct reply reply;
	size_t string;

	if (dialog->kind != DIALOG_INPUT)
		return does_not_fit(terminal, "a prompt", err);
	if (check_input(dialog, text, err) || check_septets(dialog, text, err))
		return -EINVAL;

	reply_init(terminal, &reply);
	string = tlv_open(&reply.objects, CAT_CR(CAT_TAG_TEXT_STRING));
	write_u8(&reply.objects, dialog->input.coding);
	if (text_encode(dialog->input.coding, text, &reply.objects, err) == -EILSEQ)
		return -EINVAL;
	tlv_close(&reply.objects, string);
	if (reply.objects.overflow)
		return error_set(err, -EINVAL, "the text is too long for a TERMINAL RESPONSE");
	return answer(terminal, &reply, err);
}

int terminal_confirm(struct terminal *terminal, bool yes, struct error *err)
{
	const struct terminal_session *session = &terminal->session;
	const uint8_t choice[] = { TEXT_UNPACKED, yes };
	struct reply reply;
	int ret = 0;

	if (session->dialog.kind == DIALOG_TEXT && yes)
		return answer_with_result(terminal, session->success, err);
	if (session->dialog.kind != DIALOG_QUESTION)
		return does_not_fit(terminal, yes ? "a text or a question" : "a question", err);

	reply_init(terminal, &reply);
	if (session->command.type == CAT_GET_INKEY)
		tlv_write(&reply.objects, CAT_CR(CAT_TAG_TEXT_STRING), BYTES_OF_ARRAY(choice));
	else if (yes)
		ret = proactive_resume(terminal, &reply, err);
	else
		reply.result = CAT_RESULT_USER_DID_NOT_ACCEPT;
	return ret ? ret : answer(terminal, &reply, err);
}

static bool asks_consent(const struct terminal_session *session)
{
	return session->dialog.kind == DIALOG_QUESTION && session->command.type != CAT_GET_INKEY;
}

int terminal_back(struct terminal *terminal, struct error *err)
{
	if (asks_consent(&terminal->session))
		return terminal_confirm(terminal, false, err);
	return answer_with_result(terminal, CAT_RESULT_BACKWARD_MOVE, err);
}

int terminal_cancel(struct terminal *terminal, struct error *err)
{
	return answer_with_result(terminal, CAT_RESULT_SESSION_TERMINATED, err);
}

int dialog_time_out(struct terminal *terminal, struct error *err)
{
	const struct terminal_session *session = &terminal->session;
	bool clears_itself = session->dialog.kind == DIALOG_TEXT &&
			     !(session->command.qualifier & CAT_DISPLAY_WAIT_FOR_USER);
	struct bytes duration = command_value(terminal, CAT_TAG_DURATION);
	struct reply reply;

	reply_init(terminal, &reply);
	if (!clears_itself)
		reply.result = CAT_RESULT_NO_RESPONSE;

	/* Clause 6.8.22: the total display duration. */
	if (session->command.type == CAT_GET_INKEY && cat_duration_ms(duration))
		tlv_write(&reply.objects, CAT_TAG_DURATION, duration);
	return reply_send(terminal, &reply, err);
}
