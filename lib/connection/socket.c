// SPDX-License-Identifier: MIT
/* A client of uicc serve. */
#include <stdlib.h>
#include <unistd.h>

#include "lib/connection/links.h"
#include "lib/connection/socket_protocol.h"

struct socket_connection {
	struct connection connection;
	struct link_log log;
	int fd;
	char packet[SOCKET_PACKET_MAX + 1];
};

static struct socket_connection *client_of(struct connection *connection)
{
	return container_of(connection, struct socket_connection, connection);
}

/* *@answer is valid until the next request. */
static int request(struct socket_connection *client, enum socket_packet type, struct bytes payload,
		   struct bytes *answer, struct error *err)
{
	const char *text = client->packet + 1;

	if (socket_send(client->fd, type, payload))
		return error_set(err, -ENOTCONN, "the server has gone away");
	for (;;) {
		ssize_t len =
			TEMP_FAILURE_RETRY(recv(client->fd, client->packet, SOCKET_PACKET_MAX, 0));

		if (len <= 0)
			return error_set(err, -ENOTCONN, "the server has gone away");
		client->packet[len] = '\0';
		*answer = bytes_of(text, len - 1);

		switch ((uint8_t)client->packet[0]) {
		case SOCKET_DONE:
			return 0;
		case SOCKET_FAILED:
			return error_set(err, -EREMOTEIO, "%s", text);
		case SOCKET_LOG:
			if (client->log.log)
				client->log.log(client->log.context, text);
			break;
		default:
			return error_set(err, -EPROTO, "the server is not uicc serve");
		}
	}
}

static int socket_reset(struct connection *connection, struct atr *atr, struct error *err)
{
	struct bytes answer;
	int ret = request(client_of(connection), SOCKET_RESET, NO_BYTES, &answer, err);

	return ret ?: atr_from_link(atr, answer, err);
}

static int socket_transmit(struct connection *connection, struct bytes command,
			   struct response *response, struct error *err)
{
	struct bytes answer;
	int ret = request(client_of(connection), SOCKET_COMMAND, command, &answer, err);

	return ret ?: response_from_link(response, answer, err);
}

static void socket_close(struct connection *connection)
{
	close(client_of(connection)->fd);
	free(client_of(connection));
}

static const struct connection_ops socket_ops = { socket_reset, socket_transmit, socket_close };

int connect_socket(const char *path, const char *iccid, struct link_log log,
		   struct connection **connection, struct error *err)
{
	int fd = socket_connect(path, SOCK_SEQPACKET, err);
	struct socket_connection *client;
	struct bytes answer;
	int ret = 0;

	if (fd == -ENOENT || fd == -ECONNREFUSED)
		return error_set(
			err, fd,
			"%s: nobody serves a card there; try \"uicc serve CARD --socket %s\"", path,
			path);
	if (fd < 0)
		return fd;
	client = calloc(1, sizeof(*client));
	if (!client) {
		close(fd);
		return error_no_memory(err);
	}
	client->connection.ops = &socket_ops;
	client->log = log;
	client->fd = fd;

	if (iccid)
		ret = request(client, SOCKET_CHOOSE_CARD, bytes_of(iccid, strlen(iccid)), &answer,
			      err);
	if (ret)
		socket_close(&client->connection);
	else
		*connection = &client->connection;
	return ret;
}
