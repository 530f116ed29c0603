// SPDX-License-Identifier: MIT
#include "tools/connect/connect.h"

#include <stdio.h>
#include <sys/stat.h>

#include "lib/connection/links.h"
#include "tools/connect/kinds.h"
#include "tools/host/card_name.h"

void log_to_stderr(void *context, const char *text)
{
	size_t len = strlen(text);

	fprintf(stderr, "card: %s%s", text, len && text[len - 1] == '\n' ? "" : "\n");
}

static bool is_device(const char *name)
{
	struct stat status;

	return stat(name, &status) ? name_after(name, "/dev/uicc") != NULL :
				     S_ISCHR(status.st_mode);
}

bool is_card_file(const char *name)
{
	return !name_after(name, "unix:") && !name_after(name, "pcsc:") &&
	       !name_after(name, "serial:") && !is_device(name);
}

bool card_has_log(const char *name)
{
	return is_card_file(name) || name_after(name, "unix:");
}

int connect_without_reset(const char *name, const struct connect_options *options,
			  struct connection **connection, struct error *err)
{
	struct link_log log = { options->log, options->log_context };

	if (is_card_file(name))
		return connect_file(name, options, connection, err);
	if (options->is_volatile)
		return error_set(err, -EINVAL, "%s: only a card file can run without saving", name);
	if (name_after(name, "unix:"))
		return connect_served_card(name_after(name, "unix:"), log, connection, err);
	if (name_after(name, "pcsc:"))
		return connect_pcsc(name_after(name, "pcsc:"), connection, err);
	if (name_after(name, "serial:"))
		return connect_serial(name_after(name, "serial:"), log, connection, err);
	return connect_device(name, connection, err);
}

int connect_card(const char *name, const struct connect_options *options,
		 struct connection **connection, struct error *err)
{
	int ret;

	*connection = NULL;
	ret = connect_without_reset(name, options, connection, err);
	if (ret)
		return ret;
	ret = connection_reset(*connection, err);
	if (ret) {
		connection_close(*connection);
		*connection = NULL;
		return error_prefix(err, ret, "%s", name);
	}
	return 0;
}
