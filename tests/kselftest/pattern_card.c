// SPDX-License-Identifier: MIT

#include "tests/kselftest/pattern_card.h"

#include <errno.h>
#include <pthread.h>
#include <stdbool.h>
#include <string.h>

#include "tests/kselftest/devices.h"

enum {
	CLA,
	INS,
	P1,
	P2,
	P3
};

#define INS_READ   0xb0
#define INS_UPDATE 0xd6
#define SW1	   0x91
#define SW_SIZE	   2

struct exchange {
	uint8_t command[UICC_COMMAND_MAX];
	size_t command_len;
	uint8_t response[UICC_RESPONSE_MAX];
	size_t response_len;
};

struct message {
	struct uicc_message header;
	uint8_t payload[UICC_COMMAND_MAX];
};

static struct exchange exchange_of(bool update, uint8_t number, uint8_t p3)
{
	struct exchange exchange = {
		.command = { 0x00, update ? INS_UPDATE : INS_READ, number, number * 7 + p3, p3 },
		.command_len = UICC_HEADER_SIZE + (update ? p3 : 0),
		.response_len = update ? 0 :
				p3     ?:
					 256,
	};

	for (size_t i = UICC_HEADER_SIZE; i < exchange.command_len; i++)
		exchange.command[i] = number + 29 * i;
	for (size_t i = 0; i < exchange.response_len; i++)
		exchange.response[i] = number + 13 * i;

	exchange.response[exchange.response_len++] = SW1;
	exchange.response[exchange.response_len++] = number;
	return exchange;
}

/* Turns a request into its answer, and returns the length of the payload. */
static size_t answer(struct message *message, size_t len, struct exchange *exchange)
{
	const uint8_t *bytes = message->payload;
	uint16_t type = message->header.type;
	size_t offset = type == UICC_MSG_DATA ? UICC_HEADER_SIZE : 0;
	size_t end;

	if (type != UICC_MSG_DATA)
		*exchange = exchange_of(bytes[INS] == INS_UPDATE, bytes[P1], bytes[P3]);

	end = type == UICC_MSG_HEADER ? UICC_HEADER_SIZE : exchange->command_len;
	if (offset + len != end || memcmp(bytes, exchange->command + offset, len) != 0)
		errx(1, "the card was given corrupted bytes: %s", to_hex(bytes, len));

	if (end < exchange->command_len) {
		message->header.type = UICC_MSG_RECEIVE;
		return 0;
	}
	message->header.type = UICC_MSG_RESPONSE;
	memcpy(message->payload, exchange->response, exchange->response_len);
	return exchange->response_len;
}

static void *serve(void *context)
{
	const struct card_end *card = context;
	struct exchange exchange = { 0 };
	struct message message;

	for (;;) {
		ssize_t len = read(card->fd, &message, sizeof(message));

		if (len < 0)
			err(1, "the card's read");
		if (message.header.type == UICC_MSG_RESET ||
		    message.header.type == UICC_MSG_POWER_OFF)
			continue;

		len = answer(&message, len - sizeof(message.header), &exchange);
		if (write(card->fd, &message, sizeof(message.header) + len) < 0 && errno != ESTALE)
			err(1, "the card's write");
	}
	return NULL;
}

void pattern_card_start(int slot, const char *atr)
{
	static struct card_end card;
	pthread_t thread;

	card = card_open(slot, atr);
	if (pthread_create(&thread, NULL, serve, &card))
		errx(1, "no thread for the card");
}

static const char *transmit(int terminal, struct exchange exchange)
{
	uint8_t response[UICC_RESPONSE_MAX];
	ssize_t len = write(terminal, exchange.command, exchange.command_len);

	if (len >= 0)
		len = read(terminal, response, sizeof(response));
	if (len < 0)
		return outcome(len);

	if ((size_t)len == exchange.response_len && memcmp(response, exchange.response, len) == 0)
		return "ok";
	return len == SW_SIZE ? to_hex(response, len) : "corrupted";
}

const char *pattern_read(int terminal, unsigned int number, unsigned int len)
{
	return transmit(terminal, exchange_of(false, number, len));
}

const char *pattern_update(int terminal, unsigned int number, unsigned int len)
{
	return transmit(terminal, exchange_of(true, number, len));
}
