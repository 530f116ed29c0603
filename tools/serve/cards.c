// SPDX-License-Identifier: MIT
/* The cards that a server has. */
#include <stdlib.h>

#include "tools/serve/internal.h"

struct listing {
	struct server *server;
	const char *only;
	size_t capacity;
};

static int list_card(void *context, int64_t number, const char *name, struct error *err)
{
	struct listing *listing = context;
	struct server *server = listing->server;
	struct served_card card = { .server = server, .stored.number = number };

	if (listing->only && strcmp(name, listing->only) != 0)
		return 0;
	if (server->card_count == listing->capacity) {
		struct served_card *larger;

		listing->capacity = 2 * listing->capacity + 1;
		larger = reallocarray(server->cards, listing->capacity, sizeof(*larger));
		if (!larger)
			return error_no_memory(err);
		server->cards = larger;
	}
	card.name = strdup(name);
	if (!card.name)
		return error_no_memory(err);
	server->cards[server->card_count++] = card;
	return 0;
}

static int compare_cards(const void *a, const void *b)
{
	const struct served_card *first = a;
	const struct served_card *second = b;

	return strcmp(first->name, second->name);
}

int server_list_cards(struct server *server, const char *iccid, struct error *err)
{
	struct listing listing = { server, iccid, 0 };
	struct store *store = server->file.store;
	int ret = store_each_card(store, list_card, &listing, err);

	if (ret)
		return ret;
	if (!server->card_count)
		return error_set(err, -ENOENT, "%s: holds no card%s%s", store_path(store),
				 iccid ? " with ICCID " : "", iccid ?: "");

	qsort(server->cards, server->card_count, sizeof(*server->cards), compare_cards);
	for (size_t i = 0; i < server->card_count; i++)
		TAILQ_INIT(&server->cards[i].waiting);
	return 0;
}

void server_free_cards(struct server *server)
{
	for (size_t i = 0; i < server->card_count; i++) {
		card_free(server->cards[i].stored.card);
		free(server->cards[i].name);
	}
	free(server->cards);
}

size_t server_card_count(const struct server *server)
{
	return server->card_count;
}

/* To the server's user, and to the client whose command brought it about. */
static void log_for_card(void *context, const char *text)
{
	struct served_card *card = context;

	server_log(card->server, "%s: %s", card->name, text);
	if (card->current && card->current->ops->log)
		card->current->ops->log(card->current, text);
}

static int load(struct served_card *card, struct error *err)
{
	int ret = stored_card_load(&card->stored, &card->server->file, card->stored.number, err);

	if (ret)
		return ret;
	card_set_logger(card->stored.card, log_for_card, card);
	card_reset(card->stored.card);
	return 0;
}

int server_find_card(struct server *server, const char *iccid, struct served_card **card,
		     struct error *err)
{
	const struct served_card wanted = { .name = (char *)iccid };
	struct served_card *found = server->cards;
	int ret;

	if (!iccid && server->card_count > 1)
		return error_set(err, -EINVAL,
				 "%zu cards are served; name one by its ICCID, such as %s",
				 server->card_count, found->name);
	if (iccid)
		found = bsearch(&wanted, server->cards, server->card_count, sizeof(wanted),
				compare_cards);
	if (!found)
		return error_set(err, -ENOENT, "no card with ICCID %s is served", iccid);

	ret = found->stored.card ? 0 : load(found, err);
	if (!ret)
		*card = found;
	return ret;
}
