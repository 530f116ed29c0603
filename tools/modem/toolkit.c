// SPDX-License-Identifier: MIT
/*
 * The toolkit over AT (TS 27.007 clause 12). The modem only carries: every proactive command
 * goes to the client, and so the client's profile is the whole terminal profile.
 */
#include "tools/modem/internal.h"

/* TS 102 221 clause 11.1.2.2 */
#define STATUS_NO_DATA 0x0c

/* Clause 12.2.1: <profile_storage> */
enum {
	STORAGE_TE = 0,
	STORAGE_UICC = 3
};

/* Clause 12.2.3: <download>. Clause 12.2.4: <activation> and <UICC_state>. */
enum {
	DOWNLOAD_WITH_TE = 1,
	DOWNLOAD_HALT = 2
};
enum {
	ACTIVATION_MAX = 3
};
enum {
	UICC_AWAITS_PIN = 1,
	UICC_ACTIVE = 2
};

/* Clause 12.2.6: <busy> */
enum {
	NOT_BUSY,
	BUSY
};

/* TS 102 223 clause 5.2: what a client with a screen and keys can be taken to do. */
static const uint8_t default_profile[] = {
	0xff, /* 1: downloads, menu selection, timer expiration, call control */
	0xff, /* 2: command result, MO short message control, UCS2 */
	0xff, /* 3: DISPLAY TEXT to REFRESH */
	0x7f, /* 4: SELECT ITEM to PROVIDE LOCAL INFORMATION, without measurements */
	0x00, /* 5: no events */
	0x00, /* 6: likewise */
	0x00, /* 7: no further card readers */
	0x1f, /* 8: timers, date, yes or no, idle text */
};

static void set_profile(struct profile_bytes *profile, struct bytes bytes)
{
	memcpy(profile->data, bytes.data, bytes.len);
	profile->len = bytes.len;
}

void toolkit_default_profile(struct modem *modem)
{
	set_profile(&modem->profile, BYTES_OF_ARRAY(default_profile));
}

static uint16_t send_toolkit_command(struct modem *modem, uint8_t ins, struct bytes data)
{
	const struct apdu apdu = { .cla = CLA_PROPRIETARY, .ins = ins, .data = data };

	return sim_send(modem, &apdu);
}

void toolkit_start(struct modem *modem)
{
	send_toolkit_command(modem, INS_TERMINAL_PROFILE,
			     bytes_of(modem->profile.data, modem->profile.len));
	modem->sim.downloaded = modem->profile;
	modem->sim.toolkit = TOOLKIT_IDLE;
}

void toolkit_poll(struct modem *modem)
{
	const struct apdu status = { .cla = CLA_PROPRIETARY,
				     .ins = INS_STATUS,
				     .p2 = STATUS_NO_DATA };

	sim_send(modem, &status);
}

void toolkit_catch_up(struct modem *modem)
{
	struct sim_session *sim = &modem->sim;
	const struct apdu fetch = { .cla = CLA_PROPRIETARY,
				    .ins = INS_FETCH,
				    .p3 = SW2(sim->proactive_sw) };
	bool announced = sim->proactive_sw;

	if (sim->toolkit == TOOLKIT_OFF || sim->toolkit == TOOLKIT_AWAITS_RESPONSE)
		return;
	if (announced && sim_send(modem, &fetch) == SW_OK) {
		modem_reply(modem, "+CUSATP: \"%s\"", HEX_TEXT(modem->answer, APDU_LE_MAX));
		sim->toolkit = TOOLKIT_AWAITS_RESPONSE;
	} else if (sim->toolkit == TOOLKIT_IN_SESSION) {
		modem_reply(modem, "+CUSATEND");
		sim->toolkit = TOOLKIT_IDLE;
	}
	sim->proactive_sw = 0;
}

static enum at_result read_profile(struct modem *modem, const struct at_request *request)
{
	static const unsigned long storages[] = { STORAGE_TE, STORAGE_UICC };
	const struct profile_bytes *profiles[] = { &modem->profile, &modem->sim.downloaded };
	unsigned long wanted = 0;

	if (at_has(request, 0) && !at_number(request, 0, UINT8_MAX, &wanted))
		return CME_INCORRECT_PARAMETERS;
	if (wanted != STORAGE_TE && wanted != STORAGE_UICC)
		return CME_NOT_SUPPORTED;
	for (size_t i = 0; i < ARRAY_SIZE(storages); i++)
		if (!at_has(request, 0) || wanted == storages[i])
			modem_reply(modem, "+CUSATR: %lu,\"%s\"", storages[i],
				    HEX_TEXT(bytes_of(profiles[i]->data, profiles[i]->len),
					     APDU_LC_MAX));
	return AT_OK;
}

