/* SPDX-License-Identifier: MIT */
/* The freshness of sequence numbers (TS 33.102 annex C.2). SQN is SEQ followed by IND. */
#ifndef RUNTIME_NAA_SQN_H
#define RUNTIME_NAA_SQN_H

#include "runtime/naa/naa.h"

#define SQN_BITS 48

static inline unsigned int sqn_ind(const struct sqn_settings *array, uint64_t sqn)
{
	return sqn & (BIT(array->ind_bits) - 1);
}

/* SQN_MS: the highest number accepted so far. */
uint64_t sqn_highest(const struct sqn_settings *array);

/* Records @sqn and returns true if it is fresh. */
bool sqn_accept(struct sqn_settings *array, uint64_t sqn);

#endif
