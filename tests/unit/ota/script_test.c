// SPDX-License-Identifier: MIT
/* Remote file and application management, in both formats of TS 102 226. */
#include "runtime/gp/isd.h"
#include "runtime/ota/targets.h"
#include "tests/support/install.h"
#include "tests/unit/ota/packets.h"

#define SELECT_ICCID "00A4000C022FE2"
#define SELECT_IMSI  "00A4000C026F07"
#define SELECT_NONE  "00A4000C021234"
#define SELECT_LONG  "00A4000C022F50"
#define READ_ALL     "00B0000000"
#define GET_RESPONSE "00C0000000"
#define ICCID	     "98001032547698103214"
#define IMSI	     "080910101032547698"

#define DISPLAY_TEXT(letter) "8103012180 82028102 8D0204" letter

#define LONG_FILE_PROFILE \
	"{ extends: default, files: { 2F50: { size: 600, access: { read: always } } } }"

static void a_compact_script_reports_its_last_command(void **state)
{
	assert_hex(packets_run(*state, TAR_FILES, SELECT_ICCID READ_ALL), "02 9000" ICCID);
	assert_hex(packets_run(*state, TAR_FILES, SELECT_ICCID "00B0000202"), "02 9000 1032");
	assert_hex(packets_run(*state, TAR_FILES, READ_ALL), "01 6986");
	assert_hex(packets_run(*state, TAR_FILES, SELECT_ICCID SELECT_NONE READ_ALL), "02 6A82");
	assert_hex(packets_run(*state, TAR_FILES, SELECT_ICCID "00D600"), "02 6700");
	assert_hex(packets_run(*state, TAR_FILES, SELECT_ICCID "00D6000002 00"), "02 6700");
}

static void case_4_needs_get_response(void **state)
{
	assert_hex(packets_run(*state, TAR_FILES, "00A40004022FE2"), "01 61..");
	assert_hex(packets_run(*state, TAR_FILES, "00A40004022FE2" GET_RESPONSE), "02 9000 62*");
	assert_hex(packets_run(*state, 0xb00010, "A0A40000022FE2"), "01 9F0F");
	assert_hex(packets_run(*state, 0xb00010, "A0A40000022FE2 A0C0000006"),
		   "02 9000 0000000A2FE2");
	assert_hex(packets_run(*state, 0xb00010, "A0A40000021234 A0B000000A"), "01 9404");
}

static void an_update_lasts_and_leaves_the_terminal_where_it_was(void **state)
{
	exchange(*state, SELECT_ICCID);
	assert_hex(packets_run(*state, TAR_USIM, SELECT_IMSI "00D6000801 11"), "02 9000");
	assert_hex(exchange(*state, "00B000000A"), ICCID "9000");

	*state = test_card_reload(*state);
	assert_hex(packets_run(*state, TAR_USIM, SELECT_IMSI READ_ALL),
		   "02 9000 080910101032547611");
}

static void file_management_has_only_its_own_commands_and_files(void **state)
{
	assert_hex(packets_run(*state, TAR_FILES, SELECT_USIM), "01 6A86");
	assert_hex(packets_run(*state, TAR_FILES, "00A4000C027FFF"), "01 6A82");
	assert_hex(packets_run(*state, TAR_FILES, "01A4000C022FE2"), "01 6881");
	assert_hex(packets_run(*state, TAR_USIM, "0088008000"), "01 6D00");
	assert_hex(packets_run(*state, TAR_FILES, "80C2000000"), "01 6D00");
	assert_hex(packets_run(*state, TAR_ISD, SELECT_ICCID), "01 6D00");
}

