// SPDX-License-Identifier: MIT
/* ECDSA (SEC 1 clause 4.1), with signatures in DER or in the plain format of BSI TR-03111. */
#include "jcvm/crypto/primitives/curve.h"
#include "jcvm/crypto/primitives/hash.h"
#include "jcvm/crypto/primitives/numbers.h"
#include "jcvm/crypto/signature/scheme.h"

/* A key, ready for one signature. */
struct ecdsa {
	EVP_PKEY_CTX *context;
	size_t order_size;
};

static bool is_plain(const struct operation *op)
{
	return op->algorithm.code == Signature_SIG_CIPHER_ECDSA_PLAIN;
}

static bool supports(struct algorithm algorithm)
{
	return algorithm.padding == Cipher_PAD_NULL &&
	       (algorithm.digest == MessageDigest_ALG_NULL || hash_size(algorithm.digest));
}

static void init(struct operation *op, const struct bytes *parameters)
{
	if (operation_check_parameters(op, parameters, 0) && curve_check_key(op->call, &op->key))
		operation_commit(op);
}

/* The longest signature has two numbers as long as the order, and in DER each has a sign bit. */
static size_t length(const struct operation *op)
{
	struct bytes order = op->key.components[KEY_R];
	BIGNUM *number = BN_bin2bn(order.data, order.len, NULL);
	int bits, integer_size;

	if (!number)
		return openssl_failed(op->call);

	bits = BN_num_bits(number);
	BN_free(number);
	if (is_plain(op))
		return 2 * DIV_ROUND_UP(bits, 8);

	integer_size = ASN1_object_size(false, bits / 8 + 1, V_ASN1_INTEGER);
	return ASN1_object_size(true, 2 * integer_size, V_ASN1_SEQUENCE);
}

static bool prepare(const struct operation *op, int (*begin)(EVP_PKEY_CTX *context),
		    struct ecdsa *ecdsa)
{
	EVP_PKEY *key = NULL;
	struct curve curve;

	*ecdsa = (struct ecdsa){ 0 };
	if (!curve_open(op->call, &op->key, &curve))
		return false;

	if (curve_check_value(op->call, &curve, &op->key))
		key = curve_to_pkey(&curve, &op->key);
	ecdsa->order_size = curve.order_size;
	curve_close(&curve);

	ecdsa->context = key ? EVP_PKEY_CTX_new(key, NULL) : NULL;
	EVP_PKEY_free(key);
	return (ecdsa->context && begin(ecdsa->context) > 0) || openssl_failed(op->call);
}

static bool der_to_plain(struct bytes der, size_t order_size, struct writer *plain)
{
	ECDSA_SIG *pair = d2i_ECDSA_SIG(NULL, &der.data, der.len);

	if (!pair)
		return false;

	number_write(plain, ECDSA_SIG_get0_r(pair), order_size);
	number_write(plain, ECDSA_SIG_get0_s(pair), order_size);
	ECDSA_SIG_free(pair);
	return !plain->overflow;
}

/* Returns the length, or less than 1. The caller frees @der. */
static int plain_to_der(struct bytes plain, uint8_t **der)
{
	size_t half = plain.len / 2;
	BIGNUM *r = BN_bin2bn(plain.data, half, NULL);
	BIGNUM *s = BN_bin2bn(plain.data + half, half, NULL);
	ECDSA_SIG *pair = ECDSA_SIG_new();
	int len = 0;

	if (pair && ECDSA_SIG_set0(pair, r, s)) {
		len = i2d_ECDSA_SIG(pair, der);
	} else {
		BN_free(r);
		BN_free(s);
	}
	ECDSA_SIG_free(pair);
	return len;
}

static bool sign(const struct operation *op, struct bytes hash, struct writer *signature)
{
	uint8_t der[SIGNATURE_MAX];
	size_t len = sizeof(der);
	struct ecdsa ecdsa;
	bool done = prepare(op, EVP_PKEY_sign_init, &ecdsa) &&
		    EVP_PKEY_sign(ecdsa.context, der, &len, hash.data, hash.len) > 0;

	if (done && is_plain(op))
		done = der_to_plain(bytes_of(der, len), ecdsa.order_size, signature);
	else if (done)
		write_bytes(signature, bytes_of(der, len));

	EVP_PKEY_CTX_free(ecdsa.context);
	return done || openssl_failed(op->call);
}

static bool verify_der(const struct ecdsa *ecdsa, struct bytes hash, struct bytes der)
{
	return EVP_PKEY_verify(ecdsa->context, der.data, der.len, hash.data, hash.len) == 1;
}

static bool verify_plain(const struct operation *op, const struct ecdsa *ecdsa, struct bytes hash,
			 struct bytes plain)
{
	uint8_t *der = NULL;
	bool valid;
	int len;

	if (plain.len != 2 * ecdsa->order_size)
		return false;

	len = plain_to_der(plain, &der);
	valid = len > 0 ? verify_der(ecdsa, hash, bytes_of(der, len)) : openssl_failed(op->call);
	OPENSSL_free(der);
	return valid;
}

static bool verify(const struct operation *op, struct bytes hash, struct bytes signature)
{
	struct ecdsa ecdsa;
	bool valid = prepare(op, EVP_PKEY_verify_init, &ecdsa) &&
		     (is_plain(op) ? verify_plain(op, &ecdsa, hash, signature) :
				     verify_der(&ecdsa, hash, signature));

	EVP_PKEY_CTX_free(ecdsa.context);
	return valid;
}

const struct signature_scheme ecdsa_scheme = {
	.supports = supports,
	.init = init,
	.length = length,
	.update = signature_hash_update,
	.finish = signature_hash_finish,
	.sign = sign,
	.verify = verify,
};
