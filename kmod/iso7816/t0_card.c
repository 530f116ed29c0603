// SPDX-License-Identifier: GPL-2.0

#include <linux/errno.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "pps.h"
#include "t0_card.h"

/* 6.2.2 allows 400 to 40,000. Be early: the time to notice the reset comes on top. */
#define ATR_DELAY_CLOCKS 1000

/* A UART starts a character up to one bit after it is written. */
#define UART_START_ETU 1

static const u8 sw_ins_not_supported[T0_SW_SIZE] = { 0x6d, 0x00 };

void uicc_t0_card_init(struct uicc_t0_card *card, const struct uicc_t0_card_ops *ops,
		       struct uicc_link *link)
{
	*card = (struct uicc_t0_card){ .ops = ops, .link = link, .state = T0_CARD_MUTE };
	uicc_link_restart(link, false);
}

static void card_expect(struct uicc_t0_card *card, enum uicc_t0_card_state state)
{
	memzero_explicit(card->input, card->input_len);
	card->input_len = 0;
	card->state = state;
}

/* The speed changes now, because a USB adapter would spend much of the ATR's window on that. */
void uicc_t0_card_halt(struct uicc_t0_card *card)
{
	uicc_link_restart(card->link, card->link->inverse);
	card_expect(card, T0_CARD_MUTE);
}

static void card_fail(struct uicc_t0_card *card, int error)
{
	uicc_link_flush(card->link);
	card_expect(card, T0_CARD_MUTE);
	card->ops->failed(card, error);
}

static void card_protocol_error(struct uicc_t0_card *card, enum uicc_line_counter counter)
{
	uicc_link_count(card->link, counter);
	card_fail(card, -EPROTO);
}

void uicc_t0_card_reset(struct uicc_t0_card *card, u64 time, const struct uicc_atr *atr)
{
	if (uicc_atr_parse(atr, &card->info)) {
		uicc_t0_card_halt(card);
		return;
	}

	uicc_link_restart(card->link, card->info.inverse);
	card->atr = *atr;
	card->atr_time = time + uicc_link_clocks(card->link, ATR_DELAY_CLOCKS);
	card_expect(card, T0_CARD_BEFORE_ATR);
}

static void card_send_atr(struct uicc_t0_card *card)
{
	uicc_link_queue(card->link, card->atr.bytes, card->atr.len);

	/* 6.3.1: in specific mode, TA1 applies directly after the ATR. */
	if (card->info.specific_mode) {
		card->next_rate = card->info.implicit_rate ? UICC_DEFAULT_RATE : card->info.rate;
		card->state = T0_CARD_CHANGING_RATE;
	} else {
		card->state = T0_CARD_NEGOTIABLE;
	}
}

static void card_change_rate(struct uicc_t0_card *card)
{
	if (uicc_link_set_rate(card->link, card->next_rate))
		card_expect(card, T0_CARD_HEADER);
	else
		card_fail(card, -ERANGE);
}

/* 9.2: the terminal may propose F from Fd to Fi, and D from Dd to Di. */
static bool card_accepts_rate(const struct uicc_t0_card *card, struct uicc_rate rate)
{
	return rate.f <= card->info.rate.f && rate.d <= card->info.rate.d &&
	       uicc_link_allows(card->link, rate);
}

static void card_pps_byte(struct uicc_t0_card *card)
{
	u8 response[UICC_PPS_MAX];
	struct uicc_pps pps;
	int ret;

	ret = uicc_pps_parse(card->input, card->input_len, &pps);
	if (ret == -EAGAIN)
		return;

	/* 9.1: an erroneous request gets no response. */
	if (ret || pps.protocol != UICC_PROTOCOL_T0) {
		card_protocol_error(card, UICC_LINE_COUNTER_PPS_FAILURES);
		return;
	}

	/* 9.3: a response without PPS1 keeps the default rate. */
	if (!pps.has_pps1 || !uicc_rate_decode(pps.pps1, &card->next_rate) ||
	    !card_accepts_rate(card, card->next_rate)) {
		card->next_rate = UICC_DEFAULT_RATE;
		pps.has_pps1 = false;
	}

	uicc_link_queue(card->link, response, uicc_pps_build(&pps, response));
	card->state = T0_CARD_CHANGING_RATE;
}

static void card_send_status(struct uicc_t0_card *card, const u8 *sw)
{
	uicc_link_queue(card->link, sw, T0_SW_SIZE);
	card_expect(card, T0_CARD_HEADER);
}

static void card_header_byte(struct uicc_t0_card *card)
{
	const u8 *header = card->input;

	if (card->input_len < UICC_HEADER_SIZE)
		return;

	if (t0_is_6x_or_9x(header[T0_INS])) {
		card_send_status(card, sw_ins_not_supported);
		return;
	}

	/* With a P3 of zero nothing can flow to the card, so the command is whole. */
	card->state = T0_CARD_HEADER_DELIVERED;
	card->ops->deliver(card, header[T0_P3] ? UICC_MSG_HEADER : UICC_MSG_COMMAND, header,
			   UICC_HEADER_SIZE);
}

static void card_data_byte(struct uicc_t0_card *card)
{
	unsigned int lc = card->input[T0_P3];

	if (card->input_len < UICC_HEADER_SIZE + lc)
		return;

	card->state = T0_CARD_DATA_DELIVERED;
	card->ops->deliver(card, UICC_MSG_DATA, &card->input[UICC_HEADER_SIZE], lc);
}

