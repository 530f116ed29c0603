// SPDX-License-Identifier: MIT
#include "tests/fuzz/support/snapshot.h"

#include "tests/fuzz/support/fuzz.h"

struct snapshot_record {
	const char *kind; /* a literal of the part that owns it */
	int64_t id;
	struct bytes value;
	const struct snapshot *owner; /* of the value */
};

/* The index of the first record that is not before the one named. */
static size_t position_of(const struct snapshot *snapshot, const char *kind, int64_t id)
{
	size_t low = 0, high = snapshot->count;

	while (low < high) {
		size_t middle = (low + high) / 2;
		const struct snapshot_record *record = &snapshot->records[middle];
		int order = strcmp(record->kind, kind);

		if (order < 0 || (!order && record->id < id))
			low = middle + 1;
		else
			high = middle;
	}
	return low;
}

static size_t position_after(const struct snapshot *snapshot, const char *kind, int64_t id)
{
	size_t index = position_of(snapshot, kind, id);
	bool exists = index < snapshot->count && snapshot->records[index].id == id &&
		      !strcmp(snapshot->records[index].kind, kind);

	return index + exists;
}

static void free_values(struct snapshot *snapshot, size_t start, size_t end)
{
	for (size_t i = start; i < end; i++)
		if (snapshot->records[i].owner == snapshot)
			free((void *)snapshot->records[i].value.data);
}

static void move_tail(struct snapshot *snapshot, size_t to, size_t from)
{
	memmove(&snapshot->records[to], &snapshot->records[from],
		(snapshot->count - from) * sizeof(*snapshot->records));
	snapshot->count = snapshot->count - from + to;
}

static void erase(struct record_sink *sink, const char *kind, int64_t first, int64_t last)
{
	struct snapshot *snapshot = container_of(sink, struct snapshot, sink);
	size_t start = position_of(snapshot, kind, first);
	size_t end = position_after(snapshot, kind, last);

	if (start >= end)
		return;
	free_values(snapshot, start, end);
	move_tail(snapshot, start, end);
}

static void put(struct record_sink *sink, const char *kind, int64_t id, struct bytes value)
{
	struct snapshot *snapshot = container_of(sink, struct snapshot, sink);
	size_t index = position_of(snapshot, kind, id);

	if (position_after(snapshot, kind, id) > index) {
		free_values(snapshot, index, index + 1);
	} else {
		snapshot->records = reallocarray(snapshot->records, snapshot->count + 1,
						 sizeof(*snapshot->records));
		check(snapshot->records);
		move_tail(snapshot, index + 1, index);
	}
	value.data = copy_bytes(value);
	snapshot->records[index] = (struct snapshot_record){ kind, id, value, snapshot };
}

static int each(struct record_source *source, const char *kind, record_visitor *visit,
		void *context, struct error *err)
{
	struct snapshot *snapshot = container_of(source, struct snapshot, source);
	size_t end = position_after(snapshot, kind, INT64_MAX);

	for (size_t i = position_of(snapshot, kind, INT64_MIN); i < end; i++) {
		const struct snapshot_record *record = &snapshot->records[i];
		int ret = visit(context, record->id, record->value, err);

		if (ret)
			return error_prefix(err, ret, "%s %lld", kind, (long long)record->id);
	}
	return 0;
}

void snapshot_init(struct snapshot *snapshot, const struct snapshot *original)
{
	*snapshot = (struct snapshot){ .sink = { put, erase }, .source = { each } };
	if (!original)
		return;

	snapshot->count = original->count;
	snapshot->records = (struct snapshot_record *)copy_bytes(
		bytes_of(original->records, original->count * sizeof(*original->records)));
}

void snapshot_release(struct snapshot *snapshot)
{
	free_values(snapshot, 0, snapshot->count);
	free(snapshot->records);
}
