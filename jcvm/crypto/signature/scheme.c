// SPDX-License-Identifier: MIT
#include "jcvm/crypto/signature/scheme.h"

#include "jcvm/crypto/collected.h"
#include "jcvm/crypto/digest.h"

/* Indexed by SIG_CIPHER_* constants. */
static const struct family {
	uint8_t key_type;
	const struct signature_scheme *scheme;
} families[] = {
	[Signature_SIG_CIPHER_DES_MAC4] = { KeyBuilder_ALG_TYPE_DES, &cbc_mac_scheme },
	[Signature_SIG_CIPHER_DES_MAC8] = { KeyBuilder_ALG_TYPE_DES, &cbc_mac_scheme },
	[Signature_SIG_CIPHER_AES_MAC128] = { KeyBuilder_ALG_TYPE_AES, &cbc_mac_scheme },
	[Signature_SIG_CIPHER_AES_CMAC128] = { KeyBuilder_ALG_TYPE_AES, &cmac_scheme },
	[Signature_SIG_CIPHER_HMAC] = { KeyBuilder_ALG_TYPE_HMAC, &hmac_scheme },
	[Signature_SIG_CIPHER_RSA] = { ANY_RSA_KEY, &rsa_scheme },
	[Signature_SIG_CIPHER_ECDSA] = { ANY_EC_KEY, &ecdsa_scheme },
	[Signature_SIG_CIPHER_ECDSA_PLAIN] = { ANY_EC_KEY, &ecdsa_scheme },
};

#define NAMED(name, code, padding, digest)                                               \
	{                                                                                \
		Signature_ALG_##name, Signature_SIG_CIPHER_##code, Cipher_PAD_##padding, \
			MessageDigest_##digest                                           \
	}

const struct named_algorithm signature_constants[] = {
	NAMED(DES_MAC4_NOPAD, DES_MAC4, NOPAD, ALG_NULL),
	NAMED(DES_MAC8_NOPAD, DES_MAC8, NOPAD, ALG_NULL),
	NAMED(DES_MAC4_ISO9797_M1, DES_MAC4, ISO9797_M1, ALG_NULL),
	NAMED(DES_MAC8_ISO9797_M1, DES_MAC8, ISO9797_M1, ALG_NULL),
	NAMED(DES_MAC4_ISO9797_M2, DES_MAC4, ISO9797_M2, ALG_NULL),
	NAMED(DES_MAC8_ISO9797_M2, DES_MAC8, ISO9797_M2, ALG_NULL),
	NAMED(DES_MAC4_PKCS5, DES_MAC4, PKCS5, ALG_NULL),
	NAMED(DES_MAC8_PKCS5, DES_MAC8, PKCS5, ALG_NULL),
	NAMED(DES_MAC4_ISO9797_1_M1_ALG3, DES_MAC4, ISO9797_1_M1_ALG3, ALG_NULL),
	NAMED(DES_MAC8_ISO9797_1_M1_ALG3, DES_MAC8, ISO9797_1_M1_ALG3, ALG_NULL),
	NAMED(DES_MAC4_ISO9797_1_M2_ALG3, DES_MAC4, ISO9797_1_M2_ALG3, ALG_NULL),
	NAMED(DES_MAC8_ISO9797_1_M2_ALG3, DES_MAC8, ISO9797_1_M2_ALG3, ALG_NULL),
	NAMED(AES_MAC_128_NOPAD, AES_MAC128, NOPAD, ALG_NULL),
	NAMED(AES_CMAC_128, AES_CMAC128, ISO9797_M2, ALG_NULL),
	NAMED(HMAC_MD5, HMAC, NULL, ALG_MD5),
	NAMED(HMAC_SHA1, HMAC, NULL, ALG_SHA),
	NAMED(HMAC_SHA_256, HMAC, NULL, ALG_SHA_256),
	NAMED(HMAC_SHA_384, HMAC, NULL, ALG_SHA_384),
	NAMED(HMAC_SHA_512, HMAC, NULL, ALG_SHA_512),
	NAMED(RSA_MD5_PKCS1, RSA, PKCS1, ALG_MD5),
	NAMED(RSA_SHA_PKCS1, RSA, PKCS1, ALG_SHA),
	NAMED(RSA_SHA_224_PKCS1, RSA, PKCS1, ALG_SHA_224),
	NAMED(RSA_SHA_256_PKCS1, RSA, PKCS1, ALG_SHA_256),
	NAMED(RSA_SHA_384_PKCS1, RSA, PKCS1, ALG_SHA_384),
	NAMED(RSA_SHA_512_PKCS1, RSA, PKCS1, ALG_SHA_512),
	NAMED(RSA_MD5_PKCS1_PSS, RSA, PKCS1_PSS, ALG_MD5),
	NAMED(RSA_SHA_PKCS1_PSS, RSA, PKCS1_PSS, ALG_SHA),
	NAMED(RSA_SHA_224_PKCS1_PSS, RSA, PKCS1_PSS, ALG_SHA_224),
	NAMED(RSA_SHA_256_PKCS1_PSS, RSA, PKCS1_PSS, ALG_SHA_256),
	NAMED(RSA_SHA_384_PKCS1_PSS, RSA, PKCS1_PSS, ALG_SHA_384),
	NAMED(RSA_SHA_512_PKCS1_PSS, RSA, PKCS1_PSS, ALG_SHA_512),
	NAMED(ECDSA_SHA, ECDSA, NULL, ALG_SHA),
	NAMED(ECDSA_SHA_224, ECDSA, NULL, ALG_SHA_224),
	NAMED(ECDSA_SHA_256, ECDSA, NULL, ALG_SHA_256),
	NAMED(ECDSA_SHA_384, ECDSA, NULL, ALG_SHA_384),
	NAMED(ECDSA_SHA_512, ECDSA, NULL, ALG_SHA_512),
	{ 0 },
};

const struct signature_scheme *signature_scheme_for(struct algorithm algorithm)
{
	const struct signature_scheme *scheme = NULL;

	if (algorithm.code < ARRAY_SIZE(families))
		scheme = families[algorithm.code].scheme;
	return scheme && scheme->supports(algorithm) ? scheme : NULL;
}

bool signature_check_key_and_mode(const struct operation *op)
{
	const struct family *family = &families[op->algorithm.code];

	if (op->mode != Signature_MODE_SIGN && op->mode != Signature_MODE_VERIFY)
		return illegal_value(op->call, "a Signature has no mode %u", op->mode);
	if (!operation_check_key_type(op, family->key_type))
		return false;
	if (family->scheme->sign && key_is_public(&op->key) != (op->mode == Signature_MODE_VERIFY))
		return illegal_value(op->call, "a private key signs, and a public key verifies");
	return true;
}

bool signature_hash_update(const struct operation *op, struct bytes data)
{
	if (op->algorithm.digest == MessageDigest_ALG_NULL)
		return collected_add(op, data, SIGNATURE_MAX);
	return digest_update(op, data);
}

bool signature_hash_finish(const struct operation *op, struct bytes data, struct writer *value)
{
	if (op->algorithm.digest != MessageDigest_ALG_NULL)
		return digest_finish(op, data, value);
	return collected_finish(op, data, value) &&
	       (value->len || illegal_use(op->call, "there is no input"));
}
