// SPDX-License-Identifier: MIT
/* RSAPublicKey, RSAPrivateKey and RSAPrivateCrtKey. */
#include "jcvm/crypto/keys/methods.h"
#include "jcvm/crypto/packages.h"

KEY_ACCESSORS(modulus, KEY_MODULUS)
KEY_ACCESSORS(exponent, KEY_EXPONENT)
KEY_ACCESSORS(p, KEY_P)
KEY_ACCESSORS(q, KEY_Q)
KEY_ACCESSORS(dp1, KEY_DP1)
KEY_ACCESSORS(dq1, KEY_DQ1)
KEY_ACCESSORS(pq, KEY_PQ)

static const struct native_method plain_methods[] = {
	{ "getExponent", get_exponent },
	{ "getModulus", get_modulus },
	{ "setExponent", set_exponent },
	{ "setModulus", set_modulus },
	{ 0 },
};

static const struct native_method crt_methods[] = {
	{ "getDP1", get_dp1 },
	{ "getDQ1", get_dq1 },
	{ "getP", get_p },
	{ "getPQ", get_pq },
	{ "getQ", get_q },
	{ "setDP1", set_dp1 },
	{ "setDQ1", set_dq1 },
	{ "setP", set_p },
	{ "setPQ", set_pq },
	{ "setQ", set_q },
	{ 0 },
};

const struct native_class security_rsa_public_key = {
	.name = "javacard.security.RSAPublicKey",
	.token = TOKEN_RSA_PUBLIC_KEY,
	KEY_CLASS(RSAPublicKey_class, plain_methods),
};

const struct native_class security_rsa_private_key = {
	.name = "javacard.security.RSAPrivateKey",
	.token = TOKEN_RSA_PRIVATE_KEY,
	KEY_CLASS(RSAPrivateKey_class, plain_methods),
};

const struct native_class security_rsa_crt_key = {
	.name = "javacard.security.RSAPrivateCrtKey",
	.token = TOKEN_RSA_CRT_KEY,
	KEY_CLASS(RSAPrivateCrtKey_class, crt_methods),
};
