/* SPDX-License-Identifier: MIT */
/* The current file of a logical channel, as far as the commands on it tell. */
#ifndef TOOLS_TRACE_SELECTION_H
#define TOOLS_TRACE_SELECTION_H

#include "lib/apdu.h"
#include "tools/files/catalog.h"

#define SELECTION_DEPTH_MAX 8

struct seen_file {
	const struct known_file *known; /* NULL if it has no name */
	uint16_t fid;
};

struct selection {
	size_t depth; /* of the current DF; the MF is at 0 */
	struct seen_file dfs[SELECTION_DEPTH_MAX];
	struct seen_file ef; /* with FID_NONE if there is none */
	const struct known_file *application;
};

void selection_reset(struct selection *selection);

/* These change @selection as if the command succeeded, and append the file's name to @name. */
void selection_select(struct selection *selection, const struct apdu *select, struct writer *name);
void selection_use_ef(struct selection *selection, uint8_t sfi, struct writer *name);

#endif
