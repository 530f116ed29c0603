// SPDX-License-Identifier: MIT
/* The screen: a status bar, the handset above its log, the trace, and two rows of advice. */
#include "tools/phone/internal.h"
#include "tools/phone/paint.h"

#define HANDSET_COLUMNS	    36
#define HANDSET_ROWS	    14
#define TRACE_COLUMNS_MIN   24
#define LOG_ROWS_MIN	    3
#define ROWS_MIN	    12
#define ROWS_OUTSIDE_FRAMES 3
#define HANGING_INDENT	    2
#define ITEM_INDENT	    4
#define ELLIPSIS	    "..."
#define IDLE_TEXT_ROWS_MAX  3
#define ROW_SIZE	    (TEXT_SIZE + NUMBER_SIZE)

struct cursor {
	bool is_shown;
	int row, column;
};

static void paint_styled(struct area area, attr_t style, const char *text)
{
	attron(style);
	paint_row(area, text);
	attroff(style);
}

static void paint_bar(struct area area, const char *text)
{
	mvhline(area.top, area.left, ' ' | A_REVERSE, area.columns);
	paint_styled(area, A_REVERSE, text);
}

static void paint_status(const struct phone *phone)
{
	const struct terminal *terminal = phone->terminal;
	const struct terminal_settings *settings = &terminal->settings;
	char left[ROW_SIZE], right[ROW_SIZE], plmn[PLMN_TEXT_SIZE];
	struct writer out = string_writer(right, sizeof(right));
	struct tm time;
	int columns;

	terminal_local_time(terminal, &time);
	if (settings->service != CAT_SERVICE_NORMAL)
		string_printf(&out, "  service: %s", terminal_service_name(terminal));
	string_printf(&out, "  %s %s  area %u cell %llu  %s  %02d:%02d ",
		      plmn_decode(settings->plmn, plmn), terminal_technology_name(terminal),
		      settings->area, (unsigned long long)settings->cell, settings->language,
		      time.tm_hour, time.tm_min);
	columns = MIN(COLS, text_columns(string_finish(&out)));

	snprintf(left, sizeof(left), " %s", phone->card_name);
	paint_bar((struct area){ 0, 0, 1, COLS }, left);
	paint_styled((struct area){ 0, COLS - columns, 1, columns }, A_REVERSE, right);
}

typedef void row_getter(const void *list, size_t index, char mark, char row[ROW_SIZE]);

static void get_item_row(const void *list, size_t index, char mark, char row[ROW_SIZE])
{
	struct menu_item item;

	menu_get_item(list, index, &item);
	snprintf(row, ROW_SIZE, "%c%2zu %s", mark, index + 1, item.text);
}

static void get_action_row(const void *list, size_t index, char mark, char row[ROW_SIZE])
{
	snprintf(row, ROW_SIZE, "%c %c %s", mark, phone_actions[index].key,
		 phone_actions[index].name);
}

/* An arrow on the frame, beside the first or last row of @area, says that there is more. */
static void paint_more(struct area area, bool above, bool below)
{
	if (above)
		mvadd_wch(area.top, area.left + area.columns + 1, WACS_UARROW);
	if (below)
		mvadd_wch(area.top + area.rows - 1, area.left + area.columns + 1, WACS_DARROW);
}

static void paint_cut_short(struct area area, const char *text)
{
	bool fits = text_columns(text) <= area.columns;

	area.columns -= fits ? 0 : strlen(ELLIPSIS);
	paint_row(area, text);
	if (!fits)
		addstr(ELLIPSIS);
}

/* The chosen row is shown whole, and the others are cut short. */
static void paint_list(struct area area, const void *list, size_t count, size_t chosen,
		       row_getter *get_row)
{
	char row[ROW_SIZE];
	int chosen_rows;
	size_t fitting, first;

	get_row(list, chosen, '>', row);
	chosen_rows = MIN(wrapped_rows(row, area.columns, ITEM_INDENT), area.rows);
	fitting = area.rows - chosen_rows + 1;
	first = chosen < fitting ? 0 : chosen - fitting + 1;
	paint_more(area, first > 0, first + fitting < count);

	for (size_t i = first; i < count && area.rows > 0; i++) {
		get_row(list, i, i == chosen ? '>' : ' ', row);
		if (i == chosen) {
			attron(A_REVERSE);
			area_skip(&area, paint_wrapped(area, row, ITEM_INDENT, 0));
			attroff(A_REVERSE);
		} else {
			paint_cut_short(area, row);
			area_skip(&area, 1);
		}
	}
}

