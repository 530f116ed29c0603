/* SPDX-License-Identifier: MIT */
/*
 * Keys. Their components lie in byte arrays on the heap, as Documentation/records/
 * cryptography.rst describes, so storage, transactions and clear events need no code here.
 * Functions that return false or JNULL have thrown.
 */
#ifndef JCVM_CRYPTO_KEYS_KEY_H
#define JCVM_CRYPTO_KEYS_KEY_H

#include "jcvm/crypto/errors.h"
#include "lib/crypto/cipher.h"

#define RSA_BITS_MAX  4096
#define RSA_BYTES_MAX (RSA_BITS_MAX / 8)
#define EC_BITS_MAX   528

/* The order of a curve can be a bit longer than its field. */
#define EC_NUMBER_MAX (EC_BITS_MAX / 8 + 1)
#define EC_POINT_MAX  (1 + 2 * EC_BITS_MAX / 8)

/* That of the longest HMAC key. */
#define KEY_COMPONENT_MAX (INT16_MAX / 8)

/* In the order in which they are stored. */
enum key_component {
	KEY_SECRET,
	KEY_MODULUS,
	KEY_EXPONENT,
	KEY_P,
	KEY_Q,
	KEY_DP1,
	KEY_DQ1,
	KEY_PQ,
	KEY_FIELD,
	KEY_A,
	KEY_B,
	KEY_G,
	KEY_R,
	KEY_K,
	KEY_S,
	KEY_W,
	KEY_COMPONENTS
};

/* The domain parameters of a curve. */
#define KEY_DOMAIN_FIRST KEY_FIELD
#define KEY_DOMAIN_LAST	 KEY_K

enum {
	KEY_WORD_BITS,
	KEY_WORD_MEMORY,
	KEY_WORD_SHARES_DOMAIN,
	KEY_WORDS
};

enum {
	KEY_REFERENCE_VALUE,
	KEY_REFERENCE_DOMAIN,
	KEY_REFERENCE_CIPHER,
	KEY_REFERENCES
};

/* A key as it is during one call. The components point into the heap, and are empty if unset. */
struct key {
	jref object;
	uint8_t type; /* KeyBuilder.ALG_TYPE_* */
	uint16_t bits;
	struct bytes components[KEY_COMPONENTS];
};

bool key_is_supported(uint8_t type, int bits);

/* The type and size are supported. @domain, unless NULL, is a parameters object to share. */
jref key_new(struct jcvm_call *call, uint8_t type, enum jcvm_memory memory, uint16_t bits,
	     const struct key *domain);

/* For any reference: checks for null, asks the firewall, and refuses a key of the applet's making. */
bool key_open(struct jcvm_call *call, jref object, struct key *key);

/* The same without the components, so also for a CLEAR_ON_DESELECT key that is out of reach. */
bool key_identify(struct jcvm_call *call, jref object, struct key *key);

bool key_is_initialized(const struct key *key);
bool key_has_domain(const struct key *key);

/* The most bytes that a component can have. */
size_t key_capacity(const struct key *key, enum key_component component);

/* An empty @value unsets the component. @key itself is not brought up to date. */
bool key_write(struct jcvm_call *call, const struct key *key, enum key_component component,
	       struct bytes value);
bool key_write_domain(struct jcvm_call *call, const struct key *key, const struct key *from);

/* Wipes all but a shared domain. */
bool key_clear(struct jcvm_call *call, const struct key *key);

static inline size_t key_bytes(const struct key *key)
{
	return DIV_ROUND_UP(key->bits, 8);
}

static inline bool key_is_public(const struct key *key)
{
	return key->type == KeyBuilder_ALG_TYPE_RSA_PUBLIC ||
	       key->type == KeyBuilder_ALG_TYPE_EC_FP_PUBLIC;
}

static inline bool key_is_rsa(const struct key *key)
{
	return key->type == KeyBuilder_ALG_TYPE_RSA_PUBLIC ||
	       key->type == KeyBuilder_ALG_TYPE_RSA_PRIVATE ||
	       key->type == KeyBuilder_ALG_TYPE_RSA_CRT_PRIVATE;
}

static inline bool key_is_ec(const struct key *key)
{
	return key->type == KeyBuilder_ALG_TYPE_EC_FP_PUBLIC ||
	       key->type == KeyBuilder_ALG_TYPE_EC_FP_PRIVATE;
}

static inline size_t key_block_size(const struct key *key)
{
	return key->type == KeyBuilder_ALG_TYPE_AES ? AES_BLOCK : DES_BLOCK;
}

/* Copies a DES or AES key for lib/crypto. The caller wipes the copy. */
static inline void key_copy_secret(const struct key *key, struct secret_key *secret)
{
	secret_key_set(secret, key->type == KeyBuilder_ALG_TYPE_AES ? CIPHER_AES : CIPHER_DES,
		       key->components[KEY_SECRET]);
}

#endif
