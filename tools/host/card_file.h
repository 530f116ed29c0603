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

/* Stores what changed, durably. */
int stored_card_commit(struct stored_card *stored, struct error *err);

#endif
