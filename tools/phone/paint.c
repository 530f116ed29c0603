// SPDX-License-Identifier: MIT
#include "tools/phone/paint.h"

#define NCURSES_WIDECHAR 1
#include <curses.h>
#include <wchar.h>

#include "lib/text/utf8.h"

#define MARGIN 2 /* the frame and a space */

static wchar_t next_shown(const char **text)
{
	uint32_t character = utf8_next(text);

	if (character == UNICODE_INVALID || unicode_is_control(character) || wcwidth(character) < 0)
		return wcwidth(UNICODE_REPLACEMENT) > 0 ? UNICODE_REPLACEMENT : L'?';
	return character;
}

int text_columns(const char *text)
{
	int columns = 0;

	while (*text)
		columns += wcwidth(next_shown(&text));
	return columns;
}

static int paint_span(struct area area, const char *text, const char *end)
{
	int columns = 0;

	if (area.rows < 1 || move(area.top, area.left) == ERR)
		return 0;
	while (text < end) {
		wchar_t character = next_shown(&text);

		if (columns + wcwidth(character) > area.columns)
			break;
		addnwstr(&character, 1);
		columns += wcwidth(character);
	}
	return columns;
}

int paint_row(struct area area, const char *text)
{
	return paint_span(area, text, text + strlen(text));
}

const char *text_tail(const char *text, int columns)
{
	for (int excess = text_columns(text) - columns; *text && excess > 0;)
		excess -= wcwidth(next_shown(&text));
	return text;
}

/* Returns the end of the row that begins at *@text, and moves that to the next row. */
static const char *next_row(const char **text, int columns)
{
	const char *start = *text + strspn(*text, " ");
	const char *last_space = NULL;
	const char *end = *text;

	for (int used = 0; *end && *end != '\n' && *end != '\r';) {
		const char *after = end;

		if (*end == ' ' && end > start)
			last_space = end;
		used += wcwidth(next_shown(&after));
		if (used > columns && end > *text) {
			*text = last_space ? last_space + 1 : end;
			return last_space ?: end;
		}
		end = after;
	}

	*text = end + (*end == '\r');
	*text += **text == '\n';
	return end;
}

int wrapped_rows(const char *text, int columns, int indent)
{
	int rows = 0;

	for (; *text; rows++)
		next_row(&text, rows ? columns - indent : columns);
	return rows;
}

int paint_wrapped(struct area area, const char *text, int indent, int skipped)
{
	int painted = 0;

	for (int row = 0; *text && painted < area.rows; row++) {
		int shift = row ? indent : 0;
		struct area line = { area.top + painted, area.left + shift, 1,
				     area.columns - shift };
		const char *start = text;
		const char *end = next_row(&text, line.columns);

		if (row < skipped)
			continue;
		paint_span(line, start, end);
		painted++;
	}
	return painted;
}

struct area paint_frame(struct area area, const char *title)
{
	int bottom = area.top + area.rows - 1;
	int right = area.left + area.columns - 1;
	struct area heading = { area.top, area.left + MARGIN, 1, area.columns - 2 * MARGIN };

	mvhline_set(area.top, area.left, WACS_HLINE, area.columns);
	mvhline_set(bottom, area.left, WACS_HLINE, area.columns);
	mvvline_set(area.top, area.left, WACS_VLINE, area.rows);
	mvvline_set(area.top, right, WACS_VLINE, area.rows);
	mvadd_wch(area.top, area.left, WACS_ULCORNER);
	mvadd_wch(area.top, right, WACS_URCORNER);
	mvadd_wch(bottom, area.left, WACS_LLCORNER);
	mvadd_wch(bottom, right, WACS_LRCORNER);

	if (*title) {
		mvaddch(area.top, heading.left - 1, ' ');
		attron(A_BOLD);
		paint_row(heading, title);
		attroff(A_BOLD);
		addch(' ');
	}
	return (struct area){ area.top + 1, heading.left, area.rows - 2, heading.columns };
}
