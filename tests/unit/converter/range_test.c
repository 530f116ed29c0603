// SPDX-License-Identifier: MIT
/* A range must hold whatever Java computes (JLS 15.17 to 15.22) from numbers within the operands'. */
#include "tests/support/test.h"
#include "tools/converter/code/range.h"

/* In ascending order. A range runs from one of them to another, and is tried at all between. */
static const int32_t edges[] = {
	INT32_MIN, -65536, -32769, -32768, -129, -2,	-1,    0,
	1,	   5,	   31,	   32,	   255,	 32767, 65535, INT32_MAX,
};

static const struct {
	char symbol;
	struct range (*range)(struct range a, struct range b);
} operators[] = {
	{ '+', range_add }, { '-', range_sub }, { '*', range_mul }, { '/', range_div },
	{ '%', range_rem }, { '<', range_shl }, { '>', range_shr }, { 'u', range_ushr },
	{ '&', range_and }, { '|', range_or },	{ '^', range_or },
};

/* The low 32 bits of the result are Java's. */
static int64_t compute(char symbol, int64_t a, int64_t b)
{
	switch (symbol) {
	case '+':
		return a + b;
	case '-':
		return a - b;
	case '*':
		return a * b;
	case '/':
		return a / b;
	case '%':
		return a % b;
	case '<':
		return (uint32_t)a << (b & 31);
	case '>':
		return a >> (b & 31);
	case 'u':
		return (uint32_t)a >> (b & 31);
	case '&':
		return a & b;
	case '|':
		return a | b;
	default:
		return a ^ b;
	}
}

static bool holds(struct range range, int32_t number)
{
	return number >= range.low && number <= range.high;
}

static void check_operators(struct range a, struct range b, int32_t x, int32_t y)
{
	for (size_t i = 0; i < ARRAY_SIZE(operators); i++) {
		char symbol = operators[i].symbol;

		if ((symbol == '/' || symbol == '%') && !y)
			continue;
		if (!holds(operators[i].range(a, b), compute(symbol, x, y)))
			fail_msg("%d %c %d is outside the range", x, symbol, y);
	}
}

static void check_conditions(struct range a, struct range b, int32_t x, int32_t y)
{
	const bool outcomes[] = {
		[IF_EQ] = x == y,
		[IF_NE] = x != y,
		[IF_LT] = x<y, [IF_GE] = x >= y, [IF_GT] = x> y,
		[IF_LE] = x <= y,
	};

	for (enum if_condition tested = IF_EQ; tested <= IF_LE; tested++) {
		enum if_condition known = outcomes[tested] ? tested : condition_negated(tested);

		if (!holds(range_assume(a, known, b), x) ||
		    !holds(range_assume(b, condition_mirrored(known), a), y))
			fail_msg("condition %d rules out %d and %d", known, x, y);
	}
}

typedef void check_fn(struct range a, struct range b, int32_t x, int32_t y);

static void with_each_second_operand(check_fn *check, struct range a, int32_t x)
{
	for (size_t low = 0; low < ARRAY_SIZE(edges); low++) {
		for (size_t high = low; high < ARRAY_SIZE(edges); high++) {
			for (size_t i = low; i <= high; i++)
				check(a, RANGE(edges[low], edges[high]), x, edges[i]);
		}
	}
}

static void with_all_operands(check_fn *check)
{
	for (size_t low = 0; low < ARRAY_SIZE(edges); low++) {
		for (size_t high = low; high < ARRAY_SIZE(edges); high++) {
			for (size_t i = low; i <= high; i++)
				with_each_second_operand(check, RANGE(edges[low], edges[high]),
							 edges[i]);
		}
	}
}

static void a_result_lies_in_its_range(void **state)
{
	with_all_operands(check_operators);
}

static void a_condition_keeps_the_numbers_that_meet_it(void **state)
{
	with_all_operands(check_conditions);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_result_lies_in_its_range),
		cmocka_unit_test(a_condition_keeps_the_numbers_that_meet_it),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
