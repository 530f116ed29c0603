/* SPDX-License-Identifier: MIT */
/* MD5, SHA-1 and SHA-2, by the ALG_* constants of MessageDigest. */
#ifndef JCVM_CRYPTO_PRIMITIVES_HASH_H
#define JCVM_CRYPTO_PRIMITIVES_HASH_H

#include <openssl/evp.h>
#include <openssl/md5.h>
#include <openssl/sha.h>

#include "lib/bytes.h"

#define HASH_SIZE_MAX SHA512_DIGEST_LENGTH

/* A number of 128 bits. */
struct hash_length {
	uint64_t high;
	uint64_t low;
};

/* It owns nothing, so it can be copied and dropped. All zeros is one that has not been started. */
struct hash {
	uint8_t algorithm;
	struct hash_length bits; /* of the message so far */
	union {
		MD5_CTX md5;
		SHA_CTX sha1;
		SHA256_CTX sha256;
		SHA512_CTX sha512;
	};
};

/* NULL and 0 for an algorithm that is not supported. The rest need one that is. */
const EVP_MD *hash_md(uint8_t algorithm);
size_t hash_size(uint8_t algorithm);

void hash_start(struct hash *hash, uint8_t algorithm);

/*
 * Starts from the intermediate value after @length, a big-endian count of bytes. Returns NULL, or
 * what is wrong with them in words.
 */
const char *hash_resume(struct hash *hash, uint8_t algorithm, struct bytes intermediate,
			struct bytes length);

/* False, with nothing done, if the message would be longer than the algorithm allows. */
bool hash_update(struct hash *hash, struct bytes data);

/* Writes hash_size() bytes. */
void hash_finish(struct hash *hash, uint8_t *digest);

#endif
