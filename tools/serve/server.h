/* SPDX-License-Identifier: MIT */
/*
 * Serves the cards of one file to peers: kernel slots, socket clients and vpcd.
 *
 * One thread works in rounds. It takes what the peers have sent, gives each card that has work
 * one time slice, commits what they all changed with one sync, and only then answers. Nothing
 * waits for a peer, so a slow or vanished one holds up nobody.
 *
 * Each card has one terminal. A wired peer (a slot or vpcd) takes that place from a socket
 * client; a socket client has it only while nobody else does. The rest get ports of their own,
 * and so leave the terminal's session alone.
 */
#ifndef TOOLS_SERVE_SERVER_H
#define TOOLS_SERVE_SERVER_H

#include <sys/queue.h>

#include "tools/host/card_file.h"

struct server;
struct peer;

enum request {
	REQUEST_NONE,
	REQUEST_RESET,
	REQUEST_COMMAND,
	REQUEST_HEADER,
	REQUEST_DATA,
	REQUEST_CONTINUE, /* the server's own: the card is still busy */
};

struct served_card {
	struct server *server;
	struct stored_card stored; /* loaded when it is first wanted */
	char *name;
	struct peer *terminal;
	struct peer *current; /* whose command is under way */
	TAILQ_HEAD(, peer) waiting;
	TAILQ_ENTRY(served_card) runnable_entry;
	bool is_runnable;
};

/* Only readable and destroy are needed of a listening socket. */
struct peer_ops {
	/* Each returns false to have the peer dropped. */
	bool (*readable)(struct peer *peer);
	bool (*respond)(struct peer *peer, const struct response *response);
	bool (*reset_done)(struct peer *peer, const struct atr *atr); /* may be NULL */
	bool (*ask_for_data)(struct peer *peer); /* only if it sends REQUEST_HEADER */

	void (*log)(struct peer *peer, const char *text); /* may be NULL */
	/* Frees the peer. The server has closed its descriptor. */
	void (*destroy)(struct peer *peer);
	bool is_wired;
};

/* Each kind of peer embeds this, zeroed. */
struct peer {
	const struct peer_ops *ops;
	struct server *server;
	struct served_card *card; /* set once, before the first request */
	int fd;

	/* The rest is the server's. */
	struct card_port *own_port;
	enum request request;
	bool is_waiting;
	bool is_dropped;
	bool has_changed_card; /* in this round */
	size_t command_len;
	uint8_t command[APDU_COMMAND_MAX + 3]; /* room for extended lengths */
	struct response response;
	TAILQ_ENTRY(peer) entry, waiting_entry, answered_entry;
};

/* Sees what each card does. Every member may be NULL. */
struct server_observer {
	void (*log)(void *context, const char *text);
	void (*reset)(void *context, const struct atr *atr);
	void (*exchange)(void *context, struct bytes command, const struct response *response);
	void *context;
};

/* @name is FILE for all its cards, or FILE#ICCID for one. */
int server_open(const char *name, enum store_mode mode, const struct server_observer *observer,
		struct server **server, struct error *err);
void server_close(struct server *server);

/* Until SIGINT or SIGTERM, or until no peer is left, which is a failure. */
int server_run(struct server *server, struct error *err);

size_t server_card_count(const struct server *server);

/* Finds and loads a card. With @iccid NULL, the only one. */
int server_find_card(struct server *server, const char *iccid, struct served_card **card,
		     struct error *err);

void server_log(struct server *server, const char *format, ...) __printf(2, 3);

/* Takes over @peer, with ops and fd set, even on failure. */
int server_add_peer(struct server *server, struct peer *peer, struct error *err);

/* A request replaces the peer's last one, if that has not been answered. */
void peer_request(struct peer *peer, enum request request, struct bytes bytes);
void peer_power_off(struct peer *peer);

/* The kinds of peer. */

int serve_slot(struct server *server, unsigned int number, const char *iccid, struct error *err);
int serve_socket(struct server *server, const char *path, mode_t mode, struct error *err);
int serve_vpcd(struct server *server, const char *host, const char *port, struct error *err);

#endif
