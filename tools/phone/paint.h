/* SPDX-License-Identifier: MIT */
/*
 * Text on the screen. All of it goes through here, where a control character, or one that the
 * locale cannot show, becomes a substitute.
 */
#ifndef TOOLS_PHONE_PAINT_H
#define TOOLS_PHONE_PAINT_H

#include "lib/util.h"

struct area {
	int top, left;
	int rows, columns;
};

/* Takes @rows off the top of @area. */
static inline void area_skip(struct area *area, int rows)
{
	area->top += rows;
	area->rows -= rows;
}

int text_columns(const char *text);

/* Paints what fits of @text on the first row of @area. Returns the number of columns. */
int paint_row(struct area area, const char *text);

/* The end of @text that fits in @columns. */
const char *text_tail(const char *text, int columns);

/* The rows that @text takes when it is wrapped, and those after the first are indented. */
int wrapped_rows(const char *text, int columns, int indent);

/* Paints what fits of those rows after the first @skipped. Returns how many it painted. */
int paint_wrapped(struct area area, const char *text, int indent, int skipped);

/* Draws a frame on the edge of @area, and returns what is inside its margins. */
struct area paint_frame(struct area area, const char *title);

#endif
