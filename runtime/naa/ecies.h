/* SPDX-License-Identifier: MIT */
/* The protection schemes that conceal a subscriber's identity (TS 33.501 annex C). */
#ifndef RUNTIME_NAA_ECIES_H
#define RUNTIME_NAA_ECIES_H

#include <openssl/types.h>

#include "lib/bytes.h"

enum protection_scheme {
	SCHEME_NULL = 0,
	SCHEME_PROFILE_A = 1, /* X25519 */
	SCHEME_PROFILE_B = 2, /* secp256r1 */
};

/* A fresh ephemeral key, for the caller to free. NULL if OpenSSL fails. */
EVP_PKEY *ecies_generate_key(enum protection_scheme scheme);

/*
 * Appends the scheme output: the ephemeral public key, the ciphertext and the MAC tag.
 * Returns false if @home_key is no public key of that scheme.
 */
bool ecies_conceal(enum protection_scheme scheme, EVP_PKEY *ephemeral, struct bytes home_key,
		   struct bytes plaintext, struct writer *out);

#endif
