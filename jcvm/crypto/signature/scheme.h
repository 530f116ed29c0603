/* SPDX-License-Identifier: MIT */
/*
 * The families of signatures. A scheme reduces a message to a value: a MAC, which is the
 * signature, or a hash, which it signs. It is called with an initialized key of the right kind.
 * Its functions throw before they return false, except for a signature that does not verify.
 */
#ifndef JCVM_CRYPTO_SIGNATURE_SCHEME_H
#define JCVM_CRYPTO_SIGNATURE_SCHEME_H

#include "jcvm/api/javacardx.crypto.h"
#include "jcvm/crypto/operation.h"

/* Of a value or a signature. */
#define SIGNATURE_MAX RSA_BYTES_MAX

struct signature_scheme {
	bool (*supports)(struct algorithm algorithm);
	/* Checks, and calls operation_commit(). @parameters is NULL for the short init(). */
	void (*init)(struct operation *op, const struct bytes *parameters);
	/* The most bytes that a signature can have. */
	size_t (*length)(const struct operation *op);

	bool (*update)(const struct operation *op, struct bytes data);
	/* For the last data of a message. The caller ends the operation. */
	bool (*finish)(const struct operation *op, struct bytes data, struct writer *value);

	/* NULL for a MAC. */
	bool (*sign)(const struct operation *op, struct bytes value, struct writer *signature);
	bool (*verify)(const struct operation *op, struct bytes value, struct bytes signature);
};

extern const struct signature_scheme cbc_mac_scheme, cmac_scheme, hmac_scheme, rsa_scheme,
	ecdsa_scheme;

extern const struct named_algorithm signature_constants[];

/* NULL if the algorithm is not supported. */
const struct signature_scheme *signature_scheme_for(struct algorithm algorithm);

/* Whether the key suits the algorithm, which is supported, and the mode. */
bool signature_check_key_and_mode(const struct operation *op);

/* update() and finish() for public-key schemes. With ALG_NULL, the message is its own hash. */
bool signature_hash_update(const struct operation *op, struct bytes data);
bool signature_hash_finish(const struct operation *op, struct bytes data, struct writer *value);

#endif
