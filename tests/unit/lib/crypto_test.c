// SPDX-License-Identifier: MIT
#include <errno.h>

#include "lib/crypto/mac.h"
#include "tests/support/test.h"

/* "Now is the time for all ", the message of FIPS 81 and of ISO/IEC 9797-1 annex A. */
#define NOW_IS_THE_TIME "4E6F772069732074 68652074696D6520 666F7220616C6C20"
#define DES_KEY		"0123456789ABCDEF"
#define SP_800_38_KEY	"2B7E151628AED2A6ABF7158809CF4F3C"
#define SP_800_38_BLOCK "6BC1BEE22E409F96E93D7E117393172A"

static uint8_t result[64];

static struct secret_key key_of(enum cipher_algorithm algorithm, const char *value)
{
	struct secret_key key;

	assert_true(secret_key_set(&key, algorithm, hex(value)));
	return key;
}

static void single_des_is_that_of_fips_81(void **state)
{
	const struct secret_key key = key_of(CIPHER_DES, DES_KEY);
	const uint8_t *iv = hex("1234567890ABCDEF").data;

	assert_int_equal(cipher_ecb(&key, CIPHER_ENCRYPT, hex(NOW_IS_THE_TIME), result), 0);
	assert_hex(bytes_of(result, 24), "3FA40E8A984D4815 6A271787AB8883F9 893D51EC4B563B53");
	assert_int_equal(cipher_cbc(&key, CIPHER_ENCRYPT, iv, hex(NOW_IS_THE_TIME), result), 0);
	assert_hex(bytes_of(result, 24), "E5C7CDDE872BF27C 43E934008C389C0F 683788499A7C05F6");
	assert_int_equal(cipher_cbc(&key, CIPHER_DECRYPT, iv, bytes_of(result, 24), result), 0);
	assert_hex(bytes_of(result, 24), NOW_IS_THE_TIME);
}

static void aes_and_cmac_are_those_of_sp_800_38(void **state)
{
	const struct secret_key key = key_of(CIPHER_AES, SP_800_38_KEY);

	assert_int_equal(cipher_ecb(&key, CIPHER_ENCRYPT, hex(SP_800_38_BLOCK), result), 0);
	assert_hex(bytes_of(result, 16), "3AD77BB40D7A3660A89ECAF32466EF97");
	assert_int_equal(mac_cmac(&key, NO_BYTES, result), 0);
	assert_hex(bytes_of(result, 16), "BB1D6929E95937287FA37D129B756746");
	assert_int_equal(mac_cmac(&key, hex(SP_800_38_BLOCK), result), 0);
	assert_hex(bytes_of(result, 16), "070A16B46B4D4144F79BDD9DD04A287C");
}

static void chained_macs_are_those_of_iso_9797_1(void **state)
{
	const struct secret_key single = key_of(CIPHER_DES, DES_KEY);
	const struct secret_key twin = key_of(CIPHER_DES, DES_KEY "FEDCBA9876543210");
	const struct bytes data = hex(NOW_IS_THE_TIME);

	assert_int_equal(mac_cbc(&single, MAC_PAD_METHOD_1, NULL, data, result), 0);
	assert_hex(bytes_of(result, 8), "70A30640CC76DD8B");
	assert_int_equal(mac_cbc(&single, MAC_PAD_METHOD_2, NULL, data, result), 0);
	assert_hex(bytes_of(result, 8), "10E1F0F108341B6D");
	assert_int_equal(mac_retail(&twin, MAC_PAD_METHOD_1, NULL, data, result), 0);
	assert_hex(bytes_of(result, 8), "A1C72E74EA3FA9B6");
	assert_int_equal(mac_retail(&twin, MAC_PAD_METHOD_2, NULL, data, result), 0);
	assert_hex(bytes_of(result, 8), "E9086230CA3BE796");
}

static void impossible_lengths_are_refused(void **state)
{
	struct secret_key key = key_of(CIPHER_DES, DES_KEY);

	assert_int_equal(cipher_ecb(&key, CIPHER_ENCRYPT, hex("00"), result), -EINVAL);
	assert_false(secret_key_set(&key, CIPHER_AES, hex(DES_KEY)));
	assert_int_equal(cipher_ecb(&key, CIPHER_ENCRYPT, hex(DES_KEY), result), -EINVAL);
}

static void padding_ends_within_the_last_block(void **state)
{
	struct bytes padded = hex("0180000000000000");
	struct bytes too_long = hex("0180000000000000 0000000000000000");
	struct bytes unmarked = hex("0100000000000000");

	assert_true(padding_remove(&padded, DES_BLOCK));
	assert_hex(padded, "01");
	assert_false(padding_remove(&too_long, DES_BLOCK));
	assert_false(padding_remove(&unmarked, DES_BLOCK));
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(single_des_is_that_of_fips_81),
		cmocka_unit_test(aes_and_cmac_are_those_of_sp_800_38),
		cmocka_unit_test(chained_macs_are_those_of_iso_9797_1),
		cmocka_unit_test(impossible_lengths_are_refused),
		cmocka_unit_test(padding_ends_within_the_last_block),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
