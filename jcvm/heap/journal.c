// SPDX-License-Identifier: MIT
#include "jcvm/heap/journal.h"

#include <openssl/crypto.h>

#include "jcvm/heap/references.h"
#include "jcvm/machine.h"

/* What an update takes of the commit capacity beyond its bytes. */
#define UPDATE_CHARGE 4
#define ENTRIES_MAX   (4 * 1024 * 1024)

/* An entry is the old bytes and then this, so that the journal can be read backwards. */
struct entry_end {
	uint32_t offset;
	uint32_t len;
	uint32_t object;
};

/* The entries may hold old keys, so no copy of them is left behind. */
void journal_release(struct journal *journal)
{
	OPENSSL_clear_free(journal->entries.data, journal->entries.size);
	journal->entries = writer_of(NULL, 0);
	journal->new_objects = (struct handle_range){ 0 };
}

static bool make_room(struct writer *entries, size_t len)
{
	size_t size = 2 * (entries->len + len);
	uint8_t *data;

	if (len <= writer_room(entries))
		return true;

	if (size > ENTRIES_MAX)
		return false;

	data = OPENSSL_clear_realloc(entries->data, entries->size, size);
	if (!data)
		return false;
	entries->data = data;
	entries->size = size;
	return true;
}

bool journal_record(struct jcvm *vm, jref ref, size_t offset, size_t len)
{
	const struct object *object = &vm->heap.objects[ref];
	struct journal *journal = &vm->journal;
	struct entry_end end = { offset, len, ref };
	bool in_transaction = journal->transaction && !(object->flags & OBJECT_NEW_IN_TRANSACTION);
	bool in_install = journal->installing && !(object->flags & OBJECT_NEW_IN_INSTALL);

	if (!in_transaction && !in_install)
		return true;

	if (in_transaction && journal->capacity_used + len > COMMIT_CAPACITY)
		return false;
	if (!make_room(&journal->entries, len + sizeof(end)))
		return false;

	if (in_transaction)
		journal->capacity_used = MIN(journal->capacity_used + len + UPDATE_CHARGE,
					     COMMIT_CAPACITY);
	write_bytes(&journal->entries, bytes_of(object->data + offset, len));
	write_bytes(&journal->entries, bytes_of(&end, sizeof(end)));
	return true;
}

void journal_note_new(struct jcvm *vm, jref ref)
{
	struct object *object = &vm->heap.objects[ref];

	if (journal_is_open(&vm->journal))
		handle_range_include(&vm->journal.new_objects, ref);
	if (vm->journal.installing)
		object->flags |= OBJECT_NEW_IN_INSTALL;
	if (vm->journal.transaction) {
		object->flags |= OBJECT_NEW_IN_TRANSACTION;
		vm->journal.made_objects = true;
	}
}

/* Only what natives keep is followed, which is never deep. */
void journal_keep(struct jcvm *vm, jref ref, applet_id applet)
{
	struct object *object = heap_object(&vm->heap, ref);
	uint16_t flags = OBJECT_NEW_IN_TRANSACTION;

	if (applet != vm->journal.installing)
		flags |= OBJECT_NEW_IN_INSTALL;
	if (!(object->flags & flags))
		return;

	object->flags &= ~flags;
	for (unsigned int i = 0; i < object->class->hidden_references; i++)
		journal_keep(vm, jcvm_reference(vm, ref, i), applet);
}

static void undo_to(struct jcvm *vm, size_t start)
{
	struct writer *entries = &vm->journal.entries;

	while (entries->len > start) {
		struct entry_end end;

		memcpy(&end, entries->data + entries->len - sizeof(end), sizeof(end));
		entries->len -= sizeof(end) + end.len;
		heap_write(vm, end.object, end.offset,
			   bytes_of(entries->data + entries->len, end.len), UPDATE_NON_ATOMIC);
	}
}

/* JCRE 7.6.3: a reference to an object of an aborted transaction is as good as null. */
static void settle_new_objects(struct jcvm *vm, uint16_t flag, bool keep)
{
	struct handle_range range = vm->journal.new_objects;

	for (size_t ref = range.first; ref <= range.last; ref++) {
		if (keep)
			vm->heap.objects[ref].flags &= ~flag;
		else if (vm->heap.objects[ref].flags & flag)
			heap_delete(&vm->heap, ref);
	}
	if (!keep)
		references_clear_dangling(vm);
}

void transaction_begin(struct jcvm *vm, const struct jcvm_thread *thread)
{
	vm->journal.transaction = thread;
	vm->journal.transaction_start = vm->journal.entries.len;
}

static void end_transaction(struct jcvm *vm, bool committed)
{
	struct journal *journal = &vm->journal;

	if (!committed)
		undo_to(vm, journal->transaction_start);
	if (journal->made_objects)
		settle_new_objects(vm, OBJECT_NEW_IN_TRANSACTION, committed);

	journal->transaction = NULL;
	journal->capacity_used = 0;
	journal->made_objects = false;
	if (!journal->installing)
		journal_release(journal);

	while (journal->joined_count) {
		struct joined joined = journal->joined[--journal->joined_count];

		joined.ended(joined.context, committed);
	}
}

void transaction_commit(struct jcvm *vm)
{
	end_transaction(vm, true);
}

void transaction_abort(struct jcvm *vm)
{
	if (vm->journal.transaction)
		end_transaction(vm, false);
}

void jcvm_abort_transaction(struct jcvm_call *call)
{
	transaction_abort(call->vm);
}

bool jcvm_join_transaction(struct jcvm_call *call, void (*ended)(void *context, bool committed),
			   void *context)
{
	struct journal *journal = &call->vm->journal;

	for (size_t i = 0; i < journal->joined_count; i++)
		if (journal->joined[i].ended == ended && journal->joined[i].context == context)
			return true;

	if (!journal->transaction || journal->joined_count == JOURNAL_JOINED_MAX)
		return false;
	journal->joined[journal->joined_count++] = (struct joined){ ended, context };
	return true;
}

void installation_begin(struct jcvm *vm, applet_id applet)
{
	vm->journal.installing = applet;
}

void installation_end(struct jcvm *vm, bool succeeded)
{
	if (!succeeded)
		undo_to(vm, 0);
	settle_new_objects(vm, OBJECT_NEW_IN_INSTALL, succeeded);

	vm->journal.installing = NO_APPLET;
	journal_release(&vm->journal);
}
