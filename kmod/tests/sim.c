// SPDX-License-Identifier: GPL-2.0

#include <linux/kernel.h>

#include "sim.h"

/* Reckoned from the UART's baud rate, apart from the engines' own arithmetic. */
static u64 half_bits(u32 baud, unsigned int count)
{
	return div_u64((u64)count * NSEC_PER_SEC, 2 * baud);
}

#define FRAME_HALF_BITS 24
/* A UART reports a character in the middle of the first stop bit. */
#define ARRIVAL_HALF_BITS 21

size_t sim_bytes(const char *hex, u8 *bytes)
{
	size_t len = strlen(hex) / 2;

	WARN_ON(hex2bin(bytes, hex, len));
	return len;
}

const char *sim_hex(struct sim *sim, const u8 *bytes, size_t len)
{
	char *at = sim->hex;

	while (len--)
		at = hex_byte_pack_upper(at, *bytes++);
	*at = '\0';
	return sim->hex;
}

struct uicc_atr sim_atr(const char *hex)
{
	struct uicc_atr atr = {};

	atr.len = sim_bytes(hex, atr.bytes);
	return atr;
}

static struct sim_port *port_of(struct uicc_link *link)
{
	return container_of(link, struct sim_port, link);
}

static size_t port_send(struct uicc_link *link, const u8 *bytes, size_t len)
{
	struct sim_port *port = port_of(link);

	len = min(len, port->uart_room);
	for (size_t i = 0; i < len; i++) {
		u64 edge = max(port->sim->now, port->busy_until);

		port->log[port->sent++ % SIM_LOG_SIZE] = (struct sim_character){
			.edge = edge,
			.arrival = edge + half_bits(port->baud, ARRIVAL_HALF_BITS),
			.baud = port->baud,
			.odd_parity = port->odd_parity,
			.raw = bytes[i],
		};
		port->busy_until = edge + half_bits(port->baud, FRAME_HALF_BITS);
	}
	return len;
}

const struct sim_character *sim_sent(const struct sim_port *port, unsigned int back)
{
	return &port->log[(port->sent - back) % SIM_LOG_SIZE];
}

/* A character that has begun is finished. */
static void port_flush(struct uicc_link *link)
{
	struct sim_port *port = port_of(link);

	while (port->sent != port->arrived && sim_sent(port, 1)->edge > port->sim->now) {
		port->busy_until = sim_sent(port, 1)->edge;
		port->sent--;
	}
}

static bool port_set_format(struct uicc_link *link, u32 baud, bool odd_parity)
{
	struct sim_port *port = port_of(link);

	if (port->uart_max_baud && baud > port->uart_max_baud)
		return false;

	port->baud = baud;
	port->odd_parity = odd_parity;
	port->format_time = port->sim->now;
	return true;
}

static const struct uicc_link_ops port_ops = { port_send, port_flush, port_set_format };

static void port_deliver(struct sim_port *port, enum uicc_message_type type, const u8 *bytes,
			 size_t len)
{
	port->type = type;
	port->message_len = len;
	if (len)
		memcpy(port->message, bytes, len);
	port->sim->news = true;
}

static void port_failed(struct sim_port *port, int error)
{
	port->error = error;
	port->error_time = port->sim->now;
	port->sim->news = true;
}

const char *sim_take(struct sim_port *port, enum uicc_message_type type)
{
	KUNIT_EXPECT_EQ(port->sim->test, port->type, type);
	port->type = 0;
	return sim_hex(port->sim, port->message, port->message_len);
}

static void card_deliver(struct uicc_t0_card *card, enum uicc_message_type type, const u8 *bytes,
			 size_t len)
{
	port_deliver(port_of(card->link), type, bytes, len);
}

static void card_failed(struct uicc_t0_card *card, int error)
{
	port_failed(port_of(card->link), error);
}

static const struct uicc_t0_card_ops card_ops = { card_deliver, card_failed };

static void reader_set_power(struct uicc_t0_reader *reader, bool on)
{
	struct sim *sim = container_of(reader, struct sim, reader);

	sim->activations += on && !sim->powered;
	sim->powered = on;
}

static void reader_set_reset(struct uicc_t0_reader *reader, bool held)
{
	struct sim *sim = container_of(reader, struct sim, reader);
	bool released = sim->in_reset && !held;

	sim->in_reset = held;
	if (held)
		sim->reset_time = sim->now;
	if (released) {
		sim->release_time = sim->now;
		sim->releases++;
	}

	if (!sim->card_port.has_engine)
		sim->news |= released;
	else if (released)
		uicc_t0_card_reset(&sim->card, sim->now, &sim->atr);
	else if (held)
		uicc_t0_card_halt(&sim->card);
}

static void reader_ready(struct uicc_t0_reader *reader, const struct uicc_atr *atr)
{
	struct sim *sim = container_of(reader, struct sim, reader);

	if (sim->card_port.has_engine)
		KUNIT_EXPECT_EQ(sim->test, memcmp(atr, &sim->atr, sizeof(*atr)), 0);
	else
		sim->atr = *atr;
	sim->ready = true;
	sim->news = true;
}

static void reader_deliver(struct uicc_t0_reader *reader, enum uicc_message_type type,
			   const u8 *bytes, size_t len)
{
	port_deliver(port_of(reader->link), type, bytes, len);
}

static void reader_failed(struct uicc_t0_reader *reader, int error)
{
	container_of(reader, struct sim, reader)->ready = false;
	port_failed(port_of(reader->link), error);
}

