// SPDX-License-Identifier: MIT
/* Signature and its OneShot. */
#include "jcvm/crypto/digest.h"
#include "jcvm/crypto/one_shot.h"
#include "jcvm/crypto/packages.h"
#include "jcvm/crypto/primitives/hash.h"
#include "jcvm/crypto/signature/scheme.h"

/* An instance during one call. */
struct signer {
	const struct signature_scheme *scheme;
	struct operation op;
};

enum input {
	INPUT_MESSAGE,
	INPUT_HASH
};

static void get_instance_by_constant(struct jcvm_call *call)
{
	struct algorithm algorithm = algorithm_from_constant(signature_constants,
							     arg_byte(call, 0));

	if (algorithm.code)
		operation_return_new(call, &security_signature, algorithm);
	else
		no_such_algorithm(call, "there is no Signature %u", arg_byte(call, 0));
}

static void create_by_parts(struct jcvm_call *call, const struct native_class *class)
{
	const struct algorithm algorithm = {
		.digest = arg_byte(call, 0),
		.code = arg_byte(call, 1),
		.padding = arg_byte(call, 2),
	};

	if (signature_scheme_for(algorithm))
		operation_return_new(call, class, algorithm);
	else
		no_such_algorithm(call,
				  "there is no Signature of digest %u, SIG_CIPHER %u and PAD %u",
				  algorithm.digest, algorithm.code, algorithm.padding);
}

static void get_instance_by_parts(struct jcvm_call *call)
{
	create_by_parts(call, &security_signature);
}

static void open_one_shot(struct jcvm_call *call)
{
	create_by_parts(call, &security_signature_one_shot);
}

static bool open_this(struct jcvm_call *call, struct signer *signer)
{
	if (!operation_open(call, arg_this(call), &signer->op))
		return false;

	signer->scheme = signature_scheme_for(signer->op.algorithm);
	return signer->scheme || state_damaged(call);
}

static bool open_with_key(struct jcvm_call *call, struct signer *signer)
{
	return open_this(call, signer) && operation_read_key(&signer->op) &&
	       signature_check_key_and_mode(&signer->op);
}

static bool open_in_mode(struct jcvm_call *call, struct signer *signer, uint8_t mode)
{
	return open_with_key(call, signer) &&
	       (signer->op.mode == mode || invalid_init(call, "init() was given the other mode"));
}

static void get_algorithm(struct jcvm_call *call)
{
	struct signer signer;

	if (open_this(call, &signer))
		jcvm_return(call, algorithm_to_constant(signature_constants, signer.op.algorithm));
}

static void get_length(struct jcvm_call *call)
{
	struct signer signer;

	if (open_with_key(call, &signer))
		jcvm_return(call, signer.scheme->length(&signer.op));
}

static bool take_key(struct jcvm_call *call, struct signer *signer)
{
	return open_this(call, signer) &&
	       operation_take_key(&signer->op, arg_ref(call, 1), arg_byte(call, 2)) &&
	       signature_check_key_and_mode(&signer->op);
}

static void init(struct jcvm_call *call)
{
	struct signer signer;

	if (take_key(call, &signer))
		signer.scheme->init(&signer.op, NULL);
}

static void init_with_parameters(struct jcvm_call *call)
{
	struct bytes parameters;
	struct signer signer;

	if (take_key(call, &signer) && arg_bytes(call, 3, &parameters))
		signer.scheme->init(&signer.op, &parameters);
}

/* Messages. */

static bool check_distinct_digest(const struct signer *signer)
{
	return (signer->scheme->sign && signer->op.algorithm.digest != MessageDigest_ALG_NULL) ||
	       illegal_use(signer->op.call, "the algorithm does not begin by hashing the message");
}

static void set_initial_digest(struct jcvm_call *call)
{
	struct signer signer;

	if (open_this(call, &signer) && check_distinct_digest(&signer))
		digest_set_initial(&signer.op);
}

static void update(struct jcvm_call *call)
{
	struct signer signer;
	struct bytes data;

	if (open_with_key(call, &signer) && arg_bytes(call, 1, &data) && data.len &&
	    !signer.scheme->update(&signer.op, data))
		operation_end(&signer.op);
}

/* Ends the message in progress, whatever the result. */
static bool reduce(const struct signer *signer, enum input input, struct bytes data,
		   struct writer *value)
{
	const struct operation *op = &signer->op;
	size_t size = hash_size(op->algorithm.digest);

