/* SPDX-License-Identifier: MIT */
/* What the server's loop, its list of cards and its scheduler share. */
#ifndef TOOLS_SERVE_INTERNAL_H
#define TOOLS_SERVE_INTERNAL_H

#include "tools/serve/server.h"

struct server {
	struct card_file file;
	struct server_observer observer;

	struct served_card *cards; /* sorted by name */
	size_t card_count;

	int epoll_fd;
	int signal_fd;
	TAILQ_HEAD(, peer) peers, dropped, answered;
	TAILQ_HEAD(, served_card) runnable;
	size_t runnable_count;
};

/* With @iccid, lists that card alone. */
int server_list_cards(struct server *server, const char *iccid, struct error *err);
void server_free_cards(struct server *server);

/* One time slice for each card that has work, one commit, and the answers. */
void server_run_round(struct server *server);

/* The peer is freed when the round is over. */
void server_drop_peer(struct peer *peer);

#endif
