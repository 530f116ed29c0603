// SPDX-License-Identifier: MIT
/* Adding, finding and removing files. */
#include "runtime/fs/tree.h"

#include <stdlib.h>

#include "runtime/fs/claims.h"

#define FIRST_FILE_CAPACITY 32

struct file *fs_mf(const struct card *card)
{
	return card->fs->file_count ? card->fs->files[0] : NULL;
}

static int compare_id(const void *id, const void *slot)
{
	file_id wanted = *(const file_id *)id;
	const struct file *file = *(struct file *const *)slot;

	return (wanted > file->id) - (wanted < file->id);
}

struct file *fs_file(const struct card *card, file_id id)
{
	const struct fs *fs = card->fs;
	struct file **slot;

	if (!id || !fs->file_count)
		return NULL;

	/* Up to the first deleted file, ids are positions. */
	if (likely(id <= fs->file_count && fs->files[id - 1]->id == id))
		return fs->files[id - 1];

	slot = bsearch(&id, fs->files, fs->file_count, sizeof(*fs->files), compare_id);
	return slot ? *slot : NULL;
}

static struct file *find_adf(const struct card *card, struct bytes aid,
			     bool (*matches)(struct bytes whole, struct bytes wanted))
{
	struct file *mf = fs_mf(card);

	for (struct file *file = mf ? file_first_child(mf) : NULL; file; file = file->next_sibling)
		if (file_type(file) == FILE_ADF && matches(aid_bytes(&file->attributes->aid), aid))
			return file;
	return NULL;
}

struct file *fs_find_adf(const struct card *card, const struct aid *aid)
{
	return find_adf(card, aid_bytes(aid), bytes_equal);
}

struct file *fs_match_adf(const struct card *card, struct bytes partial_aid)
{
	return find_adf(card, partial_aid, bytes_start_with);
}

bool file_is_directory(const struct file *file)
{
	return type_is_directory(file_type(file));
}

struct file *file_parent(const struct file *file)
{
	return file->parent;
}

struct file *file_first_child(const struct file *df)
{
	return file_is_directory(df) ? df->directory->first_child : NULL;
}

struct file *file_next_sibling(const struct file *file)
{
	return file->next_sibling;
}

file_id file_id_of(const struct file *file)
{
	return file->id;
}

const struct file_attributes *file_attributes(const struct file *file)
{
	return file->attributes;
}

static struct file **bucket_of(const struct file *df, uint16_t fid)
{
	return &df->directory->buckets[fid % DIRECTORY_BUCKETS];
}

struct file *file_child(const struct file *df, uint16_t fid)
{
	struct file *file;

	if (!file_is_directory(df) || fid == FID_NONE)
		return NULL;

	file = *bucket_of(df, fid);
	while (file && file->fid != fid)
		file = file->next_in_bucket;
	return file;
}

struct file *file_child_by_sfi(const struct file *df, uint8_t sfi)
{
	struct file *file = sfi == SFI_NONE ? NULL : file_first_child(df);

	while (file && file->attributes->sfi != sfi)
		file = file->next_sibling;
	return file;
}

bool file_is_within(const struct file *file, const struct file *df)
{
	while (file && file != df)
		file = file->parent;
	return file;
}

size_t fs_free_memory(const struct card *card)
{
	size_t used = claims_pending_size(card, NULL);

	for (size_t i = 0; i < card->fs->file_count; i++) {
		const struct file *file = card->fs->files[i];

		used += FILE_OVERHEAD;
		if (!file->attributes->link)
			used += MAX(file_content(file).len, file->attributes->reserved_size);
	}
	return card->settings.file_memory - MIN(used, card->settings.file_memory);
}

static void free_file(struct pool *pool, struct file *file)
{
	if (file_is_directory(file))
		free(file->directory);
	else
		pool_release(pool, file->content);
	attributes_release(pool, file->attributes);
	free(file);
}

static struct file *allocate_file(struct pool *pool, const struct file_attributes *attributes)
{
	struct file *file = calloc(1, sizeof(*file));

	if (!file)
		return NULL;
	file->fid = attributes->fid;
	file->attributes = attributes_copy(pool, attributes);
	if (!file->attributes) {
		free(file);
		return NULL;
	}

	if (attributes->link)
		return file;
	if (file_is_directory(file))
		file->directory = calloc(1, sizeof(*file->directory));
	else
		file->content = pool_allocate(
			NO_BYTES, file_type(file) == FILE_BER_TLV ? 0 : attributes->size);

	if (file_is_directory(file) ? !file->directory : !file->content) {
		free_file(pool, file);
		return NULL;
	}
	return file;
}

