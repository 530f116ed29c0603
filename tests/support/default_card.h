/* SPDX-License-Identifier: MIT */
/*
 * Cards in memory that are made from profiles. They are reset, and test_card_free() frees them.
 * Every failure fails the running test.
 */
#ifndef TESTS_SUPPORT_DEFAULT_CARD_H
#define TESTS_SUPPORT_DEFAULT_CARD_H

#include "tests/support/cards.h"

/* Commands for the default card, whose PIN1 is disabled. */
#define SELECT_USIM "00A4040C07 A0000000871002"
#define SELECT_ISIM "00A4040C07 A0000000871004"
#define VERIFY_PIN2 "0020008108 39393939FFFFFFFF"
#define VERIFY_ADM1 "0020000A08 3535353535353535"

/* What "uicc new" makes. */
struct card *test_default_card(void);

/* For instance "{ extends: default, subscriber: { pin: 1234 } }". */
struct card *test_card_from_profile(const char *yaml);

#endif
