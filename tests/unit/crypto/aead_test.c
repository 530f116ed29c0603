// SPDX-License-Identifier: MIT
/* AES in the GCM and CCM modes. */
#include "tests/unit/crypto/probe.h"

#define ENCRYPT Cipher_MODE_ENCRYPT
#define DECRYPT Cipher_MODE_DECRYPT
#define GCM	AEADCipher_ALG_AES_GCM
#define CCM	AEADCipher_ALG_AES_CCM

enum {
	NONCE = EXTRA,
	ASSOCIATED = EXTRA + 256,
	TAG = EXTRA + 512,
};

#define ZERO_BLOCK     "00000000000000000000000000000000"
#define GCM_KEY	       "FEFFE9928665731C6D6A8F9467308308"
#define GCM_ASSOCIATED "FEEDFACEDEADBEEFFEEDFACEDEADBEEFABADDAD2"
#define GCM_PLAINTEXT                                                      \
	"D9313225F88406E5A55909C5AFF5269A86A7A9531534F7DA2E4C303D8A318A72" \
	"1C3C0C95956809532FCF0E2449A6B525B16AEDF5AA0DE657BA637B39"

static const struct vector {
	int algorithm;
	const char *key;
	const char *nonce;
	const char *associated;
	const char *plaintext;
	const char *ciphertext;
	const char *tag;
} vectors[] = {
	/* Test cases 4, 5, 16 and 1 of McGrew and Viega, "The Galois/Counter Mode of Operation" */
	{ GCM, GCM_KEY, "CAFEBABEFACEDBADDECAF888", GCM_ASSOCIATED, GCM_PLAINTEXT,
	  "42831EC2217774244B7221B784D0D49CE3AA212F2C02A4E035C17E2329ACA12E"
	  "21D514B25466931C7D8F6A5AAC84AA051BA30B396A0AAC973D58E091",
	  "5BC94FBC3221A5DB94FAE95AE7121A47" },
	{ GCM, GCM_KEY, "CAFEBABEFACEDBAD", GCM_ASSOCIATED, GCM_PLAINTEXT,
	  "61353B4C2806934A777FF51FA22A4755699B2A714FCDC6F83766E5F97B6C7423"
	  "73806900E49F24B22B097544D4896B424989B5E1EBAC0F07C23F4598",
	  "3612D2E79E3B0785561BE14AACA2FCCB" },
	{ GCM, GCM_KEY GCM_KEY, "CAFEBABEFACEDBADDECAF888", GCM_ASSOCIATED, GCM_PLAINTEXT,
	  "522DC1F099567D07F47F37A32A84427D643A8CDCBFE5C0C97598A2BD2555D1AA"
	  "8CB08E48590DBB3DA7B08B1056828838C5F61E6393BA7A0ABCC9F662",
	  "76FC6ECE0F4E1768CDDF8853BB2D551B" },
	{ GCM, ZERO_BLOCK, "000000000000000000000000", "", "", "",
	  "58E2FCCEFA7E3061367F1D57A4E7455A" },

	/* RFC 3610 packet vector 1, NIST SP 800-38C example 1, and Python's cryptography package */
	{ CCM, "C0C1C2C3C4C5C6C7C8C9CACBCCCDCECF", "00000003020100A0A1A2A3A4A5", "0001020304050607",
	  "08090A0B0C0D0E0F101112131415161718191A1B1C1D1E",
	  "588C979A61C663D2F066D0C2C0F989806D5F6B61DAC384", "17E8D12CFDF926E0" },
	{ CCM, "404142434445464748494A4B4C4D4E4F", "10111213141516", "0001020304050607", "20212223",
	  "7162015B", "4DAC255D" },
	{ CCM, GCM_KEY GCM_KEY, "000102030405060708090A0B", "", "010203", "666B07",
	  "90CCB16B9B4A648605461137C11B39D8" },
	{ CCM, GCM_KEY, "000102030405060708090A0B", GCM_ASSOCIATED, "", "",
	  "B86103AD353E2FD3038F3269B9D2E8EA" },
};

