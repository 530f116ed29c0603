// SPDX-License-Identifier: MIT
/* The cards and records in an open file, and the transaction that changes them. */
#include <inttypes.h>
#include <zlib.h>

#include "lib/store/internal.h"

#define SELECT_RECORDS "SELECT card, kind, id, crc, value FROM record"

enum {
	COLUMN_CARD,
	COLUMN_KIND,
	COLUMN_ID,
	COLUMN_CRC,
	COLUMN_VALUE
};

static const char *const statement_texts[STATEMENT_COUNT] = {
	[STATEMENT_BEGIN] = "BEGIN",
	[STATEMENT_COMMIT] = "COMMIT",
	[STATEMENT_PUT] = "INSERT INTO record VALUES (?1, ?2, ?3, ?4, ?5) "
			  "ON CONFLICT DO UPDATE SET crc = ?4, value = ?5",
	[STATEMENT_ERASE] = "DELETE FROM record "
			    "WHERE card = ?1 AND kind = ?2 AND id BETWEEN ?3 AND ?4",
	[STATEMENT_EACH] = SELECT_RECORDS " WHERE card = ?1 AND kind = ?2 ORDER BY id",
	[STATEMENT_ADD_CARD] = "INSERT INTO card (name) VALUES (?1)",
	[STATEMENT_FIND_CARD] = "SELECT number FROM card WHERE name = ?1",
	[STATEMENT_EACH_CARD] = "SELECT number, name FROM card ORDER BY number",
};

/* Prepared at first use. NULL if that fails. */
static sqlite3_stmt *statement(struct store *store, enum statement which)
{
	if (!store->statements[which])
		sqlite3_prepare_v3(store->db, statement_texts[which], -1, SQLITE_PREPARE_PERSISTENT,
				   &store->statements[which], NULL);
	return store->statements[which];
}

/* Runs a statement that gives no rows. */
static int run(struct store *store, sqlite3_stmt *prepared, struct error *err)
{
	int ret = 0;

	if (!prepared || sqlite3_step(prepared) != SQLITE_DONE)
		ret = store_error(store, err);
	sqlite3_reset(prepared);
	return ret;
}

/* SQLite has no checksums, and a flipped bit in a key or an applet must not pass unseen. */
static uint32_t checksum(int64_t card, const char *kind, int64_t id, struct bytes value)
{
	uint8_t numbers[2 * sizeof(int64_t)];
	struct writer out = WRITER_OF_ARRAY(numbers);
	uint32_t crc;

	write_number(&out, card, sizeof(card));
	write_number(&out, id, sizeof(id));
	crc = crc32_z(0, numbers, sizeof(numbers));
	crc = crc32_z(crc, (const uint8_t *)kind, strlen(kind));
	return value.len ? crc32_z(crc, value.data, value.len) : crc;
}

static const char *column_text(sqlite3_stmt *row, int column)
{
	return (const char *)sqlite3_column_text(row, column) ?: "";
}

static int visit_row(const struct store *store, sqlite3_stmt *row, record_visitor *visit,
		     void *context, struct error *err)
{
	const char *kind = column_text(row, COLUMN_KIND);
	int64_t card = sqlite3_column_int64(row, COLUMN_CARD);
	int64_t id = sqlite3_column_int64(row, COLUMN_ID);
	struct bytes value;
	int ret;

	value.data = sqlite3_column_blob(row, COLUMN_VALUE);
	value.len = sqlite3_column_bytes(row, COLUMN_VALUE);
	if (sqlite3_column_int64(row, COLUMN_CRC) != checksum(card, kind, id, value))
		return error_set(err, -EBADMSG, "%s: the card file is damaged: a checksum is wrong",
				 store->path);

	ret = visit ? visit(context, id, value, err) : 0;
	if (ret)
		return error_prefix(err, ret, "%s: %srecord \"%s\" %" PRId64, store->path,
				    ret == -EBADMSG ? "the card file is damaged: " : "", kind, id);
	return 0;
}

static int visit_rows(const struct store *store, sqlite3_stmt *rows, record_visitor *visit,
		      void *context, struct error *err)
{
	int ret = 0;
	int status;

	while (!ret && (status = sqlite3_step(rows)) != SQLITE_DONE)
		ret = status == SQLITE_ROW ? visit_row(store, rows, visit, context, err) :
					     store_error(store, err);
	sqlite3_reset(rows);
	return ret;
}

int store_check_records(struct store *store, struct error *err)
{
	sqlite3_stmt *rows;
	int ret;

	if (sqlite3_prepare_v2(store->db, SELECT_RECORDS, -1, &rows, NULL))
		return store_error(store, err);
	ret = visit_rows(store, rows, NULL, NULL, err);
	sqlite3_finalize(rows);
	return ret;
}

static int each_record(struct record_source *source, const char *kind, record_visitor *visit,
		       void *context, struct error *err)
{
	struct store *store = container_of(source, struct store, source);
	sqlite3_stmt *rows = statement(store, STATEMENT_EACH);

	if (!rows)
		return store_error(store, err);
	sqlite3_bind_int64(rows, 1, store->card);
	sqlite3_bind_text(rows, 2, kind, -1, SQLITE_STATIC);
	return visit_rows(store, rows, visit, context, err);
}

struct record_source *store_source(struct store *store, int64_t number)
{
	struct error ignored;

	/* One moment of a card that another process writes, and one lock for all its records. */
	if (sqlite3_get_autocommit(store->db))
		run(store, statement(store, STATEMENT_BEGIN), &ignored);
	store->card = number;
	store->source.each = each_record;
	return &store->source;
}

