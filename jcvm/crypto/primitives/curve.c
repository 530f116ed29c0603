// SPDX-License-Identifier: MIT
#include "jcvm/crypto/primitives/curve.h"

#include <openssl/core_names.h>
#include <openssl/param_build.h>

#include "jcvm/crypto/primitives/numbers.h"

/* The API passes the cofactor as a short, so the order is nearly as long as the field. */
#define COFACTOR_BITS_MAX 16

/* In ticks for each square of the key's bits. */
#define OPERATION_COST	1
#define VALIDATION_COST 8

bool curve_is_point_format(struct bytes point, size_t field_size)
{
	struct reader in = reader_of(point);
	uint8_t form = read_u8(&in);

	/* The lowest bit of the compressed form is that of y. */
	if ((form & ~1) == POINT_CONVERSION_COMPRESSED)
		return in.left == field_size;
	return form == POINT_CONVERSION_UNCOMPRESSED && in.left == 2 * field_size;
}

EC_POINT *curve_read_point(struct jcvm_call *call, const struct curve *curve, struct bytes point)
{
	EC_POINT *result = EC_POINT_new(curve->group);

	if (!result)
		openssl_failed(call);
	else if (!curve_is_point_format(point, curve->field_size))
		illegal_value(call, "that is no X9.62 point for a field of %zu bytes",
			      curve->field_size);
	else if (!EC_POINT_oct2point(curve->group, result, point.data, point.len, curve->numbers))
		illegal_value(call, "the point is not on the curve");
	else
		return result;

	EC_POINT_free(result);
	return NULL;
}

BIGNUM *curve_read_scalar(struct jcvm_call *call, const struct curve *curve, struct bytes scalar)
{
	BIGNUM *result = number_read(curve->numbers, scalar);

	if (!result) {
		openssl_failed(call);
		return NULL;
	}
	if (BN_is_zero(result) || BN_cmp(result, EC_GROUP_get0_order(curve->group)) >= 0) {
		illegal_value(call, "S is zero, or not below the order R");
		return NULL;
	}

	BN_set_flags(result, BN_FLG_CONSTTIME);
	return result;
}

struct bytes curve_write_point(struct writer *out, const EC_GROUP *group, const EC_POINT *point)
{
	size_t len = 1 + 2 * DIV_ROUND_UP(EC_GROUP_get_degree(group), 8);
	uint8_t *space = write_space(out, len);

	if (space && EC_POINT_point2oct(group, point, POINT_CONVERSION_UNCOMPRESSED, space, len,
					NULL) == len)
		return bytes_of(space, len);

	out->overflow = true;
	return NO_BYTES;
}

/* Opening. */

static bool check_prime(struct jcvm_call *call, const struct curve *curve, const BIGNUM *number,
			const char *name)
{
	return BN_check_prime(number, curve->numbers, NULL) == 1 ||
	       illegal_value(call, "%s is not prime", name);
}

static bool set_equation(struct jcvm_call *call, const struct key *key, struct curve *curve)
{
	const BIGNUM *p = number_read(curve->numbers, key->components[KEY_FIELD]);
	const BIGNUM *a = number_read(curve->numbers, key->components[KEY_A]);
	const BIGNUM *b = number_read(curve->numbers, key->components[KEY_B]);

	if (!p || !a || !b)
		return openssl_failed(call);
	if (!BN_is_odd(p) || (size_t)BN_num_bytes(p) != curve->field_size)
		return illegal_value(call, "the field is no prime of %u bits", key->bits);
	if (BN_cmp(a, p) >= 0 || BN_cmp(b, p) >= 0)
		return illegal_value(call, "A or B is not below the prime of the field");

	/* Expanding a compressed point takes a square root, which only a prime is sure to allow. */
	if (key->components[KEY_G].data[0] != POINT_CONVERSION_UNCOMPRESSED &&
	    !check_prime(call, curve, p, "the field"))
		return false;

	curve->group = EC_GROUP_new_curve_GFp(p, a, b, curve->numbers);
	return curve->group || openssl_failed(call);
}

/* OpenSSL derives the cofactor. */
static bool set_generator(struct jcvm_call *call, const struct key *key, struct curve *curve)
{
	const BIGNUM *order = number_read(curve->numbers, key->components[KEY_R]);
	EC_POINT *generator;
	bool set;

	if (!order)
		return openssl_failed(call);

	generator = curve_read_point(call, curve, key->components[KEY_G]);
	if (!generator)
		return false;

	curve->order_size = BN_num_bytes(order);
	set = BN_num_bits(order) + COFACTOR_BITS_MAX >= EC_GROUP_get_degree(curve->group) &&
	      EC_GROUP_set_generator(curve->group, generator, order, NULL);
	EC_POINT_free(generator);
	return set || illegal_value(call, "the order R does not fit the field");
}

