// SPDX-License-Identifier: MIT
#include "runtime/dispatch/outbox.h"

#include <stdlib.h>

void outbox_clear(struct outbox *outbox)
{
	/* It may be session keys. */
	if (outbox->data.len)
		explicit_bzero(outbox->data.data, outbox->data.len);
	if (outbox->data.data != outbox->buffer)
		free(outbox->data.data);
	outbox->data = WRITER_OF_ARRAY(outbox->buffer);
	outbox->sent = 0;
	outbox->state = OUTBOX_EMPTY;
	outbox->style = OUTBOX_STATUS_FIRST;
}

bool outbox_enlarge(struct outbox *outbox, size_t size)
{
	uint8_t *buffer = malloc(size);

	if (buffer)
		outbox->data = writer_of(buffer, size);
	return buffer;
}

static size_t unsent(const struct outbox *outbox)
{
	return outbox->data.len - outbox->sent;
}

/* To an applet, A0 is a class like any other (JCRE table 4-3). */
static bool answers_as_sim(const struct outbox *outbox, const struct apdu *apdu)
{
	return apdu->cla == CLA_GSM && outbox->style == OUTBOX_STATUS_FIRST;
}

static uint16_t wrong_le(const struct outbox *outbox, const struct apdu *apdu)
{
	return (answers_as_sim(outbox, apdu) ? SW_WRONG_LENGTH : SW_WRONG_LE) | unsent(outbox);
}

/* SW2 is 00 for 256 bytes or more. */
static uint16_t bytes_available(const struct outbox *outbox, const struct apdu *apdu)
{
	uint8_t count = unsent(outbox) < APDU_LE_MAX ? unsent(outbox) : 0;

	return (answers_as_sim(outbox, apdu) ? SW_GSM_BYTES_AVAILABLE : SW_BYTES_AVAILABLE) | count;
}

/* ISO/IEC 7816-4 clause 5.6: a command that was aborted has no response data. */
static bool is_error(uint16_t sw)
{
	return sw >= SW_EXECUTION_ERROR && sw <= (SW_TECHNICAL_PROBLEM | 0xff);
}

/* Returns false if there is nothing to hold, having responded. */
static bool hold(struct outbox *outbox, const struct apdu *apdu, uint16_t sw,
		 struct response *response)
{
	bool dropped = outbox->style == OUTBOX_STATUS_FIRST && is_error(sw);

	if (!outbox->data.len || outbox->data.overflow || dropped) {
		response_set(response, NO_BYTES, outbox->data.overflow ? SW_TECHNICAL_PROBLEM : sw);
		return false;
	}
	outbox->command = *apdu;
	outbox->sw = sw;
	return true;
}

/* TS 102 221 clause 7.3.1.1.5.1. A SIM differs: it cuts the response short, and keeps it. */
static void send_part(struct outbox *outbox, const struct apdu *apdu, struct response *response)
{
	struct bytes part = bytes_of(outbox->data.data + outbox->sent, apdu_le(apdu));

	if (part.len > unsent(outbox)) {
		response_set(response, NO_BYTES, wrong_le(outbox, apdu));
		return;
	}
	if (answers_as_sim(outbox, apdu) && outbox->data.len <= APDU_LE_MAX) {
		response_set(response, part, outbox->sw);
		return;
	}
	outbox->sent += part.len;
	outbox->state = unsent(outbox) ? OUTBOX_AWAITS_GET_RESPONSE : OUTBOX_EMPTY;
	response_set(response, part, unsent(outbox) ? bytes_available(outbox, apdu) : outbox->sw);
}

void outbox_send(struct outbox *outbox, const struct apdu *apdu, uint16_t sw,
		 struct response *response)
{
	if (!hold(outbox, apdu, sw, response))
		return;
	if (apdu_le(apdu) > unsent(outbox))
		outbox->state = OUTBOX_AWAITS_RIGHT_LE;
	send_part(outbox, apdu, response);
}

void outbox_announce(struct outbox *outbox, const struct apdu *apdu, uint16_t sw,
		     struct response *response)
{
	if (!hold(outbox, apdu, sw, response))
		return;
	outbox->state = OUTBOX_AWAITS_GET_RESPONSE;
	if (sw == SW_OK || outbox->style == OUTBOX_STATUS_LAST) {
		response_set(response, NO_BYTES, bytes_available(outbox, apdu));
		return;
	}
	if (sw == SW_GSM_DOWNLOAD_ERROR)
		sw |= SW2(bytes_available(outbox, apdu));
	response_set(response, NO_BYTES, sw);
	outbox->sw = SW_OK;
}

static bool repeats_with_right_le(const struct outbox *outbox, const struct apdu *apdu)
{
	const struct apdu *held = &outbox->command;

	return apdu->cla == held->cla && apdu->ins == held->ins &&
	       apdu_p1p2(apdu) == apdu_p1p2(held) && apdu_le(apdu) == unsent(outbox);
}

/* Terminals differ in the class that they give GET RESPONSE, so only its channel counts. */
static bool is_get_response(const struct outbox *outbox, const struct apdu *apdu)
{
	return apdu->ins == INS_GET_RESPONSE && !apdu_p1p2(apdu) &&
	       cla_channel(apdu->cla) == cla_channel(outbox->command.cla);
}

bool outbox_collect(struct outbox *outbox, const struct apdu *apdu, struct response *response)
{
	if (outbox->state == OUTBOX_EMPTY || apdu->data.len)
		return false;
	if (outbox->state == OUTBOX_AWAITS_GET_RESPONSE) {
		if (!is_get_response(outbox, apdu))
			return false;
	} else {
		if (!repeats_with_right_le(outbox, apdu))
			return false;
		outbox->state = OUTBOX_EMPTY;
	}
	send_part(outbox, apdu, response);
	return true;
}
