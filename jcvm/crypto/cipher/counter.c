// SPDX-License-Identifier: MIT
/* AES in CTR mode (NIST SP 800-38A). The initial vector is the first counter block. */
#include "jcvm/crypto/cipher/engine.h"
#include "jcvm/crypto/primitives/aes.h"

struct counter {
	EVP_CIPHER_CTX *stream;
};

static void release_counter(void *work)
{
	const struct counter *counter = work;

	EVP_CIPHER_CTX_free(counter->stream);
}

static const struct work_type counter_work = { sizeof(struct counter), release_counter };

static bool has_padding(uint8_t padding)
{
	return padding == Cipher_PAD_NOPAD;
}

/* The stream in progress, or else a new one from @iv. */
static EVP_CIPHER_CTX *stream_from(const struct operation *op, struct bytes iv)
{
	struct counter *counter = operation_work(op, &counter_work);

	if (!counter)
		return NULL;

	if (!counter->stream)
		counter->stream = aes_start("CTR", op->key.components[KEY_SECRET], iv, 0);
	if (!counter->stream)
		openssl_failed(op->call);
	return counter->stream;
}

static void init(const struct operation *op, const struct bytes *iv)
{
	if (operation_check_parameters(op, iv, AES_BLOCK) && operation_commit(op) && iv)
		stream_from(op, *iv);
}

static void process(const struct operation *op, struct cipher_step *step)
{
	static const uint8_t zero[AES_BLOCK];
	EVP_CIPHER_CTX *stream = stream_from(op, BYTES_OF_ARRAY(zero));

	if (!stream || !step_fits(step, step->in.len))
		return;

	if (!aes_update(stream, step->in, step->out))
		openssl_failed(op->call);
	else if (step->is_last)
		operation_end(op);
}

const struct cipher_engine counter_engine = { has_padding, init, process };
