// SPDX-License-Identifier: MIT
/* The commands on transparent and record files (TS 102 221 clauses 11.1.3 to 11.1.8). */
#include "runtime/fs/commands/commands.h"
#include "runtime/fs/tags.h"
#include "runtime/fs/tree.h"

#define P1_USES_SFI 0x80
#define P2_MODE	    0x07

/* TS 51.011 clauses 9.2.7 and 9.2.8 */
#define SEEK_TYPE_2	  0x10
#define GSM_INCREASE_SIZE 3

/* Tables 11.10 and 11.14 */
static enum fs_result select_by_p1(const struct fs_user *user, const struct apdu *apdu)
{
	if (apdu->p1 == P1_USES_SFI)
		return FS_INVALID_MODE;
	return fs_command_select_sfi(user, apdu, apdu->p1 & ~P1_USES_SFI);
}

static enum fs_result select_with_offset(const struct fs_user *user, const struct apdu *apdu,
					 int *offset)
{
	if (!(apdu->p1 & P1_USES_SFI)) {
		*offset = apdu_p1p2(apdu);
		return FS_OK;
	}
	*offset = apdu->p2;
	return select_by_p1(user, apdu);
}

/* TS 102 226 clause 7.1: Le = 00 asks for all that there is, which may be more than fits. */
static uint16_t read_remotely(const struct apdu *apdu, struct bytes rest, struct writer *out)
{
	size_t len = apdu->p3 ? MIN(apdu->p3, rest.len) : rest.len;

	if (len > writer_room(out)) {
		write_bytes(out, bytes_of(rest.data, writer_room(out)));
		return SW_MORE_DATA_AVAILABLE;
	}
	write_bytes(out, bytes_of(rest.data, len));
	return len < apdu->p3 ? SW_END_REACHED : SW_OK;
}

uint16_t command_read_binary(struct session *session, const struct apdu *apdu, struct writer *out)
{
	const struct fs_user user = fs_user_of(session);
	enum fs_result result;
	struct bytes rest;
	int offset;

	result = select_with_offset(&user, apdu, &offset);
	if (!result)
		result = fs_read_binary(&user, offset, &rest);
	if (result || !rest.len)
		return fs_status_word(apdu, result ? result : FS_OUT_OF_FILE);

	if (session->origin == FROM_REMOTE)
		return read_remotely(apdu, rest, out);
	if (apdu_le(apdu) > rest.len)
		return session_wrong_le(apdu, rest.len);
	write_bytes(out, bytes_of(rest.data, apdu_le(apdu)));
	return SW_OK;
}

/* In class A0, 67xx says what length would have been right. */
static uint16_t wrong_lc(const struct apdu *apdu, size_t right)
{
	return apdu->cla == CLA_GSM ? SW_WRONG_LENGTH | right : SW_WRONG_LENGTH;
}

uint16_t command_update_binary(struct session *session, const struct apdu *apdu, struct writer *out)
{
	const struct fs_user user = fs_user_of(session);
	enum fs_result result;
	int offset;

	if (!apdu->data.len)
		return SW_WRONG_LENGTH;

	result = select_with_offset(&user, apdu, &offset);
	if (!result)
		result = fs_update_binary(&user, offset, apdu->data);

	/* If the offset is within the file, the length is to blame. */
	if (result == FS_OUT_OF_FILE && offset < fs_current_ef(&user)->attributes->size)
		return wrong_lc(apdu, fs_current_ef(&user)->attributes->size - offset);
	return fs_status_word(apdu, result);
}

/* Table 11.11 */
static enum fs_result select_record(const struct fs_user *user, const struct apdu *apdu,
				    struct record_range *range)
{
	*range = (struct record_range){ apdu->p2 & P2_MODE, apdu->p1, 0, WHOLE_RECORD };

	if (range->mode < RECORD_NEXT || range->mode > RECORD_ABSOLUTE)
		return FS_INVALID_MODE;
	return fs_command_select_sfi(user, apdu, apdu->p2 >> SFI_SHIFT);
}

