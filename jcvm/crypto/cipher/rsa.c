// SPDX-License-Identifier: MIT
/*
 * RSA without padding, and RSAES-PKCS1-v1_5 and RSAES-OAEP of RFC 8017. The paddings are
 * OpenSSL's, which has them apart from its keys only in functions that it has deprecated.
 */
#define OPENSSL_SUPPRESS_DEPRECATED

#include "jcvm/crypto/primitives/rsa.h"

#include <openssl/evp.h>
#include <openssl/rsa.h>

#include "jcvm/crypto/cipher/engine.h"
#include "jcvm/crypto/collected.h"

/* It serves for the label, which is empty, and for MGF1. NULL for other paddings. */
static const EVP_MD *oaep_hash(uint8_t padding)
{
	switch (padding) {
	case Cipher_PAD_PKCS1_OAEP:
		return EVP_sha1();
	case Cipher_PAD_PKCS1_OAEP_SHA224:
		return EVP_sha224();
	case Cipher_PAD_PKCS1_OAEP_SHA256:
		return EVP_sha256();
	case Cipher_PAD_PKCS1_OAEP_SHA384:
		return EVP_sha384();
	case Cipher_PAD_PKCS1_OAEP_SHA512:
		return EVP_sha512();
	default:
		return NULL;
	}
}

static bool has_padding(uint8_t padding)
{
	return padding == Cipher_PAD_NOPAD || padding == Cipher_PAD_PKCS1 || oaep_hash(padding);
}

/* The other way round, the cipher makes and opens signatures. */
static bool is_for_secrecy(const struct operation *op)
{
	return cipher_is_encrypting(op) == key_is_public(&op->key);
}

static void init(const struct operation *op, const struct bytes *parameters)
{
	struct rsa_modulus modulus;

	if (oaep_hash(op->algorithm.padding) && !is_for_secrecy(op))
		illegal_value(op->call,
			      "OAEP encrypts only with a public key, and decrypts only with "
			      "a private one");
	else if (operation_check_parameters(op, parameters, 0) &&
		 rsa_get_modulus(op->call, &op->key, &modulus))
		operation_commit(op);
}

/* A block is as long as the modulus, or as the key if that has room for a longer one. */
static bool apply(const struct operation *op, const struct rsa_modulus *modulus, struct bytes block,
		  uint8_t *out)
{
	if (block.len != modulus->len && block.len != key_bytes(&op->key))
		return illegal_use(op->call, "the input has %zu bytes, and the modulus %zu",
				   block.len, modulus->len);
	if (!rsa_is_below(block, modulus))
		return illegal_use(op->call, "the input is not below the modulus");
	return rsa_apply(op->call, &op->key, block, out);
}

static bool add_padding(const struct operation *op, struct bytes message, uint8_t *block,
			size_t size)
{
	const EVP_MD *hash = oaep_hash(op->algorithm.padding);

	if (hash)
		return RSA_padding_add_PKCS1_OAEP_mgf1(block, size, message.data, message.len, NULL,
						       0, hash, hash) > 0;
	if (is_for_secrecy(op))
		return RSA_padding_add_PKCS1_type_2(block, size, message.data, message.len) > 0;
	return RSA_padding_add_PKCS1_type_1(block, size, message.data, message.len) > 0;
}

/* The length of the message, or -1. */
static int remove_padding(const struct operation *op, const uint8_t *block, size_t size,
			  uint8_t *message)
{
	const EVP_MD *hash = oaep_hash(op->algorithm.padding);

	if (hash)
		return RSA_padding_check_PKCS1_OAEP_mgf1(message, size, block, size, size, NULL, 0,
							 hash, hash);
	if (is_for_secrecy(op))
		return RSA_padding_check_PKCS1_type_2(message, size, block, size, size);
	return RSA_padding_check_PKCS1_type_1(message, size, block, size, size);
}

/* True if the output is in @step, and fits. @block is scratch space. */
static bool transform(const struct operation *op, struct bytes in, uint8_t *block,
		      struct cipher_step *step)
{
	struct rsa_modulus modulus;
	int len;

	if (!rsa_get_modulus(op->call, &op->key, &modulus))
		return false;

	if (op->algorithm.padding == Cipher_PAD_NOPAD)
		return apply(op, &modulus, in, step->out) && step_fits(step, in.len);

	if (cipher_is_encrypting(op)) {
		if (!add_padding(op, in, block, modulus.len))
			return illegal_use(op->call, "%zu bytes leave no room for the padding",
					   in.len);
		return apply(op, &modulus, bytes_of(block, modulus.len), step->out) &&
		       step_fits(step, modulus.len);
	}

	if (!apply(op, &modulus, in, block))
		return false;
	len = remove_padding(op, block + in.len - modulus.len, modulus.len, step->out);
	if (len < 0)
		return illegal_use(op->call, "the decrypted block does not have its padding");
	return step_fits(step, len);
}

static void process(const struct operation *op, struct cipher_step *step)
{
	uint8_t message[RSA_BYTES_MAX], block[RSA_BYTES_MAX];
	struct writer in = WRITER_OF_ARRAY(message);

	if (!step->is_last) {
		collected_add(op, step->in, key_bytes(&op->key));
		return;
	}

	if (collected_finish(op, step->in, &in) && transform(op, writer_bytes(&in), block, step))
		operation_end(op);
	OPENSSL_cleanse(message, sizeof(message));
	OPENSSL_cleanse(block, sizeof(block));
}

const struct cipher_engine rsa_engine = { has_padding, init, process };
