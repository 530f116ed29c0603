// SPDX-License-Identifier: MIT
/* Files as records. Documentation/records/files.rst has their layout. */
#include "runtime/fs/objects.h"
#include "runtime/fs/tree.h"

#define KIND_FILE	 "file"
#define KIND_CONTENT	 "file-content"
#define KIND_FILE_SYSTEM "file-system"

#define CHUNKS_PER_FILE	   256
#define HEADER_MAX	   256
#define FLAG_NOT_SHAREABLE 0x01

static int64_t chunk_id(int64_t id, size_t chunk)
{
	return id * CHUNKS_PER_FILE + chunk;
}

/* Where byte @stored of the chunks lies in the content of @body. */
static size_t content_offset(const struct file *body, size_t stored)
{
	size_t shift = body->rotation * body->attributes->record_size;

	return stored >= shift ? stored - shift : stored + body->attributes->size - shift;
}

static void save_header(struct record_sink *sink, const struct file *file)
{
	const struct file_attributes *attributes = file->attributes;
	uint8_t header[HEADER_MAX];
	struct writer out = WRITER_OF_ARRAY(header);

	write_u32(&out, file->parent ? file->parent->id : 0);
	write_u32(&out, attributes->link ? attributes->link->id : 0);
	write_u8(&out, attributes->type);
	write_u16(&out, attributes->fid);
	write_u8(&out, attributes->sfi);
	write_u8(&out, attributes->life_cycle);
	write_u8(&out, attributes->not_shareable ? FLAG_NOT_SHAREABLE : 0);
	write_u8(&out, attributes->record_size);
	write_u16(&out, attributes->size);
	write_u16(&out, attributes->reserved_size);
	write_lv(&out, aid_bytes(&attributes->aid));
	write_lv(&out, attributes->security);
	write_lv(&out, attributes->proprietary);
	write_lv(&out, attributes->pin_keys);

	if (attributes->type == FILE_ADF)
		write_u32(&out, file->directory->last_active);
	else if (attributes->type == FILE_BER_TLV && !attributes->link)
		write_u32(&out, file_content(file).len);
	else
		write_u32(&out, file->rotation);

	sink->put(sink, KIND_FILE, file->id, writer_bytes(&out));
}

/* The FFs that end a chunk are left out, and so is a chunk that has nothing else. */
static void save_chunk(struct record_sink *sink, const struct file *body, size_t number)
{
	struct bytes content = file_content(body);
	int64_t id = chunk_id(body->id, number);
	size_t start = number * CHUNK_SIZE;
	uint8_t chunk[CHUNK_SIZE];
	size_t len = 0;

	for (size_t i = 0; i < CHUNK_SIZE && start + i < content.len; i++) {
		chunk[i] = content.data[content_offset(body, start + i)];
		if (chunk[i] != 0xff)
			len = i + 1;
	}

	if (len)
		sink->put(sink, KIND_CONTENT, id, bytes_of(chunk, len));
	else if (!body->is_new)
		sink->erase(sink, KIND_CONTENT, id, id);
}

/* A file that was just made or loaded is likely to be the same as on other cards. */
static void mark_saved(struct card *card, struct file *file)
{
	if (file->is_new && !file_is_directory(file))
		file->content = pool_share(card->pool, file->content);
	file->is_new = false;
	file->header_changed = false;
	file->changed.mask = 0;
}

static void save_file(struct card *card, struct record_sink *sink, struct file *file)
{
	const struct changed_chunks *changed = &file->changed;

	if (file->header_changed)
		save_header(sink, file);
	for (size_t chunk = changed->first; chunk <= changed->last; chunk++)
		if (changed->mask & BIT(chunk % 32))
			save_chunk(sink, file, chunk);
	mark_saved(card, file);
}

static void erase_files(struct record_sink *sink, int64_t first, int64_t last)
{
	if (first > last)
		return;
	sink->erase(sink, KIND_FILE, first, last);
	sink->erase(sink, KIND_CONTENT, chunk_id(first, 0), chunk_id(last + 1, 0) - 1);
}

/* The last id is stored only here: until a file is deleted, it is that of the last file. */
static void save_deletions(struct fs *fs, struct record_sink *sink)
{
	int64_t gap_start = fs->first_deleted;
	uint8_t last_id[sizeof(file_id)];

	for (size_t i = 0; i < fs->file_count && fs->files[i]->id < fs->last_deleted; i++) {
		int64_t id = fs->files[i]->id;

		erase_files(sink, gap_start, id - 1);
		gap_start = MAX(gap_start, id + 1);
	}
	erase_files(sink, gap_start, fs->last_deleted);

	put_be32(last_id, fs->last_id);
	sink->put(sink, KIND_FILE_SYSTEM, 0, BYTES_OF_ARRAY(last_id));
	fs->first_deleted = 0;
	fs->last_deleted = 0;
}

