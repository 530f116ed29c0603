// SPDX-License-Identifier: MIT
/* Fixed dialling in class A0, on the default card (TS 51.011 clauses 10.3.7 and 11.5.1). */
#include "tests/support/card_fixture.h"

#define VERIFY_CHV2  "A020000208 39393939FFFFFFFF"
#define INVALIDATE   "A004000000"
#define REHABILITATE "A044000000"
#define READ_BYTE    "A0B0000001"
#define EF_IMSI	     "6F07"
#define EF_LOCI	     "6F7E"

/* Bytes 11 and 12 of the response to SELECT: REHABILITATE needs CHV1, and INVALIDATE needs ADM. */
#define VALID	    "0000 .... .... 04 00 .... 1A 01*"
#define INVALIDATED "0000 .... .... 04 00 .... 1A 00*"

static struct bytes select_in_gsm(struct card *card, const char *fid)
{
	exchange(card, "A0A4000002 7F20");
	return exchange(card, "A0A4000002 %s", fid);
}

static void change_adn(struct card *card, const char *command)
{
	assert_hex(exchange(card, VERIFY_CHV2), "9000");
	exchange(card, "A0A4000002 7F10");
	exchange(card, "A0A4000002 6F3A");
	assert_hex(exchange(card, "%s", command), "9000");
}

static void rehabilitate_both(struct card *card)
{
	assert_hex(select_in_gsm(card, EF_LOCI), INVALIDATED);
	assert_hex(exchange(card, REHABILITATE), "9000");
	assert_hex(select_in_gsm(card, EF_IMSI), INVALIDATED);
	assert_hex(exchange(card, READ_BYTE), "9810");
	assert_hex(exchange(card, REHABILITATE), "9000");
}

static void the_files_are_invalidated_once_in_each_session(void **state)
{
	change_adn(*state, INVALIDATE);
	for (int session = 0; session < 2; session++) {
		card_reset(*state);
		rehabilitate_both(*state);
		assert_hex(select_in_gsm(*state, EF_LOCI), VALID);
		assert_hex(select_in_gsm(*state, EF_IMSI), VALID);
		assert_hex(exchange(*state, READ_BYTE), "08 9000");
	}
}

static void rehabilitating_adn_disables_fixed_dialling(void **state)
{
	change_adn(*state, INVALIDATE);
	card_reset(*state);
	rehabilitate_both(*state);
	change_adn(*state, REHABILITATE);
	card_reset(*state);
	assert_hex(select_in_gsm(*state, EF_IMSI), VALID);
}

static void the_usim_keeps_its_imsi(void **state)
{
	change_adn(*state, INVALIDATE);
	assert_hex(select_in_gsm(*state, EF_IMSI), INVALIDATED);
	card_reset(*state);
	assert_hex(exchange(*state, SELECT_USIM), "9000");
	assert_hex(exchange(*state, "00B0870001"), "08 9000");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		card_test(the_files_are_invalidated_once_in_each_session),
		card_test(rehabilitating_adn_disables_fixed_dialling),
		card_test(the_usim_keeps_its_imsi),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
