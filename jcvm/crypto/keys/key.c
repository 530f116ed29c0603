// SPDX-License-Identifier: MIT
#include "jcvm/crypto/keys/key.h"

#include <openssl/crypto.h>

#include "jcvm/crypto/packages.h"
#include "jcvm/exec/objects.h"

/* A slot is the length of a component, and then room for the longest that it can be. */
#define SLOT_LENGTH_SIZE 2

/* The block of SHA-512, which the API demands of every HMAC key whatever its size. */
#define HMAC_CAPACITY_MIN 128

#define CURVE  (BIT(KEY_FIELD) | BIT(KEY_A) | BIT(KEY_B) | BIT(KEY_G) | BIT(KEY_R))
#define DOMAIN (CURVE | BIT(KEY_K))
#define PLAIN  (BIT(KEY_MODULUS) | BIT(KEY_EXPONENT))
#define CRT    (BIT(KEY_P) | BIT(KEY_Q) | BIT(KEY_DP1) | BIT(KEY_DQ1) | BIT(KEY_PQ))

struct sizes {
	uint16_t min;
	uint16_t max;
	uint16_t step;
};

static const struct sizes des_sizes = { 64, 192, 64 };
static const struct sizes aes_sizes = { 128, 256, 64 };
static const struct sizes hmac_sizes = { 1, INT16_MAX, 1 };
static const struct sizes rsa_sizes = { 512, RSA_BITS_MAX, 8 };
static const struct sizes ec_sizes = { 112, EC_BITS_MAX, 1 };

/* Indexed by type. */
static const struct kind {
	const struct native_class *class;
	const struct sizes *sizes;
	unsigned int components;
} kinds[] = {
	[KeyBuilder_ALG_TYPE_DES] = { &security_des_key, &des_sizes, BIT(KEY_SECRET) },
	[KeyBuilder_ALG_TYPE_AES] = { &security_aes_key, &aes_sizes, BIT(KEY_SECRET) },
	[KeyBuilder_ALG_TYPE_HMAC] = { &security_hmac_key, &hmac_sizes, BIT(KEY_SECRET) },
	[KeyBuilder_ALG_TYPE_RSA_PUBLIC] = { &security_rsa_public_key, &rsa_sizes, PLAIN },
	[KeyBuilder_ALG_TYPE_RSA_PRIVATE] = { &security_rsa_private_key, &rsa_sizes, PLAIN },
	[KeyBuilder_ALG_TYPE_RSA_CRT_PRIVATE] = { &security_rsa_crt_key, &rsa_sizes, CRT },
	[KeyBuilder_ALG_TYPE_EC_FP_PUBLIC] = { &security_ec_public_key, &ec_sizes,
					       DOMAIN | BIT(KEY_W) },
	[KeyBuilder_ALG_TYPE_EC_FP_PRIVATE] = { &security_ec_private_key, &ec_sizes,
						DOMAIN | BIT(KEY_S) },
	[KeyBuilder_ALG_TYPE_EC_FP_PARAMETERS] = { &security_ec_parameters, &ec_sizes, DOMAIN },
};

bool key_is_supported(uint8_t type, int bits)
{
	const struct sizes *sizes = type < ARRAY_SIZE(kinds) ? kinds[type].sizes : NULL;

	return sizes && bits >= sizes->min && bits <= sizes->max && bits % sizes->step == 0;
}

/* The layout of the arrays. */

size_t key_capacity(const struct key *key, enum key_component component)
{
	switch (component) {
	case KEY_SECRET:
		if (key->type == KeyBuilder_ALG_TYPE_HMAC)
			return MAX(key->bits / 8, HMAC_CAPACITY_MIN);
		return key_bytes(key);
	case KEY_P:
	case KEY_Q:
	case KEY_DP1:
	case KEY_DQ1:
	case KEY_PQ:
		return key_bytes(key) / 2 + 1;
	case KEY_G:
	case KEY_W:
		return 1 + 2 * key_bytes(key);
	case KEY_R:
	case KEY_S:
		return key_bytes(key) + 1;
	case KEY_K:
		return sizeof(uint16_t);
	default:
		return key_bytes(key);
	}
}

static unsigned int array_of(enum key_component component)
{
	return BIT(component) & DOMAIN ? KEY_REFERENCE_DOMAIN : KEY_REFERENCE_VALUE;
}

static bool is_in_array(const struct key *key, enum key_component component, unsigned int array)
{
	return kinds[key->type].components & BIT(component) && array_of(component) == array;
}

/* What the slots before @end take of @array. */
static size_t slots_size(const struct key *key, unsigned int array, enum key_component end)
{
	size_t size = 0;

	for (enum key_component component = 0; component < end; component++)
		if (is_in_array(key, component, array))
			size += SLOT_LENGTH_SIZE + key_capacity(key, component);
	return size;
}

/* Making. */

static bool add_array(struct jcvm_call *call, const struct key *key, unsigned int array,
		      enum jcvm_memory memory)
{
	size_t size = slots_size(key, array, KEY_COMPONENTS);
	jref made;

	if (!size)
		return true;

	made = jcvm_new_array(call, ARRAY_OF_BYTE, size, memory);
	return made && jcvm_set_reference(call, key->object, array, made);
}

