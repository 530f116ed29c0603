// SPDX-License-Identifier: MIT
/* Whose turn it is on each card, and the commit that ends a round. */
#include "tools/serve/internal.h"

static void make_runnable(struct served_card *card)
{
	struct server *server = card->server;

	if (card->is_runnable)
		return;
	card->is_runnable = true;
	TAILQ_INSERT_TAIL(&server->runnable, card, runnable_entry);
	server->runnable_count++;
}

static void stop_waiting(struct peer *peer)
{
	if (peer->is_waiting)
		TAILQ_REMOVE(&peer->card->waiting, peer, waiting_entry);
	peer->is_waiting = false;
}

static void end_turn(struct peer *peer)
{
	struct served_card *card = peer->card;

	stop_waiting(peer);
	if (card->current == peer)
		card->current = NULL;
	if (!TAILQ_EMPTY(&card->waiting))
		make_runnable(card);
}

/* Resets the card under whoever is using it. */
static void reset_card(struct served_card *card)
{
	struct peer *interrupted = card->current;

	card_reset(card->stored.card);
	/* A busy peer gets its failure from the next slice; one that owes data may never go on. */
	if (interrupted && interrupted->request == REQUEST_NONE)
		end_turn(interrupted);
}

static void claim_terminal(struct peer *peer)
{
	struct served_card *card = peer->card;
	struct peer *holder = card->terminal;

	if (holder && (holder->ops->is_wired || !peer->ops->is_wired))
		return;
	card_port_close(peer->own_port);
	peer->own_port = NULL;
	card->terminal = peer;
	if (holder)
		reset_card(card);
}

void peer_power_off(struct peer *peer)
{
	struct served_card *card = peer->card;

	if (!card)
		return;
	peer->request = REQUEST_NONE;
	end_turn(peer);
	card_port_close(peer->own_port);
	peer->own_port = NULL;
	if (card->terminal == peer) {
		card->terminal = NULL;
		reset_card(card);
	}
}

/* A reset takes effect at once: it is what ends an applet that loops. */
static void reset_port(struct peer *peer)
{
	peer->request = REQUEST_NONE;
	end_turn(peer);
	if (peer->card->terminal == peer)
		reset_card(peer->card);
	else if (peer->own_port)
		card_port_reset(peer->own_port);
}

static void answer_reset(struct peer *peer)
{
	const struct server_observer *observer = &peer->server->observer;
	const struct atr *atr = &card_settings(peer->card->stored.card)->atr;

	if (observer->reset && peer->card->terminal == peer)
		observer->reset(observer->context, atr);
	if (peer->ops->reset_done && !peer->ops->reset_done(peer, atr))
		server_drop_peer(peer);
}

void peer_request(struct peer *peer, enum request request, struct bytes bytes)
{
	struct served_card *card = peer->card;
	struct writer command = WRITER_OF_ARRAY(peer->command);

	/* A client that has a port keeps it, and its selections, until it resets. */
	if (request == REQUEST_RESET || peer->ops->is_wired || !peer->own_port)
		claim_terminal(peer);
	if (request == REQUEST_RESET) {
		reset_port(peer);
		answer_reset(peer);
		return;
	}

	/* Data joins its header. What does not fit is left empty, and so gets 6700. */
	if (request == REQUEST_DATA)
		command.len = APDU_HEADER_SIZE;
	write_bytes(&command, bytes);
	peer->command_len = command.len;
	peer->request = request;

	if (card->current != peer && !peer->is_waiting) {
		peer->is_waiting = true;
		TAILQ_INSERT_TAIL(&card->waiting, peer, waiting_entry);
	}
	make_runnable(card);
}

static struct bytes command_of(const struct peer *peer)
{
	return bytes_of(peer->command, peer->command_len);
}

static struct card_port *port_of(struct peer *peer)
{
	struct card *card = peer->card->stored.card;

	if (peer->card->terminal == peer)
		return card_terminal(card);
	if (!peer->own_port)
		peer->own_port = card_port_open(card);
	return peer->own_port;
}

static enum card_progress run_request(struct peer *peer)
{
	struct card_port *port = port_of(peer);
	struct reader command = reader_of(command_of(peer));

	if (!port) {
		response_set(&peer->response, NO_BYTES, SW_NOT_ENOUGH_MEMORY);
		return CARD_RESPONDS;
	}
	switch (peer->request) {
	case REQUEST_COMMAND:
		return card_command(port, read_rest(&command), &peer->response);
	case REQUEST_HEADER:
		return card_header(port, peer->command, &peer->response);
	case REQUEST_DATA:
		read_bytes(&command, APDU_HEADER_SIZE);
		return card_data(port, read_rest(&command), &peer->response);
	default:
		return card_continue(port, &peer->response);
	}
}

/* Adds the card's changes to the round's transaction. Returns false if that must fail. */
static bool stage(struct peer *peer, struct error *err)
{
	struct store *store = peer->server->file.store;
	size_t changes = store_change_count(store);
	int ret = stored_card_stage(&peer->card->stored, err);

	peer->has_changed_card = ret || store_change_count(store) != changes;
	TAILQ_INSERT_TAIL(&peer->server->answered, peer, answered_entry);
	return !ret;
}

static bool run_slice(struct served_card *card, struct error *err)
{
	struct peer *peer = card->current ?: TAILQ_FIRST(&card->waiting);
	enum card_progress progress;

	if (!peer || peer->request == REQUEST_NONE)
		return true;
	stop_waiting(peer);
	card->current = peer;

	progress = run_request(peer);
	peer->request = progress == CARD_BUSY ? REQUEST_CONTINUE : REQUEST_NONE;
	if (progress == CARD_RESPONDS) {
		end_turn(peer);
		return stage(peer, err);
	}
	if (progress == CARD_BUSY)
		make_runnable(card);
	else if (!peer->ops->ask_for_data(peer))
		server_drop_peer(peer);
	return true;
}

static void answer(struct peer *peer)
{
	const struct server_observer *observer = &peer->server->observer;

	if (observer->exchange)
		observer->exchange(observer->context, command_of(peer), &peer->response);
	if (!peer->ops->respond(peer, &peer->response))
		server_drop_peer(peer);
	explicit_bzero(peer->command, peer->command_len);
}

static void undo_round(struct server *server, const struct error *cause)
{
	struct peer *peer;

	server_log(server, "%s", cause->text);
	store_rollback(server->file.store);
	TAILQ_FOREACH(peer, &server->answered, answered_entry) {
		if (peer->has_changed_card) {
			stored_card_revert(&peer->card->stored);
			card_memory_problem(command_of(peer), &peer->response);
		}
	}
}

void server_run_round(struct server *server)
{
	bool staged = true;
	struct error err;
	struct peer *peer;

	/* A card that becomes runnable again joins the tail, for the next round. */
	for (size_t left = server->runnable_count; left; left--) {
		struct served_card *card = TAILQ_FIRST(&server->runnable);

		TAILQ_REMOVE(&server->runnable, card, runnable_entry);
		server->runnable_count--;
		card->is_runnable = false;
		staged &= run_slice(card, &err);
	}

	if (!staged || store_commit(server->file.store, &err))
		undo_round(server, &err);
	TAILQ_FOREACH(peer, &server->answered, answered_entry)
		answer(peer);
	TAILQ_INIT(&server->answered);
}
