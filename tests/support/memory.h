/* SPDX-License-Identifier: MIT */
#ifndef TESTS_SUPPORT_MEMORY_H
#define TESTS_SUPPORT_MEMORY_H

#include <stddef.h>

/* The bytes that this process has allocated and not freed. */
size_t heap_in_use(void);

#endif
