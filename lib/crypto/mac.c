// SPDX-License-Identifier: MIT
#include "lib/crypto/mac.h"

#include <errno.h>
#include <openssl/evp.h>
#include <stdio.h>

#define CHUNK_SIZE 1024

/* Enciphers whole blocks, of which only the last is kept, in @chain. */
static int chain_blocks(const struct secret_key *key, struct bytes blocks, uint8_t *chain)
{
	struct reader in = reader_of(blocks);
	size_t block = cipher_block_size(key);
	uint8_t ciphered[CHUNK_SIZE];

	while (in.left) {
		size_t len = MIN(in.left, sizeof(ciphered));
		int ret = cipher_cbc(key, CIPHER_ENCRYPT, chain, read_bytes(&in, len), ciphered);

		if (ret)
			return ret;
		memcpy(chain, ciphered + len - block, block);
	}
	return 0;
}

static int chained_mac(const struct secret_key *key, const struct secret_key *last_key,
		       enum mac_padding padding, const uint8_t *iv, struct bytes data, uint8_t *mac)
{
	uint8_t chain[CIPHER_BLOCK_MAX] = { 0 };
	uint8_t last[CIPHER_BLOCK_MAX] = { 0 };
	size_t block = cipher_block_size(key);
	size_t tail = data.len % block;
	struct writer out = writer_of(last, block);
	struct reader in = reader_of(data);
	int ret;

	if (iv)
		memcpy(chain, iv, block);
	if (padding == MAC_PAD_METHOD_1 && data.len && !tail)
		tail = block;

	ret = chain_blocks(key, read_bytes(&in, data.len - tail), chain);
	if (ret)
		return ret;

	write_bytes(&out, read_rest(&in));
	if (padding == MAC_PAD_METHOD_2)
		padding_add(&out, block);
	return cipher_cbc(last_key, CIPHER_ENCRYPT, chain, bytes_of(last, block), mac);
}

int mac_cbc(const struct secret_key *key, enum mac_padding padding, const uint8_t *iv,
	    struct bytes data, uint8_t *mac)
{
	return chained_mac(key, key, padding, iv, data, mac);
}

int mac_retail(const struct secret_key *key, enum mac_padding padding, const uint8_t *iv,
	       struct bytes data, uint8_t *mac)
{
	struct secret_key single;

	if (key->algorithm != CIPHER_DES)
		return -EINVAL;
	secret_key_set(&single, CIPHER_DES, bytes_of(key->value, DES_BLOCK));
	return chained_mac(&single, key, padding, iv, data, mac);
}

int mac_cmac(const struct secret_key *key, struct bytes data, uint8_t *mac)
{
	char cipher[sizeof("AES-2040-CBC")];

	if (key->algorithm != CIPHER_AES || !secret_key_is_valid(key))
		return -EINVAL;

	snprintf(cipher, sizeof(cipher), "AES-%d-CBC", key->len * 8);
	if (!EVP_Q_mac(NULL, "CMAC", NULL, cipher, NULL, key->value, key->len, data.data, data.len,
		       mac, AES_BLOCK, NULL))
		return -EIO;
	return 0;
}

bool mac_matches(const uint8_t *mac, struct bytes received)
{
	return !CRYPTO_memcmp(mac, received.data, received.len);
}
