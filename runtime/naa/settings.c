// SPDX-License-Identifier: MIT
/* The defaults and the limits of each algorithm. */
#include "runtime/naa/aka.h"
#include "runtime/naa/sqn.h"
#include "runtime/naa/state.h"

#define KEY_128	     16
#define MAC_64	     8
#define RES_MIN	     4
#define MILENAGE_RES 8
#define ROTATION_MAX 127

const struct aka_algorithm *aka_algorithm_of(const struct naa_settings *settings)
{
	static const struct aka_algorithm *const algorithms[] = {
		[NAA_MILENAGE] = &milenage_algorithm,
		[NAA_TUAK] = &tuak_algorithm,
		[NAA_XOR] = &xor_algorithm,
	};

	return algorithms[settings->algorithm];
}

void naa_settings_init(struct naa_settings *settings, enum naa_type type,
		       enum naa_algorithm algorithm)
{
	*settings = (struct naa_settings){
		.type = type,
		.algorithm = algorithm,
		.k_len = KEY_128,
		.res_len = algorithm == NAA_XOR ? KEY_128 : MILENAGE_RES,
		/* TS 35.206 clause 4.1 */
		.c = { { 0 }, { [15] = 1 }, { [15] = 2 }, { [15] = 4 }, { [15] = 8 } },
		.r = { 64, 0, 32, 64, 96 },
		.mac_len = MAC_64,
		.ck_len = KEY_128,
		.ik_len = KEY_128,
		.keccak_iterations = 1,
		/* The test USIM of TS 34.108 takes any sequence number. */
		.sqn = { .check = algorithm != NAA_XOR, .ind_bits = SQN_IND_BITS_MAX },
	};
}

static bool is_key_length(uint8_t len)
{
	return len == KEY_128 || len == NAA_KEY_MAX;
}

static int check_tuak(const struct naa_settings *settings, struct error *err)
{
	if (!is_key_length(settings->k_len) || !is_key_length(settings->ck_len) ||
	    !is_key_length(settings->ik_len))
		return error_set(err, -EINVAL, "TUAK's K, CK and IK each have 16 or 32 bytes");
	if (settings->mac_len != MAC_64 && !is_key_length(settings->mac_len))
		return error_set(err, -EINVAL, "TUAK's MAC has 8, 16 or 32 bytes");
	if (settings->res_len != RES_MIN && settings->res_len != MILENAGE_RES &&
	    !is_key_length(settings->res_len))
		return error_set(err, -EINVAL, "TUAK's RES has 4, 8, 16 or 32 bytes");
	if (!settings->keccak_iterations)
		return error_set(err, -EINVAL, "TUAK needs at least one Keccak iteration");
	return 0;
}

static int check_fixed_lengths(const struct naa_settings *settings, struct error *err)
{
	int res_max = settings->algorithm == NAA_MILENAGE ? MILENAGE_RES : KEY_128;

	if (settings->k_len != KEY_128)
		return error_set(err, -EINVAL, "K has 16 bytes; only TUAK takes 32");
	if (settings->mac_len != MAC_64 || settings->ck_len != KEY_128 ||
	    settings->ik_len != KEY_128)
		return error_set(err, -EINVAL, "only TUAK has a choice of MAC, CK and IK lengths");
	if (settings->res_len < RES_MIN || settings->res_len > res_max)
		return error_set(err, -EINVAL, "this algorithm's RES has 4 to %d bytes", res_max);
	for (size_t i = 0; i < MILENAGE_CONSTANTS; i++)
		if (settings->r[i] > ROTATION_MAX)
			return error_set(err, -EINVAL, "r%zu is a rotation of 0 to 127 bits",
					 i + 1);
	return 0;
}

static int check_sqn(const struct sqn_settings *sqn, struct error *err)
{
	if (sqn->ind_bits > SQN_IND_BITS_MAX)
		return error_set(err, -EINVAL, "IND has at most %d bits", SQN_IND_BITS_MAX);
	for (size_t ind = 0; ind < ARRAY_SIZE(sqn->seq); ind++)
		if (sqn->seq[ind] >> (SQN_BITS - sqn->ind_bits))
			return error_set(err, -EINVAL, "a sequence number has at most %d bits",
					 SQN_BITS);
	return 0;
}

int naa_settings_check(const struct naa_settings *settings, struct error *err)
{
	if (settings->type > NAA_ISIM || settings->algorithm > NAA_XOR)
		return error_set(err, -EINVAL, "unknown type of application or algorithm");
	if (settings->type == NAA_SIM &&
	    (settings->ck_len != KEY_128 || settings->ik_len != KEY_128))
		return error_set(err, -EINVAL, "a SIM derives Kc from a CK and IK of 16 bytes");
	if (check_sqn(&settings->sqn, err))
		return -EINVAL;
	if (settings->algorithm == NAA_TUAK)
		return check_tuak(settings, err);
	return check_fixed_lengths(settings, err);
}

int naa_derive_opc(struct naa_settings *settings, struct bytes op, struct error *err)
{
	const struct aka_algorithm *algorithm;
	int ret = naa_settings_check(settings, err);

	if (ret)
		return ret;
	algorithm = aka_algorithm_of(settings);
	if (!algorithm->derive_opc)
		return error_set(err, -EINVAL, "the XOR algorithm has no OP");
	if (op.len != algorithm->op_size)
		return error_set(err, -EINVAL, "this algorithm's OP has %zu bytes, not %zu",
				 algorithm->op_size, op.len);
	if (!algorithm->derive_opc(settings, op.data))
		return error_set(err, -EIO, "OpenSSL could not derive OPc");
	return 0;
}
