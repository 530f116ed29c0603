// SPDX-License-Identifier: MIT
/* The compact format of remote scripts: commands as T=0 sends them (TS 102 226 clause 5.1). */
#include "runtime/ota/script.h"

/* Table 5.1: the number of commands and the status word. */
#define ANSWER_HEADER_SIZE 3

/* The outcome of the last command. */
struct outcome {
	struct writer data;
	uint16_t sw;
	bool awaits_get_response; /* after a case 4 command; then @sw is what follows the data */
	uint8_t cla;
};

static uint16_t get_response(struct outcome *last, const struct apdu *apdu)
{
	size_t available = last->awaits_get_response ? last->data.len : 0;

	last->data.len = 0;
	if (!available)
		return SW_TECHNICAL_PROBLEM;
	if (apdu->p3 > available)
		return session_wrong_le(apdu, available);
	last->data.len = apdu->p3 ? apdu->p3 : available;
	return last->sw;
}

static void run_next(struct remote_script *script, struct reader *in, struct outcome *last)
{
	const struct command *row;
	struct apdu apdu;

	if (apdu_parse(&apdu, read_bytes(in, APDU_HEADER_SIZE)) && apdu.ins == INS_GET_RESPONSE) {
		last->sw = get_response(last, &apdu);
		last->awaits_get_response = false;
		return;
	}

	*last = (struct outcome){
		.data = writer_of(last->data.data, last->data.size),
		.sw = SW_WRONG_LENGTH,
		.cla = apdu.cla,
	};
	row = in->overrun ? NULL : remote_find(script, &apdu, &last->sw);
	if (!row)
		return;

	if (command_takes_data(row))
		apdu.data = read_bytes(in, apdu.p3);
	last->sw = remote_execute(script, row, &apdu, &last->data);
	last->awaits_get_response = row->command_case == CASE_4 && last->data.len;
}

static void write_answer(struct writer *answer, size_t count, struct outcome *last)
{
	size_t room = writer_room(answer) - MIN(writer_room(answer), ANSWER_HEADER_SIZE);

	if (last->awaits_get_response) {
		last->sw = last->cla == CLA_GSM ? SW_GSM_BYTES_AVAILABLE : SW_BYTES_AVAILABLE;
		last->sw |= (uint8_t)MIN(last->data.len, APDU_LE_MAX);
		last->data = writer_of(NULL, 0);
	}
	write_u8(answer, MIN(count, UINT8_MAX));
	write_u16(answer, remote_truncate(&last->data, room, last->sw));
	write_bytes(answer, writer_bytes(&last->data));
}

void remote_run_compact(struct remote_script *script, struct bytes commands)
{
	uint8_t buffer[RESPONSE_DATA_MAX];
	struct outcome last = { .data = WRITER_OF_ARRAY(buffer), .sw = SW_OK };
	struct reader in = reader_of(commands);
	size_t count = 0;

	for (; in.left && !script_halts_on(last.sw); count++)
		run_next(script, &in, &last);
	write_answer(script->answer, count, &last);
}
