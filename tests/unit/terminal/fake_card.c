// SPDX-License-Identifier: MIT
#include "tests/unit/terminal/fake_card.h"

static bool is_between_sessions(const struct fake_card *card)
{
	return card->commands[card->next] && !strcmp(card->commands[card->next], UNTIL_ENVELOPE);
}

static uint16_t toolkit_status(const struct fake_card *card)
{
	if (!card->commands[card->next] || is_between_sessions(card))
		return SW_OK;
	return SW_PROACTIVE_PENDING | SW2(hex(card->commands[card->next]).len);
}

static void answer_envelope(struct fake_card *card, uint8_t tag, struct response *response)
{
	if (card->busy_envelopes) {
		card->busy_envelopes--;
		response_set(response, NO_BYTES, SW_TOOLKIT_BUSY);
	} else if (tag == CAT_BER_CALL_CONTROL || tag == CAT_BER_MO_SHORT_MESSAGE_CONTROL) {
		response_set(response, hex(card->control_verdict ?: ""), SW_OK);
	} else {
		card->next += is_between_sessions(card);
		response_set(response, NO_BYTES, toolkit_status(card));
	}
}

static void answer(struct fake_card *card, const struct apdu *apdu, struct response *response)
{
	switch (apdu->ins) {
	case INS_FETCH:
		response_set(response, hex(card->commands[card->next]), SW_OK);
		card->next += card->commands[card->next + 1] || !card->repeats_last;
		break;
	case INS_ENVELOPE:
		answer_envelope(card, apdu->data.data[0], response);
		break;
	case INS_TERMINAL_PROFILE:
	case INS_TERMINAL_RESPONSE:
		response_set(response, NO_BYTES, toolkit_status(card));
		break;
	case INS_STATUS:
		response_set(response, NO_BYTES, SW_OK);
		break;
	default:
		response_set(response, NO_BYTES, SW_FILE_NOT_FOUND);
	}
}

static int transmit_to_fake(struct connection *connection, struct bytes command,
			    struct response *response, struct error *err)
{
	struct fake_card *card = container_of(connection, struct fake_card, connection);
	size_t used = strlen(card->log);
	struct apdu apdu;

	assert_true(apdu_parse(&apdu, command));
	if (card->is_sim && apdu.cla != CLA_GSM) {
		response_set(response, NO_BYTES, SW_CLA_NOT_SUPPORTED);
		return 0;
	}
	snprintf(card->log + used, sizeof(card->log) - used, "<%02X>%s", apdu.ins,
		 HEX_TEXT(apdu.data, APDU_LC_MAX));
	answer(card, &apdu, response);
	return 0;
}

static int reset_fake(struct connection *connection, struct atr *atr, struct error *err)
{
	*atr = (struct atr){ 2, { 0x3b, 0x00 } };
	return 0;
}

bool fake_card_run(struct fake_card *card, const char *script)
{
	static const struct connection_ops ops = { .reset = reset_fake,
						   .transmit = transmit_to_fake };
	FILE *report = fmemopen(card->report, sizeof(card->report), "w");
	struct terminal *terminal = terminal_new(&card->connection);
	struct script *parsed;
	struct error err;
	int ret;

	card->connection.ops = &ops;
	assert_int_equal(connection_reset(&card->connection, &err), 0);
	if (card->allowed_host)
		assert_int_equal(
			allow_list_add(&terminal->settings.allowed, card->allowed_host, &err), 0);

	ret = script_parse("test", script, &parsed, &err);
	if (ret)
		fputs(err.text, report);
	else
		ret = script_run(parsed, terminal, card->style, report, &err);

	fclose(report);
	script_free(parsed);
	terminal_free(terminal);
	return !ret;
}

void fake_card_must_pass(struct fake_card *card, const char *script)
{
	if (!fake_card_run(card, script))
		assert_string_equal(card->report, "a script that passes");
}

static const char *find_command(const char *log, uint8_t ins)
{
	char mark[sizeof("<00>")];

	snprintf(mark, sizeof(mark), "<%02X>", ins);
	log = strstr(log, mark);
	return log ? log + strlen(mark) : NULL;
}

size_t fake_card_count(const struct fake_card *card, uint8_t ins)
{
	size_t count = 0;

	for (const char *at = card->log; (at = find_command(at, ins));)
		count++;
	return count;
}

struct bytes fake_card_next(struct fake_card *card, uint8_t ins)
{
	const char *data = find_command(card->log + card->seen, ins);
	char text[HEX_TEXT_SIZE(APDU_LC_MAX)];

	if (!data)
		return NO_BYTES;
	card->seen = data - card->log;
	snprintf(text, sizeof(text), "%.*s", (int)strcspn(data, "<"), data);
	return hex(text);
}
