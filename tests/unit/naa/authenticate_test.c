// SPDX-License-Identifier: MIT
/* Expected values are those of TS 35.207 test set 1, or osmo-auc-gen's for the same keys. */
#include "runtime/naa/sqn.h"
#include "runtime/pin/pin.h"
#include "tests/unit/naa/subscriber.h"

#define RAND "23553cbe9637a89d218ae64dae47bf35"
#define AUTN "55f328b43577b9b94a9ffac354dfafb3"
#define KEYS \
	"08a54211d5e3ba50bf 10b40ba9a3c58b2a05bbf0d987b21bf8cb 10f769bcd751044604127672711c6d3441"
#define SRES "46f8416a"
#define KC   "eae4be823af9a08b"

#define AUTHENTICATE_3G	 "0088008122 10" RAND "10"
#define AUTHENTICATE_GSM "0088008011 10" RAND

#define UST_27_AND_38	"00 00 00 04 20"
#define UST_124		"00000000 00000000 00000000 000000 08"
#define UST_124_AND_125 "00000000 00000000 00000000 000000 18"

static struct card *make_card(enum naa_type type, enum naa_algorithm algorithm, const char *ust)
{
	struct naa_settings settings = subscriber_settings(type, algorithm);
	struct card *card = subscriber_card(&settings);

	if (ust)
		subscriber_add_ef(card, fs_file(card, settings.df), 0x6f38, ust);
	return card;
}

static void a_usim_adds_kc_only_with_service_27(void **state)
{
	struct card *card = make_card(NAA_USIM, NAA_MILENAGE, "00");

	assert_hex(exchange(card, AUTHENTICATE_3G AUTN), "DB" KEYS "9000");
	test_card_free(card);
	card = make_card(NAA_USIM, NAA_MILENAGE, UST_27_AND_38);
	assert_hex(exchange(card, AUTHENTICATE_3G AUTN), "DB" KEYS "08" KC "9000");
	test_card_free(card);
}

static void the_gsm_context_needs_service_38(void **state)
{
	struct card *card = make_card(NAA_USIM, NAA_MILENAGE, "00");

	assert_hex(exchange(card, AUTHENTICATE_GSM), "9864");
	test_card_free(card);
	card = make_card(NAA_USIM, NAA_MILENAGE, UST_27_AND_38);
	assert_hex(exchange(card, AUTHENTICATE_GSM), "04" SRES "08" KC "9000");
	test_card_free(card);
}

static void an_isim_has_only_ims_aka(void **state)
{
	struct card *card = make_card(NAA_ISIM, NAA_MILENAGE, UST_27_AND_38);

	assert_hex(exchange(card, AUTHENTICATE_GSM), "9864");
	assert_hex(exchange(card, AUTHENTICATE_3G AUTN), "DB" KEYS "9000");
	test_card_free(card);
}

static void a_sim_runs_the_gsm_algorithm_only_in_df_gsm(void **state)
{
	struct card *card = make_card(NAA_SIM, NAA_MILENAGE, NULL);

	assert_hex(transmit(card, "A088000010" RAND), "9F0C");
	assert_hex(transmit(card, "A0C000000C"), SRES KC "9000");
	assert_hex(transmit(card, "A088000001 00"), "6710");
	card_reset(card);
	assert_hex(transmit(card, "A088000010" RAND), "9804");
	test_card_free(card);
}

static void a_wrong_mac_is_refused_and_uses_up_nothing(void **state)
{
	struct card *card = make_card(NAA_USIM, NAA_MILENAGE, NULL);

	test_card_save(card);
	assert_hex(exchange(card, AUTHENTICATE_3G "55f328b43577b9b94a9ffac354dfafb2"), "9862");
	assert_int_equal(test_card_save(card), 0);
	assert_hex(exchange(card, AUTHENTICATE_3G AUTN), "DB" KEYS "9000");
	assert_int_equal(test_card_save(card), 32 * 6);
	test_card_free(card);
}

/* AUTS starts with SQN ^ f5* = ff9bb4d0b607 ^ 451e8beca43b. */
static void a_replay_gets_auts_even_after_a_restart(void **state)
{
	struct card *card = make_card(NAA_USIM, NAA_MILENAGE, NULL);

	test_card_save(card);
	assert_hex(exchange(card, AUTHENTICATE_3G AUTN), "DB" KEYS "9000");
	card = test_card_reload(card);
	subscriber_select(card);
	assert_hex(exchange(card, AUTHENTICATE_3G AUTN), "DC0E ba853f3c123c ................ 9000");
	test_card_free(card);
}

static void authentication_needs_the_application_and_its_pin(void **state)
{
	struct card *card = make_card(NAA_USIM, NAA_MILENAGE, NULL);

	assert_hex(exchange(card, "0028000108 31323334FFFFFFFF"), "9000");
	card_reset(card);
	assert_hex(exchange(card, AUTHENTICATE_3G AUTN), "6985");
	subscriber_select(card);
	assert_hex(exchange(card, AUTHENTICATE_3G AUTN), "6982");
	assert_hex(exchange(card, "0020000108 31323334FFFFFFFF"), "9000");
	assert_hex(exchange(card, "0088018122 10" RAND "10" AUTN), "6A86");
	assert_hex(exchange(card, "0088008111 10" RAND), "6700");
	assert_hex(exchange(card, AUTHENTICATE_3G AUTN), "DB" KEYS "9000");
	test_card_free(card);
}

