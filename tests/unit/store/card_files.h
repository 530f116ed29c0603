/* SPDX-License-Identifier: MIT */
/* Default cards with tests/applets/dispatch, in files under TEST_TMP. */
#ifndef TESTS_UNIT_STORE_CARD_FILES_H
#define TESTS_UNIT_STORE_CARD_FILES_H

#include "tests/support/default_card.h"
#include "tools/connect/connect.h"

#define SELECT_PROBE "00A4040006 F0554943D101"

/* Makes the file afresh. Its path is the same each time. */
const char *card_files_make(void);

struct connection *card_files_connect(const char *path);

/* The data and status word, valid until the next call. */
struct bytes card_files_send(struct connection *connection, const char *command);

#endif
