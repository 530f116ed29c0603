/* SPDX-License-Identifier: MIT */
/*
 * Cards that live in a file: the card library joined to the store. One file holds one card
 * or a fleet. A card's name in the file is the ICCID that it was made with.
 */
#ifndef TOOLS_HOST_CARD_FILE_H
#define TOOLS_HOST_CARD_FILE_H

#include "lib/store.h"
#include "runtime/card.h"

struct card_file {
	struct store *store;
	struct card_shared *shared;
};

struct stored_card {
	struct card_file *file;
	int64_t number;
	struct card *card;
};

/* With STORE_CREATE, nothing appears at @path until store_commit(file->store). */
int card_file_open(struct card_file *file, const char *path, enum store_mode mode,
		   struct error *err);
void card_file_close(struct card_file *file);

/* Adds @card, made with file->shared and never saved, to the store's open transaction. */
int card_file_add(struct card_file *file, const char *name, struct card *card, struct error *err);

/* Opens FILE or FILE#ICCID and loads that card. Undo with stored_card_close(). */
int stored_card_open(struct stored_card *stored, const char *name, enum store_mode mode,
		     struct error *err);
void stored_card_close(struct stored_card *stored);

/* Loads one card of an open file. The caller frees stored->card. */
int stored_card_load(struct stored_card *stored, struct card_file *file, int64_t number,
		     struct error *err);

/* Stores what changed, durably. If that fails, the card goes back to what is stored. */
int stored_card_commit(struct stored_card *stored, struct error *err);

/*
 * The same in steps, for many cards with one sync: stage each, call store_commit(), and if
 * any of that failed, call store_rollback() and revert each.
 */
int stored_card_stage(struct stored_card *stored, struct error *err);
void stored_card_revert(struct stored_card *stored);

#endif
