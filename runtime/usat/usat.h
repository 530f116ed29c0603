/* SPDX-License-Identifier: MIT */
/*
 * The (U)SAT framework (TS 31.130 clause 6), for the files of this folder. It takes messages
 * from the terminal, has their security verified, raises their events, and sends the proofs
 * of receipt.
 */
#ifndef RUNTIME_USAT_USAT_H
#define RUNTIME_USAT_USAT_H

#include "lib/sms/tpdu.h"
#include "runtime/cat/extension.h"
#include "runtime/ota/ota.h"
#include "runtime/parts.h"
#include "toolkit/usat/reassembly.h"

/* A message, from when it is whole until it has been answered. */
struct delivery {
	enum toolkit_event event;
	struct toolkit_outcome outcome; /* what the applet posts, or remote management answers */
	uint8_t answer[OTA_PACKET_MAX - OTA_RESPONSE_OVERHEAD_MAX];

	bool interrupts; /* a proactive command was under way, and keeps its place */

	/* For a command packet that makes sense. */
	bool is_secured;
	struct ota_exchange exchange;

	/* Where a short message came from. */
	uint8_t sender[SMS_ADDRESS_MAX];
	size_t sender_len;
	uint8_t service_centre[SMS_ADDRESS_MAX];
	size_t service_centre_len;
};

struct usat {
	struct reassembly reassembly;
	struct delivery *delivery; /* the last one; NULL until a card session has had one */
	uint8_t reference;	   /* of the last response that was sent in parts */
};

/* The members of the toolkit's extension. */
uint16_t usat_envelope(struct session *session, const struct apdu *apdu,
		       const struct tlv *envelope);
uint16_t usat_respond(struct session *session, const struct apdu *apdu, struct writer *out);
void usat_file_updated(const struct session *session, const struct file_update *update);

/* Queues the proof of receipt as short messages, if the sender has asked for one that way. */
void usat_submit_if_asked(struct card *card);

#endif
