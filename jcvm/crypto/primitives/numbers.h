/* SPDX-License-Identifier: MIT */
/* OpenSSL's big numbers, to and from unsigned big-endian bytes. */
#ifndef JCVM_CRYPTO_PRIMITIVES_NUMBERS_H
#define JCVM_CRYPTO_PRIMITIVES_NUMBERS_H

#include <openssl/bn.h>
#include <openssl/evp.h>

#include "jcvm/crypto/keys/key.h"

/*
 * A pool for BN_CTX_get() and number_read(), whose numbers are wiped when it is freed. Both give
 * NULL if memory runs out.
 */
BN_CTX *numbers_new(void);
void numbers_free(BN_CTX *numbers);

BIGNUM *number_read(BN_CTX *numbers, struct bytes bytes);

/* Appends @number as @len bytes, and returns them. One that is too long makes @out overflow. */
struct bytes number_write(struct writer *out, const BIGNUM *number, size_t len);

/* Sets a component of @key to the parameter @name of @from, as @len bytes. Throws on failure. */
bool number_store(struct jcvm_call *call, const struct key *key, enum key_component component,
		  const EVP_PKEY *from, const char *name, size_t len);

#endif
