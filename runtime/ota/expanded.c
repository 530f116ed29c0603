// SPDX-License-Identifier: MIT
/* The expanded format of remote scripts: a template of TLVs (TS 102 226 clause 5.2). */
#include "lib/tlv.h"
#include "runtime/ota/actions.h"
#include "runtime/ota/script.h"

#define INDEFINITE_LENGTH 0x80
#define END_OF_CONTENTS	  0x0000
#define C_APDU_MIN	  4

/* The most that the template and the count take, and that an R-APDU adds to its data. */
#define TEMPLATE_OVERHEAD 8
#define R_APDU_OVERHEAD	  6

/* Table 5.12 */
enum {
	BAD_UNKNOWN_TAG = 0x01,
	BAD_WRONG_LENGTH = 0x02,
	BAD_LENGTH_NOT_FOUND = 0x03,
};

/* Tables 5.4 and 5.14 */
enum {
	ACTION_SESSION_INDICATION = 0x81,
	ACTION_EARLY_RESPONSE = 0x82,
	ACTION_SUSPENSION_ERROR = 0x01,
};

/* Tables 5.9a and 5.16. No chain is kept across resets. */
enum {
	CHAIN_FIRST = 0x01,
	CHAIN_NEXT = 0x02,
	CHAIN_LAST = 0x03,

	CHAIN_NO_PREVIOUS_SCRIPT = 0x01,
	CHAIN_UNABLE = 0x03,
};

struct expanded {
	struct remote_script *script;
	bool is_indefinite;
	bool is_halted;
	bool chain_goes_on;
	bool has_responded; /* early: what follows is not reported */
	struct bytes error_action;

	size_t count;
	struct writer responses;
	uint16_t unreported_sw; /* of a command without Le, in case it is the last; or 0 */
};

static void halt_with(struct expanded *run, uint8_t tag, uint8_t reason)
{
	if (!run->has_responded) {
		tlv_write_number(&run->responses, tag, reason, 1);
		run->unreported_sw = 0;
	}
	run->is_halted = true;
}

static void write_r_apdu(struct writer *out, struct bytes data, uint16_t sw)
{
	tlv_write_tag(out, SCRIPT_R_APDU);
	tlv_write_length(out, data.len + sizeof(sw));
	write_bytes(out, data);
	write_u16(out, sw);
}

static void report(struct expanded *run, bool has_le, struct writer *data, uint16_t sw)
{
	size_t room = writer_room(&run->responses);

	run->unreported_sw = sw;
	if (!has_le && !run->is_indefinite)
		return;

	if (has_le)
		sw = remote_truncate(data, room - MIN(room, R_APDU_OVERHEAD), sw);
	write_r_apdu(&run->responses, has_le ? writer_bytes(data) : NO_BYTES, sw);
	run->unreported_sw = 0;

	/* Clause 5.2.1.1: the script ends when no other response would fit. */
	if (sw == SW_MORE_DATA_AVAILABLE || writer_room(&run->responses) < R_APDU_OVERHEAD)
		run->is_halted = true;
}

static void run_c_apdu(struct expanded *run, struct bytes command)
{
	uint8_t buffer[RESPONSE_DATA_MAX];
	struct writer data = WRITER_OF_ARRAY(buffer);
	const struct command *row = NULL;
	uint16_t sw = SW_WRONG_LENGTH;
	struct apdu apdu;
	size_t without_le;

	if (command.len < C_APDU_MIN) {
		halt_with(run, SCRIPT_BAD_FORMAT, BAD_WRONG_LENGTH);
		return;
	}
	if (apdu_parse(&apdu, command))
		row = remote_find(run->script, &apdu, &sw);
	if (row)
		sw = remote_execute(run->script, row, &apdu, &data);

	without_le = apdu.data.len ? APDU_HEADER_SIZE + apdu.data.len : C_APDU_MIN;
	if (!run->has_responded)
		report(run, command.len > without_le, &data, sw);
	if (script_halts_on(sw)) {
		ota_perform_action(run->script->session.card, run->error_action);
		run->is_halted = true;
	}
}

/* Clause 5.2.1.2. A script cannot wait for a proactive session to end. */
static void run_immediate_action(struct expanded *run, struct bytes action)
{
	struct card *card = run->script->session.card;
	uint8_t reference = action.len == 1 ? action.data[0] : 0;

	if (!action.len)
		halt_with(run, SCRIPT_BAD_FORMAT, BAD_WRONG_LENGTH);
	else if (reference == ACTION_EARLY_RESPONSE)
		run->has_responded = true;
	else if (reference != ACTION_SESSION_INDICATION)
		ota_perform_action(card, action);
	else if (ota_proactive_session_is_ongoing(card))
		halt_with(run, SCRIPT_IMMEDIATE_ACTION, ACTION_SUSPENSION_ERROR);
}

