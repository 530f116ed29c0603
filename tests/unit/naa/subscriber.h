/* SPDX-License-Identifier: MIT */
/* The least card that can authenticate: one directory with keys, selected. */
#ifndef TESTS_UNIT_NAA_SUBSCRIBER_H
#define TESTS_UNIT_NAA_SUBSCRIBER_H

#include "runtime/naa/naa.h"
#include "tests/support/cards.h"

#define SUBSCRIBER_AID "A0000000871002FF"

/* With the keys of TS 35.207 test set 1. */
struct naa_settings subscriber_settings(enum naa_type type, enum naa_algorithm algorithm);

/* Fills in settings->df. The directory is DF.GSM for a SIM, otherwise an ADF. */
struct card *subscriber_card(struct naa_settings *settings);
void subscriber_select(struct card *card);

struct file *subscriber_add_df(struct card *card, struct file *parent, uint16_t fid);
void subscriber_add_ef(struct card *card, struct file *parent, uint16_t fid, const char *content);

#endif