static void the_access_domain_limits_a_target(void **state)
{
	const struct ota_target target = {
		.tar = 0xb00021,
		.application = OTA_FILE_MANAGEMENT,
		.adf = test_aid("A0000000871002"),
		.access_domain = { 0x02, 0x01, 0x00, 0x04 }, /* PIN1, and "always" */
		.access_domain_len = 4,
	};
	struct error err;

	assert_int_equal(ota_define_target(*state, &target, &err), 0);
	*state = test_card_reload(*state);
	assert_hex(packets_run(*state, target.tar, SELECT_IMSI READ_ALL), "02 9000" IMSI);
	assert_hex(packets_run(*state, target.tar, SELECT_IMSI "00D6000801 11"), "02 6982");
}

static void a_long_response_is_whole_or_ends_with_62f1(void **state)
{
	struct card *card = test_card_from_profile(LONG_FILE_PROFILE);
	struct ota_security security = packets_security(TAR_FILES, 0x1201, 1, 1);

	assert_int_equal(packets_run(card, TAR_FILES, SELECT_LONG READ_ALL).len, 3 + 600);
	assert_hex(packets_send(card, &security, SELECT_LONG READ_ALL, 5).data, "02 62F1 FFFF");
	security.counter++;
	assert_hex(packets_send(card, &security,
				"AA19 2207" SELECT_LONG "2205" READ_ALL "2207" SELECT_ICCID, 16)
			   .data,
		   "AB09 800102 2304 FFFF 62F1");
	test_card_free(card);
}

static void an_expanded_script_reports_commands_with_le_and_the_last(void **state)
{
	assert_hex(packets_run(*state, TAR_FILES,
			       "AA19 2207" SELECT_ICCID "2205" READ_ALL "2207" SELECT_ICCID),
		   "AB15 800103 230C" ICCID "9000 2302 9000");
	assert_hex(packets_run(*state, TAR_FILES, "AA10 2207" SELECT_NONE "2205" READ_ALL),
		   "AB07 800101 2302 6A82");
	assert_hex(packets_run(*state, TAR_FILES, "AA0A 2208 00A40004022FE200"),
		   "AB.. 800101 23.. 62*");
	assert_hex(packets_run(*state, TAR_FILES, "AE80 2207" SELECT_ICCID "2205" READ_ALL "0000"),
		   "AF80 2302 9000 230C" ICCID "9000 0000");
}

static void a_bad_format_ends_an_expanded_script(void **state)
{
	assert_hex(packets_run(*state, TAR_FILES, "AA0B 2207" SELECT_ICCID "4400"),
		   "AB06 800102 900101");
	assert_hex(packets_run(*state, TAR_FILES, "AA05 2203 00A400"), "AB06 800101 900102");
	assert_hex(packets_run(*state, TAR_FILES, "AA03 2205 00"), "AB06 800101 900102");
	assert_hex(packets_run(*state, TAR_FILES, "AA01 22"), "AB06 800101 900103");
	assert_hex(packets_run(*state, TAR_FILES, "AA0A 2207" SELECT_ICCID), "AB06 800100 900102");
}

static void chained_scripts_keep_their_files_until_the_last_or_a_reset(void **state)
{
	const char *first = "AA0C 830101 2207" SELECT_ICCID;
	const char *last = "AA0A 830103 2205" READ_ALL;

	assert_hex(packets_run(*state, TAR_FILES, first), "AB07 800102 2302 9000");
	assert_hex(packets_run(*state, TAR_FILES, "AA03 830102"), "AB03 800101");
	assert_hex(packets_run(*state, TAR_USIM, "00A4000C026F07"), "01 9000");
	assert_hex(packets_run(*state, TAR_USIM, "AA09 2207 00A4000C026F07"),
		   "AB07 800101 2302 9000");
	assert_hex(packets_run(*state, TAR_FILES, last), "AB11 800102 230C" ICCID "9000");
	assert_hex(packets_run(*state, TAR_FILES, last), "AB06 800101 830101");

	packets_run(*state, TAR_FILES, first);
	card_reset(*state);
	assert_hex(packets_run(*state, TAR_FILES, last), "AB06 800101 830101");
	assert_hex(packets_run(*state, TAR_FILES, "AA03 830111"), "AB06 800101 830103");
}

