// SPDX-License-Identifier: MIT
#include "jcvm/crypto/keys/methods.h"

#include <openssl/crypto.h>

#include "jcvm/crypto/cipher/key_data.h"
#include "jcvm/crypto/keys/builder.h"
#include "jcvm/crypto/primitives/curve.h"

/* Components. */

size_t key_get(struct jcvm_call *call, enum key_component component)
{
	struct key key;

	if (!key_open(call, arg_this(call), &key))
		return 0;
	if (!key.components[component].len)
		return uninitialized_key(call, "that part of the key has not been set");
	if (!jcvm_write_bytes(call, arg_ref(call, 1), arg_short(call, 2), key.components[component],
			      UPDATE_ATOMIC))
		return 0;
	return key.components[component].len;
}

/* A number may come with more leading zeros than there is room for, as from a DER INTEGER. */
static struct bytes fit_number(struct bytes number, size_t capacity)
{
	while (number.len > capacity && !number.data[0])
		number = bytes_of(number.data + 1, number.len - 1);
	return number;
}

static bool store(struct jcvm_call *call, const struct key *key, enum key_component component,
		  struct bytes value)
{
	if (!value.len)
		return illegal_value(call, "a part of a key cannot be empty");

	if (component == KEY_G || component == KEY_W) {
		if (!curve_is_point_format(value, key_bytes(key)))
			return illegal_value(call, "that is no X9.62 point for a key of %u bits",
					     key->bits);
	} else if (component != KEY_SECRET) {
		value = fit_number(value, key_capacity(key, component));
	}

	if (component == KEY_FIELD && value.len < key_bytes(key))
		return illegal_value(call, "a prime of %zu bytes is too short for a key of %u bits",
				     value.len, key->bits);
	return key_write(call, key, component, value);
}

static bool has_fixed_length(const struct key *key)
{
	return key->type == KeyBuilder_ALG_TYPE_DES || key->type == KeyBuilder_ALG_TYPE_AES;
}

static void set_plain(struct jcvm_call *call, const struct key *key, enum key_component component)
{
	int len = has_fixed_length(key) ? (int)key_bytes(key) : arg_short(call, 3);
	struct bytes value;

	if (jcvm_read_bytes(call, arg_ref(call, 1), arg_short(call, 2), len, &value))
		store(call, key, component, value);
}

static void set_encrypted(struct jcvm_call *call, const struct key *key,
			  enum key_component component, jref cipher)
{
	uint8_t plain[KEY_COMPONENT_MAX];
	struct writer out = WRITER_OF_ARRAY(plain);
	struct bytes in;
	bool decrypted;

	if (has_fixed_length(key))
		decrypted = key_data_decrypt_secret(call, cipher, arg_ref(call, 1),
						    arg_short(call, 2), key_bytes(key), &out);
	else
		decrypted = arg_bytes(call, 1, &in) && key_data_decrypt(call, cipher, in, &out);

	if (decrypted)
		store(call, key, component, writer_bytes(&out));
	OPENSSL_cleanse(plain, out.len);
}

void key_set(struct jcvm_call *call, enum key_component component)
{
	jref cipher = jcvm_reference(call->vm, arg_this(call), KEY_REFERENCE_CIPHER);
	struct key key;

	if (!key_open(call, arg_this(call), &key))
		return;

	if (cipher)
		set_encrypted(call, &key, component, cipher);
	else
		set_plain(call, &key, component);
}

/* Key and KeyEncryption. */

static void clear_key(struct jcvm_call *call)
{
	struct key key;

	if (key_open(call, arg_this(call), &key))
		key_clear(call, &key);
}

static void is_initialized(struct jcvm_call *call)
{
	struct key key;

	if (key_open(call, arg_this(call), &key))
		jcvm_return(call, key_is_initialized(&key));
}

static void get_size(struct jcvm_call *call)
{
	jcvm_return(call, jcvm_word(call->vm, arg_this(call), KEY_WORD_BITS));
}

static void get_type(struct jcvm_call *call)
{
	uint16_t memory = jcvm_word(call->vm, arg_this(call), KEY_WORD_MEMORY);
	struct key key;

	if (key_identify(call, arg_this(call), &key))
		jcvm_return(call, key_type_code(key.type, memory));
}

static void get_key_cipher(struct jcvm_call *call)
{
	jcvm_return(call, jcvm_reference(call->vm, arg_this(call), KEY_REFERENCE_CIPHER));
}

static void set_key_cipher(struct jcvm_call *call)
{
	jref cipher = arg_ref(call, 1);

	if (!cipher || jcvm_check_access(call, cipher))
		jcvm_set_reference(call, arg_this(call), KEY_REFERENCE_CIPHER, cipher);
}

const struct native_method key_methods[] = {
	{ "clearKey", clear_key },
	{ "getKeyCipher", get_key_cipher },
	{ "getSize", get_size },
	{ "getType", get_type },
	{ "isInitialized", is_initialized },
	{ "setKeyCipher", set_key_cipher },
	{ 0 },
};
