// SPDX-License-Identifier: MIT
/* MAC algorithms 1 and 3 of ISO/IEC 9797-1. */
#include <openssl/crypto.h>

#include "jcvm/crypto/primitives/padding.h"
#include "jcvm/crypto/signature/scheme.h"
#include "lib/crypto/mac.h"

#define SHORT_MAC_SIZE 4

/* The last block so far is always held, because algorithm 3 treats it differently. */
struct chain {
	uint8_t value[CIPHER_BLOCK_MAX];
	uint8_t held[2 * CIPHER_BLOCK_MAX]; /* with room for the padding */
	size_t held_len;
};

static const struct work_type chain_work = { sizeof(struct chain), NULL };

static uint8_t padding_method(struct algorithm algorithm)
{
	if (algorithm.padding == Cipher_PAD_ISO9797_1_M1_ALG3)
		return Cipher_PAD_ISO9797_M1;
	if (algorithm.padding == Cipher_PAD_ISO9797_1_M2_ALG3)
		return Cipher_PAD_ISO9797_M2;
	return algorithm.padding;
}

static bool is_algorithm_3(struct algorithm algorithm)
{
	return padding_method(algorithm) != algorithm.padding;
}

static bool supports(struct algorithm algorithm)
{
	if (algorithm.code == Signature_SIG_CIPHER_AES_MAC128 && is_algorithm_3(algorithm))
		return false;
	return algorithm.digest == MessageDigest_ALG_NULL &&
	       block_padding_is_known(padding_method(algorithm));
}

static size_t length(const struct operation *op)
{
	if (op->algorithm.code == Signature_SIG_CIPHER_DES_MAC4)
		return SHORT_MAC_SIZE;
	return key_block_size(&op->key);
}

static void init(struct operation *op, const struct bytes *iv)
{
	struct chain *chain;

	if (is_algorithm_3(op->algorithm) && op->key.bits != KeyBuilder_LENGTH_DES3_2KEY) {
		illegal_value(op->call, "MAC algorithm 3 needs a key of 16 bytes");
		return;
	}
	if (!operation_check_parameters(op, iv, key_block_size(&op->key)) ||
	    !operation_commit(op) || !iv)
		return;

	chain = operation_work(op, &chain_work);
	if (chain)
		memcpy(chain->value, iv->data, iv->len);
}

/* @blocks is whole blocks, which the padding method here leaves as they are. */
static bool absorb(const struct operation *op, struct chain *chain, struct bytes blocks,
		   bool are_last)
{
	struct secret_key secret;
	int ret;

	if (!blocks.len)
		return true;

	key_copy_secret(&op->key, &secret);
	if (is_algorithm_3(op->algorithm) && !are_last)
		secret.len = DES_BLOCK;

	if (is_algorithm_3(op->algorithm) && are_last)
		ret = mac_retail(&secret, MAC_PAD_METHOD_1, chain->value, blocks, chain->value);
	else
		ret = mac_cbc(&secret, MAC_PAD_METHOD_1, chain->value, blocks, chain->value);
	OPENSSL_cleanse(&secret, sizeof(secret));
	return !ret || openssl_failed(op->call);
}

static void hold(struct chain *chain, struct reader *in, size_t block)
{
	size_t len = MIN(in->left, block - chain->held_len);

	read_into(in, chain->held + chain->held_len, len);
	chain->held_len += len;
}

static struct chain *feed(const struct operation *op, struct bytes data)
{
	struct chain *chain = operation_work(op, &chain_work);
	size_t block = key_block_size(&op->key);
	struct reader in = reader_of(data);

	if (!chain)
		return NULL;

	operation_charge(op, data.len);
	hold(chain, &in, block);
	if (!in.left)
		return chain;

	if (!absorb(op, chain, bytes_of(chain->held, block), false) ||
	    !absorb(op, chain, read_bytes(&in, (in.left - 1) / block * block), false))
		return NULL;

	chain->held_len = 0;
	hold(chain, &in, block);
	return chain;
}

static bool update(const struct operation *op, struct bytes data)
{
	return feed(op, data);
}

static bool finish(const struct operation *op, struct bytes data, struct writer *value)
{
	struct chain *chain = feed(op, data);
	size_t block = key_block_size(&op->key);
	struct writer last;

	if (!chain)
		return false;

	last = WRITER_OF_ARRAY(chain->held);
	last.len = chain->held_len;
	block_padding_add(&last, padding_method(op->algorithm), block, !last.len);
	if (!last.len)
		return illegal_use(op->call, "there is no input");
	if (last.len % block)
		return illegal_use(op->call, "the input is not whole blocks of %zu bytes", block);
	if (!absorb(op, chain, writer_bytes(&last), true))
		return false;

	write_bytes(value, bytes_of(chain->value, length(op)));
	return true;
}

const struct signature_scheme cbc_mac_scheme = {
	.supports = supports,
	.init = init,
	.length = length,
	.update = update,
	.finish = finish,
};
