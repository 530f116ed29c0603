/* SPDX-License-Identifier: MIT */
/*
 * A disk that fails on request. It becomes SQLite's default VFS, so the store runs on it
 * unchanged. An operation is a write, a truncation or a sync.
 */
#ifndef TESTS_SUPPORT_FAULTY_DISK_H
#define TESTS_SUPPORT_FAULTY_DISK_H

#include "lib/util.h"

enum disk_fault {
	DISK_HEALTHY,
	DISK_FAILS_ONCE,
	DISK_FULL,	/* that operation fails, and all that follow */
	DISK_POWER_CUT, /* the same, and what was written since the last sync is lost */
};

struct disk_counters {
	unsigned int operations;
	unsigned int syncs;
	size_t bytes_written;
	bool fault_happened;
};

/* Zeroes the counters, and sets @fault to strike when @operations have succeeded. */
void faulty_disk_set(enum disk_fault fault, unsigned int operations);

const struct disk_counters *faulty_disk_counters(void);

#endif