#define GCM_VECTOR (&vectors[0])
#define CCM_VECTOR (&vectors[4])

static void start(const struct vector *vector, int mode)
{
	int nonce_len = probe_write(NONCE, vector->nonce);
	int associated_len = probe_write(ASSOCIATED, vector->associated);
	int len = probe_write(IN, mode == ENCRYPT ? vector->plaintext : vector->ciphertext);
	int tag_len = probe_write(TAG, vector->tag);

	probe_secret_key(KEY, KeyBuilder_TYPE_AES, vector->key);
	DO(NEW_CIPHER, SUBJECT, vector->algorithm);
	if (vector->algorithm == GCM)
		DO(CIPHER_INIT_WITH, SUBJECT, KEY, mode, NONCE, nonce_len);
	else
		DO(CIPHER_INIT_WITH_LENGTHS, SUBJECT, KEY, mode, NONCE, nonce_len, associated_len,
		   len, tag_len);
}

/* In two parts each, and in place. */
static void run(const struct vector *vector, int mode)
{
	int associated_len = hex(vector->associated).len;
	int len = hex(vector->plaintext).len;

	start(vector, mode);
	DO(CIPHER_AAD, SUBJECT, ASSOCIATED, associated_len / 2);
	DO(CIPHER_AAD, SUBJECT, ASSOCIATED + associated_len / 2,
	   associated_len - associated_len / 2);
	EXPECT(len / 3, CIPHER_UPDATE, SUBJECT, IN, len / 3, IN);
	EXPECT(len - len / 3, CIPHER_FINAL, SUBJECT, IN + len / 3, len - len / 3, IN + len / 3);
	assert_hex(probe_read(IN, len), mode == ENCRYPT ? vector->ciphertext : vector->plaintext);
}

static void each_vector_encrypts_and_decrypts_with_its_tag(void **state)
{
	for (const struct vector *v = vectors; v < vectors + ARRAY_SIZE(vectors); v++) {
		int len = hex(v->tag).len;
		uint8_t wrong = hex(v->tag).data[len - 1] ^ 1;

		run(v, ENCRYPT);
		EXPECT_OUTPUT(v->tag, CIPHER_RETRIEVE_TAG, SUBJECT, OUT, len);

		run(v, DECRYPT);
		EXPECT(true, CIPHER_VERIFY_TAG, SUBJECT, TAG, len, len);
		EXPECT(false, CIPHER_VERIFY_TAG, SUBJECT, TAG, len - 1, len);
		probe_write_bytes(TAG + len - 1, bytes_of(&wrong, 1));
		EXPECT(false, CIPHER_VERIFY_TAG, SUBJECT, TAG, len, len);
	}
}

/* Test case 2 */
static void gcm_has_a_zero_vector_by_default_and_after_a_message(void **state)
{
	probe_secret_key(KEY, KeyBuilder_TYPE_AES, ZERO_BLOCK);
	DO(NEW_CIPHER_OF_PARTS, SUBJECT, AEADCipher_CIPHER_AES_GCM, Cipher_PAD_NULL);
	EXPECT(GCM, CIPHER_ALGORITHM, SUBJECT);
	EXPECT(AEADCipher_CIPHER_AES_GCM, CIPHER_CIPHER, SUBJECT);
	DO(CIPHER_INIT, SUBJECT, KEY, ENCRYPT);

	for (int message = 0; message < 2; message++) {
		EXPECT_OUTPUT("0388DACE60B6A392F328C2B971B2FE78", CIPHER_FINAL, SUBJECT, IN, 16,
			      OUT);
		EXPECT_OUTPUT("AB6E47D42CEC13BDF53A67B2", CIPHER_RETRIEVE_TAG, SUBJECT, OUT, 12);
	}
}

