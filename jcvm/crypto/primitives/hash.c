// SPDX-License-Identifier: MIT
/* Only these functions let a hash start from an intermediate value. EVP has no way to set one. */
#define OPENSSL_SUPPRESS_DEPRECATED

#include "jcvm/crypto/primitives/hash.h"

#include "jcvm/api/javacard.security.h"

static const struct variant {
	const EVP_MD *(*md)(void);
	uint8_t size;
	uint8_t intermediate_size;
	uint8_t block;
} variants[] = {
	[MessageDigest_ALG_MD5] = { EVP_md5, 16, 16, MD5_CBLOCK },
	[MessageDigest_ALG_SHA] = { EVP_sha1, 20, 20, SHA_CBLOCK },
	[MessageDigest_ALG_SHA_224] = { EVP_sha224, 28, 32, SHA256_CBLOCK },
	[MessageDigest_ALG_SHA_256] = { EVP_sha256, 32, 32, SHA256_CBLOCK },
	[MessageDigest_ALG_SHA_384] = { EVP_sha384, 48, 64, SHA512_CBLOCK },
	[MessageDigest_ALG_SHA_512] = { EVP_sha512, 64, 64, SHA512_CBLOCK },
};

size_t hash_size(uint8_t algorithm)
{
	return algorithm < ARRAY_SIZE(variants) ? variants[algorithm].size : 0;
}

const EVP_MD *hash_md(uint8_t algorithm)
{
	return hash_size(algorithm) ? variants[algorithm].md() : NULL;
}

void hash_start(struct hash *hash, uint8_t algorithm)
{
	hash->algorithm = algorithm;
	hash->bits = (struct hash_length){ 0 };

	switch (algorithm) {
	case MessageDigest_ALG_MD5:
		MD5_Init(&hash->md5);
		break;
	case MessageDigest_ALG_SHA:
		SHA1_Init(&hash->sha1);
		break;
	case MessageDigest_ALG_SHA_224:
		SHA224_Init(&hash->sha256);
		break;
	case MessageDigest_ALG_SHA_256:
		SHA256_Init(&hash->sha256);
		break;
	case MessageDigest_ALG_SHA_384:
		SHA384_Init(&hash->sha512);
		break;
	default:
		SHA512_Init(&hash->sha512);
	}
}

/* FIPS 180-4 clause 5.1: the length has 128 bits with the long block, and 64 otherwise. */
static bool allows(uint8_t algorithm, struct hash_length bits)
{
	return !bits.high || variants[algorithm].block == SHA512_CBLOCK;
}

/* From a count of bytes. False if that of their bits has more than 128 bits. */
static bool read_length(struct bytes bytes, struct hash_length *bits)
{
	*bits = (struct hash_length){ 0 };

	for (size_t i = 0; i < bytes.len; i++) {
		if (bits->high >> 56)
			return false;
		bits->high = bits->high << 8 | bits->low >> 56;
		bits->low = bits->low << 8;
		bits->low |= (uint64_t)bytes.data[i] << 3;
	}
	return true;
}

/* MD5 is the one whose words are little-endian. */
static void resume_md5(MD5_CTX *md5, struct reader *in, uint64_t bits)
{
	md5->A = __builtin_bswap32(read_u32(in));
	md5->B = __builtin_bswap32(read_u32(in));
	md5->C = __builtin_bswap32(read_u32(in));
	md5->D = __builtin_bswap32(read_u32(in));
	md5->Nh = bits >> 32;
	md5->Nl = (uint32_t)bits;
}

static void resume_sha1(SHA_CTX *sha1, struct reader *in, uint64_t bits)
{
	sha1->h0 = read_u32(in);
	sha1->h1 = read_u32(in);
	sha1->h2 = read_u32(in);
	sha1->h3 = read_u32(in);
	sha1->h4 = read_u32(in);
	sha1->Nh = bits >> 32;
	sha1->Nl = (uint32_t)bits;
}

static void resume_sha256(SHA256_CTX *sha256, struct reader *in, uint64_t bits)
{
	for (size_t i = 0; i < ARRAY_SIZE(sha256->h); i++)
		sha256->h[i] = read_u32(in);
	sha256->Nh = bits >> 32;
	sha256->Nl = (uint32_t)bits;
}

static void resume_sha512(SHA512_CTX *sha512, struct reader *in, struct hash_length bits)
{
	for (size_t i = 0; i < ARRAY_SIZE(sha512->h); i++)
		sha512->h[i] = read_number(in, sizeof(uint64_t));
	sha512->Nh = bits.high;
	sha512->Nl = bits.low;
}

const char *hash_resume(struct hash *hash, uint8_t algorithm, struct bytes intermediate,
			struct bytes length)
{
	struct reader in = reader_of(intermediate);
	struct hash_length bits;

	if (intermediate.len != variants[algorithm].intermediate_size)
		return "the intermediate hash value has the wrong size";
	if (!read_length(length, &bits) || !allows(algorithm, bits))
		return "the digested length is more than the algorithm allows";
	if ((!bits.high && !bits.low) || bits.low % (8 * variants[algorithm].block))
		return "the digested length is zero, or not whole blocks";

	hash_start(hash, algorithm);
	hash->bits = bits;
	if (algorithm == MessageDigest_ALG_MD5)
		resume_md5(&hash->md5, &in, bits.low);
	else if (algorithm == MessageDigest_ALG_SHA)
		resume_sha1(&hash->sha1, &in, bits.low);
	else if (variants[algorithm].block == SHA256_CBLOCK)
		resume_sha256(&hash->sha256, &in, bits.low);
	else
		resume_sha512(&hash->sha512, &in, bits);
	return NULL;
}

bool hash_update(struct hash *hash, struct bytes data)
{
	struct hash_length bits = hash->bits;
	bool carry = __builtin_add_overflow(bits.low, 8 * (uint64_t)data.len, &bits.low);

	if (__builtin_add_overflow(bits.high, (uint64_t)carry, &bits.high) ||
	    !allows(hash->algorithm, bits))
		return false;

	hash->bits = bits;
	if (hash->algorithm == MessageDigest_ALG_MD5)
		MD5_Update(&hash->md5, data.data, data.len);
	else if (hash->algorithm == MessageDigest_ALG_SHA)
		SHA1_Update(&hash->sha1, data.data, data.len);
	else if (variants[hash->algorithm].block == SHA256_CBLOCK)
		SHA256_Update(&hash->sha256, data.data, data.len);
	else
		SHA512_Update(&hash->sha512, data.data, data.len);
	return true;
}

void hash_finish(struct hash *hash, uint8_t *digest)
{
	switch (hash->algorithm) {
	case MessageDigest_ALG_MD5:
		MD5_Final(digest, &hash->md5);
		break;
	case MessageDigest_ALG_SHA:
		SHA1_Final(digest, &hash->sha1);
		break;
	case MessageDigest_ALG_SHA_224:
		SHA224_Final(digest, &hash->sha256);
		break;
	case MessageDigest_ALG_SHA_256:
		SHA256_Final(digest, &hash->sha256);
		break;
	case MessageDigest_ALG_SHA_384:
		SHA384_Final(digest, &hash->sha512);
		break;
	default:
		SHA512_Final(digest, &hash->sha512);
	}
}
