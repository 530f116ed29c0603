// SPDX-License-Identifier: MIT
#include <stdlib.h>

#include "tools/connect/kinds.h"
#include "tools/host/card_name.h"

int connect_served_card(const char *name, struct link_log log, struct connection **connection,
			struct error *err)
{
	const char *iccid;
	char *path = card_name_split(name, &iccid);
	int ret = path ? connect_socket(path, iccid, log, connection, err) : error_no_memory(err);

	free(path);
	return ret;
}
