// SPDX-License-Identifier: MIT
/*
 * Calls in any order, with keys and arguments that make no sense. Each must end in a result or in
 * an exception that blames the applet, and the sanitizers watch over the rest.
 */
#include <stdlib.h>

#include "tests/unit/crypto/probe.h"

#define ROUNDS	       150
#define CALLS_IN_ROUND 40
#define KEY_COUNT      8
#define FIRST_KEY      KEY
#define PAIR_SLOT      (FIRST_KEY + KEY_COUNT)

/* The methods from first to last are those of one class, or of one kind of key. */
struct methods {
	enum method first;
	enum method last;
};

static const struct methods key_methods[KEY_COUNT] = {
	{ SET_DES_KEY, GET_DES_KEY },
	{ SET_AES_KEY, GET_AES_KEY },
	{ SET_HMAC_KEY, GET_HMAC_KEY },
	{ SET_PUBLIC_MODULUS, GET_PUBLIC_EXPONENT },
	{ SET_PRIVATE_MODULUS, GET_PRIVATE_EXPONENT },
	{ SET_P, GET_PQ },
	{ SET_FIELD, GET_W },
	{ SET_FIELD, GET_S },
};

static unsigned int seed = 1;

static int pick(int count)
{
	return rand_r(&seed) % count;
}

static int pick_method(struct methods methods)
{
	return methods.first + pick(methods.last - methods.first + 1);
}

static int pick_number(void)
{
	static const int sizes[] = {
		0, 1, 2, 4, 8, 12, 13, 14, 16, 20, 29, 32, 33, 63, 64, 65, 513
	};
	static const int extremes[] = { -1, INT16_MIN, MEMORY_END - 1, MEMORY_END, NULL_ARRAY };

	return pick(16) ? sizes[pick(ARRAY_SIZE(sizes))] : extremes[pick(ARRAY_SIZE(extremes))];
}

static void generate_pair(int algorithm, int bits, int public_slot, int private_slot)
{
	DO(NEW_PAIR, PAIR_SLOT, algorithm, bits);
	DO(GEN_KEY_PAIR, PAIR_SLOT);
	DO(PUBLIC_OF, public_slot, PAIR_SLOT);
	DO(PRIVATE_OF, private_slot, PAIR_SLOT);
}

/* In the order of key_methods. The EC pair stays in its slot. */
static void make_keys(void)
{
	uint8_t noise[256];

	probe_secret_key(FIRST_KEY, KeyBuilder_TYPE_DES, "0123456789ABCDEFFEDCBA9876543210");
	probe_secret_key(FIRST_KEY + 1, KeyBuilder_TYPE_AES, "0123456789ABCDEFFEDCBA9876543210");
	probe_secret_key(FIRST_KEY + 2, KeyBuilder_TYPE_HMAC, "01");
	generate_pair(KeyPair_ALG_RSA, 512, FIRST_KEY + 3, FIRST_KEY + 4);
	generate_pair(KeyPair_ALG_RSA_CRT, 512, FIRST_KEY + 3, FIRST_KEY + 5);
	generate_pair(KeyPair_ALG_EC_FP, 112, FIRST_KEY + 6, FIRST_KEY + 7);

	for (size_t i = 0; i < sizeof(noise); i++)
		noise[i] = pick(2) ? pick(256) : pick(5);
	probe_write_bytes(IN, BYTES_OF_ARRAY(noise));
}

/* True if the method returned. */
static bool call_blindly(enum method method, int slot)
{
	struct probe_call call = { method, slot, { 0 } };
	int result;

	for (size_t i = 0; i < PROBE_ARGUMENTS; i++)
		call.arguments[i] = pick_number();
	if ((method >= CIPHER_INIT && method <= CIPHER_INIT_WITH_LENGTHS) ||
	    method == SIGNATURE_INIT || method == SIGNATURE_INIT_WITH || method == AGREEMENT_INIT) {
		call.arguments[0] = FIRST_KEY + pick(KEY_COUNT);
		call.arguments[1] = 1 + pick(2);
	}

	result = probe_perform(&call);
	assert_int_not_equal(result, NO_RESOURCE);
	if (result == SW_TECHNICAL_PROBLEM)
		assert_contains(probe_rig->log, "ClassCastException");
	return result < ILLEGAL_VALUE;
}

/* Makes a subject of any algorithm, and tries for a while to find a key that it takes. */
static void make_subject(enum method factory, struct methods inits)
{
	while (CALL(factory, SUBJECT, pick(256)))
		continue;
	for (int attempt = 0; attempt < 50; attempt++)
		if (call_blindly(pick_method(inits), SUBJECT))
			return;
}

static void misuse(enum method factory, struct methods inits, struct methods uses)
{
	int returned = 0;

	for (int round = 0; round < ROUNDS; round++) {
		if (round % 10 == 0)
			make_keys();
		make_subject(factory, inits);

		for (int i = 0; i < CALLS_IN_ROUND; i++) {
			int key = pick(KEY_COUNT);

			if (pick(4))
				returned += call_blindly(pick_method(uses), SUBJECT);
			else
				call_blindly(pick_method(key_methods[key]), FIRST_KEY + key);
		}
		call_blindly(GEN_KEY_PAIR, PAIR_SLOT);
	}
	assert_true(returned > ROUNDS / 2);
}

static void ciphers_survive_misuse(void **state)
{
	misuse(NEW_CIPHER, (struct methods){ CIPHER_INIT, CIPHER_INIT_WITH_LENGTHS },
	       (struct methods){ CIPHER_INIT_WITH, CIPHER_VERIFY_TAG });
}

static void signatures_survive_misuse(void **state)
{
	misuse(NEW_SIGNATURE, (struct methods){ SIGNATURE_INIT, SIGNATURE_INIT_WITH },
	       (struct methods){ SIGNATURE_INIT_WITH, SIGNATURE_LENGTH });
}

static void key_agreements_survive_misuse(void **state)
{
	misuse(NEW_AGREEMENT, (struct methods){ AGREEMENT_INIT, AGREEMENT_INIT },
	       (struct methods){ AGREEMENT_INIT, AGREEMENT_SECRET });
}

static void digests_survive_misuse(void **state)
{
	misuse(NEW_INITIALIZED_DIGEST, (struct methods){ DIGEST_RESUME, DIGEST_RESUME },
	       (struct methods){ DIGEST_RESUME, DIGEST_RESET });
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		PROBE_TEST(ciphers_survive_misuse),
		PROBE_TEST(signatures_survive_misuse),
		PROBE_TEST(key_agreements_survive_misuse),
		PROBE_TEST(digests_survive_misuse),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
