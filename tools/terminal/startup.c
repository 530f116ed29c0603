// SPDX-License-Identifier: MIT
/* Switching on (TS 31.102 clause 5.1.1), the PIN, and REFRESH (TS 102 223 clause 6.4.7). */
#include "runtime/fs/commands/commands.h"
#include "runtime/fs/tags.h"
#include "runtime/pin/pin.h"
#include "tools/terminal/internal.h"

#define DEFAULT_POLL_INTERVAL (30 * MS_PER_SECOND)

/* TS 102 221 clauses 11.1 and 13.1, and TS 51.011 clause 9.2.1 */
enum {
	SELECT_RETURN_FCP = 0x04,
	SELECT_TERMINATE = 0x40,

	TAG_APPLICATION_TEMPLATE = 0x61,
	TAG_APPLICATION_IDENTIFIER = 0x4f,
	PS_DO_FIRST_KEY = 0x80,

	GSM_CHARACTERISTICS_AT = 13,
	GSM_CHV1_DISABLED = 0x80,

	PIN_MIN = 4,
	PIN_PADDING = 0xff,
};

static const uint8_t ef_dir[] = { 0x2f, 0x00 };
static const uint8_t df_gsm[] = { 0x7f, 0x20 };
static const uint8_t usim_prefix[] = { 0xa0, 0x00, 0x00, 0x00, 0x87, 0x10, 0x02 };

static int select_file(struct terminal *terminal, uint8_t p1, uint8_t p2, struct bytes name,
		       struct writer *data, uint16_t *sw, struct error *err)
{
	const struct apdu apdu = { file_class(terminal), INS_SELECT, p1, p2, name.len, name };

	return link_exchange(terminal, &apdu, data, sw, err);
}

static struct bytes nested_value(struct bytes list, uint32_t outer, uint32_t inner)
{
	struct tlv tlv;

	if (tlv_find(list, TLV_BER, outer, &tlv) && tlv_find(tlv.value, TLV_BER, inner, &tlv))
		return tlv.value;
	return NO_BYTES;
}

/* A card without a USIM in EF.DIR is no error: its toolkit may work all the same. */
static int find_usim(struct terminal *terminal, struct error *err)
{
	struct apdu read = { CLA_ISO, INS_READ_RECORD, .p2 = RECORD_ABSOLUTE };
	uint16_t sw;
	int ret = select_file(terminal, SELECT_BY_PATH_FROM_MF, P2_NO_DATA, BYTES_OF_ARRAY(ef_dir),
			      NULL, &sw, err);

	for (read.p1 = 1; !ret && sw_is_success(sw) && read.p1 < UINT8_MAX; read.p1++) {
		uint8_t buffer[APDU_LE_MAX];
		struct writer record = WRITER_OF_ARRAY(buffer);
		struct bytes aid;

		ret = link_exchange(terminal, &read, &record, &sw, err);
		aid = nested_value(writer_bytes(&record), TAG_APPLICATION_TEMPLATE,
				   TAG_APPLICATION_IDENTIFIER);
		if (bytes_start_with(aid, BYTES_OF_ARRAY(usim_prefix)) &&
		    aid_set(&terminal->session.application, aid))
			break;
	}
	return ret;
}

/* TS 102 221 clause 9.5.2: the PS_DO has a bit for each key reference that follows it. */
static bool pin1_is_enabled(struct bytes fcp)
{
	struct reader in = reader_of(nested_value(fcp, FCP_TEMPLATE, FCP_PIN_STATUS));
	unsigned int enabled = 0;
	struct tlv tlv;

	while (tlv_next(&in, TLV_BER, &tlv) && tlv.value.len) {
		if (tlv.tag == PIN_STATUS_ENABLED)
			enabled = tlv.value.data[0];
		if (tlv.tag != PIN_STATUS_KEY_REFERENCE)
			continue;
		if (tlv.value.data[0] == KEY_PIN1)
			return enabled & PS_DO_FIRST_KEY;
		enabled <<= 1;
	}
	return false;
}

static int select_df_gsm(struct terminal *terminal, bool *has_pin, struct error *err)
{
	uint8_t buffer[APDU_LE_MAX];
	struct writer data = WRITER_OF_ARRAY(buffer);
	uint16_t sw;
	int ret = select_file(terminal, SELECT_BY_FID, 0, BYTES_OF_ARRAY(df_gsm), &data, &sw, err);

	*has_pin = data.len > GSM_CHARACTERISTICS_AT &&
		   !(buffer[GSM_CHARACTERISTICS_AT] & GSM_CHV1_DISABLED);
	return ret;
}

static int select_application(struct terminal *terminal, bool *has_pin, struct error *err)
{
	struct bytes aid = aid_bytes(&terminal->session.application);
	uint8_t buffer[APDU_LE_MAX];
	struct writer fcp = WRITER_OF_ARRAY(buffer);
	uint16_t sw;
	int ret = 0;

	if (terminal->session.cla == CLA_GSM)
		return select_df_gsm(terminal, has_pin, err);
	if (aid.len)
		ret = select_file(terminal, SELECT_BY_DF_NAME, SELECT_RETURN_FCP, aid, &fcp, &sw,
				  err);
	*has_pin = pin1_is_enabled(writer_bytes(&fcp));
	return ret;
}

