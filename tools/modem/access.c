// SPDX-License-Identifier: MIT
/* Reaching the card's files and applications (TS 27.007 clauses 5.6, 8.17, 8.18 and 8.43 to 8.49). */
#include "lib/fids.h"
#include "lib/text/bcd.h"
#include "tools/modem/internal.h"

#define PATH_MAX_BYTES 16
#define DIGITS_MAX     24

#define MANAGE_CHANNEL_CLOSE 0x80

/* The parameters of +CRSM. Those of +CRLA come one later. */
enum {
	RESTRICTED_COMMAND,
	RESTRICTED_FID,
	RESTRICTED_P1,
	RESTRICTED_P2,
	RESTRICTED_P3,
	RESTRICTED_DATA,
	RESTRICTED_PATH
};

#define ANSWER_TEXT(modem) HEX_TEXT((modem)->answer, SIM_ANSWER_MAX)

static enum at_result imsi(struct modem *modem, const struct at_request *request)
{
	enum at_result state = sim_pin_state(modem);
	char digits[DIGITS_MAX];
	struct reader in;

	if (state != AT_OK)
		return state;
	sim_read_file(modem, FID_CURRENT_ADF, FID_EF_IMSI);
	in = reader_of(modem->answer);

	/* The first half byte is the parity. */
	if (strlen(bcd_decode(read_lv(&in), digits, sizeof(digits))) < 2)
		return CME_SIM_FAILURE;
	modem_reply(modem, "%s", digits + 1);
	modem->sim.imsi_was_read = true;
	return AT_OK;
}

/* Not in the standard, but in most modems. */
static enum at_result iccid(struct modem *modem, const struct at_request *request)
{
	char digits[DIGITS_MAX];

	if (sim_read_file(modem, FID_MF, FID_EF_ICCID) != SW_OK)
		return CME_SIM_FAILURE;
	modem_reply(modem, "+CCID: %s", bcd_decode(modem->answer, digits, sizeof(digits)));
	return AT_OK;
}

static enum at_result discover_applications(struct modem *modem, const struct at_request *request)
{
	uint8_t directory[SIM_ANSWER_MAX];
	struct writer templates = WRITER_OF_ARRAY(directory);

	sim_read_directory(modem, &templates);
	sim_return_to_usim(modem);
	modem_reply(modem, "+CUAD: \"%s\"", HEX_TEXT(writer_bytes(&templates), SIM_ANSWER_MAX));
	return AT_OK;
}

/* A length in characters, then the command. */
static bool take_command(const struct at_request *request, size_t index, struct writer *command,
			 struct apdu *apdu)
{
	unsigned long digits;

	return at_number(request, index, 2 * APDU_COMMAND_MAX, &digits) &&
	       at_hex(request, index + 1, command) && digits == 2 * command->len &&
	       apdu_parse(apdu, writer_bytes(command));
}

static void reply_with_response(struct modem *modem, const char *name, uint16_t sw)
{
	modem_reply(modem, "%s: %zu,\"%s%04X\"", name, 2 * (modem->answer.len + sizeof(sw)),
		    ANSWER_TEXT(modem), sw);
}

static enum at_result generic_access(struct modem *modem, const struct at_request *request)
{
	uint8_t bytes[APDU_COMMAND_MAX];
	struct writer command = WRITER_OF_ARRAY(bytes);
	struct apdu apdu;

	if (!take_command(request, 0, &command, &apdu))
		return CME_INCORRECT_PARAMETERS;
	reply_with_response(modem, request->name, sim_send_raw(modem, writer_bytes(&command)));
	return AT_OK;
}

static void close_channel(struct modem *modem, unsigned int channel)
{
	const struct apdu close = {
		.cla = CLA_ISO, .ins = INS_MANAGE_CHANNEL, .p1 = MANAGE_CHANNEL_CLOSE, .p2 = channel
	};

	sim_send(modem, &close);
	modem->sim.open_channels &= ~BIT(channel);
}

