// SPDX-License-Identifier: MIT
#include "runtime/naa/ecies.h"

#include <openssl/core_names.h>
#include <openssl/evp.h>
#include <openssl/kdf.h>

#define COORDINATE_SIZE 32
#define MAC_TAG_SIZE	8

/* SEC 1 clause 2.3.3 */
#define POINT_MAX	 (1 + 2 * COORDINATE_SIZE)
#define POINT_COMPRESSED 0x02

/* Annex C.3.4: what the key derivation yields, in this order. */
struct derived_keys {
	uint8_t encryption[16];
	uint8_t counter_block[16];
	uint8_t mac[32];
};

EVP_PKEY *ecies_generate_key(enum protection_scheme scheme)
{
	if (scheme == SCHEME_PROFILE_A)
		return EVP_PKEY_Q_keygen(NULL, NULL, "X25519");
	return EVP_PKEY_Q_keygen(NULL, NULL, "EC", "P-256");
}

static bool write_public_key(enum protection_scheme scheme, EVP_PKEY *key, struct writer *out)
{
	uint8_t point[POINT_MAX];
	size_t len;

	if (!EVP_PKEY_get_octet_string_param(key, OSSL_PKEY_PARAM_ENCODED_PUBLIC_KEY, point,
					     sizeof(point), &len))
		return false;
	if (scheme == SCHEME_PROFILE_B && len == POINT_MAX) {
		point[0] = POINT_COMPRESSED | (point[POINT_MAX - 1] & 1);
		len = 1 + COORDINATE_SIZE;
	}
	write_bytes(out, bytes_of(point, len));
	return !out->overflow;
}

static bool agree(EVP_PKEY *ephemeral, struct bytes home_key, uint8_t secret[COORDINATE_SIZE])
{
	EVP_PKEY_CTX *context = EVP_PKEY_CTX_new(ephemeral, NULL);
	EVP_PKEY *home = EVP_PKEY_new();
	size_t len = COORDINATE_SIZE;
	bool done = context && home && EVP_PKEY_copy_parameters(home, ephemeral) > 0 &&
		    EVP_PKEY_set1_encoded_public_key(home, home_key.data, home_key.len) > 0 &&
		    EVP_PKEY_derive_init(context) > 0 &&
		    EVP_PKEY_derive_set_peer(context, home) > 0 &&
		    EVP_PKEY_derive(context, secret, &len) > 0;

	EVP_PKEY_free(home);
	EVP_PKEY_CTX_free(context);
	return done;
}

static bool derive_keys(uint8_t secret[COORDINATE_SIZE], struct bytes public_key,
			struct derived_keys *keys)
{
	char digest[] = "SHA256";
	const OSSL_PARAM parameters[] = {
		OSSL_PARAM_utf8_string(OSSL_KDF_PARAM_DIGEST, digest, strlen(digest)),
		OSSL_PARAM_octet_string(OSSL_KDF_PARAM_KEY, secret, COORDINATE_SIZE),
		OSSL_PARAM_octet_string(OSSL_KDF_PARAM_INFO, (void *)public_key.data,
					public_key.len),
		OSSL_PARAM_END,
	};
	EVP_KDF *kdf = EVP_KDF_fetch(NULL, OSSL_KDF_NAME_X963KDF, NULL);
	EVP_KDF_CTX *context = EVP_KDF_CTX_new(kdf);
	bool done = context &&
		    EVP_KDF_derive(context, (uint8_t *)keys, sizeof(*keys), parameters) > 0;

	EVP_KDF_CTX_free(context);
	EVP_KDF_free(kdf);
	return done;
}

static bool write_ciphertext_and_tag(const struct derived_keys *keys, struct bytes plaintext,
				     struct writer *out)
{
	uint8_t *ciphertext = write_space(out, plaintext.len);
	EVP_CIPHER_CTX *aes = EVP_CIPHER_CTX_new();
	uint8_t tag[EVP_MAX_MD_SIZE];
	int len;
	bool done = ciphertext && aes &&
		    EVP_EncryptInit_ex2(aes, EVP_aes_128_ctr(), keys->encryption,
					keys->counter_block, NULL) &&
		    EVP_EncryptUpdate(aes, ciphertext, &len, plaintext.data, plaintext.len) &&
		    EVP_Q_mac(NULL, "HMAC", NULL, "SHA256", NULL, keys->mac, sizeof(keys->mac),
			      ciphertext, plaintext.len, tag, sizeof(tag), NULL);

	if (done)
		write_bytes(out, bytes_of(tag, MAC_TAG_SIZE));
	EVP_CIPHER_CTX_free(aes);
	return done;
}

bool ecies_conceal(enum protection_scheme scheme, EVP_PKEY *ephemeral, struct bytes home_key,
		   struct bytes plaintext, struct writer *out)
{
	uint8_t secret[COORDINATE_SIZE];
	struct derived_keys keys;
	size_t start = out->len;
	bool done = write_public_key(scheme, ephemeral, out) &&
		    agree(ephemeral, home_key, secret) &&
		    derive_keys(secret, bytes_of(out->data + start, out->len - start), &keys) &&
		    write_ciphertext_and_tag(&keys, plaintext, out);

	explicit_bzero(secret, sizeof(secret));
	explicit_bzero(&keys, sizeof(keys));
	return done;
}
