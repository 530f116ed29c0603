// SPDX-License-Identifier: MIT
/* Opening, creating and closing the file, and refusing one that is not a sound card file. */
#include <fcntl.h>
#include <libgen.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/store/internal.h"

/* The database header: see "Database File Format" in SQLite's documentation. */
#define HEADER_SIZE	      100
#define HEADER_MAGIC	      "SQLite format 3"
#define HEADER_USER_VERSION   60
#define HEADER_APPLICATION_ID 68

#define BUSY_TIMEOUT_MS 5000

/* A larger file is a fleet. Its records are checked as each card is loaded. */
#define WHOLE_CHECK_MAX (8 * 1024 * 1024)

/* Sorted by kind first, so that the counters of many cards share a page, and so one write. */
static const char schema[] =
	"CREATE TABLE card (number INTEGER PRIMARY KEY, name TEXT NOT NULL UNIQUE);"
	"CREATE TABLE record ("
	" card INTEGER NOT NULL, kind TEXT NOT NULL, id INTEGER NOT NULL,"
	" crc INTEGER NOT NULL, value BLOB NOT NULL,"
	" PRIMARY KEY (kind, card, id)) WITHOUT ROWID;";

int store_error(const struct store *store, struct error *err)
{
	const char *message = sqlite3_errmsg(store->db);

	switch (sqlite3_errcode(store->db)) {
	case SQLITE_NOMEM:
		return error_no_memory(err);
	case SQLITE_FULL:
		return error_set(err, -ENOSPC, "%s: the disk is full", store->path);
	case SQLITE_CORRUPT:
	case SQLITE_NOTADB:
	case SQLITE_ERROR:
		return error_set(err, -EBADMSG, "%s: the card file is damaged: %s", store->path,
				 message);
	default:
		return error_set(err, -EIO, "%s: %s", store->path, message);
	}
}

static int execute(struct store *store, const char *sql, struct error *err)
{
	return sqlite3_exec(store->db, sql, NULL, NULL, NULL) ? store_error(store, err) : 0;
}

/* Runs a pragma that gives one value. */
static int query(struct store *store, const char *sql, char *value, size_t size, struct error *err)
{
	sqlite3_stmt *statement;
	int ret = 0;

	if (sqlite3_prepare_v2(store->db, sql, -1, &statement, NULL) ||
	    sqlite3_step(statement) != SQLITE_ROW)
		ret = store_error(store, err);
	else
		snprintf(value, size, "%s", sqlite3_column_text(statement, 0));
	sqlite3_finalize(statement);
	return ret;
}

static int check_format(const struct store *store, unsigned long format, struct error *err)
{
	if (format > STORE_FORMAT)
		return error_set(
			err, -EPROTONOSUPPORT,
			"%s: the card file has format %lu, and this uicc knows up to %d; use a newer uicc",
			store->path, format, STORE_FORMAT);
	if (!format)
		return error_set(err, -EBADMSG, "%s: the card file is damaged: it names no format",
				 store->path);
	return 0;
}

/* Done by hand, because SQLite would recover a journal or adopt an empty file on the way. */
static int check_header(const struct store *store, struct error *err)
{
	uint8_t header[HEADER_SIZE];
	ssize_t len = pread(store->fd, header, sizeof(header), 0);

	if (len < 0)
		return error_errno(err, "%s", store->path);
	if (len < HEADER_SIZE || memcmp(header, HEADER_MAGIC, sizeof(HEADER_MAGIC)) != 0)
		return error_set(err, -EBADMSG, "%s: not a card file; \"uicc new\" makes one",
				 store->path);
	if (get_be32(header + HEADER_APPLICATION_ID) != STORE_APPLICATION_ID)
		return error_set(err, -EBADMSG,
				 "%s: not a card file, but another program's SQLite database",
				 store->path);
	return check_format(store, get_be32(header + HEADER_USER_VERSION), err);
}

