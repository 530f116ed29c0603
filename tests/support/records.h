/* SPDX-License-Identifier: MIT */
/* Records kept in memory, for testing what a part saves and loads. */
#ifndef TESTS_SUPPORT_RECORDS_H
#define TESTS_SUPPORT_RECORDS_H

#include "lib/record.h"

struct test_records {
	struct record_sink sink;
	struct record_source source;
	struct test_record *first; /* in ascending order of id */
	size_t bytes_written;	   /* a record counts at least 1, put or erased */
};

void test_records_init(struct test_records *records);
void test_records_release(struct test_records *records);

#endif
