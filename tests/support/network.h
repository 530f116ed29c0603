/* SPDX-License-Identifier: MIT */
/* The network's side of authentication, for tests that need many fresh challenges. */
#ifndef TESTS_SUPPORT_NETWORK_H
#define TESTS_SUPPORT_NETWORK_H

#include "tests/support/default_card.h"

#define AUTHENTICATE_SIZE 39

struct challenge {
	uint8_t command[AUTHENTICATE_SIZE];
};

/* An AUTHENTICATE for the keys of @card. A fresh card accepts them from @seq 1 upwards. */
struct challenge network_challenge(const struct card *card, uint64_t seq);

#endif