static int check_content(struct store *store, struct error *err)
{
	struct stat status;
	char value[128];
	int ret;

	/* The write-ahead log may have a newer header than the file. */
	ret = query(store, "PRAGMA user_version", value, sizeof(value), err);
	if (!ret)
		ret = check_format(store, strtoul(value, NULL, 10), err);
	if (ret || (!fstat(store->fd, &status) && status.st_size > WHOLE_CHECK_MAX))
		return ret;

	ret = query(store, "PRAGMA quick_check(1)", value, sizeof(value), err);
	if (ret)
		return ret;
	if (strcmp(value, "ok") != 0)
		return error_set(err, -EBADMSG, "%s: the card file is damaged: its pages disagree",
				 store->path);
	return store_check_records(store, err);
}

static void disconnect(struct store *store)
{
	for (size_t i = 0; i < STATEMENT_COUNT; i++) {
		sqlite3_finalize(store->statements[i]);
		store->statements[i] = NULL;
	}
	sqlite3_close(store->db);
	store->db = NULL;
}

/* A URI, so that no file name means anything special to SQLite. */
static int connect_to(struct store *store, const char *path, const char *options, struct error *err)
{
	sqlite3_str *uri = sqlite3_str_new(NULL);
	char *text;
	int status;

	sqlite3_str_appendall(uri, *path == '/' ? "file://" : "file:./");
	for (; *path; path++)
		sqlite3_str_appendf(uri, *path == '/' ? "%c" : "%%%02X", (unsigned char)*path);
	sqlite3_str_appendall(uri, options);
	text = sqlite3_str_finish(uri);
	if (!text)
		return error_no_memory(err);

	status = sqlite3_open_v2(text, &store->db,
				 SQLITE_OPEN_READWRITE | SQLITE_OPEN_URI | SQLITE_OPEN_NOMUTEX,
				 NULL);
	sqlite3_free(text);
	if (status)
		return store_error(store, err);

	/* A card file may come from anyone, and needs none of these. */
	sqlite3_db_config(store->db, SQLITE_DBCONFIG_DEFENSIVE, 1, NULL);
	sqlite3_db_config(store->db, SQLITE_DBCONFIG_ENABLE_TRIGGER, 0, NULL);
	sqlite3_db_config(store->db, SQLITE_DBCONFIG_ENABLE_VIEW, 0, NULL);
	sqlite3_busy_timeout(store->db, BUSY_TIMEOUT_MS);
	return 0;
}

static const char *sibling(const struct store *store, const char *suffix, char path[PATH_MAX])
{
	snprintf(path, PATH_MAX, "%s%s", store->path, suffix);
	return path;
}

/* A reader normally makes a log beside the file. Where it may not, nobody is writing. */
static bool is_frozen(const struct store *store)
{
	char path[PATH_MAX];

	if (!access(sibling(store, "-wal", path), F_OK))
		return false;
	sibling(store, "", path);
	return access(store->path, W_OK) || access(dirname(path), W_OK);
}

static int connect_to_existing(struct store *store, struct error *err)
{
	bool frozen = store->mode == STORE_READ && is_frozen(store);
	int ret = connect_to(store, store->path, frozen ? "?immutable=1" : "", err);

	return ret ?: execute(store, "PRAGMA synchronous = FULL", err);
}

