// SPDX-License-Identifier: MIT
/* The signatures with secret keys. */
#include "tests/unit/crypto/probe.h"

#define SIGN   Signature_MODE_SIGN
#define VERIFY Signature_MODE_VERIFY

/* "Now is the time for all " and "Now is the time for it" */
#define ALIGNED	  "4E6F77206973207468652074696D6520666F7220616C6C20"
#define UNALIGNED "4E6F77206973207468652074696D6520666F72206974"
#define DES_1KEY  "0123456789ABCDEF"
#define DES_2KEY  "0123456789ABCDEFFEDCBA9876543210"

#define AES_128 "2B7E151628AED2A6ABF7158809CF4F3C"
#define BLOCK_1 "6BC1BEE22E409F96E93D7E117393172A"
#define BLOCK_2 "AE2D8A571E03AC9C9EB76FAC45AF8E51"

/* "Jefe" and "what do ya want for nothing?" */
#define JEFE	 "4A656665"
#define QUESTION "7768617420646F2079612077616E7420666F72206E6F7468696E673F"

static const struct vector {
	int algorithm;
	int key_type;
	const char *key;
	const char *message;
	const char *mac;
} vectors[] = {
	/* ISO/IEC 9797-1 annex B */
	{ Signature_ALG_DES_MAC4_ISO9797_M1, KeyBuilder_TYPE_DES, DES_1KEY, ALIGNED, "70A30640" },
	{ Signature_ALG_DES_MAC4_ISO9797_M2, KeyBuilder_TYPE_DES, DES_1KEY, ALIGNED, "10E1F0F1" },
	{ Signature_ALG_DES_MAC4_ISO9797_1_M1_ALG3, KeyBuilder_TYPE_DES, DES_2KEY, ALIGNED,
	  "A1C72E74" },
	{ Signature_ALG_DES_MAC4_ISO9797_1_M2_ALG3, KeyBuilder_TYPE_DES, DES_2KEY, ALIGNED,
	  "E9086230" },
	{ Signature_ALG_DES_MAC8_ISO9797_1_M1_ALG3, KeyBuilder_TYPE_DES, DES_2KEY, UNALIGNED,
	  "2E2B1428CC78254F" },

	/* jCardSim 3.0.5 */
	{ Signature_ALG_DES_MAC4_NOPAD, KeyBuilder_TYPE_DES, DES_2KEY, ALIGNED, "93462A6D" },
	{ Signature_ALG_DES_MAC4_ISO9797_M1, KeyBuilder_TYPE_DES, DES_2KEY, UNALIGNED, "9A23873A" },
	{ Signature_ALG_DES_MAC4_ISO9797_M2, KeyBuilder_TYPE_DES, DES_2KEY, UNALIGNED, "083CC246" },
	{ Signature_ALG_DES_MAC4_PKCS5, KeyBuilder_TYPE_DES, DES_2KEY, UNALIGNED, "C8A33121" },
	{ Signature_ALG_DES_MAC8_NOPAD, KeyBuilder_TYPE_DES, DES_2KEY, ALIGNED,
	  "93462A6DB9B4A4D1" },
	{ Signature_ALG_DES_MAC8_ISO9797_M1, KeyBuilder_TYPE_DES, DES_2KEY, UNALIGNED,
	  "9A23873ACC66738F" },
	{ Signature_ALG_DES_MAC8_ISO9797_M2, KeyBuilder_TYPE_DES, DES_2KEY, UNALIGNED,
	  "083CC246761F3410" },
	{ Signature_ALG_DES_MAC8_PKCS5, KeyBuilder_TYPE_DES, DES_2KEY, UNALIGNED,
	  "C8A33121E3456CDC" },
	{ Signature_ALG_DES_MAC8_ISO9797_1_M2_ALG3, KeyBuilder_TYPE_DES, DES_2KEY, UNALIGNED,
	  "5A692CE64F404145" },

	/* RFC 4493, and Python's cryptography package */
	{ Signature_ALG_AES_CMAC_128, KeyBuilder_TYPE_AES, AES_128, "",
	  "BB1D6929E95937287FA37D129B756746" },
	{ Signature_ALG_AES_CMAC_128, KeyBuilder_TYPE_AES, AES_128,
	  BLOCK_1 BLOCK_2 "30C81C46A35CE411", "DFA66747DE9AE63030CA32611497C827" },
	{ Signature_ALG_AES_MAC_128_NOPAD, KeyBuilder_TYPE_AES, AES_128, BLOCK_1 BLOCK_2,
	  "B148C17F309EE692287AE57CF12ADD49" },

	/* Test case 2 of RFC 2202 and RFC 4231 */
	{ Signature_ALG_HMAC_MD5, KeyBuilder_TYPE_HMAC, JEFE, QUESTION,
	  "750C783E6AB0B503EAA86E310A5DB738" },
	{ Signature_ALG_HMAC_SHA1, KeyBuilder_TYPE_HMAC, JEFE, QUESTION,
	  "EFFCDF6AE5EB2FA2D27416D5F184DF9C259A7C79" },
	{ Signature_ALG_HMAC_SHA_256, KeyBuilder_TYPE_HMAC, JEFE, QUESTION,
	  "5BDCC146BF60754E6A042426089575C75A003F089D2739839DEC58B964EC3843" },
	{ Signature_ALG_HMAC_SHA_384, KeyBuilder_TYPE_HMAC, JEFE, QUESTION,
	  "AF45D2E376484031617F78D2B58A6B1B9C7EF464F5A01B47E42EC3736322445E"
	  "8E2240CA5E69E2C78B3239ECFAB21649" },
	{ Signature_ALG_HMAC_SHA_512, KeyBuilder_TYPE_HMAC, JEFE, QUESTION,
	  "164B7A7BFCF819E2E395FBE73B56E0A387BD64222E831FD610270CD7EA250554"
	  "9758BF75C05A994A6D034F65F8F0E6FDCAEAB1A34D4A6B4B636E070A38BCE737" },
};

