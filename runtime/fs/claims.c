// SPDX-License-Identifier: MIT
#include "runtime/fs/claims.h"

#include <stdlib.h>

#include "runtime/fs/tree.h"

/* The link to the claim with @number, or the one that ends the list. */
static struct claim **find(struct fs *fs, uint32_t number)
{
	struct claim **link = &fs->claims;

	while (*link && (*link)->number != number)
		link = &(*link)->next;
	return link;
}

static void drop(struct claim **link)
{
	struct claim *claim = *link;

	*link = claim->next;
	free(claim->pointer.object);
	free(claim);
}

void fs_context_release(struct card *card, struct fs_context *context)
{
	struct claim **link = find(card->fs, context->claim);

	if (*link)
		drop(link);
	context->claim = 0;
}

void claims_drop_all(struct card *card)
{
	while (card->fs->claims)
		drop(&card->fs->claims);
}

struct claim *claim_of(const struct fs_user *user)
{
	return *find(user->card->fs, user->context->claim);
}

struct claim *claim_make(const struct fs_user *user, file_id df, file_id ef)
{
	struct claim *claim = calloc(1, sizeof(*claim));
	struct fs *fs = user->card->fs;

	if (!claim)
		return NULL;
	fs_context_release(user->card, user->context);

	fs->last_claim = fs->last_claim % UINT32_MAX + 1;
	*claim = (struct claim){ .next = fs->claims, .number = fs->last_claim, .df = df, .ef = ef };
	fs->claims = claim;
	user->context->claim = claim->number;
	return claim;
}

struct tag_pointer *claim_object(const struct fs_user *user, uint32_t tag, size_t len)
{
	uint8_t *object = malloc(len);
	struct claim *claim = object ? claim_make(user, user->context->df, user->context->ef) :
				       NULL;

	if (!claim) {
		free(object);
		return NULL;
	}
	claim->pointer = (struct tag_pointer){ .tag = tag, .object = object, .len = len };
	return &claim->pointer;
}

void fs_release_object(const struct fs_user *user)
{
	struct claim *claim = claim_of(user);

	if (claim) {
		free(claim->pointer.object);
		claim->pointer = (struct tag_pointer){ 0 };
	}
}

static bool is_held_by_another(const struct fs_user *user, const struct file *file)
{
	if (!file->attributes->not_shareable)
		return false;

	for (const struct claim *claim = user->card->fs->claims; claim; claim = claim->next)
		if (claim->number != user->context->claim &&
		    (claim->df == file->id || claim->ef == file->id))
			return true;
	return false;
}

bool claims_exclude(const struct fs_user *user, const struct file *file)
{
	return is_held_by_another(user, file) ||
	       (!file_is_directory(file) && is_held_by_another(user, file->parent));
}

bool claim_is_on(const struct card *card, const struct claim *claim, const struct file *ef)
{
	const struct file *claimed = fs_file(card, claim->ef);

	return claimed && file_body(claimed) == file_body(ef);
}

size_t claims_pending_size(const struct card *card, const struct file *ef)
{
	size_t size = 0;

	for (const struct claim *claim = card->fs->claims; claim; claim = claim->next)
		if (tag_pointer_is_pending(&claim->pointer) &&
		    (!ef || claim_is_on(card, claim, ef)))
			size += claim->pointer.len;
	return size;
}
