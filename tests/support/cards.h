/* SPDX-License-Identifier: MIT */
/* Cards in memory, and commands written as hex. Every failure fails the running test. */
#ifndef TESTS_SUPPORT_CARDS_H
#define TESTS_SUPPORT_CARDS_H

#include "runtime/card.h"
#include "tests/support/test.h"

/* A card with the default settings and no files. */
struct card *test_card_new(void);
struct card *test_card_with(const struct card_settings *settings);

/* Frees any card that these functions returned. */
void test_card_free(struct card *card);

/* Saves @card, frees it, and returns what loads from its records, reset. */
struct card *test_card_reload(struct card *card);

/* Saves @card, and returns the number of bytes in the records that it handed over. */
size_t test_card_save(struct card *card);

/* What @card has saved so far. */
struct test_records *test_card_records(struct card *card);

/* What the card has logged since the last call. */
const char *test_card_log(struct card *card);

/*
 * Sends a command and gives the data and status word, valid until the next call. The second
 * follows 61xx, 9Fxx and 6Cxx.
 */
struct bytes transmit(struct card *card, const char *format, ...) __printf(2, 3);
struct bytes exchange(struct card *card, const char *format, ...) __printf(2, 3);

/* A connection to @card, which owns it. */
struct connection *test_card_connection(struct card *card);

#endif
