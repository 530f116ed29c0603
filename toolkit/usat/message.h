/* SPDX-License-Identifier: MIT */
/*
 * Where things are in a message that has been downloaded to the card: the value of an SMS TPDU,
 * Cell Broadcast Page or USSD String object, whole or reassembled. Nothing is copied.
 */
#ifndef TOOLKIT_USAT_MESSAGE_H
#define TOOLKIT_USAT_MESSAGE_H

#include "lib/ota/packet.h"
#include "lib/sms/ussd.h"

enum message_kind {
	MESSAGE_SMS,
	MESSAGE_BROADCAST,
	MESSAGE_USSD,
};

struct message {
	enum message_kind kind;
	struct bytes whole;
	struct bytes user_data; /* of a short message: all after TP-UDL, whatever that says */
	struct bytes body;	/* all after the headers */
	bool is_formatted;	/* the body is a command packet */
};

/* The kind that an envelope with this BER tag carries, and the tag of that kind's object. */
enum message_kind message_kind_of(uint8_t envelope_tag);
uint8_t message_tag(enum message_kind kind);

static inline enum ota_bearer message_bearer(const struct message *message)
{
	return message->kind == MESSAGE_USSD ? OTA_USSD : OTA_SMS;
}

/* Returns false if @value is cut short. */
bool message_parse(struct message *message, enum message_kind kind, struct bytes value);

/* Without its padding. Returns false unless the body is a deciphered command packet. */
bool message_secured_data(const struct message *message, struct bytes *data);

/* The body, less the user data header that an unformatted broadcast may start with. */
struct bytes message_text(const struct message *message);

static inline size_t message_offset(const struct message *message, struct bytes part)
{
	return part.data - message->whole.data;
}

#endif