static int start(const struct vector *vector, int mode)
{
	probe_secret_key(KEY, vector->key_type, vector->key);
	DO(NEW_SIGNATURE, SUBJECT, vector->algorithm);
	DO(SIGNATURE_INIT, SUBJECT, KEY, mode);
	return probe_write(IN, vector->message);
}

static void each_mac_signs_wherever_the_message_is_split(void **state)
{
	for (const struct vector *v = vectors; v < vectors + ARRAY_SIZE(vectors); v++) {
		int len = start(v, SIGN);

		EXPECT(v->algorithm, SIGNATURE_ALGORITHM, SUBJECT);
		EXPECT(hex(v->mac).len, SIGNATURE_LENGTH, SUBJECT);
		for (int split = 0; split <= len; split++) {
			QUEUE(SIGNATURE_UPDATE, SUBJECT, IN, split);
			EXPECT_OUTPUT(v->mac, SIGNATURE_SIGN, SUBJECT, IN + split, len - split,
				      OUT);
		}

		probe_write(OUT - 1, v->message);
		EXPECT_OUTPUT(v->mac, SIGNATURE_SIGN, SUBJECT, OUT - 1, len, OUT);
	}
}

static void each_mac_verifies_only_whole_and_unchanged(void **state)
{
	for (const struct vector *v = vectors; v < vectors + ARRAY_SIZE(vectors); v++) {
		int len = start(v, VERIFY);
		int mac_len = probe_write(EXTRA, v->mac);
		uint8_t wrong = hex(v->mac).data[mac_len - 1] ^ 1;

		EXPECT(false, SIGNATURE_VERIFY, SUBJECT, IN, len, EXTRA, 0);
		EXPECT(false, SIGNATURE_VERIFY, SUBJECT, IN, len, EXTRA, mac_len - 1);
		EXPECT(true, SIGNATURE_VERIFY, SUBJECT, IN, len, EXTRA, mac_len);
		probe_write_bytes(EXTRA + mac_len - 1, bytes_of(&wrong, 1));
		EXPECT(false, SIGNATURE_VERIFY, SUBJECT, IN, len, EXTRA, mac_len);
	}
}

/* The last block of FIPS 81 table C1, and then with a zero vector ISO/IEC 9797-1 annex B. */
static void initial_vector_serves_for_one_message(void **state)
{
	int len = start(&vectors[0], SIGN);

	DO(SIGNATURE_INIT_WITH, SUBJECT, KEY, SIGN, EXTRA, probe_write(EXTRA, "1234567890ABCDEF"));
	EXPECT_OUTPUT("68378849", SIGNATURE_SIGN, SUBJECT, IN, len, OUT);
	EXPECT_OUTPUT("70A30640", SIGNATURE_SIGN, SUBJECT, IN, len, OUT);

	DO(SIGNATURE_INIT_WITH, SUBJECT, KEY, SIGN, EXTRA, 8);
	DO(SIGNATURE_UPDATE, SUBJECT, IN, 3);
	probe_restart();
	EXPECT_OUTPUT("70A30640", SIGNATURE_SIGN, SUBJECT, IN, len, OUT);
}

