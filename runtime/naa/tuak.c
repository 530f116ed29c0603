// SPDX-License-Identifier: MIT
/*
 * TUAK, as in TS 35.231 clause 6.
 *
 * The standard applies the bare Keccak permutation, which OpenSSL does not offer. But its input
 * is exactly a 96-byte message with SHAKE256's padding, and each further iteration is one more
 * block squeezed from that sponge. Keccak counts bits from the other end, so every field goes in
 * and comes out reversed.
 */
#include <openssl/evp.h>

#include "runtime/naa/aka.h"

#define TOP_SIZE      32
#define MESSAGE_SIZE  96
#define SHAKE256_RATE 136
#define ALGONAME      "TUAK1.0"

/* Where the results are in the state. */
#define RES_OFFSET 0
#define CK_OFFSET  32
#define IK_OFFSET  64
#define AK_OFFSET  96

/* The INSTANCE byte */
#define INSTANCE_TOPC	 0x00
#define INSTANCE_F1	 0x00
#define INSTANCE_F1_STAR 0x80
#define INSTANCE_F2345	 0x40
#define INSTANCE_F5_STAR 0xc0
#define INSTANCE_CK_256	 0x04
#define INSTANCE_IK_256	 0x02
#define INSTANCE_K_256	 0x01

/* What an unused field holds. */
static const uint8_t zeros[RAND_SIZE];

struct tuak_input {
	const uint8_t *top;
	uint8_t instance;
	const uint8_t *rand;
	const uint8_t *amf;
	const uint8_t *sqn;
};

/* The length of MAC or RES: 32 bits give 00, 64 give 08, 128 give 10 and 256 give 20. */
static uint8_t instance_of_length(uint8_t bytes)
{
	return bytes == 4 ? 0 : bytes;
}

static void copy_reversed(uint8_t *to, const uint8_t *from, size_t len)
{
	for (size_t i = 0; i < len; i++)
		to[i] = from[len - 1 - i];
}

static void write_reversed(struct writer *out, const void *field, size_t len)
{
	uint8_t *space = write_space(out, len);

	if (space)
		copy_reversed(space, field, len);
}

static bool squeeze(const uint8_t message[MESSAGE_SIZE], unsigned int blocks,
		    uint8_t last[SHAKE256_RATE])
{
	size_t len = (size_t)blocks * SHAKE256_RATE;
	EVP_MD_CTX *shake = EVP_MD_CTX_new();
	uint8_t *output = OPENSSL_malloc(len);
	bool done = shake && output && EVP_DigestInit_ex2(shake, EVP_shake256(), NULL) &&
		    EVP_DigestUpdate(shake, message, MESSAGE_SIZE) &&
		    EVP_DigestFinalXOF(shake, output, len);

	if (done)
		memcpy(last, output + len - SHAKE256_RATE, SHAKE256_RATE);
	OPENSSL_clear_free(output, len);
	EVP_MD_CTX_free(shake);
	return done;
}

static bool permute(const struct naa_settings *settings, const struct tuak_input *input,
		    uint8_t state[SHAKE256_RATE])
{
	uint8_t message[MESSAGE_SIZE] = { 0 };
	struct writer out = WRITER_OF_ARRAY(message);
	bool done;

	write_reversed(&out, input->top, TOP_SIZE);
	write_u8(&out, input->instance | (settings->k_len == NAA_KEY_MAX ? INSTANCE_K_256 : 0));
	write_reversed(&out, ALGONAME, strlen(ALGONAME));
	write_reversed(&out, input->rand, RAND_SIZE);
	write_reversed(&out, input->amf, AMF_SIZE);
	write_reversed(&out, input->sqn, SQN_SIZE);
	write_reversed(&out, settings->k, settings->k_len);

	done = squeeze(message, settings->keccak_iterations, state);
	explicit_bzero(message, sizeof(message));
	return done;
}

/* For the functions that have one result. */
static bool compute(const struct naa_settings *settings, const struct tuak_input *input,
		    size_t offset, uint8_t *result, size_t len)
{
	uint8_t state[SHAKE256_RATE];

	if (!permute(settings, input, state))
		return false;
	copy_reversed(result, state + offset, len);
	explicit_bzero(state, sizeof(state));
	return true;
}

static bool tuak_f2345(struct aka *aka)
{
	const struct naa_settings *settings = aka->settings;
	struct tuak_input input = { settings->opc, INSTANCE_F2345, aka->rand, zeros, zeros };
	uint8_t state[SHAKE256_RATE];

	input.instance |= instance_of_length(settings->res_len);
	if (settings->ck_len == NAA_KEY_MAX)
		input.instance |= INSTANCE_CK_256;
	if (settings->ik_len == NAA_KEY_MAX)
		input.instance |= INSTANCE_IK_256;
	if (!permute(settings, &input, state))
		return false;

	copy_reversed(aka->res, state + RES_OFFSET, settings->res_len);
	copy_reversed(aka->ck, state + CK_OFFSET, settings->ck_len);
	copy_reversed(aka->ik, state + IK_OFFSET, settings->ik_len);
	copy_reversed(aka->ak, state + AK_OFFSET, AK_SIZE);
	explicit_bzero(state, sizeof(state));
	return true;
}

static bool tuak_f1(struct aka *aka, enum aka_purpose purpose, const uint8_t sqn[SQN_SIZE],
		    const uint8_t amf[AMF_SIZE], uint8_t mac[MAC_MAX])
{
	const struct naa_settings *settings = aka->settings;
	uint8_t function = purpose == AKA_AUTHENTICATION ? INSTANCE_F1 : INSTANCE_F1_STAR;
	struct tuak_input input = { settings->opc, function, aka->rand, amf, sqn };

	input.instance |= instance_of_length(settings->mac_len);
	return compute(settings, &input, 0, mac, settings->mac_len);
}

static bool tuak_f5_star(struct aka *aka, uint8_t ak[AK_SIZE])
{
	struct tuak_input input = { aka->settings->opc, INSTANCE_F5_STAR, aka->rand, zeros, zeros };

	return compute(aka->settings, &input, AK_OFFSET, ak, AK_SIZE);
}

static bool tuak_derive_opc(struct naa_settings *settings, const uint8_t *op)
{
	struct tuak_input input = { op, INSTANCE_TOPC, zeros, zeros, zeros };

	return compute(settings, &input, 0, settings->opc, TOP_SIZE);
}

const struct aka_algorithm tuak_algorithm = {
	.f2345 = tuak_f2345,
	.f1 = tuak_f1,
	.f5_star = tuak_f5_star,
	.derive_opc = tuak_derive_opc,
	.op_size = TOP_SIZE,
};
