// SPDX-License-Identifier: MIT
/* ECPublicKey, ECPrivateKey and the parameters that they can share, all over prime fields. */
#include "jcvm/crypto/keys/methods.h"
#include "jcvm/crypto/packages.h"
#include "jcvm/crypto/primitives/curve.h"

KEY_ACCESSORS(field, KEY_FIELD)
KEY_ACCESSORS(a, KEY_A)
KEY_ACCESSORS(b, KEY_B)
KEY_ACCESSORS(g, KEY_G)
KEY_ACCESSORS(r, KEY_R)
KEY_ACCESSORS(s, KEY_S)
KEY_ACCESSORS(w, KEY_W)

static void get_k(struct jcvm_call *call)
{
	struct reader in;
	struct key key;

	if (!key_open(call, arg_this(call), &key))
		return;

	in = reader_of(key.components[KEY_K]);
	jcvm_return(call, read_u16(&in));
	if (in.overrun)
		uninitialized_key(call, "the cofactor has not been set");
}

static void set_k(struct jcvm_call *call)
{
	uint8_t cofactor[sizeof(uint16_t)];
	struct key key;

	put_be16(cofactor, arg_short(call, 1));
	if (key_open(call, arg_this(call), &key))
		key_write(call, &key, KEY_K, BYTES_OF_ARRAY(cofactor));
}

static void set_field_f2m(struct jcvm_call *call)
{
	no_such_algorithm(call, "the key is for a prime field");
}

static bool open_source(struct jcvm_call *call, const struct key *key, struct key *source)
{
	if (!arg_ref(call, 1))
		return illegal_value(call, "the key to copy from is null");
	if (!key_open(call, arg_ref(call, 1), source))
		return false;

	if (!key_is_ec(source) && source->type != KeyBuilder_ALG_TYPE_EC_FP_PARAMETERS)
		return illegal_value(call, "the key to copy from is no EC key");
	if (source->bits != key->bits)
		return illegal_value(call, "the keys have %u and %u bits", source->bits, key->bits);
	if (!key_has_domain(source))
		return uninitialized_key(call, "the key to copy from lacks a domain parameter");
	return curve_check_domain(call, source);
}

static void copy_domain_parameters_from(struct jcvm_call *call)
{
	struct key key, source;

	if (key_open(call, arg_this(call), &key) && open_source(call, &key, &source))
		key_write_domain(call, &key, &source);
}

static const struct native_method ec_methods[] = {
	{ "copyDomainParametersFrom", copy_domain_parameters_from },
	{ "getA", get_a },
	{ "getB", get_b },
	{ "getField", get_field },
	{ "getG", get_g },
	{ "getK", get_k },
	{ "getR", get_r },
	{ "getS", get_s },
	{ "getW", get_w },
	{ "setA", set_a },
	{ "setB", set_b },
	{ "setFieldF2M", set_field_f2m },
	{ "setFieldFP", set_field },
	{ "setG", set_g },
	{ "setK", set_k },
	{ "setR", set_r },
	{ "setS", set_s },
	{ "setW", set_w },
	{ 0 },
};

const struct native_class security_ec_public_key = {
	.name = "javacard.security.ECPublicKey",
	.token = TOKEN_EC_PUBLIC_KEY,
	KEY_CLASS(ECPublicKey_class, ec_methods),
};

const struct native_class security_ec_private_key = {
	.name = "javacard.security.ECPrivateKey",
	.token = TOKEN_EC_PRIVATE_KEY,
	KEY_CLASS(ECPrivateKey_class, ec_methods),
};

const struct native_class security_ec_parameters = {
	.name = "javacard.security.ECKey",
	.token = TOKEN_EC_PARAMETERS,
	KEY_CLASS(ECKey_class, ec_methods),
};
