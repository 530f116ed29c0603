/* SPDX-License-Identifier: MIT */
/* The latest lines of a pane. A zeroed one is empty. */
#ifndef TOOLS_PHONE_HISTORY_H
#define TOOLS_PHONE_HISTORY_H

#include "tools/trace/trace.h"

#define HISTORY_LINES 8192

struct history_line {
	enum trace_line kind;
	char *text;
};

struct history {
	size_t added;
	struct history_line lines[HISTORY_LINES];
};

/* Copies the first @len bytes of @text. A line is lost if there is no memory for it. */
void history_add(struct history *history, enum trace_line kind, const char *text, size_t len);

/* The line that has @age newer ones, or NULL. */
const struct history_line *history_line(const struct history *history, size_t age);

void history_free(struct history *history);

#endif
