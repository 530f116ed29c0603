// SPDX-License-Identifier: MIT
/* DES and AES in the ECB, CBC and CTR modes. */
#include "tests/unit/crypto/probe.h"

#define ENCRYPT Cipher_MODE_ENCRYPT
#define DECRYPT Cipher_MODE_DECRYPT

/* NIST SP 800-38A appendix F */
#define AES_128 "2B7E151628AED2A6ABF7158809CF4F3C"
#define AES_192 "8E73B0F7DA0E6452C810F32B809079E562F8EAD2522C6B7B"
#define AES_256 "603DEB1015CA71BE2B73AEF0857D77811F352C073B6108D72D9810A30914DFF4"
#define AES_IV	"000102030405060708090A0B0C0D0E0F"
#define COUNTER "F0F1F2F3F4F5F6F7F8F9FAFBFCFDFEFF"
#define BLOCK_1 "6BC1BEE22E409F96E93D7E117393172A"
#define BLOCK_2 "AE2D8A571E03AC9C9EB76FAC45AF8E51"
#define ECB_1	"3AD77BB40D7A3660A89ECAF32466EF97"
#define CBC_1	"7649ABAC8119B246CEE98E9B12E9197D"

/* "Now is the time for all " and "Now is the time for it" */
#define ALIGNED	  "4E6F77206973207468652074696D6520666F7220616C6C20"
#define UNALIGNED "4E6F77206973207468652074696D6520666F72206974"
#define DES_2KEY  "0123456789ABCDEFFEDCBA9876543210"

