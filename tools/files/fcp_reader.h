/* SPDX-License-Identifier: MIT */
/* What a terminal learns from the answer to SELECT (TS 102 221 clause 11.1.1.3). */
#ifndef TOOLS_FILES_FCP_READER_H
#define TOOLS_FILES_FCP_READER_H

#include "runtime/fs/fs.h"

/* The attributes point into this and into the answer. */
struct fcp_reading {
	struct file_attributes attributes;
	uint32_t disabled_keys; /* a key set */

	uint8_t proprietary[UINT8_MAX];
	uint8_t pin_keys[UINT8_MAX];
};

/* False if @answer is no FCP, or describes a kind of file that the standard does not have. */
bool fcp_read(struct fcp_reading *reading, struct bytes answer);

#endif