static void actions_become_proactive_commands(void **state)
{
	assert_hex(exchange(*state, "8010000004 FFFF01FF"), "9000");
	assert_hex(packets_run(*state, TAR_FILES,
			       "AA1B 810181 820D" DISPLAY_TEXT("45") "2207" SELECT_NONE),
		   "AB07 800103 2302 6A82");
	assert_hex(exchange(*state, "80F2000C00"), "910F");
	assert_hex(exchange(*state, "801200000F"), "D00D" DISPLAY_TEXT("45") "9000");

	/* The terminal has not responded yet. */
	assert_hex(packets_run(*state, TAR_FILES, "AA03 810181"), "AB06 800101 810101");
	assert_hex(exchange(*state, "801400000C 8103012180 82028281 830100"), "9000");

	assert_hex(packets_run(*state, TAR_FILES,
			       "AA1B 810182 810D" DISPLAY_TEXT("49") "2207" SELECT_NONE),
		   "AB03 800101");
	assert_hex(exchange(*state, "801200000F"), "D00D" DISPLAY_TEXT("49") "9000");
}

static void applets_are_listed_locked_and_deleted_remotely(void **state)
{
	test_install(*state, "tests/fixtures/applets/bench.cap");
	assert_hex(packets_run(*state, TAR_ISD,
			       "80F0408007 F0554943430101 80F24000024F00" GET_RESPONSE),
		   "03 9000 07F0554943430101 87 00");
	assert_hex(packets_run(*state, TAR_ISD, "80E4008008 4F06F05549434301"), "01 6101");
	assert_hex(packets_run(*state, 0xb20100, "AA0A 2208 80F24000024F0000"),
		   "AB07 800101 2302 6A88");
	assert_hex(packets_run(*state, TAR_ISD, "84F24000024F00"), "01 6882");
}

/* From PyCryptodome: the key 60 61 ... 6F under the DEK 30 31 ... 3F, and its check value. */
static void keys_are_replaced_under_their_own_dek_and_the_reply_uses_the_old_ones(void **state)
{
	const char *key = "606162636465666768696A6B6C6D6E6F";

	assert_hex(
		packets_run(
			*state, TAR_ISD,
			"80D8010117 01 8010 9C6D711D56CB20F74923FED0BCA434FE 039DCB14" GET_RESPONSE),
		"02 9000 01 9DCB14");
	assert_hex(secret_key_bytes(&isd_find_key_set(*state, 1)->keys[KEY_ROLE_ENC]), key);

	assert_hex(
		packets_run(*state, TAR_ISD,
			    "80D8020219 02 8812 10 931B24CEB4E3202A9150A3AAAB160894 04 03D7D0E4"),
		"01 6104");
	assert_hex(secret_key_bytes(&isd_find_key_set(*state, 2)->keys[KEY_ROLE_MAC]), key);
	assert_int_equal(isd_find_key_set(*state, 2)->cmac_len, 4);
	assert_int_equal(isd_find_key_set(*state, 2)->counter, 2);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		card_test(a_compact_script_reports_its_last_command),
		card_test(case_4_needs_get_response),
		card_test(an_update_lasts_and_leaves_the_terminal_where_it_was),
		card_test(file_management_has_only_its_own_commands_and_files),
		card_test(the_access_domain_limits_a_target),
		card_test(a_long_response_is_whole_or_ends_with_62f1),
		card_test(an_expanded_script_reports_commands_with_le_and_the_last),
		card_test(a_bad_format_ends_an_expanded_script),
		card_test(chained_scripts_keep_their_files_until_the_last_or_a_reset),
		card_test(actions_become_proactive_commands),
		card_test(applets_are_listed_locked_and_deleted_remotely),
		card_test(keys_are_replaced_under_their_own_dek_and_the_reply_uses_the_old_ones),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
