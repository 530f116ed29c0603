// SPDX-License-Identifier: MIT
/* MessageDigest, InitializedMessageDigest and their OneShot classes. */
#include "jcvm/crypto/digest.h"
#include "jcvm/crypto/one_shot.h"
#include "jcvm/crypto/packages.h"
#include "jcvm/crypto/primitives/hash.h"

static void create(struct jcvm_call *call, const struct native_class *class)
{
	const struct algorithm algorithm = { .digest = arg_byte(call, 0) };

	if (hash_size(algorithm.digest))
		operation_return_new(call, class, algorithm);
	else
		no_such_algorithm(call, "there is no MessageDigest %u", algorithm.digest);
}

static void get_instance(struct jcvm_call *call)
{
	create(call, &security_digest);
}

static void get_initialized_instance(struct jcvm_call *call)
{
	create(call, &security_initialized_digest);
}

static void open_one_shot(struct jcvm_call *call)
{
	create(call, &security_digest_one_shot);
}

static void open_initialized_one_shot(struct jcvm_call *call)
{
	create(call, &security_initialized_digest_one_shot);
}

static bool open_this(struct jcvm_call *call, struct operation *op)
{
	return operation_open(call, arg_this(call), op) &&
	       (hash_size(op->algorithm.digest) || state_damaged(call));
}

static void get_length(struct jcvm_call *call)
{
	struct operation op;

	if (open_this(call, &op))
		jcvm_return(call, hash_size(op.algorithm.digest));
}

static void reset(struct jcvm_call *call)
{
	struct operation op;

	if (open_this(call, &op))
		operation_end(&op);
}

static void update(struct jcvm_call *call)
{
	struct operation op;
	struct bytes data;

	if (open_this(call, &op) && arg_bytes(call, 1, &data) && data.len)
		digest_update(&op, data);
}

static void do_final(struct jcvm_call *call)
{
	uint8_t digest[HASH_SIZE_MAX];
	struct writer out = WRITER_OF_ARRAY(digest);
	struct operation op;
	struct bytes data;

	if (open_this(call, &op) && arg_bytes(call, 1, &data) && digest_finish(&op, data, &out) &&
	    operation_output(&op, 4, writer_bytes(&out)))
		operation_end(&op);
	OPENSSL_cleanse(digest, sizeof(digest));
}

static void set_initial_digest(struct jcvm_call *call)
{
	struct operation op;

	if (open_this(call, &op))
		digest_set_initial(&op);
}

static const struct native_method factory_methods[] = {
	{ "getInitializedMessageDigestInstance", get_initialized_instance },
	{ "getInstance", get_instance },
	{ 0 },
};

static const struct native_method digest_methods[] = {
	{ "doFinal", do_final },
	{ "getAlgorithm", operation_get_digest },
	{ "getLength", get_length },
	{ "open", open_one_shot },
	{ "reset", reset },
	{ "update", update },
	{ 0 },
};

static const struct native_method initialized_methods[] = {
	{ "open", open_initialized_one_shot },
	{ "setInitialDigest", set_initial_digest },
	{ 0 },
};

const struct native_class security_digest_factory = {
	.declaration = MessageDigest_class,
	.methods = { factory_methods },
};

const struct native_class security_digest = {
	.name = "javacard.security.MessageDigest",
	.token = TOKEN_MESSAGE_DIGEST,
	.super = MessageDigest_class,
	.methods = { digest_methods },
	OPERATION_FIELDS,
};

const struct native_class security_initialized_digest = {
	.name = "javacard.security.InitializedMessageDigest",
	.token = TOKEN_INITIALIZED_DIGEST,
	.super = InitializedMessageDigest_class,
	.methods = { initialized_methods, digest_methods },
	OPERATION_FIELDS,
};

const struct native_class security_digest_one_shot = {
	.declaration = MessageDigest_OneShot_class,
	.methods = { one_shot_methods, digest_methods },
	ONE_SHOT_FIELDS,
};

const struct native_class security_initialized_digest_one_shot = {
	.declaration = InitializedMessageDigest_OneShot_class,
	.methods = { one_shot_methods, initialized_methods, digest_methods },
	ONE_SHOT_FIELDS,
};
