/* SPDX-License-Identifier: MIT */
/* What the files behind lib/store.h share. */
#ifndef LIB_STORE_INTERNAL_H
#define LIB_STORE_INTERNAL_H

#include <sqlite3.h>

#include "lib/store.h"

#define STORE_APPLICATION_ID 0x55494343 /* "UICC" */
#define STORE_FORMAT	     1

enum statement {
	STATEMENT_BEGIN,
	STATEMENT_COMMIT,
	STATEMENT_PUT,
	STATEMENT_ERASE,
	STATEMENT_EACH,
	STATEMENT_ADD_CARD,
	STATEMENT_FIND_CARD,
	STATEMENT_EACH_CARD,
	STATEMENT_COUNT
};

struct store {
	char *path;
	char *unpublished; /* where a new file is until its first commit */
	enum store_mode mode;
	int fd; /* holds the writer's lock; closed after the database, see store_close() */

	sqlite3 *db;
	sqlite3_stmt *statements[STATEMENT_COUNT];

	struct record_source source;
	struct record_sink sink;
	int64_t card; /* the one that they serve */

	/* The open transaction. After a failure it only waits to be rolled back. */
	size_t changes;
	int failure;
	struct error failure_text;
};

/* Describes the database's last error. */
int store_error(const struct store *store, struct error *err);

/* Checks every record in the file against its checksum. */
int store_check_records(struct store *store, struct error *err);

/* Gives a new file its name, durably. */
int store_publish(struct store *store, struct error *err);

/* Takes the writer's lock, or says who has it. */
int store_lock(const struct store *store, struct error *err);

#endif
