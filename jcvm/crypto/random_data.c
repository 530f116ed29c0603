// SPDX-License-Identifier: MIT
/* RandomData and its OneShot. OpenSSL's generator stands behind every algorithm. */
#include <openssl/rand.h>

#include "jcvm/crypto/one_shot.h"
#include "jcvm/crypto/packages.h"

#define RESEED_TICKS 2000

static void create(struct jcvm_call *call, const struct native_class *class)
{
	const struct algorithm algorithm = { .code = arg_byte(call, 0) };

	if (algorithm.code >= RandomData_ALG_PSEUDO_RANDOM &&
	    algorithm.code <= RandomData_ALG_KEYGENERATION)
		operation_return_new(call, class, algorithm);
	else
		no_such_algorithm(call, "there is no RandomData %u", algorithm.code);
}

static void get_instance(struct jcvm_call *call)
{
	create(call, &security_random);
}

static void open_one_shot(struct jcvm_call *call)
{
	create(call, &security_random_one_shot);
}

/* Also generateData(), which has no result. */
static void next_bytes(struct jcvm_call *call)
{
	struct operation op;
	struct bytes room;
	uint8_t *random;

	if (!operation_open(call, arg_this(call), &op) || !arg_bytes(call, 1, &room))
		return;
	if (!room.len) {
		illegal_value(call, "the length is zero");
		return;
	}

	operation_charge(&op, room.len);
	random = OPENSSL_malloc(room.len);
	if (!random || RAND_priv_bytes(random, room.len) <= 0)
		openssl_failed(call);
	else if (operation_output(&op, 1, bytes_of(random, room.len)))
		jcvm_return(call, arg_short(call, 2) + room.len);
	OPENSSL_clear_free(random, room.len);
}

/* The seed is mixed in. It counts for no entropy, and makes nothing repeatable. */
static void set_seed(struct jcvm_call *call)
{
	struct operation op;
	struct bytes seed;

	if (!operation_open(call, arg_this(call), &op) || !arg_bytes(call, 1, &seed))
		return;

	operation_charge(&op, seed.len);
	jcvm_charge(call, RESEED_TICKS);
	RAND_add(seed.data, seed.len, 0);
}

static const struct native_method factory_methods[] = {
	{ "getInstance", get_instance },
	{ 0 },
};

static const struct native_method random_methods[] = {
	{ "generateData", next_bytes }, { "getAlgorithm", operation_get_code },
	{ "nextBytes", next_bytes },	{ "open", open_one_shot },
	{ "setSeed", set_seed },	{ 0 },
};

const struct native_class security_random_factory = {
	.declaration = RandomData_class,
	.methods = { factory_methods },
};

const struct native_class security_random = {
	.name = "javacard.security.RandomData",
	.token = TOKEN_RANDOM_DATA,
	.super = RandomData_class,
	.methods = { random_methods },
	OPERATION_FIELDS,
};

const struct native_class security_random_one_shot = {
	.declaration = RandomData_OneShot_class,
	.methods = { one_shot_methods, random_methods },
	ONE_SHOT_FIELDS,
};
