// SPDX-License-Identifier: MIT
/* The listening socket and its clients. */
#include <fcntl.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/connection/socket_protocol.h"
#include "tools/serve/server.h"

struct listener {
	struct peer peer;
	struct sockaddr_un address;
	int spare_fd; /* given up to turn a client away when there is no descriptor for it */
};

/* Clients' sockets do not block, so one that lets its answers pile up is dropped. */
static bool send_done(struct peer *client, struct bytes payload)
{
	return !socket_send(client->fd, SOCKET_DONE, payload);
}

static bool send_failure(struct peer *client, const char *text)
{
	return !socket_send(client->fd, SOCKET_FAILED, bytes_of(text, strlen(text)));
}

static bool choose_card(struct peer *client, const char *iccid)
{
	struct error err;

	if (client->card)
		return send_failure(client, "this connection has its card already");
	if (server_find_card(client->server, iccid, &client->card, &err))
		return send_failure(client, err.text);
	return send_done(client, NO_BYTES);
}

static bool pass_to_card(struct peer *client, enum request request, struct bytes payload)
{
	struct error err;

	if (!client->card && server_find_card(client->server, NULL, &client->card, &err))
		return send_failure(client, err.text);
	peer_request(client, request, payload);
	return true;
}

/* @payload has a NUL after it. */
static bool handle_packet(struct peer *client, uint8_t type, struct bytes payload)
{
	switch (type) {
	case SOCKET_CHOOSE_CARD:
		return choose_card(client, (const char *)payload.data);
	case SOCKET_RESET:
		return pass_to_card(client, REQUEST_RESET, NO_BYTES);
	case SOCKET_COMMAND:
		return pass_to_card(client, REQUEST_COMMAND, payload);
	case SOCKET_POWER_OFF:
		peer_power_off(client);
		return send_done(client, NO_BYTES);
	default:
		return send_failure(client,
				    "unknown request; the client may be newer than the server");
	}
}

static bool client_readable(struct peer *client)
{
	uint8_t packet[SOCKET_PACKET_MAX + 1];
	ssize_t len = recv(client->fd, packet, SOCKET_PACKET_MAX, 0);
	bool keep;

	if (len <= 0)
		return len < 0 && (errno == EAGAIN || errno == EINTR);
	packet[len] = '\0';
	keep = handle_packet(client, packet[0], bytes_of(packet + 1, len - 1));
	explicit_bzero(packet, len);
	return keep;
}

static bool client_respond(struct peer *client, const struct response *response)
{
	return send_done(client, response_bytes(response));
}

static bool client_reset_done(struct peer *client, const struct atr *atr)
{
	return send_done(client, bytes_of(atr->bytes, atr->len));
}

static void client_log(struct peer *client, const char *text)
{
	socket_send(client->fd, SOCKET_LOG, bytes_of(text, strlen(text)));
}

static void client_destroy(struct peer *client)
{
	free(client);
}

static const struct peer_ops client_ops = {
	.readable = client_readable,
	.respond = client_respond,
	.reset_done = client_reset_done,
	.log = client_log,
	.destroy = client_destroy,
};

static struct listener *listener_of(struct peer *peer)
{
	return container_of(peer, struct listener, peer);
}

static void turn_client_away(struct listener *listener)
{
	int fd;

	server_log(listener->peer.server, "a client was turned away: too many open files");
	close(listener->spare_fd);
	fd = accept4(listener->peer.fd, NULL, NULL, SOCK_CLOEXEC);
	if (fd >= 0)
		close(fd);
	listener->spare_fd = fcntl(listener->peer.fd, F_DUPFD_CLOEXEC, 0);
}

static bool listener_readable(struct peer *peer)
{
	int fd = accept4(peer->fd, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
	struct peer *client;
	struct error err;

	if (fd < 0) {
		if (errno == EMFILE || errno == ENFILE)
			turn_client_away(listener_of(peer));
		return true;
	}
	client = calloc(1, sizeof(*client));
	if (!client) {
		close(fd);
		return true;
	}
	client->ops = &client_ops;
	client->fd = fd;
	if (server_add_peer(peer->server, client, &err))
		server_log(peer->server, "%s", err.text);
	return true;
}

static void listener_destroy(struct peer *peer)
{
	struct listener *listener = listener_of(peer);

	unlink(listener->address.sun_path);
	if (listener->spare_fd >= 0)
		close(listener->spare_fd);
	free(listener);
}

static const struct peer_ops listener_ops = {
	.readable = listener_readable,
	.destroy = listener_destroy,
};

/* A server that was killed leaves its socket behind. Anything else at @path stays. */
static int remove_dead_socket(const char *path, struct error *err)
{
	struct stat status;
	int fd;

	if (lstat(path, &status))
		return 0;
	if (!S_ISSOCK(status.st_mode))
		return error_set(err, -EEXIST, "%s: exists and is not a socket", path);
	fd = socket_connect(path, SOCK_SEQPACKET, err);
	if (fd == -ECONNREFUSED)
		return unlink(path) ? error_errno(err, "%s", path) : 0;
	if (fd >= 0)
		close(fd);
	return error_set(err, -EADDRINUSE, "%s: another server is listening there", path);
}

/* Returns the descriptor, or a negative errno. */
static int listen_at(const struct sockaddr_un *address, mode_t mode, struct error *err)
{
	int fd = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_NONBLOCK | SOCK_CLOEXEC, 0);
	mode_t mask;
	int ret = 0;

	if (fd < 0)
		return error_errno(err, "cannot make a socket");
	mask = umask(~mode & ACCESSPERMS);
	if (bind(fd, (const struct sockaddr *)address, sizeof(*address)) || listen(fd, SOMAXCONN)) {
		ret = error_errno(err, "%s", address->sun_path);
		close(fd);
	}
	umask(mask);
	return ret ?: fd;
}

/* A fleet may have a client for each card. */
static void raise_descriptor_limit(void)
{
	struct rlimit limit;

	if (!getrlimit(RLIMIT_NOFILE, &limit)) {
		limit.rlim_cur = limit.rlim_max;
		setrlimit(RLIMIT_NOFILE, &limit);
	}
}

int serve_socket(struct server *server, const char *path, mode_t mode, struct error *err)
{
	struct listener *listener = calloc(1, sizeof(*listener));
	int ret;

	if (!listener)
		return error_no_memory(err);
	ret = socket_address(path, &listener->address, err) ?: remove_dead_socket(path, err);
	listener->peer.fd = ret ?: listen_at(&listener->address, mode, err);
	if (listener->peer.fd < 0) {
		ret = listener->peer.fd;
		free(listener);
		return ret;
	}
	raise_descriptor_limit();
	listener->peer.ops = &listener_ops;
	listener->spare_fd = fcntl(listener->peer.fd, F_DUPFD_CLOEXEC, 0);
	return server_add_peer(server, &listener->peer, err);
}
