// SPDX-License-Identifier: MIT
#include "tools/profile/fleet.h"

#include <openssl/rand.h>
#include <search.h>
#include <stdlib.h>

#include "runtime/naa/naa.h"
#include "tools/host/card_file.h"

#define K_SIZE		   16
#define ICCID_ISSUER_SIZE  7 /* digits that counting must not reach */
#define IMSI_NETWORK_SIZE  5
#define NAME_WITHOUT_ICCID "card"

#define KEY_COLUMNS	 (BIT(SUBSCRIBER_K) | BIT(SUBSCRIBER_OPC) | BIT(SUBSCRIBER_OP))
#define OPTIONAL_COLUMNS ~(KEY_COLUMNS | BIT(SUBSCRIBER_ICCID) | BIT(SUBSCRIBER_IMSI))

struct identity {
	char digits[IDENTITY_SIZE];
	unsigned int line;
};

struct factory {
	const struct fleet_order *order;
	struct card_file file;
	FILE *keys;
	struct error *err;

	/* Of the card before this one */
	char iccid[IDENTITY_SIZE];
	char imsi[IDENTITY_SIZE];

	void *identities; /* a tsearch() tree of those that rows gave */
};

/* Adds one to the first @len digits. False if that would change any of the first @fixed. */
static bool count_up(char *digits, size_t len, size_t fixed)
{
	while (len > fixed && digits[len - 1] == '9')
		digits[--len] = '0';
	if (len > fixed)
		digits[len - 1]++;
	return len > fixed;
}

/* ITU-T E.118: the last digit is the Luhn check digit. */
static bool next_iccid(char *digits)
{
	size_t last = strlen(digits) - 1;
	unsigned int sum = 0;

	if (!*digits || !count_up(digits, last, ICCID_ISSUER_SIZE))
		return false;
	for (size_t i = 0; i < last; i++) {
		unsigned int term = (digits[i] - '0') * ((last - i) % 2 + 1);

		sum += term / 10 + term % 10;
	}
	digits[last] = '0' + (10 - sum % 10) % 10;
	return true;
}

static int number_card(struct factory *factory, const struct subscriber *row, struct node *made,
		       struct subscriber *subscriber)
{
	if (!row->fields[SUBSCRIBER_ICCID]) {
		if (!next_iccid(factory->iccid))
			return error_set(factory->err, -ERANGE,
					 "there are not that many ICCIDs; give a lower --iccid");
		subscriber->fields[SUBSCRIBER_ICCID] = node_add_text(made, "iccid", factory->iccid);
	}
	if (!row->fields[SUBSCRIBER_IMSI] && *factory->imsi) {
		if (!count_up(factory->imsi, strlen(factory->imsi), IMSI_NETWORK_SIZE))
			return error_set(
				factory->err, -ERANGE,
				"the network has not that many IMSIs; give a lower --imsi");
		subscriber->fields[SUBSCRIBER_IMSI] = node_add_text(made, "imsi", factory->imsi);
	}
	return 0;
}

static int draw_keys(struct factory *factory, struct node *made, struct subscriber *subscriber)
{
	size_t opc_size = profile_opc_size(factory->order->profile);
	const struct node **fields = subscriber->fields;
	uint8_t random[K_SIZE + NAA_KEY_MAX];

	if (RAND_priv_bytes(random, sizeof(random)) != 1)
		return error_set(factory->err, -EIO, "the system gives no random numbers");

	if (!fields[SUBSCRIBER_K])
		fields[SUBSCRIBER_K] = node_add_hex(made, "k", bytes_of(random, K_SIZE));
	if (!fields[SUBSCRIBER_OPC] && !fields[SUBSCRIBER_OP])
		fields[SUBSCRIBER_OPC] = node_add_hex(made, "opc",
						      bytes_of(random + K_SIZE, opc_size));
	return 0;
}

static void report_keys(struct factory *factory, const struct card *card)
{
	const struct naa_settings *keys = naa_at(card, 0);

	if (factory->keys && keys)
		fprintf(factory->keys, "%s,%s,%s,%s\n", factory->iccid, factory->imsi,
			HEX_TEXT(bytes_of(keys->k, keys->k_len), NAA_KEY_MAX),
			HEX_TEXT(bytes_of(keys->opc, profile_opc_size(factory->order->profile)),
				 NAA_KEY_MAX));
}

