// SPDX-License-Identifier: GPL-2.0
/* The reader while it exchanges commands: ISO/IEC 7816-3 clause 10. */

#include <linux/errno.h>
#include <linux/minmax.h>
#include <linux/string.h>

#include "t0_reader_phases.h"

/*
 * After ACK for a bare header, a card that is silent for this long is taken to want data. If that
 * is wrong, nothing is lost but the NULL bytes that a relay could have sent meanwhile.
 */
#define DIRECTION_SILENCE_ETU 36

static void command_protocol_error(struct uicc_t0_reader *reader)
{
	uicc_link_count(reader->link, UICC_LINE_COUNTER_PROTOCOL_ERRORS);
	uicc_t0_reader_fail(reader, -EPROTO);
}

/* Moves the data bytes that the card has acknowledged. */
static void command_transfer(struct uicc_t0_reader *reader)
{
	unsigned int len = reader->acknowledged - reader->transferred;
	const u8 *data = &reader->command[UICC_HEADER_SIZE];

	switch (reader->direction) {
	case T0_DIRECTION_UNKNOWN:
		reader->state = T0_READER_ACKNOWLEDGED;
		break;
	case T0_TO_CARD:
		uicc_link_queue(reader->link, data + reader->transferred, len);
		reader->transferred += len;
		reader->state = T0_READER_PROCEDURE_BYTE;
		break;
	case T0_FROM_CARD:
		reader->state = len ? T0_READER_DATA : T0_READER_PROCEDURE_BYTE;
		break;
	}
}

static void command_start(struct uicc_t0_reader *reader, u64 now, enum uicc_message_type type,
			  const u8 *bytes, size_t len)
{
	memcpy(reader->command, bytes, len);

	if (type == UICC_MSG_HEADER)
		reader->direction = T0_DIRECTION_UNKNOWN;
	else
		reader->direction = len > UICC_HEADER_SIZE ? T0_TO_CARD : T0_FROM_CARD;

	reader->data_len = t0_le(bytes);
	reader->transferred = 0;
	reader->acknowledged = 0;
	reader->command_deadline = now + reader->config.command_timeout_ns;

	uicc_link_queue(reader->link, bytes, UICC_HEADER_SIZE);
	reader->state = T0_READER_PROCEDURE_BYTE;
}

void uicc_t0_reader_request(struct uicc_t0_reader *reader, u64 now, enum uicc_message_type type,
			    const u8 *bytes, size_t len)
{
	if (type != UICC_MSG_DATA && reader->state == T0_READER_IDLE) {
		command_start(reader, now, type, bytes, len);
	} else if (type == UICC_MSG_DATA && reader->state == T0_READER_DATA_WANTED) {
		memcpy(&reader->command[UICC_HEADER_SIZE], bytes, len);
		reader->direction = T0_TO_CARD;
		command_transfer(reader);
	} else {
		command_protocol_error(reader);
	}
}

/* 10.3.3, table 11. */
static void command_procedure_byte(struct uicc_t0_reader *reader, u8 byte)
{
	if (byte == T0_NULL) {
		uicc_link_count(reader->link, UICC_LINE_COUNTER_NULL_BYTES);
	} else if (t0_is_sw1(byte)) {
		reader->input[reader->input_len++] = byte;
		reader->state = T0_READER_SW2;
	} else if (byte == reader->command[T0_INS]) {
		reader->acknowledged = reader->data_len;
		command_transfer(reader);
	} else if (byte == t0_inverted_ack(reader->command)) {
		reader->acknowledged = min(reader->transferred + 1, reader->data_len);
		command_transfer(reader);
	} else {
		command_protocol_error(reader);
	}
}

static void command_data_byte(struct uicc_t0_reader *reader, u8 byte)
{
	reader->input[reader->input_len++] = byte;
	reader->transferred++;
	reader->direction = T0_FROM_CARD;
	command_transfer(reader);
}

static void command_sw2(struct uicc_t0_reader *reader, u8 byte)
{
	reader->input[reader->input_len++] = byte;
	reader->state = T0_READER_IDLE;
	reader->ops->deliver(reader, UICC_MSG_RESPONSE, reader->input, reader->input_len);
	uicc_t0_reader_wipe(reader);
}

void uicc_t0_command_receive(struct uicc_t0_reader *reader, u64 now, u8 raw,
			     enum uicc_character_status status)
{
	int byte = uicc_link_receive(reader->link, now, raw, status);

	if (byte < 0) {
		if (byte != -EAGAIN)
			uicc_t0_reader_fail(reader, byte);
		return;
	}

	switch (reader->state) {
	case T0_READER_PROCEDURE_BYTE:
		command_procedure_byte(reader, byte);
		break;
	case T0_READER_ACKNOWLEDGED:
	case T0_READER_DATA_WANTED:
	case T0_READER_DATA:
		command_data_byte(reader, byte);
		break;
	case T0_READER_SW2:
		command_sw2(reader, byte);
		break;
	default:
		command_protocol_error(reader);
	}
}

/* 10.2: the work waiting time runs from the last leading edge, whichever side sent it. */
static u64 command_character_deadline(const struct uicc_t0_reader *reader)
{
	const struct uicc_link *link = reader->link;
	/* F is the larger only if TA1 could not be interpreted. */
	u32 fi = max(reader->info.rate.f, link->rate.f);
	u32 wwt_clocks = T0_WAITING_TIME_UNIT * reader->info.wi * fi;

	if (uicc_link_is_sending(link) || reader->state == T0_READER_DATA_WANTED)
		return UICC_NEVER;
	if (reader->state == T0_READER_ACKNOWLEDGED)
		return link->last_edge + uicc_link_etu(link, DIRECTION_SILENCE_ETU);
	return uicc_t0_reader_patience(reader,
				       link->last_edge + uicc_link_clocks(link, wwt_clocks));
}

u64 uicc_t0_command_deadline(const struct uicc_t0_reader *reader)
{
	if (reader->state == T0_READER_IDLE)
		return UICC_NEVER;
	return min(command_character_deadline(reader), reader->command_deadline);
}

void uicc_t0_command_expired(struct uicc_t0_reader *reader, u64 now)
{
	if (reader->state == T0_READER_ACKNOWLEDGED) {
		reader->state = T0_READER_DATA_WANTED;
		reader->ops->deliver(reader, UICC_MSG_RECEIVE, NULL, 0);
		return;
	}

	uicc_link_count(reader->link, UICC_LINE_COUNTER_TIMEOUTS);
	uicc_t0_reader_fail(reader, now >= reader->command_deadline ? -ETIME : -ETIMEDOUT);
}
