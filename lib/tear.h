/* SPDX-License-Identifier: MIT */
/*
 * A tear: the card loses its power right after one of its applets' persistent writes.
 * Documentation/scripts.rst says what counts as a write, and what survives. The card has one
 * of these, and whoever tests an applet arms it.
 */
#ifndef LIB_TEAR_H
#define LIB_TEAR_H

#include "lib/util.h"

struct tear {
	uint64_t after;	   /* this many writes; 0 while it is not armed */
	uint64_t writes;   /* since it was armed */
	bool has_happened; /* the card does nothing more until it is reset, which disarms it */
	char place[160];   /* of the last write, as in a stack trace */
};

static inline void tear_arm(struct tear *tear, uint64_t after)
{
	*tear = (struct tear){ .after = after };
}

static inline void tear_disarm(struct tear *tear)
{
	tear_arm(tear, 0);
}

#endif
