/* SPDX-License-Identifier: MIT */
/* The hash of a message in progress, for MessageDigest and Signature alike. These throw. */
#ifndef JCVM_CRYPTO_DIGEST_H
#define JCVM_CRYPTO_DIGEST_H

#include "jcvm/crypto/operation.h"

/* Each uses op->algorithm.digest, which is supported. */
bool digest_update(const struct operation *op, struct bytes data);

/* Appends the hash of the message that ends with @data. The caller ends the operation. */
bool digest_finish(const struct operation *op, struct bytes data, struct writer *out);

/* setInitialDigest(), with the arguments of the call. */
void digest_set_initial(const struct operation *op);

#endif
