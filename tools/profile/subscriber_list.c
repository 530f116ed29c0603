// SPDX-License-Identifier: MIT
#include "tools/profile/subscriber_list.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

#include "tools/document/fields.h"
#include "tools/document/text_file.h"

#define HEADING_MAX 32

/* No IMSI in use is shorter, and one of the test network is after a spreadsheet drops its 00. */
#define LISTED_IMSI_DIGITS_MIN 14
#define IMSI_DIGITS_MAX	       15

/* Beside the fields' own names, those of card vendors and of subscriber databases. */
static const struct keyword other_headings[] = {
	{ "ki", SUBSCRIBER_K },
	{ "key", SUBSCRIBER_K },
	{ "pin1", SUBSCRIBER_PIN },
	{ "puk1", SUBSCRIBER_PUK },
	{ "adm1", SUBSCRIBER_ADM },
	{ "topc", SUBSCRIBER_OPC },
	{ "top", SUBSCRIBER_OP },
	{ "mnclength", SUBSCRIBER_MNC_LENGTH },
	{},
};

/* SUBSCRIBER_FIELDS for any other column. Only letters and digits count, up to a bracket. */
static enum subscriber_field field_of(const char *heading)
{
	char name[HEADING_MAX + 1] = "";
	const struct keyword *other;
	size_t len = 0;

	for (; *heading && *heading != '(' && len < HEADING_MAX; heading++)
		if (isalnum((unsigned char)*heading))
			name[len++] = *heading;

	for (int field = 0; field < SUBSCRIBER_FIELDS; field++)
		if (node_key_matches(name, subscriber_field_names[field]))
			return field;
	other = keyword_find(other_headings, name);
	return other ? other->value : SUBSCRIBER_FIELDS;
}

static bool is_imsi_heading(const char *heading)
{
	return field_of(heading) == SUBSCRIBER_IMSI;
}

static int take_header(void *context, bool is_used[CSV_COLUMNS_MAX], struct error *err)
{
	struct subscriber_list *list = context;

	node_for_each(heading, list->table.header) {
		enum subscriber_field field = field_of(heading->text);
		size_t len = strlen(list->ignored);

		*is_used++ = field != SUBSCRIBER_FIELDS;
		if (field == SUBSCRIBER_FIELDS && *heading->text)
			snprintf(list->ignored + len, sizeof(list->ignored) - len, "%s%s",
				 len ? ", " : "", heading->text);
		if (field == SUBSCRIBER_FIELDS)
			continue;
		if (list->columns & BIT(field))
			return node_error(list->table.header, err, "two columns give the %s",
					  subscriber_field_names[field]);
		list->columns |= BIT(field);
	}
	return 0;
}

int subscriber_list_read(struct subscriber_list *list, const char *path, struct error *err)
{
	static const struct csv_format format = { is_imsi_heading, take_header, SUBSCRIBERS_MAX };
	char *text;
	int ret;

	*list = (struct subscriber_list){ .document = document_new(path) };
	if (!list->document)
		return error_no_memory(err);
	ret = text_file_read(path, SUBSCRIBER_LIST_SIZE_MAX, &text, err);
	if (ret)
		return ret;

	ret = csv_read(list->document, text, &format, list, &list->table, err);
	free(text);
	if (ret == -ENOENT)
		return error_set(err, -EINVAL,
				 "%s: no header row with a column \"imsi\", as in iccid,imsi,k,opc",
				 path);
	if (!ret && !list->table.rows->count)
		return node_error(list->table.header, err, "no subscriber follows the header");
	return ret;
}

void subscriber_list_release(struct subscriber_list *list)
{
	document_free(list->document);
}

int subscriber_list_take(const struct subscriber_list *list, const struct node *row,
			 unsigned int optional, struct subscriber *subscriber, struct error *err)
{
	const struct node **fields = subscriber->fields;
	char imsi[IDENTITY_SIZE];

	*subscriber = (struct subscriber){};
	node_for_each(cell, row)
		fields[field_of(cell->key)] = cell;

	if (fields[SUBSCRIBER_OPC] || fields[SUBSCRIBER_OP])
		optional |= BIT(SUBSCRIBER_OPC) | BIT(SUBSCRIBER_OP);
	for (int field = 0; field < SUBSCRIBER_FIELDS; field++)
		if (list->columns & ~optional & BIT(field) && !fields[field])
			return node_error(row, err, "%s: the cell is empty",
					  subscriber_field_names[field]);

	if (node_keep_one(row, &fields[SUBSCRIBER_OPC], &fields[SUBSCRIBER_OP], err))
		return -EINVAL;
	return node_digits(fields[SUBSCRIBER_IMSI], LISTED_IMSI_DIGITS_MIN, IMSI_DIGITS_MAX, imsi,
			   err);
}
