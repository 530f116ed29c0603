/* SPDX-License-Identifier: MIT */
/*
 * The operator's end of secured packets. It sends them through a simulated handset, and collects
 * each proof of receipt from the envelope's response, or from the short messages or USSD strings
 * that the card sends.
 */
#ifndef TOOLS_OTA_SENDER_H
#define TOOLS_OTA_SENDER_H

#include "lib/ota/packet.h"
#include "tools/terminal/terminal.h"

/* Called with one line for each thing that the card shows or does on the handset. */
typedef void sender_observer(const char *text);

struct sender {
	struct terminal *terminal;
	enum packet_route route;
	sender_observer *observer;    /* may be NULL */
	struct ota_security security; /* of the next packet; its counter goes up by itself */

	/* The response packet so far. Its parts come in order, as one card sends them. */
	uint8_t packet[OTA_PACKET_MAX];
	struct writer received;
	uint8_t parts_left;
};

/* Starts the handset on a card that has just been reset. After a failure, do not close. */
int sender_open(struct sender *sender, struct connection *connection,
		const struct ota_security *security, struct error *err);
void sender_close(struct sender *sender);

/*
 * Sends one packet, and gives the additional response data, valid until the next call. Fails
 * with -EACCES if the card refuses the packet, -EREMOTEIO if it refuses the envelope, and -ENOMSG
 * if a proof of receipt is due and none comes.
 */
int sender_send(struct sender *sender, struct bytes data, struct bytes *answer, struct error *err);

#endif
