/* SPDX-License-Identifier: MIT */
/* Memory that is handed out in pieces and freed all at once. A region starts as zeros. */
#ifndef JCVM_LINK_REGION_H
#define JCVM_LINK_REGION_H

#include "lib/util.h"

struct region {
	struct region_block *blocks;
};

/* @count zeroed elements, or NULL if memory runs out. */
void *region_alloc(struct region *region, size_t count, size_t size);
void *region_copy(struct region *region, const void *data, size_t size);
void region_release(struct region *region);

#endif
