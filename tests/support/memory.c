// SPDX-License-Identifier: MIT
#include "tests/support/memory.h"

#include <malloc.h>

/* There when AddressSanitizer has replaced the allocator. */
size_t __sanitizer_get_current_allocated_bytes(void) __attribute__((weak, visibility("default")));

size_t heap_in_use(void)
{
	struct mallinfo2 info;

	if (__sanitizer_get_current_allocated_bytes)
		return __sanitizer_get_current_allocated_bytes();
	info = mallinfo2();
	return info.uordblks + info.hblkhd;
}
