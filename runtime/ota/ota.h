/* SPDX-License-Identifier: MIT */
/*
 * The card as the receiving entity of secured packets (TS 102 225). Whoever receives and
 * reassembles messages hands over each whole command packet, and then:
 *
 *	switch (ota_receive(card, bearer, packet, len, &exchange, &answer)) {
 *	case OTA_DISCARD:	nothing more
 *	case OTA_FOR_APPLET:	trigger exchange.applet, take what it posts as the answer, and
 *	case OTA_DONE:		if ota_wants_response(), send what ota_respond() writes
 *	}
 */
#ifndef RUNTIME_OTA_OTA_H
#define RUNTIME_OTA_OTA_H

#include "jcvm/jcvm.h"
#include "lib/ota/packet.h"

struct card;

enum ota_action {
	OTA_DISCARD,	/* the header makes no sense */
	OTA_DONE,	/* refused with exchange.status, or executed by remote management */
	OTA_FOR_APPLET, /* verified and counted */
};

/* Plain data: it may be copied or dropped, and it outlives a change of keys. */
struct ota_exchange {
	struct ota_security security; /* SPI2_POR_BY_SUBMIT in its spi2 says how to respond */
	enum ota_status status;	      /* the caller may change it before ota_respond() */
	applet_id applet;	      /* NO_APPLET unless the action is OTA_FOR_APPLET */
};

/*
 * Deciphers @packet in place; bytes after its end, such as a page's padding, are ignored.
 * Remote management appends its additional response data to @answer, and cuts it to fit as
 * TS 102 226 says. No applet may be running, though one may be suspended.
 */
enum ota_action ota_receive(struct card *card, enum ota_bearer bearer, uint8_t *packet, size_t len,
			    struct ota_exchange *exchange, struct writer *answer);

/* Whether the sender asked for a proof of receipt, given exchange->status. */
bool ota_wants_response(const struct ota_exchange *exchange);

/*
 * Appends the response packet, at most OTA_RESPONSE_OVERHEAD_MAX bytes longer than @answer.
 * For SMS the caller puts the user data header 02 71 00 before it. A sender that was not
 * authenticated gets it neither signed nor ciphered. Returns false if it cannot be made.
 */
bool ota_respond(const struct ota_exchange *exchange, struct bytes answer, struct writer *out);

#endif
