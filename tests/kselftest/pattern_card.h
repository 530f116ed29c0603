/* SPDX-License-Identifier: MIT */
/*
 * A card in a thread of its own, and commands for it. Every byte of an exchange follows from its
 * number and length, so that each side can tell whether anything was corrupted.
 */
#ifndef TESTS_KSELFTEST_PATTERN_CARD_H
#define TESTS_KSELFTEST_PATTERN_CARD_H

/* It runs until the process ends, and ends the test if it is given a corrupted command. */
void pattern_card_start(int slot, const char *atr);

/* These give "ok", "corrupted", the name of an errno, or a bare status word. */
const char *pattern_read(int terminal, unsigned int number, unsigned int len);
const char *pattern_update(int terminal, unsigned int number, unsigned int len);

#endif
