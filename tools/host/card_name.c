// SPDX-License-Identifier: MIT
#include "tools/host/card_name.h"

#include <string.h>
#include <unistd.h>

const char *name_after(const char *name, const char *prefix)
{
	return strncmp(name, prefix, strlen(prefix)) ? NULL : name + strlen(prefix);
}

char *card_name_split(const char *name, const char **iccid)
{
	const char *mark = strrchr(name, '#');

	*iccid = NULL;
	if (!mark || strchr(mark, '/') || !access(name, F_OK))
		return strdup(name);
	*iccid = mark + 1;
	return strndup(name, mark - name);
}
