// SPDX-License-Identifier: MIT
/*
 * A terminal's side of ISO/IEC 7816-3 in the direct convention: ATR, PPS and T=0. It stands in
 * for a modem. It keeps no character timing; the kernel's reader role does.
 */
#include <stdio.h>
#include <stdlib.h>

#include "lib/connection/links.h"
#include "lib/connection/serial_line.h"

#define TS_DIRECT 0x3b

/* The high half of T0 and each TDi says which interface bytes follow. */
#define HAS_TA	 0x10
#define HAS_TD	 0x80
#define LOW_HALF 0x0f

#define DEFAULT_TA1 0x11

#define PPSS	      0xff
#define PPS0_HAS_PPS1 0x10
#define PPS_MAX	      6

#define PROCEDURE_NULL 0x60

/* Tables 7 and 8. Zero is reserved. */
static const uint16_t fi_table[16] = { 372, 372, 558, 744, 1116, 1488, 1860,
				       0,   0,	 512, 768, 1024, 1536, 2048 };
static const uint8_t di_table[16] = { 0, 1, 2, 4, 8, 16, 32, 64, 12, 20 };

struct serial_connection {
	struct connection connection;
	struct serial_line line;
	struct link_log log;
};

struct atr_offer {
	uint8_t ta1;
	bool specific_mode; /* TA2: the card is at TA1's speed already */
	bool has_tck;
};

static struct serial_connection *serial_of(struct connection *connection)
{
	return container_of(connection, struct serial_connection, connection);
}

static uint8_t last_byte(const struct writer *out)
{
	return out->data[out->len - 1];
}

static uint8_t xor_of(struct bytes bytes)
{
	uint8_t sum = 0;

	for (size_t i = 0; i < bytes.len; i++)
		sum ^= bytes.data[i];
	return sum;
}

/* Clause 8.2.3. @atr ends with T0. */
static int receive_interface_bytes(struct serial_line *line, struct writer *atr,
				   struct atr_offer *offer, struct error *err)
{
	uint8_t indicator = last_byte(atr);

	for (unsigned int group = 1;; group++) {
		size_t start = atr->len;
		int ret = serial_line_receive(line, __builtin_popcount(indicator >> 4), atr, err);

		if (ret)
			return ret;
		if (group == 1 && (indicator & HAS_TA))
			offer->ta1 = atr->data[start];
		if (group == 2 && (indicator & HAS_TA))
			offer->specific_mode = true;
		if (!(indicator & HAS_TD))
			return 0;
		indicator = last_byte(atr);
		if (indicator & LOW_HALF)
			offer->has_tck = true;
	}
}

static int receive_atr(struct serial_line *line, struct writer *atr, struct atr_offer *offer,
		       struct error *err)
{
	size_t historical_bytes;
	int ret = serial_line_receive(line, 2, atr, err);

	if (ret)
		return error_prefix(err, ret, "no ATR");
	if (atr->data[0] != TS_DIRECT)
		return error_set(err, -EPROTO,
				 "the ATR starts with %02X, not with the direct convention's 3B",
				 atr->data[0]);

	historical_bytes = last_byte(atr) & LOW_HALF;
	ret = receive_interface_bytes(line, atr, offer, err);
	ret = ret ?: serial_line_receive(line, historical_bytes + offer->has_tck, atr, err);
	if (!ret && offer->has_tck && xor_of(writer_bytes(atr)) != TS_DIRECT)
		return error_set(err, -EBADMSG, "the ATR's check byte is wrong");
	return ret;
}

/* Clause 9. The card repeats *@ta1 to accept it, or leaves it out to keep the default. */
static int exchange_pps(struct serial_line *line, uint8_t *ta1, struct error *err)
{
	const uint8_t request[] = { PPSS, PPS0_HAS_PPS1, *ta1, PPSS ^ PPS0_HAS_PPS1 ^ *ta1 };
	static const uint8_t keep_default[] = { PPSS, 0, PPSS };
	uint8_t bytes[PPS_MAX];
	struct writer answer = WRITER_OF_ARRAY(bytes);
	int ret = serial_line_send(line, BYTES_OF_ARRAY(request), err);

	ret = ret ?: serial_line_receive(line, 2, &answer, err);
	ret = ret   ?:
		      serial_line_receive(line, last_byte(&answer) & PPS0_HAS_PPS1 ? 2 : 1, &answer,
					  err);
	if (ret)
		return error_prefix(err, ret, "PPS");

	if (bytes_equal(writer_bytes(&answer), BYTES_OF_ARRAY(keep_default)))
		*ta1 = DEFAULT_TA1;
	else if (!bytes_equal(writer_bytes(&answer), BYTES_OF_ARRAY(request)))
		return error_set(err, -EPROTO, "PPS: the card's answer does not match the request");
	return 0;
}

static unsigned long baud_of(const struct serial_line *line, uint8_t ta1)
{
	return line->clock_hz * di_table[ta1 & LOW_HALF] / fi_table[ta1 >> 4];
}