static enum at_result write_profile(struct modem *modem, const struct at_request *request)
{
	uint8_t bytes[APDU_LC_MAX];
	struct writer profile = WRITER_OF_ARRAY(bytes);
	unsigned long storage;

	if (at_has(request, 0) && !at_number(request, 0, STORAGE_TE, &storage))
		return CME_NOT_SUPPORTED;
	if (!at_has(request, 1))
		toolkit_default_profile(modem);
	else if (at_hex(request, 1, &profile))
		set_profile(&modem->profile, writer_bytes(&profile));
	else
		return CME_INCORRECT_PARAMETERS;
	return AT_OK;
}

static enum at_result download_at_start(struct modem *modem, const struct at_request *request)
{
	unsigned long download;

	if (request->form == AT_READ)
		modem_reply(modem, "+CUSATD: %d,0",
			    modem->downloads_at_start ? DOWNLOAD_WITH_TE : DOWNLOAD_HALT);
	else if (at_number(request, 0, DOWNLOAD_HALT, &download))
		modem->downloads_at_start = download == DOWNLOAD_WITH_TE;
	else
		return CME_INCORRECT_PARAMETERS;
	return AT_OK;
}

static enum at_result activate(struct modem *modem, const struct at_request *request)
{
	unsigned long activation = 0;

	if (at_has(request, 0) && !at_number(request, 0, ACTIVATION_MAX, &activation))
		return CME_INCORRECT_PARAMETERS;
	if (activation && modem->sim.toolkit == TOOLKIT_OFF)
		toolkit_start(modem);
	modem_reply(modem, "+CUSATA: %d",
		    sim_pin_state(modem) == AT_OK ? UICC_ACTIVE : UICC_AWAITS_PIN);
	return AT_OK;
}

static enum at_result terminal_response(struct modem *modem, const struct at_request *request)
{
	uint8_t bytes[APDU_LC_MAX];
	struct writer response = WRITER_OF_ARRAY(bytes);

	if (modem->sim.toolkit != TOOLKIT_AWAITS_RESPONSE)
		return CME_NOT_ALLOWED;
	if (!at_hex(request, 0, &response))
		return CME_INCORRECT_PARAMETERS;
	modem->sim.proactive_sw = 0;
	if (send_toolkit_command(modem, INS_TERMINAL_RESPONSE, writer_bytes(&response)) != SW_OK)
		return CME_SIM_FAILURE;
	modem->sim.toolkit = TOOLKIT_IN_SESSION;
	return AT_OK;
}

static enum at_result envelope(struct modem *modem, const struct at_request *request)
{
	uint8_t bytes[APDU_LC_MAX];
	struct writer data = WRITER_OF_ARRAY(bytes);
	const char *answer;
	uint16_t sw;

	if (modem->sim.toolkit == TOOLKIT_OFF)
		return CME_NOT_ALLOWED;
	if (!at_hex(request, 0, &data))
		return CME_INCORRECT_PARAMETERS;
	sw = send_toolkit_command(modem, INS_ENVELOPE, writer_bytes(&data));
	answer = HEX_TEXT(modem->answer, SIM_ANSWER_MAX);

	if (!modem->is_phonesim) {
		modem_reply(modem, "+CUSATE: \"%s\",%d", answer,
			    sw == SW_TOOLKIT_BUSY ? BUSY : NOT_BUSY);
		modem_reply(modem, "+CUSATE2: %d,%d", sw >> 8, SW2(sw));
		return AT_OK;
	}
	if (*answer)
		modem_reply(modem, "+CUSATER: %s", answer);
	if (sw == SW_TOOLKIT_BUSY)
		return CME_SIM_BUSY;
	return sw == SW_OK ? AT_OK : CME_SIM_FAILURE;
}

const struct at_command toolkit_commands[] = {
	{ "+CUSATA", AT_EXECUTE | AT_SET, activate, "(0-3)" },
	{ "+CUSATD", AT_SET | AT_READ, download_at_start, "(0-2),(0)" },
	{ "+CUSATE", AT_SET, envelope, NULL },
	{ "+CUSATR", AT_EXECUTE | AT_SET, read_profile, "(0,3)" },
	{ "+CUSATT", AT_SET, terminal_response, NULL },
	{ "+CUSATW", AT_EXECUTE | AT_SET, write_profile, "(0)" },
	{ 0 },
};
