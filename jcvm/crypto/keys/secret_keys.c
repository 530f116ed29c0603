// SPDX-License-Identifier: MIT
/* DESKey, AESKey and HMACKey. */
#include "jcvm/crypto/keys/methods.h"
#include "jcvm/crypto/packages.h"

/* The result is a byte, so it is -1 for a long HMAC key. */
static void get_key(struct jcvm_call *call)
{
	size_t len = key_get(call, KEY_SECRET);

	jcvm_return(call, len > INT8_MAX ? -1 : (int)len);
}

static void set_key(struct jcvm_call *call)
{
	key_set(call, KEY_SECRET);
}

/* HMACKey.getKey() refers its caller here for the length that it cannot return. */
static void hmac_get_size(struct jcvm_call *call)
{
	struct key key;
	size_t len;

	if (!key_open(call, arg_this(call), &key))
		return;

	len = key.components[KEY_SECRET].len;
	jcvm_return(call, len > INT8_MAX ? 8 * len : key.bits);
}

static const struct native_method secret_methods[] = {
	{ "getKey", get_key },
	{ "setKey", set_key },
	{ 0 },
};

static const struct native_method hmac_methods[] = {
	{ "getKey", get_key },
	{ "getSize", hmac_get_size },
	{ "setKey", set_key },
	{ 0 },
};

const struct native_class security_des_key = {
	.name = "javacard.security.DESKey",
	.token = TOKEN_DES_KEY,
	KEY_CLASS(DESKey_class, secret_methods),
};

const struct native_class security_aes_key = {
	.name = "javacard.security.AESKey",
	.token = TOKEN_AES_KEY,
	KEY_CLASS(AESKey_class, secret_methods),
};

const struct native_class security_hmac_key = {
	.name = "javacard.security.HMACKey",
	.token = TOKEN_HMAC_KEY,
	KEY_CLASS(HMACKey_class, hmac_methods),
};
