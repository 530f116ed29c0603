// SPDX-License-Identifier: MIT
#include "jcvm/crypto/primitives/rsa.h"

#include "jcvm/crypto/primitives/numbers.h"

/* An exponentiation takes a tick for so many of: bits of the exponent times squared bytes. */
#define WORK_PER_TICK 512
#define SETUP_TICKS   1000

static bool is_crt(const struct key *key)
{
	return key->type == KeyBuilder_ALG_TYPE_RSA_CRT_PRIVATE;
}

static bool read_modulus(struct jcvm_call *call, const struct key *key, BN_CTX *numbers,
			 struct rsa_modulus *modulus)
{
	BIGNUM *n = number_read(numbers, key->components[is_crt(key) ? KEY_P : KEY_MODULUS]);

	if (!n)
		return openssl_failed(call);

	if (is_crt(key)) {
		const BIGNUM *q = number_read(numbers, key->components[KEY_Q]);

		if (!q || !BN_mul(n, n, q, numbers))
			return openssl_failed(call);
		if (!BN_is_odd(n))
			return illegal_value(call, "P or Q is even");
	}

	modulus->bits = BN_num_bits(n);
	if (modulus->bits <= 1 || modulus->bits > key->bits)
		return illegal_value(call, "a modulus of %d bits does not suit a key of %u",
				     modulus->bits, key->bits);

	modulus->len = BN_bn2bin(n, modulus->value);
	return true;
}

bool rsa_get_modulus(struct jcvm_call *call, const struct key *key, struct rsa_modulus *modulus)
{
	BN_CTX *numbers = numbers_new();
	bool read;

	*modulus = (struct rsa_modulus){ 0 };
	jcvm_charge(call, SETUP_TICKS);
	read = numbers ? read_modulus(call, key, numbers, modulus) : openssl_failed(call);
	numbers_free(numbers);
	return read;
}

bool rsa_is_below(struct bytes number, const struct rsa_modulus *modulus)
{
	struct reader in = reader_of(number);

	while (in.left > modulus->len)
		if (read_u8(&in))
			return false;
	return memcmp(in.next, modulus->value, in.left) < 0;
}

/* Applets that use the cipher for big-number arithmetic also have even moduli. */
static BIGNUM *power(struct jcvm_call *call, BN_CTX *numbers, const BIGNUM *base,
		     struct bytes exponent_bytes, struct bytes modulus_bytes, bool is_secret)
{
	BIGNUM *exponent = number_read(numbers, exponent_bytes);
	BIGNUM *modulus = number_read(numbers, modulus_bytes);
	BIGNUM *result = BN_CTX_get(numbers);

	if (!exponent || !modulus || !result)
		return NULL;

	jcvm_charge(call,
		    BN_num_bits(exponent) * modulus_bytes.len * modulus_bytes.len / WORK_PER_TICK);
	if (is_secret && BN_is_odd(modulus)) {
		BN_set_flags(exponent, BN_FLG_CONSTTIME);
		BN_set_flags(modulus, BN_FLG_CONSTTIME);
	}
	return BN_mod_exp(result, base, exponent, modulus, numbers) ? result : NULL;
}

/* RFC 8017 clause 5.1.2, step 2b, with its names. */
static BIGNUM *power_by_crt(struct jcvm_call *call, BN_CTX *numbers, const BIGNUM *c,
			    const struct bytes *components)
{
	BIGNUM *m1 = power(call, numbers, c, components[KEY_DP1], components[KEY_P], true);
	BIGNUM *m2 = power(call, numbers, c, components[KEY_DQ1], components[KEY_Q], true);
	BIGNUM *p = number_read(numbers, components[KEY_P]);
	BIGNUM *q = number_read(numbers, components[KEY_Q]);
	BIGNUM *q_inverse = number_read(numbers, components[KEY_PQ]);
	BIGNUM *h = BN_CTX_get(numbers);
	BIGNUM *m = BN_CTX_get(numbers);

	if (!m1 || !m2 || !p || !q || !q_inverse || !h || !m)
		return NULL;

	if (!BN_mod_sub(h, m1, m2, p, numbers) || !BN_mod_mul(h, h, q_inverse, p, numbers) ||
	    !BN_mul(m, q, h, numbers) || !BN_add(m, m, m2))
		return NULL;
	return m;
}

bool rsa_apply(struct jcvm_call *call, const struct key *key, struct bytes in, uint8_t *out)
{
	BN_CTX *numbers = numbers_new();
	const BIGNUM *base = numbers ? number_read(numbers, in) : NULL;
	const BIGNUM *result = NULL;
	bool done;

	if (base && is_crt(key))
		result = power_by_crt(call, numbers, base, key->components);
	else if (base)
		result = power(call, numbers, base, key->components[KEY_EXPONENT],
			       key->components[KEY_MODULUS], !key_is_public(key));

	done = result && BN_bn2binpad(result, out, in.len) >= 0;
	numbers_free(numbers);
	return done || openssl_failed(call);
}
