// SPDX-License-Identifier: MIT
/* RSA. What is randomized is checked by the opposite operation, which has an outside vector. */
#include "tests/unit/crypto/probe.h"
#include "tests/unit/crypto/rsa_vectors.h"

#define ABC		   "616263"
#define SHA256_OF_ABC	   "BA7816BF8F01CFEA414140DE5DAE2223B00361A396177A9CB410FF61F20015AD"
#define SHA256_DIGEST_INFO "3031300D060960864801650304020105000420" SHA256_OF_ABC

#define CRT OTHER_KEY

static const enum slot private_keys[] = { PRIVATE, CRT };

static void set(enum method setter, enum slot key, const char *value)
{
	assert_int_equal(probe_set(setter, key, value), 0);
}

/* The modulus comes once as a DER INTEGER has it. */
static void make_keys(void)
{
	DO(BUILD_KEY, PUBLIC, KeyBuilder_TYPE_RSA_PUBLIC, RSA_BITS);
	set(SET_PUBLIC_MODULUS, PUBLIC, "00" RSA_N);
	set(SET_PUBLIC_EXPONENT, PUBLIC, "010001");

	DO(BUILD_KEY, PRIVATE, KeyBuilder_TYPE_RSA_PRIVATE, RSA_BITS);
	set(SET_PRIVATE_MODULUS, PRIVATE, RSA_N);
	set(SET_PRIVATE_EXPONENT, PRIVATE, RSA_D);

	DO(BUILD_KEY, CRT, KeyBuilder_TYPE_RSA_CRT_PRIVATE, RSA_BITS);
	set(SET_P, CRT, RSA_P);
	set(SET_Q, CRT, RSA_Q);
	set(SET_DP1, CRT, RSA_DP1);
	set(SET_DQ1, CRT, RSA_DQ1);
	EXPECT(false, IS_INITIALIZED, CRT);
	set(SET_PQ, CRT, RSA_PQ);
	probe_write(IN, ABC);
}

static void keys_give_back_their_numbers_after_a_restart(void **state)
{
	make_keys();
	probe_restart();
	EXPECT_OUTPUT(RSA_N, GET_PUBLIC_MODULUS, PUBLIC, OUT);
	EXPECT_OUTPUT("010001", GET_PUBLIC_EXPONENT, PUBLIC, OUT);
	EXPECT_OUTPUT(RSA_N, GET_PRIVATE_MODULUS, PRIVATE, OUT);
	EXPECT_OUTPUT(RSA_D, GET_PRIVATE_EXPONENT, PRIVATE, OUT);
	EXPECT_OUTPUT(RSA_P, GET_P, CRT, OUT);
	EXPECT_OUTPUT(RSA_Q, GET_Q, CRT, OUT);
	EXPECT_OUTPUT(RSA_DP1, GET_DP1, CRT, OUT);
	EXPECT_OUTPUT(RSA_DQ1, GET_DQ1, CRT, OUT);
	EXPECT_OUTPUT(RSA_PQ, GET_PQ, CRT, OUT);
	assert_int_equal(probe_set(SET_PUBLIC_MODULUS, PUBLIC, "01" RSA_N), ILLEGAL_VALUE);
}

static void check_verifies_only_for_abc(int offset)
{
	EXPECT(true, SIGNATURE_VERIFY, SUBJECT, IN, 3, offset, RSA_SIZE);
	EXPECT(false, SIGNATURE_VERIFY, SUBJECT, IN, 2, offset, RSA_SIZE);
	EXPECT(false, SIGNATURE_VERIFY, SUBJECT, IN, 3, offset + 1, RSA_SIZE - 1);
}

