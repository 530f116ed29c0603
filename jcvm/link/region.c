// SPDX-License-Identifier: MIT
#include "jcvm/link/region.h"

#include <stdlib.h>
#include <string.h>

#define BLOCK_WORDS 512

struct region_block {
	struct region_block *next;
	size_t free;
	uint64_t words[];
};

void *region_alloc(struct region *region, size_t count, size_t size)
{
	size_t words = DIV_ROUND_UP(count * size, sizeof(uint64_t));
	struct region_block *block = region->blocks;

	if (!block || block->free < words) {
		size_t room = MAX(words, BLOCK_WORDS);

		block = calloc(1, sizeof(*block) + room * sizeof(uint64_t));
		if (!block)
			return NULL;
		block->free = room;
		block->next = region->blocks;
		region->blocks = block;
	}

	block->free -= words;
	return block->words + block->free;
}

void *region_copy(struct region *region, const void *data, size_t size)
{
	void *copy = region_alloc(region, 1, size);

	if (copy && size)
		memcpy(copy, data, size);
	return copy;
}

void region_release(struct region *region)
{
	while (region->blocks) {
		struct region_block *block = region->blocks;

		region->blocks = block->next;
		free(block);
	}
}
