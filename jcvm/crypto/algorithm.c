// SPDX-License-Identifier: MIT
#include "jcvm/crypto/algorithm.h"

struct algorithm algorithm_from_constant(const struct named_algorithm *table, int8_t constant)
{
	const struct named_algorithm *row = table;

	while (row->constant && row->constant != constant)
		row++;
	return (struct algorithm){ row->code, row->padding, row->digest };
}

int8_t algorithm_to_constant(const struct named_algorithm *table, struct algorithm algorithm)
{
	for (const struct named_algorithm *row = table; row->constant; row++)
		if (row->code == algorithm.code && row->padding == algorithm.padding &&
		    row->digest == algorithm.digest)
			return row->constant;
	return 0;
}