static void each_signature_is_made_and_verified(void **state)
{
	static const struct {
		int algorithm;
		const char *signature;
	} vectors[] = {
		{ Signature_ALG_RSA_MD5_PKCS1, PKCS1_MD5 },
		{ Signature_ALG_RSA_SHA_PKCS1, PKCS1_SHA1 },
		{ Signature_ALG_RSA_SHA_224_PKCS1, PKCS1_SHA224 },
		{ Signature_ALG_RSA_SHA_256_PKCS1, PKCS1_SHA256 },
		{ Signature_ALG_RSA_SHA_384_PKCS1, PKCS1_SHA384 },
		{ Signature_ALG_RSA_SHA_512_PKCS1, PKCS1_SHA512 },
		{ Signature_ALG_RSA_MD5_PKCS1_PSS, PSS_MD5 },
		{ Signature_ALG_RSA_SHA_PKCS1_PSS, PSS_SHA1 },
		{ Signature_ALG_RSA_SHA_224_PKCS1_PSS, PSS_SHA224 },
		{ Signature_ALG_RSA_SHA_256_PKCS1_PSS, PSS_SHA256 },
		{ Signature_ALG_RSA_SHA_384_PKCS1_PSS, PSS_SHA384 },
		{ Signature_ALG_RSA_SHA_512_PKCS1_PSS, PSS_SHA512 },
	};

	make_keys();
	for (size_t i = 0; i < ARRAY_SIZE(vectors); i++) {
		DO(NEW_SIGNATURE, SUBJECT, vectors[i].algorithm);
		DO(NEW_SIGNATURE, OTHER, vectors[i].algorithm);
		DO(SIGNATURE_INIT, SUBJECT, PUBLIC, Signature_MODE_VERIFY);
		probe_write(EXTRA, vectors[i].signature);
		check_verifies_only_for_abc(EXTRA);

		for (size_t key = 0; key < ARRAY_SIZE(private_keys); key++) {
			DO(SIGNATURE_INIT, OTHER, private_keys[key], Signature_MODE_SIGN);
			EXPECT(RSA_SIZE, SIGNATURE_LENGTH, OTHER);
			DO(SIGNATURE_UPDATE, OTHER, IN, 1);
			EXPECT(RSA_SIZE, SIGNATURE_SIGN, OTHER, IN + 1, 2, OUT);
			check_verifies_only_for_abc(OUT);
			if (CALL(SIGNATURE_PADDING, OTHER) == Cipher_PAD_PKCS1)
				assert_hex(probe_read(OUT, RSA_SIZE), vectors[i].signature);
		}
	}
}

static void salt_length_outlasts_a_restart(void **state)
{
	make_keys();
	DO(NEW_SIGNATURE, SUBJECT, Signature_ALG_RSA_SHA_256_PKCS1_PSS);
	probe_write(EXTRA, "0000 007E 007F FFFF");
	DO(SIGNATURE_INIT_WITH, SUBJECT, CRT, Signature_MODE_SIGN, EXTRA + 2, 2);
	EXPECT(ILLEGAL_VALUE, SIGNATURE_INIT_WITH, SUBJECT, CRT, Signature_MODE_SIGN, EXTRA + 4, 2);
	EXPECT(ILLEGAL_VALUE, SIGNATURE_INIT_WITH, SUBJECT, CRT, Signature_MODE_SIGN, EXTRA + 6, 2);

	DO(SIGNATURE_INIT_WITH, SUBJECT, CRT, Signature_MODE_SIGN, EXTRA, 2);
	probe_restart();
	EXPECT_OUTPUT(PSS_SHA256_UNSALTED, SIGNATURE_SIGN, SUBJECT, IN, 3, OUT);

	DO(SIGNATURE_INIT, SUBJECT, PUBLIC, Signature_MODE_VERIFY);
	EXPECT(false, SIGNATURE_VERIFY, SUBJECT, IN, 3, OUT, RSA_SIZE);
}

