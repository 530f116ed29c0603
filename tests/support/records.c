// SPDX-License-Identifier: MIT
#include "tests/support/records.h"

#include <stdlib.h>

struct test_record {
	struct test_record *next;
	char kind[32];
	int64_t id;
	size_t len;
	uint8_t value[];
};

static void erase(struct record_sink *sink, const char *kind, int64_t first, int64_t last)
{
	struct test_records *records = container_of(sink, struct test_records, sink);
	struct test_record **link = &records->first;

	records->bytes_written++;
	while (*link && (*link)->id <= last) {
		struct test_record *record = *link;

		if (record->id >= first && !strcmp(record->kind, kind)) {
			*link = record->next;
			free(record);
		} else {
			link = &record->next;
		}
	}
}

static void put(struct record_sink *sink, const char *kind, int64_t id, struct bytes value)
{
	struct test_records *records = container_of(sink, struct test_records, sink);
	struct test_record *record = calloc(1, sizeof(*record) + value.len);
	struct test_record **link = &records->first;

	erase(sink, kind, id, id);
	records->bytes_written += MAX(value.len, 1) - 1;

	strncpy(record->kind, kind, sizeof(record->kind) - 1);
	record->id = id;
	record->len = value.len;
	if (value.len)
		memcpy(record->value, value.data, value.len);
	while (*link && (*link)->id < id)
		link = &(*link)->next;
	record->next = *link;
	*link = record;
}

static int each(struct record_source *source, const char *kind, record_visitor *visit,
		void *context, struct error *err)
{
	struct test_records *records = container_of(source, struct test_records, source);
	int ret = 0;

	for (struct test_record *record = records->first; record && !ret; record = record->next)
		if (!strcmp(record->kind, kind))
			ret = visit(context, record->id, bytes_of(record->value, record->len), err);
	return ret;
}

void test_records_init(struct test_records *records)
{
	*records = (struct test_records){ .sink = { put, erase }, .source = { each } };
}

void test_records_release(struct test_records *records)
{
	while (records->first) {
		struct test_record *record = records->first;

		records->first = record->next;
		free(record);
	}
}
