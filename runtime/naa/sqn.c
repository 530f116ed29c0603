// SPDX-License-Identifier: MIT
#include "runtime/naa/sqn.h"

uint64_t sqn_highest(const struct sqn_settings *array)
{
	uint64_t highest = 0;

	for (unsigned int ind = 0; ind < BIT(array->ind_bits); ind++)
		if (array->seq[ind])
			highest = MAX(highest, array->seq[ind] << array->ind_bits | ind);
	return highest;
}

static bool is_within_limits(const struct sqn_settings *array, uint64_t seq)
{
	uint64_t seq_ms;

	if (!array->delta && !array->age_limit)
		return true;
	seq_ms = sqn_highest(array) >> array->ind_bits;

	/* C.2.1: no jump that would bring the counter near its end. */
	if (seq > seq_ms)
		return !array->delta || seq - seq_ms <= array->delta;
	/* C.2.2: nothing too old. */
	return !array->age_limit || seq_ms - seq < array->age_limit;
}

bool sqn_accept(struct sqn_settings *array, uint64_t sqn)
{
	uint64_t *last = &array->seq[sqn_ind(array, sqn)];
	uint64_t seq = sqn >> array->ind_bits;

	if (seq <= *last || !is_within_limits(array, seq))
		return false;
	*last = seq;
	return true;
}
