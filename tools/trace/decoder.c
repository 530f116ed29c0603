// SPDX-License-Identifier: MIT
#include "tools/trace/decoder.h"

#include <stdarg.h>

#include "lib/cat/objects.h"
#include "lib/hex.h"
#include "lib/text/text.h"
#include "runtime/fs/tags.h"
#include "runtime/pin/pin.h"
#include "tools/files/coding.h"
#include "tools/trace/instructions.h"

#define INDENT 2

/* TS 51.011 clause 9.2.9, TS 102 221 clauses 11.1.3 and 11.1.17, TS 31.102 clause 7.1.2.1 */
enum {
	GSM_CHV2 = 0x02,

	BINARY_HAS_SFI = 0x80,
	CHANNEL_OPEN = 0x00,

	AUTHENTICATION_SUCCESSFUL = 0xdb,
	SYNCHRONISATION_FAILURE = 0xdc,
};

void exchange_init(struct exchange *exchange, struct bytes command, const struct response *response)
{
	struct apdu *apdu = &exchange->apdu;
	struct reader in = reader_of(command);

	exchange->response = *response;
	exchange->is_malformed = !apdu_parse(apdu, command);
	if (exchange->is_malformed) {
		apdu->cla = read_u8(&in);
		apdu->ins = read_u8(&in);
		apdu->p1 = read_u8(&in);
		apdu->p2 = read_u8(&in);
		apdu->p3 = read_u8(&in);
		apdu->data = read_bytes(&in, MIN(in.left, APDU_LC_MAX));
	}

	in = reader_of(apdu->data);
	read_into(&in, exchange->data, apdu->data.len);
	apdu->data.data = exchange->data;
}

static void reset_channel(struct channel_state *channel)
{
	selection_reset(&channel->selection);
	channel->awaited = CONTENT_UNKNOWN;
}

static void reset_channels(struct decoder *decoder)
{
	for (size_t i = 0; i < LOGICAL_CHANNELS; i++)
		reset_channel(&decoder->channels[i]);
}

void decoder_init(struct decoder *decoder, bool shows_secrets, trace_listener *listener,
		  void *context)
{
	*decoder = (struct decoder){ shows_secrets, listener, .context = context };
	reset_channels(decoder);
}

void decode_reset(struct decoder *decoder, struct bytes atr)
{
	char line[TRACE_LINE_SIZE];

	reset_channels(decoder);
	snprintf(line, sizeof(line), "ATR: %s", HEX_TEXT(atr, ATR_MAX));
	decoder->listener(decoder->context, TRACE_SUMMARY, line);
}

void decoder_detail(struct decoder *decoder, unsigned int depth, const char *format, ...)
{
	char line[TRACE_LINE_SIZE];
	size_t indent = INDENT * depth;
	va_list args;

	memset(line, ' ', indent);
	va_start(args, format);
	vsnprintf(line + indent, sizeof(line) - indent, format, args);
	va_end(args);
	decoder->listener(decoder->context, TRACE_DETAIL, line);
}

static void name_pin(const struct apdu *apdu, struct writer *out)
{
	bool is_gsm = apdu->cla == CLA_GSM;

	if (apdu->p2 == KEY_PIN1 || (is_gsm && !apdu->p2))
		string_printf(out, " (PIN1)");
	else if (apdu->p2 == (is_gsm ? GSM_CHV2 : KEY_PIN2))
		string_printf(out, " (PIN2)");
	else if (apdu->p2 >= KEY_ADM1 && apdu->p2 <= KEY_ADM5)
		string_printf(out, " (ADM%d)", apdu->p2 - KEY_ADM1 + 1);
	else if (apdu->p2 == KEY_UNIVERSAL_PIN)
		string_printf(out, " (universal PIN)");
	else
		string_printf(out, " (key %02X)", apdu->p2);
}

static bool has_sfi_in_p1(const struct apdu *apdu)
{
	return apdu->cla != CLA_GSM && apdu->p1 & BINARY_HAS_SFI;
}

static unsigned int binary_offset(const struct apdu *apdu)
{
	return has_sfi_in_p1(apdu) ? apdu->p2 : apdu_p1p2(apdu);
}

