// SPDX-License-Identifier: MIT
/* The toolkit's commands: TS 102 221 clause 11.2, and TS 51.011 clauses 9.2.19 to 9.2.22. */
#include "runtime/cat/cat.h"
#include "toolkit/envelope.h"

/* TS 51.011 has no status words for wrong data or a command out of turn. */
static uint16_t refuse(const struct apdu *apdu, uint16_t sw)
{
	return apdu->cla == CLA_GSM ? SW_TECHNICAL_PROBLEM : sw;
}

/* They have no parameters, and come on the basic channel only. */
static uint16_t check_header(const struct session *session, const struct apdu *apdu)
{
	if (session->channel)
		return SW_CHANNEL_NOT_SUPPORTED;
	if (apdu_p1p2(apdu))
		return apdu->cla == CLA_GSM ? SW_WRONG_PARAMETERS : SW_INCORRECT_P1_P2;
	return SW_OK;
}

static uint16_t terminal_profile(struct session *session, const struct apdu *apdu,
				 struct writer *out)
{
	uint16_t sw = check_header(session, apdu);

	if (sw == SW_OK)
		toolkit_terminal_profile(cat_toolkit(session->card), apdu->data);
	return sw;
}

static uint16_t fetch(struct session *session, const struct apdu *apdu, struct writer *out)
{
	struct toolkit *toolkit = cat_toolkit(session->card);
	size_t size = toolkit_pending_size(toolkit);
	uint16_t sw = check_header(session, apdu);

	if (sw != SW_OK)
		return sw;
	if (!size)
		return refuse(apdu, SW_CONDITIONS_NOT_SATISFIED);
	if (!session_expects(session, apdu, size))
		return session_wrong_le(apdu, size);

	toolkit_fetch(toolkit, out);
	return SW_OK;
}

static uint16_t terminal_response(struct session *session, const struct apdu *apdu,
				  struct writer *out)
{
	uint16_t sw = check_header(session, apdu);

	if (sw != SW_OK)
		return sw;
	if (!toolkit_terminal_response(cat_toolkit(session->card), apdu->data))
		return refuse(apdu, SW_CONDITIONS_NOT_SATISFIED);
	return SW_OK;
}

static uint16_t envelope(struct session *session, const struct apdu *apdu, struct writer *out)
{
	struct cat *cat = session->card->cat;
	const struct cat_extension *extension = cat->extension;
	struct reader in = reader_of(apdu->data);
	uint16_t sw = check_header(session, apdu);
	struct tlv tlv;

	if (sw != SW_OK)
		return sw;
	if (!apdu->data.len)
		return SW_WRONG_LENGTH;
	if (!tlv_next(&in, TLV_BYTE_TAG, &tlv))
		return refuse(apdu, SW_WRONG_DATA);

	if (extension && extension->claims && extension->claims(tlv.tag)) {
		cat->envelope_session = session;
		sw = extension->envelope(session, apdu, &tlv);
		if (sw == SW_OK)
			cat->envelope = ENVELOPE_OF_EXTENSION;
		return sw;
	}

	cat->outcome = (struct toolkit_outcome){ .response = WRITER_OF_ARRAY(cat->response) };
	if (!toolkit_envelope(&cat->toolkit, tlv.tag, tlv.value, &cat->outcome))
		return SW_TOOLKIT_BUSY;
	cat->envelope = ENVELOPE_OF_TOOLKIT;
	return SW_OK;
}

/* TS 102 241 clauses 6.1.1 and 6.5 */
uint16_t cat_respond(const struct apdu *apdu, const struct toolkit_outcome *outcome,
		     struct writer *out)
{
	if (!outcome->posted)
		return outcome->exception == SW_TOOLKIT_BUSY ? SW_TOOLKIT_BUSY : SW_OK;

	write_bytes(out, writer_bytes(&outcome->response));
	if (outcome->success)
		return SW_OK;
	return apdu->cla == CLA_GSM ? SW_GSM_DOWNLOAD_ERROR : SW_WARNING_UNCHANGED;
}

uint16_t cat_complete_command(struct card *card, const struct apdu *apdu, struct writer *out,
			      uint16_t sw)
{
	struct cat *cat = card->cat;

	switch (cat->envelope) {
	case ENVELOPE_OF_TOOLKIT:
		return cat_respond(apdu, &cat->outcome, out);
	case ENVELOPE_OF_EXTENSION:
		return cat->extension->respond(cat->envelope_session, apdu, out);
	default:
		return sw;
	}
}

#define CLASSES (CLASS_PROPRIETARY | CLASS_GSM)

const struct command cat_commands[] = {
	{ CLASSES, INS_TERMINAL_PROFILE, CASE_3, 0, terminal_profile, NULL },
	{ CLASSES, INS_FETCH, CASE_2, 0, fetch, NULL },
	{ CLASSES, INS_TERMINAL_RESPONSE, CASE_3, 0, terminal_response, NULL },
	{ CLASSES, INS_ENVELOPE, CASE_4, 0, envelope, NULL },
	{ 0 },
};
