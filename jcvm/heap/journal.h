/* SPDX-License-Identifier: MIT */
/*
 * Transactions (JCRE chapter 7), and the undoing of a failed installation, which can have
 * transactions inside it. Updates go straight to the heap, and the journal keeps what they
 * replaced. Objects made meanwhile need no such record: undoing deletes them.
 */
#ifndef JCVM_HEAP_JOURNAL_H
#define JCVM_HEAP_JOURNAL_H

#include "jcvm/heap/heap.h"

#define COMMIT_CAPACITY	   8192
#define JOURNAL_JOINED_MAX 8

struct joined {
	void (*ended)(void *context, bool committed);
	void *context;
};

struct journal {
	struct writer entries; /* grows as needed */
	applet_id installing;
	struct handle_range new_objects; /* made since it was opened */

	const struct jcvm_thread *transaction; /* the thread that began it; NULL if there is none */
	size_t transaction_start;	       /* in the entries */
	size_t capacity_used;
	bool made_objects;
	struct joined joined[JOURNAL_JOINED_MAX];
	size_t joined_count;
};

void journal_release(struct journal *journal);

static inline bool journal_is_open(const struct journal *journal)
{
	return journal->transaction || journal->installing;
}

/* Call before an atomic update of a persistent object. False if the commit buffer is full. */
bool journal_record(struct jcvm *vm, jref ref, size_t offset, size_t len);
void journal_note_new(struct jcvm *vm, jref ref);

/* Lets a new object, and what it refers to, survive all but the failed install of @applet. */
void journal_keep(struct jcvm *vm, jref ref, applet_id applet);

/* Aborting does nothing if no transaction is in progress. */
void transaction_begin(struct jcvm *vm, const struct jcvm_thread *thread);
void transaction_commit(struct jcvm *vm);
void transaction_abort(struct jcvm *vm);

void installation_begin(struct jcvm *vm, applet_id applet);
void installation_end(struct jcvm *vm, bool succeeded);

#endif
