// SPDX-License-Identifier: MIT
/* KeyBuilder, and what holds for every key: memory, transactions, the firewall, storage. */
#include "tests/unit/crypto/probe.h"

/* FIPS 197 appendix C.1 */
#define AES_KEY	   "000102030405060708090A0B0C0D0E0F"
#define PLAINTEXT  "00112233445566778899AABBCCDDEEFF"
#define CIPHERTEXT "69C4E0D86A7B0430D8CDB78070B4C55A"

#define SECRET_VALUE "5EC2E75EC2E75EC2E75EC2E75EC2E7A5"

static void both_forms_of_build_key_name_the_same_keys(void **state)
{
	static const struct {
		int type;
		int bits;
		int codes[3]; /* by memory type */
	} kinds[] = {
		{ KeyBuilder_ALG_TYPE_DES, 192, { 3, 1, 2 } },
		{ KeyBuilder_ALG_TYPE_AES, 256, { 15, 13, 14 } },
		{ KeyBuilder_ALG_TYPE_HMAC, 64, { 21, 19, 20 } },
		{ KeyBuilder_ALG_TYPE_RSA_PUBLIC, 4096, { 4, 4, 4 } },
		{ KeyBuilder_ALG_TYPE_RSA_PRIVATE, 512, { 5, 22, 23 } },
		{ KeyBuilder_ALG_TYPE_RSA_CRT_PRIVATE, 736, { 6, 24, 25 } },
		{ KeyBuilder_ALG_TYPE_EC_FP_PUBLIC, 112, { 11, 11, 11 } },
		{ KeyBuilder_ALG_TYPE_EC_FP_PRIVATE, 160, { 12, 30, 31 } },
	};

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		for (int memory = 0; memory < 3; memory++) {
			DO(BUILD_KEY_IN_MEMORY, KEY, kinds[i].type, memory, kinds[i].bits);
			DO(BUILD_KEY, OTHER_KEY, kinds[i].codes[memory], kinds[i].bits);
			for (enum slot key = KEY; key <= OTHER_KEY; key++) {
				EXPECT(kinds[i].codes[memory], GET_TYPE, key);
				EXPECT(kinds[i].bits, GET_SIZE, key);
				EXPECT(false, IS_INITIALIZED, key);
			}
		}
	}
}

