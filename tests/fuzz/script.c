// SPDX-License-Identifier: MIT
/*
 * "uicc run". The first part of an input is a script. It runs on the card with applets, or, if
 * there are more parts, on a card that sends those as its proactive commands. No host is allowed.
 */
#include "tools/runner/script.h"
#include "lib/cat/constants.h"
#include "lib/tlv.h"
#include "tests/fuzz/support/cards.h"
#include "tools/document/text_file.h"

struct proactive_card {
	struct connection connection;
	struct reader parts;
	unsigned int commands;
};

static struct fuzz_card original;

void fuzz_set_up(void)
{
	fuzz_card_new_with_applets(&original);
}

/* A part is the value of a proactive command, or of a verdict if it answers an envelope. */
static void take_part(struct reader *parts, uint8_t tag, struct response *response)
{
	uint8_t data[APDU_LE_MAX];
	struct writer out = WRITER_OF_ARRAY(data);
	struct bytes value = NO_BYTES;

	next_part(parts, &value);
	write_u8(&out, tag);
	tlv_write_length(&out, value.len);
	write_bytes(&out, value);
	response_set(response, writer_bytes(&out), SW_OK);
}

static int transmit(struct connection *connection, struct bytes command, struct response *response,
		    struct error *err)
{
	struct proactive_card *card = container_of(connection, struct proactive_card, connection);
	struct apdu apdu = { 0 };

	if (++card->commands > FUZZ_COMMANDS_MAX)
		return error_set(err, -EIO, "too many commands");

	apdu_parse(&apdu, command);
	if (apdu.ins == INS_FETCH)
		take_part(&card->parts, CAT_BER_PROACTIVE_COMMAND, response);
	else if (apdu.ins == INS_ENVELOPE && card->parts.left)
		take_part(&card->parts, read_u8(&card->parts), response);
	else if (apdu.ins == INS_SELECT)
		response_set(response, NO_BYTES, SW_FILE_NOT_FOUND);
	else if (card->parts.left && *card->parts.next != FUZZ_SEPARATOR[0])
		response_set(response, NO_BYTES, SW_PROACTIVE_PENDING | UINT8_MAX);
	else /* An empty part ends the proactive session. */
		take_part(&card->parts, 0, response);
	return 0;
}

static int reset(struct connection *connection, struct atr *atr, struct error *err)
{
	*atr = card_default_settings.atr;
	return 0;
}

static void run(const struct script *script, struct connection *card, enum report_style style)
{
	struct terminal *terminal = terminal_new(card);
	struct error err = { "" };

	check(terminal);
	succeeded(script_run(script, terminal, style, discard, &err), &err);
	terminal_free(terminal);
}

void fuzz_one(struct bytes input)
{
	static const struct connection_ops ops = { .reset = reset, .transmit = transmit };
	struct proactive_card proactive = { .connection.ops = &ops, .parts = reader_of(input) };
	enum report_style style = input.len % 2 ? REPORT_TAP : REPORT_CONVERSATION;
	struct bytes file = NO_BYTES;
	struct error err = { "" };
	struct script *script;
	struct fuzz_card card;
	char *text;
	int ret;

	next_part(&proactive.parts, &file);
	if (!succeeded(text_file_read(write_file("input", file), file.len, &text, &err), &err))
		return;
	ret = script_parse("input", text, &script, &err);
	free(text);
	if (!succeeded(ret, &err))
		return;

	if (proactive.parts.left) {
		run(script, &proactive.connection, style);
	} else {
		fuzz_card_copy(&card, &original);
		run(script, &card.terminal.connection, style);
		fuzz_card_release(&card);
	}
	script_free(script);
}
