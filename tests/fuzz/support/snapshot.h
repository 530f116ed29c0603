/* SPDX-License-Identifier: MIT */
/* A card's records in memory. A copy is cheap, as it shares the values that it does not change. */
#ifndef TESTS_FUZZ_SUPPORT_SNAPSHOT_H
#define TESTS_FUZZ_SUPPORT_SNAPSHOT_H

#include "lib/record.h"

struct snapshot {
	struct record_sink sink;
	struct record_source source;
	struct snapshot_record *records; /* ordered by kind, then id */
	size_t count;
};

/* @original outlives the copy. With NULL, the snapshot is empty. */
void snapshot_init(struct snapshot *snapshot, const struct snapshot *original);
void snapshot_release(struct snapshot *snapshot);

#endif
