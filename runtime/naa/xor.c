// SPDX-License-Identifier: MIT
/* The test algorithm of TS 34.108 clause 8.1.2, which radio testers use. It hides nothing. */
#include "runtime/naa/aka.h"

#define XDOUT_SIZE 16

/* By how many bytes each result is XDOUT turned to the left. */
enum {
	TURN_RES,
	TURN_CK,
	TURN_IK,
	TURN_AK
};

static void copy_xdout(const struct aka *aka, size_t turn, uint8_t *to, size_t len)
{
	for (size_t i = 0; i < len; i++) {
		size_t at = (i + turn) % XDOUT_SIZE;

		to[i] = aka->settings->k[at] ^ aka->rand[at];
	}
}

static bool xor_f2345(struct aka *aka)
{
	copy_xdout(aka, TURN_RES, aka->res, XDOUT_SIZE);
	copy_xdout(aka, TURN_CK, aka->ck, XDOUT_SIZE);
	copy_xdout(aka, TURN_IK, aka->ik, XDOUT_SIZE);
	copy_xdout(aka, TURN_AK, aka->ak, AK_SIZE);
	return true;
}

static bool xor_f1(struct aka *aka, enum aka_purpose purpose, const uint8_t sqn[SQN_SIZE],
		   const uint8_t amf[AMF_SIZE], uint8_t mac[MAC_MAX])
{
	copy_xdout(aka, 0, mac, SQN_SIZE + AMF_SIZE);
	xor_bytes(mac, mac, sqn, SQN_SIZE);
	xor_bytes(mac + SQN_SIZE, mac + SQN_SIZE, amf, AMF_SIZE);
	return true;
}

static bool xor_f5_star(struct aka *aka, uint8_t ak[AK_SIZE])
{
	copy_xdout(aka, TURN_AK, ak, AK_SIZE);
	return true;
}

const struct aka_algorithm xor_algorithm = {
	.f2345 = xor_f2345,
	.f1 = xor_f1,
	.f5_star = xor_f5_star,
};