static bool share_domain(struct jcvm_call *call, const struct key *key, const struct key *domain)
{
	jref array = jcvm_reference(call->vm, domain->object, KEY_REFERENCE_DOMAIN);

	return jcvm_set_reference(call, key->object, KEY_REFERENCE_DOMAIN, array) &&
	       jcvm_set_word(call, key->object, KEY_WORD_SHARES_DOMAIN, true, UPDATE_NON_ATOMIC);
}

jref key_new(struct jcvm_call *call, uint8_t type, enum jcvm_memory memory, uint16_t bits,
	     const struct key *domain)
{
	const struct key key = {
		.object = jcvm_new_object(call, kinds[type].class),
		.type = type,
		.bits = bits,
	};
	bool made = key.object &&
		    jcvm_set_word(call, key.object, KEY_WORD_BITS, bits, UPDATE_NON_ATOMIC) &&
		    jcvm_set_word(call, key.object, KEY_WORD_MEMORY, memory, UPDATE_NON_ATOMIC) &&
		    add_array(call, &key, KEY_REFERENCE_VALUE, memory) &&
		    (domain ? share_domain(call, &key, domain) :
			      add_array(call, &key, KEY_REFERENCE_DOMAIN, memory));

	return made ? key.object : JNULL;
}

/* Reading. */

bool key_identify(struct jcvm_call *call, jref object, struct key *key)
{
	const struct native_class *class;

	*key = (struct key){ .object = object };
	if (!jcvm_check_access(call, object))
		return false;

	class = jcvm_native_class(call->vm, object);
	for (size_t type = 0; class && type < ARRAY_SIZE(kinds); type++)
		if (kinds[type].class == class)
			key->type = type;
	if (!key->type)
		return illegal_value(call, "the key was not made by KeyBuilder");

	key->bits = jcvm_word(call->vm, object, KEY_WORD_BITS);
	return key_is_supported(key->type, key->bits) || state_damaged(call);
}

static bool read_array(struct jcvm_call *call, struct key *key, unsigned int array)
{
	struct bytes slots;
	struct reader in;

	if (!jcvm_state_read(call, key->object, array, &slots))
		return false;

	in = reader_of(slots);
	for (enum key_component component = 0; component < KEY_COMPONENTS; component++) {
		struct reader room;
		size_t len;

		if (!is_in_array(key, component, array))
			continue;

		len = read_u16(&in);
		room = reader_of(read_bytes(&in, key_capacity(key, component)));
		key->components[component] = read_bytes(&room, len);
		if (room.overrun)
			return state_damaged(call);
	}
	return reader_finished(&in) || state_damaged(call);
}

bool key_open(struct jcvm_call *call, jref object, struct key *key)
{
	size_t secret_len;

	if (!key_identify(call, object, key) || !read_array(call, key, KEY_REFERENCE_VALUE) ||
	    !read_array(call, key, KEY_REFERENCE_DOMAIN))
		return false;

	secret_len = key->components[KEY_SECRET].len;
	return !secret_len || secret_len == key_bytes(key) ||
	       key->type == KeyBuilder_ALG_TYPE_HMAC || state_damaged(call);
}

static bool has_all(const struct key *key, unsigned int components)
{
	for (enum key_component component = 0; component < KEY_COMPONENTS; component++)
		if (components & BIT(component) && !key->components[component].len)
			return false;
	return true;
}

/* A key can do without its cofactor. */
bool key_is_initialized(const struct key *key)
{
	return has_all(key, kinds[key->type].components & ~BIT(KEY_K));
}

bool key_has_domain(const struct key *key)
{
	return has_all(key, CURVE);
}

/* Writing. */

bool key_write(struct jcvm_call *call, const struct key *key, enum key_component component,
	       struct bytes value)
{
	uint8_t slot[SLOT_LENGTH_SIZE + KEY_COMPONENT_MAX];
	size_t capacity = key_capacity(key, component);
	struct writer out = writer_of(slot, SLOT_LENGTH_SIZE + capacity);
	unsigned int array = array_of(component);
	bool written;

	if (value.len > capacity)
		return illegal_value(call, "the value has %zu bytes, and the key has room for %zu",
				     value.len, capacity);

	write_u16(&out, value.len);
	write_bytes(&out, value);
	write_fill(&out, 0, writer_room(&out));
	written = jcvm_state_write(call, key->object, array, slots_size(key, array, component),
				   writer_bytes(&out), UPDATE_ATOMIC);
	OPENSSL_cleanse(slot, out.len);
	return written;
}

bool key_write_domain(struct jcvm_call *call, const struct key *key, const struct key *from)
{
	for (enum key_component component = KEY_DOMAIN_FIRST; component <= KEY_DOMAIN_LAST;
	     component++)
		if (!key_write(call, key, component, from->components[component]))
			return false;
	return true;
}

static bool clear_array(struct jcvm_call *call, const struct key *key, unsigned int array)
{
	static const uint8_t zero;
	size_t size = slots_size(key, array, KEY_COMPONENTS);

	return !size || object_fill(call->thread, jcvm_reference(call->vm, key->object, array), 0,
				    size, bytes_of(&zero, 1), UPDATE_ATOMIC);
}

bool key_clear(struct jcvm_call *call, const struct key *key)
{
	return clear_array(call, key, KEY_REFERENCE_VALUE) &&
	       (jcvm_word(call->vm, key->object, KEY_WORD_SHARES_DOMAIN) ||
		clear_array(call, key, KEY_REFERENCE_DOMAIN));
}