int fs_save(struct card *card, struct record_sink *sink, struct error *err)
{
	struct fs *fs = card->fs;

	if (!fs->changed)
		return 0;

	if (fs->first_deleted)
		save_deletions(fs, sink);
	for (size_t i = 0; i < fs->file_count; i++)
		if (fs->files[i]->header_changed || fs->files[i]->changed.mask)
			save_file(card, sink, fs->files[i]);
	fs->changed = false;
	return 0;
}

static void read_attributes(struct reader *in, struct file_attributes *attributes)
{
	attributes->type = read_u8(in);
	attributes->fid = read_u16(in);
	attributes->sfi = read_u8(in);
	attributes->life_cycle = read_u8(in);
	attributes->not_shareable = read_u8(in) & FLAG_NOT_SHAREABLE;
	attributes->record_size = read_u8(in);
	attributes->size = read_u16(in);
	attributes->reserved_size = read_u16(in);
	aid_set(&attributes->aid, read_lv(in));
	attributes->security = read_lv(in);
	attributes->proprietary = read_lv(in);
	attributes->pin_keys = read_lv(in);
}

/* Takes the number that ends a header, whose meaning depends on the type of file. */
static int restore_state(struct card *card, struct file *file, uint32_t state, struct error *err)
{
	const struct file_attributes *attributes = file->attributes;

	if (!state || attributes->link)
		return 0;

	if (attributes->type == FILE_ADF) {
		file->directory->last_active = state;
	} else if (attributes->type == FILE_BER_TLV && state <= attributes->size) {
		if (file_set_length(card, file, state))
			return error_no_memory(err);
	} else if (attributes->type == FILE_CYCLIC && state < file_record_count(file)) {
		file->rotation = state;
	} else {
		return error_set(err, -EBADMSG, "its state does not fit its size");
	}
	return 0;
}

static int load_header(void *context, int64_t id, struct bytes value, struct error *err)
{
	struct file_attributes attributes = { 0 };
	struct reader in = reader_of(value);
	struct card *card = context;
	file_id parent = read_u32(&in);
	file_id link = read_u32(&in);
	struct file *file;
	uint32_t state;
	int ret;

	read_attributes(&in, &attributes);
	state = read_u32(&in);
	if (in.overrun || id <= card->fs->last_id || id > UINT32_MAX)
		return error_set(err, -EBADMSG, "it is cut short or misnumbered");

	attributes.link = fs_file(card, link);
	if ((link && !attributes.link) || (parent && !fs_file(card, parent)))
		return error_set(err, -EBADMSG, "it refers to a file that is missing");

	ret = fs_add_file_as(card, id, fs_file(card, parent), &attributes, &file, err);
	if (ret)
		return ret == -ENOMEM ? ret : -EBADMSG;
	return restore_state(card, file, state, err);
}

static int load_chunk(void *context, int64_t id, struct bytes value, struct error *err)
{
	size_t start = id % CHUNKS_PER_FILE * CHUNK_SIZE;
	struct card *card = context;
	struct file *body = NULL;
	uint8_t *content;

	if (id > 0 && id / CHUNKS_PER_FILE <= UINT32_MAX)
		body = fs_file(card, id / CHUNKS_PER_FILE);
	if (!body || file_is_directory(body) || body->attributes->link)
		return error_set(err, -EBADMSG, "it belongs to no EF");
	if (value.len > CHUNK_SIZE || start + value.len > file_content(body).len)
		return error_set(err, -EBADMSG, "it goes beyond the end of its file");

	/* The content is still private, so this cannot fail. */
	content = pool_unshare(card->pool, body->content);
	for (size_t i = 0; i < value.len; i++)
		content[content_offset(body, start + i)] = value.data[i];
	return 0;
}

static int load_last_id(void *context, int64_t id, struct bytes value, struct error *err)
{
	struct reader in = reader_of(value);
	file_id last_id = read_u32(&in);
	struct card *card = context;

	if (in.overrun)
		return error_set(err, -EBADMSG, "it is cut short");
	card->fs->last_id = MAX(card->fs->last_id, last_id);
	return 0;
}

int fs_load(struct card *card, struct record_source *source, struct error *err)
{
	struct fs *fs = card->fs;
	int ret;

	ret = source->each(source, KIND_FILE, load_header, card, err);
	if (!ret)
		ret = source->each(source, KIND_CONTENT, load_chunk, card, err);
	if (!ret)
		ret = source->each(source, KIND_FILE_SYSTEM, load_last_id, card, err);
	if (ret)
		return ret;

	for (size_t i = 0; i < fs->file_count; i++) {
		struct file *file = fs->files[i];

		if (file_type(file) == FILE_BER_TLV && !objects_are_valid(file_content(file)))
			return error_set(err, -EBADMSG, "the data objects of file %04X are damaged",
					 file->fid);
		mark_saved(card, file);
	}
	fs->changed = false;
	return 0;
}