static enum at_result open_session(struct modem *modem, const struct at_request *request)
{
	const struct apdu open = { .cla = CLA_ISO, .ins = INS_MANAGE_CHANNEL, .p3 = 1 };
	uint8_t aid[AID_MAX];
	struct writer name = WRITER_OF_ARRAY(aid);
	unsigned int channel;

	if (!at_hex(request, 0, &name))
		return CME_INCORRECT_PARAMETERS;
	if (sim_send(modem, &open) != SW_OK || modem->answer.len != 1 ||
	    modem->answer.data[0] >= LOGICAL_CHANNELS)
		return CME_MEMORY_FULL;

	channel = modem->answer.data[0];
	if (sim_select_application(modem, channel, writer_bytes(&name)) != SW_OK) {
		close_channel(modem, channel);
		return CME_NOT_FOUND;
	}
	modem->sim.open_channels |= BIT(channel);
	modem_reply(modem, "+CCHO: %u", channel);
	return AT_OK;
}

/* A session's id is the number of its channel. */
static bool take_session(const struct modem *modem, const struct at_request *request,
			 unsigned long *channel)
{
	return at_number(request, 0, LOGICAL_CHANNELS - 1, channel) &&
	       (modem->sim.open_channels & BIT(*channel));
}

static enum at_result close_session(struct modem *modem, const struct at_request *request)
{
	unsigned long channel;

	if (!take_session(modem, request, &channel))
		return CME_INVALID_INDEX;
	close_channel(modem, channel);
	return AT_OK;
}

static enum at_result generic_session_access(struct modem *modem, const struct at_request *request)
{
	uint8_t bytes[APDU_COMMAND_MAX];
	struct writer command = WRITER_OF_ARRAY(bytes);
	unsigned long channel;
	struct apdu apdu;

	if (!take_session(modem, request, &channel))
		return CME_INVALID_INDEX;
	if (!take_command(request, 1, &command, &apdu))
		return CME_INCORRECT_PARAMETERS;
	apdu.cla = cla_on_channel(apdu.cla, channel);
	reply_with_response(modem, request->name, sim_send(modem, &apdu));
	return AT_OK;
}

/* The path leads from the MF, which it may name, to the file's directory. */
static uint16_t select_by_path(struct modem *modem, unsigned int channel, struct bytes path,
			       uint16_t fid)
{
	struct reader in = reader_of(path);
	uint16_t sw = sim_select(modem, channel, FID_MF);

	while (in.left && sw == SW_OK)
		sw = sim_select(modem, channel, read_u16(&in));
	return sw == SW_OK ? sim_select(modem, channel, fid) : sw;
}

static uint16_t select_without_path(struct modem *modem, unsigned int channel, uint16_t fid)
{
	static const uint16_t places[] = { FID_CURRENT_ADF, FID_MF, FID_DF_TELECOM };
	uint16_t sw = SW_FILE_NOT_FOUND;

	for (size_t i = 0; i < ARRAY_SIZE(places) && sw == SW_FILE_NOT_FOUND; i++) {
		uint8_t path[sizeof(places[i])];

		put_be16(path, places[i]);
		sw = select_by_path(modem, channel, BYTES_OF_ARRAY(path), fid);
	}
	return sw;
}

static bool is_restricted_command(uint8_t ins)
{
	static const uint8_t allowed[] = { INS_READ_BINARY,   INS_READ_RECORD,	 INS_GET_RESPONSE,
					   INS_UPDATE_BINARY, INS_UPDATE_RECORD, INS_STATUS,
					   INS_RETRIEVE_DATA, INS_SET_DATA };

	return memchr(allowed, ins, sizeof(allowed));
}

struct restricted_access {
	struct apdu apdu;
	unsigned long fid;
	struct writer data;
	struct writer path;
};

static bool take_byte(const struct at_request *request, size_t index, uint8_t *byte)
{
	unsigned long value = 0;
	bool valid = !at_has(request, index) || at_number(request, index, APDU_LE_MAX, &value);

	*byte = value;
	return valid;
}

