// SPDX-License-Identifier: MIT
#include <openssl/core_names.h>
#include <openssl/rsa.h>

#include "jcvm/crypto/keys/generate.h"
#include "jcvm/crypto/primitives/numbers.h"

/* OpenSSL's limit for large keys. It also bounds how rare the primes that suit it can be. */
#define EXPONENT_BITS_MAX 64

static const uint8_t default_exponent[] = { 0x01, 0x00, 0x01 };

static const char *const crt_parameters[KEY_COMPONENTS] = {
	[KEY_P] = OSSL_PKEY_PARAM_RSA_FACTOR1,	     [KEY_Q] = OSSL_PKEY_PARAM_RSA_FACTOR2,
	[KEY_DP1] = OSSL_PKEY_PARAM_RSA_EXPONENT1,   [KEY_DQ1] = OSSL_PKEY_PARAM_RSA_EXPONENT2,
	[KEY_PQ] = OSSL_PKEY_PARAM_RSA_COEFFICIENT1,
};

static EVP_PKEY *generate(struct jcvm_call *call, int bits, BIGNUM *exponent)
{
	EVP_PKEY *pair = NULL;
	EVP_PKEY_CTX *context;

	if (!BN_is_odd(exponent) || BN_is_one(exponent) ||
	    BN_num_bits(exponent) > EXPONENT_BITS_MAX) {
		illegal_value(call,
			      "the public exponent must be odd, from 3, and of at most %d bits",
			      EXPONENT_BITS_MAX);
		return NULL;
	}

	/* Less than it takes, so that an install() can afford a few keys. */
	jcvm_charge(call, bits * bits / 4);

	context = EVP_PKEY_CTX_new_from_name(NULL, "RSA", NULL);
	if (!context || EVP_PKEY_keygen_init(context) <= 0 ||
	    EVP_PKEY_CTX_set_rsa_keygen_bits(context, bits) <= 0 ||
	    EVP_PKEY_CTX_set1_rsa_keygen_pubexp(context, exponent) <= 0 ||
	    EVP_PKEY_generate(context, &pair) <= 0)
		openssl_failed(call);
	EVP_PKEY_CTX_free(context);
	return pair;
}

static bool write_private(struct jcvm_call *call, const struct key *key, const EVP_PKEY *pair)
{
	size_t len = key_bytes(key);

	if (key->type == KeyBuilder_ALG_TYPE_RSA_PRIVATE)
		return number_store(call, key, KEY_MODULUS, pair, OSSL_PKEY_PARAM_RSA_N, len) &&
		       number_store(call, key, KEY_EXPONENT, pair, OSSL_PKEY_PARAM_RSA_D, len);

	for (enum key_component component = KEY_P; component <= KEY_PQ; component++)
		if (!number_store(call, key, component, pair, crt_parameters[component],
				  DIV_ROUND_UP(len, 2)))
			return false;
	return true;
}

void generate_rsa_pair(struct jcvm_call *call, const struct key *public_key,
		       const struct key *private_key)
{
	struct bytes exponent = public_key->components[KEY_EXPONENT];
	EVP_PKEY *pair = NULL;
	BIGNUM *number;

	if (!exponent.len)
		exponent = BYTES_OF_ARRAY(default_exponent);

	number = BN_bin2bn(exponent.data, exponent.len, NULL);
	if (number)
		pair = generate(call, public_key->bits, number);
	else
		openssl_failed(call);

	if (pair && write_private(call, private_key, pair) &&
	    number_store(call, public_key, KEY_MODULUS, pair, OSSL_PKEY_PARAM_RSA_N,
			 key_bytes(public_key)))
		key_write(call, public_key, KEY_EXPONENT, exponent);
	EVP_PKEY_free(pair);
	BN_free(number);
}