static void other_types_and_sizes_are_no_such_algorithm(void **state)
{
	static const int cases[][2] = {
		{ 0, 128 },
		{ -1, 128 },
		{ KeyBuilder_TYPE_DSA_PUBLIC, 1024 },
		{ KeyBuilder_TYPE_EC_F2M_PRIVATE, 163 },
		{ KeyBuilder_TYPE_KOREAN_SEED, 128 },
		{ KeyBuilder_TYPE_DH_PRIVATE, 2048 },
		{ KeyBuilder_TYPE_DES, 56 },
		{ KeyBuilder_TYPE_AES, 64 },
		{ KeyBuilder_TYPE_HMAC, 0 },
		{ KeyBuilder_TYPE_HMAC, -8 },
		{ KeyBuilder_TYPE_RSA_PUBLIC, 504 },
		{ KeyBuilder_TYPE_RSA_PUBLIC, 4104 },
		{ KeyBuilder_TYPE_EC_FP_PUBLIC, 571 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++)
		EXPECT(NO_SUCH_ALGORITHM, BUILD_KEY, KEY, cases[i][0], cases[i][1]);
	EXPECT(NO_SUCH_ALGORITHM, BUILD_KEY_IN_MEMORY, KEY, KeyBuilder_ALG_TYPE_AES, 3, 128);
	EXPECT(NO_SUCH_ALGORITHM, NEW_PAIR, PAIR, KeyPair_ALG_DSA, 1024);
}

static void pair_takes_only_keys_that_match(void **state)
{
	DO(BUILD_KEY, PUBLIC, KeyBuilder_TYPE_RSA_PUBLIC, 512);
	DO(BUILD_KEY, PRIVATE, KeyBuilder_TYPE_EC_FP_PRIVATE, 512);
	EXPECT(ILLEGAL_VALUE, NEW_PAIR_OF_KEYS, PAIR, PUBLIC, PRIVATE);
	DO(BUILD_KEY, PRIVATE, KeyBuilder_TYPE_RSA_PRIVATE, 768);
	EXPECT(ILLEGAL_VALUE, NEW_PAIR_OF_KEYS, PAIR, PUBLIC, PRIVATE);
	EXPECT(NULL_POINTER, NEW_PAIR_OF_KEYS, PAIR, PUBLIC, NOTHING);

	DO(BUILD_KEY, PRIVATE, KeyBuilder_TYPE_RSA_CRT_PRIVATE_TRANSIENT_DESELECT, 512);
	DO(NEW_PAIR_OF_KEYS, PAIR, PUBLIC, PRIVATE);
	DO(GEN_KEY_PAIR, PAIR);
	EXPECT(32, GET_P, PRIVATE, OUT);
}

static void start_aes(int key_type, int mode)
{
	probe_secret_key(KEY, key_type, AES_KEY);
	probe_write(IN, PLAINTEXT);
	DO(NEW_CIPHER, SUBJECT, Cipher_ALG_AES_BLOCK_128_ECB_NOPAD);
	DO(CIPHER_INIT, SUBJECT, KEY, mode);
}

static void transient_key_is_cleared_by_its_event(void **state)
{
	start_aes(KeyBuilder_TYPE_AES_TRANSIENT_RESET, Cipher_MODE_ENCRYPT);
	probe_secret_key(OTHER_KEY, KeyBuilder_TYPE_DES_TRANSIENT_DESELECT, AES_KEY);
	EXPECT_OUTPUT(AES_KEY, GET_DES_KEY, OTHER_KEY, OUT);

	jcvm_deselect(probe_rig->vm, 0);
	assert_int_equal(rig_select(probe_rig, 0, PROBE), SW_OK);
	EXPECT(UNINITIALIZED_KEY, GET_DES_KEY, OTHER_KEY, OUT);
	EXPECT_OUTPUT(CIPHERTEXT, CIPHER_FINAL, SUBJECT, IN, 16, OUT);

	probe_reset();
	EXPECT(false, IS_INITIALIZED, KEY);
	EXPECT(UNINITIALIZED_KEY, CIPHER_FINAL, SUBJECT, IN, 16, OUT);
}

static int find_secret(void *found, int64_t id, struct bytes value, struct error *err)
{
	struct bytes secret = hex(SECRET_VALUE);

	*(bool *)found |= memmem(value.data, value.len, secret.data, secret.len) != NULL;
	return 0;
}

static bool secret_is_stored(void)
{
	struct record_source *source = &probe_rig->records.source;
	bool found = false;

	probe_write(SCRATCH, AES_KEY);
	rig_save(probe_rig);
	assert_int_equal(source->each(source, "object", find_secret, &found, &probe_rig->err), 0);
	return found;
}

static void storage_has_no_transient_cleared_or_replaced_key(void **state)
{
	probe_secret_key(KEY, KeyBuilder_TYPE_AES_TRANSIENT_RESET, SECRET_VALUE);
	assert_false(secret_is_stored());

	probe_secret_key(KEY, KeyBuilder_TYPE_AES, SECRET_VALUE);
	assert_true(secret_is_stored());
	DO(CLEAR_KEY, KEY);
	assert_false(secret_is_stored());

	probe_secret_key(KEY, KeyBuilder_TYPE_HMAC, "00" SECRET_VALUE);
	assert_int_equal(probe_set(SET_HMAC_KEY, KEY, "01"), 0);
	assert_false(secret_is_stored());
}

static void aborted_transaction_restores_a_persistent_key(void **state)
{
	start_aes(KeyBuilder_TYPE_AES, Cipher_MODE_ENCRYPT);
	QUEUE(BEGIN_TRANSACTION, NOTHING);
	QUEUE(SET_AES_KEY, KEY, IN);
	QUEUE(CLEAR_KEY, KEY);
	DO(ABORT_TRANSACTION, NOTHING);
	EXPECT_OUTPUT(AES_KEY, GET_AES_KEY, KEY, OUT);

	EXPECT(OUT_OF_BOUNDS, SET_AES_KEY, KEY, MEMORY_END - 15);
	EXPECT(OUT_OF_BOUNDS, GET_AES_KEY, KEY, MEMORY_END - 15);
	EXPECT(NULL_POINTER, SET_AES_KEY, KEY, NULL_ARRAY);
	EXPECT_OUTPUT(AES_KEY, GET_AES_KEY, KEY, OUT);
}

static void hmac_key_holds_a_block_whatever_its_size(void **state)
{
	DO(BUILD_KEY, KEY, KeyBuilder_TYPE_HMAC, KeyBuilder_LENGTH_HMAC_SHA_256_BLOCK_64);
	EXPECT(ILLEGAL_VALUE, SET_HMAC_KEY, KEY, IN, 0);
	EXPECT(ILLEGAL_VALUE, SET_HMAC_KEY, KEY, IN, 129);
	DO(SET_HMAC_KEY, KEY, IN, 127);
	EXPECT(127, GET_HMAC_KEY, KEY, OUT);

	DO(SET_HMAC_KEY, KEY, IN, 128);
	EXPECT(-1, GET_HMAC_KEY, KEY, OUT);
	EXPECT(8 * 128, GET_SIZE, KEY);
}

static void key_cipher_decrypts_what_is_set(void **state)
{
	start_aes(KeyBuilder_TYPE_AES, Cipher_MODE_DECRYPT);
	probe_write(EXTRA, CIPHERTEXT);

	DO(BUILD_KEY, OTHER_KEY, KeyBuilder_TYPE_DES, 64);
	DO(SET_KEY_CIPHER, OTHER_KEY, SUBJECT);
	DO(SET_DES_KEY, OTHER_KEY, EXTRA);
	EXPECT_OUTPUT("0011223344556677", GET_DES_KEY, OTHER_KEY, OUT);

	DO(BUILD_KEY, OTHER_KEY, KeyBuilder_TYPE_HMAC, 128);
	DO(SET_KEY_CIPHER, OTHER_KEY, SUBJECT);
	probe_restart();
	DO(SET_HMAC_KEY, OTHER_KEY, EXTRA, 16);
	EXPECT(ILLEGAL_VALUE, SET_HMAC_KEY, OTHER_KEY, EXTRA, 15);
	EXPECT_OUTPUT(PLAINTEXT, GET_HMAC_KEY, OTHER_KEY, OUT);

	DO(CIPHER_OF, OTHER, OTHER_KEY);
	DO(CIPHER_INIT, OTHER, KEY, Cipher_MODE_ENCRYPT);
	EXPECT(ILLEGAL_VALUE, SET_HMAC_KEY, OTHER_KEY, EXTRA, 16);
	DO(SET_KEY_CIPHER, OTHER_KEY, NOTHING);
	DO(SET_HMAC_KEY, OTHER_KEY, EXTRA, 16);
	EXPECT_OUTPUT(CIPHERTEXT, GET_HMAC_KEY, OTHER_KEY, OUT);
}

/* The cipher in SUBJECT encrypts a key with @encrypting, and then unwraps it with @decrypting. */
static void check_unwrapping(enum slot encrypting, enum slot decrypting, int ciphertext_len)
{
	int at = MEMORY_END - ciphertext_len;

	DO(CIPHER_INIT, SUBJECT, encrypting, Cipher_MODE_ENCRYPT);
	EXPECT(ciphertext_len, CIPHER_FINAL, SUBJECT, IN, 16, at);
	DO(CIPHER_INIT, SUBJECT, decrypting, Cipher_MODE_DECRYPT);
	DO(BUILD_KEY, OTHER_KEY, KeyBuilder_TYPE_AES, 128);
	DO(SET_KEY_CIPHER, OTHER_KEY, SUBJECT);
	DO(SET_AES_KEY, OTHER_KEY, at);
	EXPECT_OUTPUT(PLAINTEXT, GET_AES_KEY, OTHER_KEY, OUT);
}

static void set_key_reads_as_much_as_its_cipher_needs(void **state)
{
	start_aes(KeyBuilder_TYPE_AES, Cipher_MODE_DECRYPT);
	DO(NEW_CIPHER, SUBJECT, Cipher_ALG_AES_CBC_PKCS5);
	check_unwrapping(KEY, KEY, 32);
	DO(NEW_CIPHER, SUBJECT, Cipher_ALG_AES_CTR);
	check_unwrapping(KEY, KEY, 16);

	DO(NEW_PAIR, PAIR, KeyPair_ALG_RSA, 512);
	DO(GEN_KEY_PAIR, PAIR);
	DO(PUBLIC_OF, PUBLIC, PAIR);
	DO(PRIVATE_OF, PRIVATE, PAIR);
	DO(NEW_CIPHER, SUBJECT, Cipher_ALG_RSA_PKCS1);
	check_unwrapping(PUBLIC, PRIVATE, 64);
}

static void firewall_guards_the_keys_of_another_applet(void **state)
{
	rig_install(probe_rig, PEER);
	DO(NEW_CIPHER, SUBJECT, Cipher_ALG_AES_BLOCK_128_ECB_NOPAD);
	EXPECT(SECURITY, PEER_HAS_SESSION_KEY, NOTHING);
	EXPECT(SECURITY, CIPHER_INIT_WITH_KEY_OF_PEER, SUBJECT);
}

static void keys_count_against_the_memory_quotas(void **state)
{
	int result;

	do
		result = CALL(BUILD_KEY, KEY, KeyBuilder_TYPE_RSA_PRIVATE_TRANSIENT_RESET, 4096);
	while (!result);
	assert_int_equal(result, NO_TRANSIENT_SPACE);

	do
		result = CALL(BUILD_KEY, KEY, KeyBuilder_TYPE_HMAC, INT16_MAX);
	while (!result);
	assert_int_equal(result, NO_RESOURCE);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		PROBE_TEST(both_forms_of_build_key_name_the_same_keys),
		PROBE_TEST(other_types_and_sizes_are_no_such_algorithm),
		PROBE_TEST(pair_takes_only_keys_that_match),
		PROBE_TEST(transient_key_is_cleared_by_its_event),
		PROBE_TEST(storage_has_no_transient_cleared_or_replaced_key),
		PROBE_TEST(aborted_transaction_restores_a_persistent_key),
		PROBE_TEST(hmac_key_holds_a_block_whatever_its_size),
		PROBE_TEST(key_cipher_decrypts_what_is_set),
		PROBE_TEST(set_key_reads_as_much_as_its_cipher_needs),
		PROBE_TEST(firewall_guards_the_keys_of_another_applet),
		PROBE_TEST(keys_count_against_the_memory_quotas),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
