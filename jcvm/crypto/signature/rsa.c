// SPDX-License-Identifier: MIT
/*
 * RSASSA-PKCS1-v1_5 and RSASSA-PSS of RFC 8017. The encodings are OpenSSL's, which has them
 * apart from its keys only in functions that it has deprecated.
 */
#define OPENSSL_SUPPRESS_DEPRECATED

#include "jcvm/crypto/primitives/rsa.h"

#include <openssl/rsa.h>
#include <openssl/x509.h>

#include "jcvm/crypto/primitives/hash.h"
#include "jcvm/crypto/signature/scheme.h"

/* The two bytes that PSS needs beside the hash and the salt. */
#define PSS_OVERHEAD 2

static bool is_pss(struct algorithm algorithm)
{
	return algorithm.padding == Cipher_PAD_PKCS1_PSS;
}

static bool supports(struct algorithm algorithm)
{
	if (algorithm.digest == MessageDigest_ALG_NULL)
		return algorithm.padding == Cipher_PAD_PKCS1;
	return hash_size(algorithm.digest) &&
	       (algorithm.padding == Cipher_PAD_PKCS1 || is_pss(algorithm));
}

static size_t length(const struct operation *op)
{
	struct rsa_modulus modulus;

	return rsa_get_modulus(op->call, &op->key, &modulus) ? modulus.len : 0;
}

/* op->parameter is the length of the salt. */
static void init(struct operation *op, const struct bytes *salt_length)
{
	size_t size = hash_size(op->algorithm.digest);
	struct rsa_modulus modulus;

	if (!operation_check_parameters(op, salt_length,
					is_pss(op->algorithm) ? sizeof(uint16_t) : 0) ||
	    !rsa_get_modulus(op->call, &op->key, &modulus))
		return;

	if (is_pss(op->algorithm)) {
		op->parameter = salt_length ? get_be16(salt_length->data) : size;
		if (size + op->parameter + PSS_OVERHEAD > DIV_ROUND_UP(modulus.bits - 1u, 8)) {
			illegal_value(op->call,
				      "the key is too short for the hash and a salt of %u",
				      op->parameter);
			return;
		}
	}
	operation_commit(op);
}

/* RFC 8017 clause 9.2, step 2. Returns the length, or less than 1. The caller frees @der. */
static int encode_digest_info(uint8_t algorithm, struct bytes hash, uint8_t **der)
{
	X509_SIG *info = X509_SIG_new();
	ASN1_OCTET_STRING *digest;
	X509_ALGOR *identifier;
	int len = 0;

	if (!info)
		return 0;

	X509_SIG_getm(info, &identifier, &digest);
	if (X509_ALGOR_set0(identifier, OBJ_nid2obj(EVP_MD_get_type(hash_md(algorithm))),
			    V_ASN1_NULL, NULL) &&
	    ASN1_OCTET_STRING_set(digest, hash.data, hash.len))
		len = i2d_X509_SIG(info, der);
	X509_SIG_free(info);
	return len;
}

/* With ALG_NULL, the applet has made the DigestInfo. */
static bool encode_pkcs1(const struct operation *op, struct bytes value, uint8_t *block,
			 size_t size)
{
	uint8_t *der = NULL;
	bool fits;

	if (op->algorithm.digest != MessageDigest_ALG_NULL) {
		int len = encode_digest_info(op->algorithm.digest, value, &der);

		if (len <= 0)
			return openssl_failed(op->call);
		value = bytes_of(der, len);
	}

	fits = RSA_padding_add_PKCS1_type_1(block, size, value.data, value.len) > 0;
	OPENSSL_free(der);
	return fits || illegal_use(op->call, "the key is too short for the hash");
}

/* OpenSSL's PSS takes the size of the modulus from a key, and nothing else. */
static RSA *key_of_size(const struct operation *op, const struct rsa_modulus *modulus)
{
	BIGNUM *n = BN_bin2bn(modulus->value, modulus->len, NULL);
	BIGNUM *e = BN_new();
	RSA *key = RSA_new();

	if (n && e && key && RSA_set0_key(key, n, e, NULL))
		return key;

	BN_free(n);
	BN_free(e);
	RSA_free(key);
	openssl_failed(op->call);
	return NULL;
}

static bool encode_pss(const struct operation *op, const struct rsa_modulus *modulus,
		       struct bytes hash, uint8_t *block)
{
	RSA *key = key_of_size(op, modulus);
	bool fits = key &&
		    RSA_padding_add_PKCS1_PSS(key, block, hash.data, hash_md(op->algorithm.digest),
					      op->parameter) > 0;

	RSA_free(key);
	return fits || illegal_use(op->call, "the key is too short for the hash and the salt");
}

static bool check_pss(const struct operation *op, const struct rsa_modulus *modulus,
		      struct bytes hash, const uint8_t *block)
{
	RSA *key = key_of_size(op, modulus);
	bool valid = key && RSA_verify_PKCS1_PSS(key, hash.data, hash_md(op->algorithm.digest),
						 block, op->parameter) > 0;

	RSA_free(key);
	return valid;
}

static bool sign(const struct operation *op, struct bytes value, struct writer *signature)
{
	uint8_t block[RSA_BYTES_MAX];
	struct rsa_modulus modulus;
	bool encoded;

	if (!rsa_get_modulus(op->call, &op->key, &modulus))
		return false;

	if (is_pss(op->algorithm))
		encoded = encode_pss(op, &modulus, value, block);
	else
		encoded = encode_pkcs1(op, value, block, modulus.len);
	return encoded && rsa_apply(op->call, &op->key, bytes_of(block, modulus.len),
				    write_space(signature, modulus.len));
}

static bool verify(const struct operation *op, struct bytes value, struct bytes signature)
{
	uint8_t block[RSA_BYTES_MAX], expected[RSA_BYTES_MAX];
	struct rsa_modulus modulus;

	if (!rsa_get_modulus(op->call, &op->key, &modulus) || signature.len != modulus.len ||
	    !rsa_is_below(signature, &modulus) || !rsa_apply(op->call, &op->key, signature, block))
		return false;

	if (is_pss(op->algorithm))
		return check_pss(op, &modulus, value, block);
	return encode_pkcs1(op, value, expected, modulus.len) &&
	       !CRYPTO_memcmp(block, expected, modulus.len);
}

const struct signature_scheme rsa_scheme = {
	.supports = supports,
	.init = init,
	.length = length,
	.update = signature_hash_update,
	.finish = signature_hash_finish,
	.sign = sign,
	.verify = verify,
};