static void paint_text(struct phone *phone, struct area area, const char *text)
{
	size_t hidden = MAX(0, wrapped_rows(text, area.columns, 0) - area.rows);

	phone->position = MIN(phone->position, hidden);
	paint_wrapped(area, text, 0, phone->position);
	paint_more(area, phone->position > 0, phone->position < hidden);
}

static struct cursor paint_field(struct area area, const char *text, bool is_hidden)
{
	char stars[TEXT_SIZE] = "";

	if (is_hidden)
		text = memset(stars, '*', utf8_length(text));
	mvhline(area.top, area.left, ' ' | A_UNDERLINE, area.columns);
	text = text_tail(text, area.columns - 1);
	paint_styled(area, A_UNDERLINE, text);
	return (struct cursor){ true, area.top, area.left + text_columns(text) };
}

static struct cursor paint_prompt(struct phone *phone, struct area area)
{
	const struct dialog *dialog = &phone->terminal->session.dialog;
	const char *unit = dialog->input.digits_only ? "digits" : "characters";
	struct area text = area;
	struct cursor cursor;
	char limits[ROW_SIZE];

	text.rows = MIN(wrapped_rows(dialog->text, area.columns, 0), area.rows - 3);
	paint_text(phone, text, dialog->text);
	area_skip(&area, text.rows + 1);
	cursor = paint_field(area, phone->input, dialog->input.hidden);

	if (dialog->input.min == dialog->input.max)
		snprintf(limits, sizeof(limits), "%s: %zu", unit, dialog->input.min);
	else
		snprintf(limits, sizeof(limits), "%s: %zu to %zu", unit, dialog->input.min,
			 dialog->input.max);
	area_skip(&area, 1);
	paint_styled(area, A_DIM, limits);
	return cursor;
}

static struct cursor paint_form(const struct phone *phone, struct area area)
{
	const struct action *action = phone->action;
	struct cursor cursor = { false };

	for (size_t i = 0; i < FIELDS_MAX && action->fields[i].label && area.rows >= 2; i++) {
		struct cursor in_field;

		paint_row(area, action->fields[i].label);
		area_skip(&area, 1);
		in_field = paint_field(area, phone->values[i], action->is_secret);
		area_skip(&area, 1);
		if (i == phone->field)
			cursor = in_field;
	}
	return cursor;
}

static void paint_idle(const struct phone *phone, struct area area)
{
	const struct terminal_session *session = &phone->terminal->session;
	int rows = MIN(wrapped_rows(session->idle_text, area.columns, 0), IDLE_TEXT_ROWS_MAX);
	struct area idle_text = { area.top + area.rows - rows, area.left, rows, area.columns };

	paint_wrapped(idle_text, session->idle_text, 0, 0);
	area.rows -= rows ? rows + 1 : 0;
	if (session->menu.count)
		paint_list(area, &session->menu, session->menu.count, phone->position,
			   get_item_row);
	else
		paint_wrapped(area, "The card has no menu. \"uicc install\" adds an applet.", 0, 0);
}

static const char *handset_title(const struct phone *phone)
{
	if (phone->view == VIEW_ACTIONS)
		return "Phone and network";
	return phone->view == VIEW_FORM ? phone->action->name : offered_items(phone)->title;
}

/* A call takes the last row, whatever else the handset shows. */
static void paint_call(const struct call *call, struct area *area)
{
	char row[ROW_SIZE];

	if (call->state == CALL_NONE)
		return;
	snprintf(row, sizeof(row), "%s %s", call->state == CALL_RINGING ? "Ringing:" : "In a call:",
		 *call->number ? call->number : "unknown");
	area->rows--;
	paint_styled((struct area){ area->top + area->rows, area->left, 1, area->columns }, A_BOLD,
		     row);
}

static struct cursor paint_handset(struct phone *phone, struct area frame)
{
	const struct dialog *dialog = &phone->terminal->session.dialog;
	struct area area = paint_frame(frame, handset_title(phone));

	paint_call(&phone->terminal->session.call, &area);
	if (phone->view == VIEW_FORM)
		return paint_form(phone, area);

	if (phone->view == VIEW_ACTIONS)
		paint_list(area, NULL, phone_action_count(), phone->action_position,
			   get_action_row);
	else if (dialog->kind == DIALOG_INPUT)
		return paint_prompt(phone, area);
	else if (dialog->kind == DIALOG_ITEMS)
		paint_list(area, &dialog->items, dialog->items.count, phone->position,
			   get_item_row);
	else if (dialog->kind == DIALOG_NONE)
		paint_idle(phone, area);
	else
		paint_text(phone, area, dialog->text);
	return (struct cursor){ false };
}