static void name_target(struct selection *selection, const struct apdu *apdu, struct writer *out)
{
	switch (instruction_of(apdu)->target) {
	case TARGET_NONE:
		break;
	case TARGET_SELECTION:
		selection_select(selection, apdu, out);
		break;
	case TARGET_BINARY:
		selection_use_ef(selection, has_sfi_in_p1(apdu) ? apdu->p1 & SFI_MASK : 0, out);
		if (binary_offset(apdu))
			string_printf(out, " at %u", binary_offset(apdu));
		break;
	case TARGET_RECORD:
		selection_use_ef(selection, apdu->p2 >> SFI_SHIFT, out);
		if (apdu->p1)
			string_printf(out, " #%u", apdu->p1);
		break;
	case TARGET_PIN:
		name_pin(apdu, out);
		break;
	}
}

static void summarize(struct decoder *decoder, struct selection *selection,
		      const struct exchange *exchange)
{
	const struct apdu *apdu = &exchange->apdu;
	const char *name = instruction_of(apdu)->name;
	uint16_t sw = response_sw(&exchange->response);
	char line[TRACE_LINE_SIZE], status[TEXT_SIZE];
	struct writer out = string_writer(line, sizeof(line));

	if (name)
		string_printf(&out, "%s", name);
	else
		string_printf(&out, "instruction %02X", apdu->ins);
	name_target(selection, apdu, &out);
	if (cla_channel(apdu->cla))
		string_printf(&out, " on channel %u", cla_channel(apdu->cla));
	if (exchange->is_malformed)
		string_printf(&out, ", malformed");

	string_printf(&out, ": %04X", sw);
	if (*status_describe(sw, status, sizeof(status)))
		string_printf(&out, " %s", status);
	decoder->listener(decoder->context, TRACE_SUMMARY, string_finish(&out));
}

/* Of the data that a command reads or writes. */
static enum content content_of_file(const struct selection *selection, const struct apdu *apdu)
{
	const struct known_file *ef = selection->ef.known;
	enum target target = instruction_of(apdu)->target;

	if (!ef || (target != TARGET_BINARY && target != TARGET_RECORD))
		return CONTENT_UNKNOWN;
	if (ef->coding == CODING_SESSION_KEYS)
		return CONTENT_SECRET;
	if (apdu->ins == INS_SEARCH_RECORD || (target == TARGET_BINARY && binary_offset(apdu)))
		return CONTENT_UNKNOWN;
	return CONTENT_FILE;
}

static enum content response_content(const struct channel_state *channel, const struct apdu *apdu)
{
	switch (apdu->ins) {
	case INS_GET_RESPONSE:
		return channel->awaited;
	case INS_AUTHENTICATE:
		return apdu->cla == CLA_GSM ? CONTENT_SECRET : CONTENT_AUTHENTICATION;
	case INS_FETCH:
		return CONTENT_PROACTIVE_COMMAND;
	}
	return content_of_file(&channel->selection, apdu);
}

/* The part of the command's data that is secret. */
static struct bytes command_secret(const struct decoder *decoder, const struct selection *selection,
				   const struct apdu *apdu)
{
	struct reader text = reader_of(cat_value(apdu->data, CAT_TAG_TEXT_STRING));

	if (instruction_of(apdu)->has_secret_data ||
	    content_of_file(selection, apdu) == CONTENT_SECRET)
		return apdu->data;
	if (apdu->ins != INS_TERMINAL_RESPONSE || !decoder->input_is_hidden)
		return NO_BYTES;
	read_u8(&text);
	return read_rest(&text);
}

/* RES and AUTS go over the air in the clear. The keys that follow RES do not. */
static struct bytes response_secret(enum content content, struct bytes data)
{
	struct reader in = reader_of(data);
	uint8_t tag = read_u8(&in);

	if (content == CONTENT_AUTHENTICATION && tag == SYNCHRONISATION_FAILURE)
		return NO_BYTES;
	if (content == CONTENT_AUTHENTICATION && tag == AUTHENTICATION_SUCCESSFUL) {
		read_lv(&in);
		return read_rest(&in);
	}
	return content == CONTENT_SECRET || content == CONTENT_AUTHENTICATION ? data : NO_BYTES;
}