/* RFC 4231 test cases 2 and 6, and AES of a zero block from RFC 4493 section 4. */
static void parts_name_algorithms_that_have_no_constant(void **state)
{
	uint8_t long_key[131];

	probe_secret_key(KEY, KeyBuilder_TYPE_HMAC, JEFE);
	DO(NEW_SIGNATURE_OF_PARTS, SUBJECT, MessageDigest_ALG_SHA_224, Signature_SIG_CIPHER_HMAC,
	   Cipher_PAD_NULL);
	EXPECT(0, SIGNATURE_ALGORITHM, SUBJECT);
	DO(SIGNATURE_INIT, SUBJECT, KEY, SIGN);
	EXPECT_OUTPUT("A30E01098BC6DBBF45690F3A7E9E6D0F8BBEA2A39E6148008FD05E44", SIGNATURE_SIGN,
		      SUBJECT, IN, probe_write(IN, QUESTION), OUT);

	memset(long_key, 0xAA, sizeof(long_key));
	DO(BUILD_KEY, KEY, KeyBuilder_TYPE_HMAC, 8 * sizeof(long_key));
	DO(SET_HMAC_KEY, KEY, IN, probe_write_bytes(IN, BYTES_OF_ARRAY(long_key)));
	DO(SIGNATURE_INIT, SUBJECT, KEY, SIGN);
	probe_write_bytes(IN,
			  bytes_of("Test Using Larger Than Block-Size Key - Hash Key First", 54));
	EXPECT_OUTPUT("95E9A0DB962095ADAEBE9B2D6F0DBCE2D499F112F2D2B7273FA6870E", SIGNATURE_SIGN,
		      SUBJECT, IN, 54, OUT);

	probe_secret_key(KEY, KeyBuilder_TYPE_AES, AES_128);
	QUEUE(OPEN_SIGNATURE, LOCAL, MessageDigest_ALG_NULL, Signature_SIG_CIPHER_AES_MAC128,
	      Cipher_PAD_ISO9797_M1);
	QUEUE(SIGNATURE_INIT, LOCAL, KEY, SIGN);
	EXPECT_OUTPUT("7DF76B0C1AB899B33E42F047B91B546F", SIGNATURE_SIGN, LOCAL, IN, 0, OUT);
}

static void misuse_has_the_reasons_of_the_api(void **state)
{
	probe_secret_key(KEY, KeyBuilder_TYPE_DES, DES_1KEY);
	DO(NEW_SIGNATURE, SUBJECT, Signature_ALG_DES_MAC8_NOPAD);
	EXPECT(INVALID_INIT, SIGNATURE_LENGTH, SUBJECT);
	EXPECT(ILLEGAL_VALUE, SIGNATURE_INIT, SUBJECT, KEY, 0);
	EXPECT(ILLEGAL_VALUE, SIGNATURE_INIT_WITH, SUBJECT, KEY, SIGN, EXTRA, 16);

	DO(SIGNATURE_INIT, SUBJECT, KEY, SIGN);
	EXPECT(INVALID_INIT, SIGNATURE_VERIFY, SUBJECT, IN, 8, OUT, 8);
	EXPECT(ILLEGAL_USE, SIGNATURE_SIGN, SUBJECT, IN, 0, OUT);
	EXPECT(ILLEGAL_USE, SIGNATURE_SIGN, SUBJECT, IN, 9, OUT);
	EXPECT(ILLEGAL_USE, SIGNATURE_SIGN_HASH, SUBJECT, IN, 0, OUT);
	EXPECT(ILLEGAL_USE, SIGNATURE_RESUME, SUBJECT, IN, 20, IN, 1);
	EXPECT(OUT_OF_BOUNDS, SIGNATURE_SIGN, SUBJECT, IN, 8, MEMORY_END - 7);

	DO(NEW_SIGNATURE, SUBJECT, Signature_ALG_DES_MAC8_ISO9797_1_M2_ALG3);
	EXPECT(ILLEGAL_VALUE, SIGNATURE_INIT, SUBJECT, KEY, SIGN);

	DO(NEW_SIGNATURE, SUBJECT, Signature_ALG_HMAC_SHA1);
	EXPECT(ILLEGAL_VALUE, SIGNATURE_INIT, SUBJECT, KEY, SIGN);
	probe_secret_key(KEY, KeyBuilder_TYPE_HMAC, JEFE);
	EXPECT(ILLEGAL_VALUE, SIGNATURE_INIT_WITH, SUBJECT, KEY, SIGN, EXTRA, 0);
	DO(SIGNATURE_INIT, SUBJECT, KEY, SIGN);
	EXPECT(ILLEGAL_USE, SIGNATURE_SIGN_HASH, SUBJECT, IN, 20, OUT);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		PROBE_TEST(each_mac_signs_wherever_the_message_is_split),
		PROBE_TEST(each_mac_verifies_only_whole_and_unchanged),
		PROBE_TEST(initial_vector_serves_for_one_message),
		PROBE_TEST(parts_name_algorithms_that_have_no_constant),
		PROBE_TEST(misuse_has_the_reasons_of_the_api),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