static int open_existing(struct store *store, struct error *err)
{
	int access_mode = store->mode == STORE_READ ? O_RDONLY : O_RDWR;
	int ret;

	store->fd = open(store->path, access_mode | O_CLOEXEC | O_NONBLOCK | O_NOCTTY);
	if (store->fd < 0 && errno == ENOENT)
		return error_set(err, -ENOENT, "%s: no such card file; \"uicc new\" makes one",
				 store->path);
	if (store->fd < 0)
		return error_errno(err, "%s", store->path);

	ret = check_header(store, err);
	if (!ret && store->mode == STORE_WRITE)
		ret = store_lock(store, err);
	if (!ret)
		ret = connect_to_existing(store, err);
	if (ret)
		return ret;

	ret = check_content(store, err);
	/* Closing would move the log into a file that has been refused. */
	if (ret && sqlite3_db_filename(store->db, "main")) {
		char log[PATH_MAX];
		struct stat status;

		if (!stat(sibling(store, "-wal", log), &status) && status.st_size)
			sqlite3_db_config(store->db, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
	}
	return ret;
}

static int already_exists(const struct store *store, struct error *err)
{
	return error_set(err, -EEXIST, "%s: already exists; remove it or choose another name",
			 store->path);
}

/* The file is built under another name, so it needs no journal and no sync until it is whole. */
static int create(struct store *store, struct error *err)
{
	struct stat status;
	char pragmas[160];
	char *template;
	int ret;

	if (!lstat(store->path, &status))
		return already_exists(store, err);
	if (asprintf(&template, "%s.new-XXXXXX", store->path) < 0)
		return error_no_memory(err);
	store->fd = mkostemp(template, O_CLOEXEC);
	if (store->fd < 0) {
		ret = error_errno(err, "%s", store->path);
		free(template);
		return ret;
	}
	store->unpublished = template;

	snprintf(pragmas, sizeof(pragmas),
		 "PRAGMA journal_mode = MEMORY; PRAGMA synchronous = OFF;"
		 "PRAGMA application_id = %d; PRAGMA user_version = %d;",
		 STORE_APPLICATION_ID, STORE_FORMAT);
	ret = store_lock(store, err);
	ret = ret ?: connect_to(store, store->unpublished, "", err);
	ret = ret ?: execute(store, pragmas, err);
	return ret ?: execute(store, schema, err);
}

static int sync_folder(const struct store *store, struct error *err)
{
	char path[PATH_MAX];
	int ret = 0;
	int fd;

	sibling(store, "", path);
	fd = open(dirname(path), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
	if (fd < 0)
		return 0; /* a folder that may be written but not read */
	if (fsync(fd) && errno != EINVAL)
		ret = error_errno(err, "%s", store->path);
	close(fd);
	return ret;
}

static int rename_without_replacing(const char *from, const char *to)
{
	if (!renameat2(AT_FDCWD, from, AT_FDCWD, to, RENAME_NOREPLACE))
		return 0;
	if (errno != EINVAL && errno != ENOSYS)
		return -1;
	return link(from, to) ?: unlink(from);
}

int store_publish(struct store *store, struct error *err)
{
	char path[PATH_MAX];
	int ret = execute(store, "PRAGMA journal_mode = WAL", err);

	if (ret)
		return ret;
	disconnect(store);
	if (fsync(store->fd))
		return error_errno(err, "%s", store->path);

	/* The log of a card that once had this name would be replayed into the new one. */
	if (!access(store->path, F_OK))
		return already_exists(store, err);
	unlink(sibling(store, "-wal", path));
	unlink(sibling(store, "-shm", path));

	if (rename_without_replacing(store->unpublished, store->path))
		return errno == EEXIST ? already_exists(store, err) :
					 error_errno(err, "%s", store->path);
	free(store->unpublished);
	store->unpublished = NULL;
	store->mode = STORE_WRITE;
	return sync_folder(store, err) ?: connect_to_existing(store, err);
}

int store_open(const char *path, enum store_mode mode, struct store **store, struct error *err)
{
	struct store *new = calloc(1, sizeof(*new));
	int ret;

	*store = NULL;
	if (!new)
		return error_no_memory(err);
	new->fd = -1;
	new->mode = mode;
	new->path = strdup(path);

	if (!new->path)
		ret = error_no_memory(err);
	else if (mode == STORE_CREATE)
		ret = create(new, err);
	else
		ret = open_existing(new, err);

	if (ret)
		store_close(new);
	else
		*store = new;
	return ret;
}

void store_close(struct store *store)
{
	if (!store)
		return;

	/* Closing any descriptor of the file drops SQLite's POSIX locks, so ours goes last. */
	disconnect(store);
	if (store->unpublished)
		unlink(store->unpublished);
	if (store->fd >= 0)
		close(store->fd);
	free(store->unpublished);
	free(store->path);
	free(store);
}

const char *store_path(const struct store *store)
{
	return store->path;
}