static const struct uicc_t0_reader_ops reader_ops = {
	reader_set_power, reader_set_reset, reader_ready, reader_deliver, reader_failed,
};

static void port_init(struct sim *sim, struct sim_port *port)
{
	port->sim = sim;
	port->uart_room = SIZE_MAX;
	port->link.ops = &port_ops;
	port->link.config = (struct uicc_link_config){ .clock_hz = SIM_CLOCK_HZ, .pps = true };
}

int sim_init(struct kunit *test)
{
	struct sim *sim = kunit_kzalloc(test, sizeof(*sim), GFP_KERNEL);

	if (!sim)
		return -ENOMEM;

	sim->test = test;
	sim->now = NSEC_PER_SEC;
	port_init(sim, &sim->card_port);
	port_init(sim, &sim->reader_port);
	test->priv = sim;
	return 0;
}

void sim_add_card(struct sim *sim, const char *atr)
{
	sim->atr = sim_atr(atr);
	sim->card_port.has_engine = true;
	uicc_t0_card_init(&sim->card, &card_ops, &sim->card_port.link);
}

void sim_add_reader(struct sim *sim, const struct uicc_t0_reader_config *config)
{
	sim->reader_port.has_engine = true;
	uicc_t0_reader_init(&sim->reader, &reader_ops, &sim->reader_port.link, config);
}

static void port_receive(struct sim_port *port, u8 raw, enum uicc_character_status status)
{
	struct sim *sim = port->sim;

	if (!port->has_engine || (sim->disturb && !sim->disturb(sim, port, &raw, &status)))
		return;

	if (port == &sim->card_port)
		uicc_t0_card_receive(&sim->card, sim->now, raw, status);
	else
		uicc_t0_reader_receive(&sim->reader, sim->now, raw, status);
}

static void port_sample(struct sim_port *port, const struct sim_character *c)
{
	if (c->baud != port->baud)
		port_receive(port, c->raw >> 1, UICC_CHARACTER_FRAMING_ERROR);
	else if (c->odd_parity != port->odd_parity)
		port_receive(port, c->raw, UICC_CHARACTER_PARITY_ERROR);
	else
		port_receive(port, c->raw, UICC_CHARACTER_OK);
}

static u64 port_next_arrival(const struct sim_port *port)
{
	if (port->arrived == port->sent)
		return UICC_NEVER;
	return port->log[port->arrived % SIM_LOG_SIZE].arrival;
}

static void port_arrive(struct sim_port *from, struct sim_port *to)
{
	struct sim_character c = from->log[from->arrived++ % SIM_LOG_SIZE];

	if (from->link.config.echo)
		port_sample(from, &c);
	port_sample(to, &c);
}

/* Returns false if nothing happens by @limit. */
static bool sim_step(struct sim *sim, u64 limit)
{
	u64 from_card = port_next_arrival(&sim->card_port);
	u64 from_reader = port_next_arrival(&sim->reader_port);
	u64 card = sim->card_port.has_engine ? uicc_t0_card_deadline(&sim->card) : UICC_NEVER;
	u64 reader = sim->reader_port.has_engine ? uicc_t0_reader_deadline(&sim->reader) :
						   UICC_NEVER;
	u64 next = min(min(from_card, from_reader), min(card, reader));

	if (next > limit)
		return false;

	sim->now = max(sim->now, next);
	if (next == from_card)
		port_arrive(&sim->card_port, &sim->reader_port);
	else if (next == from_reader)
		port_arrive(&sim->reader_port, &sim->card_port);
	else if (next == card)
		uicc_t0_card_timer(&sim->card, sim->now);
	else
		uicc_t0_reader_timer(&sim->reader, sim->now);
	return true;
}

void sim_run_until(struct sim *sim, u64 time)
{
	while (sim_step(sim, time))
		;
	sim->now = max(sim->now, time);
}

bool sim_run_for_news(struct sim *sim, u64 duration)
{
	u64 limit = sim->now + duration;

	sim->news = false;
	while (!sim->news && sim_step(sim, limit))
		;
	if (!sim->news)
		sim->now = limit;
	return sim->news;
}

static struct sim_port *only_port(struct sim *sim)
{
	return sim->card_port.has_engine ? &sim->card_port : &sim->reader_port;
}

void sim_feed_character(struct sim *sim, u8 raw, enum uicc_character_status status)
{
	struct sim_port *port = only_port(sim);

	sim_run(sim, half_bits(port->baud, ARRIVAL_HALF_BITS));
	port_receive(port, raw, status);
}

u64 sim_feed(struct sim *sim, const char *hex)
{
	u64 frame = half_bits(only_port(sim)->baud, FRAME_HALF_BITS);
	u64 edge = sim->now;

	for (; *hex; hex += 2) {
		u8 raw = 0;

		WARN_ON(hex2bin(&raw, hex, 1));
		edge = sim->now;
		sim_feed_character(sim, raw, UICC_CHARACTER_OK);
		sim_run_until(sim, edge + frame);
	}
	return edge;
}

const char *sim_heard(struct sim *sim)
{
	struct sim_port *port = only_port(sim);
	char *at = sim->hex;

	while (uicc_link_is_sending(&port->link))
		sim_step(sim, UICC_NEVER);

	/* To the end of the last character, and the 4 etu more that turn the line round. */
	if (port->heard != port->sent)
		sim_run_until(sim, port->busy_until + half_bits(sim_sent(port, 1)->baud, 8));

	while (port->heard != port->sent)
		at = hex_byte_pack_upper(at, port->log[port->heard++ % SIM_LOG_SIZE].raw);
	*at = '\0';
	return sim->hex;
}
