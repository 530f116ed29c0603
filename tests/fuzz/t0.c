// SPDX-License-Identifier: MIT
/*
 * The kernel's ATR, PPS and T=0 engines, in virtual time. The first part of an input is the
 * settings. Each further one is a letter and its bytes: what the wire brings, or what the slot
 * asks. The slot keeps to the rules of kmod/exchange.c; the wire keeps to none.
 */
#include "tests/fuzz/support/kernel.h"

#include "kmod/iso7816/t0_card.h"
#include "kmod/iso7816/t0_reader.h"

/* More timer events than this in one step mean that an engine never comes to rest. */
#define EVENTS_MAX 10000

enum {
	IS_READER = BIT(0),
	HAS_ECHO = BIT(1),
	ECHO_IS_LOST = BIT(2),
	HAS_PPS = BIT(3),
	UART_IS_SLOW = BIT(4), /* takes one byte at a time, at no more than 38,400 baud */
};

enum {
	STEP_WIRE = 'w',    /* characters, once the engine has stopped sending */
	STEP_AT_ONCE = 'n', /* characters, now */
	STEP_DAMAGED = 'x', /* an enum uicc_character_status, and characters that have it */
	STEP_WAIT = 't',    /* how many timer events to let pass */
	STEP_RESET = 'r',   /* a card's ATR; for a reader, any byte makes it cold */
	STEP_MESSAGE = 'm', /* a card's response; a reader's command, or the data that it wants */
	STEP_HEADER = 'h',  /* a card asks for the data; a reader sends this bare header */
};

static struct line {
	uint8_t flags;
	u64 now;
	struct uicc_link link;
	struct uicc_t0_card card;
	struct uicc_t0_reader reader;
	bool is_awaited; /* the reader owes the end of a reset or a command */
} line;

void fuzz_set_up(void)
{
}

static size_t uart_send(struct uicc_link *link, const u8 *bytes, size_t len)
{
	check(len && bytes >= link->queue && bytes + len <= link->queue + sizeof(link->queue));
	return line.flags & UART_IS_SLOW ? 1 : len;
}

static void uart_flush(struct uicc_link *link)
{
}

static bool uart_set_format(struct uicc_link *link, u32 baud, bool odd_parity)
{
	check(baud);
	return !(line.flags & UART_IS_SLOW) || baud <= 38400;
}

static void card_deliver(struct uicc_t0_card *card, enum uicc_message_type type, const u8 *bytes,
			 size_t len)
{
	check(len == (type == UICC_MSG_DATA ? card->input[T0_P3] : UICC_HEADER_SIZE));
}

static void card_failed(struct uicc_t0_card *card, int error)
{
	check(error < 0 && card->state == T0_CARD_MUTE);
}

static void reader_set_contact(struct uicc_t0_reader *reader, bool level)
{
}

static void reader_ready(struct uicc_t0_reader *reader, const struct uicc_atr *atr)
{
	struct uicc_atr_info info;

	check(line.is_awaited && !uicc_atr_parse(atr, &info) && uicc_atr_offers_t0(&info));
	line.is_awaited = false;
}

static void reader_deliver(struct uicc_t0_reader *reader, enum uicc_message_type type,
			   const u8 *bytes, size_t len)
{
	size_t data_max = reader->direction == T0_TO_CARD ? 0 : t0_le(reader->command);

	check(line.is_awaited);
	if (type == UICC_MSG_RECEIVE)
		return;
	check(len >= T0_SW_SIZE && len - T0_SW_SIZE <= data_max);
	check(t0_is_sw1(bytes[len - T0_SW_SIZE]));
	line.is_awaited = false;
}

static void reader_failed(struct uicc_t0_reader *reader, int error)
{
	check(error < 0 && reader->state == T0_READER_INACTIVE);
	line.is_awaited = false;
}

static void receive(u8 raw, enum uicc_character_status status)
{
	line.now += uicc_link_etu(&line.link, UICC_CHARACTER_ETU);
	if (line.flags & IS_READER)
		uicc_t0_reader_receive(&line.reader, line.now, raw, status);
	else
		uicc_t0_card_receive(&line.card, line.now, raw, status);
}

/* Moves to the next deadline. Returns false if there is none. */
static bool advance(void)
{
	struct uicc_link *link = &line.link;
	u64 deadline = line.flags & IS_READER ? uicc_t0_reader_deadline(&line.reader) :
						uicc_t0_card_deadline(&line.card);

	if (deadline == UICC_NEVER)
		return false;
	line.now = max(line.now, deadline);
	if (line.flags & IS_READER)
		uicc_t0_reader_timer(&line.reader, line.now);
	else
		uicc_t0_card_timer(&line.card, line.now);

	for (unsigned int i = link->echoed, end = link->sent; i != end; i++)
		if (!(line.flags & ECHO_IS_LOST))
			receive(link->queue[i % UICC_LINK_QUEUE_SIZE], UICC_CHARACTER_OK);
	return true;
}

