// SPDX-License-Identifier: MIT
/* DES, triple DES and AES in the ECB and CBC modes. */
#include <openssl/crypto.h>

#include "jcvm/crypto/cipher/engine.h"
#include "jcvm/crypto/primitives/padding.h"

struct blocks {
	uint8_t chain[CIPHER_BLOCK_MAX];
	uint8_t held[CIPHER_BLOCK_MAX];
	size_t held_len;
	bool has_input;
};

static const struct work_type blocks_work = { sizeof(struct blocks), NULL };

static bool is_chained(const struct operation *op)
{
	return op->algorithm.code == Cipher_CIPHER_DES_CBC ||
	       op->algorithm.code == Cipher_CIPHER_AES_CBC;
}

static bool removes_padding(const struct operation *op)
{
	return !cipher_is_encrypting(op) && block_padding_is_removable(op->algorithm.padding);
}

static void init(const struct operation *op, const struct bytes *iv)
{
	struct blocks *blocks;

	if (!operation_check_parameters(op, iv, is_chained(op) ? key_block_size(&op->key) : 0) ||
	    !operation_commit(op) || !iv)
		return;

	blocks = operation_work(op, &blocks_work);
	if (blocks)
		memcpy(blocks->chain, iv->data, iv->len);
}

/* In place. @chain goes from the block of ciphertext before the data to its last one. */
static bool transform(const struct operation *op, uint8_t *chain, uint8_t *data, size_t len)
{
	bool encrypting = cipher_is_encrypting(op);
	enum cipher_direction direction = encrypting ? CIPHER_ENCRYPT : CIPHER_DECRYPT;
	size_t block = key_block_size(&op->key);
	uint8_t last_in[CIPHER_BLOCK_MAX];
	struct secret_key secret;
	int ret;

	if (!len)
		return true;

	memcpy(last_in, data + len - block, block);
	key_copy_secret(&op->key, &secret);
	if (is_chained(op))
		ret = cipher_cbc(&secret, direction, chain, bytes_of(data, len), data);
	else
		ret = cipher_ecb(&secret, direction, bytes_of(data, len), data);
	memcpy(chain, encrypting ? data + len - block : last_in, block);

	OPENSSL_cleanse(&secret, sizeof(secret));
	OPENSSL_cleanse(last_in, sizeof(last_in));
	return !ret || openssl_failed(op->call);
}

/* A block that may turn out to be the padding is held back. */
static void go_on(const struct operation *op, struct blocks *blocks, struct cipher_step *step,
		  size_t len)
{
	size_t block = key_block_size(&op->key);
	size_t held_len = len % block;

	if (!held_len && removes_padding(op))
		held_len = block;
	if (!step_fits(step, len - held_len) || !transform(op, blocks->chain, step->out, step->len))
		return;

	memcpy(blocks->held, step->out + step->len, held_len);
	blocks->held_len = held_len;
	blocks->has_input = true;
}

static bool finish(const struct operation *op, const struct blocks *blocks,
		   struct cipher_step *step, struct writer *data)
{
	size_t block = key_block_size(&op->key);
	uint8_t chain[CIPHER_BLOCK_MAX];
	struct bytes result;

	if (cipher_is_encrypting(op))
		block_padding_add(data, op->algorithm.padding, block,
				  !data->len && !blocks->has_input);
	if (!data->len && !blocks->has_input)
		return illegal_use(op->call, "there is no input");
	if (data->len % block)
		return illegal_use(op->call, "the input is not whole blocks of %zu bytes", block);

	memcpy(chain, blocks->chain, sizeof(chain));
	if (!transform(op, chain, data->data, data->len))
		return false;

	result = writer_bytes(data);
	if (removes_padding(op) && !block_padding_remove(&result, op->algorithm.padding, block))
		return illegal_use(op->call, "the decrypted data does not end in its padding");
	return step_fits(step, result.len);
}

static void process(const struct operation *op, struct cipher_step *step)
{
	struct writer data = writer_of(step->out, step->in.len + 2 * CIPHER_BLOCK_MAX);
	struct blocks *blocks = operation_work(op, &blocks_work);

	if (!blocks)
		return;

	write_bytes(&data, bytes_of(blocks->held, blocks->held_len));
	write_bytes(&data, step->in);
	if (!step->is_last)
		go_on(op, blocks, step, data.len);
	else if (finish(op, blocks, step, &data))
		operation_end(op);
}

const struct cipher_engine block_engine = { block_padding_is_known, init, process };
