/* SPDX-License-Identifier: MIT */
/* Secured packets handed straight to a card in memory. */
#ifndef TESTS_UNIT_OTA_PACKETS_H
#define TESTS_UNIT_OTA_PACKETS_H

#include "runtime/ota/ota.h"
#include "tests/support/card_fixture.h"

#define TAR_ISD	  0x000000
#define TAR_FILES 0xb00000
#define TAR_USIM  0xb00001

struct packets_outcome {
	enum ota_action action;
	struct ota_exchange exchange;
	struct bytes packet;   /* as the card left it */
	struct bytes response; /* empty if there is none */
};

/* With the published keys of @version. */
struct ota_security packets_security(uint32_t tar, uint16_t spi, uint8_t version, uint64_t counter);

/* What these give is valid until the next call of the same function. */
struct bytes packets_make(const struct ota_security *security, const char *data);
struct packets_outcome *packets_deliver(struct card *card, struct bytes packet, size_t answer_room);

/* Makes and delivers a packet, and opens its response. */
struct ota_response packets_send(struct card *card, const struct ota_security *security,
				 const char *data, size_t answer_room);

/* Runs a script with full security under key set 2, and gives its additional response data. */
struct bytes packets_run(struct card *card, uint32_t tar, const char *script);

#endif
