// SPDX-License-Identifier: MIT
/* javacard.security.KeyPair */
#include "jcvm/crypto/keys/generate.h"
#include "jcvm/crypto/packages.h"

enum {
	REFERENCE_PUBLIC,
	REFERENCE_PRIVATE,
	PAIR_REFERENCES
};

static const struct pair_types {
	uint8_t algorithm;
	uint8_t public_key;
	uint8_t private_key;
} pairs[] = {
	{ KeyPair_ALG_RSA, KeyBuilder_ALG_TYPE_RSA_PUBLIC, KeyBuilder_ALG_TYPE_RSA_PRIVATE },
	{ KeyPair_ALG_RSA_CRT, KeyBuilder_ALG_TYPE_RSA_PUBLIC,
	  KeyBuilder_ALG_TYPE_RSA_CRT_PRIVATE },
	{ KeyPair_ALG_EC_FP, KeyBuilder_ALG_TYPE_EC_FP_PUBLIC, KeyBuilder_ALG_TYPE_EC_FP_PRIVATE },
};

static const struct pair_types *find_types(uint8_t algorithm, int bits)
{
	if (algorithm == KeyPair_ALG_EC_FP && !generate_has_default_curve(bits))
		return NULL;

	for (size_t i = 0; i < ARRAY_SIZE(pairs); i++)
		if (pairs[i].algorithm == algorithm && key_is_supported(pairs[i].public_key, bits))
			return &pairs[i];
	return NULL;
}

static bool check_match(struct jcvm_call *call, const struct key *public_key,
			const struct key *private_key)
{
	if (public_key->bits != private_key->bits)
		return illegal_value(call, "the keys have %u and %u bits", public_key->bits,
				     private_key->bits);

	for (size_t i = 0; i < ARRAY_SIZE(pairs); i++)
		if (pairs[i].public_key == public_key->type &&
		    pairs[i].private_key == private_key->type)
			return true;
	return illegal_value(call, "the keys are not for the same algorithm");
}

static void hold(struct jcvm_call *call, jref public_key, jref private_key)
{
	if (jcvm_set_reference(call, arg_this(call), REFERENCE_PUBLIC, public_key))
		jcvm_set_reference(call, arg_this(call), REFERENCE_PRIVATE, private_key);
}

static void init_with_new_keys(struct jcvm_call *call)
{
	int bits = arg_short(call, 2);
	const struct pair_types *types = find_types(arg_byte(call, 1), bits);
	jref public_key, private_key;

	if (!types) {
		no_such_algorithm(call, "there are no key pairs of algorithm %u with %d bits",
				  arg_byte(call, 1), bits);
		return;
	}

	public_key = key_new(call, types->public_key, MEMORY_PERSISTENT, bits, NULL);
	private_key = public_key ?
			      key_new(call, types->private_key, MEMORY_PERSISTENT, bits, NULL) :
			      JNULL;
	if (private_key)
		hold(call, public_key, private_key);
}

static void init_with_keys(struct jcvm_call *call)
{
	struct key public_key, private_key;

	if (key_identify(call, arg_ref(call, 1), &public_key) &&
	    key_identify(call, arg_ref(call, 2), &private_key) &&
	    check_match(call, &public_key, &private_key))
		hold(call, public_key.object, private_key.object);
}

static jref held(const struct jcvm_call *call, unsigned int index)
{
	return jcvm_reference(call->vm, arg_this(call), index);
}

static void gen_key_pair(struct jcvm_call *call)
{
	struct key public_key, private_key;

	if (!key_open(call, held(call, REFERENCE_PUBLIC), &public_key) ||
	    !key_open(call, held(call, REFERENCE_PRIVATE), &private_key) ||
	    !check_match(call, &public_key, &private_key))
		return;

	if (key_is_rsa(&public_key))
		generate_rsa_pair(call, &public_key, &private_key);
	else
		generate_ec_pair(call, &public_key, &private_key);
}

static void get_public(struct jcvm_call *call)
{
	jcvm_return(call, held(call, REFERENCE_PUBLIC));
}

static void get_private(struct jcvm_call *call)
{
	jcvm_return(call, held(call, REFERENCE_PRIVATE));
}

static const struct native_method pair_methods[] = {
	{ "<init>(BS)", init_with_new_keys },
	{ "<init>(Ljavacard/security/PublicKey;Ljavacard/security/PrivateKey;)", init_with_keys },
	{ "genKeyPair", gen_key_pair },
	{ "getPrivate", get_private },
	{ "getPublic", get_public },
	{ 0 },
};

const struct native_class security_key_pair = {
	.declaration = KeyPair_class,
	.methods = { pair_methods },
	.references = PAIR_REFERENCES,
};
