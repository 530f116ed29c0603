// SPDX-License-Identifier: MIT
#include "jcvm/crypto/cipher/key_data.h"

#include "jcvm/crypto/cipher/engine.h"
#include "jcvm/crypto/packages.h"
#include "jcvm/crypto/primitives/padding.h"
#include "jcvm/crypto/primitives/rsa.h"

struct decryption {
	const struct cipher_engine *engine;
	struct operation op;
	struct cipher_step step;
};

static bool begin(struct jcvm_call *call, jref cipher, struct decryption *decryption)
{
	*decryption = (struct decryption){ .step = { .is_last = true, .room = KEY_COMPONENT_MAX } };
	if (jcvm_native_class(call->vm, cipher) != &crypto_cipher) {
		illegal_value(call, "the key's cipher is an AEADCipher, or of the applet's making");
		return false;
	}

	decryption->engine = cipher_open_with_key(call, cipher, &decryption->op);
	if (!decryption->engine)
		return false;
	return !cipher_is_encrypting(&decryption->op) ||
	       illegal_value(call, "the key's cipher is not in MODE_DECRYPT");
}

static bool decrypt(struct decryption *decryption)
{
	struct cipher_step *step = &decryption->step;

	return cipher_run_step(decryption->engine, &decryption->op, step) &&
	       (step->len <= step->room ||
		illegal_value(decryption->op.call, "the decrypted value is too long for any key"));
}

/* Keeps the cause of a CryptoException, and changes its reason. */
static bool end(struct jcvm_call *call, struct decryption *decryption)
{
	jref exception = call->thread->exception;

	cipher_release_step(&decryption->step);
	if (call->threw && jcvm_is_instance(call->vm, exception, CryptoException_class))
		jcvm_set_word(call, exception, EXCEPTION_REASON, CryptoException_ILLEGAL_VALUE,
			      UPDATE_NON_ATOMIC);
	return !call->threw;
}

bool key_data_decrypt(struct jcvm_call *call, jref cipher, struct bytes in, struct writer *out)
{
	struct decryption decryption;

	if (begin(call, cipher, &decryption)) {
		decryption.step.in = in;
		if (decrypt(&decryption))
			write_bytes(out, bytes_of(decryption.step.out, decryption.step.len));
	}
	return end(call, &decryption);
}

static size_t ciphertext_size(const struct decryption *decryption, size_t len)
{
	const struct operation *op = &decryption->op;
	size_t block = key_block_size(&op->key);
	struct rsa_modulus modulus;

	if (decryption->engine == &rsa_engine)
		return rsa_get_modulus(op->call, &op->key, &modulus) ? modulus.len : 0;
	if (decryption->engine == &counter_engine)
		return len;
	return DIV_ROUND_UP(len + block_padding_is_removable(op->algorithm.padding), block) * block;
}

/* What fills up a block follows the key, and what fills up an RSA number precedes it. */
static void take_secret(const struct decryption *decryption, size_t len, struct writer *out)
{
	const struct cipher_step *step = &decryption->step;
	bool is_filled_up = step->len == step->in.len;

	if (step->len < len || (step->len > len && !is_filled_up))
		illegal_value(decryption->op.call, "the decrypted key has %zu bytes, not %zu",
			      step->len, len);
	else if (decryption->engine == &rsa_engine)
		write_bytes(out, bytes_of(step->out + step->len - len, len));
	else
		write_bytes(out, bytes_of(step->out, len));
}

bool key_data_decrypt_secret(struct jcvm_call *call, jref cipher, jref array, int offset,
			     size_t len, struct writer *out)
{
	struct decryption decryption;
	size_t size = begin(call, cipher, &decryption) ? ciphertext_size(&decryption, len) : 0;

	if (size && jcvm_read_bytes(call, array, offset, size, &decryption.step.in) &&
	    decrypt(&decryption))
		take_secret(&decryption, len, out);
	return end(call, &decryption);
}