static const struct vector {
	int algorithm;
	int key_type;
	const char *key;
	const char *iv;
	const char *plaintext;
	const char *ciphertext;
} vectors[] = {
	/* FIPS 81 tables B1 and C1, and NIST SP 800-67 appendix B */
	{ Cipher_ALG_DES_ECB_NOPAD, KeyBuilder_TYPE_DES, "0123456789ABCDEF", NULL, ALIGNED,
	  "3FA40E8A984D48156A271787AB8883F9893D51EC4B563B53" },
	{ Cipher_ALG_DES_CBC_NOPAD, KeyBuilder_TYPE_DES, "0123456789ABCDEF", "1234567890ABCDEF",
	  ALIGNED, "E5C7CDDE872BF27C43E934008C389C0F683788499A7C05F6" },
	{ Cipher_ALG_DES_ECB_NOPAD, KeyBuilder_TYPE_DES,
	  "0123456789ABCDEF23456789ABCDEF01456789ABCDEF0123", NULL,
	  "54686520717566636B2062726F776E20666F78206A756D70",
	  "A826FD8CE53B855FCCE21C8112256FE668D5C05DD9B6B900" },

	/* jCardSim 3.0.5 */
	{ Cipher_ALG_DES_CBC_NOPAD, KeyBuilder_TYPE_DES, DES_2KEY, NULL, ALIGNED,
	  "D80A0D8B2BAE5E4E319E5E68C3E8891B93462A6DB9B4A4D1" },
	{ Cipher_ALG_DES_CBC_ISO9797_M1, KeyBuilder_TYPE_DES, DES_2KEY, NULL, UNALIGNED,
	  "D80A0D8B2BAE5E4E319E5E68C3E8891B9A23873ACC66738F" },
	{ Cipher_ALG_DES_CBC_ISO9797_M2, KeyBuilder_TYPE_DES, DES_2KEY, NULL, UNALIGNED,
	  "D80A0D8B2BAE5E4E319E5E68C3E8891B083CC246761F3410" },
	{ Cipher_ALG_DES_CBC_PKCS5, KeyBuilder_TYPE_DES, DES_2KEY, NULL, UNALIGNED,
	  "D80A0D8B2BAE5E4E319E5E68C3E8891BC8A33121E3456CDC" },
	{ Cipher_ALG_DES_ECB_NOPAD, KeyBuilder_TYPE_DES, DES_2KEY, NULL, ALIGNED,
	  "D80A0D8B2BAE5E4E6A0094171ABCFC2775D2235A706E232C" },
	{ Cipher_ALG_DES_ECB_ISO9797_M1, KeyBuilder_TYPE_DES, DES_2KEY, NULL, UNALIGNED,
	  "D80A0D8B2BAE5E4E6A0094171ABCFC27561F240D6A84259E" },
	{ Cipher_ALG_DES_ECB_ISO9797_M2, KeyBuilder_TYPE_DES, DES_2KEY, NULL, UNALIGNED,
	  "D80A0D8B2BAE5E4E6A0094171ABCFC27711FE3E8083B6D45" },
	{ Cipher_ALG_DES_ECB_PKCS5, KeyBuilder_TYPE_DES, DES_2KEY, NULL, UNALIGNED,
	  "D80A0D8B2BAE5E4E6A0094171ABCFC27C76CDFA5085C1D7C" },

	/* NIST SP 800-38A appendix F. The last is cut short within a block. */
	{ Cipher_ALG_AES_BLOCK_128_ECB_NOPAD, KeyBuilder_TYPE_AES, AES_128, NULL, BLOCK_1 BLOCK_2,
	  ECB_1 "F5D3D58503B9699DE785895A96FDBAAF" },
	{ Cipher_ALG_AES_BLOCK_128_ECB_NOPAD, KeyBuilder_TYPE_AES, AES_192, NULL, BLOCK_1,
	  "BD334F1D6E45F25FF712A214571FA5CC" },
	{ Cipher_ALG_AES_BLOCK_128_CBC_NOPAD, KeyBuilder_TYPE_AES, AES_128, AES_IV, BLOCK_1 BLOCK_2,
	  CBC_1 "5086CB9B507219EE95DB113A917678B2" },
	{ Cipher_ALG_AES_BLOCK_128_CBC_NOPAD, KeyBuilder_TYPE_AES, AES_256, AES_IV, BLOCK_1,
	  "F58C4C04D6E5F1BA779EABFB5F7BFBD6" },
	{ Cipher_ALG_AES_CTR, KeyBuilder_TYPE_AES, AES_256, COUNTER, BLOCK_1,
	  "601EC313775789A5B7A7F504BBF3D228" },
	{ Cipher_ALG_AES_CTR, KeyBuilder_TYPE_AES, AES_128, COUNTER, BLOCK_1 "AE2D8A",
	  "874D6191B620E3261BEF6864990DB6CE9806F6" },

	/* Python's cryptography package, given the padded plaintext */
	{ Cipher_ALG_AES_CBC_ISO9797_M1, KeyBuilder_TYPE_AES, AES_128, AES_IV, UNALIGNED,
	  "EA2566F3A0DE8E80028003B4A059AFAD97420507AE9C37C84F1FC8834158C60A" },
	{ Cipher_ALG_AES_CBC_ISO9797_M1, KeyBuilder_TYPE_AES, AES_128, AES_IV, "",
	  "50FE67CC996D32B6DA0937E99BAFEC60" },
	{ Cipher_ALG_AES_CBC_ISO9797_M2, KeyBuilder_TYPE_AES, AES_128, AES_IV, UNALIGNED,
	  "EA2566F3A0DE8E80028003B4A059AFAD8F723BC31A587F102AB1FEF0CAFB0071" },
	{ Cipher_ALG_AES_CBC_ISO9797_M2, KeyBuilder_TYPE_AES, AES_128, AES_IV, "",
	  "4C08220C79D9191022DC6674874CEAF8" },
	{ Cipher_ALG_AES_CBC_PKCS5, KeyBuilder_TYPE_AES, AES_128, AES_IV, UNALIGNED,
	  "EA2566F3A0DE8E80028003B4A059AFAD7DC4DC2FB75AF2C96EA4306BD870AA41" },
	{ Cipher_ALG_AES_CBC_PKCS5, KeyBuilder_TYPE_AES, AES_128, AES_IV, "",
	  "C84AF0B613435D5D9182801A9BD9320B" },
	{ Cipher_ALG_AES_ECB_ISO9797_M1, KeyBuilder_TYPE_AES, AES_128, NULL, BLOCK_1,
	  "3AD77BB40D7A3660A89ECAF32466EF97" },
	{ Cipher_ALG_AES_ECB_ISO9797_M2, KeyBuilder_TYPE_AES, AES_128, NULL, BLOCK_1,
	  "3AD77BB40D7A3660A89ECAF32466EF97F6C71EEDC3D99BB183CB5B8D1568E606" },
	{ Cipher_ALG_AES_ECB_PKCS5, KeyBuilder_TYPE_AES, AES_128, NULL, BLOCK_1,
	  "3AD77BB40D7A3660A89ECAF32466EF97A254BE88E037DDD9D79FB6411C3F9DF8" },
};

