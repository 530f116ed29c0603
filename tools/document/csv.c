// SPDX-License-Identifier: MIT
#include "tools/document/csv.h"

#define SEPARATORS	",;\t|"
#define NO_BREAK_SPACE	"\xc2\xa0"
#define HEADER_LINE_MAX 50

struct scanner {
	const char *at;
	unsigned int line;
	char separator;
	bool at_row_end;
	const char *problem;
	char cell[CSV_CELL_MAX + 1];
};

static void append(struct scanner *scanner, struct writer *cell)
{
	if (!strncmp(scanner->at, NO_BREAK_SPACE, strlen(NO_BREAK_SPACE))) {
		write_u8(cell, ' ');
		scanner->at += strlen(NO_BREAK_SPACE);
		return;
	}
	scanner->line += *scanner->at == '\n';
	write_u8(cell, *scanner->at++);
}

static void scan_quoted(struct scanner *scanner, struct writer *cell)
{
	for (scanner->at++; *scanner->at; append(scanner, cell))
		if (*scanner->at == '"' && *++scanner->at != '"')
			return;
	scanner->problem = "a quotation mark is not closed";
}

static char *trim(char *text)
{
	size_t len;

	text += strspn(text, " \t\n");
	for (len = strlen(text); len && strchr(" \t\n", text[len - 1]);)
		text[--len] = '\0';

	if (len > 2 && !strncmp(text, "=\"", 2) && text[len - 1] == '"') {
		text[len - 1] = '\0';
		return text + 2;
	}
	return text + (*text == '\'');
}

/* The text is valid until the next call. */
static const char *next_cell(struct scanner *scanner)
{
	struct writer cell = writer_of(scanner->cell, CSV_CELL_MAX);

	scanner->at += strspn(scanner->at, " ");
	if (*scanner->at == '"')
		scan_quoted(scanner, &cell);
	while (*scanner->at && *scanner->at != scanner->separator && *scanner->at != '\n')
		append(scanner, &cell);
	if (cell.overflow && !scanner->problem)
		scanner->problem = "a cell is too long";

	scanner->at_row_end = *scanner->at != scanner->separator;
	scanner->line += *scanner->at == '\n';
	scanner->at += !!*scanner->at;
	scanner->cell[cell.len] = '\0';
	return trim(scanner->cell);
}

static const char *next_line(const char *at)
{
	at = strchrnul(at, '\n');
	return *at ? at + 1 : at;
}

/* The number of cells in the row that starts here, or 0 if none of them is a heading. */
static unsigned int header_width(struct scanner scanner, bool (*is_heading)(const char *cell))
{
	unsigned int width = 0;
	bool has_heading = false;

	for (scanner.at_row_end = false; !scanner.at_row_end; width++)
		has_heading |= is_heading(next_cell(&scanner));
	return has_heading ? width : 0;
}

/* Leaves @scanner at the header, with the separator that splits it into the most cells. */
static bool find_header(struct scanner *scanner, bool (*is_heading)(const char *cell))
{
	for (; *scanner->at && scanner->line <= HEADER_LINE_MAX; scanner->line++) {
		struct scanner attempt = *scanner;
		unsigned int widest = 0;

		for (const char *separator = SEPARATORS; *separator; separator++) {
			unsigned int width;

			attempt.separator = *separator;
			width = header_width(attempt, is_heading);
			if (width > widest) {
				widest = width;
				scanner->separator = *separator;
			}
		}
		if (widest)
			return true;
		scanner->at = next_line(scanner->at);
	}
	return false;
}

static int line_error(const struct node *node, unsigned int line, const char *problem,
		      struct error *err)
{
	return error_set(err, -EINVAL, "%s:%u: %s", node->document->source, line, problem);
}

static int read_header(struct scanner *scanner, struct node *header, struct error *err)
{
	header->line = scanner->line;
	for (scanner->at_row_end = false; !scanner->at_row_end;) {
		if (header->count == CSV_COLUMNS_MAX)
			return line_error(header, header->line, "too many columns", err);
		if (!node_add_text(header, NULL, next_cell(scanner)))
			return error_no_memory(err);
	}
	return scanner->problem ? line_error(header, header->line, scanner->problem, err) : 0;
}

/* Adds a row unless it is empty, or is the header again. */
static int read_row(struct scanner *scanner, struct csv_table *table, struct error *err)
{
	const struct node *column = table->header->first;
	unsigned int line = scanner->line;
	struct node *row = NULL;

	table->rows->line = line;
	for (scanner->at_row_end = false; !scanner->at_row_end;) {
		const char *cell = next_cell(scanner);

		if (scanner->problem)
			return line_error(table->rows, line, scanner->problem, err);
		if (*cell && !column)
			return line_error(table->rows, line,
					  "the row has more cells than the header has names", err);
		if (*cell && strcmp(cell, column->text) != 0) {
			row = row ?: node_add(table->rows, "", NODE_MAP);
			node_add_text(row, column->text, cell);
		}
		column = column ? column->next : NULL;
	}
	return table->rows->document->out_of_memory ? error_no_memory(err) : 0;
}

int csv_read(struct document *document, const char *text, bool (*is_heading)(const char *cell),
	     unsigned int rows_max, struct csv_table *table, struct error *err)
{
	struct node *header = node_add(&document->top, NULL, NODE_LIST);
	struct scanner scanner = { .at = text, .line = 1 };
	int ret;

	table->header = header;
	table->rows = node_add(&document->top, NULL, NODE_LIST);
	if (!header || !table->rows)
		return error_no_memory(err);
	if (!find_header(&scanner, is_heading))
		return error_set(err, -ENOENT, "%s: no header row", document->source);

	ret = read_header(&scanner, header, err);
	while (!ret && *scanner.at) {
		/* Without the space it may be a spreadsheet's #N/A, and its row must not vanish. */
		if (!strncmp(scanner.at, "# ", 2)) {
			scanner.at = next_line(scanner.at);
			scanner.line++;
			continue;
		}
		ret = read_row(&scanner, table, err);
		if (!ret && table->rows->count > rows_max)
			return error_set(err, -E2BIG, "%s:%u: beyond the limit of %u rows",
					 document->source, table->rows->line, rows_max);
	}
	return ret;
}
