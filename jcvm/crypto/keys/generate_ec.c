// SPDX-License-Identifier: MIT
#include <openssl/core_names.h>
#include <openssl/obj_mac.h>

#include "jcvm/crypto/keys/generate.h"
#include "jcvm/crypto/primitives/curve.h"
#include "jcvm/crypto/primitives/numbers.h"

#define DOMAIN_SIZE_MAX (5 * EC_NUMBER_MAX + EC_POINT_MAX)

/* SEC 2, and RFC 5639 for the sizes that it lacks. */
static const struct {
	uint16_t bits;
	int nid;
} default_curves[] = {
	{ 112, NID_secp112r1 },	       { 128, NID_secp128r1 }, { 160, NID_secp160r1 },
	{ 192, NID_X9_62_prime192v1 }, { 224, NID_secp224r1 }, { 256, NID_X9_62_prime256v1 },
	{ 320, NID_brainpoolP320r1 },  { 384, NID_secp384r1 }, { 512, NID_brainpoolP512r1 },
	{ 521, NID_secp521r1 },
};

static int default_curve(int bits)
{
	for (size_t i = 0; i < ARRAY_SIZE(default_curves); i++)
		if (default_curves[i].bits == bits)
			return default_curves[i].nid;
	return NID_undef;
}

bool generate_has_default_curve(int bits)
{
	return default_curve(bits) != NID_undef;
}

static bool describe(struct key *domain, const EC_GROUP *group, BN_CTX *numbers,
		     struct writer *room)
{
	const BIGNUM *order = EC_GROUP_get0_order(group);
	struct bytes *components = domain->components;
	size_t len = key_bytes(domain);
	BIGNUM *p = BN_CTX_get(numbers);
	BIGNUM *a = BN_CTX_get(numbers);
	BIGNUM *b = BN_CTX_get(numbers);

	if (!b || !EC_GROUP_get_curve(group, p, a, b, numbers))
		return false;

	components[KEY_FIELD] = number_write(room, p, len);
	components[KEY_A] = number_write(room, a, len);
	components[KEY_B] = number_write(room, b, len);
	components[KEY_G] = curve_write_point(room, group, EC_GROUP_get0_generator(group));
	components[KEY_R] = number_write(room, order, BN_num_bytes(order));
	components[KEY_K] = number_write(room, EC_GROUP_get0_cofactor(group), sizeof(uint16_t));
	return !room->overflow;
}

/* Points the components of @domain into @room. */
static bool use_default_curve(struct jcvm_call *call, struct key *domain, struct writer *room)
{
	EC_GROUP *group;
	BN_CTX *numbers;
	bool described;

	if (!generate_has_default_curve(domain->bits))
		return illegal_value(call,
				     "the keys have no curve, and %u bits have no default one",
				     domain->bits);

	group = EC_GROUP_new_by_curve_name(default_curve(domain->bits));
	numbers = numbers_new();
	described = group && numbers && describe(domain, group, numbers, room);
	numbers_free(numbers);
	EC_GROUP_free(group);
	return described || openssl_failed(call);
}

static EVP_PKEY *generate(const struct curve *curve)
{
	EVP_PKEY *parameters = curve_to_pkey(curve, NULL);
	EVP_PKEY_CTX *context = parameters ? EVP_PKEY_CTX_new(parameters, NULL) : NULL;
	EVP_PKEY *pair = NULL;

	if (context && EVP_PKEY_keygen_init(context) > 0)
		EVP_PKEY_generate(context, &pair);
	EVP_PKEY_CTX_free(context);
	EVP_PKEY_free(parameters);
	return pair;
}

static bool write_point(struct jcvm_call *call, const struct key *key, const EVP_PKEY *pair)
{
	uint8_t point[EC_POINT_MAX];
	size_t len;

	if (!EVP_PKEY_get_octet_string_param(pair, OSSL_PKEY_PARAM_ENCODED_PUBLIC_KEY, point,
					     sizeof(point), &len))
		return openssl_failed(call);
	return key_write(call, key, KEY_W, bytes_of(point, len));
}

/* The curve is that of the public key, or else that of the private key, or else the default. */
void generate_ec_pair(struct jcvm_call *call, const struct key *public_key,
		      const struct key *private_key)
{
	struct key domain = key_has_domain(public_key) ? *public_key : *private_key;
	uint8_t room_data[DOMAIN_SIZE_MAX];
	struct writer room = WRITER_OF_ARRAY(room_data);
	struct curve curve;
	EVP_PKEY *pair;

	if (!domain.components[KEY_K].len)
		domain.components[KEY_K] = private_key->components[KEY_K];
	if (!key_has_domain(&domain) && !use_default_curve(call, &domain, &room))
		return;
	if (!curve_open(call, &domain, &curve))
		return;

	pair = generate(&curve);
	if (!pair)
		openssl_failed(call);
	else if (key_write_domain(call, public_key, &domain) &&
		 key_write_domain(call, private_key, &domain) &&
		 write_point(call, public_key, pair))
		number_store(call, private_key, KEY_S, pair, OSSL_PKEY_PARAM_PRIV_KEY,
			     curve.order_size);
	EVP_PKEY_free(pair);
	curve_close(&curve);
}
