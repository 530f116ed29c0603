// SPDX-License-Identifier: MIT
/* Sequences of commands, as support/steps.h has them, to the default card with applets. */
#include "tests/fuzz/support/steps.h"

static struct fuzz_card original;

void fuzz_set_up(void)
{
	fuzz_card_new_with_applets(&original);
}

void fuzz_one(struct bytes input)
{
	struct fuzz_card card;

	fuzz_card_copy(&card, &original);
	run_steps(&card, input);
	fuzz_card_release(&card);
}
