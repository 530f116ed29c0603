/* SPDX-License-Identifier: MIT */
/* CAP files on the host: archives (JCVM 6.2.1) and bare load files. */
#ifndef TOOLS_CAP_ARCHIVE_H
#define TOOLS_CAP_ARCHIVE_H

#include "jcvm/cap/cap.h"

/* Components that a card does not need. Debug gives names and lines to stack traces. */
enum cap_file_options {
	CAP_WITH_DESCRIPTOR = BIT(0),
	CAP_WITH_DEBUG = BIT(1),
};

struct cap_file {
	struct bytes load_file; /* the components in the order of JCVM 6.3; owned */
	struct cap cap;
};

/* Error texts begin with the path. After a failure there is nothing to release. */
int cap_file_read(struct cap_file *file, const char *path, unsigned int options, struct error *err);
void cap_file_release(struct cap_file *file);

#endif
