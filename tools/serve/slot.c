// SPDX-License-Identifier: MIT
/* The card end of a kernel slot, /dev/uiccN-card. */
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "kmod/uapi/uicc.h"
#include "tools/connect/kinds.h"
#include "tools/serve/server.h"

struct slot_peer {
	struct peer peer;
	uint32_t sequence; /* of the message that is being answered */
	struct atr atr;	   /* the one that the kernel has */
	char path[sizeof("/dev/uicc4294967295-card")];
};

struct message {
	struct uicc_message header;
	uint8_t payload[UICC_COMMAND_MAX];
};

static struct slot_peer *slot_of(struct peer *peer)
{
	return container_of(peer, struct slot_peer, peer);
}

static bool report_loss(struct slot_peer *slot)
{
	server_log(slot->peer.server, "%s: %s", slot->path, strerror(errno));
	return false;
}

/* The kernel answers resets by itself, so it must know when an applet has changed the ATR. */
static bool hand_over_atr(struct slot_peer *slot)
{
	const struct atr *atr = &card_settings(slot->peer.card->stored.card)->atr;
	struct uicc_atr coded = { .len = atr->len };

	if (bytes_equal(bytes_of(atr->bytes, atr->len), bytes_of(slot->atr.bytes, slot->atr.len)))
		return true;
	slot->atr = *atr;
	memcpy(coded.bytes, atr->bytes, atr->len);
	return !ioctl(slot->peer.fd, UICC_IOC_SET_ATR, &coded);
}

static bool slot_readable(struct peer *peer)
{
	struct message message;
	ssize_t len = read(peer->fd, &message, sizeof(message));
	struct bytes payload;

	if (len < (ssize_t)sizeof(message.header))
		return errno == EAGAIN || errno == EINTR || report_loss(slot_of(peer));
	payload = bytes_of(message.payload, len - sizeof(message.header));
	slot_of(peer)->sequence = message.header.sequence;

	switch (message.header.type) {
	case UICC_MSG_RESET:
		peer_request(peer, REQUEST_RESET, NO_BYTES);
		break;
	case UICC_MSG_POWER_OFF:
		peer_power_off(peer);
		break;
	case UICC_MSG_COMMAND:
		peer_request(peer, REQUEST_COMMAND, payload);
		break;
	case UICC_MSG_HEADER:
		peer_request(peer, REQUEST_HEADER, payload);
		break;
	case UICC_MSG_DATA:
		peer_request(peer, REQUEST_DATA, payload);
		break;
	default: /* from a newer kernel, and needs no answer */
		break;
	}
	explicit_bzero(&message, len);
	return true;
}

/* An answer that a reset has overtaken counts as sent. */
static bool send_message(struct slot_peer *slot, enum uicc_message_type type, struct bytes payload)
{
	struct message message = { .header = { .sequence = slot->sequence, .type = type } };

	if (payload.len)
		memcpy(message.payload, payload.data, payload.len);
	return write(slot->peer.fd, &message, sizeof(message.header) + payload.len) >= 0 ||
	       errno == ESTALE;
}

static bool slot_respond(struct peer *peer, const struct response *response)
{
	struct slot_peer *slot = slot_of(peer);
	struct response failure;

	if (!hand_over_atr(slot))
		server_log(peer->server, "%s: the kernel keeps the old ATR: %s", slot->path,
			   strerror(errno));
	if (send_message(slot, UICC_MSG_RESPONSE, response_bytes(response)))
		return true;
	if (errno != EMSGSIZE && errno != EBADMSG)
		return report_loss(slot);

	server_log(peer->server, "%s: T=0 cannot carry the status word %04X; sending 6F00",
		   slot->path, response_sw(response));
	response_set(&failure, NO_BYTES, SW_TECHNICAL_PROBLEM);
	return send_message(slot, UICC_MSG_RESPONSE, response_bytes(&failure)) || report_loss(slot);
}

static bool slot_ask_for_data(struct peer *peer)
{
	return send_message(slot_of(peer), UICC_MSG_RECEIVE, NO_BYTES) ||
	       report_loss(slot_of(peer));
}

static void slot_destroy(struct peer *peer)
{
	free(slot_of(peer));
}

static const struct peer_ops slot_ops = {
	.readable = slot_readable,
	.respond = slot_respond,
	.ask_for_data = slot_ask_for_data,
	.destroy = slot_destroy,
	.is_wired = true,
};

int serve_slot(struct server *server, unsigned int number, const char *iccid, struct error *err)
{
	struct slot_peer *slot = calloc(1, sizeof(*slot));
	int ret;

	if (!slot)
		return error_no_memory(err);
	snprintf(slot->path, sizeof(slot->path), "/dev/uicc%u-card", number);
	slot->peer.ops = &slot_ops;

	ret = server_find_card(server, iccid, &slot->peer.card, err);
	slot->peer.fd = ret ?: open_slot_device(slot->path, O_NONBLOCK, err);
	if (slot->peer.fd < 0) {
		ret = slot->peer.fd;
		free(slot);
		return ret;
	}
	ret = server_add_peer(server, &slot->peer, err);
	if (!ret && !hand_over_atr(slot))
		return error_errno(err, "%s: the kernel refuses the card's ATR", slot->path);
	return ret;
}
