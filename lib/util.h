/* SPDX-License-Identifier: MIT */
/* The few macros that kernel-style C takes for granted. */
#ifndef LIB_UTIL_H
#define LIB_UTIL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/param.h> /* MIN, MAX */

#define ARRAY_SIZE(array)  (sizeof(array) / sizeof((array)[0]))
#define BIT(n)		   (1u << (n))
#define DIV_ROUND_UP(n, d) (((n) + ((d)-1)) / (d))

#define container_of(pointer, type, member) ((type *)((char *)(pointer)-offsetof(type, member)))

#define likely(condition)   __builtin_expect(!!(condition), 1)
#define unlikely(condition) __builtin_expect(!!(condition), 0)

#define fallthrough	       __attribute__((__fallthrough__))
#define __printf(string, args) __attribute__((__format__(printf, string, args)))

#endif
