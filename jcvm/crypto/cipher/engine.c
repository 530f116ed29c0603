// SPDX-License-Identifier: MIT
#include "jcvm/crypto/cipher/engine.h"

#include <openssl/crypto.h>

static const struct family {
	uint8_t code;
	uint8_t key_type;
	const struct cipher_engine *engine;
} families[] = {
	{ Cipher_CIPHER_DES_CBC, KeyBuilder_ALG_TYPE_DES, &block_engine },
	{ Cipher_CIPHER_DES_ECB, KeyBuilder_ALG_TYPE_DES, &block_engine },
	{ Cipher_CIPHER_AES_CBC, KeyBuilder_ALG_TYPE_AES, &block_engine },
	{ Cipher_CIPHER_AES_ECB, KeyBuilder_ALG_TYPE_AES, &block_engine },
	{ CODE_AES_CTR, KeyBuilder_ALG_TYPE_AES, &counter_engine },
	{ CODE_AES_GCM, KeyBuilder_ALG_TYPE_AES, &aead_engine },
	{ CODE_AES_CCM, KeyBuilder_ALG_TYPE_AES, &aead_engine },
	{ Cipher_CIPHER_RSA, ANY_RSA_KEY, &rsa_engine },
};

const struct named_algorithm cipher_constants[] = {
	{ Cipher_ALG_DES_CBC_NOPAD, Cipher_CIPHER_DES_CBC, Cipher_PAD_NOPAD, 0 },
	{ Cipher_ALG_DES_CBC_ISO9797_M1, Cipher_CIPHER_DES_CBC, Cipher_PAD_ISO9797_M1, 0 },
	{ Cipher_ALG_DES_CBC_ISO9797_M2, Cipher_CIPHER_DES_CBC, Cipher_PAD_ISO9797_M2, 0 },
	{ Cipher_ALG_DES_CBC_PKCS5, Cipher_CIPHER_DES_CBC, Cipher_PAD_PKCS5, 0 },
	{ Cipher_ALG_DES_ECB_NOPAD, Cipher_CIPHER_DES_ECB, Cipher_PAD_NOPAD, 0 },
	{ Cipher_ALG_DES_ECB_ISO9797_M1, Cipher_CIPHER_DES_ECB, Cipher_PAD_ISO9797_M1, 0 },
	{ Cipher_ALG_DES_ECB_ISO9797_M2, Cipher_CIPHER_DES_ECB, Cipher_PAD_ISO9797_M2, 0 },
	{ Cipher_ALG_DES_ECB_PKCS5, Cipher_CIPHER_DES_ECB, Cipher_PAD_PKCS5, 0 },
	{ Cipher_ALG_AES_BLOCK_128_CBC_NOPAD, Cipher_CIPHER_AES_CBC, Cipher_PAD_NOPAD, 0 },
	{ Cipher_ALG_AES_CBC_ISO9797_M1, Cipher_CIPHER_AES_CBC, Cipher_PAD_ISO9797_M1, 0 },
	{ Cipher_ALG_AES_CBC_ISO9797_M2, Cipher_CIPHER_AES_CBC, Cipher_PAD_ISO9797_M2, 0 },
	{ Cipher_ALG_AES_CBC_PKCS5, Cipher_CIPHER_AES_CBC, Cipher_PAD_PKCS5, 0 },
	{ Cipher_ALG_AES_BLOCK_128_ECB_NOPAD, Cipher_CIPHER_AES_ECB, Cipher_PAD_NOPAD, 0 },
	{ Cipher_ALG_AES_ECB_ISO9797_M1, Cipher_CIPHER_AES_ECB, Cipher_PAD_ISO9797_M1, 0 },
	{ Cipher_ALG_AES_ECB_ISO9797_M2, Cipher_CIPHER_AES_ECB, Cipher_PAD_ISO9797_M2, 0 },
	{ Cipher_ALG_AES_ECB_PKCS5, Cipher_CIPHER_AES_ECB, Cipher_PAD_PKCS5, 0 },
	{ Cipher_ALG_RSA_NOPAD, Cipher_CIPHER_RSA, Cipher_PAD_NOPAD, 0 },
	{ Cipher_ALG_RSA_PKCS1, Cipher_CIPHER_RSA, Cipher_PAD_PKCS1, 0 },
	{ Cipher_ALG_RSA_PKCS1_OAEP, Cipher_CIPHER_RSA, Cipher_PAD_PKCS1_OAEP, 0 },
	{ Cipher_ALG_AES_CTR, CODE_AES_CTR, Cipher_PAD_NOPAD, 0 },
	{ AEADCipher_ALG_AES_GCM, CODE_AES_GCM, Cipher_PAD_NULL, 0 },
	{ AEADCipher_ALG_AES_CCM, CODE_AES_CCM, Cipher_PAD_NULL, 0 },
	{ 0 },
};

static const struct family *find_family(uint8_t code)
{
	for (size_t i = 0; i < ARRAY_SIZE(families); i++)
		if (families[i].code == code)
			return &families[i];
	return NULL;
}

const struct cipher_engine *cipher_engine_for(struct algorithm algorithm)
{
	const struct family *family = find_family(algorithm.code);

	return family && family->engine->has_padding(algorithm.padding) ? family->engine : NULL;
}

const struct cipher_engine *cipher_open(struct jcvm_call *call, jref object, struct operation *op)
{
	const struct cipher_engine *engine;

	if (!operation_open(call, object, op))
		return NULL;

	engine = cipher_engine_for(op->algorithm);
	if (!engine)
		state_damaged(call);
	return engine;
}

static bool check_key_and_mode(const struct operation *op)
{
	const struct family *family = find_family(op->algorithm.code);

	if (op->mode != Cipher_MODE_ENCRYPT && op->mode != Cipher_MODE_DECRYPT)
		return illegal_value(op->call, "a Cipher has no mode %u", op->mode);
	return operation_check_key_type(op, family ? family->key_type : 0);
}

const struct cipher_engine *cipher_open_with_key(struct jcvm_call *call, jref object,
						 struct operation *op)
{
	const struct cipher_engine *engine = cipher_open(call, object, op);

	return engine && operation_read_key(op) && check_key_and_mode(op) ? engine : NULL;
}

bool cipher_take_key(struct operation *op)
{
	return operation_take_key(op, arg_ref(op->call, 1), arg_byte(op->call, 2)) &&
	       check_key_and_mode(op);
}

bool cipher_run_step(const struct cipher_engine *engine, const struct operation *op,
		     struct cipher_step *step)
{
	step->out = OPENSSL_malloc(step->in.len + RSA_BYTES_MAX);
	if (!step->out)
		return openssl_failed(op->call);

	operation_charge(op, step->in.len);
	engine->process(op, step);
	if (op->call->threw)
		operation_end(op);
	return !op->call->threw;
}

void cipher_release_step(struct cipher_step *step)
{
	OPENSSL_clear_free(step->out, step->in.len + RSA_BYTES_MAX);
}
