// SPDX-License-Identifier: MIT
/* org.globalplatform, through the applet in tests/applets/managed. */
#include "lib/gp/privileges.h"
#include "tests/support/card_fixture.h"
#include "tests/support/install.h"
#include "tools/gp/secure_manager.h"

#define FIRST  "F0554943A101"
#define FUSSY  "F0554943A102"
#define SECOND "F0554943A109"

#define SELECT(aid) "00A4040006" aid
#define KEPT	    "8010000000"
#define CVM_STATE   "8022000001 00"
#define YES	    "0001 9000"
#define NO	    "0000 9000"

/* From PyCryptodome: the bytes 00 to 0F under the AES test key. */
#define SECRET		"000102030405060708090A0B0C0D0E0F"
#define CIPHERED_SECRET "3D0FA4B855D2A5AA4954B8B5DF582A3A"

static struct secure_manager secure;

/* Leaves the instance selected. */
static void install(struct card *card, const char *instance, uint32_t privileges,
		    const char *parameters)
{
	const struct install_options options = {
		.applet = test_aid(FIRST),
		.instance = test_aid(instance),
		.privileges = privileges,
		.parameters = hex(parameters),
	};
	struct error err;

	if (test_try_install(card, test_applet_path("managed"), &options, &err))
		fail_msg("%s", err.text);
	assert_hex(exchange(card, SELECT("%s"), instance), "9000");
}

static void install_gets_the_aid_the_privileges_and_its_own_parameters(void **state)
{
	install(*state, SECOND, PRIVILEGE_CVM_MANAGEMENT, "EF04C7020000 C902CAFE");
	assert_hex(exchange(*state, KEPT), "06" SECOND "01 02 02 CAFE 9000");
	assert_hex(exchange(*state, "8020000001 00"), "03 07 9000");
}

static void an_applet_sets_its_own_states_and_may_lock_itself(void **state)
{
	install(*state, FIRST, 0, "C900");
	assert_hex(exchange(*state, "8020010001 03"), NO);
	assert_hex(exchange(*state, "8020010001 1F"), YES);
	assert_hex(exchange(*state, "8020010001 80"), YES);
	assert_hex(exchange(*state, "8020010001 1F"), NO);

	*state = test_card_reload(*state);
	assert_hex(test_manage(*state, "80F24000024F00"), "06" FIRST "9F 00 9000");
	assert_hex(exchange(*state, SELECT(FIRST)), "6A82");
}

static void the_card_is_locked_or_terminated_only_with_the_privilege(void **state)
{
	install(*state, FIRST, 0, "C900");
	assert_hex(exchange(*state, "8020030001 00"), NO);
	assert_hex(exchange(*state, "8020040001 00"), NO);
	assert_hex(exchange(*state, "8020020001 00"), "000F 9000");

	card_reset(*state);
	install(*state, SECOND,
		PRIVILEGE_CARD_LOCK | PRIVILEGE_CARD_TERMINATE | PRIVILEGE_FINAL_APPLICATION,
		"C900");
	assert_hex(exchange(*state, "8020030001 00"), YES);
	card_reset(*state);
	assert_int_not_equal(get_be16(exchange(*state, SELECT(FIRST)).data), SW_OK);
	assert_hex(exchange(*state, SELECT(SECOND)), "9000");
	assert_hex(exchange(*state, "8020040001 00"), YES);
	assert_hex(exchange(*state, "8020020001 00"), "FFFF 9000");
}

/* The interface bytes 96 80 1F C7 stay, and TCK makes the XOR from T0 on zero. */
static void the_default_applet_may_change_the_historical_bytes(void **state)
{
	const struct atr *atr;

	install(*state, FIRST, 0, "C900");
	assert_hex(exchange(*state, "8020050002 1122"), NO);
	card_reset(*state);
	install(*state, SECOND, PRIVILEGE_CARD_RESET, "C900");
	assert_hex(exchange(*state, "8020050002 1122"), YES);

	*state = test_card_reload(*state);
	atr = &card_settings(*state)->atr;
	assert_hex(bytes_of(atr->bytes, atr->len), "3B 92 96801FC7 1122 6F");
	assert_hex(exchange(*state, "8020060002 0080"), "0002 9000");
	assert_hex(exchange(*state, KEPT), "1122 9000");
}

