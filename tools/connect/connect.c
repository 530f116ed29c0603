// SPDX-License-Identifier: MIT
#include "tools/connect/connect.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

#include "lib/connection/links.h"
#include "tools/connect/kinds.h"
#include "tools/host/card_file.h"

void log_to_stderr(void *context, const char *text)
{
	size_t len = strlen(text);

	fprintf(stderr, "card: %s%s", text, len && text[len - 1] == '\n' ? "" : "\n");
}

/* What follows @prefix in @name, or NULL. */
static const char *after(const char *name, const char *prefix)
{
	return strncmp(name, prefix, strlen(prefix)) ? NULL : name + strlen(prefix);
}

static bool is_device(const char *name)
{
	struct stat status;

	return stat(name, &status) ? after(name, "/dev/uicc") != NULL : S_ISCHR(status.st_mode);
}

bool is_card_file(const char *name)
{
	return !after(name, "unix:") && !after(name, "pcsc:") && !after(name, "serial:") &&
	       !is_device(name);
}

static int connect_served_card(const char *name, struct link_log log,
			       struct connection **connection, struct error *err)
{
	const char *iccid;
	char *path = card_name_split(name, &iccid);
	int ret = path ? connect_socket(path, iccid, log, connection, err) : error_no_memory(err);

	free(path);
	return ret;
}

int connect_without_reset(const char *name, const struct connect_options *options,
			  struct connection **connection, struct error *err)
{
	struct link_log log = { options->log, options->log_context };

	if (is_card_file(name))
		return connect_file(name, options, connection, err);
	if (options->is_volatile)
		return error_set(err, -EINVAL, "%s: only a card file can run without saving", name);
	if (after(name, "unix:"))
		return connect_served_card(after(name, "unix:"), log, connection, err);
	if (after(name, "pcsc:"))
		return connect_pcsc(after(name, "pcsc:"), connection, err);
	if (after(name, "serial:"))
		return connect_serial(after(name, "serial:"), log, connection, err);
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
