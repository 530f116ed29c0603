// SPDX-License-Identifier: MIT
#include "tools/host/card_file.h"

#include <stdlib.h>

#include "tools/host/card_name.h"

int card_file_open(struct card_file *file, const char *path, enum store_mode mode,
		   struct error *err)
{
	int ret = store_open(path, mode, &file->store, err);

	file->shared = NULL;
	if (ret)
		return ret;
	file->shared = card_shared_new();
	if (!file->shared) {
		card_file_close(file);
		return error_no_memory(err);
	}
	return 0;
}

void card_file_close(struct card_file *file)
{
	card_shared_free(file->shared);
	store_close(file->store);
	*file = (struct card_file){ 0 };
}

int card_file_add(struct card_file *file, const char *name, struct card *card, struct error *err)
{
	int64_t number;
	int ret = store_add_card(file->store, name, &number, err);

	return ret ?: card_save(card, store_sink(file->store, number), err);
}

/* A reader must not hold its snapshot, or a writer's log would grow for ever. */
static void end_snapshot(struct store *store)
{
	if (!store_change_count(store))
		store_rollback(store);
}

int stored_card_load(struct stored_card *stored, struct card_file *file, int64_t number,
		     struct error *err)
{
	int ret = card_load(file->shared, store_source(file->store, number), &stored->card, err);

	end_snapshot(file->store);
	stored->file = file;
	stored->number = number;
	return ret;
}

int stored_card_open(struct stored_card *stored, const char *name, enum store_mode mode,
		     struct error *err)
{
	const char *iccid;
	char *path = card_name_split(name, &iccid);
	int64_t number;
	int ret;

	*stored = (struct stored_card){ .file = calloc(1, sizeof(*stored->file)) };
	if (path && stored->file)
		ret = card_file_open(stored->file, path, mode, err);
	else
		ret = error_no_memory(err);
	free(path);

	ret = ret ?: store_find_card(stored->file->store, iccid, &number, err);
	ret = ret ?: stored_card_load(stored, stored->file, number, err);
	if (ret)
		stored_card_close(stored);
	return ret;
}

void stored_card_close(struct stored_card *stored)
{
	card_free(stored->card);
	if (stored->file)
		card_file_close(stored->file);
	free(stored->file);
	*stored = (struct stored_card){ 0 };
}

int stored_card_stage(struct stored_card *stored, struct error *err)
{
	return card_save(stored->card, store_sink(stored->file->store, stored->number), err);
}

void stored_card_revert(struct stored_card *stored)
{
	struct store *store = stored->file->store;
	struct error ignored;

	/* A card that cannot be read back fails its next save, and so comes here again. */
	card_revert(stored->card, store_source(store, stored->number), &ignored);
	end_snapshot(store);
}

int stored_card_commit(struct stored_card *stored, struct error *err)
{
	int ret = stored_card_stage(stored, err) ?: store_commit(stored->file->store, err);

	if (ret) {
		store_rollback(stored->file->store);
		stored_card_revert(stored);
	}
	return ret;
}