/* The card's F with the largest D, up to the card's, that the line can keep up with. */
static uint8_t best_proposal(const struct serial_line *line, uint8_t ta1)
{
	uint8_t best = DEFAULT_TA1;

	for (uint8_t di = 1; di_table[di]; di++) {
		uint8_t proposal = (ta1 & ~LOW_HALF) | di;
		unsigned long baud = baud_of(line, proposal);

		if (di_table[di] <= di_table[ta1 & LOW_HALF] && baud <= line->max_baud &&
		    baud > baud_of(line, best))
			best = proposal;
	}
	return best;
}

static int negotiate_speed(struct serial_connection *serial, struct atr_offer offer,
			   struct error *err)
{
	unsigned int f, d;
	char text[80];
	int ret = 0;

	if (offer.ta1 == DEFAULT_TA1 || !fi_table[offer.ta1 >> 4] ||
	    !di_table[offer.ta1 & LOW_HALF])
		return 0;
	if (!offer.specific_mode) {
		offer.ta1 = best_proposal(&serial->line, offer.ta1);
		ret = exchange_pps(&serial->line, &offer.ta1, err);
	}
	if (ret)
		return ret;

	f = fi_table[offer.ta1 >> 4];
	d = di_table[offer.ta1 & LOW_HALF];
	snprintf(text, sizeof(text), "speed agreed: F = %u, D = %u, %lu baud", f, d,
		 baud_of(&serial->line, offer.ta1));
	if (serial->log.log)
		serial->log.log(serial->log.context, text);
	return serial_line_set_speed(&serial->line, f, d, err);
}

static int serial_reset(struct connection *connection, struct atr *atr, struct error *err)
{
	struct serial_connection *serial = serial_of(connection);
	struct atr_offer offer = { .ta1 = DEFAULT_TA1 };
	struct writer out = WRITER_OF_ARRAY(atr->bytes);
	int ret = serial_line_reset(&serial->line, err);

	ret = ret ?: receive_atr(&serial->line, &out, &offer, err);
	atr->len = out.len;
	return ret ?: negotiate_speed(serial, offer, err);
}

/* The data bytes of one command, whichever way they flow. */
struct transfer {
	bool is_outgoing;
	size_t left;
	struct reader to_send;
	struct writer received;
};

static int transfer_bytes(struct serial_line *line, struct transfer *transfer, size_t len,
			  struct error *err)
{
	if (!transfer->left)
		return error_set(err, -EPROTO, "the card asks for more data than the command has");
	transfer->left -= len;
	if (transfer->is_outgoing)
		return serial_line_send(line, read_bytes(&transfer->to_send, len), err);
	return serial_line_receive(line, len, &transfer->received, err);
}

static bool is_sw1(uint8_t byte)
{
	return byte != PROCEDURE_NULL && (byte >> 4 == 0x6 || byte >> 4 == 0x9);
}

/* Clause 10.3.3 */
static int follow_procedure_bytes(struct serial_line *line, uint8_t ins, struct transfer *transfer,
				  struct error *err)
{
	uint8_t one_byte_ack = ~ins;
	int ret = 0;

	while (!ret) {
		uint8_t byte;
		struct writer procedure = writer_of(&byte, 1);

		ret = serial_line_receive(line, 1, &procedure, err);
		if (ret || byte == PROCEDURE_NULL)
			continue;
		if (is_sw1(byte)) {
			write_u8(&transfer->received, byte);
			return serial_line_receive(line, 1, &transfer->received, err);
		}
		if (byte != ins && byte != one_byte_ack)
			return error_set(err, -EPROTO,
					 "the card sends %02X, which is no procedure byte", byte);
		ret = transfer_bytes(line, transfer, byte == ins ? transfer->left : 1, err);
	}
	return ret;
}

static int serial_transmit(struct connection *connection, struct bytes command,
			   struct response *response, struct error *err)
{
	struct serial_line *line = &serial_of(connection)->line;
	struct transfer transfer = { .received = WRITER_OF_ARRAY(response->bytes) };
	uint8_t tpdu[APDU_COMMAND_MAX];
	struct writer out = WRITER_OF_ARRAY(tpdu);
	struct apdu apdu;
	int ret;

	if (!apdu_parse(&apdu, command))
		return error_set(err, -EINVAL, "the command's length does not agree with its P3");
	apdu_write(&out, &apdu);
	transfer.is_outgoing = apdu.data.len;
	transfer.left = apdu.data.len ?: apdu_le(&apdu);
	transfer.to_send = reader_of(apdu.data);

	ret = serial_line_send(line, bytes_of(tpdu, APDU_HEADER_SIZE), err);
	ret = ret ?: follow_procedure_bytes(line, apdu.ins, &transfer, err);
	response->len = transfer.received.len;
	return ret;
}

static void serial_close(struct connection *connection)
{
	serial_line_close(&serial_of(connection)->line);
	free(serial_of(connection));
}

static const struct connection_ops serial_ops = { serial_reset, serial_transmit, serial_close };

int connect_serial(const char *description, struct link_log log, struct connection **connection,
		   struct error *err)
{
	struct serial_connection *serial = calloc(1, sizeof(*serial));
	int ret;

	if (!serial)
		return error_no_memory(err);
	serial->connection.ops = &serial_ops;
	serial->log = log;
	ret = serial_line_open(&serial->line, description, err);
	if (ret)
		serial_close(&serial->connection);
	else
		*connection = &serial->connection;
	return ret;
}