static bool peer_must_wait(void)
{
	enum uicc_t0_reader_state state = line.reader.state;

	return uicc_link_is_sending(&line.link) || line.card.state == T0_CARD_BEFORE_ATR ||
	       state == T0_READER_POWER_OFF || state == T0_READER_RESET ||
	       state == T0_READER_AFTER_ATR || state == T0_READER_AFTER_PPS;
}

static void wait_for_turn(void)
{
	for (int events = 0; peer_must_wait(); events++)
		check(advance() && events < EVENTS_MAX);
}

static void tell_card(uint8_t step, struct bytes bytes)
{
	struct uicc_t0_card *card = &line.card;
	size_t data_max = card->state == T0_CARD_DATA_DELIVERED ? 0 : t0_le(card->input);
	struct uicc_atr atr = { .len = MIN(bytes.len, UICC_ATR_MAX) };
	struct reader in = reader_of(bytes);

	if (step == STEP_RESET) {
		read_into(&in, atr.bytes, atr.len);
		uicc_t0_card_reset(card, line.now, &atr);
	} else if (step == STEP_HEADER && card->input[T0_P3]) {
		uicc_t0_card_answer(card, UICC_MSG_RECEIVE, NULL, 0);
	} else if (step == STEP_MESSAGE && bytes.len >= T0_SW_SIZE) {
		uicc_t0_card_answer(card, UICC_MSG_RESPONSE, bytes.data,
				    MIN(bytes.len, data_max + T0_SW_SIZE));
	}
}

static void tell_reader(uint8_t step, struct bytes bytes)
{
	struct uicc_t0_reader *reader = &line.reader;
	u8 command[UICC_COMMAND_MAX] = { 0 };
	struct reader in = reader_of(bytes);
	bool has_data = step == STEP_MESSAGE && bytes.len > UICC_HEADER_SIZE;

	read_into(&in, command, MIN(bytes.len, sizeof(command)));
	if (step == STEP_RESET) {
		line.is_awaited = true;
		uicc_t0_reader_reset(reader, line.now, bytes.len);
	} else if (reader->state == T0_READER_DATA_WANTED) {
		uicc_t0_reader_request(reader, line.now, UICC_MSG_DATA, command,
				       reader->command[T0_P3]);
	} else if (!line.is_awaited && !t0_is_6x_or_9x(command[T0_INS])) {
		line.is_awaited = true;
		uicc_t0_reader_request(reader, line.now,
				       step == STEP_HEADER && command[T0_P3] ? UICC_MSG_HEADER :
									       UICC_MSG_COMMAND,
				       command, UICC_HEADER_SIZE + (has_data ? command[T0_P3] : 0));
	}
}

static void run_step(struct reader *in)
{
	uint8_t step = read_u8(in);
	uint8_t status = step == STEP_DAMAGED ? read_u8(in) % (UICC_CHARACTER_BREAK + 1) :
						UICC_CHARACTER_OK;

	if (step != STEP_AT_ONCE && step != STEP_RESET)
		wait_for_turn();

	if (step == STEP_WAIT) {
		for (int events = read_u8(in); events && advance();)
			events--;
	} else if (step == STEP_RESET || step == STEP_MESSAGE || step == STEP_HEADER) {
		(line.flags & IS_READER ? tell_reader : tell_card)(step, read_rest(in));
	} else {
		while (in->left)
			receive(read_u8(in), status);
	}
}

static void start(struct reader *in)
{
	static const struct uicc_link_ops uart_ops = { uart_send, uart_flush, uart_set_format };
	static const struct uicc_t0_card_ops card_ops = { card_deliver, card_failed };
	static const struct uicc_t0_reader_ops reader_ops = {
		reader_set_contact, reader_set_contact, reader_ready, reader_deliver, reader_failed,
	};
	struct uicc_t0_reader_config config;

	line = (struct line){ .flags = read_u8(in), .link.ops = &uart_ops };
	line.link.config.echo = line.flags & HAS_ECHO;
	line.link.config.pps = line.flags & HAS_PPS;
	line.link.config.clock_hz = MIN(UICC_CLOCK_MIN * (1 + read_u8(in)), UICC_CLOCK_MAX);
	line.link.config.max_baud = 9600 * read_u8(in);

	config.reset_method = read_u8(in) % (UICC_RESET_NOT_WIRED + 1);
	config.latency_ns = NSEC_PER_MSEC * read_u8(in);
	config.command_timeout_ns = NSEC_PER_SEC * (1 + read_u8(in));
	if (line.flags & IS_READER)
		uicc_t0_reader_init(&line.reader, &reader_ops, &line.link, &config);
	else
		uicc_t0_card_init(&line.card, &card_ops, &line.link);
}

void fuzz_one(struct bytes input)
{
	struct reader parts = reader_of(input);
	struct bytes part = NO_BYTES;
	struct reader in;

	next_part(&parts, &part);
	in = reader_of(part);
	start(&in);

	while (next_part(&parts, &part)) {
		in = reader_of(part);
		run_step(&in);
	}

	/* Whatever a card has sent, its silence ends the reader's wait. */
	for (int events = 0; line.is_awaited; events++)
		check(advance() && events < EVENTS_MAX);
}