/* Writes a space and @len bytes in hex. Those that lie in @secret are masked, in @data too. */
static void write_masked(struct writer *out, uint8_t *data, size_t len, struct bytes secret)
{
	size_t first = secret.len ? (size_t)(secret.data - data) : len;

	write_fill(out, ' ', len > 0);
	for (size_t i = 0; i < len; i++) {
		if (i >= first && i - first < secret.len) {
			data[i] = SECRET_MASK;
			write_fill(out, SECRET_MASK, 2);
		} else {
			string_printf(out, "%02X", data[i]);
		}
	}
}

static void show_command(struct decoder *decoder, struct exchange *exchange, struct bytes secret)
{
	const struct apdu *apdu = &exchange->apdu;
	char line[TRACE_LINE_SIZE];
	struct writer out = string_writer(line, sizeof(line));

	string_printf(&out, "  > %02X%02X%02X%02X%02X", apdu->cla, apdu->ins, apdu->p1, apdu->p2,
		      apdu->p3);
	write_masked(&out, exchange->data, apdu->data.len,
		     decoder->shows_secrets ? NO_BYTES : secret);
	decoder->listener(decoder->context, TRACE_BYTES, string_finish(&out));
}

static void show_response(struct decoder *decoder, struct response *response, struct bytes secret)
{
	char line[TRACE_LINE_SIZE];
	struct writer out = string_writer(line, sizeof(line));

	string_printf(&out, "  <");
	write_masked(&out, response->bytes, response_data(response).len,
		     decoder->shows_secrets ? NO_BYTES : secret);
	string_printf(&out, " %04X", response_sw(response));
	decoder->listener(decoder->context, TRACE_BYTES, string_finish(&out));
}

static void decode_file(struct decoder *decoder, const struct known_file *ef, struct bytes data)
{
	char summary[TEXT_SIZE], safe[TRACE_LINE_SIZE];

	if (data.len && file_summary(ef, data, summary, sizeof(summary)))
		decoder_detail(decoder, 1, "%s", utf8_escape_controls(summary, safe, sizeof(safe)));
}

static void show_details(struct decoder *decoder, const struct selection *selection,
			 const struct exchange *exchange, enum content content)
{
	struct bytes answer = response_data(&exchange->response);
	const struct apdu *apdu = &exchange->apdu;

	if (apdu->ins == INS_ENVELOPE)
		decode_envelope(decoder, apdu->data);
	else if (apdu->ins == INS_TERMINAL_RESPONSE)
		decode_terminal_response(decoder, apdu->data);
	else if (content == CONTENT_PROACTIVE_COMMAND)
		decode_proactive_command(decoder, answer);
	else if (content == CONTENT_FILE)
		decode_file(decoder, selection->ef.known, apdu->data.len ? apdu->data : answer);
}

/* TS 102 221 clause 8.7: a channel begins at the MF, or where the one that opened it is. */
static void open_channel(struct decoder *decoder, const struct exchange *exchange)
{
	struct reader assigned = reader_of(response_data(&exchange->response));
	unsigned int number = exchange->apdu.p2 ?: read_u8(&assigned);
	unsigned int origin = cla_channel(exchange->apdu.cla);

	if (!number || number >= LOGICAL_CHANNELS)
		return;
	reset_channel(&decoder->channels[number]);
	if (origin)
		decoder->channels[number].selection = decoder->channels[origin].selection;
}

/* Once a part of the keys has been read, the rest has no tag to go by. */
static enum content remaining_content(enum content content, struct bytes answer)
{
	return content == CONTENT_AUTHENTICATION && answer.len ? CONTENT_SECRET : content;
}

void decode_exchange(struct decoder *decoder, struct exchange *exchange)
{
	const struct apdu *apdu = &exchange->apdu;
	struct channel_state *channel = &decoder->channels[cla_channel(apdu->cla)];
	struct bytes answer = response_data(&exchange->response);
	struct channel_state next = *channel;
	enum content content;

	summarize(decoder, &next.selection, exchange);
	content = response_content(&next, apdu);
	show_command(decoder, exchange, command_secret(decoder, &next.selection, apdu));
	show_response(decoder, &exchange->response, response_secret(content, answer));
	show_details(decoder, &next.selection, exchange, content);

	channel->awaited = remaining_content(content, answer);
	if (!status_is_done(response_sw(&exchange->response)))
		return;
	channel->selection = next.selection;
	if (apdu->ins == INS_MANAGE_CHANNEL && apdu->p1 == CHANNEL_OPEN)
		open_channel(decoder, exchange);
}