static int send_profile(struct terminal *terminal, struct error *err)
{
	struct bytes profile = payload_bytes(&terminal->settings.profile);
	struct terminal_session *session = &terminal->session;
	uint16_t sw;
	int ret;

	session->cla = preferred_class(terminal);
	ret = link_send(terminal, INS_TERMINAL_PROFILE, profile, &sw, err);
	if (!ret && sw == SW_CLA_NOT_SUPPORTED && session->cla != CLA_GSM) {
		session->cla = CLA_GSM;
		ret = link_send(terminal, INS_TERMINAL_PROFILE, profile, &sw, err);
	}
	if (!ret && !sw_is_success(sw))
		notify_text(terminal, NOTICE_PROBLEM,
			    "the card answered TERMINAL PROFILE with %04X; %s", sw,
			    sw == SW_CONDITIONS_NOT_SATISFIED ? "it may have a terminal already" :
								"it may have no toolkit");
	return ret;
}

int terminal_start(struct terminal *terminal, struct error *err)
{
	struct terminal_session *session = &terminal->session;
	int ret = send_profile(terminal, err);

	if (!ret && session->cla != CLA_GSM)
		ret = find_usim(terminal, err);
	if (!ret)
		ret = select_application(terminal, &session->needs_pin, err);
	if (ret)
		return ret;

	session->is_started = true;
	session->poll_interval = DEFAULT_POLL_INTERVAL;
	session->last_poll = terminal->now;
	return 0;
}

static int pin_status(uint16_t sw, struct error *err)
{
	if (sw_is_success(sw))
		return 0;
	if ((sw & ~PIN_TRIES_MAX) == SW_RETRIES_LEFT)
		return error_set(err, -EINVAL, "wrong PIN; tries left: %d", sw & PIN_TRIES_MAX);
	if (sw == SW_GSM_ACCESS_NOT_FULFILLED)
		return error_set(err, -EINVAL, "wrong PIN");
	if (sw == SW_PIN_BLOCKED || sw == SW_GSM_CHV_BLOCKED)
		return error_set(err, -EINVAL, "the PIN is blocked; it needs the PUK");
	if (sw == SW_DATA_INVALIDATED || sw == SW_GSM_CONTRADICTS_CHV_STATUS)
		return error_set(err, -EINVAL,
				 "the PIN is disabled; \"uicc new --pin\" enables it");
	return error_set(err, -EINVAL, "the card answered %04X to the PIN", sw);
}

int terminal_verify_pin(struct terminal *terminal, const char *pin, struct error *err)
{
	uint8_t padded[PIN_SIZE];
	const struct apdu apdu = { file_class(terminal), INS_VERIFY_PIN, .p2 = KEY_PIN1,
				   .p3 = PIN_SIZE, .data = BYTES_OF_ARRAY(padded) };
	size_t len = strlen(pin);
	uint16_t sw;
	int ret;

	if (len < PIN_MIN || len > PIN_SIZE || strspn(pin, "0123456789") != len)
		return error_set(err, -EINVAL, "a PIN has %d to %d digits", PIN_MIN, PIN_SIZE);
	for (size_t i = 0; i < PIN_SIZE; i++)
		padded[i] = i < len ? pin[i] : PIN_PADDING;

	ret = link_exchange(terminal, &apdu, NULL, &sw, err);
	if (!ret)
		ret = pin_status(sw, err);
	if (!ret)
		terminal->session.needs_pin = false;
	return ret;
}

static int restart_application(struct terminal *terminal, struct error *err)
{
	struct terminal_session *session = &terminal->session;
	uint16_t sw;
	int ret = link_status(terminal, STATUS_APPLICATION_ENDING, err);

	if (!ret && session->application.len)
		ret = select_file(terminal, SELECT_BY_DF_NAME, SELECT_TERMINATE | P2_NO_DATA,
				  aid_bytes(&session->application), NULL, &sw, err);
	return ret ? ret : select_application(terminal, &session->needs_pin, err);
}

/* The terminal keeps no copy of any file, so only the resets have work to do. */
int handle_refresh(struct terminal *terminal, struct reply *reply, struct error *err)
{
	uint8_t mode = terminal->session.command.qualifier;
	int ret = 0;

	if (mode > CAT_REFRESH_STEERING_OF_ROAMING)
		return reply_result(reply, CAT_RESULT_BEYOND_CAPABILITIES);
	notify(terminal, NOTICE_REFRESH, "", "", bytes_of(&mode, sizeof(mode)));

	switch (mode) {
	case CAT_REFRESH_FILE_CHANGE:
	case CAT_REFRESH_STEERING_OF_ROAMING:
		return 0;
	case CAT_REFRESH_UICC_RESET:
		reply->is_withheld = true;
		ret = terminal_reset(terminal, err);
		return ret ? ret : terminal_start(terminal, err);
	case CAT_REFRESH_APPLICATION_RESET:
		ret = restart_application(terminal, err);
		break;
	case CAT_REFRESH_SESSION_RESET:
		ret = link_status(terminal, STATUS_APPLICATION_ENDING, err);
		break;
	}
	return ret ? ret : link_status(terminal, STATUS_APPLICATION_READY, err);
}