/* Opens the transaction if need be. NULL if the change is to be dropped. */
static sqlite3_stmt *begin_change(struct store *store, enum statement which)
{
	sqlite3_stmt *change;

	if (store->mode == STORE_READ)
		return NULL;
	if (!store->changes++)
		store->failure = run(store, statement(store, STATEMENT_BEGIN),
				     &store->failure_text);
	if (store->failure)
		return NULL;
	change = statement(store, which);
	if (!change)
		store->failure = store_error(store, &store->failure_text);
	return change;
}

static void put_record(struct record_sink *sink, const char *kind, int64_t id, struct bytes value)
{
	struct store *store = container_of(sink, struct store, sink);
	sqlite3_stmt *put = begin_change(store, STATEMENT_PUT);

	if (!put)
		return;
	sqlite3_bind_int64(put, 1, store->card);
	sqlite3_bind_text(put, 2, kind, -1, SQLITE_STATIC);
	sqlite3_bind_int64(put, 3, id);
	sqlite3_bind_int64(put, 4, checksum(store->card, kind, id, value));
	sqlite3_bind_blob(put, 5, value.len ? (const void *)value.data : "", value.len,
			  SQLITE_STATIC);
	store->failure = run(store, put, &store->failure_text);
}

static void erase_records(struct record_sink *sink, const char *kind, int64_t first, int64_t last)
{
	struct store *store = container_of(sink, struct store, sink);
	sqlite3_stmt *erase = begin_change(store, STATEMENT_ERASE);

	if (!erase)
		return;
	sqlite3_bind_int64(erase, 1, store->card);
	sqlite3_bind_text(erase, 2, kind, -1, SQLITE_STATIC);
	sqlite3_bind_int64(erase, 3, first);
	sqlite3_bind_int64(erase, 4, last);
	store->failure = run(store, erase, &store->failure_text);
}

struct record_sink *store_sink(struct store *store, int64_t number)
{
	store->card = number;
	store->sink = (struct record_sink){ put_record, erase_records };
	return &store->sink;
}

int store_add_card(struct store *store, const char *name, int64_t *number, struct error *err)
{
	sqlite3_stmt *add = begin_change(store, STATEMENT_ADD_CARD);
	int ret;

	if (store->failure)
		return error_set(err, store->failure, "%s", store->failure_text.text);
	if (!add)
		return error_set(err, -EROFS, "%s: opened only for reading", store->path);

	sqlite3_bind_text(add, 1, name, -1, SQLITE_STATIC);
	ret = run(store, add, err);
	if (ret && sqlite3_errcode(store->db) == SQLITE_CONSTRAINT)
		return error_set(err, -EEXIST, "%s: there is already a card %s", store->path, name);
	*number = sqlite3_last_insert_rowid(store->db);
	return ret;
}

int store_each_card(struct store *store, store_card_visitor *visit, void *context,
		    struct error *err)
{
	sqlite3_stmt *rows = statement(store, STATEMENT_EACH_CARD);
	int ret = 0;
	int status;

	if (!rows)
		return store_error(store, err);
	while (!ret && (status = sqlite3_step(rows)) != SQLITE_DONE) {
		if (status == SQLITE_ROW)
			ret = visit(context, sqlite3_column_int64(rows, 0), column_text(rows, 1),
				    err);
		else
			ret = store_error(store, err);
	}
	sqlite3_reset(rows);
	return ret;
}

struct only_card {
	const struct store *store;
	int64_t number;
	bool found;
};

static int take_only_card(void *context, int64_t number, const char *name, struct error *err)
{
	struct only_card *only = context;

	if (only->found)
		return error_set(err, -EINVAL, "%s: holds a fleet; name one card, as in %s#%s",
				 only->store->path, only->store->path, name);
	only->number = number;
	only->found = true;
	return 0;
}

static int find_only_card(struct store *store, int64_t *number, struct error *err)
{
	struct only_card only = { .store = store };
	int ret = store_each_card(store, take_only_card, &only, err);

	if (!ret && !only.found)
		return error_set(err, -ENOENT, "%s: holds no card", store->path);
	*number = only.number;
	return ret;
}

int store_find_card(struct store *store, const char *name, int64_t *number, struct error *err)
{
	sqlite3_stmt *find;
	int ret = 0;

	if (!name)
		return find_only_card(store, number, err);

	find = statement(store, STATEMENT_FIND_CARD);
	if (!find)
		return store_error(store, err);
	sqlite3_bind_text(find, 1, name, -1, SQLITE_STATIC);
	switch (sqlite3_step(find)) {
	case SQLITE_ROW:
		*number = sqlite3_column_int64(find, 0);
		break;
	case SQLITE_DONE:
		ret = error_set(err, -ENOENT, "%s: holds no card with ICCID %s", store->path, name);
		break;
	default:
		ret = store_error(store, err);
	}
	sqlite3_reset(find);
	return ret;
}

size_t store_change_count(const struct store *store)
{
	return store->changes;
}

int store_commit(struct store *store, struct error *err)
{
	int ret = store->failure;

	if (!store->changes)
		return 0;
	if (ret)
		*err = store->failure_text;
	else
		ret = run(store, statement(store, STATEMENT_COMMIT), err);
	store_rollback(store);
	return !ret && store->unpublished ? store_publish(store, err) : ret;
}

void store_rollback(struct store *store)
{
	if (store->db && !sqlite3_get_autocommit(store->db))
		sqlite3_exec(store->db, "ROLLBACK", NULL, NULL, NULL);
	store->changes = 0;
	store->failure = 0;
}