	if (input == INPUT_MESSAGE)
		signer->scheme->finish(op, data, value);
	else if (check_distinct_digest(signer) && data.len == size)
		write_bytes(value, data);
	else
		illegal_use(op->call, "the hash must have %zu bytes", size);

	operation_end(op);
	return !op->call->threw;
}

/* A DER signature can be shorter than getLength() says, so it gets no check in advance. */
static bool check_room(const struct signer *signer)
{
	const struct operation *op = &signer->op;
	bool is_der = op->algorithm.code == Signature_SIG_CIPHER_ECDSA;

	return operation_check_output(op, 4, is_der ? 0 : signer->scheme->length(op)) &&
	       !op->call->threw;
}

static void sign_input(struct jcvm_call *call, enum input input)
{
	uint8_t value_data[SIGNATURE_MAX], signature_data[SIGNATURE_MAX];
	struct writer signature = WRITER_OF_ARRAY(signature_data);
	struct writer value = WRITER_OF_ARRAY(value_data);
	struct signer signer;
	struct bytes data;

	if (!open_in_mode(call, &signer, Signature_MODE_SIGN) || !arg_bytes(call, 1, &data) ||
	    !check_room(&signer) || !reduce(&signer, input, data, &value))
		return;

	if (!signer.scheme->sign)
		operation_output(&signer.op, 4, writer_bytes(&value));
	else if (signer.scheme->sign(&signer.op, writer_bytes(&value), &signature))
		operation_output(&signer.op, 4, writer_bytes(&signature));
	OPENSSL_cleanse(value_data, value.len);
}

static void verify_input(struct jcvm_call *call, enum input input)
{
	uint8_t value_data[SIGNATURE_MAX];
	struct writer value = WRITER_OF_ARRAY(value_data);
	struct bytes data, signature;
	struct signer signer;

	if (!open_in_mode(call, &signer, Signature_MODE_VERIFY) || !arg_bytes(call, 1, &data) ||
	    !arg_bytes(call, 4, &signature) || !reduce(&signer, input, data, &value))
		return;

	if (signer.scheme->verify)
		jcvm_return(call,
			    signer.scheme->verify(&signer.op, writer_bytes(&value), signature));
	else if (signature.len == value.len)
		jcvm_return(call, !CRYPTO_memcmp(signature.data, value_data, value.len));
	OPENSSL_cleanse(value_data, value.len);
}

static void sign(struct jcvm_call *call)
{
	sign_input(call, INPUT_MESSAGE);
}

static void sign_precomputed_hash(struct jcvm_call *call)
{
	sign_input(call, INPUT_HASH);
}

static void verify(struct jcvm_call *call)
{
	verify_input(call, INPUT_MESSAGE);
}

static void verify_precomputed_hash(struct jcvm_call *call)
{
	verify_input(call, INPUT_HASH);
}

static const struct native_method factory_methods[] = {
	{ "getInstance(BZ)", get_instance_by_constant },
	{ "getInstance(BBBZ)", get_instance_by_parts },
	{ 0 },
};

static const struct native_method signature_methods[] = {
	{ "getAlgorithm", get_algorithm },
	{ "getCipherAlgorithm", operation_get_code },
	{ "getLength", get_length },
	{ "getMessageDigestAlgorithm", operation_get_digest },
	{ "getPaddingAlgorithm", operation_get_padding },
	{ "init(Ljavacard/security/Key;B)", init },
	{ "init(Ljavacard/security/Key;B[BSS)", init_with_parameters },
	{ "open", open_one_shot },
	{ "setInitialDigest", set_initial_digest },
	{ "sign", sign },
	{ "signPreComputedHash", sign_precomputed_hash },
	{ "update", update },
	{ "verify", verify },
	{ "verifyPreComputedHash", verify_precomputed_hash },
	{ 0 },
};

const struct native_class security_signature_factory = {
	.declaration = Signature_class,
	.methods = { factory_methods },
};

const struct native_class security_signature = {
	.name = "javacard.security.Signature",
	.token = TOKEN_SIGNATURE,
	.super = Signature_class,
	.methods = { signature_methods },
	OPERATION_FIELDS,
};

const struct native_class security_signature_one_shot = {
	.declaration = Signature_OneShot_class,
	.methods = { one_shot_methods, signature_methods },
	ONE_SHOT_FIELDS,
};
