/* SPDX-License-Identifier: MIT */
/*
 * The RSA primitives of RFC 8017 clause 5, on initialized keys. They throw before they fail.
 *
 * They are made of OpenSSL's modular exponentiation. Its RSA functions cannot be used, because
 * they need the public exponent, which no Java Card private key has.
 */
#ifndef JCVM_CRYPTO_PRIMITIVES_RSA_H
#define JCVM_CRYPTO_PRIMITIVES_RSA_H

#include "jcvm/crypto/keys/key.h"

struct rsa_modulus {
	uint8_t value[RSA_BYTES_MAX];
	size_t len; /* without leading zeros */
	int bits;
};

/* ILLEGAL_VALUE if the key's numbers cannot be computed with. */
bool rsa_get_modulus(struct jcvm_call *call, const struct key *key, struct rsa_modulus *modulus);

/* Whether @number, which is at least as long as the modulus, is less than it. */
bool rsa_is_below(struct bytes number, const struct rsa_modulus *modulus);

/* Raises @in, which is below the modulus, to the key's exponent. @out gets in.len bytes. */
bool rsa_apply(struct jcvm_call *call, const struct key *key, struct bytes in, uint8_t *out);

#endif