static void run_chaining(struct expanded *run, struct bytes value)
{
	uint8_t place = value.len == 1 ? value.data[0] : 0;

	run->chain_goes_on = place == CHAIN_FIRST || place == CHAIN_NEXT;
	if (value.len != 1)
		halt_with(run, SCRIPT_BAD_FORMAT, BAD_WRONG_LENGTH);
	else if (place != CHAIN_FIRST && place != CHAIN_NEXT && place != CHAIN_LAST)
		halt_with(run, SCRIPT_CHAINING, CHAIN_UNABLE);
	else if (place != CHAIN_FIRST && !remote_chain_resume(run->script))
		halt_with(run, SCRIPT_CHAINING, CHAIN_NO_PREVIOUS_SCRIPT);
}

static void run_next(struct expanded *run, struct reader *in, bool is_first)
{
	uint8_t tag = read_u8(in);
	struct bytes value;
	size_t len;

	if (!run->has_responded)
		run->count++;
	if (!tlv_read_length(in, &len)) {
		halt_with(run, SCRIPT_BAD_FORMAT, BAD_LENGTH_NOT_FOUND);
		return;
	}
	value = read_bytes(in, len);

	if (in->overrun)
		halt_with(run, SCRIPT_BAD_FORMAT, BAD_WRONG_LENGTH);
	else if (tag == SCRIPT_C_APDU)
		run_c_apdu(run, value);
	else if (tag == SCRIPT_IMMEDIATE_ACTION)
		run_immediate_action(run, value);
	else if (tag == SCRIPT_ERROR_ACTION)
		run->error_action = value;
	else if (tag == SCRIPT_CHAINING && is_first)
		run_chaining(run, value);
	else
		halt_with(run, SCRIPT_BAD_FORMAT, BAD_UNKNOWN_TAG);
}

/* Tables 5.2 and 5.2a. Returns false if the template's length is not that of its contents. */
static bool open_template(struct expanded *run, struct reader *in)
{
	size_t len;

	run->is_indefinite = read_u8(in) == SCRIPT_COMMANDS_INDEFINITE;
	if (!run->is_indefinite)
		return tlv_read_length(in, &len) && len == in->left;

	if (read_u8(in) != INDEFINITE_LENGTH || in->left < sizeof(uint16_t))
		return false;
	in->left -= sizeof(uint16_t);
	return get_be16(in->next + in->left) == END_OF_CONTENTS;
}

/* Tables 5.10 and 5.10a */
static void write_answer(struct expanded *run, struct writer *answer)
{
	size_t mark;

	if (run->is_indefinite) {
		write_u8(answer, SCRIPT_RESPONSES_INDEFINITE);
		write_u8(answer, INDEFINITE_LENGTH);
		write_bytes(answer, writer_bytes(&run->responses));
		write_u16(answer, END_OF_CONTENTS);
		return;
	}

	if (run->unreported_sw)
		write_r_apdu(&run->responses, NO_BYTES, run->unreported_sw);
	mark = tlv_open(answer, SCRIPT_RESPONSES);
	tlv_write_number(answer, SCRIPT_EXECUTED_COUNT, run->count, run->count > INT8_MAX ? 2 : 1);
	write_bytes(answer, writer_bytes(&run->responses));
	tlv_close(answer, mark);
}

void remote_run_expanded(struct remote_script *script, struct bytes commands)
{
	uint8_t responses[OTA_PACKET_MAX];
	size_t room = MIN(writer_room(script->answer), sizeof(responses));
	struct expanded run = {
		.script = script,
		.responses = writer_of(responses, room - MIN(room, TEMPLATE_OVERHEAD)),
	};
	struct reader in = reader_of(commands);

	if (!open_template(&run, &in))
		halt_with(&run, SCRIPT_BAD_FORMAT, BAD_WRONG_LENGTH);
	for (bool is_first = true; in.left && !run.is_halted; is_first = false)
		run_next(&run, &in, is_first);

	remote_chain_end(script);
	if (run.chain_goes_on && !run.is_halted)
		remote_chain_keep(script);
	write_answer(&run, script->answer);
}