static void init_for(const struct vector *vector, int mode)
{
	if (vector->iv)
		DO(CIPHER_INIT_WITH, SUBJECT, KEY, mode, EXTRA, probe_write(EXTRA, vector->iv));
	else
		DO(CIPHER_INIT, SUBJECT, KEY, mode);
}

/* Gives @in to update() in parts of @part bytes, and what is left to doFinal(). */
static struct bytes run_in_parts(const char *in, int part)
{
	int len = probe_write(IN, in);
	int at = 0, out = 0;

	for (; at + part <= len; at += part)
		out += CALL(CIPHER_UPDATE, SUBJECT, IN + at, part, OUT + out);
	return probe_read(OUT, out + CALL(CIPHER_FINAL, SUBJECT, IN + at, len - at, OUT + out));
}

/* Padding method 1 cannot be told from the message, so decryption leaves it. */
static void check_plaintext(const struct vector *vector, struct bytes decrypted)
{
	size_t len = hex(vector->plaintext).len;

	if (CALL(CIPHER_PADDING, SUBJECT) == Cipher_PAD_ISO9797_M1) {
		assert_int_equal(decrypted.len, hex(vector->ciphertext).len);
		while (decrypted.len > len)
			assert_int_equal(decrypted.data[--decrypted.len], 0);
	}
	assert_hex(decrypted, vector->plaintext);
}

static void each_cipher_works_both_ways_in_parts_of_any_size(void **state)
{
	static const int parts[] = { 1, 5, 8, 16, 17, 100 };

	for (const struct vector *v = vectors; v < vectors + ARRAY_SIZE(vectors); v++) {
		probe_secret_key(KEY, v->key_type, v->key);
		DO(NEW_CIPHER, SUBJECT, v->algorithm);
		EXPECT(v->algorithm, CIPHER_ALGORITHM, SUBJECT);

		for (size_t i = 0; i < ARRAY_SIZE(parts); i++) {
			init_for(v, ENCRYPT);
			assert_hex(run_in_parts(v->plaintext, parts[i]), v->ciphertext);
			init_for(v, DECRYPT);
			check_plaintext(v, run_in_parts(v->ciphertext, parts[i]));
		}
	}
}

static void output_may_overlap_the_input_on_either_side(void **state)
{
	for (const struct vector *v = vectors; v < vectors + ARRAY_SIZE(vectors); v++) {
		probe_secret_key(KEY, v->key_type, v->key);
		DO(NEW_CIPHER, SUBJECT, v->algorithm);

		for (int in = OUT - 3; in <= OUT + 3; in += 3) {
			init_for(v, ENCRYPT);
			EXPECT_OUTPUT(v->ciphertext, CIPHER_FINAL, SUBJECT, in,
				      probe_write(in, v->plaintext), OUT);
		}
	}
}

static void start_aes(int algorithm, int mode)
{
	probe_secret_key(KEY, KeyBuilder_TYPE_AES, AES_128);
	probe_write(IN, BLOCK_1 BLOCK_2);
	probe_write(EXTRA, AES_IV);
	DO(NEW_CIPHER, SUBJECT, algorithm);
	DO(CIPHER_INIT, SUBJECT, KEY, mode);
}

