// SPDX-License-Identifier: MIT
/* The terminal's commands to the card (TS 102 221 clause 11, TS 51.011 clause 9). */
#include "tools/terminal/internal.h"

#define STATUS_NO_DATA	   0x0c
#define GSM_STATUS_SIZE	   22
#define SW_WARNING_CHANGED 0x6300

static void note_status(struct terminal *terminal, uint16_t sw)
{
	if (SW_IS(sw, SW_PROACTIVE_PENDING))
		terminal->session.pending = SW2(sw) ? SW2(sw) : APDU_LE_MAX;
}

int link_exchange(struct terminal *terminal, const struct apdu *apdu, struct writer *data,
		  uint16_t *sw, struct error *err)
{
	uint8_t unwanted[CARD_ANSWER_MAX];
	struct writer sink = WRITER_OF_ARRAY(unwanted);
	int ret;

	ret = connection_exchange_apdu(terminal->connection, apdu, data ? data : &sink, sw, err);
	if (!ret)
		note_status(terminal, *sw);
	return ret;
}

int link_send(struct terminal *terminal, uint8_t ins, struct bytes data, uint16_t *sw,
	      struct error *err)
{
	const struct apdu apdu = { terminal->session.cla, ins, 0, 0, data.len, data };

	return link_exchange(terminal, &apdu, NULL, sw, err);
}

int link_envelope(struct terminal *terminal, struct bytes envelope, struct writer *data,
		  uint16_t *sw, struct error *err)
{
	uint8_t cla = terminal->session.cla;
	const struct apdu apdu = { cla, INS_ENVELOPE, 0, 0, envelope.len, envelope };
	struct apdu get_response = { .cla = cla == CLA_GSM ? CLA_GSM : CLA_ISO,
				     .ins = INS_GET_RESPONSE };
	int ret = link_exchange(terminal, &apdu, data, sw, err);
	uint16_t later_sw;

	if (ret)
		return ret;

	/* TS 102 221 clause 7.3.1.1.4: data may wait behind a warning, or a SIM's download error. */
	if (SW_IS(*sw, SW_GSM_DOWNLOAD_ERROR))
		get_response.p3 = SW2(*sw);
	else if (!SW_IS(*sw, SW_WARNING_UNCHANGED) && !SW_IS(*sw, SW_WARNING_CHANGED))
		return 0;
	return link_exchange(terminal, &get_response, data, &later_sw, err);
}

int link_status(struct terminal *terminal, uint8_t indication, struct error *err)
{
	const struct apdu uicc = { CLA_PROPRIETARY, INS_STATUS, indication, .p2 = STATUS_NO_DATA };
	const struct apdu sim = { CLA_GSM, INS_STATUS, .p3 = GSM_STATUS_SIZE };
	uint16_t sw;

	terminal->session.last_poll = terminal->now;
	return link_exchange(terminal, terminal->session.cla == CLA_GSM ? &sim : &uicc, NULL, &sw,
			     err);
}

static struct writer begin_answer(struct terminal *terminal)
{
	terminal->answer_len = 0;
	return writer_of(terminal->answer, CARD_ANSWER_MAX);
}

static void end_answer(struct terminal *terminal, const struct writer *data, uint16_t sw)
{
	put_be16(terminal->answer + data->len, sw);
	terminal->answer_len = data->len + sizeof(sw);
}

static int transmit_raw(struct connection *connection, struct bytes command, struct writer *data,
			uint16_t *sw, struct error *err)
{
	struct response response;
	int ret;

	if (apdu_is_long(command))
		return error_set(err, -EMSGSIZE, "a raw command has at most %d bytes of data",
				 APDU_LC_MAX);
	ret = connection_transmit(connection, command, &response, err);
	if (ret)
		return ret;
	write_bytes(data, response_data(&response));
	*sw = response_sw(&response);
	return 0;
}

int terminal_send_apdu(struct terminal *terminal, struct bytes command, bool raw, struct error *err)
{
	struct writer data = begin_answer(terminal);
	uint16_t sw;
	int ret = raw ? transmit_raw(terminal->connection, command, &data, &sw, err) :
			connection_exchange(terminal->connection, command, &data, &sw, err);

	if (ret)
		return ret;
	note_status(terminal, sw);
	end_answer(terminal, &data, sw);
	return 0;
}

int terminal_send_envelope(struct terminal *terminal, struct bytes envelope, struct error *err)
{
	struct writer data = begin_answer(terminal);
	uint16_t sw;
	int ret;

	if (envelope.len > APDU_LC_MAX)
		return error_set(err, -EINVAL, "an envelope has at most %d bytes, not %zu",
				 APDU_LC_MAX, envelope.len);
	ret = link_envelope(terminal, envelope, &data, &sw, err);
	if (!ret)
		end_answer(terminal, &data, sw);
	return ret;
}

uint16_t terminal_answer_sw(const struct terminal *terminal)
{
	if (!terminal->answer_len)
		return 0;
	return get_be16(terminal->answer + terminal->answer_len - sizeof(uint16_t));
}

bool terminal_answer_is_success(const struct terminal *terminal)
{
	return sw_is_success(terminal_answer_sw(terminal));
}
