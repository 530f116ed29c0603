// SPDX-License-Identifier: MIT
#include "tests/fuzz/support/steps.h"

#include "lib/tlv.h"

#define STEPS_MAX	     64
#define COMMAND_DETAILS_SIZE 5

static struct apdu apdu_of(struct bytes command)
{
	struct reader in = reader_of(command);
	struct apdu apdu;

	apdu.cla = read_u8(&in);
	apdu.ins = read_u8(&in);
	apdu.p1 = read_u8(&in);
	apdu.p2 = read_u8(&in);
	apdu.p3 = read_u8(&in);
	apdu.data = read_bytes(&in, MIN(in.left, APDU_LC_MAX));
	if (apdu.data.len)
		apdu.p3 = apdu.data.len;
	return apdu;
}

/* The response's data is valid until the next call. */
static struct bytes exchange(struct fuzz_port *port, const struct apdu *apdu)
{
	static uint8_t data[MANAGER_RESPONSE_MAX];
	struct writer out = WRITER_OF_ARRAY(data);
	struct error err = { "" };
	uint16_t sw;

	if (!succeeded(connection_exchange_apdu(&port->connection, apdu, &out, &sw, &err), &err))
		return NO_BYTES;
	return writer_bytes(&out);
}

void step_command(struct fuzz_port *port, struct bytes command)
{
	const struct apdu apdu = apdu_of(command);

	exchange(port, &apdu);
}

static void step_verbatim(struct fuzz_card *card, struct bytes command)
{
	struct connection *connection = &card->terminal.connection;
	struct response response;
	struct error err;

	connection->ops->transmit(connection, command, &response, &err);
}

static void step_t0(struct fuzz_card *card, struct bytes command)
{
	const struct apdu apdu = apdu_of(command);
	const uint8_t header[] = { apdu.cla, apdu.ins, apdu.p1, apdu.p2, apdu.p3 };
	struct card_port *port = card->terminal.port;
	struct response response;
	struct error err;
	enum card_progress progress = card_header(port, header, &response);

	/* Without data, the terminal gives up with a reset. */
	if (progress == CARD_NEEDS_DATA && apdu.data.len)
		progress = card_data(port, apdu.data, &response);
	fuzz_port_finish(&card->terminal, progress, &response, &err);
}

static void step_manage(struct fuzz_card *card, struct bytes command)
{
	struct card_manager *manager = card->secure.connection ? &card->secure.manager :
								 fuzz_card_manager(card);
	const struct apdu apdu = apdu_of(command);
	uint8_t data[MANAGER_RESPONSE_MAX];
	struct writer out = WRITER_OF_ARRAY(data);
	struct error err = { "" };
	uint16_t sw;

	if (manager)
		succeeded(manager->send(manager, &apdu, &out, &sw, &err), &err);
}

static void send_to_toolkit(struct fuzz_card *card, uint8_t ins, const struct writer *data)
{
	const struct apdu apdu = {
		.cla = CLA_PROPRIETARY,
		.ins = ins,
		.p3 = data->len,
		.data = writer_bytes(data),
	};

	if (!data->overflow)
		exchange(&card->terminal, &apdu);
}

void step_envelope(struct fuzz_card *card, uint8_t tag, struct bytes value)
{
	uint8_t data[APDU_LC_MAX];
	struct writer out = WRITER_OF_ARRAY(data);

	write_u8(&out, tag);
	tlv_write_length(&out, value.len);
	write_bytes(&out, value);
	send_to_toolkit(card, INS_ENVELOPE, &out);
}

bool step_answer(struct fuzz_card *card, struct bytes objects)
{
	const struct apdu fetch = { .cla = CLA_PROPRIETARY, .ins = INS_FETCH };
	struct reader in = reader_of(exchange(&card->terminal, &fetch));
	uint8_t data[APDU_LC_MAX];
	struct writer out = WRITER_OF_ARRAY(data);
	struct tlv command;

	if (!tlv_next(&in, TLV_BER, &command))
		return false;

	write_bytes(&out,
		    bytes_of(command.value.data, MIN(command.value.len, COMMAND_DETAILS_SIZE)));
	write_bytes(&out, objects);
	send_to_toolkit(card, INS_TERMINAL_RESPONSE, &out);
	return true;
}

static void run_step(struct fuzz_card *card, struct reader *in)
{
	struct error err;
	uint8_t tag;

	switch (read_u8(in)) {
	case STEP_VERBATIM:
		step_verbatim(card, read_rest(in));
		break;
	case STEP_T0:
		step_t0(card, read_rest(in));
		break;
	case STEP_TOOL:
		step_command(&card->tool, read_rest(in));
		break;
	case STEP_MANAGE:
		step_manage(card, read_rest(in));
		break;
	case STEP_ENVELOPE:
		tag = read_u8(in);
		step_envelope(card, tag, read_rest(in));
		break;
	case STEP_ANSWER:
		step_answer(card, read_rest(in));
		break;
	case STEP_RESET:
		check_ok(connection_reset(&card->terminal.connection, &err), &err);
		break;
	case STEP_RELOAD:
		fuzz_card_reload(card);
		break;
	default:
		step_command(&card->terminal, read_rest(in));
	}
}

void run_steps(struct fuzz_card *card, struct bytes input)
{
	struct reader parts = reader_of(input);
	struct bytes part;

	for (int count = 0; count < STEPS_MAX && next_part(&parts, &part); count++) {
		struct reader in = reader_of(part);

		run_step(card, &in);
	}
}
