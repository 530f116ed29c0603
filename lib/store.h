/* SPDX-License-Identifier: MIT */
/*
 * The SQLite file that holds the records of one card or of many. Documentation/store.rst has
 * the format. Error texts begin with the path.
 *
 * The first change opens a transaction, and store_commit() ends it, so the changes of many
 * cards can share one sync.
 */
#ifndef LIB_STORE_H
#define LIB_STORE_H

#include "lib/record.h"

struct store;

enum store_mode {
	STORE_READ,   /* a snapshot, even while another process writes; changes are dropped */
	STORE_WRITE,  /* -EBUSY if another process is writing */
	STORE_CREATE, /* -EEXIST if the path exists; the file appears at the first commit */
};

/* A damaged or foreign file is -EBADMSG and a newer one -EPROTONOSUPPORT; none is touched. */
int store_open(const char *path, enum store_mode mode, struct store **store, struct error *err);

/* Drops what was not committed. @store may be NULL. */
void store_close(struct store *store);

const char *store_path(const struct store *store);

/* -EEXIST if the name is taken. */
int store_add_card(struct store *store, const char *name, int64_t *number, struct error *err);

/* With @name NULL, finds the only card. */
int store_find_card(struct store *store, const char *name, int64_t *number, struct error *err);

typedef int store_card_visitor(void *context, int64_t number, const char *name, struct error *err);
int store_each_card(struct store *store, store_card_visitor *visit, void *context,
		    struct error *err);

/*
 * Both belong to the store, and serve that card until either is asked for another. Unless there
 * are changes to commit, end the use of a source with store_rollback().
 */
struct record_source *store_source(struct store *store, int64_t number);
struct record_sink *store_sink(struct store *store, int64_t number);

/* How many records the open transaction has been given. */
size_t store_change_count(const struct store *store);

/* Makes all changes durable, or none. Does nothing if there are none. */
int store_commit(struct store *store, struct error *err);
void store_rollback(struct store *store);

#endif
