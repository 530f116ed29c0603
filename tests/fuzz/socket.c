// SPDX-License-Identifier: MIT
/*
 * The protocol of "uicc serve", on a Unix socket in the temporary folder with both ends in this
 * process. Each part of an input is a digit, which chooses a client, and the packet that it sends.
 * Without a packet the client hangs up. The same packets are then a server's answers to a client.
 */
#include <signal.h>
#include <sys/eventfd.h>
#include <sys/stat.h>
#include <unistd.h>

#include "lib/connection/links.h"
#include "lib/connection/socket_protocol.h"
#include "tests/fuzz/support/cards.h"
#include "tests/fuzz/support/isolation.h"
#include "tools/connect/connect.h"
#include "tools/profile/fleet.h"
#include "tools/serve/server.h"

#define CARD_FILE   "fleet.card"
#define FIRST_CARD  CARD_FILE "#89000123456789012341"
#define SOCKET_PATH "socket"
#define CLIENTS	    4
#define PACKETS_MAX 32

/* A peer that is always readable, and so gets a turn in each of the server's rounds. */
struct driver {
	struct peer peer;
	struct reader parts;
	unsigned int packets;
	int clients[CLIENTS];
};

/* The applet can loop, and so keep a card busy. */
static void install_applet(void)
{
	const struct connect_options connect = { 0 };
	const struct install_options options = { 0 };
	struct manager_access access;
	struct secure_manager secure;
	struct connection *card;
	struct install_job job;
	struct error err;

	manager_access_init(&access);
	check_ok(install_job_prepare(&job, applet_path("dispatch"), &options, &err), &err);
	check_ok(connect_card(FIRST_CARD, &connect, &card, &err), &err);
	check_ok(secure_manager_open(&secure, card, &access, &err), &err);
	check_ok(install_job_run(&job, &secure.manager, &err), &err);
	connection_close(card);
	install_job_release(&job);
}

void fuzz_set_up(void)
{
	struct fleet_order order = { .count = 2 };
	struct error err;

	isolation_allow_unix_sockets();
	check_ok(profile_load(NULL, &order.profile, &err), &err);
	check_ok(fleet_create(CARD_FILE, &order, &err), &err);
	profile_free(order.profile);
	install_applet();
}

static void check_answers(int client)
{
	uint8_t packet[SOCKET_PACKET_MAX + 1];
	ssize_t len;

	while ((len = recv(client, packet, sizeof(packet), MSG_DONTWAIT)) > 0) {
		check(len <= SOCKET_PACKET_MAX);
		check(packet[0] == SOCKET_DONE || packet[0] == SOCKET_FAILED ||
		      packet[0] == SOCKET_LOG);
	}
}

static void hang_up(int *client)
{
	if (*client < 0)
		return;
	check_answers(*client);
	close(*client);
	*client = -1;
}

static bool take_turn(struct peer *peer)
{
	struct driver *driver = container_of(peer, struct driver, peer);
	struct bytes part;
	struct error err;
	struct reader in;
	int *client;

	if (driver->packets++ == PACKETS_MAX || !next_part(&driver->parts, &part))
		return !raise(SIGTERM);

	in = reader_of(part);
	client = &driver->clients[read_u8(&in) % CLIENTS];
	if (!in.left) {
		hang_up(client);
		return true;
	}
	if (*client < 0)
		*client = socket_connect(SOCKET_PATH, SOCK_SEQPACKET, &err);
	check_ok(*client < 0, &err);
	check_answers(*client);
	check(send(*client, in.next, in.left, MSG_NOSIGNAL) == (ssize_t)in.left);
	return true;
}

static void destroy_driver(struct peer *peer)
{
	for (int i = 0; i < CLIENTS; i++)
		hang_up(&container_of(peer, struct driver, peer)->clients[i]);
}

static void serve(const char *name, struct bytes input)
{
	static const struct peer_ops ops = { .readable = take_turn, .destroy = destroy_driver };
	const struct server_observer observer = { 0 };
	struct driver driver = {
		.peer = { .ops = &ops, .fd = eventfd(1, EFD_CLOEXEC) },
		.parts = reader_of(input),
		.clients = { [0 ... CLIENTS - 1] = -1 },
	};
	struct server *server;
	sigset_t mask, stop;
	struct error err;

	sigprocmask(SIG_SETMASK, NULL, &mask);
	check_ok(server_open(name, STORE_READ, &observer, &server, &err), &err);
	check_ok(serve_socket(server, SOCKET_PATH, S_IRUSR | S_IWUSR, &err), &err);
	check_ok(server_add_peer(server, &driver.peer, &err), &err);
	check_ok(server_run(server, &err), &err);
	server_close(server);

	/* The server leaves its signal blocked and pending, and libFuzzer must not see it. */
	sigemptyset(&stop);
	sigaddset(&stop, SIGTERM);
	sigtimedwait(&stop, NULL, &(struct timespec){ 0 });
	sigprocmask(SIG_SETMASK, &mask, NULL);
}

static void answer_client(struct bytes input)
{
	int listener = socket(AF_UNIX, SOCK_SEQPACKET | SOCK_CLOEXEC, 0);
	const struct apdu status = { .cla = CLA_PROPRIETARY, .ins = INS_STATUS };
	struct reader parts = reader_of(input);
	struct sockaddr_un address;
	struct connection *card;
	struct response response;
	struct bytes part;
	struct error err;
	int server;

	check_ok(socket_address(SOCKET_PATH, &address, &err), &err);
	check(!bind(listener, (struct sockaddr *)&address, sizeof(address)) &&
	      !listen(listener, 1));
	check_ok(connect_socket(SOCKET_PATH, NULL, (struct link_log){ 0 }, &card, &err), &err);
	server = accept4(listener, NULL, NULL, SOCK_CLOEXEC);
	check(server >= 0);

	for (int count = 0; count < PACKETS_MAX && next_part(&parts, &part); count++)
		if (part.len)
			send(server, part.data + 1, part.len - 1, MSG_DONTWAIT);
	shutdown(server, SHUT_WR);

	if (!connection_reset(card, &err))
		check(card->atr.len >= ATR_MIN && card->atr.len <= ATR_MAX);
	while (!connection_transmit_apdu(card, &status, &response, &err))
		check(response.len >= sizeof(uint16_t) && response.len <= APDU_RESPONSE_MAX);

	connection_close(card);
	close(server);
	close(listener);
	unlink(SOCKET_PATH);
}

void fuzz_one(struct bytes input)
{
	/* A fleet's clients begin by choosing a card. */
	bool is_fleet = input.len > 1 && input.data[1] == SOCKET_CHOOSE_CARD;

	serve(is_fleet ? CARD_FILE : FIRST_CARD, input);
	answer_client(input);
}
