/* SPDX-License-Identifier: MIT */
/*
 * Tables as spreadsheets save them (RFC 4180, and its dialects). Cells are set apart by commas,
 * semicolons, tabs or bars. Lines above the header, empty rows and "# " comments are skipped, and
 * cells lose the spaces around them and the ="..." or ' that keeps digits as text.
 */
#ifndef TOOLS_DOCUMENT_CSV_H
#define TOOLS_DOCUMENT_CSV_H

#include "tools/document/node.h"

#define CSV_COLUMNS_MAX 100
#define CSV_CELL_MAX	1024

struct csv_table {
	const struct node *header; /* a list of names */
	struct node *rows; /* a list of maps, from those names to the kept cells that have text */
};

struct csv_format {
	/* The header is the first row with a cell that this accepts; -ENOENT if there is none. */
	bool (*is_heading)(const char *cell);
	/* Sees the header before any row is read. Sets the flag of each column to keep. */
	int (*take_header)(void *context, bool is_used[CSV_COLUMNS_MAX], struct error *err);
	unsigned int rows_max;
};

int csv_read(struct document *document, const char *text, const struct csv_format *format,
	     void *context, struct csv_table *table, struct error *err);

#endif
