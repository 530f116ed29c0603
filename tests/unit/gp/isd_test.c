// SPDX-License-Identifier: MIT
/* The issuer security domain's own commands, against GlobalPlatform 2.3 chapter 11 and annex E. */
#include "runtime/gp/isd.h"
#include "tests/support/card_fixture.h"
#include "tests/support/install.h"
#include "tools/gp/secure_manager.h"

#define ISD	       "A000000151000000"
#define SELECT_ISD     "00A4040008" ISD
#define STATUS_OF_CARD "80F28002054F005C01 4F"
#define CARD_STATE     "80F28002064F005C029F70"
#define HOST_CHALLENGE "0102030405060708"

/*
 * Keys 00.., 10.. and 20.. under the AES test key, from PyCryptodome, with the check values
 * that pySim's tests have for them.
 */
#define AES_KEY_1 "8811 10 3D0FA4B855D2A5AA4954B8B5DF582A3A"
#define AES_KEYS                                                                 \
	AES_KEY_1 "03 C35280 8811 10 790ACCDA858B997029FA9AE50C9CD028 03 013808" \
		  "8811 10 8CAA7F589AA0CEB6350A45E70A6E435B 03 840DE5"

static struct secure_manager secure;

static void open_channel(struct card *card, uint8_t version, uint8_t level)
{
	struct manager_access access;
	struct error err;

	manager_access_init(&access);
	access.keys.version = version;
	access.level = level;
	if (secure_manager_open(&secure, test_card_connection(card), &access, &err))
		fail_msg("%s", err.text);
}

static struct bytes secured(const char *command)
{
	return test_manager_exchange(&secure.manager, command);
}

static void select_gives_the_fci_with_or_without_a_name(void **state)
{
	assert_hex(exchange(*state, SELECT_ISD), "6F10 8408" ISD "A504 9F6501FF 9000");
	assert_hex(exchange(*state, "00A4040000"), "6F10 8408" ISD "A504 9F6501FF 9000");
	assert_hex(exchange(*state, "00A4040005 A000000999"), "6A82");
}

static void only_get_data_works_without_a_secure_channel(void **state)
{
	exchange(*state, SELECT_ISD);
	assert_hex(exchange(*state, "80CA00C100"), "C102 0000 9000");
	assert_hex(exchange(*state, "00CA00D300"), "00 9000");
	assert_hex(exchange(*state, "80CA00DE00"), "6982");
	assert_hex(exchange(*state, "80F28002024F00"), "6982");
	assert_hex(exchange(*state, "80E4000007 4F05A000000001"), "6982");
	assert_hex(exchange(*state, "80F0807F00"), "6982");
	assert_hex(exchange(*state, "84F280020A 4F00 0000000000000000"), "6982");
	assert_contains(test_card_log(*state),
			"DELETE refused with 6982: no secure channel is open");
}

