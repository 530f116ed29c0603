/* SPDX-License-Identifier: MIT */
/*
 * DES, triple DES and AES on whole messages, through OpenSSL. Functions that return int give
 * 0, -EINVAL for a key or data of an impossible length, or -EIO if OpenSSL fails.
 */
#ifndef LIB_CRYPTO_CIPHER_H
#define LIB_CRYPTO_CIPHER_H

#include "lib/bytes.h"

#define DES_BLOCK	 8
#define AES_BLOCK	 16
#define CIPHER_BLOCK_MAX AES_BLOCK
#define SECRET_KEY_MAX	 32

/* The values are stored. */
enum cipher_algorithm {
	CIPHER_NONE = 0,
	CIPHER_DES = 1, /* 8 bytes of key, or 16 or 24 for triple DES */
	CIPHER_AES = 2, /* 16, 24 or 32 */
};

enum cipher_direction {
	CIPHER_DECRYPT,
	CIPHER_ENCRYPT
};

struct secret_key {
	enum cipher_algorithm algorithm;
	uint8_t len;
	uint8_t value[SECRET_KEY_MAX];
};

bool secret_key_is_valid(const struct secret_key *key);

/* Returns false, and leaves @key with CIPHER_NONE, if @algorithm has no key of that length. */
bool secret_key_set(struct secret_key *key, enum cipher_algorithm algorithm, struct bytes value);

static inline struct bytes secret_key_bytes(const struct secret_key *key)
{
	return bytes_of(key->value, key->len);
}

static inline size_t cipher_block_size(const struct secret_key *key)
{
	return key->algorithm == CIPHER_AES ? AES_BLOCK : DES_BLOCK;
}

/* @in is whole blocks. @out has as many bytes, and may be in.data. A NULL @iv is zero. */
int cipher_ecb(const struct secret_key *key, enum cipher_direction direction, struct bytes in,
	       uint8_t *out);
int cipher_cbc(const struct secret_key *key, enum cipher_direction direction, const uint8_t *iv,
	       struct bytes in, uint8_t *out);

/* ISO/IEC 9797-1 padding method 2: 80, then zeros until @out holds whole blocks. */
void padding_add(struct writer *out, size_t block);
/* Shortens @data by that padding. Returns false if there is none in its last block. */
bool padding_remove(struct bytes *data, size_t block);

#endif