static void hash_from_elsewhere_is_signed_in_three_ways(void **state)
{
	int len = probe_write(EXTRA, SHA256_DIGEST_INFO);
	int hash = EXTRA + len - 32;

	make_keys();
	DO(NEW_SIGNATURE, SUBJECT, Signature_ALG_RSA_SHA_256_PKCS1);
	DO(SIGNATURE_INIT, SUBJECT, CRT, Signature_MODE_SIGN);
	EXPECT(ILLEGAL_USE, SIGNATURE_SIGN_HASH, SUBJECT, hash, 31, OUT);
	DO(SIGNATURE_UPDATE, SUBJECT, IN, 3);
	EXPECT_OUTPUT(PKCS1_SHA256, SIGNATURE_SIGN_HASH, SUBJECT, hash, 32, OUT);
	EXPECT_OUTPUT(PKCS1_SHA256, SIGNATURE_SIGN, SUBJECT, IN, 3, OUT);
	DO(SIGNATURE_INIT, SUBJECT, PUBLIC, Signature_MODE_VERIFY);
	EXPECT(true, SIGNATURE_VERIFY_HASH, SUBJECT, hash, 32, OUT, RSA_SIZE);

	DO(NEW_SIGNATURE_OF_PARTS, SUBJECT, MessageDigest_ALG_NULL, Signature_SIG_CIPHER_RSA,
	   Cipher_PAD_PKCS1);
	DO(SIGNATURE_INIT, SUBJECT, CRT, Signature_MODE_SIGN);
	EXPECT_OUTPUT(PKCS1_SHA256, SIGNATURE_SIGN, SUBJECT, EXTRA, len, OUT);

	DO(NEW_CIPHER, SUBJECT, Cipher_ALG_RSA_PKCS1);
	DO(CIPHER_INIT, SUBJECT, CRT, Cipher_MODE_ENCRYPT);
	EXPECT_OUTPUT(PKCS1_SHA256, CIPHER_FINAL, SUBJECT, EXTRA, len, OUT);
	DO(CIPHER_INIT, SUBJECT, PUBLIC, Cipher_MODE_DECRYPT);
	EXPECT_OUTPUT(SHA256_DIGEST_INFO, CIPHER_FINAL, SUBJECT, OUT, RSA_SIZE, OUT);
}

/* The intermediate value is that of digest_test.c, and the signature is opened to see the hash. */
static void signature_resumes_a_hash(void **state)
{
	make_keys();
	probe_write(EXTRA, "80"
			   "0BA02949DE712838689E76E5885BF88117BA3444");
	DO(NEW_SIGNATURE, SUBJECT, Signature_ALG_RSA_SHA_PKCS1);
	DO(SIGNATURE_INIT, SUBJECT, CRT, Signature_MODE_SIGN);
	DO(SIGNATURE_RESUME, SUBJECT, EXTRA + 1, 20, EXTRA, 1);
	EXPECT(RSA_SIZE, SIGNATURE_SIGN, SUBJECT, IN, 3, OUT);

	DO(NEW_CIPHER, SUBJECT, Cipher_ALG_RSA_PKCS1);
	DO(CIPHER_INIT, SUBJECT, PUBLIC, Cipher_MODE_DECRYPT);
	EXPECT_OUTPUT("3021300906052B0E03021A05000414"
		      "87CEBE890B9F97CEAD879377D137A8955B3E3D16",
		      CIPHER_FINAL, SUBJECT, OUT, RSA_SIZE, OUT);
}

