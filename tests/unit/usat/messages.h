/* SPDX-License-Identifier: MIT */
/*
 * A default card with tests/applets/messages, whose first instance has TAR 112233 and is
 * registered for every kind of message, and a terminal that downloads them. Strings are hex.
 */
#ifndef TESTS_UNIT_USAT_MESSAGES_H
#define TESTS_UNIT_USAT_MESSAGES_H

#include "tests/support/card_fixture.h"

#define APPLET_TAR 0x112233

#define CPI "027000"
#define RPI "027100"

#define FROM_NETWORK   "82028381"
#define SERVICE_CENTRE "0603 912143"

/* SMS-DELIVER up to TP-UDL: from "12", 8-bit data of class 2. */
#define DELIVER		    "04 028121 7F F6 62211280000000"
#define DELIVER_WITH_HEADER "44 028121 7F F6 62211280000000"

/* What the applet does after it has taken its notes. */
enum {
	POST_ACK = 1, /* the argument is the number of bytes, each A5 */
	POST_ERROR = 2,
	THROW = 4, /* the argument is the reason */
	SEND = 8,  /* MORE TIME, once */
};

int messages_set_up(void **state);
#define messages_test(test) cmocka_unit_test_setup_teardown(test, messages_set_up, card_tear_down)

/* Returns 0 or an error. @tars may be empty. */
int messages_install(struct card *card, const char *instance, const char *events, const char *tars);

/* Resets the card and sends the profile. */
void messages_start(struct card *card, const char *profile);

void messages_plan(struct card *card, uint8_t plan, uint16_t argument);

/* The events since the last call. */
struct bytes messages_events(struct card *card);

/*
 * From the last triggering: getTPUDLOffset(), getUserDataLength(), getShortMessageOffset() and
 * -Length(), getSecuredDataOffset() and -Length(), each FFFF for UNAVAILABLE_ELEMENT; the tag;
 * and 01 if the EnvelopeHandler's selection was left alone.
 */
struct bytes messages_results(struct card *card);
struct bytes messages_content(struct card *card);

/* Which of these held for the USATEnvelopeHandler in the last triggering, and in process(). */
#define ALL_CHECKS "3F"
enum {
	IS_ITS_OWN_OBJECT = 0x01,
	HAS_THE_SAME_LIST = 0x02,   /* as the EnvelopeHandler */
	CANNOT_BE_KEPT = 0x04,	    /* in a static field or an instance's */
	SELECTS_THE_MESSAGE = 0x08, /* in each method that succeeds */
	STAYS_THE_SAME = 0x10,	    /* until processToolkit() ends */
	IS_UNAVAILABLE_IN_PROCESS = 0x20,
};
struct bytes messages_checks(struct card *card);

/* These give the response. The message's object follows @objects. */
struct bytes messages_envelope(struct card *card, uint8_t cla, uint8_t tag, const char *objects,
			       uint8_t message_tag, struct bytes message);
struct bytes messages_sms(struct card *card, const char *start, const char *header,
			  struct bytes body);
struct bytes messages_broadcast(struct card *card, const char *header, struct bytes content);
struct bytes messages_ussd(struct card *card, const char *header, struct bytes content);

/* UPDATE RECORD of the current EF, which is an EF.SMS. */
struct bytes messages_store(struct card *card, uint8_t number, uint8_t status, struct bytes tpdu);

/* Puts a TPDU or the like together. Valid until the next call. */
struct bytes messages_join(const char *start, struct bytes rest);
struct bytes messages_tpdu(const char *start, const char *header, struct bytes body);

/* Fetches the pending command, without the status word, and responds with success. */
struct bytes messages_fetch(struct card *card);

#endif
