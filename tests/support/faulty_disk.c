// SPDX-License-Identifier: MIT
#include "tests/support/faulty_disk.h"

#include <sqlite3.h>
#include <stdlib.h>

/* How to take back one write that has not been synced. */
struct undo {
	struct undo *earlier;
	sqlite3_int64 file_size;
	sqlite3_int64 offset;
	int len;
	uint8_t old_bytes[];
};

/* Follows the real VFS's own state, whose methods are replaced in a copy of their table. */
struct file_state {
	sqlite3_io_methods methods;
	const sqlite3_io_methods *real;
	struct undo *unsynced;
};

static sqlite3_vfs *real_vfs;
static struct disk_counters counters;
static enum disk_fault planned_fault;
static unsigned int operations_before_fault;

static struct file_state *state_of(sqlite3_file *file)
{
	return (struct file_state *)((char *)file + real_vfs->szOsFile);
}

static bool power_is_cut(void)
{
	return planned_fault == DISK_POWER_CUT && counters.fault_happened;
}

static bool operation_fails(void)
{
	unsigned int number = counters.operations++;

	if (planned_fault == DISK_HEALTHY || number < operations_before_fault)
		return false;
	counters.fault_happened = true;
	return planned_fault != DISK_FAILS_ONCE || number == operations_before_fault;
}

static void forget_unsynced(sqlite3_file *file, bool take_back)
{
	struct file_state *state = state_of(file);

	while (state->unsynced) {
		struct undo *undo = state->unsynced;

		if (take_back) {
			state->real->xWrite(file, undo->old_bytes, undo->len, undo->offset);
			state->real->xTruncate(file, undo->file_size);
		}
		state->unsynced = undo->earlier;
		free(undo);
	}
}

static int faulty_write(sqlite3_file *file, const void *data, int len, sqlite3_int64 offset)
{
	struct file_state *state = state_of(file);
	struct undo *undo;

	if (operation_fails())
		return SQLITE_FULL;

	undo = malloc(sizeof(*undo) + len);
	*undo = (struct undo){ .earlier = state->unsynced, .offset = offset, .len = len };
	state->real->xFileSize(file, &undo->file_size);
	state->real->xRead(file, undo->old_bytes, len, offset);
	state->unsynced = undo;

	counters.bytes_written += len;
	return state->real->xWrite(file, data, len, offset);
}

static int faulty_truncate(sqlite3_file *file, sqlite3_int64 size)
{
	if (operation_fails())
		return SQLITE_IOERR_TRUNCATE;
	return state_of(file)->real->xTruncate(file, size);
}

/* Only this disk loses data, so the real one need not be waited for. */
static int faulty_sync(sqlite3_file *file, int flags)
{
	if (operation_fails())
		return SQLITE_IOERR_FSYNC;
	counters.syncs++;
	forget_unsynced(file, false);
	return SQLITE_OK;
}

static int faulty_close(sqlite3_file *file)
{
	forget_unsynced(file, power_is_cut());
	return state_of(file)->real->xClose(file);
}

static int faulty_open(sqlite3_vfs *vfs, const char *name, sqlite3_file *file, int flags,
		       int *out_flags)
{
	struct file_state *state = state_of(file);
	int status = real_vfs->xOpen(real_vfs, name, file, flags, out_flags);

	if (status != SQLITE_OK)
		return status;
	*state = (struct file_state){ .methods = *file->pMethods, .real = file->pMethods };
	state->methods.xWrite = faulty_write;
	state->methods.xTruncate = faulty_truncate;
	state->methods.xSync = faulty_sync;
	state->methods.xClose = faulty_close;
	file->pMethods = &state->methods;
	return SQLITE_OK;
}

static int faulty_delete(sqlite3_vfs *vfs, const char *name, int sync_folder)
{
	return power_is_cut() ? SQLITE_IOERR_DELETE : real_vfs->xDelete(real_vfs, name, 0);
}

static void install(void)
{
	static sqlite3_vfs vfs;

	real_vfs = sqlite3_vfs_find(NULL);
	vfs = *real_vfs;
	vfs.zName = "faulty";
	vfs.szOsFile += sizeof(struct file_state);
	vfs.xOpen = faulty_open;
	vfs.xDelete = faulty_delete;
	sqlite3_vfs_register(&vfs, true);
}

void faulty_disk_set(enum disk_fault fault, unsigned int operations)
{
	if (!real_vfs)
		install();
	counters = (struct disk_counters){ 0 };
	planned_fault = fault;
	operations_before_fault = operations;
}

const struct disk_counters *faulty_disk_counters(void)
{
	return &counters;
}
