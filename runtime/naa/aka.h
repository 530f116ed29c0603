/* SPDX-License-Identifier: MIT */
/* The functions f1 to f5* of TS 33.102 clause 6.3, whichever algorithm computes them. */
#ifndef RUNTIME_NAA_AKA_H
#define RUNTIME_NAA_AKA_H

#include <openssl/types.h>

#include "runtime/naa/naa.h"

#define RAND_SIZE 16
#define SQN_SIZE  6
#define AMF_SIZE  2
#define AK_SIZE	  SQN_SIZE
#define MAC_MAX	  32
#define RES_MAX	  32
#define SRES_SIZE 4
#define KC_SIZE	  8

/* One run, for one RAND. It holds secrets: wipe it afterwards. */
struct aka {
	const struct naa_settings *settings;
	const uint8_t *rand;
	EVP_CIPHER_CTX **aes; /* the caller's, kept between runs because making one is slow */

	/* As long as the settings say. */
	uint8_t res[RES_MAX];
	uint8_t ck[NAA_KEY_MAX];
	uint8_t ik[NAA_KEY_MAX];
	uint8_t ak[AK_SIZE];

	uint8_t temp[16]; /* Milenage's value of that name */
};

enum aka_purpose {
	AKA_AUTHENTICATION,    /* f1 */
	AKA_RESYNCHRONIZATION, /* f1* */
};

/* Each returns false if OpenSSL fails. f2345 comes first in a run. */
struct aka_algorithm {
	bool (*f2345)(struct aka *aka);
	bool (*f1)(struct aka *aka, enum aka_purpose purpose, const uint8_t sqn[SQN_SIZE],
		   const uint8_t amf[AMF_SIZE], uint8_t mac[MAC_MAX]);
	bool (*f5_star)(struct aka *aka, uint8_t ak[AK_SIZE]);
	/* NULL if there is no operator's constant. */
	bool (*derive_opc)(struct naa_settings *settings, const uint8_t *op);
	size_t op_size;
};

extern const struct aka_algorithm milenage_algorithm, tuak_algorithm, xor_algorithm;

const struct aka_algorithm *aka_algorithm_of(const struct naa_settings *settings);

static inline void xor_bytes(uint8_t *to, const uint8_t *a, const uint8_t *b, size_t len)
{
	for (size_t i = 0; i < len; i++)
		to[i] = a[i] ^ b[i];
}

#endif
