// SPDX-License-Identifier: MIT
#include "lib/connection.h"

int connection_reset(struct connection *connection, struct error *err)
{
	return connection->ops->reset(connection, &connection->atr, err);
}

int connection_transmit(struct connection *connection, struct bytes command,
			struct response *response, struct error *err)
{
	return connection->ops->transmit(connection, command, response, err);
}

static int encode(const struct apdu *apdu, struct writer *out, struct error *err)
{
	apdu_write(out, apdu);
	if (out->overflow)
		return error_set(err, -EMSGSIZE, "a command carries at most %d bytes, not %zu",
				 APDU_LC_MAX, apdu->data.len);
	return 0;
}

int connection_transmit_apdu(struct connection *connection, const struct apdu *apdu,
			     struct response *response, struct error *err)
{
	uint8_t command[APDU_COMMAND_MAX];
	struct writer out = WRITER_OF_ARRAY(command);
	int ret = encode(apdu, &out, err);

	return ret ?: connection_transmit(connection, writer_bytes(&out), response, err);
}

/* TS 102 221 clause 7.3.1.1.5: on 6Cxx, repeat the header with that length. */
static int transmit_with_right_le(struct connection *connection, struct bytes command,
				  struct response *response, struct error *err)
{
	struct apdu apdu;
	int ret = connection_transmit(connection, command, response, err);

	if (ret || !SW_IS(response_sw(response), SW_WRONG_LE))
		return ret;
	if (!apdu_parse(&apdu, command) || apdu.data.len)
		return 0;
	apdu.p3 = SW2(response_sw(response));
	return connection_transmit_apdu(connection, &apdu, response, err);
}

static bool is_success(uint16_t sw)
{
	return sw == SW_OK || SW_IS(sw, SW_PROACTIVE_PENDING);
}

/* ISO/IEC 7816-3 clause 12.2, cases 3E and 4E. An ENVELOPE without data ends the command. */
static int transmit_in_envelopes(struct connection *connection, struct bytes command,
				 struct response *response, struct error *err)
{
	struct apdu envelope = { .cla = cla_on_channel(CLA_ISO, cla_channel(command.data[0])),
				 .ins = INS_ENVELOPE };
	struct reader in = reader_of(command);
	int ret;

	do {
		envelope.data = read_bytes(&in, MIN(in.left, APDU_LC_MAX));
		ret = connection_transmit_apdu(connection, &envelope, response, err);
	} while (!ret && envelope.data.len && is_success(response_sw(response)));
	return ret;
}

static uint8_t get_response_class(uint8_t cla)
{
	return cla == CLA_GSM ? CLA_GSM : cla_on_channel(CLA_ISO, cla_channel(cla));
}

int connection_exchange(struct connection *connection, struct bytes command, struct writer *data,
			uint16_t *sw, struct error *err)
{
	uint8_t get_response[] = { CLA_ISO, INS_GET_RESPONSE, 0, 0, 0 };
	struct response response;

	if (command.len)
		get_response[0] = get_response_class(command.data[0]);

	for (bool first = true;; first = false) {
		int ret = apdu_is_long(command) ?
				  transmit_in_envelopes(connection, command, &response, err) :
				  transmit_with_right_le(connection, command, &response, err);

		if (ret)
			return ret;
		write_bytes(data, response_data(&response));
		if (data->overflow)
			return error_set(err, -EMSGSIZE,
					 "the card's answer is longer than %zu bytes", data->size);
		*sw = response_sw(&response);
		if (!SW_IS(*sw, SW_BYTES_AVAILABLE) && !SW_IS(*sw, SW_GSM_BYTES_AVAILABLE))
			return 0;
		/* A card that promises data and gives none would keep us here for ever. */
		if (!first && !response_data(&response).len)
			return 0;
		get_response[APDU_HEADER_SIZE - 1] = SW2(*sw);
		command = BYTES_OF_ARRAY(get_response);
	}
}

int connection_exchange_apdu(struct connection *connection, const struct apdu *apdu,
			     struct writer *data, uint16_t *sw, struct error *err)
{
	uint8_t command[APDU_COMMAND_MAX];
	struct writer out = WRITER_OF_ARRAY(command);
	int ret = encode(apdu, &out, err);

	return ret ?: connection_exchange(connection, writer_bytes(&out), data, sw, err);
}

void connection_close(struct connection *connection)
{
	if (connection)
		connection->ops->close(connection);
}

int atr_from_link(struct atr *atr, struct bytes bytes, struct error *err)
{
	if (bytes.len < ATR_MIN || bytes.len > ATR_MAX)
		return error_set(err, -EPROTO, "the card gave an ATR of %zu bytes", bytes.len);
	atr->len = bytes.len;
	memcpy(atr->bytes, bytes.data, bytes.len);
	return 0;
}

int response_from_link(struct response *response, struct bytes bytes, struct error *err)
{
	if (bytes.len < sizeof(uint16_t) || bytes.len > APDU_RESPONSE_MAX)
		return error_set(err, -EPROTO, "the card gave a response of %zu bytes", bytes.len);
	response->len = bytes.len;
	memcpy(response->bytes, bytes.data, bytes.len);
	return 0;
}
