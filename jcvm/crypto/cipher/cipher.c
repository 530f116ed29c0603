// SPDX-License-Identifier: MIT
/* Cipher and its OneShot, and what AEADCipher has in common with them. */
#include "jcvm/crypto/cipher/aead.h"
#include "jcvm/crypto/cipher/engine.h"
#include "jcvm/crypto/one_shot.h"
#include "jcvm/crypto/packages.h"

static void create(struct jcvm_call *call, struct algorithm algorithm)
{
	bool is_aead = cipher_engine_for(algorithm) == &aead_engine;

	operation_return_new(call, is_aead ? &crypto_aead_cipher : &crypto_cipher, algorithm);
}

static void get_instance_by_constant(struct jcvm_call *call)
{
	struct algorithm algorithm = algorithm_from_constant(cipher_constants, arg_byte(call, 0));

	if (algorithm.code)
		create(call, algorithm);
	else
		no_such_algorithm(call, "there is no Cipher %u", arg_byte(call, 0));
}

static bool read_parts(struct jcvm_call *call, struct algorithm *algorithm)
{
	*algorithm = (struct algorithm){ .code = arg_byte(call, 0), .padding = arg_byte(call, 1) };
	if (algorithm->code != CODE_AES_CTR && cipher_engine_for(*algorithm))
		return true;
	return no_such_algorithm(call, "there is no Cipher of CIPHER %u with PAD %u",
				 algorithm->code, algorithm->padding);
}

static void get_instance_by_parts(struct jcvm_call *call)
{
	struct algorithm algorithm;

	if (read_parts(call, &algorithm))
		create(call, algorithm);
}

static void open_one_shot(struct jcvm_call *call)
{
	struct algorithm algorithm;

	if (!read_parts(call, &algorithm))
		return;

	if (cipher_engine_for(algorithm) == &aead_engine)
		no_such_algorithm(call, "a OneShot is no AEADCipher, and could not give its tag");
	else
		operation_return_new(call, &crypto_cipher_one_shot, algorithm);
}

static void get_algorithm(struct jcvm_call *call)
{
	struct operation op;

	if (cipher_open(call, arg_this(call), &op))
		jcvm_return(call, algorithm_to_constant(cipher_constants, op.algorithm));
}

static void get_cipher_algorithm(struct jcvm_call *call)
{
	struct operation op;

	if (cipher_open(call, arg_this(call), &op) && op.algorithm.code != CODE_AES_CTR)
		jcvm_return(call, op.algorithm.code);
}

static void init(struct jcvm_call *call)
{
	struct operation op;
	const struct cipher_engine *engine = cipher_open(call, arg_this(call), &op);

	if (engine && cipher_take_key(&op))
		engine->init(&op, NULL);
}

static void init_with_parameters(struct jcvm_call *call)
{
	struct operation op;
	const struct cipher_engine *engine = cipher_open(call, arg_this(call), &op);
	struct bytes parameters;

	if (engine && cipher_take_key(&op) && arg_bytes(call, 3, &parameters))
		engine->init(&op, &parameters);
}

static void process(struct jcvm_call *call, bool is_last)
{
	struct operation op;
	const struct cipher_engine *engine = cipher_open_with_key(call, arg_this(call), &op);
	struct cipher_step step = { .is_last = is_last };
	int array_length;

	if (!engine || !arg_bytes(call, 1, &step.in) || (!step.in.len && !is_last))
		return;
	if (!operation_check_output(&op, 4, 0) ||
	    !jcvm_array_length(call, arg_ref(call, 4), ARRAY_OF_BYTE, &array_length))
		return;

	/* An output that does not fit fails here, with the bounds in its message. */
	step.room = array_length - arg_short(call, 5);
	if (cipher_run_step(engine, &op, &step))
		operation_output(&op, 4, bytes_of(step.out, step.len));
	cipher_release_step(&step);
}

static void update(struct jcvm_call *call)
{
	process(call, false);
}

static void do_final(struct jcvm_call *call)
{
	process(call, true);
}

static const struct native_method factory_methods[] = {
	{ "getInstance(BZ)", get_instance_by_constant },
	{ "getInstance(BBZ)", get_instance_by_parts },
	{ 0 },
};

static const struct native_method cipher_methods[] = {
	{ "doFinal", do_final },
	{ "getAlgorithm", get_algorithm },
	{ "getCipherAlgorithm", get_cipher_algorithm },
	{ "getPaddingAlgorithm", operation_get_padding },
	{ "init(Ljavacard/security/Key;B)", init },
	{ "init(Ljavacard/security/Key;B[BSS)", init_with_parameters },
	{ "open", open_one_shot },
	{ "update", update },
	{ 0 },
};

const struct native_class crypto_cipher_factory = {
	.declaration = Cipher_class,
	.methods = { factory_methods },
};

const struct native_class crypto_cipher = {
	.name = "javacardx.crypto.Cipher",
	.token = TOKEN_CIPHER,
	.super = Cipher_class,
	.methods = { cipher_methods },
	OPERATION_FIELDS,
};

const struct native_class crypto_aead_cipher = {
	.name = "javacardx.crypto.AEADCipher",
	.token = TOKEN_AEAD_CIPHER,
	.super = AEADCipher_class,
	.methods = { aead_methods, cipher_methods },
	OPERATION_FIELDS,
};

const struct native_class crypto_cipher_one_shot = {
	.declaration = Cipher_OneShot_class,
	.methods = { one_shot_methods, cipher_methods },
	ONE_SHOT_FIELDS,
};
