/* SPDX-License-Identifier: MIT */
/*
 * What tells one card of a profile from the next. The same fields are a section of a profile,
 * the options of "uicc new" and the columns of a subscriber list.
 */
#ifndef TOOLS_PROFILE_SUBSCRIBER_H
#define TOOLS_PROFILE_SUBSCRIBER_H

#include "tools/document/node.h"

struct card;

enum subscriber_field {
	SUBSCRIBER_ICCID,
	SUBSCRIBER_IMSI,
	SUBSCRIBER_MNC_LENGTH,
	SUBSCRIBER_MSISDN,
	SUBSCRIBER_K,
	SUBSCRIBER_OPC,
	SUBSCRIBER_OP,
	SUBSCRIBER_PIN,
	SUBSCRIBER_PUK,
	SUBSCRIBER_PIN2,
	SUBSCRIBER_PUK2,
	SUBSCRIBER_ADM,
	SUBSCRIBER_FIELDS
};

/* Ends with NULL. */
extern const char *const subscriber_field_names[];

/* The nodes are not owned. One that is NULL leaves the profile's value. */
struct subscriber {
	const struct node *fields[SUBSCRIBER_FIELDS];
};

/* Lets what @over has replace what @subscriber has. */
void subscriber_override(struct subscriber *subscriber, const struct subscriber *over);

/* Writes the identities into the card's files. The keys go in as the card is made. */
int subscriber_write_files(const struct subscriber *subscriber, struct card *card,
			   struct error *err);

#define IDENTITY_SIZE 24

/* The ICCID or the IMSI that the card's files hold. Empty if there is none. */
const char *card_iccid(const struct card *card, char digits[IDENTITY_SIZE]);
const char *card_imsi(const struct card *card, char digits[IDENTITY_SIZE]);

#endif
