/* SPDX-License-Identifier: MIT */
/* javacard.security and javacardx.crypto, and the classes that make them up. */
#ifndef JCVM_CRYPTO_PACKAGES_H
#define JCVM_CRYPTO_PACKAGES_H

#include "jcvm/native.h"

extern const struct native_package javacard_security_package, javacardx_crypto_package;

/* The hidden classes of each package. Their tokens are stored. */
enum security_token {
	TOKEN_DES_KEY = 128,
	TOKEN_AES_KEY = 129,
	TOKEN_HMAC_KEY = 130,
	TOKEN_RSA_PUBLIC_KEY = 131,
	TOKEN_RSA_PRIVATE_KEY = 132,
	TOKEN_RSA_CRT_KEY = 133,
	TOKEN_EC_PUBLIC_KEY = 134,
	TOKEN_EC_PRIVATE_KEY = 135,
	TOKEN_EC_PARAMETERS = 136,
	TOKEN_MESSAGE_DIGEST = 137,
	TOKEN_INITIALIZED_DIGEST = 138,
	TOKEN_CHECKSUM = 139,
	TOKEN_RANDOM_DATA = 140,
	TOKEN_SIGNATURE = 141,
	TOKEN_KEY_AGREEMENT = 142,
	TOKEN_ONE_SHOT_POOL = 143,
};

enum crypto_token {
	TOKEN_CIPHER = 128,
	TOKEN_AEAD_CIPHER = 129,
};

extern const struct native_class security_des_key, security_aes_key, security_hmac_key,
	security_rsa_public_key, security_rsa_private_key, security_rsa_crt_key,
	security_ec_public_key, security_ec_private_key, security_ec_parameters,
	security_key_builder, security_key_pair, security_one_shot_pool;

/* An abstract class has the factory methods, and a hidden one stands behind its instances. */
extern const struct native_class security_digest_factory, security_digest,
	security_initialized_digest, security_digest_one_shot, security_initialized_digest_one_shot,
	security_checksum_factory, security_checksum, security_random_factory, security_random,
	security_random_one_shot, security_signature_factory, security_signature,
	security_signature_one_shot, security_agreement_factory, security_agreement;

extern const struct native_class crypto_cipher_factory, crypto_cipher, crypto_aead_cipher,
	crypto_cipher_one_shot;

#endif
