// SPDX-License-Identifier: MIT
#include "jcvm/crypto/keys/builder.h"

#include "jcvm/crypto/keys/key.h"
#include "jcvm/crypto/packages.h"

#define MEMORY_TYPES (MEMORY_CLEAR_ON_DESELECT + 1)

#define IN_ANY_MEMORY(code)                                             \
	{                                                               \
		code, code##_TRANSIENT_RESET, code##_TRANSIENT_DESELECT \
	}

/* Indexed by ALG_TYPE_* and by enum jcvm_memory. */
static const uint8_t codes[][MEMORY_TYPES] = {
	[KeyBuilder_ALG_TYPE_DES] = IN_ANY_MEMORY(KeyBuilder_TYPE_DES),
	[KeyBuilder_ALG_TYPE_AES] = IN_ANY_MEMORY(KeyBuilder_TYPE_AES),
	[KeyBuilder_ALG_TYPE_HMAC] = IN_ANY_MEMORY(KeyBuilder_TYPE_HMAC),
	[KeyBuilder_ALG_TYPE_RSA_PUBLIC] = { KeyBuilder_TYPE_RSA_PUBLIC },
	[KeyBuilder_ALG_TYPE_RSA_PRIVATE] = IN_ANY_MEMORY(KeyBuilder_TYPE_RSA_PRIVATE),
	[KeyBuilder_ALG_TYPE_RSA_CRT_PRIVATE] = IN_ANY_MEMORY(KeyBuilder_TYPE_RSA_CRT_PRIVATE),
	[KeyBuilder_ALG_TYPE_EC_FP_PUBLIC] = { KeyBuilder_TYPE_EC_FP_PUBLIC },
	[KeyBuilder_ALG_TYPE_EC_FP_PRIVATE] = IN_ANY_MEMORY(KeyBuilder_TYPE_EC_FP_PRIVATE),
};

uint8_t key_type_code(uint8_t type, enum jcvm_memory memory)
{
	if (type >= ARRAY_SIZE(codes))
		return 0;
	if (memory < MEMORY_TYPES && codes[type][memory])
		return codes[type][memory];
	return codes[type][MEMORY_PERSISTENT];
}

/* Every key implements KeyEncryption, so the last argument of each method is not looked at. */
static void build(struct jcvm_call *call, uint8_t type, uint8_t memory, int bits,
		  const struct key *domain)
{
	if (memory >= MEMORY_TYPES)
		no_such_algorithm(call, "there is no memory type %u", memory);
	else if (!key_is_supported(type, bits))
		no_such_algorithm(call, "there are no keys of ALG_TYPE %u with %d bits", type,
				  bits);
	else
		jcvm_return(call, key_new(call, type, memory, bits, domain));
}

static void build_by_code(struct jcvm_call *call)
{
	uint8_t code = arg_byte(call, 0);

	for (size_t type = 0; code && type < ARRAY_SIZE(codes); type++) {
		const uint8_t *found = memchr(codes[type], code, MEMORY_TYPES);

		if (found) {
			build(call, type, found - codes[type], arg_short(call, 1), NULL);
			return;
		}
	}
	no_such_algorithm(call, "there are no keys of TYPE %u", code);
}

static void build_by_type(struct jcvm_call *call)
{
	build(call, arg_byte(call, 0), arg_byte(call, 1), arg_short(call, 2), NULL);
}

static void build_with_shared_domain(struct jcvm_call *call)
{
	const struct key wanted = { .type = arg_byte(call, 0) };
	struct key domain;

	if (!key_is_ec(&wanted)) {
		no_such_algorithm(call, "keys of ALG_TYPE %u cannot share a domain", wanted.type);
		return;
	}
	if (!key_identify(call, arg_ref(call, 2), &domain))
		return;

	if (domain.type == KeyBuilder_ALG_TYPE_EC_FP_PARAMETERS)
		build(call, wanted.type, arg_byte(call, 1), domain.bits, &domain);
	else
		illegal_value(call, "the domain is not of ALG_TYPE_EC_FP_PARAMETERS");
}

static const struct native_method builder_methods[] = {
	{ "buildKey(BSZ)", build_by_code },
	{ "buildKey(BBSZ)", build_by_type },
	{ "buildKeyWithSharedDomain", build_with_shared_domain },
	{ 0 },
};

const struct native_class security_key_builder = {
	.declaration = KeyBuilder_class,
	.methods = { builder_methods },
};
