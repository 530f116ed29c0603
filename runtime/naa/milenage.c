// SPDX-License-Identifier: MIT
/* Milenage, as in TS 35.206 clause 4.1, with its names. */
#include <endian.h>
#include <openssl/evp.h>

#include "runtime/naa/aka.h"

#define BLOCK	  16
#define HALF	  (BLOCK / 2)
#define HALF_BITS 64

/* Indices of the constants c and r, and so of the outputs. */
enum {
	OUT1,
	OUT2,
	OUT3,
	OUT4,
	OUT5
};

static bool set_key(EVP_CIPHER_CTX **aes, const uint8_t k[BLOCK])
{
	if (!*aes)
		*aes = EVP_CIPHER_CTX_new();
	if (!*aes)
		return false;
	return EVP_EncryptInit_ex2(
		*aes, EVP_CIPHER_CTX_get0_cipher(*aes) ? NULL : EVP_aes_128_ecb(), k, NULL, NULL);
}

static bool encrypt_block(EVP_CIPHER_CTX *aes, uint8_t block[BLOCK])
{
	return EVP_Cipher(aes, block, block, BLOCK) > 0;
}

static void xor_block(uint8_t block[restrict BLOCK], const uint8_t other[restrict BLOCK])
{
	for (size_t i = 0; i < BLOCK; i++)
		block[i] ^= other[i];
}

/* Cyclic, towards the most significant bit. */
static void rot(uint8_t block[BLOCK], unsigned int bits)
{
	unsigned int shift = bits % HALF_BITS;
	uint64_t halves[2];
	uint64_t high;
	uint64_t low;

	memcpy(halves, block, BLOCK);
	high = be64toh(halves[bits >= HALF_BITS]);
	low = be64toh(halves[bits < HALF_BITS]);
	halves[0] = htobe64(shift ? high << shift | low >> (HALF_BITS - shift) : high);
	halves[1] = htobe64(shift ? low << shift | high >> (HALF_BITS - shift) : low);
	memcpy(block, halves, BLOCK);
}

/* OUTn = E[rot(in ^ OPc, rn) ^ cn] ^ OPc. OUT1 also mixes in TEMP, which the others have as in. */
static bool compute_out(const struct aka *aka, unsigned int n, const uint8_t in[BLOCK],
			uint8_t out[BLOCK])
{
	const struct naa_settings *settings = aka->settings;

	memcpy(out, in, BLOCK);
	xor_block(out, settings->opc);
	rot(out, settings->r[n]);
	xor_block(out, settings->c[n]);
	if (n == OUT1)
		xor_block(out, aka->temp);
	if (!encrypt_block(*aka->aes, out))
		return false;
	xor_block(out, settings->opc);
	return true;
}

static bool milenage_f2345(struct aka *aka)
{
	uint8_t out2[BLOCK];

	memcpy(aka->temp, aka->rand, BLOCK);
	xor_block(aka->temp, aka->settings->opc);
	if (!set_key(aka->aes, aka->settings->k) || !encrypt_block(*aka->aes, aka->temp) ||
	    !compute_out(aka, OUT2, aka->temp, out2))
		return false;

	memcpy(aka->ak, out2, AK_SIZE);
	memcpy(aka->res, out2 + HALF, HALF);
	return compute_out(aka, OUT3, aka->temp, aka->ck) &&
	       compute_out(aka, OUT4, aka->temp, aka->ik);
}

static bool milenage_f1(struct aka *aka, enum aka_purpose purpose, const uint8_t sqn[SQN_SIZE],
			const uint8_t amf[AMF_SIZE], uint8_t mac[MAC_MAX])
{
	uint8_t in1[BLOCK];
	uint8_t out1[BLOCK];

	memcpy(in1, sqn, SQN_SIZE);
	memcpy(in1 + SQN_SIZE, amf, AMF_SIZE);
	memcpy(in1 + HALF, in1, HALF);
	if (!compute_out(aka, OUT1, in1, out1))
		return false;
	memcpy(mac, purpose == AKA_AUTHENTICATION ? out1 : out1 + HALF, HALF);
	return true;
}

static bool milenage_f5_star(struct aka *aka, uint8_t ak[AK_SIZE])
{
	uint8_t out5[BLOCK];

	if (!compute_out(aka, OUT5, aka->temp, out5))
		return false;
	memcpy(ak, out5, AK_SIZE);
	return true;
}

/* OPc = OP ^ E[OP] */
static bool milenage_derive_opc(struct naa_settings *settings, const uint8_t *op)
{
	EVP_CIPHER_CTX *aes = NULL;
	uint8_t opc[BLOCK];
	bool done;

	memcpy(opc, op, BLOCK);
	done = set_key(&aes, settings->k) && encrypt_block(aes, opc);
	EVP_CIPHER_CTX_free(aes);
	xor_block(opc, op);
	memcpy(settings->opc, opc, BLOCK);
	return done;
}

const struct aka_algorithm milenage_algorithm = {
	.f2345 = milenage_f2345,
	.f1 = milenage_f1,
	.f5_star = milenage_f5_star,
	.derive_opc = milenage_derive_opc,
	.op_size = BLOCK,
};