static int hanging_indent(const char *text)
{
	return strspn(text, " ") + HANGING_INDENT;
}

static int history_rows(const struct history_line *line, int columns, bool shows_bytes)
{
	if (line->kind == TRACE_BYTES && !shows_bytes)
		return 0;
	return wrapped_rows(line->text, columns, hanging_indent(line->text));
}

/* Ends with the line that has @age newer ones, and goes back as far as there is room. */
static void paint_history(struct area area, const struct history *history, size_t age,
			  bool shows_bytes)
{
	static const attr_t styles[] = {
		[TRACE_SUMMARY] = A_BOLD, [TRACE_BYTES] = A_DIM, [TRACE_DETAIL] = A_NORMAL
	};
	size_t oldest = age;
	int rows = 0;

	while (rows < area.rows && history_line(history, oldest))
		rows += history_rows(history_line(history, oldest++), area.columns, shows_bytes);

	for (int skipped = rows - area.rows; oldest-- > age; skipped = 0) {
		const struct history_line *line = history_line(history, oldest);

		if (!history_rows(line, area.columns, shows_bytes))
			continue;
		attron(styles[line->kind]);
		area_skip(&area,
			  paint_wrapped(area, line->text, hanging_indent(line->text), skipped));
		attroff(styles[line->kind]);
	}
}

static const char *advice(const struct phone *phone)
{
	static const char *const for_dialog[] = {
		[DIALOG_NONE] = "Enter choose  s SMS  c call  l location  q quit",
		[DIALOG_TEXT] = "Enter OK  Left back  Esc end session",
		[DIALOG_INPUT] = "Enter send  Left back  Esc end session",
		[DIALOG_QUESTION] = "y yes  n no  Left back  Esc end session",
		[DIALOG_ITEMS] = "Enter choose  Left back  Esc end session",
	};

	if (phone->view == VIEW_ACTIONS)
		return "Enter or a letter choose  Esc close";
	if (phone->view == VIEW_FORM)
		return "Enter next or send  Ctrl-U clear  Esc close";
	return for_dialog[phone->terminal->session.dialog.kind];
}

static void paint_advice(const struct phone *phone)
{
	const struct terminal_session *session = &phone->terminal->session;
	bool has_help = session->dialog.kind ? session->dialog.has_help : session->menu.has_help;
	bool is_for_card = phone->view == VIEW_CARD;
	struct area area = { LINES - 2, 1, 1, COLS - 2 };
	char row[ROW_SIZE];

	if (*phone->complaint.text)
		paint_styled(area, A_BOLD, phone->complaint.text);
	else if (session->needs_pin)
		paint_row(area, "The PIN has not been entered; press p.");

	snprintf(row, sizeof(row), " %s%s%s  PgUp trace", advice(phone),
		 is_for_card && has_help ? "  F1 help" : "", is_for_card ? "  Tab more" : "");
	paint_bar((struct area){ LINES - 1, 0, 1, COLS }, row);
}

static struct cursor paint_panes(struct phone *phone)
{
	int rows = LINES - ROWS_OUTSIDE_FRAMES;
	bool has_log = rows >= HANDSET_ROWS + LOG_ROWS_MIN;
	bool has_trace = COLS >= HANDSET_COLUMNS + TRACE_COLUMNS_MIN;
	struct area handset = { 1, 0, has_log ? HANDSET_ROWS : rows,
				has_trace ? HANDSET_COLUMNS : COLS };
	struct area log = { 1 + handset.rows, 0, rows - handset.rows, handset.columns };
	struct area trace = { 1, handset.columns, rows, COLS - handset.columns };

	paint_status(phone);
	paint_advice(phone);
	if (has_log)
		paint_history(paint_frame(log, "Log"), &phone->notices, 0, true);
	if (has_trace)
		paint_history(paint_frame(trace,
					  phone->trace_scroll ? "Trace (PgDn for newer)" : "Trace"),
			      &phone->trace, phone->trace_scroll, phone->shows_bytes);
	return paint_handset(phone, handset);
}

void paint_screen(struct phone *phone)
{
	struct cursor cursor = { false };

	erase();
	if (LINES < ROWS_MIN || COLS < HANDSET_COLUMNS)
		paint_wrapped((struct area){ 0, 0, LINES, COLS }, "The window is too small.", 0, 0);
	else
		cursor = paint_panes(phone);

	curs_set(cursor.is_shown);
	move(cursor.row, cursor.column);
	refresh();
}