static bool take_restricted(const struct at_request *request, size_t first,
			    struct restricted_access *access)
{
	struct apdu *apdu = &access->apdu;

	if (!take_byte(request, first + RESTRICTED_COMMAND, &apdu->ins) ||
	    !take_byte(request, first + RESTRICTED_P1, &apdu->p1) ||
	    !take_byte(request, first + RESTRICTED_P2, &apdu->p2) ||
	    !take_byte(request, first + RESTRICTED_P3, &apdu->p3) ||
	    !is_restricted_command(apdu->ins))
		return false;
	if (apdu->ins != INS_STATUS &&
	    !at_number(request, first + RESTRICTED_FID, UINT16_MAX, &access->fid))
		return false;
	if (at_has(request, first + RESTRICTED_DATA) &&
	    (!at_hex(request, first + RESTRICTED_DATA, &access->data) ||
	     access->data.len != apdu->p3))
		return false;
	apdu->data = writer_bytes(&access->data);
	return !at_has(request, first + RESTRICTED_PATH) ||
	       (at_hex(request, first + RESTRICTED_PATH, &access->path) &&
		access->path.len % 2 == 0);
}

/* GET RESPONSE asks for what the SELECT has given already. */
static uint16_t run_restricted(struct modem *modem, unsigned int channel,
			       struct restricted_access *access)
{
	struct apdu *apdu = &access->apdu;
	bool is_proprietary = apdu->ins == INS_STATUS || apdu->ins == INS_RETRIEVE_DATA ||
			      apdu->ins == INS_SET_DATA;
	uint16_t sw = SW_OK;

	if (apdu->ins != INS_STATUS)
		sw = access->path.len ? select_by_path(modem, channel, writer_bytes(&access->path),
						       access->fid) :
					select_without_path(modem, channel, access->fid);
	if (sw != SW_OK || apdu->ins == INS_GET_RESPONSE)
		return sw;
	apdu->cla = cla_on_channel(is_proprietary ? CLA_PROPRIETARY : CLA_ISO, channel);
	return sim_send(modem, apdu);
}

static enum at_result restricted_access_on(struct modem *modem, const struct at_request *request,
					   size_t first, unsigned int channel)
{
	uint8_t data[APDU_LC_MAX];
	uint8_t path[PATH_MAX_BYTES];
	struct restricted_access access = { .data = WRITER_OF_ARRAY(data),
					    .path = WRITER_OF_ARRAY(path) };
	uint16_t sw;

	if (!take_restricted(request, first, &access))
		return CME_INCORRECT_PARAMETERS;
	sw = run_restricted(modem, channel, &access);
	if (modem->answer.len)
		modem_reply(modem, "%s: %d,%d,\"%s\"", request->name, sw >> 8, SW2(sw),
			    ANSWER_TEXT(modem));
	else
		modem_reply(modem, "%s: %d,%d", request->name, sw >> 8, SW2(sw));
	sim_select(modem, channel, FID_CURRENT_ADF);
	return AT_OK;
}

static enum at_result restricted_access(struct modem *modem, const struct at_request *request)
{
	return restricted_access_on(modem, request, 0, 0);
}

static enum at_result restricted_session_access(struct modem *modem,
						const struct at_request *request)
{
	unsigned long channel;

	if (!take_session(modem, request, &channel))
		return CME_INVALID_INDEX;
	return restricted_access_on(modem, request, 1, channel);
}

const struct at_command access_commands[] = {
	{ "+CCHC", AT_SET, close_session, NULL },
	{ "+CCHO", AT_SET, open_session, NULL },
	{ "+CCID", AT_EXECUTE, iccid, NULL },
	{ "+CGLA", AT_SET, generic_session_access, NULL },
	{ "+CIMI", AT_EXECUTE, imsi, NULL },
	{ "+CRLA", AT_SET, restricted_session_access, NULL },
	{ "+CRSM", AT_SET, restricted_access, NULL },
	{ "+CSIM", AT_SET, generic_access, NULL },
	{ "+CUAD", AT_EXECUTE, discover_applications, NULL },
	{ 0 },
};
