/* SPDX-License-Identifier: MIT */
/*
 * The verifier follows each path through a method. It proves what the interpreter relies on:
 * that the operands are valid, and how deep the stack is at each instruction. It also refuses
 * code that uses a reference as a number or the reverse. Classes are checked at run time.
 *
 * The result of a call can be unknown: that of an interface method which nothing loaded
 * implements, or of a method that always throws. Then every possible depth is followed, and
 * the call picks its way when it returns. Some of those ways are never taken and make no
 * sense, so from there on a misuse of the stack is left to fail at run time.
 */
#ifndef JCVM_LINK_VERIFY_H
#define JCVM_LINK_VERIFY_H

#include "jcvm/link/operands.h"

/* The start of a run of instructions, with one depth of the stack. */
struct label {
	struct label *other_depth;
	struct label *next_pending;
	int offset;
	unsigned int depth;
	bool pending;
	bool broken; /* the run misuses the stack */
	size_t op;   /* for the translator */
	uint8_t types[];
};

struct flow {
	const struct cap_method *info;
	struct label **labels; /* for each offset in the method, in the order found */
	bool changes_first_local;
	struct region region;
};

/* The caller releases the region of @flow in any case. */
int verify_method(struct linker *linker, const struct cap_method *info, const struct method *method,
		  struct flow *flow);

static inline struct label *flow_labels(const struct flow *flow, int offset)
{
	return flow->labels[offset - flow->info->code];
}

/* NULL if there is none. */
struct label *flow_label(const struct flow *flow, int offset, unsigned int depth);

#endif
