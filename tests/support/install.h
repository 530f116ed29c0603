/* SPDX-License-Identifier: MIT */
/*
 * Installs CAP files on cards in memory, as "uicc install" does. It works through a port of its
 * own, so the terminal's channels and toolkit session go on undisturbed.
 */
#ifndef TESTS_SUPPORT_INSTALL_H
#define TESTS_SUPPORT_INSTALL_H

#include "tests/support/cards.h"
#include "tools/gp/install.h"

/* The CAP file that is built from tests/applets/@name. Valid until the next call. */
const char *test_applet_path(const char *name);

/* An AID written as hex; empty for NULL. */
struct aid test_aid(const char *text);

/* These fail the test if the card refuses. Each string but @path is hex, or NULL. */
void test_install(struct card *card, const char *path);
void test_install_with(struct card *card, const char *path, const char *applet,
		       const char *instance, const char *parameters);

int test_try_install(struct card *card, const char *path, const struct install_options *options,
		     struct error *err);

/* Deletes an applet, or a package with its applets. */
int test_try_delete(struct card *card, const char *aid, struct error *err);

/* Sends a command written as hex. Gives the data and status word, valid until the next call. */
struct bytes test_manager_exchange(struct card_manager *manager, const char *command);

/* The same in a secure channel of its own. */
struct bytes test_manage(struct card *card, const char *command);

#endif
