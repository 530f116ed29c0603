// SPDX-License-Identifier: MIT
/* javacard.security.KeyAgreement: ECSVDP-DH and ECSVDP-DHC of IEEE 1363 clause 7.2. */
#include <openssl/sha.h>

#include "jcvm/crypto/operation.h"
#include "jcvm/crypto/packages.h"
#include "jcvm/crypto/primitives/curve.h"
#include "jcvm/crypto/primitives/numbers.h"

/* The class has no modes, and an operation without one counts as not initialized. */
#define MODE_AGREE 1

enum secret_form {
	SECRET_NONE,
	SECRET_X_HASHED,
	SECRET_X,
	SECRET_POINT,
};

static const struct variant {
	enum secret_form form;
	bool uses_cofactor;
} variants[] = {
	[KeyAgreement_ALG_EC_SVDP_DH] = { SECRET_X_HASHED, false },
	[KeyAgreement_ALG_EC_SVDP_DHC] = { SECRET_X_HASHED, true },
	[KeyAgreement_ALG_EC_SVDP_DH_PLAIN] = { SECRET_X, false },
	[KeyAgreement_ALG_EC_SVDP_DHC_PLAIN] = { SECRET_X, true },
	[KeyAgreement_ALG_EC_SVDP_DH_PLAIN_XY] = { SECRET_POINT, false },
};

static bool is_supported(uint8_t code)
{
	return code < ARRAY_SIZE(variants) && variants[code].form != SECRET_NONE;
}

static void get_instance(struct jcvm_call *call)
{
	const struct algorithm algorithm = { .code = arg_byte(call, 0) };

	if (is_supported(algorithm.code))
		operation_return_new(call, &security_agreement, algorithm);
	else
		no_such_algorithm(call, "there is no KeyAgreement %u", algorithm.code);
}

static bool open_this(struct jcvm_call *call, struct operation *op)
{
	return operation_open(call, arg_this(call), op) &&
	       (is_supported(op->algorithm.code) || state_damaged(call));
}

static bool check_key(const struct operation *op)
{
	struct reader cofactor = reader_of(op->key.components[KEY_K]);

	if (op->key.type != KeyBuilder_ALG_TYPE_EC_FP_PRIVATE)
		return illegal_value(op->call, "the key is no EC private key");
	if (!variants[op->algorithm.code].uses_cofactor)
		return true;

	if (!cofactor.left)
		return uninitialized_key(op->call, "the cofactor has not been set");
	return read_u16(&cofactor) || illegal_value(op->call, "the cofactor is zero");
}

static void init(struct jcvm_call *call)
{
	struct operation op;

	if (open_this(call, &op) && operation_take_key(&op, arg_ref(call, 1), MODE_AGREE) &&
	    check_key(&op) && curve_check_key(call, &op.key))
		operation_commit(&op);
}

/*
 * Multiplies @point by the cofactor and divides @scalar by it. That leaves the product as it
 * was for a point of the generator's subgroup, which is what "compatible" asks for.
 */
static bool clear_cofactor(const struct curve *curve, struct bytes cofactor, EC_POINT *point,
			   BIGNUM *scalar)
{
	const BIGNUM *order = EC_GROUP_get0_order(curve->group);
	BIGNUM *k = number_read(curve->numbers, cofactor);

	return k && EC_POINT_mul(curve->group, point, NULL, point, k, curve->numbers) &&
	       BN_mod_inverse(k, k, order, curve->numbers) &&
	       BN_mod_mul(scalar, scalar, k, order, curve->numbers);
}

static bool multiply(const struct operation *op, const struct curve *curve, EC_POINT *point)
{
	BIGNUM *scalar = curve_read_scalar(op->call, curve, op->key.components[KEY_S]);

	if (!scalar)
		return false;

	if (variants[op->algorithm.code].uses_cofactor &&
	    !clear_cofactor(curve, op->key.components[KEY_K], point, scalar))
		return openssl_failed(op->call);

	if (!EC_POINT_mul(curve->group, point, NULL, point, scalar, curve->numbers) ||
	    EC_POINT_is_at_infinity(curve->group, point))
		return illegal_value(op->call, "the other party's point is of small order");
	return true;
}

static void output_secret(const struct operation *op, const struct curve *curve,
			  const EC_POINT *point)
{
	enum secret_form form = variants[op->algorithm.code].form;
	uint8_t encoded[EC_POINT_MAX];
	uint8_t hashed[SHA_DIGEST_LENGTH];
	struct writer out = WRITER_OF_ARRAY(encoded);
	struct bytes whole = curve_write_point(&out, curve->group, point);
	struct bytes x = bytes_of(encoded + 1, curve->field_size);

	if (!whole.len || (form == SECRET_X_HASHED && !SHA1(x.data, x.len, hashed)))
		openssl_failed(op->call);
	else if (form == SECRET_X_HASHED)
		operation_output(op, 4, BYTES_OF_ARRAY(hashed));
	else
		operation_output(op, 4, form == SECRET_X ? x : whole);

	OPENSSL_cleanse(encoded, sizeof(encoded));
	OPENSSL_cleanse(hashed, sizeof(hashed));
}

static void generate_secret(struct jcvm_call *call)
{
	struct operation op;
	struct curve curve;
	struct bytes other;
	EC_POINT *point;

	if (!open_this(call, &op) || !operation_read_key(&op) || !check_key(&op) ||
	    !arg_bytes(call, 1, &other) || !curve_open(call, &op.key, &curve))
		return;

	point = curve_read_point(call, &curve, other);
	if (point && multiply(&op, &curve, point))
		output_secret(&op, &curve, point);
	EC_POINT_clear_free(point);
	curve_close(&curve);
}

static const struct native_method factory_methods[] = {
	{ "getInstance", get_instance },
	{ 0 },
};

static const struct native_method agreement_methods[] = {
	{ "generateSecret", generate_secret },
	{ "getAlgorithm", operation_get_code },
	{ "init", init },
	{ 0 },
};

const struct native_class security_agreement_factory = {
	.declaration = KeyAgreement_class,
	.methods = { factory_methods },
};

const struct native_class security_agreement = {
	.name = "javacard.security.KeyAgreement",
	.token = TOKEN_KEY_AGREEMENT,
	.super = KeyAgreement_class,
	.methods = { agreement_methods },
	OPERATION_FIELDS,
};
