/* SPDX-License-Identifier: MIT */
/* Writing remote scripts, and reading what the card answers (TS 102 226 clause 5). */
#ifndef TOOLS_OTA_SCRIPTS_H
#define TOOLS_OTA_SCRIPTS_H

#include <stdio.h>

#include "lib/error.h"
#include "lib/ota/script.h"

enum data_format {
	FORMAT_RAW, /* an applet's own */
	FORMAT_COMPACT,
	FORMAT_EXPANDED,
};

/* What TS 101 220 annex D has for @tar. */
enum data_format format_of_tar(uint32_t tar);

/*
 * Appends the secured data for @texts, which are commands in hex and end with NULL. In the
 * compact format, a command with both data and Le is followed by GET RESPONSE.
 */
int script_write(struct writer *out, enum data_format format, char *const *texts,
		 struct error *err);

/* Table 5.1. The data is not copied. */
struct compact_answer {
	uint8_t count;
	uint16_t sw;
	struct bytes data;
};

int compact_read_answer(struct compact_answer *compact, struct bytes answer, struct error *err);

/*
 * Prints how many commands were executed, and a line of data and status word for each response.
 * Raw data is one line. Fails with -EBADMSG, or with -EREMOTEIO if an error has ended the script.
 */
int script_print_answer(struct bytes answer, enum data_format format, FILE *file,
			struct error *err);

#endif