/* With a zero vector, the first block of CBC is that of ECB. */
static void initial_vector_becomes_zero_after_a_message_and_a_reset(void **state)
{
	start_aes(Cipher_ALG_AES_BLOCK_128_CBC_NOPAD, ENCRYPT);
	DO(CIPHER_INIT_WITH, SUBJECT, KEY, ENCRYPT, EXTRA, 16);
	EXPECT_OUTPUT(CBC_1, CIPHER_FINAL, SUBJECT, IN, 16, OUT);
	EXPECT_OUTPUT(ECB_1, CIPHER_FINAL, SUBJECT, IN, 16, OUT);

	DO(CIPHER_INIT_WITH, SUBJECT, KEY, ENCRYPT, EXTRA, 16);
	DO(CIPHER_UPDATE, SUBJECT, IN, 5, OUT);
	probe_reset();
	EXPECT_OUTPUT(ECB_1, CIPHER_FINAL, SUBJECT, IN, 16, OUT);

	DO(CIPHER_INIT_WITH, SUBJECT, KEY, ENCRYPT, EXTRA, 16);
	probe_restart();
	EXPECT_OUTPUT(ECB_1, CIPHER_FINAL, SUBJECT, IN, 16, OUT);
}

static void refused_call_leaves_the_message_as_it_was(void **state)
{
	start_aes(Cipher_ALG_AES_BLOCK_128_CBC_NOPAD, ENCRYPT);
	probe_secret_key(OTHER_KEY, KeyBuilder_TYPE_DES, DES_2KEY);
	DO(CIPHER_INIT_WITH, SUBJECT, KEY, ENCRYPT, EXTRA, 16);
	DO(CIPHER_UPDATE, SUBJECT, IN, 5, OUT);

	EXPECT(ILLEGAL_VALUE, CIPHER_INIT, SUBJECT, OTHER_KEY, ENCRYPT);
	EXPECT(ILLEGAL_VALUE, CIPHER_INIT, SUBJECT, KEY, 3);
	EXPECT(ILLEGAL_VALUE, CIPHER_INIT_WITH, SUBJECT, KEY, DECRYPT, EXTRA, 8);
	EXPECT(NULL_POINTER, CIPHER_INIT, SUBJECT, NOTHING, ENCRYPT);
	EXPECT(NULL_POINTER, CIPHER_FINAL, SUBJECT, IN + 5, 11, NULL_ARRAY);
	EXPECT(OUT_OF_BOUNDS, CIPHER_UPDATE, SUBJECT, IN + 5, 11, MEMORY_END - 15);
	EXPECT(OUT_OF_BOUNDS, CIPHER_FINAL, SUBJECT, IN + 5, 11, MEMORY_END - 15);
	EXPECT(OUT_OF_BOUNDS, CIPHER_FINAL, SUBJECT, IN + 5, 11, -1);
	EXPECT_OUTPUT(CBC_1, CIPHER_FINAL, SUBJECT, IN + 5, 11, OUT);
}

static void misuse_has_the_reasons_of_the_api(void **state)
{
	start_aes(Cipher_ALG_AES_BLOCK_128_ECB_NOPAD, ENCRYPT);
	EXPECT(ILLEGAL_VALUE, CIPHER_INIT_WITH, SUBJECT, KEY, ENCRYPT, EXTRA, 16);
	EXPECT(ILLEGAL_USE, CIPHER_FINAL, SUBJECT, IN, 0, OUT);
	EXPECT(ILLEGAL_USE, CIPHER_FINAL, SUBJECT, IN, 17, OUT);

	DO(CLEAR_KEY, KEY);
	EXPECT(UNINITIALIZED_KEY, CIPHER_FINAL, SUBJECT, IN, 16, OUT);
	EXPECT(UNINITIALIZED_KEY, CIPHER_INIT, SUBJECT, KEY, ENCRYPT);

	DO(NEW_CIPHER, SUBJECT, Cipher_ALG_AES_BLOCK_128_ECB_NOPAD);
	EXPECT(INVALID_INIT, CIPHER_UPDATE, SUBJECT, IN, 16, OUT);
	DO(NEW_OWN_KEY, KEY);
	EXPECT(ILLEGAL_VALUE, CIPHER_INIT, SUBJECT, KEY, ENCRYPT);
}