static int compare_identities(const void *a, const void *b)
{
	return strcmp(((const struct identity *)a)->digits, ((const struct identity *)b)->digits);
}

static int claim_identity(struct factory *factory, const struct node *cell, const char *digits)
{
	struct identity *identity;
	struct identity **found;

	if (!cell)
		return 0;
	identity = calloc(1, sizeof(*identity));
	if (!identity)
		return error_no_memory(factory->err);
	snprintf(identity->digits, sizeof(identity->digits), "%s", digits);
	identity->line = cell->line;

	found = tsearch(identity, &factory->identities, compare_identities);
	if (found && *found == identity)
		return 0;
	free(identity);
	if (!found)
		return error_no_memory(factory->err);
	return node_error(cell, factory->err, "%s is already in line %u", digits, (*found)->line);
}

static int store_card(struct factory *factory, const struct subscriber *row,
		      const struct subscriber *subscriber)
{
	struct card *card;
	int ret;

	ret = profile_make_card(factory->order->profile, subscriber, factory->file.shared, &card,
				factory->err);
	if (ret)
		return ret;

	ret = claim_identity(factory, row->fields[SUBSCRIBER_ICCID],
			     card_iccid(card, factory->iccid));
	if (!ret)
		ret = claim_identity(factory, row->fields[SUBSCRIBER_IMSI],
				     card_imsi(card, factory->imsi));
	if (!ret)
		ret = card_file_add(&factory->file,
				    *factory->iccid ? factory->iccid : NAME_WITHOUT_ICCID, card,
				    factory->err);
	report_keys(factory, card);
	card_free(card);
	return ret;
}

static int add_card(struct factory *factory, const struct subscriber *row, bool is_first)
{
	struct subscriber subscriber = *profile_subscriber(factory->order->profile);
	struct document *made = document_new(NULL);
	struct node *map = made ? node_add(&made->top, NULL, NODE_MAP) : NULL;
	int ret = 0;

	subscriber_override(&subscriber, &factory->order->common);
	subscriber_override(&subscriber, row);
	if (!is_first)
		ret = number_card(factory, row, map, &subscriber);
	if (!ret && factory->keys)
		ret = draw_keys(factory, map, &subscriber);
	if (!ret && (!made || made->out_of_memory))
		ret = error_no_memory(factory->err);
	if (!ret)
		ret = store_card(factory, row, &subscriber);

	document_free(made);
	return ret;
}

static int add_cards(struct factory *factory)
{
	const struct subscriber_list *list = factory->order->list;
	unsigned int optional = OPTIONAL_COLUMNS | (factory->keys ? KEY_COLUMNS : 0);
	struct subscriber row = {};
	int ret = 0;

	if (!list) {
		for (unsigned int i = 0; i < factory->order->count && !ret; i++)
			ret = add_card(factory, &row, !i);
		return ret;
	}

	for (const struct node *cells = list->table.rows->first; cells && !ret;
	     cells = cells->next) {
		ret = subscriber_list_take(list, cells, optional, &row, factory->err);
		if (!ret)
			ret = add_card(factory, &row, cells == list->table.rows->first);
	}
	return ret;
}

static int create_file(struct factory *factory, const char *path)
{
	int ret = card_file_open(&factory->file, path, STORE_CREATE, factory->err);

	if (ret)
		return ret;
	ret = add_cards(factory);
	if (!ret && factory->keys && fflush(factory->keys))
		ret = error_no_memory(factory->err);
	if (!ret)
		ret = store_commit(factory->file.store, factory->err);

	card_file_close(&factory->file);
	tdestroy(factory->identities, free);
	return ret;
}

int fleet_create(const char *path, const struct fleet_order *order, struct error *err)
{
	struct factory factory = { .order = order, .err = err };
	char *keys = NULL;
	size_t keys_len;
	int ret;

	if (!order->drawn_keys)
		return create_file(&factory, path);

	/* The keys are held back until the cards that have them exist. */
	factory.keys = open_memstream(&keys, &keys_len);
	if (!factory.keys)
		return error_no_memory(err);
	ret = create_file(&factory, path);
	if (!ret)
		fprintf(order->drawn_keys, "iccid,imsi,k,opc\n%s", keys);

	fclose(factory.keys);
	free(keys);
	return ret;
}
