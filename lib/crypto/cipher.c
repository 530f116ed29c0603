// SPDX-License-Identifier: MIT
#include "lib/crypto/cipher.h"

#include <errno.h>
#include <limits.h>
#include <openssl/evp.h>

#define PADDING_MARK 0x80

static const struct variant {
	enum cipher_algorithm algorithm;
	uint8_t key_len;
	const EVP_CIPHER *(*ecb)(void);
	const EVP_CIPHER *(*cbc)(void);
} variants[] = {
	{ CIPHER_DES, 8, EVP_des_ede3_ecb, EVP_des_ede3_cbc },
	{ CIPHER_DES, 16, EVP_des_ede3_ecb, EVP_des_ede3_cbc },
	{ CIPHER_DES, 24, EVP_des_ede3_ecb, EVP_des_ede3_cbc },
	{ CIPHER_AES, 16, EVP_aes_128_ecb, EVP_aes_128_cbc },
	{ CIPHER_AES, 24, EVP_aes_192_ecb, EVP_aes_192_cbc },
	{ CIPHER_AES, 32, EVP_aes_256_ecb, EVP_aes_256_cbc },
};

static const struct variant *find_variant(enum cipher_algorithm algorithm, size_t key_len)
{
	for (size_t i = 0; i < ARRAY_SIZE(variants); i++)
		if (variants[i].algorithm == algorithm && variants[i].key_len == key_len)
			return &variants[i];
	return NULL;
}

bool secret_key_is_valid(const struct secret_key *key)
{
	return find_variant(key->algorithm, key->len);
}

bool secret_key_set(struct secret_key *key, enum cipher_algorithm algorithm, struct bytes value)
{
	*key = (struct secret_key){ 0 };
	if (!find_variant(algorithm, value.len))
		return false;

	key->algorithm = algorithm;
	key->len = value.len;
	memcpy(key->value, value.data, value.len);
	return true;
}

static int run_cipher(const EVP_CIPHER *cipher, const struct secret_key *key,
		      enum cipher_direction direction, const uint8_t *iv, struct bytes in,
		      uint8_t *out)
{
	uint8_t value[SECRET_KEY_MAX];
	EVP_CIPHER_CTX *context;
	bool done;
	int len;

	if (in.len % cipher_block_size(key) || in.len > INT_MAX)
		return -EINVAL;
	if (!in.len)
		return 0;

	/* K1 K1 K1 is single DES, which OpenSSL has only in its legacy provider. */
	for (size_t i = 0; i < sizeof(value); i++)
		value[i] = key->value[i % key->len];

	context = EVP_CIPHER_CTX_new();
	done = context &&
	       EVP_CipherInit_ex2(context, cipher, value, iv, direction == CIPHER_ENCRYPT, NULL) &&
	       EVP_CIPHER_CTX_set_padding(context, 0) &&
	       EVP_CipherUpdate(context, out, &len, in.data, in.len);
	EVP_CIPHER_CTX_free(context);
	OPENSSL_cleanse(value, sizeof(value));
	return done ? 0 : -EIO;
}

int cipher_ecb(const struct secret_key *key, enum cipher_direction direction, struct bytes in,
	       uint8_t *out)
{
	const struct variant *variant = find_variant(key->algorithm, key->len);

	return variant ? run_cipher(variant->ecb(), key, direction, NULL, in, out) : -EINVAL;
}

int cipher_cbc(const struct secret_key *key, enum cipher_direction direction, const uint8_t *iv,
	       struct bytes in, uint8_t *out)
{
	static const uint8_t zero[CIPHER_BLOCK_MAX];
	const struct variant *variant = find_variant(key->algorithm, key->len);

	if (!variant)
		return -EINVAL;
	return run_cipher(variant->cbc(), key, direction, iv ? iv : zero, in, out);
}

void padding_add(struct writer *out, size_t block)
{
	write_u8(out, PADDING_MARK);
	write_fill(out, 0, (block - out->len % block) % block);
}

bool padding_remove(struct bytes *data, size_t block)
{
	size_t len = data->len;

	while (len && !data->data[len - 1])
		len--;
	if (!len || data->data[len - 1] != PADDING_MARK || data->len - len >= block)
		return false;
	data->len = len - 1;
	return true;
}