uint16_t command_read_record(struct session *session, const struct apdu *apdu, struct writer *out)
{
	const struct fs_user user = fs_user_of(session);
	struct record_range range;
	enum fs_result result;
	struct bytes record;
	uint8_t pointer;

	result = select_record(&user, apdu, &range);
	pointer = session->files.record;
	if (!result)
		result = fs_read_record(&user, &range, &record);
	if (result)
		return fs_status_word(apdu, result);

	/* The terminal will ask again, and has to get the same record. */
	if (!session_expects(session, apdu, record.len)) {
		session->files.record = pointer;
		return session_wrong_le(apdu, record.len);
	}
	write_bytes(out, record);
	return SW_OK;
}

uint16_t command_update_record(struct session *session, const struct apdu *apdu, struct writer *out)
{
	const struct fs_user user = fs_user_of(session);
	struct record_range range;
	enum fs_result result;

	result = select_record(&user, apdu, &range);
	if (result)
		return fs_status_word(apdu, result);

	result = fs_update_record(&user, &range, apdu->data);
	if (result == FS_OUT_OF_RECORD)
		return wrong_lc(apdu, fs_current_ef(&user)->attributes->record_size);

	/* The mode is a valid one, but not for a cyclic file. */
	return fs_status_word(apdu, result == FS_INVALID_MODE ? FS_WRONG_STRUCTURE : result);
}

uint16_t command_increase(struct session *session, const struct apdu *apdu, struct writer *out)
{
	const struct fs_user user = fs_user_of(session);
	enum fs_result result = FS_OK;
	struct bytes record;

	if (apdu->p2 || (apdu->p1 && !(apdu->p1 & P1_USES_SFI)))
		return fs_status_word(apdu, FS_INVALID_MODE);
	if (apdu->cla == CLA_GSM ? apdu->data.len != GSM_INCREASE_SIZE : !apdu->data.len)
		return wrong_lc(apdu, GSM_INCREASE_SIZE);

	if (apdu->p1)
		result = select_by_p1(&user, apdu);
	if (!result)
		result = fs_increase(&user, apdu->data, SIZE_MAX, &record);
	if (result)
		return fs_status_word(apdu, result);

	write_bytes(out, record);
	write_bytes(out, apdu->data);
	return SW_OK;
}

uint16_t command_search_record(struct session *session, const struct apdu *apdu, struct writer *out)
{
	const struct fs_user user = fs_user_of(session);
	struct search search = { .mode = apdu->p2 & P2_MODE, .record = apdu->p1 };
	struct reader in = reader_of(apdu->data);
	enum fs_result result;

	if (search.mode < SEARCH_FORWARD || search.mode > SEARCH_ENHANCED)
		return SW_INCORRECT_P1_P2;
	if (search.mode == SEARCH_ENHANCED)
		search.indication = read_u16(&in);
	search.pattern = read_rest(&in);
	if (!search.pattern.len)
		return SW_WRONG_LENGTH;

	result = fs_command_select_sfi(&user, apdu, apdu->p2 >> SFI_SHIFT);
	if (result)
		return fs_status_word(apdu, result);

	/* P2 is checked, so an invalid mode is that of the search indication. */
	result = fs_search(&user, &search, out);
	return result == FS_INVALID_MODE ? SW_WRONG_DATA : fs_status_word(apdu, result);
}

uint16_t command_seek(struct session *session, const struct apdu *apdu, struct writer *out)
{
	const struct fs_user user = fs_user_of(session);
	enum fs_result result;

	if (apdu->p1)
		return SW_WRONG_PARAMETERS;
	if (!apdu->data.len)
		return SW_WRONG_LENGTH;

	result = fs_seek(&user, apdu->p2 & ~SEEK_TYPE_2, apdu->data);
	if (!result && apdu->p2 & SEEK_TYPE_2)
		write_u8(out, session->files.record);
	return fs_status_word(apdu, result);
}