static void card_take_byte(struct uicc_t0_card *card, u8 byte)
{
	/* On a line that is faster than its baud rate, as a pty is, a byte can beat the timer. */
	if (card->state == T0_CARD_CHANGING_RATE)
		card_change_rate(card);
	else if (card->state == T0_CARD_NEGOTIABLE)
		card->state = byte == UICC_PPSS ? T0_CARD_PPS : T0_CARD_HEADER;

	card->input[card->input_len++] = byte;

	switch (card->state) {
	case T0_CARD_PPS:
		card_pps_byte(card);
		break;
	case T0_CARD_HEADER:
		card_header_byte(card);
		break;
	case T0_CARD_DATA:
		card_data_byte(card);
		break;
	case T0_CARD_MUTE:
		break;
	default:
		card_protocol_error(card, UICC_LINE_COUNTER_PROTOCOL_ERRORS);
	}
}

void uicc_t0_card_receive(struct uicc_t0_card *card, u64 now, u8 raw,
			  enum uicc_character_status status)
{
	int byte;

	if (card->state == T0_CARD_MUTE || card->state == T0_CARD_BEFORE_ATR)
		return;

	byte = uicc_link_receive(card->link, now, raw, status);
	if (byte >= 0)
		card_take_byte(card, byte);
	else if (byte != -EAGAIN)
		card_fail(card, byte);
}

/* ACK promises all Le bytes. Fewer can only go one at a time, each after an inverted ACK. */
static void card_send_data(struct uicc_t0_card *card, const u8 *data, size_t len)
{
	const u8 *header = card->input;

	if (len == t0_le(header)) {
		uicc_link_queue_byte(card->link, header[T0_INS]);
		uicc_link_queue(card->link, data, len);
		return;
	}

	for (size_t i = 0; i < len; i++) {
		uicc_link_queue_byte(card->link, t0_inverted_ack(header));
		uicc_link_queue_byte(card->link, data[i]);
	}
}

/* A relay can pass ACK on, and only then learn that the data comes from the physical card. */
static void card_respond_after_ack(struct uicc_t0_card *card, const u8 *data, size_t len)
{
	if (card->input_len != UICC_HEADER_SIZE || len != t0_le(card->input)) {
		card_protocol_error(card, UICC_LINE_COUNTER_PROTOCOL_ERRORS);
		return;
	}

	uicc_link_queue(card->link, data, len);
	card_send_status(card, data + len);
}

static void card_respond(struct uicc_t0_card *card, const u8 *data, size_t len)
{
	switch (card->state) {
	case T0_CARD_HEADER_DELIVERED:
		card_send_data(card, data, len);
		fallthrough;
	case T0_CARD_DATA_DELIVERED:
		card_send_status(card, data + len);
		break;
	case T0_CARD_DATA:
		card_respond_after_ack(card, data, len);
		break;
	default:
		break;
	}
}

void uicc_t0_card_answer(struct uicc_t0_card *card, enum uicc_message_type type, const u8 *bytes,
			 size_t len)
{
	if (type == UICC_MSG_RESPONSE) {
		card_respond(card, bytes, len - T0_SW_SIZE);
	} else if (card->state == T0_CARD_HEADER_DELIVERED) {
		uicc_link_queue_byte(card->link, card->input[T0_INS]);
		card->state = T0_CARD_DATA;
	}
}

/*
 * Half of the work waiting time. It is reckoned with Fd, the smallest F, because a terminal that
 * has not negotiated may ignore Fi.
 */
static u64 card_null_interval(const struct uicc_t0_card *card)
{
	return uicc_link_clocks(card->link, T0_WAITING_TIME_UNIT * card->info.wi * UICC_FD / 2);
}

/* The echo may lag, but one that is this far behind is not coming. */
static void card_send_null(struct uicc_t0_card *card)
{
	struct uicc_link *link = card->link;

	if (link->sent - link->echoed >= T0_DATA_MAX) {
		uicc_link_count(link, UICC_LINE_COUNTER_COLLISIONS);
		card_fail(card, -ECOMM);
		return;
	}

	uicc_link_count(link, UICC_LINE_COUNTER_NULL_BYTES);
	uicc_link_queue_byte(link, T0_NULL);
}

static u64 card_state_deadline(const struct uicc_t0_card *card)
{
	const struct uicc_link *link = card->link;

	if (uicc_link_is_sending(link))
		return UICC_NEVER;

	switch (card->state) {
	case T0_CARD_BEFORE_ATR:
		return card->atr_time;
	case T0_CARD_CHANGING_RATE:
		return link->next_edge + uicc_link_etu(link, UART_START_ETU);
	case T0_CARD_HEADER_DELIVERED:
	case T0_CARD_DATA_DELIVERED:
		return link->last_edge + card_null_interval(card);
	default:
		return UICC_NEVER;
	}
}

u64 uicc_t0_card_deadline(const struct uicc_t0_card *card)
{
	return min(card_state_deadline(card), uicc_link_deadline(card->link));
}

void uicc_t0_card_timer(struct uicc_t0_card *card, u64 now)
{
	if (now >= card_state_deadline(card)) {
		if (card->state == T0_CARD_BEFORE_ATR)
			card_send_atr(card);
		else if (card->state == T0_CARD_CHANGING_RATE)
			card_change_rate(card);
		else
			card_send_null(card);
	}
	uicc_link_timer(card->link, now);
}
