/* SPDX-License-Identifier: MIT */
/* Subscribers in a CSV file: one for each row, with a column for each field. */
#ifndef TOOLS_PROFILE_SUBSCRIBER_LIST_H
#define TOOLS_PROFILE_SUBSCRIBER_LIST_H

#include "tools/document/csv.h"
#include "tools/profile/subscriber.h"

#define SUBSCRIBER_LIST_SIZE_MAX (32 << 20)
#define SUBSCRIBERS_MAX		 100000

struct subscriber_list {
	struct document *document;
	struct csv_table table;
	unsigned int columns; /* a bit for each enum subscriber_field */
	char ignored[256];    /* the names of the other columns */
};

/* Release @list whether this fails or not. */
int subscriber_list_read(struct subscriber_list *list, const char *path, struct error *err);
void subscriber_list_release(struct subscriber_list *list);

/* Reads one of list->table.rows. The cells of the fields in @optional may be empty. */
int subscriber_list_take(const struct subscriber_list *list, const struct node *row,
			 unsigned int optional, struct subscriber *subscriber, struct error *err);

#endif
