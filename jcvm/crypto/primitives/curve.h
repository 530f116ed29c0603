/* SPDX-License-Identifier: MIT */
/*
 * Elliptic curves over prime fields, from the parameters that an applet has put in a key.
 * Functions that take the call throw before they fail: ILLEGAL_VALUE, unless OpenSSL is at fault.
 */
#ifndef JCVM_CRYPTO_PRIMITIVES_CURVE_H
#define JCVM_CRYPTO_PRIMITIVES_CURVE_H

#include <openssl/ec.h>
#include <openssl/evp.h>

#include "jcvm/crypto/keys/key.h"

struct curve {
	EC_GROUP *group;
	BN_CTX *numbers; /* owns every number that comes from the curve */
	size_t field_size;
	size_t order_size;
};

/*
 * Validates the domain of @key, which is complete, as SEC 1 clause 3.1.1.2 does, but for its
 * strength. Charges for one operation on the curve. There is nothing to close after a failure.
 */
bool curve_open(struct jcvm_call *call, const struct key *key, struct curve *curve);
void curve_close(struct curve *curve);

/* Validates the S or W of an initialized key. */
bool curve_check_value(struct jcvm_call *call, const struct curve *curve, const struct key *key);

/* Verdicts alone: on the domain of a key, and on its value too. */
bool curve_check_domain(struct jcvm_call *call, const struct key *key);
bool curve_check_key(struct jcvm_call *call, const struct key *key);

/* Whether @point is as long as its first byte says, compressed or not (ANSI X9.62). */
bool curve_is_point_format(struct bytes point, size_t field_size);

/* A point of the curve other than infinity, which the caller frees. */
EC_POINT *curve_read_point(struct jcvm_call *call, const struct curve *curve, struct bytes point);

/* A private key: from 1 to the order less 1. */
BIGNUM *curve_read_scalar(struct jcvm_call *call, const struct curve *curve, struct bytes scalar);

/* Appends the uncompressed form, and returns it. A failure makes @out overflow. */
struct bytes curve_write_point(struct writer *out, const EC_GROUP *group, const EC_POINT *point);

/* The curve with the S or W of @key, which may be NULL. The caller frees the result. */
EVP_PKEY *curve_to_pkey(const struct curve *curve, const struct key *key);

#endif
