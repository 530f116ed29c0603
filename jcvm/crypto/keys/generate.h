/* SPDX-License-Identifier: MIT */
/* Key generation. The keys are a matching pair, and are left as they were if a parameter is wrong. */
#ifndef JCVM_CRYPTO_KEYS_GENERATE_H
#define JCVM_CRYPTO_KEYS_GENERATE_H

#include "jcvm/crypto/keys/key.h"

void generate_rsa_pair(struct jcvm_call *call, const struct key *public_key,
		       const struct key *private_key);
void generate_ec_pair(struct jcvm_call *call, const struct key *public_key,
		      const struct key *private_key);

/* Whether EC keys of that size can be generated without being given a curve. */
bool generate_has_default_curve(int bits);

#endif