/* Encrypts @plaintext without padding, and decrypts it with. */
static int decrypt_as_padded(int padding, const char *plaintext)
{
	start_aes(Cipher_ALG_AES_BLOCK_128_ECB_NOPAD, ENCRYPT);
	EXPECT(16, CIPHER_FINAL, SUBJECT, IN, probe_write(IN, plaintext), IN);
	DO(NEW_CIPHER_OF_PARTS, SUBJECT, Cipher_CIPHER_AES_ECB, padding);
	DO(CIPHER_INIT, SUBJECT, KEY, DECRYPT);
	return CALL(CIPHER_FINAL, SUBJECT, IN, 16, OUT);
}

static void decryption_refuses_a_wrong_padding(void **state)
{
	static const struct {
		int padding;
		int result;
		const char *plaintext;
	} cases[] = {
		{ Cipher_PAD_PKCS5, 14, "11111111111111111111111111110202" },
		{ Cipher_PAD_PKCS5, 0, "10101010101010101010101010101010" },
		{ Cipher_PAD_PKCS5, ILLEGAL_USE, "11111111111111111111111111110102" },
		{ Cipher_PAD_PKCS5, ILLEGAL_USE, "11111111111111111111111111111111" },
		{ Cipher_PAD_PKCS5, ILLEGAL_USE, "11111111111111111111111111111100" },
		{ Cipher_PAD_ISO9797_M2, 15, "11111111111111111111111111118080" },
		{ Cipher_PAD_ISO9797_M2, ILLEGAL_USE, "11111111111111111111111111118100" },
		{ Cipher_PAD_ISO9797_M2, ILLEGAL_USE, "00000000000000000000000000000000" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		assert_int_equal(decrypt_as_padded(cases[i].padding, cases[i].plaintext),
				 cases[i].result);
}

static void aborted_transaction_undoes_init(void **state)
{
	start_aes(Cipher_ALG_AES_BLOCK_128_CBC_NOPAD, ENCRYPT);
	probe_secret_key(OTHER_KEY, KeyBuilder_TYPE_AES, AES_256);
	QUEUE(BEGIN_TRANSACTION, NOTHING);
	QUEUE(CIPHER_INIT_WITH, SUBJECT, OTHER_KEY, DECRYPT, EXTRA, 16);
	DO(ABORT_TRANSACTION, NOTHING);
	EXPECT_OUTPUT(ECB_1, CIPHER_FINAL, SUBJECT, IN, 16, OUT);
}

static void one_shot_takes_a_whole_message(void **state)
{
	start_aes(Cipher_ALG_AES_BLOCK_128_CBC_NOPAD, ENCRYPT);
	QUEUE(OPEN_CIPHER, LOCAL, Cipher_CIPHER_AES_CBC, Cipher_PAD_NOPAD);
	QUEUE(CIPHER_INIT_WITH, LOCAL, KEY, ENCRYPT, EXTRA, 16);
	EXPECT_OUTPUT(CBC_1, CIPHER_FINAL, LOCAL, IN, 16, OUT);

	QUEUE(OPEN_CIPHER, LOCAL, Cipher_CIPHER_AES_CBC, Cipher_PAD_NOPAD);
	QUEUE(CIPHER_INIT, LOCAL, KEY, ENCRYPT);
	EXPECT(ILLEGAL_USE, CIPHER_UPDATE, LOCAL, IN, 16, OUT);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		PROBE_TEST(each_cipher_works_both_ways_in_parts_of_any_size),
		PROBE_TEST(output_may_overlap_the_input_on_either_side),
		PROBE_TEST(initial_vector_becomes_zero_after_a_message_and_a_reset),
		PROBE_TEST(refused_call_leaves_the_message_as_it_was),
		PROBE_TEST(misuse_has_the_reasons_of_the_api),
		PROBE_TEST(decryption_refuses_a_wrong_padding),
		PROBE_TEST(aborted_transaction_undoes_init),
		PROBE_TEST(one_shot_takes_a_whole_message),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
