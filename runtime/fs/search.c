// SPDX-License-Identifier: MIT
/* SEARCH RECORD (TS 102 221 clause 11.1.7) and SEEK (TS 51.011 clause 9.2.7). */
#include "runtime/fs/access.h"

/* The first byte of the search indication (table 11.13) */
#define INDICATION_BACKWARD	  0x01
#define INDICATION_FROM_NEIGHBOUR 0x02
#define INDICATION_RECORD_NUMBER  0x04
#define INDICATION_AFTER_VALUE	  0x08
#define INDICATION_RFU		  0xf0

/* The modes of SEEK */
#define SEEK_BACKWARD	    0x01
#define SEEK_FROM_NEIGHBOUR 0x02

/* Every search, as the enhanced one that does the same. */
struct plan {
	uint8_t flags;
	uint8_t start; /* the offset in each record, or the value to start after */
};

static bool make_plan(const struct search *search, struct plan *plan)
{
	if (search->mode == SEARCH_ENHANCED)
		*plan = (struct plan){ search->indication >> 8, search->indication & UINT8_MAX };
	else if (search->mode == SEARCH_FORWARD || search->mode == SEARCH_BACKWARD)
		*plan = (struct plan){ search->mode, 0 };
	else
		return false;

	return plan->flags & INDICATION_RECORD_NUMBER && !(plan->flags & INDICATION_RFU);
}

/* The record next to @current, or the first in that direction. It may be beyond the file. */
static int neighbour(const struct file *ef, int current, int step)
{
	int count = file_record_count(ef);
	int next = current + step;

	if (!current || (file_type(ef) == FILE_CYCLIC && (next < 1 || next > count)))
		return step > 0 ? 1 : count;
	return next;
}

static bool has_record(const struct file *ef, int number)
{
	return number >= 1 && number <= (int)file_record_count(ef);
}

static bool record_matches(struct bytes record, const struct plan *plan, struct bytes pattern)
{
	size_t start = plan->start;

	if (plan->flags & INDICATION_AFTER_VALUE) {
		const uint8_t *value = memchr(record.data, plan->start, record.len);

		if (!value)
			return false;
		start = value + 1 - record.data;
	}
	return pattern.len &&
	       memmem(record.data + start, record.len - start, pattern.data, pattern.len);
}

enum fs_result fs_search(const struct fs_user *user, const struct search *search,
			 struct writer *numbers)
{
	int current = user->context->record;
	enum fs_result result;
	int number, step;
	struct plan plan;
	struct file *ef;
	size_t offset;

	result = access_current_ef(user, RECORD_STRUCTURES, MODE_READ, &ef);
	if (result)
		return result;
	if (!make_plan(search, &plan))
		return FS_INVALID_MODE;

	step = plan.flags & INDICATION_BACKWARD ? -1 : 1;
	number = search->record ? search->record : current;
	if (plan.flags & INDICATION_FROM_NEIGHBOUR)
		number = neighbour(ef, current, step);
	else if (!has_record(ef, number))
		return FS_RECORD_NOT_FOUND;

	offset = plan.flags & INDICATION_AFTER_VALUE ? 0 : plan.start;
	if (offset + search->pattern.len > ef->attributes->record_size)
		return FS_OUT_OF_RECORD;

	result = FS_PATTERN_NOT_FOUND;
	for (; has_record(ef, number); number += step) {
		if (!record_matches(file_record(ef, number), &plan, search->pattern))
			continue;
		if (result)
			user->context->record = number;
		write_u8(numbers, number);
		result = FS_OK;
	}
	return result;
}

enum fs_result fs_seek(const struct fs_user *user, unsigned int mode, struct bytes pattern)
{
	int step = mode & SEEK_BACKWARD ? -1 : 1;
	enum fs_result result;
	struct file *ef;
	int number;

	result = access_current_ef(user, BIT(FILE_LINEAR_FIXED), MODE_READ, &ef);
	if (result)
		return result;
	if (mode & ~(SEEK_BACKWARD | SEEK_FROM_NEIGHBOUR))
		return FS_INVALID_MODE;
	if (pattern.len > ef->attributes->record_size)
		return FS_OUT_OF_RECORD;

	number = neighbour(ef, mode & SEEK_FROM_NEIGHBOUR ? user->context->record : 0, step);
	for (; pattern.len && has_record(ef, number); number += step) {
		if (bytes_start_with(file_record(ef, number), pattern)) {
			user->context->record = number;
			return FS_OK;
		}
	}
	return FS_PATTERN_NOT_FOUND;
}
