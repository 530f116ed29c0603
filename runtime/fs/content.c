// SPDX-License-Identifier: MIT
/* Changing the content of EFs, and noting which chunks have to be stored. */
#include "runtime/fs/objects.h"
#include "runtime/fs/tree.h"

struct bytes file_content(const struct file *file)
{
	return file_is_directory(file) ? NO_BYTES : pool_bytes(file_body(file)->content);
}

static void mark_chunks(struct changed_chunks *changed, size_t start, size_t end)
{
	for (size_t chunk = start / CHUNK_SIZE; start < end && chunk * CHUNK_SIZE < end; chunk++) {
		changed->first = changed->mask ? MIN(changed->first, chunk) : chunk;
		changed->last = changed->mask ? MAX(changed->last, chunk) : chunk;
		changed->mask |= BIT(chunk % 32);
	}
}

static void bytes_changed(struct card *card, struct file *body, size_t offset, size_t len)
{
	size_t size = body->attributes->size;

	if (body->rotation) {
		offset = (offset + body->rotation * body->attributes->record_size) % size;
		if (offset + len > size) {
			mark_chunks(&body->changed, 0, offset + len - size);
			len = size - offset;
		}
	}
	mark_chunks(&body->changed, offset, offset + len);

	card->fs->changed = true;
	jcvm_note_write(card->vm);
	if (body->holds_rules)
		card->fs->rules_version++;
}

void file_content_changed(struct card *card, struct file *ef)
{
	bytes_changed(card, file_body(ef), 0, file_content(ef).len);
}

static uint8_t *edit_content(struct card *card, struct file *body)
{
	uint8_t *content = pool_unshare(card->pool, body->content);

	if (content)
		body->content = content;
	return content;
}

/* The first @kept bytes of @content are the old ones. */
static void replace_content(struct card *card, struct file *body, const uint8_t *content,
			    size_t kept)
{
	size_t longest = MAX(pool_bytes(content).len, pool_bytes(body->content).len);

	pool_release(card->pool, body->content);
	body->content = content;
	bytes_changed(card, body, kept, longest - kept);
	file_header_changed(card, body);
}

static int overwrite(struct card *card, struct file *body, size_t offset, struct bytes data)
{
	uint8_t *content;

	if (bytes_equal(bytes_of(body->content + offset, data.len), data))
		return 0;

	content = edit_content(card, body);
	if (!content)
		return -ENOMEM;
	memmove(content + offset, data.data, data.len);
	bytes_changed(card, body, offset, data.len);
	return 0;
}

int file_splice(struct card *card, struct file *ef, size_t offset, size_t removed,
		struct bytes data)
{
	struct bytes old = pool_bytes(file_body(ef)->content);
	size_t len = old.len - removed + data.len;
	struct writer out;
	uint8_t *content;

	if (len == old.len)
		return overwrite(card, file_body(ef), offset, data);

	content = pool_allocate(NO_BYTES, len);
	if (!content)
		return -ENOMEM;
	out = writer_of(content, len);
	write_bytes(&out, bytes_of(old.data, offset));
	write_bytes(&out, data);
	write_bytes(&out, bytes_of(old.data + offset + removed, old.len - offset - removed));

	replace_content(card, file_body(ef), content, offset);
	return 0;
}

int file_set_length(struct card *card, struct file *ef, size_t len)
{
	struct bytes old = pool_bytes(file_body(ef)->content);
	uint8_t *content = pool_allocate(old, len);

	if (!content)
		return -ENOMEM;
	replace_content(card, file_body(ef), content, MIN(old.len, len));
	return 0;
}

int file_push_record(struct card *card, struct file *ef, struct bytes record)
{
	struct file *body = file_body(ef);
	size_t size = body->attributes->size;
	uint8_t *content = edit_content(card, body);

	if (!content)
		return -ENOMEM;
	memmove(content + record.len, content, size - record.len);
	memcpy(content, record.data, record.len);

	body->rotation = (body->rotation ? body->rotation : size / record.len) - 1;
	bytes_changed(card, body, 0, record.len);
	file_header_changed(card, body);
	return 0;
}

int file_write(struct card *card, struct file *file, size_t offset, struct bytes data)
{
	size_t size = file->attributes->size;

	if (file_is_directory(file) || offset > size || data.len > size - offset)
		return -ERANGE;
	if (file_type(file) != FILE_BER_TLV)
		return overwrite(card, file_body(file), offset, data);

	if (offset || !objects_are_valid(data))
		return -EINVAL;
	return file_splice(card, file, 0, file_content(file).len, data);
}