static void gcm_keeps_its_steps_in_order(void **state)
{
	start(GCM_VECTOR, ENCRYPT);
	EXPECT(INVALID_INIT, CIPHER_INIT_WITH_LENGTHS, SUBJECT, KEY, ENCRYPT, NONCE, 12, 0, 0, 16);
	EXPECT(ILLEGAL_VALUE, CIPHER_INIT_WITH, SUBJECT, KEY, ENCRYPT, NONCE, 0);
	EXPECT(1, CIPHER_UPDATE, SUBJECT, IN, 1, OUT);
	EXPECT(ILLEGAL_USE, CIPHER_AAD, SUBJECT, ASSOCIATED, 1);
	EXPECT(ILLEGAL_USE, CIPHER_RETRIEVE_TAG, SUBJECT, OUT, 16);

	DO(CIPHER_FINAL, SUBJECT, IN, 0, OUT);
	EXPECT(ILLEGAL_USE, CIPHER_VERIFY_TAG, SUBJECT, TAG, 16, 16);
	EXPECT(ILLEGAL_VALUE, CIPHER_RETRIEVE_TAG, SUBJECT, OUT, 11);
	EXPECT(ILLEGAL_VALUE, CIPHER_RETRIEVE_TAG, SUBJECT, OUT, 17);

	run(GCM_VECTOR, DECRYPT);
	EXPECT(ILLEGAL_USE, CIPHER_RETRIEVE_TAG, SUBJECT, OUT, 16);
	EXPECT(ILLEGAL_VALUE, CIPHER_VERIFY_TAG, SUBJECT, TAG, 0, 0);
}

static void ccm_checks_what_init_is_given(void **state)
{
	start(CCM_VECTOR, ENCRYPT);
	EXPECT(INVALID_INIT, CIPHER_INIT, SUBJECT, KEY, ENCRYPT);
	EXPECT(INVALID_INIT, CIPHER_INIT_WITH, SUBJECT, KEY, ENCRYPT, NONCE, 13);
	EXPECT(ILLEGAL_VALUE, CIPHER_INIT_WITH_LENGTHS, SUBJECT, KEY, ENCRYPT, NONCE, 6, 0, 0, 8);
	EXPECT(ILLEGAL_VALUE, CIPHER_INIT_WITH_LENGTHS, SUBJECT, KEY, ENCRYPT, NONCE, 14, 0, 0, 8);
	EXPECT(ILLEGAL_VALUE, CIPHER_INIT_WITH_LENGTHS, SUBJECT, KEY, ENCRYPT, NONCE, 13, 0, 0, 7);
	EXPECT(ILLEGAL_VALUE, CIPHER_INIT_WITH_LENGTHS, SUBJECT, KEY, ENCRYPT, NONCE, 13, -1, 0, 8);
}

static void ccm_holds_the_applet_to_its_lengths(void **state)
{
	start(CCM_VECTOR, ENCRYPT);
	EXPECT(ILLEGAL_VALUE, CIPHER_AAD, SUBJECT, ASSOCIATED, 9);
	DO(CIPHER_AAD, SUBJECT, ASSOCIATED, 7);
	EXPECT(ILLEGAL_USE, CIPHER_UPDATE, SUBJECT, IN, 1, OUT);

	start(CCM_VECTOR, ENCRYPT);
	DO(CIPHER_AAD, SUBJECT, ASSOCIATED, 8);
	EXPECT(ILLEGAL_USE, CIPHER_UPDATE, SUBJECT, IN, 24, OUT);

	start(CCM_VECTOR, ENCRYPT);
	DO(CIPHER_AAD, SUBJECT, ASSOCIATED, 8);
	EXPECT(ILLEGAL_USE, CIPHER_FINAL, SUBJECT, IN, 22, OUT);

	run(CCM_VECTOR, ENCRYPT);
	EXPECT(ILLEGAL_VALUE, CIPHER_RETRIEVE_TAG, SUBJECT, OUT, 4);
	EXPECT(INVALID_INIT, CIPHER_AAD, SUBJECT, ASSOCIATED, 8);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		PROBE_TEST(each_vector_encrypts_and_decrypts_with_its_tag),
		PROBE_TEST(gcm_has_a_zero_vector_by_default_and_after_a_message),
		PROBE_TEST(gcm_keeps_its_steps_in_order),
		PROBE_TEST(ccm_checks_what_init_is_given),
		PROBE_TEST(ccm_holds_the_applet_to_its_lengths),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
