/* SPDX-License-Identifier: MIT */
/* Writing remote scripts, and reading what the card answers (TS 102 226 clause 5). */
#ifndef TOOLS_OTA_SCRIPTS_H
#define TOOLS_OTA_SCRIPTS_H

#include <stdio.h>

#include "lib/error.h"
#include "lib/ota/script.h"

/* Whether TS 101 220 annex D gives @tar to remote management, and to its expanded format. */
bool tar_is_for_management(uint32_t tar);
bool tar_is_for_expanded_format(uint32_t tar);

/*
 * Appends a command as T=0 would send it, with GET RESPONSE if it has both data and Le. Bytes
 * that are not one command, such as a whole script, are appended as they are.
 */
void compact_write_command(struct writer *out, struct bytes command);

/* Table 5.1. The data is not copied. */
struct compact_answer {
	uint8_t count;
	uint16_t sw;
	struct bytes data;
};

int compact_read_answer(struct compact_answer *compact, struct bytes answer, struct error *err);

/*
 * Prints how many commands were executed, and a line of data and status word for each response.
 * Fails with -EBADMSG, or with -EREMOTEIO if an error has ended the script.
 */
int script_print_answer(struct bytes answer, bool is_expanded, FILE *file, struct error *err);

#endif
