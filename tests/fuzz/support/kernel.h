/* SPDX-License-Identifier: MIT */
/*
 * What kmod/iso7816 takes from the kernel's headers, for the host. It is included before them,
 * and rules.mk makes an empty file for each that the host lacks.
 */
#ifndef TESTS_FUZZ_SUPPORT_KERNEL_H
#define TESTS_FUZZ_SUPPORT_KERNEL_H

#include <linux/types.h>

#include "tests/fuzz/support/fuzz.h"

typedef __u8 u8;
typedef __u16 u16;
typedef __u32 u32;
typedef __u64 u64;
typedef __s32 s32;

#define U64_MAX	      UINT64_MAX
#define NSEC_PER_MSEC 1000000L
#define NSEC_PER_SEC  1000000000L

#define min(a, b) MIN(a, b)
#define max(a, b) MAX(a, b)

#define min_not_zero(a, b) ((a) && (b) ? MIN(a, b) : MAX(a, b))
#define is_power_of_2(n)   (__builtin_popcount(n) == 1)

#define DIV_ROUND_UP_ULL(n, d)	    DIV_ROUND_UP((u64)(n), (u32)(d))
#define DIV64_U64_ROUND_UP(n, d)    DIV_ROUND_UP((u64)(n), (u64)(d))
#define DIV_ROUND_CLOSEST_ULL(n, d) (((u64)(n) + (d) / 2) / (u32)(d))

#define GENMASK(high, low)     (BIT((high) + 1) - BIT(low))
#define FIELD_GET(mask, value) (((value) & (mask)) >> __builtin_ctz(mask))
#define hweight8(byte)	       __builtin_popcount((u8)(byte))
#define bitrev8(byte)	       __builtin_bitreverse8(byte)

#define memzero_explicit(at, len) explicit_bzero(at, len)

/* Nothing on the wire may cause a warning. */
#define WARN_ON_ONCE(condition) (check(!(condition)), false)

#endif
