// SPDX-License-Identifier: MIT
/*
 * Finding, setting and deleting the objects of a BER-TLV file (TS 102 221 clause 11.3). An
 * object that comes in blocks gathers behind the tag pointer and enters the file whole, so an
 * aborted transfer or a power cut leaves no part of it.
 */
#include "runtime/cat/hooks.h"
#include "runtime/fs/access.h"
#include "runtime/fs/claims.h"
#include "runtime/fs/objects.h"

static enum fs_result open_ef(const struct fs_user *user, enum access_mode mode, struct file **ef)
{
	return access_current_ef(user, BIT(FILE_BER_TLV), mode, ef);
}

/* An object can be retrieved by several at once, and set by one alone. */
static bool is_claimed(const struct fs_user *user, const struct file *ef, uint32_t tag,
		       enum access_mode mode)
{
	for (const struct claim *claim = user->card->fs->claims; claim; claim = claim->next)
		if (claim->number != user->context->claim && claim->pointer.tag == tag &&
		    (claim->pointer.setting || mode == MODE_UPDATE) &&
		    claim_is_on(user->card, claim, ef))
			return true;
	return false;
}

static enum fs_result open_object(const struct fs_user *user, uint32_t tag, enum access_mode mode,
				  struct file **ef)
{
	enum fs_result result = open_ef(user, mode, ef);

	if (result)
		return result;
	if (!object_tag_is_valid(tag))
		return FS_INVALID_TAG;
	return is_claimed(user, *ef, tag, mode) ? FS_OBJECT_IN_USE : FS_OK;
}

/* If there is no such object, the result is empty and lies at the end of the file. */
static struct bytes object_in(const struct file *ef, uint32_t tag)
{
	struct bytes content = file_content(ef);
	struct tlv object;

	if (tlv_find(content, TLV_BER, tag, &object))
		return object.whole;
	return bytes_of(content.data + content.len, 0);
}

enum fs_result fs_list_tags(const struct fs_user *user, struct writer *tags)
{
	enum fs_result result;
	struct tlv object;
	struct reader in;
	struct file *ef;

	result = open_ef(user, MODE_READ, &ef);
	if (result)
		return result;

	in = reader_of(file_content(ef));
	while (tlv_next(&in, TLV_BER, &object))
		tlv_write_tag(tags, object.tag);

	for (const struct claim *claim = user->card->fs->claims; claim; claim = claim->next)
		if (claim->number != user->context->claim &&
		    tag_pointer_is_pending(&claim->pointer) && claim_is_on(user->card, claim, ef))
			tlv_write_tag(tags, claim->pointer.tag);
	return FS_OK;
}

enum fs_result fs_find_object(const struct fs_user *user, uint32_t tag, struct bytes *object)
{
	enum fs_result result;
	struct file *ef;

	result = open_object(user, tag, MODE_READ, &ef);
	if (result)
		return result;

	*object = object_in(ef, tag);
	return object->len ? FS_OK : FS_OBJECT_NOT_FOUND;
}

/* Puts @object, which may be empty, in the place of the one with @tag. */
static enum fs_result replace_object(const struct fs_user *user, struct file *ef, uint32_t tag,
				     struct bytes object)
{
	struct bytes old = object_in(ef, tag);

	/* The file may have shrunk since the first block. */
	if (file_content(ef).len - old.len + object.len > ef->attributes->size)
		return FS_NO_SPACE;
	if (file_splice(user->card, ef, old.data - file_content(ef).data, old.len, object))
		return FS_MEMORY_PROBLEM;
	return FS_OK;
}

static void object_updated(const struct fs_user *user, const struct file *ef, uint32_t tag)
{
	struct file_update update = { .file = ef, .tag = tag };
	struct tlv object;

	if (tlv_find(file_content(ef), TLV_BER, tag, &object))
		update.length = object.value.len;
	else
		update.tag_deleted = true;
	cat_file_updated(user->card, user->session, &update);
}

/* The room counts what the old object and the user's own unfinished transfer give back. */
static bool has_room(const struct fs_user *user, const struct file *ef, uint32_t tag, size_t size)
{
	size_t room = objects_free_space(user->card, ef) + object_in(ef, tag).len;
	const struct claim *claim = claim_of(user);

	if (claim && tag_pointer_is_pending(&claim->pointer))
		room += claim->pointer.len;
	return size <= room;
}

static enum fs_result take_block(const struct fs_user *user, struct file *ef,
				 struct tag_pointer *pointer, size_t offset, struct bytes block,
				 size_t *missing)
{
	struct writer out = writer_of(pointer->object + offset, pointer->len - offset);
	enum fs_result result;

	write_bytes(&out, block);
	if (out.overflow)
		return FS_OUT_OF_OBJECT;

	*missing = writer_room(&out);
	result = replace_object(user, ef, pointer->tag,
				*missing ? NO_BYTES : bytes_of(pointer->object, pointer->len));
	if (result)
		return result;

	pointer->offset = offset + block.len;
	pointer->block_len = block.len;
	if (!*missing)
		object_updated(user, ef, pointer->tag);
	return FS_OK;
}

enum fs_result fs_set_object(const struct fs_user *user, uint32_t tag, size_t len,
			     struct bytes start, size_t *missing)
{
	struct tag_pointer *pointer;
	enum fs_result result;
	struct writer header;
	struct file *ef;

	result = open_object(user, tag, MODE_UPDATE, &ef);
	if (result)
		return result;
	if (start.len > len)
		return FS_OUT_OF_OBJECT;
	if (!has_room(user, ef, tag, tlv_size(tag, len)))
		return FS_NO_SPACE;

	pointer = claim_object(user, tag, tlv_size(tag, len));
	if (!pointer)
		return FS_MEMORY_PROBLEM;
	pointer->setting = true;

	header = writer_of(pointer->object, pointer->len);
	tlv_write_tag(&header, tag);
	tlv_write_length(&header, len);
	result = take_block(user, ef, pointer, header.len, start, missing);
	if (result)
		fs_release_object(user);
	return result;
}

enum fs_result fs_set_next_block(const struct fs_user *user, struct bytes block, bool again,
				 size_t *missing)
{
	struct claim *claim = claim_of(user);
	struct tag_pointer *pointer;
	enum fs_result result;
	struct file *ef;

	result = open_ef(user, MODE_UPDATE, &ef);
	if (result)
		return result;
	if (!claim || !claim->pointer.setting)
		return FS_INVALID_MODE;
	pointer = &claim->pointer;

	if (again && block.len != pointer->block_len)
		return FS_NOT_POSSIBLE;
	if (!again && !tag_pointer_is_pending(pointer))
		return FS_INVALID_MODE;
	return take_block(user, ef, pointer, pointer->offset - (again ? block.len : 0), block,
			  missing);
}

enum fs_result fs_delete_object(const struct fs_user *user, uint32_t tag)
{
	enum fs_result result;
	struct file *ef;

	result = open_object(user, tag, MODE_UPDATE, &ef);
	if (result)
		return result;
	if (!object_in(ef, tag).len)
		return FS_OBJECT_NOT_FOUND;

	result = replace_object(user, ef, tag, NO_BYTES);
	if (result)
		return result;
	fs_release_object(user);
	object_updated(user, ef, tag);
	return FS_OK;
}