/* A curve that OpenSSL knows needs no tests, and may have faster arithmetic. */
static bool validate(struct jcvm_call *call, const struct key *key, struct curve *curve)
{
	int nid = EC_GROUP_check_named_curve(curve->group, false, curve->numbers);

	if (nid > 0) {
		EC_GROUP_free(curve->group);
		curve->group = EC_GROUP_new_by_curve_name(nid);
		return curve->group || openssl_failed(call);
	}

	jcvm_charge(call, VALIDATION_COST * key->bits * key->bits);
	return check_prime(call, curve, EC_GROUP_get0_field(curve->group), "the field") &&
	       check_prime(call, curve, EC_GROUP_get0_order(curve->group), "the order R") &&
	       (EC_GROUP_check(curve->group, curve->numbers) ||
		illegal_value(call, "the curve is singular, or R is not the order of G"));
}

bool curve_open(struct jcvm_call *call, const struct key *key, struct curve *curve)
{
	*curve = (struct curve){ .numbers = numbers_new(), .field_size = key_bytes(key) };
	if (!curve->numbers)
		return openssl_failed(call);

	jcvm_charge(call, OPERATION_COST * key->bits * key->bits);
	if (set_equation(call, key, curve) && set_generator(call, key, curve) &&
	    validate(call, key, curve))
		return true;

	curve_close(curve);
	return false;
}

void curve_close(struct curve *curve)
{
	EC_GROUP_free(curve->group);
	numbers_free(curve->numbers);
}

bool curve_check_domain(struct jcvm_call *call, const struct key *key)
{
	struct curve curve;

	if (!curve_open(call, key, &curve))
		return false;
	curve_close(&curve);
	return true;
}

bool curve_check_value(struct jcvm_call *call, const struct curve *curve, const struct key *key)
{
	EC_POINT *point;

	if (!key_is_public(key))
		return curve_read_scalar(call, curve, key->components[KEY_S]);

	point = curve_read_point(call, curve, key->components[KEY_W]);
	if (!point)
		return false;
	EC_POINT_free(point);
	return true;
}

bool curve_check_key(struct jcvm_call *call, const struct key *key)
{
	struct curve curve;
	bool valid;

	if (!curve_open(call, key, &curve))
		return false;

	valid = curve_check_value(call, &curve, key);
	curve_close(&curve);
	return valid;
}

/* Keys for the EVP functions. The builder refers to numbers and bytes until it is finished. */

static bool add_domain(OSSL_PARAM_BLD *builder, const struct curve *curve, struct writer *room)
{
	const EC_GROUP *group = curve->group;
	struct bytes generator = curve_write_point(room, group, EC_GROUP_get0_generator(group));
	BIGNUM *p = BN_CTX_get(curve->numbers);
	BIGNUM *a = BN_CTX_get(curve->numbers);
	BIGNUM *b = BN_CTX_get(curve->numbers);

	return b && generator.len && EC_GROUP_get_curve(group, p, a, b, curve->numbers) &&
	       OSSL_PARAM_BLD_push_utf8_string(builder, OSSL_PKEY_PARAM_EC_FIELD_TYPE,
					       SN_X9_62_prime_field, 0) &&
	       OSSL_PARAM_BLD_push_BN(builder, OSSL_PKEY_PARAM_EC_P, p) &&
	       OSSL_PARAM_BLD_push_BN(builder, OSSL_PKEY_PARAM_EC_A, a) &&
	       OSSL_PARAM_BLD_push_BN(builder, OSSL_PKEY_PARAM_EC_B, b) &&
	       OSSL_PARAM_BLD_push_BN(builder, OSSL_PKEY_PARAM_EC_ORDER,
				      EC_GROUP_get0_order(group)) &&
	       OSSL_PARAM_BLD_push_octet_string(builder, OSSL_PKEY_PARAM_EC_GENERATOR,
						generator.data, generator.len);
}

static bool add_value(OSSL_PARAM_BLD *builder, const struct curve *curve, const struct key *key)
{
	struct bytes point = key->components[KEY_W];
	const BIGNUM *scalar;

	if (key_is_public(key))
		return OSSL_PARAM_BLD_push_octet_string(builder, OSSL_PKEY_PARAM_PUB_KEY,
							point.data, point.len);

	scalar = number_read(curve->numbers, key->components[KEY_S]);
	return scalar && OSSL_PARAM_BLD_push_BN(builder, OSSL_PKEY_PARAM_PRIV_KEY, scalar);
}

EVP_PKEY *curve_to_pkey(const struct curve *curve, const struct key *key)
{
	EVP_PKEY_CTX *context = EVP_PKEY_CTX_new_from_name(NULL, "EC", NULL);
	OSSL_PARAM_BLD *builder = OSSL_PARAM_BLD_new();
	uint8_t generator[EC_POINT_MAX];
	struct writer room = WRITER_OF_ARRAY(generator);
	OSSL_PARAM *parameters = NULL;
	EVP_PKEY *pkey = NULL;

	if (builder && add_domain(builder, curve, &room) &&
	    (!key || add_value(builder, curve, key)))
		parameters = OSSL_PARAM_BLD_to_param(builder);
	if (parameters && context && EVP_PKEY_fromdata_init(context) > 0)
		EVP_PKEY_fromdata(context, &pkey, key ? EVP_PKEY_KEYPAIR : EVP_PKEY_KEY_PARAMETERS,
				  parameters);

	OSSL_PARAM_free(parameters);
	OSSL_PARAM_BLD_free(builder);
	EVP_PKEY_CTX_free(context);
	return pkey;
}
