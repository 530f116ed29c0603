/* SPDX-License-Identifier: MIT */
/* The Java Card platform as a part of the card. */
#ifndef RUNTIME_PLATFORM_H
#define RUNTIME_PLATFORM_H

#include "runtime/parts.h"

/* Makes shared->jcvm, offering the packages of all parts. Returns 0 or -ENOMEM. */
int platform_share(struct card_shared *shared);
void platform_unshare(struct card_shared *shared);

#endif
