// SPDX-License-Identifier: MIT
#include "tools/document/csv.h"

#define SEPARATORS	",;\t|"
#define NO_BREAK_SPACE	"\xc2\xa0"
#define HEADER_LINE_MAX 50

/* Far enough to find a header that has too many columns, and to say so. */
#define HEADER_SEARCH_WIDTH (10 * CSV_COLUMNS_MAX)

struct scanner {
	const char *at;
	unsigned int line;
	char separator;
	bool at_row_end;
	bool has_open_quote;
	bool has_long_cell;
	bool is_used[CSV_COLUMNS_MAX];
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
	for (scanner->at++; *scanner->at && !cell->overflow; append(scanner, cell))
		if (*scanner->at == '"' && *++scanner->at != '"')
			return;
	scanner->has_open_quote = !strchr(scanner->at, '"');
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
	while (*scanner->at && *scanner->at != scanner->separator && *scanner->at != '\n' &&
	       !cell.overflow)
		append(scanner, &cell);
	scanner->has_long_cell |= cell.overflow;

	scanner->at_row_end = cell.overflow || *scanner->at != scanner->separator;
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

	for (scanner.at_row_end = false; !scanner.at_row_end && width < HEADER_SEARCH_WIDTH;
	     width++)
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

#define line_error(node, err, ...)       \
	(error_format(err, __VA_ARGS__), \
	 error_prefix(err, -EINVAL, "%s:%u", (node)->document->source, (node)->line))

static int check_cells(const struct scanner *scanner, const struct node *node, struct error *err)
{
	if (scanner->has_open_quote)
		return line_error(node, err, "a quotation mark is not closed");
	if (scanner->has_long_cell)
		return line_error(node, err, "a cell is longer than the limit of %d bytes",
				  CSV_CELL_MAX);
	return 0;
}

static int read_header(struct scanner *scanner, struct node *header, struct error *err)
{
	header->line = scanner->line;
	for (scanner->at_row_end = false; !scanner->at_row_end;) {
		if (header->count == CSV_COLUMNS_MAX)
			return line_error(header, err, "beyond the limit of %d columns",
					  CSV_COLUMNS_MAX);
		if (!node_add_text(header, NULL, next_cell(scanner)))
			return error_no_memory(err);
	}
	return check_cells(scanner, header, err);
}

/* The cells of a column share its name, which may be far longer than they are. */
static void add_cell(struct node *row, const struct node *column, const char *text)
{
	struct node *cell = node_add_text(row, NULL, text);

	if (cell)
		cell->key = column->text;
}

/* Adds a row unless it is empty, or is the header again. */
static int read_row(struct scanner *scanner, struct csv_table *table, struct error *err)
{
	const struct node *column = table->header->first;
	struct node *rows = table->rows;
	struct node *row = NULL;

	rows->line = scanner->line;
	scanner->at_row_end = false;
	for (size_t index = 0; !scanner->at_row_end; index++) {
		const char *cell = next_cell(scanner);
		int ret = check_cells(scanner, rows, err);

		if (ret)
			return ret;
		if (*cell && !column)
			return line_error(rows, err,
					  "the row has more cells than the header has names");
		if (*cell && strcmp(cell, column->text) != 0) {
			row = row ?: node_add(rows, "", NODE_MAP);
			if (scanner->is_used[index])
				add_cell(row, column, cell);
		}
		column = column ? column->next : NULL;
	}
	return rows->document->out_of_memory ? error_no_memory(err) : 0;
}

int csv_read(struct document *document, const char *text, const struct csv_format *format,
	     void *context, struct csv_table *table, struct error *err)
{
	struct node *header = node_add(&document->top, NULL, NODE_LIST);
	struct scanner scanner = { .at = text, .line = 1 };
	int ret;

	table->header = header;
	table->rows = node_add(&document->top, NULL, NODE_LIST);
	if (!header || !table->rows)
		return error_no_memory(err);
	if (!find_header(&scanner, format->is_heading))
		return error_set(err, -ENOENT, "%s: no header row", document->source);

	ret = read_header(&scanner, header, err) ?:
						   format->take_header(context, scanner.is_used, err);
	while (!ret && *scanner.at) {
		/* Without the space it may be a spreadsheet's #N/A, and its row must not vanish. */
		if (!strncmp(scanner.at, "# ", 2)) {
			scanner.at = next_line(scanner.at);
			scanner.line++;
			continue;
		}
		ret = read_row(&scanner, table, err);
		if (!ret && table->rows->count > format->rows_max)
			return error_set(err, -E2BIG, "%s:%u: beyond the limit of %u rows",
					 document->source, table->rows->line, format->rows_max);
	}
	return ret;
}
