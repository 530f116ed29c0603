// SPDX-License-Identifier: MIT
#include "tests/support/cards.h"

#include <stdio.h>
#include <stdlib.h>

#include "lib/connection.h"
#include "runtime/parts.h"
#include "tests/support/records.h"

#define TIME_SLICES_MAX 100000

/* What a test card has around it. Cards made elsewhere get one at their first use. */
struct holder {
	struct holder *next;
	struct card *card;
	struct card_shared *own_shared;
	struct connection connection;
	struct test_records records;
	char log[8192];
	char taken_log[8192];
};

static struct holder *holders;

static void append_to_log(void *context, const char *text)
{
	struct holder *holder = context;
	size_t len = strlen(holder->log);

	snprintf(holder->log + len, sizeof(holder->log) - len, "%s\n", text);
}

static int holder_reset(struct connection *connection, struct atr *atr, struct error *err)
{
	struct card *card = container_of(connection, struct holder, connection)->card;

	card_reset(card);
	*atr = card_settings(card)->atr;
	return 0;
}

static int holder_transmit(struct connection *connection, struct bytes command,
			   struct response *response, struct error *err)
{
	struct card_port *port =
		card_terminal(container_of(connection, struct holder, connection)->card);
	enum card_progress progress = card_command(port, command, response);

	for (int slice = 0; progress == CARD_BUSY && slice < TIME_SLICES_MAX; slice++)
		progress = card_continue(port, response);
	return progress == CARD_RESPONDS ? 0 : error_set(err, -ETIMEDOUT, "the card is still busy");
}

static void holder_close(struct connection *connection)
{
}

static struct holder *holder_of(struct card *card)
{
	static const struct connection_ops ops = { holder_reset, holder_transmit, holder_close };
	struct holder *holder;

	for (holder = holders; holder; holder = holder->next)
		if (holder->card == card)
			return holder;

	holder = calloc(1, sizeof(*holder));
	holder->card = card;
	holder->connection.ops = &ops;
	test_records_init(&holder->records);
	card_set_logger(card, append_to_log, holder);
	holder->next = holders;
	holders = holder;
	return holder;
}

struct card *test_card_with(const struct card_settings *settings)
{
	struct card_shared *shared = card_shared_new();
	struct card *card;
	struct error err;

	assert_non_null(shared);
	if (card_new(shared, settings, &card, &err))
		fail_msg("%s", err.text);
	holder_of(card)->own_shared = shared;
	return card;
}

struct card *test_card_new(void)
{
	return test_card_with(&card_default_settings);
}

void test_card_free(struct card *card)
{
	struct holder **link = &holders;
	struct holder *holder;

	if (!card)
		return;
	holder = holder_of(card);
	while (*link != holder)
		link = &(*link)->next;
	*link = holder->next;

	card_free(card);
	card_shared_free(holder->own_shared);
	test_records_release(&holder->records);
	free(holder);
}

size_t test_card_save(struct card *card)
{
	struct test_records *records = &holder_of(card)->records;
	struct error err;

	records->bytes_written = 0;
	if (card_save(card, &records->sink, &err))
		fail_msg("%s", err.text);
	return records->bytes_written;
}

struct card *test_card_reload(struct card *card)
{
	struct holder *holder = holder_of(card);
	struct card_shared *shared = card->shared;
	struct error err;

	test_card_save(card);
	card_free(card);
	if (card_load(shared, &holder->records.source, &holder->card, &err))
		fail_msg("%s", err.text);
	card_set_logger(holder->card, append_to_log, holder);
	card_reset(holder->card);
	return holder->card;
}

struct test_records *test_card_records(struct card *card)
{
	return &holder_of(card)->records;
}

const char *test_card_log(struct card *card)
{
	struct holder *holder = holder_of(card);

	memcpy(holder->taken_log, holder->log, sizeof(holder->log));
	holder->log[0] = '\0';
	return holder->taken_log;
}

struct connection *test_card_connection(struct card *card)
{
	return &holder_of(card)->connection;
}

static struct bytes __printf(1, 0) format_command(const char *format, va_list args)
{
	char text[4 * APDU_COMMAND_MAX];

	vsnprintf(text, sizeof(text), format, args);
	return hex(text);
}

struct bytes transmit(struct card *card, const char *format, ...)
{
	static struct response response;
	struct bytes command;
	struct error err;
	va_list args;

	va_start(args, format);
	command = format_command(format, args);
	va_end(args);
	if (connection_transmit(test_card_connection(card), command, &response, &err))
		fail_msg("%s", err.text);
	return response_bytes(&response);
}

struct bytes exchange(struct card *card, const char *format, ...)
{
	static uint8_t answer[2 * RESPONSE_DATA_MAX];
	struct writer out = WRITER_OF_ARRAY(answer);
	struct bytes command;
	struct error err;
	va_list args;
	uint16_t sw;

	va_start(args, format);
	command = format_command(format, args);
	va_end(args);
	if (connection_exchange(test_card_connection(card), command, &out, &sw, &err))
		fail_msg("%s", err.text);
	write_u16(&out, sw);
	return writer_bytes(&out);
}
