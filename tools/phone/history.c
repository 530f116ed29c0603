// SPDX-License-Identifier: MIT
#include "tools/phone/history.h"

#include <stdlib.h>

void history_add(struct history *history, enum trace_line kind, const char *text, size_t len)
{
	struct history_line *line = &history->lines[history->added % HISTORY_LINES];
	char *copy = strndup(text, len);

	if (!copy)
		return;
	free(line->text);
	*line = (struct history_line){ kind, copy };
	history->added++;
}

const struct history_line *history_line(const struct history *history, size_t age)
{
	if (age >= MIN(history->added, HISTORY_LINES))
		return NULL;
	return &history->lines[(history->added - 1 - age) % HISTORY_LINES];
}

void history_free(struct history *history)
{
	for (size_t i = 0; i < HISTORY_LINES; i++)
		free(history->lines[i].text);
}