static void each_padding_encrypts_and_decrypts(void **state)
{
	static const struct {
		int padding;
		int longest;
		const char *ciphertext;
	} vectors[] = {
		{ Cipher_PAD_PKCS1, RSA_SIZE - 11, ENCRYPTED_PKCS1 },
		{ Cipher_PAD_PKCS1_OAEP, RSA_SIZE - 2 * 20 - 2, OAEP_SHA1 },
		{ Cipher_PAD_PKCS1_OAEP_SHA224, RSA_SIZE - 2 * 28 - 2, OAEP_SHA224 },
		{ Cipher_PAD_PKCS1_OAEP_SHA256, RSA_SIZE - 2 * 32 - 2, OAEP_SHA256 },
		{ Cipher_PAD_PKCS1_OAEP_SHA384, RSA_SIZE - 2 * 48 - 2, OAEP_SHA384 },
		{ Cipher_PAD_PKCS1_OAEP_SHA512, RSA_SIZE - 2 * 64 - 2, OAEP_SHA512 },
	};

	make_keys();
	for (size_t i = 0; i < ARRAY_SIZE(vectors); i++) {
		DO(NEW_CIPHER_OF_PARTS, SUBJECT, Cipher_CIPHER_RSA, vectors[i].padding);
		DO(CIPHER_INIT, SUBJECT, PUBLIC, Cipher_MODE_ENCRYPT);
		EXPECT(ILLEGAL_USE, CIPHER_FINAL, SUBJECT, IN, vectors[i].longest + 1, OUT);
		EXPECT(RSA_SIZE, CIPHER_FINAL, SUBJECT, IN, vectors[i].longest, OUT);
		EXPECT(RSA_SIZE, CIPHER_FINAL, SUBJECT, IN, 3, EXTRA);

		for (size_t key = 0; key < ARRAY_SIZE(private_keys); key++) {
			DO(CIPHER_INIT, SUBJECT, private_keys[key], Cipher_MODE_DECRYPT);
			probe_write(OUT, vectors[i].ciphertext);
			EXPECT(0, CIPHER_UPDATE, SUBJECT, OUT, 100, OUT);
			EXPECT_OUTPUT(ABC, CIPHER_FINAL, SUBJECT, OUT + 100, RSA_SIZE - 100, OUT);
			EXPECT_OUTPUT(ABC, CIPHER_FINAL, SUBJECT, EXTRA, RSA_SIZE, OUT);
		}

		probe_write(OUT, ENCRYPTED_RAW);
		EXPECT(ILLEGAL_USE, CIPHER_FINAL, SUBJECT, OUT, RSA_SIZE, OUT);
	}
}

static void without_padding_a_block_is_whole_and_below_the_modulus(void **state)
{
	make_keys();
	DO(NEW_CIPHER, SUBJECT, Cipher_ALG_RSA_NOPAD);
	DO(CIPHER_INIT, SUBJECT, PUBLIC, Cipher_MODE_ENCRYPT);
	EXPECT(ILLEGAL_USE, CIPHER_FINAL, SUBJECT, IN, 3, OUT);
	EXPECT(ILLEGAL_USE, CIPHER_UPDATE, SUBJECT, IN, RSA_SIZE + 1, OUT);
	EXPECT(ILLEGAL_USE, CIPHER_FINAL, SUBJECT, IN, probe_write(IN, RSA_N), OUT);

	probe_write(EXTRA + RSA_SIZE - 3, ABC);
	EXPECT_OUTPUT(ENCRYPTED_RAW, CIPHER_FINAL, SUBJECT, EXTRA, RSA_SIZE, OUT);
	DO(CIPHER_INIT, SUBJECT, CRT, Cipher_MODE_DECRYPT);
	EXPECT(RSA_SIZE, CIPHER_FINAL, SUBJECT, OUT, RSA_SIZE, OUT);
	assert_hex(probe_read(OUT + RSA_SIZE - 5, 5), "0000" ABC);
}

/* Big-number libraries for Java Card do this: 7^3 mod 256 = 87. */
static void cipher_exponentiates_with_any_modulus(void **state)
{
	DO(BUILD_KEY, PRIVATE, KeyBuilder_TYPE_RSA_PRIVATE, 512);
	set(SET_PRIVATE_MODULUS, PRIVATE, "0100");
	set(SET_PRIVATE_EXPONENT, PRIVATE, "03");
	DO(NEW_CIPHER, SUBJECT, Cipher_ALG_RSA_NOPAD);
	DO(CIPHER_INIT, SUBJECT, PRIVATE, Cipher_MODE_DECRYPT);
	probe_write(IN + 63, "07");
	EXPECT(64, CIPHER_FINAL, SUBJECT, IN, 64, OUT);
	assert_hex(probe_read(OUT + 61, 3), "000057");
}