static void each_security_level_carries_commands_and_errors(void **state)
{
	static const uint8_t cases[][2] = {
		{ 0x20, 0x00 }, { 0x20, 0x01 }, { 0x20, 0x03 }, { 0x20, 0x10 },
		{ 0x20, 0x11 }, { 0x20, 0x13 }, { 0x30, 0x00 }, { 0x30, 0x01 },
		{ 0x30, 0x03 }, { 0x30, 0x11 }, { 0x30, 0x13 }, { 0x30, 0x33 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		open_channel(*state, cases[i][0], cases[i][1]);
		assert_hex(secured("80F24002024F00"), "6A88");
		assert_hex(secured("80E2900003 420107"), "9000");
		assert_hex(secured(STATUS_OF_CARD), "E30A 4F08" ISD "9000");
		assert_int_equal(secured("80CA00D300").data[2], SCP_AUTHENTICATED | cases[i][1]);
	}
}

static void a_command_without_its_mac_aborts_the_channel(void **state)
{
	open_channel(*state, 0x20, SCP_C_MAC);
	assert_hex(exchange(*state, "80F28002024F00"), "6982");
	assert_hex(secured(STATUS_OF_CARD), "6982");
	assert_hex(exchange(*state, "80CA00C100"), "6982");

	open_channel(*state, 0x30, SCP_C_MAC);
	assert_hex(exchange(*state, "84F280020A 4F00 0000000000000000"), "6982");
	assert_hex(secured(STATUS_OF_CARD), "6982");
}

static void selection_and_reset_end_the_channel(void **state)
{
	open_channel(*state, 0x20, 0);
	exchange(*state, SELECT_ISD);
	assert_hex(secured(STATUS_OF_CARD), "6982");

	open_channel(*state, 0x20, 0);
	card_reset(*state);
	exchange(*state, SELECT_ISD);
	assert_hex(secured(STATUS_OF_CARD), "6982");
}

static void a_channel_is_secure_only_where_it_was_opened(void **state)
{
	assert_hex(exchange(*state, "0070000001"), "01 9000");
	exchange(*state, "01A4040000");
	open_channel(*state, 0x20, 0);
	assert_hex(exchange(*state, "81F28002024F00"), "6982");
	assert_hex(secured(STATUS_OF_CARD), "E3*");
}

static void a_wrong_host_cryptogram_gets_no_second_try(void **state)
{
	exchange(*state, SELECT_ISD);
	assert_hex(exchange(*state, "8050210008" HOST_CHALLENGE), "6A88");
	assert_hex(exchange(*state, "8050010008" HOST_CHALLENGE), "6A88");
	assert_hex(exchange(*state, "8050000008" HOST_CHALLENGE),
		   "00000000000000000000 2002 0000*");
	assert_hex(exchange(*state, "8482010010" HOST_CHALLENGE HOST_CHALLENGE), "6300");
	assert_hex(exchange(*state, "8482010010" HOST_CHALLENGE HOST_CHALLENGE), "6985");
	assert_hex(exchange(*state, "80CA00C100"), "C102 0000 9000");
}

static void sequence_counters_are_stored_and_never_wrap(void **state)
{
	open_channel(*state, 0x20, SCP_C_MAC);
	open_channel(*state, 0x30, SCP_C_MAC);
	*state = test_card_reload(*state);
	exchange(*state, SELECT_ISD);
	assert_hex(exchange(*state, "8050200008" HOST_CHALLENGE),
		   "00000000000000000000 2002 0001*");
	assert_int_equal(isd_find_key_set(*state, 0x30)->counter, 1);

	isd_set_counter(*state, 0x20, SCP02_COUNTER_MAX);
	assert_hex(exchange(*state, "8050200008" HOST_CHALLENGE), "6985");
}

static void put_key_adds_a_key_set_that_then_works(void **state)
{
	struct manager_access access = { .keys.version = 0x31, .level = SCP_C_MAC };
	struct error err;

	open_channel(*state, 0x30, SCP_C_MAC);
	assert_hex(secured("80D8008146 31" AES_KEYS), "31 C35280 013808 840DE5 9000");
	assert_hex(secured("80D8008146 31" AES_KEYS), "6A80");

	*state = test_card_reload(*state);
	memcpy(access.keys.keys, isd_find_key_set(*state, 0x31)->keys, sizeof(access.keys.keys));
	assert_hex(secret_key_bytes(&access.keys.keys[KEY_ROLE_MAC]),
		   "101112131415161718191A1B1C1D1E1F");
	assert_int_equal(secure_manager_open(&secure, test_card_connection(*state), &access, &err),
			 0);
}

static void put_key_replaces_under_a_new_version(void **state)
{
	open_channel(*state, 0x30, SCP_C_MAC);
	assert_hex(secured("80D8308146 32" AES_KEYS), "32 C35280 013808 840DE5 9000");
	assert_null(isd_find_key_set(*state, 0x30));
	assert_int_equal(isd_find_key_set(*state, 0x32)->counter, 0);
	assert_hex(
		secured("80CA00E000"),
		"E048 C00401018010 C00402018010 C00403018010 C00401028810 C00402028810 C00403028810"
		"C00401208010 C00402208010 C00403208010 C00401328810 C00402328810 C00403328810 9000");
}

static void a_refused_put_key_changes_nothing(void **state)
{
	open_channel(*state, 0x30, SCP_C_MAC);
	test_card_save(*state);
	assert_hex(secured("80D8300118 30" AES_KEY_1 "03 C35281"), "6982");
	assert_hex(secured("80D8330118 33" AES_KEY_1 "03 C35280"), "6A88");
	assert_hex(secured("80D8000118 33" AES_KEY_1 "03 C35280"), "6A80");
	assert_hex(secured("80D8200118 20" AES_KEY_1 "03 C35280"), "6A80");
	assert_hex(secured("80D8300418 30" AES_KEY_1 "03 C35280"), "6A86");
	assert_hex(secured("80D8300114 30" AES_KEY_1), "6A80");
	assert_int_equal(test_card_save(*state), 0);
}

static void the_last_key_set_for_a_secure_channel_stays(void **state)
{
	open_channel(*state, 0x30, SCP_C_MAC);
	assert_hex(secured("80E4000003 D20120"), "00 9000");
	assert_hex(secured("80E4000003 D20130"), "6985");
	assert_hex(secured("80D8308146 05" AES_KEYS), "6985");
	assert_hex(secured("80E4000006 D00103 D20101"), "00 9000");

	*state = test_card_reload(*state);
	assert_null(isd_find_key_set(*state, 0x20));
	assert_int_equal(isd_find_key_set(*state, 0x01)->keys[KEY_ROLE_DEK].algorithm, CIPHER_NONE);
}

static void store_data_keeps_objects_that_may_span_blocks(void **state)
{
	open_channel(*state, 0x20, SCP_C_MAC);
	assert_hex(secured("80CA004200"), "6A88");
	assert_hex(secured("80E2100004 42031122"), "9000");
	assert_hex(secured("80E290010D 33 CF0A00010203040506070809"), "9000");
	assert_hex(secured("80E2880007 007004 45024455"), "9000");

	*state = test_card_reload(*state);
	exchange(*state, SELECT_ISD);
	assert_hex(exchange(*state, "80CA004200"), "4203112233 9000");
	assert_hex(exchange(*state, "00CA004500"), "4455 9000");
	assert_hex(exchange(*state, "8050000008" HOST_CHALLENGE), "00010203040506070809 2002*");
}

static void store_data_takes_all_objects_or_none(void **state)
{
	open_channel(*state, 0x20, SCP_C_MAC);
	assert_hex(secured("80E2900006 420111 990122"), "6A80");
	assert_hex(secured("80E2900103 420111"), "6A86");
	assert_hex(secured("80E2900003 420211"), "6A80");
	assert_hex(secured("80CA004200"), "6A88");

	assert_hex(secured("80E2900007 4F05A000000003"), "9000");
	assert_hex(exchange(*state, "00A4040000"), "6F0D 8405A000000003*");
}

static void a_locked_card_can_only_be_looked_at_and_unlocked(void **state)
{
	assert_hex(test_manage(*state, "80F0800700"), "6985");
	assert_hex(test_manage(*state, "80F0807F00"), "9000");

	*state = test_card_reload(*state);
	assert_hex(exchange(*state, SELECT_ISD), "6F10 8408" ISD "A504 9F6501FF 6283");
	assert_hex(test_manage(*state, CARD_STATE), "E304 9F70017F 9000");
	assert_hex(test_manage(*state, "80E2900003 420107"), "6A81");

	assert_hex(test_manage(*state, "80F0800F00"), "9000");
	card_reset(*state);
	assert_hex(exchange(*state, "00A4000C02 2FE2"), "9000");
}

static void a_terminated_card_answers_only_get_data(void **state)
{
	open_channel(*state, 0x20, SCP_C_MAC);
	assert_hex(secured("80F080FF00"), "9000");
	assert_hex(secured("80F0800F00"), "6A81");
	assert_hex(secured("80CA00C100"), "C102 0001 9000");
	assert_hex(exchange(*state, "8050000008" HOST_CHALLENGE), "6A81");
}

static void card_recognition_data_names_both_protocols(void **state)
{
	exchange(*state, SELECT_ISD);
	assert_hex(
		exchange(*state, "80CA006600"),
		"6649 7347 06072A864886FC6B01 600B06092A864886FC6B020203 630906072A864886FC6B03"
		"640B06092A864886FC6B040275 640B06092A864886FC6B040370 DE0A6C696E75782D75696363 9000");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		card_test(select_gives_the_fci_with_or_without_a_name),
		card_test(only_get_data_works_without_a_secure_channel),
		card_test(each_security_level_carries_commands_and_errors),
		card_test(a_command_without_its_mac_aborts_the_channel),
		card_test(selection_and_reset_end_the_channel),
		card_test(a_channel_is_secure_only_where_it_was_opened),
		card_test(a_wrong_host_cryptogram_gets_no_second_try),
		card_test(sequence_counters_are_stored_and_never_wrap),
		card_test(put_key_adds_a_key_set_that_then_works),
		card_test(put_key_replaces_under_a_new_version),
		card_test(a_refused_put_key_changes_nothing),
		card_test(the_last_key_set_for_a_secure_channel_stays),
		card_test(store_data_keeps_objects_that_may_span_blocks),
		card_test(store_data_takes_all_objects_or_none),
		card_test(a_locked_card_can_only_be_looked_at_and_unlocked),
		card_test(a_terminated_card_answers_only_get_data),
		card_test(card_recognition_data_names_both_protocols),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
