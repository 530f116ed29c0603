/* SPDX-License-Identifier: MIT */
/*
 * Interval arithmetic on Java's int. Each result holds every value that the operation can give
 * for operands in the given ranges, overflow included.
 */
#ifndef TOOLS_CONVERTER_CODE_RANGE_H
#define TOOLS_CONVERTER_CODE_RANGE_H

#include "jcvm/cap/opcodes.h"

/* Both bounds are included and lie within int; the type leaves room to compute with them. */
struct range {
	int64_t low;
	int64_t high;
};

#define RANGE(low, high) ((struct range){ low, high })
#define RANGE_BYTE	 RANGE(INT8_MIN, INT8_MAX)
#define RANGE_SHORT	 RANGE(INT16_MIN, INT16_MAX)
#define RANGE_INT	 RANGE(INT32_MIN, INT32_MAX)

static inline bool range_within(struct range inner, struct range outer)
{
	return inner.low >= outer.low && inner.high <= outer.high;
}

static inline struct range range_join(struct range a, struct range b)
{
	return RANGE(MIN(a.low, b.low), MAX(a.high, b.high));
}

/* As range_join(), but a bound that moves jumps ahead, so that a loop settles in a few rounds. */
struct range range_widen(struct range old, struct range added);

struct range range_add(struct range a, struct range b);
struct range range_sub(struct range a, struct range b);
struct range range_mul(struct range a, struct range b);
struct range range_div(struct range a, struct range b);
struct range range_rem(struct range a, struct range b);
struct range range_shl(struct range a, struct range distance);
struct range range_shr(struct range a, struct range distance);
struct range range_ushr(struct range a, struct range distance);
struct range range_and(struct range a, struct range b);
struct range range_or(struct range a, struct range b); /* and exclusive or */

/* The distances that a shift really uses: the low five bits. */
struct range range_shift_distance(struct range distance);

/* What is left of @a where "a CONDITION b" holds; all of @a if that cannot happen. */
struct range range_assume(struct range a, enum if_condition condition, struct range b);

enum if_condition condition_negated(enum if_condition condition);
enum if_condition condition_mirrored(enum if_condition condition);

/* How many bits a number that is not negative has, up to its highest one. */
unsigned int range_bit_length(int64_t number);

#endif