static void unsuitable_key_is_refused(void **state)
{
	make_keys();
	DO(NEW_SIGNATURE, SUBJECT, Signature_ALG_RSA_SHA_PKCS1);
	EXPECT(ILLEGAL_VALUE, SIGNATURE_INIT, SUBJECT, PUBLIC, Signature_MODE_SIGN);
	EXPECT(ILLEGAL_VALUE, SIGNATURE_INIT, SUBJECT, CRT, Signature_MODE_VERIFY);
	EXPECT(ILLEGAL_VALUE, SIGNATURE_INIT_WITH, SUBJECT, CRT, Signature_MODE_SIGN, EXTRA, 2);
	DO(NEW_CIPHER, OTHER, Cipher_ALG_RSA_PKCS1_OAEP);
	EXPECT(ILLEGAL_VALUE, CIPHER_INIT, OTHER, CRT, Cipher_MODE_ENCRYPT);

	set(SET_Q, CRT, "00");
	EXPECT(ILLEGAL_VALUE, SIGNATURE_INIT, SUBJECT, CRT, Signature_MODE_SIGN);
	set(SET_PRIVATE_MODULUS, PRIVATE, "00");
	EXPECT(ILLEGAL_VALUE, SIGNATURE_INIT, SUBJECT, PRIVATE, Signature_MODE_SIGN);
}

static void make_pair(int algorithm, int bits)
{
	DO(NEW_PAIR, PAIR, algorithm, bits);
	DO(PUBLIC_OF, PUBLIC, PAIR);
	DO(PRIVATE_OF, PRIVATE, PAIR);
	EXPECT(false, IS_INITIALIZED, PRIVATE);
}

static void check_generation(int bits, const char *exponent)
{
	DO(GEN_KEY_PAIR, PAIR);
	EXPECT_OUTPUT(exponent, GET_PUBLIC_EXPONENT, PUBLIC, OUT);
	EXPECT(bits / 8, GET_PUBLIC_MODULUS, PUBLIC, OUT);
	assert_true(probe_read(OUT, 1).data[0] & 0x80);

	DO(NEW_SIGNATURE, SUBJECT, Signature_ALG_RSA_SHA_PKCS1);
	DO(SIGNATURE_INIT, SUBJECT, PRIVATE, Signature_MODE_SIGN);
	EXPECT(bits / 8, SIGNATURE_SIGN, SUBJECT, IN, 3, OUT);
	DO(SIGNATURE_INIT, SUBJECT, PUBLIC, Signature_MODE_VERIFY);
	EXPECT(true, SIGNATURE_VERIFY, SUBJECT, IN, 3, OUT, bits / 8);
}

static void generated_pair_matches_and_keeps_a_given_exponent(void **state)
{
	make_pair(KeyPair_ALG_RSA_CRT, 2048);
	EXPECT(KeyBuilder_TYPE_RSA_CRT_PRIVATE, GET_TYPE, PRIVATE);
	check_generation(2048, "010001");

	make_pair(KeyPair_ALG_RSA, 520);
	set(SET_PUBLIC_EXPONENT, PUBLIC, "04");
	EXPECT(ILLEGAL_VALUE, GEN_KEY_PAIR, PAIR);
	set(SET_PUBLIC_EXPONENT, PUBLIC, "01");
	EXPECT(ILLEGAL_VALUE, GEN_KEY_PAIR, PAIR);
	set(SET_PUBLIC_EXPONENT, PUBLIC, "03");
	check_generation(520, "03");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		PROBE_TEST(keys_give_back_their_numbers_after_a_restart),
		PROBE_TEST(each_signature_is_made_and_verified),
		PROBE_TEST(salt_length_outlasts_a_restart),
		PROBE_TEST(hash_from_elsewhere_is_signed_in_three_ways),
		PROBE_TEST(signature_resumes_a_hash),
		PROBE_TEST(each_padding_encrypts_and_decrypts),
		PROBE_TEST(without_padding_a_block_is_whole_and_below_the_modulus),
		PROBE_TEST(cipher_exponentiates_with_any_modulus),
		PROBE_TEST(unsuitable_key_is_refused),
		PROBE_TEST(generated_pair_matches_and_keeps_a_given_exponent),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
