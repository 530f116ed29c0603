// SPDX-License-Identifier: MIT
/* RETRIEVE DATA and SET DATA (TS 102 221 clause 11.3). */
#include <stdlib.h>

#include "lib/tlv.h"
#include "runtime/fs/access.h"
#include "runtime/fs/claims.h"
#include "runtime/fs/commands/commands.h"
#include "runtime/fs/tags.h"

/* Table 11.35 */
#define P2_NEXT_BLOCK 0x00
#define P2_RETRANSMIT 0x40

#define TAG_LIST       0x5c
#define TLV_HEADER_MAX 7

static bool is_first_block(const struct apdu *apdu)
{
	return !apdu->p1 && (apdu->p2 & ~SFI_MASK) == P2_FIRST_BLOCK;
}

static bool is_later_block(const struct apdu *apdu)
{
	return !apdu->p1 && (apdu->p2 == P2_NEXT_BLOCK || apdu->p2 == P2_RETRANSMIT);
}

/* Sets the tag pointer to the start of a copy of @object. */
static enum fs_result point_at(const struct fs_user *user, uint32_t tag, struct bytes object)
{
	struct tag_pointer *pointer = claim_object(user, tag, object.len);

	if (!pointer)
		return FS_MEMORY_PROBLEM;
	memcpy(pointer->object, object.data, object.len);
	return FS_OK;
}

static enum fs_result point_at_tag_list(const struct fs_user *user)
{
	struct writer list = writer_of(malloc(TLV_HEADER_MAX + TAG_LIST_MAX),
				       TLV_HEADER_MAX + TAG_LIST_MAX);
	enum fs_result result;
	size_t mark;

	if (!list.data)
		return FS_MEMORY_PROBLEM;

	mark = tlv_open(&list, TAG_LIST);
	result = fs_list_tags(user, &list);
	tlv_close(&list, mark);
	if (!result)
		result = point_at(user, TAG_LIST, writer_bytes(&list));

	free(list.data);
	return result;
}

static enum fs_result point_at_object(const struct fs_user *user, uint32_t tag)
{
	struct bytes object;
	enum fs_result result = fs_find_object(user, tag, &object);

	return result ? result : point_at(user, tag, object);
}

/* The most that one response may carry. A remote script gets all that fits. */
static size_t block_limit(const struct session *session, const struct writer *out)
{
	return session->origin == FROM_REMOTE ? writer_room(out) : APDU_LE_MAX;
}

static uint16_t send_block(struct tag_pointer *pointer, size_t offset, size_t len,
			   struct writer *out)
{
	write_bytes(out, bytes_of(pointer->object + offset, len));
	pointer->offset = offset + len;
	pointer->block_len = len;
	return pointer->offset < pointer->len ? SW_MORE_DATA_AVAILABLE : SW_OK;
}

uint16_t command_retrieve_data(struct session *session, const struct apdu *apdu, struct writer *out)
{
	const struct fs_user user = fs_user_of(session);
	struct reader in = reader_of(apdu->data);
	struct tag_pointer *pointer;
	enum fs_result result;
	uint32_t tag;

	if (!is_first_block(apdu))
		return SW_INCORRECT_P1_P2;
	if (!tlv_read_tag(&in, TLV_BER, &tag) || in.left)
		return apdu->data.len ? SW_WRONG_DATA : SW_WRONG_LENGTH;

	result = fs_command_select_sfi(&user, apdu, apdu->p2 & SFI_MASK);
	if (!result)
		result = tag == TAG_LIST ? point_at_tag_list(&user) : point_at_object(&user, tag);
	if (result)
		return fs_status_word(apdu, result);

	pointer = &claim_of(&user)->pointer;
	return send_block(pointer, 0, MIN(pointer->len, block_limit(session, out)), out);
}

uint16_t command_retrieve_next_block(struct session *session, const struct apdu *apdu,
				     struct writer *out)
{
	const struct fs_user user = fs_user_of(session);
	struct claim *claim = claim_of(&user);
	struct tag_pointer *pointer;
	enum fs_result result;
	size_t offset, len;
	struct file *ef;

	if (!is_later_block(apdu))
		return SW_INCORRECT_P1_P2;
	result = access_current_ef(&user, BIT(FILE_BER_TLV), MODE_READ, &ef);
	if (result)
		return fs_status_word(apdu, result);
	if (!claim || !claim->pointer.tag || claim->pointer.setting)
		return SW_INCORRECT_P1_P2;
	pointer = &claim->pointer;

	if (apdu->p2 == P2_RETRANSMIT) {
		len = pointer->block_len;
		offset = pointer->offset - len;
	} else {
		offset = pointer->offset;
		len = MIN(pointer->len - offset, apdu->p3 ? apdu->p3 : block_limit(session, out));
	}
	if (!len)
		return SW_INCORRECT_P1_P2;
	if (!session_expects(session, apdu, len))
		return session_wrong_le(apdu, len);
	return send_block(pointer, offset, len, out);
}

/* A tag alone deletes the object, and it is no error if there is none. */
static enum fs_result set_first_block(const struct fs_user *user, struct bytes data,
				      size_t *missing)
{
	struct reader in = reader_of(data);
	enum fs_result result;
	uint32_t tag;
	size_t len;

	if (!tlv_read_tag(&in, TLV_BER, &tag))
		return FS_INVALID_TAG;
	if (!in.left) {
		result = fs_delete_object(user, tag);
		if (result != FS_OBJECT_NOT_FOUND)
			return result;
		fs_release_object(user);
		return FS_OK;
	}

	/* The length has to be in DER, its shortest form. */
	if (!tlv_read_length(&in, &len) || data.len - in.left + len != tlv_size(tag, len))
		return FS_INVALID_TAG;
	return fs_set_object(user, tag, len, read_rest(&in), missing);
}

/* Whether @data could take the place of the previous block, and that one was the first. */
static bool repeats_first_block(const struct fs_user *user, struct bytes data)
{
	const struct claim *claim = claim_of(user);
	struct tlv object;

	if (!claim || !claim->pointer.setting || claim->pointer.offset != data.len)
		return false;

	return tlv_find(bytes_of(claim->pointer.object, claim->pointer.len), TLV_BER,
			claim->pointer.tag, &object) &&
	       object.value.data + claim->pointer.block_len == claim->pointer.object + data.len;
}

uint16_t command_set_data(struct session *session, const struct apdu *apdu, struct writer *out)
{
	const struct fs_user user = fs_user_of(session);
	bool again = apdu->p2 == P2_RETRANSMIT;
	enum fs_result result;
	size_t missing = 0;

	if (!is_first_block(apdu) && !is_later_block(apdu))
		return SW_INCORRECT_P1_P2;
	if (!apdu->data.len)
		return SW_WRONG_LENGTH;

	if (is_first_block(apdu) || (again && repeats_first_block(&user, apdu->data))) {
		result = fs_command_select_sfi(&user, apdu, apdu->p2 & SFI_MASK);
		if (!result)
			result = set_first_block(&user, apdu->data, &missing);
	} else {
		result = fs_set_next_block(&user, apdu->data, again, &missing);
	}
	return !result && missing ? SW_MORE_DATA_EXPECTED : fs_status_word(apdu, result);
}
