// SPDX-License-Identifier: MIT
/*
 * A card in vsmartcard's virtual reader. The card connects to the reader over TCP. A message is
 * a length of two bytes and a payload: one byte to control the card, or else a command.
 */
#include <fcntl.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <unistd.h>

#include "tools/serve/server.h"

#define LENGTH_SIZE 2

enum vpcd_control {
	VPCD_POWER_OFF = 0,
	VPCD_POWER_ON = 1,
	VPCD_RESET = 2,
	VPCD_GET_ATR = 4, /* the only one with an answer */
};

struct vpcd_peer {
	struct peer peer;
	size_t len;
	uint8_t message[LENGTH_SIZE + UINT16_MAX];
};

static struct vpcd_peer *vpcd_of(struct peer *peer)
{
	return container_of(peer, struct vpcd_peer, peer);
}

static bool send_message(struct peer *peer, struct bytes payload)
{
	uint8_t message[LENGTH_SIZE + APDU_RESPONSE_MAX];
	struct writer out = WRITER_OF_ARRAY(message);

	write_u16(&out, payload.len);
	write_bytes(&out, payload);
	return send(peer->fd, message, out.len, MSG_NOSIGNAL) == (ssize_t)out.len;
}

static bool handle_message(struct peer *peer, struct bytes payload)
{
	const struct atr *atr = &card_settings(peer->card->stored.card)->atr;

	if (payload.len != 1)
		peer_request(peer, REQUEST_COMMAND, payload);
	else if (payload.data[0] == VPCD_GET_ATR)
		return send_message(peer, bytes_of(atr->bytes, atr->len));
	else if (payload.data[0] == VPCD_POWER_OFF)
		peer_power_off(peer);
	else if (payload.data[0] == VPCD_POWER_ON || payload.data[0] == VPCD_RESET)
		peer_request(peer, REQUEST_RESET, NO_BYTES);
	return true;
}

static size_t missing_bytes(const struct vpcd_peer *vpcd)
{
	return LENGTH_SIZE + (vpcd->len < LENGTH_SIZE ? 0 : get_be16(vpcd->message)) - vpcd->len;
}

static bool vpcd_readable(struct peer *peer)
{
	struct vpcd_peer *vpcd = vpcd_of(peer);
	const int on = 1;
	ssize_t got;
	size_t len;

	/* vpcd writes the length and the payload apart, and waits 40 ms for a delayed ACK. */
	setsockopt(peer->fd, IPPROTO_TCP, TCP_QUICKACK, &on, sizeof(on));
	got = recv(peer->fd, vpcd->message + vpcd->len, missing_bytes(vpcd), 0);
	if (got < 0 && (errno == EAGAIN || errno == EINTR))
		return true;
	if (got <= 0) {
		server_log(peer->server, "vpcd has closed the connection");
		return false;
	}

	vpcd->len += got;
	if (missing_bytes(vpcd))
		return true;
	len = vpcd->len - LENGTH_SIZE;
	vpcd->len = 0;
	return handle_message(peer, bytes_of(vpcd->message + LENGTH_SIZE, len));
}

static bool vpcd_respond(struct peer *peer, const struct response *response)
{
	return send_message(peer, response_bytes(response));
}

static void vpcd_destroy(struct peer *peer)
{
	free(vpcd_of(peer));
}

static const struct peer_ops vpcd_ops = {
	.readable = vpcd_readable,
	.respond = vpcd_respond,
	.destroy = vpcd_destroy,
	.is_wired = true,
};

/* Returns the descriptor, or a negative errno. */
static int connect_to_reader(const char *host, const char *port, struct error *err)
{
	const struct addrinfo hints = { .ai_socktype = SOCK_STREAM };
	struct addrinfo *addresses;
	int status = getaddrinfo(host, port, &hints, &addresses);
	int ret = -ENOENT;

	if (status)
		return error_set(err, -ENOENT, "vpcd at %s port %s: %s", host, port,
				 gai_strerror(status));
	for (const struct addrinfo *at = addresses; at && ret < 0; at = at->ai_next) {
		int fd = socket(at->ai_family, at->ai_socktype | SOCK_CLOEXEC, 0);

		if (fd >= 0 && !connect(fd, at->ai_addr, at->ai_addrlen) &&
		    !fcntl(fd, F_SETFL, O_NONBLOCK)) {
			ret = fd;
		} else {
			ret = error_errno(err, "vpcd at %s port %s", host, port);
			if (fd >= 0)
				close(fd);
		}
	}
	freeaddrinfo(addresses);
	return ret;
}

int serve_vpcd(struct server *server, const char *host, const char *port, struct error *err)
{
	struct vpcd_peer *vpcd = calloc(1, sizeof(*vpcd));
	int ret;

	if (!vpcd)
		return error_no_memory(err);
	ret = server_find_card(server, NULL, &vpcd->peer.card, err);
	vpcd->peer.fd = ret ?: connect_to_reader(host, port, err);
	if (vpcd->peer.fd < 0) {
		ret = vpcd->peer.fd;
		free(vpcd);
		return ret;
	}
	vpcd->peer.ops = &vpcd_ops;
	return server_add_peer(server, &vpcd->peer, err);
}
