// SPDX-License-Identifier: MIT
#include "tools/converter/code/range.h"

#define SHIFT_DISTANCE_MAX 31

struct range range_widen(struct range old, struct range added)
{
	static const int64_t lows[] = { 0, -1, INT8_MIN, INT16_MIN, INT32_MIN };
	static const int64_t highs[] = { INT8_MAX, UINT8_MAX, INT16_MAX, INT32_MAX };

	for (size_t i = 0; i < ARRAY_SIZE(lows) && added.low < old.low; i++)
		old.low = MIN(old.low, lows[i]);
	for (size_t i = 0; i < ARRAY_SIZE(highs) && added.high > old.high; i++)
		old.high = MAX(old.high, highs[i]);
	return old;
}

/* A result that can overflow can be anything. */
static struct range wrapped(struct range exact)
{
	return range_within(exact, RANGE_INT) ? exact : RANGE_INT;
}

/* For an operation that is monotonic in each operand, and so has its extremes at the corners. */
static struct range corners(int64_t a, int64_t b, int64_t c, int64_t d)
{
	return wrapped(range_join(RANGE(MIN(a, b), MAX(a, b)), RANGE(MIN(c, d), MAX(c, d))));
}

static int64_t magnitude(struct range a)
{
	return MAX(-a.low, a.high);
}

struct range range_add(struct range a, struct range b)
{
	return wrapped(RANGE(a.low + b.low, a.high + b.high));
}

struct range range_sub(struct range a, struct range b)
{
	return wrapped(RANGE(a.low - b.high, a.high - b.low));
}

struct range range_mul(struct range a, struct range b)
{
	return corners(a.low * b.low, a.low * b.high, a.high * b.low, a.high * b.high);
}

struct range range_div(struct range a, struct range b)
{
	/* Division by zero gives no value. */
	b = range_assume(b, IF_NE, RANGE(0, 0));
	if (b.low <= 0 && b.high >= 0)
		return wrapped(RANGE(-magnitude(a), magnitude(a)));
	return corners(a.low / b.low, a.low / b.high, a.high / b.low, a.high / b.high);
}

/* The remainder has the sign of the dividend, and is nearer to zero than the divisor. */
struct range range_rem(struct range a, struct range b)
{
	int64_t limit = MAX(magnitude(b) - 1, 0);

	return RANGE(a.low < 0 ? MAX(a.low, -limit) : 0, a.high > 0 ? MIN(a.high, limit) : 0);
}

struct range range_shift_distance(struct range distance)
{
	const struct range all = RANGE(0, SHIFT_DISTANCE_MAX);

	return range_within(distance, all) ? distance : all;
}

struct range range_shl(struct range a, struct range distance)
{
	distance = range_shift_distance(distance);
	return range_mul(a, RANGE(INT64_C(1) << distance.low, INT64_C(1) << distance.high));
}

struct range range_shr(struct range a, struct range distance)
{
	distance = range_shift_distance(distance);
	return corners(a.low >> distance.low, a.low >> distance.high, a.high >> distance.low,
		       a.high >> distance.high);
}

struct range range_ushr(struct range a, struct range distance)
{
	if (a.low >= 0)
		return range_shr(a, distance);
	return wrapped(RANGE(0, (int64_t)UINT32_MAX >> range_shift_distance(distance).low));
}

unsigned int range_bit_length(int64_t number)
{
	unsigned int length = 0;

	while (number >> length)
		length++;
	return length;
}

/* Above some bit, both operands are all zeros or all ones; a bitwise operation keeps that. */
struct range range_or(struct range a, struct range b)
{
	struct range both = range_join(a, b);
	int64_t limit = INT64_C(1) << range_bit_length(MAX(both.high, ~both.low));

	return RANGE(both.low < 0 ? -limit : 0, limit - 1);
}

struct range range_and(struct range a, struct range b)
{
	if (a.low >= 0 && b.low >= 0)
		return RANGE(0, MIN(a.high, b.high));
	if (a.low >= 0 || b.low >= 0)
		return RANGE(0, a.low >= 0 ? a.high : b.high);
	return range_or(a, b);
}

struct range range_assume(struct range a, enum if_condition condition, struct range b)
{
	struct range left = a;

	if (condition == IF_NE && b.low == b.high) {
		left.low += a.low == b.low;
		left.high -= a.high == b.low;
	}
	if (condition == IF_EQ || condition == IF_LT || condition == IF_LE)
		left.high = MIN(a.high, b.high - (condition == IF_LT));
	if (condition == IF_EQ || condition == IF_GT || condition == IF_GE)
		left.low = MAX(a.low, b.low + (condition == IF_GT));

	return left.low <= left.high ? left : a;
}

enum if_condition condition_negated(enum if_condition condition)
{
	static const enum if_condition negated[] = {
		[IF_EQ] = IF_NE, [IF_NE] = IF_EQ, [IF_LT] = IF_GE,
		[IF_GE] = IF_LT, [IF_GT] = IF_LE, [IF_LE] = IF_GT,
	};

	return negated[condition];
}

enum if_condition condition_mirrored(enum if_condition condition)
{
	static const enum if_condition mirrored[] = {
		[IF_EQ] = IF_EQ, [IF_NE] = IF_NE, [IF_LT] = IF_GT,
		[IF_GE] = IF_LE, [IF_GT] = IF_LT, [IF_LE] = IF_GE,
	};

	return mirrored[condition];
}
