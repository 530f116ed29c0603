// SPDX-License-Identifier: MIT
/* The stored forms, as Documentation/records/cryptography.rst describes them. */
#include "tests/unit/crypto/probe.h"

/* The headers of Documentation/records/jcvm.rst, with any context and owner. */
#define INSTANCE       "15 05 00 00 .... .... "
#define SECURITY_CLASS " 07 A0000000620102 "
#define CRYPTO_CLASS   " 07 A0000000620201 "
#define BYTE_ARRAY     "09 01 00 00 .... .... "

#define AES_KEY	   "000102030405060708090A0B0C0D0E0F"
#define ZEROS_14   "0000000000000000000000000000"
#define RECORD_MAX 300

struct search {
	const char *pattern;
	int64_t id;
	size_t len;
	uint8_t value[RECORD_MAX];
};

static int keep_match(void *context, int64_t id, struct bytes value, struct error *err)
{
	struct search *search = context;

	if (value.len <= RECORD_MAX && hex_matches(value, search->pattern)) {
		search->id = id;
		search->len = value.len;
		memcpy(search->value, value.data, value.len);
	}
	return 0;
}

static struct search find_record(const char *pattern)
{
	struct record_source *source = &probe_rig->records.source;
	struct search search = { .pattern = pattern };

	rig_save(probe_rig);
	assert_int_equal(source->each(source, "object", keep_match, &search, &probe_rig->err), 0);
	if (!search.len)
		fail_msg("no record is %s", pattern);
	return search;
}

#define AES_KEY_RECORD	 INSTANCE "0006" SECURITY_CLASS "0081 03 03 0080 0000 0000 .... 0000 0000"
#define AES_VALUE_RECORD BYTE_ARRAY "0012 0010" AES_KEY
#define CIPHER_RECORD	 INSTANCE "0006" CRYPTO_CLASS "0080 05 01 0001 0006 0000 0002 0000 ...."
#define CMAC_RECORD	 INSTANCE "0006" SECURITY_CLASS "008D 05 01 000A 0003 0000 0001 0000 ...."

static void make_aes_objects(void)
{
	probe_secret_key(KEY, KeyBuilder_TYPE_AES, AES_KEY);
	DO(NEW_CIPHER, SUBJECT, Cipher_ALG_AES_CBC_PKCS5);
	DO(CIPHER_INIT, SUBJECT, KEY, Cipher_MODE_ENCRYPT);
	DO(NEW_SIGNATURE, OTHER, Signature_ALG_AES_CMAC_128);
	DO(SIGNATURE_INIT, OTHER, KEY, Signature_MODE_SIGN);
}

static void secret_key_and_its_users_are_stored_as_documented(void **state)
{
	make_aes_objects();
	find_record(AES_KEY_RECORD);
	find_record(AES_VALUE_RECORD);
	find_record(CIPHER_RECORD);
	find_record(CMAC_RECORD);

	DO(BUILD_KEY, KEY, KeyBuilder_TYPE_HMAC_TRANSIENT_DESELECT, 64);
	find_record(INSTANCE "0006" SECURITY_CLASS "0082 03 03 0040 0002 0000 .... 0000 0000");
	find_record("09 01 02 00 .... .... 0082");
}

static void public_and_private_keys_are_stored_as_documented(void **state)
{
	DO(NEW_PAIR, PAIR, KeyPair_ALG_EC_FP, 112);
	DO(PRIVATE_OF, PRIVATE, PAIR);
	assert_int_equal(probe_set(SET_B, PRIVATE, "07"), 0);
	DO(SET_K, PRIVATE, 4);
	find_record(INSTANCE "0002" SECURITY_CLASS "0010 00 02 .... ....");
	find_record(INSTANCE "0006" SECURITY_CLASS "0087 03 03 0070 0000 0000 .... .... 0000");
	find_record(BYTE_ARRAY "0064 0000" ZEROS_14 "0000" ZEROS_14
			       "0001 07 00000000000000000000000000"
			       "0000 00" ZEROS_14 ZEROS_14 "0000 00" ZEROS_14 "0002 0004");

	DO(BUILD_KEY, KEY, KeyBuilder_TYPE_RSA_CRT_PRIVATE, 512);
	assert_int_equal(probe_set(SET_Q, KEY, "0B"), 0);
	find_record(INSTANCE "0006" SECURITY_CLASS "0085 03 03 0200 0000 0000 .... 0000 0000");
	find_record(BYTE_ARRAY "00AF 0000" ZEROS_14 ZEROS_14 "0000000000 0001 0B 00*");
}

static void put(const struct search *record)
{
	struct record_sink *sink = &probe_rig->records.sink;

	sink->put(sink, "object", record->id, bytes_of(record->value, record->len));
}

/* Returns how many of the calls ended in a failure of the machine. */
static int use_aes_objects(void)
{
	int failures = 0;

	assert_int_equal(rig_select(probe_rig, 0, PROBE), SW_OK);
	failures += CALL(CIPHER_FINAL, SUBJECT, IN, 16, OUT) == SW_TECHNICAL_PROBLEM;
	failures += CALL(SIGNATURE_SIGN, OTHER, IN, 16, OUT) == SW_TECHNICAL_PROBLEM;
	failures += CALL(GET_TYPE, KEY) == SW_TECHNICAL_PROBLEM;
	failures += CALL(CLEAR_KEY, KEY) == SW_TECHNICAL_PROBLEM;
	return failures;
}

/* The sanitizers are the judges of what is not noticed. */
static void no_damaged_field_harms_the_host(void **state)
{
	static const char *const patterns[] = { AES_KEY_RECORD, AES_VALUE_RECORD, CIPHER_RECORD,
						CMAC_RECORD };

	make_aes_objects();
	for (size_t i = 0; i < ARRAY_SIZE(patterns); i++) {
		struct search record = find_record(patterns[i]);
		size_t header_size = 1 + record.value[0];
		int noticed = 0;

		for (size_t bit = 8 * header_size; bit < 8 * record.len; bit++) {
			record.value[bit / 8] ^= BIT(bit % 8);
			put(&record);
			record.value[bit / 8] ^= BIT(bit % 8);
			if (!rig_try_restore(probe_rig))
				noticed += use_aes_objects();
		}

		assert_int_not_equal(noticed, 0);
		put(&record);
		assert_int_equal(rig_try_restore(probe_rig), 0);
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		PROBE_TEST(secret_key_and_its_users_are_stored_as_documented),
		PROBE_TEST(public_and_private_keys_are_stored_as_documented),
		PROBE_TEST(no_damaged_field_harms_the_host),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