static void set_global_pin(struct card *card)
{
	install(card, FIRST, PRIVILEGE_CVM_MANAGEMENT, "C900");
	assert_hex(exchange(card, "8022010203 12345F"), YES);
	assert_hex(exchange(card, CVM_STATE), "00 00 9000");
	assert_hex(exchange(card, "8022020001 02"), YES);
	assert_hex(exchange(card, CVM_STATE), "08 02 9000");
}

/* The state's bits are active, submitted, verified and blocked; the tries follow. */
static void the_global_pin_converts_between_bcd_and_ascii_but_not_hex(void **state)
{
	set_global_pin(*state);
	assert_hex(exchange(*state, "8022030305 3132333435"), "FFFF 9000");
	assert_hex(exchange(*state, CVM_STATE), "0C 01 9000");
	assert_hex(exchange(*state, "8022030105 3132333435"), "0000 9000");
	assert_hex(exchange(*state, CVM_STATE), "0E 02 9000");
	assert_hex(exchange(*state, "8022040001 00"), YES);
	assert_hex(exchange(*state, CVM_STATE), "08 02 9000");
	assert_hex(exchange(*state, "8022010202 1A34"), NO);
}

static void the_global_pin_blocks_for_good_without_the_privilege(void **state)
{
	set_global_pin(*state);
	card_reset(*state);
	install(*state, SECOND, 0, "C900");
	assert_hex(exchange(*state, "8022030202 1234"), "FFFF 9000");
	assert_hex(exchange(*state, "8022030202 1234"), "FFFF 9000");

	*state = test_card_reload(*state);
	exchange(*state, SELECT(SECOND));
	assert_hex(exchange(*state, CVM_STATE), "09 00 9000");
	assert_hex(exchange(*state, "8022030203 12345F"), "FFFF 9000");
	assert_hex(exchange(*state, "8022060001 00"), NO);
	assert_hex(exchange(*state, "8022010202 1234"), NO);
	assert_hex(exchange(*state, "8022020001 09"), NO);

	exchange(*state, SELECT(FIRST));
	assert_hex(exchange(*state, "8022060001 00"), YES);
	assert_hex(exchange(*state, "8022030203 12345F"), "0000 9000");
	assert_hex(exchange(*state, "8022050001 00"), YES);
	assert_hex(exchange(*state, CVM_STATE), "09 00 9000");
}

static void another_applets_entry_needs_the_global_privileges(void **state)
{
	install(*state, FIRST, 0, "C900");
	card_reset(*state);
	install(*state, SECOND, PRIVILEGE_GLOBAL_REGISTRY | PRIVILEGE_GLOBAL_LOCK, "C900");
	assert_hex(exchange(*state, "8024000002 0000"), "01 07 9000");
	assert_hex(exchange(*state, "8024020002 000C"), YES);
	assert_hex(exchange(*state, "8024020002 0003"), NO);
	assert_hex(exchange(*state, "8024030002 0000"), "000C 9000");
	assert_hex(exchange(*state, "8024060002 0000"), NO);

	assert_hex(exchange(*state, "8024010008 000F" FIRST), NO);
	assert_hex(exchange(*state, "8024010008 0080" FIRST), YES);
	assert_hex(exchange(*state, "8024000008 0000" FIRST), "00 87 9000");
	assert_hex(exchange(*state, "8024010008 0000" FIRST), YES);

	assert_hex(exchange(*state, SELECT(FIRST)), "9000");
	assert_hex(exchange(*state, "8024000008 0000" SECOND), "6A82");
}