static bool make_room_for_file(struct fs *fs)
{
	size_t capacity = MAX(fs->file_capacity + fs->file_capacity / 2, FIRST_FILE_CAPACITY);
	struct file **files;

	if (fs->file_count < fs->file_capacity)
		return true;

	files = reallocarray(fs->files, capacity, sizeof(*files));
	if (!files)
		return false;
	fs->files = files;
	fs->file_capacity = capacity;
	return true;
}

static void attach(struct file *file, struct file *parent)
{
	struct directory *directory = parent->directory;
	struct file **link = bucket_of(parent, file->fid);

	file->parent = parent;
	if (directory->last_child)
		directory->last_child->next_sibling = file;
	else
		directory->first_child = file;
	directory->last_child = file;

	while (*link)
		link = &(*link)->next_in_bucket;
	*link = file;
}

static void detach(struct file *file)
{
	struct directory *directory = file->parent->directory;
	struct file **link = &directory->first_child;
	struct file *previous = NULL;

	for (; *link != file; link = &previous->next_sibling)
		previous = *link;
	*link = file->next_sibling;
	if (directory->last_child == file)
		directory->last_child = previous;

	link = bucket_of(file->parent, file->fid);
	while (*link != file)
		link = &(*link)->next_in_bucket;
	*link = file->next_in_bucket;
}

int fs_add_file_as(struct card *card, file_id id, struct file *parent,
		   const struct file_attributes *attributes, struct file **file, struct error *err)
{
	struct file_attributes complete = *attributes;
	struct fs *fs = card->fs;
	struct file *new;
	int ret;

	if (complete.link) {
		complete.link = file_body(complete.link);
		complete.size = complete.link->attributes->size;
		complete.record_size = complete.link->attributes->record_size;
		complete.reserved_size = complete.link->attributes->reserved_size;
	}
	ret = attributes_check(card, parent, &complete, err);
	if (ret)
		return ret;

	new = make_room_for_file(fs) ? allocate_file(card->pool, &complete) : NULL;
	if (!new)
		return error_no_memory(err);
	new->id = id;
	new->is_new = true;
	file_header_changed(card, new);

	if (parent)
		attach(new, parent);
	fs->files[fs->file_count++] = new;
	fs->last_id = id;
	fs->rules_version++;
	if (file)
		*file = new;
	return 0;
}

int fs_add_file(struct card *card, struct file *parent, const struct file_attributes *attributes,
		struct file **file, struct error *err)
{
	if (card->fs->last_id == UINT32_MAX)
		return error_set(err, -ENOSPC, "the card has used up its file numbers");
	return fs_add_file_as(card, card->fs->last_id + 1, parent, attributes, file, err);
}

/* Linked files have private attributes, so editing them cannot fail. */
static void pass_on_links(struct card *card, const struct file *doomed)
{
	struct fs *fs = card->fs;

	for (size_t i = 0; i < fs->file_count; i++) {
		struct file *heir = fs->files[i];
		struct file *body = heir->attributes->link;

		if (!body || !file_is_within(body, doomed) || file_is_within(heir, doomed))
			continue;

		for (size_t j = i; j < fs->file_count; j++)
			if (fs->files[j]->attributes->link == body)
				file_edit_attributes(card, fs->files[j])->link = j == i ? NULL :
											  heir;
		heir->content = body->content;
		body->content = NULL;
		file_content_changed(card, heir);
	}
}

void fs_remove_file(struct card *card, struct file *file)
{
	struct fs *fs = card->fs;
	size_t kept = fs->file_count;

	pass_on_links(card, file);
	detach(file);
	if (!fs->first_deleted || file->id < fs->first_deleted)
		fs->first_deleted = file->id;

	/* Backwards, because a file comes after its parent. The survivors gather at the end. */
	for (size_t i = fs->file_count; i--;) {
		struct file *each = fs->files[i];

		if (file && file_is_within(each, file)) {
			fs->last_deleted = MAX(fs->last_deleted, each->id);
			if (each == file)
				file = NULL;
			free_file(card->pool, each);
		} else {
			fs->files[--kept] = each;
		}
	}
	fs->file_count -= kept;
	memmove(fs->files, fs->files + kept, fs->file_count * sizeof(*fs->files));

	fs->rules_version++;
	fs->changed = true;
	jcvm_note_write(card->vm);
}

void fs_free_files(struct card *card)
{
	for (size_t i = 0; i < card->fs->file_count; i++)
		free_file(card->pool, card->fs->files[i]);
	free(card->fs->files);
}
