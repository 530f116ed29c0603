// SPDX-License-Identifier: MIT
/*
 * The commands of the issuer security domain, and the way from each to its operation: secure
 * messaging, the right to use it, and the status word and reason of a refusal.
 */
#include "runtime/gp/open.h"
#include "runtime/gp/request.h"
#include "runtime/gp/secure_channel.h"

/* Tables 11-1 and 11-2 */
enum operation_flags {
	WITHOUT_AUTHENTICATION = BIT(0),
	WHEN_LOCKED = BIT(1),
	WHEN_TERMINATED = BIT(2),
};

static const struct operation {
	const char *name;
	isd_operation *run;
	uint8_t ins;
	uint8_t flags;
} operations[] = {
	{ "DELETE", isd_delete, INS_DELETE, 0 },
	{ "GET DATA", isd_get_data, INS_GET_DATA,
	  WITHOUT_AUTHENTICATION | WHEN_LOCKED | WHEN_TERMINATED },
	{ "GET STATUS", isd_get_status, INS_GET_STATUS, WHEN_LOCKED },
	{ "INSTALL", isd_install, INS_INSTALL, 0 },
	{ "LOAD", isd_load_block, INS_LOAD, 0 },
	{ "PUT KEY", isd_put_key, INS_PUT_KEY, 0 },
	{ "SET STATUS", isd_set_status, INS_SET_STATUS, WHEN_LOCKED },
	{ "STORE DATA", isd_store_data, INS_STORE_DATA, 0 },
};

/* @ins is that of a row whose handler is run_operation(). */
static const struct operation *find_operation(uint8_t ins)
{
	const struct operation *operation = operations;

	while (operation->ins != ins)
		operation++;
	return operation;
}

static uint16_t status_word_of(int ret)
{
	switch (-ret) {
	case 0:
		return SW_OK;
	case EACCES:
		return SW_SECURITY_NOT_SATISFIED;
	case EEXIST:
	case EBUSY:
	case EPERM:
		return SW_CONDITIONS_NOT_SATISFIED;
	case ENOENT:
		return SW_REFERENCED_DATA_NOT_FOUND;
	case ENOSPC:
	case ENOMEM:
		return SW_NOT_ENOUGH_MEMORY;
	case EPROTO:
		return SW_INCORRECT_P1_P2;
	default:
		return SW_WRONG_DATA;
	}
}

static uint16_t report_refusal(struct card *card, const char *command, uint16_t sw,
			       const struct error *err)
{
	card_log(card, GP_LOG_PREFIX "%s refused with %04X: %s", command, sw, err->text);
	return sw;
}

/* A host that asks for what may not exist has done nothing wrong. */
static bool is_empty_answer(const struct apdu *apdu, uint16_t sw)
{
	return sw == SW_REFERENCED_DATA_NOT_FOUND &&
	       (apdu->ins == INS_GET_DATA || apdu->ins == INS_GET_STATUS);
}

static uint16_t check_and_run(const struct operation *operation, struct isd_request *request,
			      struct error *err)
{
	enum gp_card_state state = isd_settings(request->card)->card_state;
	int ret;

	if (!request->session->scp.level && !(operation->flags & WITHOUT_AUTHENTICATION))
		return error_set(err, SW_SECURITY_NOT_SATISFIED, "no secure channel is open");
	if (state == GP_CARD_TERMINATED && !(operation->flags & WHEN_TERMINATED))
		return error_set(err, SW_FUNCTION_NOT_SUPPORTED, "the card is terminated");
	if (state == GP_CARD_LOCKED && !(operation->flags & WHEN_LOCKED))
		return error_set(err, SW_FUNCTION_NOT_SUPPORTED, "the card is locked");

	ret = operation->run(request, err);
	return request->sw ? request->sw : status_word_of(ret);
}

static uint16_t run_operation(struct session *session, const struct apdu *apdu, struct writer *out)
{
	const struct operation *operation = find_operation(apdu->ins);
	bool is_remote = session->origin == FROM_REMOTE;
	struct isd_request request = {
		.card = session->card,
		.session = isd_session_of(session->card,
					  is_remote ? REMOTE_CHANNEL : session->channel),
		.is_remote = is_remote,
		.apdu = *apdu,
		.out = out,
	};
	uint8_t plain[APDU_LC_MAX];
	struct error err = { "" };
	uint16_t sw = SW_OK;

	if (!request.session)
		return SW_NOT_ENOUGH_MEMORY;
	if (!is_remote)
		sw = secure_channel_unwrap(request.session, &request.apdu, plain, &err);
	else if (cla_has_secure_messaging(apdu->cla))
		return SW_SECURE_MESSAGING_NOT_SUPPORTED;
	if (sw == SW_OK)
		sw = check_and_run(operation, &request, &err);

	request.session->refusal = err;
	if (sw_is_error(sw)) {
		out->len = 0;
		if (!is_empty_answer(apdu, sw))
			report_refusal(session->card, operation->name, sw, &err);
	}
	return scp_wrap_response(&request.session->scp, out, sw) ? SW_TECHNICAL_PROBLEM : sw;
}

