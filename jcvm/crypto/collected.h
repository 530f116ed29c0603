/* SPDX-License-Identifier: MIT */
/* The input of an algorithm that takes one short message, collected from its parts. */
#ifndef JCVM_CRYPTO_COLLECTED_H
#define JCVM_CRYPTO_COLLECTED_H

#include "jcvm/crypto/operation.h"

/* Throws ILLEGAL_USE for more than @max bytes in all, which is at most RSA_BYTES_MAX. */
bool collected_add(const struct operation *op, struct bytes data, size_t max);

/* Appends the parts and @data to @out, or throws likewise. The caller ends the operation. */
bool collected_finish(const struct operation *op, struct bytes data, struct writer *out);

#endif
