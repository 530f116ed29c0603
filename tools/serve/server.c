// SPDX-License-Identifier: MIT
/* The server's life and its event loop. */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/epoll.h>
#include <unistd.h>

#include "lib/signals.h"
#include "tools/host/card_name.h"
#include "tools/serve/internal.h"

#define EVENTS_PER_ROUND 1024

void server_log(struct server *server, const char *format, ...)
{
	va_list args;
	char *text;
	int len;

	if (!server->observer.log)
		return;
	va_start(args, format);
	len = vasprintf(&text, format, args);
	va_end(args);
	if (len < 0)
		return;
	server->observer.log(server->observer.context, text);
	free(text);
}

/* The event of the signal descriptor has no peer. */
static int watch(struct server *server, int fd, struct peer *peer, struct error *err)
{
	struct epoll_event event = { .events = EPOLLIN, .data.ptr = peer };

	if (epoll_ctl(server->epoll_fd, EPOLL_CTL_ADD, fd, &event))
		return error_errno(err, "cannot watch a descriptor");
	return 0;
}

static int open_event_sources(struct server *server, struct error *err)
{
	server->signal_fd = stop_signals_open(err);
	server->epoll_fd = epoll_create1(EPOLL_CLOEXEC);
	if (server->signal_fd < 0)
		return server->signal_fd;
	if (server->epoll_fd < 0)
		return error_errno(err, "cannot wait for events");
	return watch(server, server->signal_fd, NULL, err);
}

static int open_cards(struct server *server, const char *name, enum store_mode mode,
		      struct error *err)
{
	struct served_card *only;
	const char *iccid;
	char *path = card_name_split(name, &iccid);
	int ret = path ? card_file_open(&server->file, path, mode, err) : error_no_memory(err);

	free(path);
	ret = ret ?: server_list_cards(server, iccid, err);
	if (!ret && server->card_count == 1)
		return server_find_card(server, NULL, &only, err);
	return ret;
}

int server_open(const char *name, enum store_mode mode, const struct server_observer *observer,
		struct server **server, struct error *err)
{
	struct server *new = calloc(1, sizeof(*new));
	int ret;

	*server = NULL;
	if (!new)
		return error_no_memory(err);
	new->observer = *observer;
	TAILQ_INIT(&new->peers);
	TAILQ_INIT(&new->dropped);
	TAILQ_INIT(&new->answered);
	TAILQ_INIT(&new->runnable);

	ret = open_event_sources(new, err) ?: open_cards(new, name, mode, err);
	if (ret)
		server_close(new);
	else
		*server = new;
	return ret;
}

int server_add_peer(struct server *server, struct peer *peer, struct error *err)
{
	int ret = watch(server, peer->fd, peer, err);

	peer->server = server;
	TAILQ_INSERT_TAIL(&server->peers, peer, entry);
	if (ret)
		server_drop_peer(peer);
	return ret;
}

void server_drop_peer(struct peer *peer)
{
	if (peer->is_dropped)
		return;
	peer->is_dropped = true;
	peer_power_off(peer);
	TAILQ_REMOVE(&peer->server->peers, peer, entry);
	TAILQ_INSERT_TAIL(&peer->server->dropped, peer, entry);
}

static void free_dropped_peers(struct server *server)
{
	struct peer *next;

	for (struct peer *peer = TAILQ_FIRST(&server->dropped); peer; peer = next) {
		next = TAILQ_NEXT(peer, entry);
		close(peer->fd);
		peer->ops->destroy(peer);
	}
	TAILQ_INIT(&server->dropped);
}

void server_close(struct server *server)
{
	if (!server)
		return;
	while (!TAILQ_EMPTY(&server->peers))
		server_drop_peer(TAILQ_FIRST(&server->peers));
	free_dropped_peers(server);
	server_free_cards(server);
	card_file_close(&server->file);
	if (server->epoll_fd >= 0)
		close(server->epoll_fd);
	if (server->signal_fd >= 0)
		close(server->signal_fd);
	free(server);
}

int server_run(struct server *server, struct error *err)
{
	struct epoll_event events[EVENTS_PER_ROUND];

	while (!TAILQ_EMPTY(&server->peers)) {
		int timeout = server->runnable_count ? 0 : -1;
		int count = epoll_wait(server->epoll_fd, events, ARRAY_SIZE(events), timeout);

		if (count < 0 && errno != EINTR)
			return error_errno(err, "cannot wait for events");
		for (int i = 0; i < count; i++) {
			struct peer *peer = events[i].data.ptr;

			if (!peer)
				return 0;
			if (!peer->is_dropped && !peer->ops->readable(peer))
				server_drop_peer(peer);
		}
		server_run_round(server);
		free_dropped_peers(server);
	}
	return error_set(err, -ENOTCONN, "nobody is left to serve");
}
