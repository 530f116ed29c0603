// SPDX-License-Identifier: MIT
/* Reading, updating and increasing records (TS 102 221 clauses 11.1.5, 11.1.6 and 11.1.8). */
#include "runtime/cat/hooks.h"
#include "runtime/fs/access.h"

#define INCREASE_MAX 127

static enum fs_result find_record(const struct fs_user *user, const struct file *ef,
				  const struct record_range *range, int *number)
{
	int count = file_record_count(ef);
	int current = user->context->record;
	bool cyclic = file_type(ef) == FILE_CYCLIC;

	switch (range->mode) {
	case RECORD_NEXT:
		*number = cyclic && current == count ? 1 : current + 1;
		break;
	case RECORD_PREVIOUS:
		*number = !current || (cyclic && current == 1) ? count : current - 1;
		break;
	case RECORD_ABSOLUTE:
		*number = range->number ? range->number : current;
		break;
	default:
		return FS_INVALID_MODE;
	}
	return *number >= 1 && *number <= count ? FS_OK : FS_RECORD_NOT_FOUND;
}

static void move_pointer(const struct fs_user *user, const struct record_range *range, int number)
{
	if (range->mode != RECORD_ABSOLUTE)
		user->context->record = number;
}

static bool fits_record(const struct file *ef, int offset, size_t len)
{
	return offset >= 0 && offset + len <= ef->attributes->record_size;
}

enum fs_result fs_read_record(const struct fs_user *user, const struct record_range *range,
			      struct bytes *data)
{
	enum fs_result result;
	struct file *ef;
	size_t len;
	int number;

	result = access_current_ef(user, RECORD_STRUCTURES, MODE_READ, &ef);
	if (!result)
		result = find_record(user, ef, range, &number);
	if (result)
		return result;

	len = range->len == WHOLE_RECORD ? ef->attributes->record_size : range->len;
	if (!fits_record(ef, range->offset, len))
		return FS_OUT_OF_RECORD;

	*data = bytes_of(file_record(ef, number).data + range->offset, len);
	move_pointer(user, range, number);
	return FS_OK;
}

static void record_updated(const struct fs_user *user, const struct file *ef, int number)
{
	const struct file_update update = {
		.file = ef,
		.position = number,
		.length = ef->attributes->record_size,
	};

	cat_file_updated(user->card, user->session, &update);
}

static enum fs_result push_record(const struct fs_user *user, struct file *ef,
				  const uint8_t *record)
{
	if (file_push_record(user->card, ef, bytes_of(record, ef->attributes->record_size)))
		return FS_MEMORY_PROBLEM;

	user->context->record = 1;
	record_updated(user, ef, 1);
	return FS_OK;
}

/* What a partial update leaves out stays as it was in the oldest record. */
static enum fs_result update_oldest(const struct fs_user *user, struct file *ef, int offset,
				    struct bytes data)
{
	struct bytes oldest = file_record(ef, file_record_count(ef));
	uint8_t record[UINT8_MAX];
	struct writer part = writer_of(record + offset, data.len);

	memcpy(record, oldest.data, oldest.len);
	write_bytes(&part, data);
	return push_record(user, ef, record);
}

enum fs_result fs_update_record(const struct fs_user *user, const struct record_range *range,
				struct bytes data)
{
	enum fs_result result;
	size_t record_size;
	struct file *ef;
	int number;

	result = access_current_ef(user, RECORD_STRUCTURES, MODE_UPDATE, &ef);
	if (result)
		return result;
	if (file_type(ef) == FILE_CYCLIC && range->mode != RECORD_PREVIOUS)
		return FS_INVALID_MODE;
	result = find_record(user, ef, range, &number);
	if (result)
		return result;

	record_size = ef->attributes->record_size;
	if (range->len == WHOLE_RECORD ? data.len != record_size :
					 !fits_record(ef, range->offset, data.len))
		return FS_OUT_OF_RECORD;
	if (file_type(ef) == FILE_CYCLIC)
		return update_oldest(user, ef, range->offset, data);

	if (file_splice(user->card, ef, (number - 1) * record_size + range->offset, data.len, data))
		return FS_MEMORY_PROBLEM;
	move_pointer(user, range, number);
	record_updated(user, ef, number);
	return FS_OK;
}

/* The byte of a big-endian number that is @place bytes from its end. */
static unsigned int digit(struct bytes number, size_t place)
{
	return place < number.len ? number.data[number.len - 1 - place] : 0;
}

/* @sum is as long as @record. Returns false if the sum is longer. */
static bool add(uint8_t *sum, struct bytes record, struct bytes value)
{
	unsigned int carry = 0;

	for (size_t place = 0; place < record.len; place++) {
		carry += digit(record, place) + digit(value, place);
		sum[record.len - 1 - place] = carry;
		carry >>= 8;
	}
	for (size_t place = record.len; place < value.len; place++)
		carry |= digit(value, place);
	return !carry;
}

enum fs_result fs_increase(const struct fs_user *user, struct bytes value, size_t room,
			   struct bytes *record)
{
	uint8_t sum[INCREASE_MAX];
	enum fs_result result;
	struct file *ef;

	result = access_current_ef(user, BIT(FILE_CYCLIC), MODE_INCREASE, &ef);
	if (result)
		return result;
	if (ef->attributes->record_size > INCREASE_MAX)
		return FS_WRONG_STRUCTURE;
	if (value.len > INCREASE_MAX || ef->attributes->record_size > room)
		return FS_OUT_OF_RECORD;
	if (!add(sum, file_record(ef, 1), value))
		return FS_MAX_VALUE_REACHED;

	result = push_record(user, ef, sum);
	*record = file_record(ef, 1);
	return result;
}
