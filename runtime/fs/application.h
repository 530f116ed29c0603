/* SPDX-License-Identifier: MIT */
/* Application sessions on the terminal's logical channels (TS 102 221 clause 8.5). */
#ifndef RUNTIME_FS_APPLICATION_H
#define RUNTIME_FS_APPLICATION_H

#include "runtime/command.h"
#include "runtime/fs/operations.h"

/* Table 11.2 */
enum occurrence {
	OCCURRENCE_FIRST,
	OCCURRENCE_LAST, /* the one that was active last, even in an earlier card session */
	OCCURRENCE_NEXT,
	OCCURRENCE_PREVIOUS,
};

/* The ADF whose AID starts with @name, or NULL. */
struct file *application_find(const struct fs_user *user, struct bytes name,
			      enum occurrence occurrence);

/* Selects @adf, which may be NULL, and ends the session of the application before it. */
enum fs_result application_activate(const struct fs_user *user, struct file *adf);

/* Leaves the channel as after a reset. */
void application_terminate(const struct fs_user *user);

/* Whether a channel other than the user's has @adf as its current application. */
bool application_is_active_elsewhere(const struct fs_user *user, const struct file *adf);

#endif
