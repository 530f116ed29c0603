// SPDX-License-Identifier: MIT
#include "jcvm/crypto/packages.h"

#include "jcvm/api/javacard.security.h"
#include "jcvm/api/javacardx.crypto.h"

static const struct native_class *const security_classes[] = {
	&security_aes_key,
	&security_agreement,
	&security_agreement_factory,
	&security_checksum,
	&security_checksum_factory,
	&security_des_key,
	&security_digest,
	&security_digest_factory,
	&security_digest_one_shot,
	&security_ec_parameters,
	&security_ec_private_key,
	&security_ec_public_key,
	&security_hmac_key,
	&security_initialized_digest,
	&security_initialized_digest_one_shot,
	&security_key_builder,
	&security_key_pair,
	&security_one_shot_pool,
	&security_random,
	&security_random_factory,
	&security_random_one_shot,
	&security_rsa_crt_key,
	&security_rsa_private_key,
	&security_rsa_public_key,
	&security_signature,
	&security_signature_factory,
	&security_signature_one_shot,
	NULL,
};

static const struct native_class *const crypto_classes[] = {
	&crypto_aead_cipher, &crypto_cipher, &crypto_cipher_factory, &crypto_cipher_one_shot, NULL,
};

const struct native_package javacard_security_package = { &api_javacard_security,
							  security_classes };
const struct native_package javacardx_crypto_package = { &api_javacardx_crypto, crypto_classes };