static void a_global_service_has_one_provider(void **state)
{
	install(*state, FIRST, PRIVILEGE_GLOBAL_SERVICE, "C900 EF04 CB02 0100");
	assert_hex(exchange(*state, "8024040002 0201"), "6985");
	assert_hex(exchange(*state, "8024040002 0107"), NO);

	*state = test_card_reload(*state);
	install(*state, SECOND, PRIVILEGE_GLOBAL_SERVICE, "C900");
	assert_hex(exchange(*state, "8024040002 0107"), "6985");
	assert_hex(exchange(*state, "8020070002 0107"), YES);
	assert_hex(exchange(*state, "8020070002 0100"), YES);
	assert_hex(exchange(*state, "8020070002 0108"), NO);

	exchange(*state, SELECT(FIRST));
	assert_hex(exchange(*state, "8024050002 0107"), NO);
	assert_hex(exchange(*state, "8020070002 0107"), NO);
}

static void open_channel(struct card *card, const char *aid, uint8_t version, uint8_t level)
{
	struct manager_access access;
	struct error err;

	manager_access_init(&access);
	access.isd = test_aid(aid);
	access.keys.version = version;
	access.level = level;
	if (secure_manager_open(&secure, test_card_connection(card), &access, &err))
		fail_msg("%s", err.text);
}

static struct bytes secured(const char *command)
{
	return test_manager_exchange(&secure.manager, command);
}

static void an_applet_borrows_the_secure_channel(void **state)
{
	install(*state, FIRST, 0, "C900");
	assert_hex(exchange(*state, "8026000001 AA"), "AA 00 9000");
	assert_hex(exchange(*state, "8026010010" CIPHERED_SECRET), "6985");
	assert_hex(exchange(*state, "8052000000"), "6D00");

	open_channel(*state, FIRST, 0x20, 0x13);
	assert_hex(secured("8026000002 CAFE"), "CAFE 93 9000");

	open_channel(*state, FIRST, 0x30, 0x33);
	assert_hex(secured("8026010010" CIPHERED_SECRET), SECRET "B3 9000");
	assert_hex(secured("8026020010" SECRET), CIPHERED_SECRET "B3 9000");
	assert_hex(secured("8026010001 00"), "6700");
	assert_hex(secured("8026030001 AA"), "AA B3 9000");
	assert_hex(secured("8026000001 AA"), "6982");
}

static void store_data_reaches_the_applet_that_install_named(void **state)
{
	install(*state, FIRST, 0, "C900");
	open_channel(*state, NULL, 0x30, SCP_C_MAC);
	assert_hex(secured("80E620000C 00 00 06" FIRST "00 00 00"), "00 9000");
	assert_hex(secured("80E2000000"), "6984");
	assert_hex(secured("80E2E10010" CIPHERED_SECRET), "81 9000");
	assert_hex(secured("80E2900003 420107"), "9000");

	exchange(*state, SELECT(FIRST));
	assert_hex(exchange(*state, KEPT), SECRET "9000");
}

static void personalization_that_never_ends_is_cut_off(void **state)
{
	test_install(*state, test_applet_path("managed"));
	open_channel(*state, NULL, 0x20, SCP_C_MAC);
	assert_hex(secured("80E620000C 00 00 06" FUSSY "00 00 00"), "00 9000");
	assert_hex(secured("80E2800001 00"), "6F00");
	assert_contains(test_card_log(*state), "processData() did not return");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		card_test(install_gets_the_aid_the_privileges_and_its_own_parameters),
		card_test(an_applet_sets_its_own_states_and_may_lock_itself),
		card_test(the_card_is_locked_or_terminated_only_with_the_privilege),
		card_test(the_default_applet_may_change_the_historical_bytes),
		card_test(the_global_pin_converts_between_bcd_and_ascii_but_not_hex),
		card_test(the_global_pin_blocks_for_good_without_the_privilege),
		card_test(another_applets_entry_needs_the_global_privileges),
		card_test(a_global_service_has_one_provider),
		card_test(an_applet_borrows_the_secure_channel),
		card_test(store_data_reaches_the_applet_that_install_named),
		card_test(personalization_that_never_ends_is_cut_off),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
