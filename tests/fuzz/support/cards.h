/* SPDX-License-Identifier: MIT */
/* Cards in memory that are saved after each command, as a front end saves them. */
#ifndef TESTS_FUZZ_SUPPORT_CARDS_H
#define TESTS_FUZZ_SUPPORT_CARDS_H

#include "lib/connection.h"
#include "runtime/card.h"
#include "tests/fuzz/support/fuzz.h"
#include "tests/fuzz/support/snapshot.h"
#include "tools/gp/install.h"
#include "tools/gp/secure_manager.h"

/* After so many commands to one card its link fails, as a script may wait for years. */
#define FUZZ_COMMANDS_MAX 500

struct fuzz_card;

/* A command that outlasts a few time slices is ended by a reset, and fails with -ETIMEDOUT. */
struct fuzz_port {
	struct connection connection;
	struct fuzz_card *owner;
	struct card_port *port;
};

struct fuzz_card {
	struct card *card;
	struct snapshot stored;
	struct fuzz_port terminal;
	struct fuzz_port tool;
	struct secure_manager secure; /* on the tool's port */
	unsigned int commands;
};

struct card_shared *fuzz_shared(void);

/* Takes over @made. */
void fuzz_card_adopt(struct fuzz_card *card, struct card *made);

/* The default card, with a file of each structure that anyone may change. */
void fuzz_card_new(struct fuzz_card *card);

/* The same with the toolkit, file access and card manager applets of the tests. */
void fuzz_card_new_with_applets(struct fuzz_card *card);

/* A card that has just been reset. @original outlives it. */
void fuzz_card_copy(struct fuzz_card *card, struct fuzz_card *original);
void fuzz_card_release(struct fuzz_card *card);

/* Checks that what the card has saved can be loaded, and goes on with that. */
void fuzz_card_reload(struct fuzz_card *card);

/* Opens a new secure channel. NULL if the card no longer allows that. */
struct card_manager *fuzz_card_manager(struct fuzz_card *card);

/* As "uicc install" does it, with access to the ADFs. */
int fuzz_card_run_job(struct fuzz_card *card, struct install_job *job, struct error *err);
void fuzz_card_install(struct fuzz_card *card, const char *applet_name);

/* Takes a command from @progress to its response, and saves the card. */
int fuzz_port_finish(struct fuzz_port *port, enum card_progress progress, struct response *response,
		     struct error *err);

#endif
