// SPDX-License-Identifier: MIT
#include "tools/connect/connect.h"

#include <stdio.h>

#include "tools/connect/kinds.h"

void log_to_stderr(void *context, const char *text)
{
	size_t len = strlen(text);

	fprintf(stderr, "card: %s%s", text, len && text[len - 1] == '\n' ? "" : "\n");
}

int connect_card(const char *name, const struct connect_options *options,
		 struct connection **connection, struct error *err)
{
	int ret = connect_file(name, options, connection, err);

	return ret ?: connection_reset(*connection, err);
}