/* TS 34.108 clause 8.1.2.2: AMF FFFF asks for AUTS, made from the SQN received. */
static void the_xor_algorithm_accepts_replays_and_resynchronizes_on_request(void **state)
{
	struct card *card = make_card(NAA_USIM, NAA_XOR, UST_27_AND_38);

	for (int i = 0; i < 2; i++)
		assert_hex(
			exchange(card, AUTHENTICATE_3G "5627ae1c02ab8000650e6056278e9c02"),
			"DB 10650e605627ae1c028bd5ec634c7f1989 100e605627ae1c028bd5ec634c7f198965"
			"10605627ae1c028bd5ec634c7f1989650e 0857b95ebad48e6535 9000");
	assert_hex(exchange(card, AUTHENTICATE_GSM), "04850a89be 0857b95ebad48e6535 9000");
	assert_hex(exchange(card, AUTHENTICATE_3G "5627ae1c02abffff650e6056278ee3fd"),
		   "DC0E 5627ae1c02ab 650e6056278e1c02 9000");
	test_card_free(card);
}

#define SQN(seq, ind) ((uint64_t)(seq) << 5 | (ind))

/* TS 33.102 annex C.2.2 */
static void each_index_has_its_own_sequence(void **state)
{
	struct sqn_settings array = { .ind_bits = 5 };

	assert_false(sqn_accept(&array, SQN(0, 1)));
	assert_true(sqn_accept(&array, SQN(9, 1)));
	assert_true(sqn_accept(&array, SQN(4, 31)));
	assert_false(sqn_accept(&array, SQN(9, 1)));
	assert_false(sqn_accept(&array, SQN(8, 1)));
	assert_int_equal(sqn_highest(&array), SQN(9, 1));
}

/* TS 33.102 annex C.2.1 and C.2.2 */
static void delta_and_the_age_limit_hold_at_their_boundaries(void **state)
{
	struct sqn_settings array = { .ind_bits = 5, .delta = 100, .age_limit = 10 };

	assert_false(sqn_accept(&array, SQN(101, 0)));
	assert_true(sqn_accept(&array, SQN(100, 0)));
	assert_false(sqn_accept(&array, SQN(90, 1)));
	assert_true(sqn_accept(&array, SQN(91, 1)));
}

/* The subscriber of TS 33.501 annex C.4: 274012001002086. */
static struct card *make_5g_card(const char *ust, const char *calculation_info)
{
	struct card *card = make_card(NAA_USIM, NAA_MILENAGE, ust);
	struct file *adf = fs_file(card, naa_at(card, 0)->df);

	subscriber_add_ef(card, adf, 0x6f07, "08 29 47 10 02 10 00 02 68");
	subscriber_add_ef(card, adf, 0x6fad, "00 00 00 03");
	subscriber_add_ef(card, subscriber_add_df(card, adf, 0x5fc0), 0x4f0a, "76F8 FFFF");
	subscriber_add_ef(card, subscriber_add_df(card, adf, 0x5fd0), 0x4f01, calculation_info);
	return card;
}

static void check_identity(const char *ust, const char *calculation_info, const char *expected)
{
	struct card *card = make_5g_card(ust, calculation_info);

	assert_hex(exchange(card, "8078000100"), expected);
	test_card_free(card);
}

#define KEY_A "80011B 8120 5a8d38864820197c3394b92613b20b91633cbd897119273bf8e4a6f4eec0a650"
#define KEY_B "80011E 8121 0272DA71976234CE833A6907425867B82E074D44EF907DFB4B3E21C1C2256EBCD1"

static void get_identity_uses_the_first_scheme_that_it_can(void **state)
{
	const char *null_suci = "A10D 01 722410 76F8 00 00 00012080F6 9000";

	check_identity(UST_124_AND_125, "A002 0000", null_suci);
	check_identity(UST_124_AND_125, "A002 0101", null_suci);
	check_identity(UST_124_AND_125, "A004 0F01 0101 A14B" KEY_A KEY_B,
		       "A135 01 722410 76F8 01 1B *");
	check_identity(UST_124_AND_125, "A004 0202 0101 A14B" KEY_A KEY_B,
		       "A136 01 722410 76F8 02 1E *");
}

static void get_identity_is_refused_rather_than_give_the_imsi_away(void **state)
{
	check_identity(UST_124, "A002 0000", "6985");
	check_identity(UST_124_AND_125, "A002 0201 A125" KEY_A, "6985");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(a_usim_adds_kc_only_with_service_27),
		cmocka_unit_test(the_gsm_context_needs_service_38),
		cmocka_unit_test(an_isim_has_only_ims_aka),
		cmocka_unit_test(a_sim_runs_the_gsm_algorithm_only_in_df_gsm),
		cmocka_unit_test(a_wrong_mac_is_refused_and_uses_up_nothing),
		cmocka_unit_test(a_replay_gets_auts_even_after_a_restart),
		cmocka_unit_test(authentication_needs_the_application_and_its_pin),
		cmocka_unit_test(the_xor_algorithm_accepts_replays_and_resynchronizes_on_request),
		cmocka_unit_test(each_index_has_its_own_sequence),
		cmocka_unit_test(delta_and_the_age_limit_hold_at_their_boundaries),
		cmocka_unit_test(get_identity_uses_the_first_scheme_that_it_can),
		cmocka_unit_test(get_identity_is_refused_rather_than_give_the_imsi_away),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