static uint16_t initiate_secure_channel(struct session *session, const struct apdu *apdu,
					struct writer *out)
{
	struct card *card = session->card;
	struct isd_session *isd = isd_session_of(card, session->channel);
	struct error err;
	uint16_t sw;

	if (!isd)
		return SW_NOT_ENOUGH_MEMORY;
	if (isd_settings(card)->card_state == GP_CARD_TERMINATED)
		return SW_FUNCTION_NOT_SUPPORTED;

	sw = secure_channel_initiate(card, isd, gp_isd_aid(card), apdu, out, &err);
	return sw == SW_OK ? sw : report_refusal(card, "secure channel", sw, &err);
}

/* Clause 11.9.3. The dispatcher has done the selecting, unless the name is another's. */
static uint16_t answer_select(struct session *session, const struct apdu *apdu, struct writer *out)
{
	struct bytes aid = aid_bytes(gp_isd_aid(session->card));
	size_t fci;
	size_t proprietary;

	if (apdu->p1 != P1_SELECT_BY_NAME || !bytes_start_with(aid, apdu->data))
		return SW_FILE_NOT_FOUND;

	fci = tlv_open(out, GP_TAG_FCI);
	tlv_write(out, GP_TAG_DF_NAME, aid);
	proprietary = tlv_open(out, GP_TAG_FCI_PROPRIETARY);
	tlv_write_number(out, GP_TAG_COMMAND_DATA_MAX, APDU_LC_MAX, 1);
	tlv_close(out, proprietary);
	tlv_close(out, fci);

	switch (isd_settings(session->card)->card_state) {
	case GP_CARD_LOCKED:
		return SW_SELECTED_FILE_INVALIDATED;
	case GP_CARD_TERMINATED:
		return SW_SELECTED_FILE_TERMINATED;
	default:
		return SW_OK;
	}
}

static bool has_no_data(const struct apdu *apdu)
{
	return !cla_has_secure_messaging(apdu->cla) && apdu_p1p2(apdu) != GP_TAG_APPLICATION_LIST;
}

#define ANY_ORIGIN (COMMAND_REMOTE | COMMAND_SECURE)

/* An R-MAC gives every command response data, and a C-MAC gives each command data. */
const struct command gp_isd_commands[] = {
	{ CLASS_ISO, INS_SELECT, CASE_4, 0, answer_select, NULL },
	{ CLASS_PROPRIETARY, INS_INITIALIZE_UPDATE, CASE_4, 0, initiate_secure_channel, NULL },
	{ CLASS_PROPRIETARY, INS_EXTERNAL_AUTHENTICATE, CASE_3, COMMAND_SECURE,
	  initiate_secure_channel, NULL },
	{ CLASS_ISO | CLASS_PROPRIETARY, INS_GET_DATA, CASE_2, ANY_ORIGIN, run_operation,
	  has_no_data },
	{ CLASS_ISO | CLASS_PROPRIETARY, INS_GET_DATA, CASE_4, ANY_ORIGIN, run_operation, NULL },
	{ CLASS_PROPRIETARY, INS_DELETE, CASE_4, ANY_ORIGIN, run_operation, NULL },
	{ CLASS_PROPRIETARY, INS_GET_STATUS, CASE_4, ANY_ORIGIN, run_operation, NULL },
	{ CLASS_PROPRIETARY, INS_INSTALL, CASE_4, ANY_ORIGIN, run_operation, NULL },
	{ CLASS_PROPRIETARY, INS_LOAD, CASE_4, ANY_ORIGIN, run_operation, NULL },
	{ CLASS_PROPRIETARY, INS_PUT_KEY, CASE_4, ANY_ORIGIN, run_operation, NULL },
	{ CLASS_PROPRIETARY, INS_SET_STATUS, CASE_4, ANY_ORIGIN, run_operation, NULL },
	{ CLASS_PROPRIETARY, INS_STORE_DATA, CASE_4, ANY_ORIGIN, run_operation, NULL },
	{ 0 },
};
