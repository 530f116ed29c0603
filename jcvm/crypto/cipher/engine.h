/* SPDX-License-Identifier: MIT */
/*
 * The families of ciphers. An engine is called with an initialized key of the right kind, and
 * reports failure only by throwing.
 */
#ifndef JCVM_CRYPTO_CIPHER_ENGINE_H
#define JCVM_CRYPTO_CIPHER_ENGINE_H

#include "jcvm/api/javacardx.crypto.h"
#include "jcvm/crypto/operation.h"

/* The constants of the API are signed, and these are above 127. CTR has only an ALG_* one. */
#define CODE_AES_CTR ((uint8_t)Cipher_ALG_AES_CTR)
#define CODE_AES_GCM ((uint8_t)AEADCipher_CIPHER_AES_GCM)
#define CODE_AES_CCM ((uint8_t)AEADCipher_CIPHER_AES_CCM)

/* One update() or doFinal(). */
struct cipher_step {
	struct bytes in;
	bool is_last;
	size_t room;  /* what the caller can take */
	uint8_t *out; /* apart from the input, and RSA_BYTES_MAX longer */
	size_t len;
};

/* Sets the length of the output. If that is too much, the engine leaves its work as it was. */
static inline bool step_fits(struct cipher_step *step, size_t len)
{
	step->len = len;
	return len <= step->room;
}

struct cipher_engine {
	bool (*has_padding)(uint8_t padding);
	/* Checks, and calls operation_commit(). @parameters is NULL for the short init(). */
	void (*init)(const struct operation *op, const struct bytes *parameters);
	void (*process)(const struct operation *op, struct cipher_step *step);
};

extern const struct cipher_engine block_engine, counter_engine, aead_engine, rsa_engine;

/* NULL if the algorithm is not supported. */
const struct cipher_engine *cipher_engine_for(struct algorithm algorithm);

extern const struct named_algorithm cipher_constants[];

/* These throw before they return NULL or false. */

/* operation_open() for a cipher, and then with its key too. */
const struct cipher_engine *cipher_open(struct jcvm_call *call, jref object, struct operation *op);
const struct cipher_engine *cipher_open_with_key(struct jcvm_call *call, jref object,
						 struct operation *op);

/* The first two arguments of every init(). */
bool cipher_take_key(struct operation *op);

/* Fills in step->out and step->len. The caller releases the step whatever the result. */
bool cipher_run_step(const struct cipher_engine *engine, const struct operation *op,
		     struct cipher_step *step);
void cipher_release_step(struct cipher_step *step);

static inline bool cipher_is_encrypting(const struct operation *op)
{
	return op->mode == Cipher_MODE_ENCRYPT;
}

#endif
