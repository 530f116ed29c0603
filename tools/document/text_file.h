/* SPDX-License-Identifier: MIT */
/* Text files as editors and spreadsheets save them. */
#ifndef TOOLS_DOCUMENT_TEXT_FILE_H
#define TOOLS_DOCUMENT_TEXT_FILE_H

#include "lib/error.h"

/*
 * Reads at most @max bytes and gives a string, which the caller frees. UTF-16 and UTF-32 become
 * UTF-8, a byte-order mark goes, and every line ends with LF. Other bytes stay as they are.
 */
int text_file_read(const char *path, size_t max, char **text, struct error *err);

/* The same for what file_read() gave. Replaces *@text, or frees it and leaves NULL. */
int text_file_decode(char **text, size_t len, struct error *err);

/* The number of the line in which @offset lies. */
unsigned int text_line_at(const char *text, size_t offset);

#endif
