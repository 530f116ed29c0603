// SPDX-License-Identifier: MIT
/* The steps in which the user, the network or time does something. */

#include "lib/sms/ussd.h"
#include "tools/runner/pattern.h"
#include "tools/runner/run.h"
#include "tools/runner/tearing.h"

#define DATA_WAIT_MS (5 * MS_PER_SECOND)

static int say(struct run *run, const struct step *step, struct error *err)
{
	report_remark(run, step->arguments[0].text);
	return 0;
}

static int reset(struct run *run, const struct step *step, struct error *err)
{
	const struct atr *atr = &run->terminal->connection->atr;
	bool starts = step->form->variant;
	int ret = terminal_reset(run->terminal, err);

	if (ret)
		return ret;
	report_card(run, "ATR %s", HEX_TEXT(bytes_of(atr->bytes, atr->len), ATR_MAX));
	return starts ? terminal_start(run->terminal, err) : 0;
}

static int enter_pin(struct run *run, const struct step *step, struct error *err)
{
	return terminal_verify_pin(run->terminal, step->arguments[0].text, err);
}

static int find_item(const struct run *run, const char *pattern, size_t *index, struct error *err)
{
	const struct terminal_session *session = &run->terminal->session;
	const struct menu *menu = session->dialog.kind ? &session->dialog.items : &session->menu;
	char shown[DESCRIPTION_SIZE];
	struct menu_item item;

	for (*index = 0; *index < menu->count; ++*index) {
		menu_get_item(menu, *index, &item);
		if (pattern_matches_text(pattern, item.text))
			return 0;
	}
	if (session->dialog.kind)
		return error_set(err, -EINVAL, "there is no such item; the phone shows %s",
				 dialog_describe(&session->dialog, shown, sizeof(shown)));
	return error_set(err, -EINVAL, "there is no such item; the menu is %s",
			 menu_describe(menu, shown, sizeof(shown)));
}

static int choose(struct run *run, const struct step *step, struct error *err)
{
	size_t index;
	int ret = find_item(run, step->arguments[0].text, &index, err);

	return ret ? ret : terminal_choose(run->terminal, index, err);
}

static int choose_by_position(struct run *run, const struct step *step, struct error *err)
{
	if (!step->arguments[0].number)
		return error_set(err, -EINVAL, "the first item is number 1");
	return terminal_choose(run->terminal, step->arguments[0].number - 1, err);
}

static int help(struct run *run, const struct step *step, struct error *err)
{
	size_t index = 0;
	int ret = step->arguments[0].text ? find_item(run, step->arguments[0].text, &index, err) :
					    0;

	return ret ? ret : terminal_help(run->terminal, index, err);
}

static int type(struct run *run, const struct step *step, struct error *err)
{
	return terminal_type(run->terminal, step->arguments[0].text, err);
}

static int confirm(struct run *run, const struct step *step, struct error *err)
{
	return terminal_confirm(run->terminal, step->form->variant, err);
}

static int back(struct run *run, const struct step *step, struct error *err)
{
	return terminal_back(run->terminal, err);
}

static int cancel(struct run *run, const struct step *step, struct error *err)
{
	return terminal_cancel(run->terminal, err);
}

static int press_key(struct run *run, const struct step *step, struct error *err)
{
	terminal_user_activity(run->terminal);
	return 0;
}

static int let_time_pass(struct run *run, const struct step *step, struct error *err)
{
	struct terminal *terminal = run->terminal;
	uint64_t end = terminal->now + step->arguments[0].number;
	int ret = 0;

	while (!ret && terminal->now < end) {
		terminal->now = MIN(end, terminal_deadline(terminal));
		ret = run_settle(run, err);
	}
	return ret;
}

/* Sockets live in real time, and are read only here, so that every run goes the same way. */
static int wait_for_data(struct run *run, const struct step *step, struct error *err)
{
	uint64_t timeout = step->arguments[0].text ? step->arguments[0].number : DATA_WAIT_MS;
	struct pollfd fds[CAT_CHANNELS];
	size_t count = terminal_poll_fds(run->terminal, fds);
	int ready;

	if (!count)
		return error_set(err, -EINVAL, "no channel is open with an empty receive buffer");
	ready = poll(fds, count, MIN(timeout, INT32_MAX));
	if (ready < 0)
		return error_errno(err, "cannot wait for data");
	if (!ready)
		return error_set(err, -ETIMEDOUT, "no data came");
	terminal_receive(run->terminal);
	return 0;
}

/* For a step that has given the card something to answer. */
static int answered(struct run *run, int ret)
{
	const struct terminal *terminal = run->terminal;
	struct bytes data;

	if (ret)
		return ret;
	data = bytes_of(terminal->answer, terminal->answer_len - sizeof(uint16_t));
	report_card(run, "%s%s%04X", HEX_TEXT(data, CARD_ANSWER_MAX), data.len ? " " : "",
		    get_be16(data.data + data.len));
	return 0;
}

static int apdu(struct run *run, const struct step *step, struct error *err)
{
	const struct argument *command = &step->arguments[0], *expected = &step->arguments[1];
	bool raw = step->form->variant;
	int ret = answered(run, terminal_send_apdu(run->terminal, command->bytes, raw, err));

	return ret || !expected->text ? ret : check_answer(run, expected->text);
}

static int send_envelope(struct run *run, const struct step *step, struct error *err)
{
	return answered(run, terminal_send_envelope(run->terminal, step->arguments[0].bytes, err));
}

static int send_event(struct run *run, const struct step *step, struct error *err)
{
	const struct argument *event = &step->arguments[0], *objects = &step->arguments[1];

	return answered(run,
			terminal_send_event(run->terminal, event->number, objects->bytes, err));
}

static int send_sms_text(struct run *run, const struct step *step, struct error *err)
{
	const struct argument *text = &step->arguments[0], *sender = &step->arguments[1];
	bool packed = step->form->variant;

	return answered(run, terminal_deliver_text(run->terminal, sender->text, text->text, packed,
						   err));
}

static int send_sms_data(struct run *run, const struct step *step, struct error *err)
{
	const struct argument *data = &step->arguments[0], *header = &step->arguments[1];
	const struct argument *sender = &step->arguments[2];

	return answered(run, terminal_deliver_data(run->terminal, sender->text, header->bytes,
						   data->bytes, err));
}

static int send_sms_packet(struct run *run, const struct step *step, struct error *err)
{
	const struct argument *packet = &step->arguments[0], *sender = &step->arguments[1];

	return answered(run, terminal_deliver_packet(run->terminal, ROUTE_SMS, sender->text,
						     packet->bytes, err));
}

static int store_sms(struct run *run, const struct step *step, struct error *err)
{
	const struct argument *text = &step->arguments[0], *sender = &step->arguments[1];
	bool packed = step->form->variant;

	return answered(run,
			terminal_store_text(run->terminal, sender->text, text->text, packed, err));
}

static int send_formatted(struct run *run, const struct step *step, struct error *err)
{
	const struct argument *data = &step->arguments[0], *tar = &step->arguments[1];
	enum packet_route route = step->form->variant;
	bool has_sender = route == ROUTE_SMS || route == ROUTE_RECORD;
	const char *sender = has_sender ? step->arguments[2].text : NULL;

	return answered(run, terminal_deliver_formatted(run->terminal, route, sender, tar->number,
							data->bytes, err));
}

static int send_ussd_text(struct run *run, const struct step *step, struct error *err)
{
	return answered(run, terminal_ussd_text(run->terminal, step->arguments[0].text, err));
}

static int send_ussd_data(struct run *run, const struct step *step, struct error *err)
{
	return answered(run, terminal_ussd_data(run->terminal, step->arguments[0].bytes, err));
}

static int send_sms_tpdu(struct run *run, const struct step *step, struct error *err)
{
	return answered(run, terminal_deliver_tpdu(run->terminal, step->arguments[0].bytes, err));
}

static int send_broadcast(struct run *run, const struct step *step, struct error *err)
{
	const struct argument *content = &step->arguments[1];
	uint64_t identifier = step->arguments[0].number;
	bool is_text = step->form->variant;

	if (identifier > UINT16_MAX)
		return error_set(err, -EINVAL, "a message identifier is at most %d", UINT16_MAX);
	if (is_text)
		return answered(run, terminal_broadcast_text(run->terminal, identifier,
							     content->text, err));
	return answered(run,
			terminal_broadcast_data(run->terminal, identifier, content->bytes, err));
}

static int submit_sms(struct run *run, const struct step *step, struct error *err)
{
	const struct argument *text = &step->arguments[0], *number = &step->arguments[1];

	return terminal_submit_sms(run->terminal, number->text, text->text, err);
}

static int dial(struct run *run, const struct step *step, struct error *err)
{
	return terminal_dial(run->terminal, step->arguments[0].text, err);
}

static int ring(struct run *run, const struct step *step, struct error *err)
{
	return terminal_ring(run->terminal, step->arguments[0].text ?: "", err);
}

static int pick_up(struct run *run, const struct step *step, struct error *err)
{
	return terminal_pick_up(run->terminal, err);
}

static int hang_up(struct run *run, const struct step *step, struct error *err)
{
	return terminal_hang_up(run->terminal, step->form->variant, err);
}

static int set_location(struct run *run, const struct step *step, struct error *err)
{
	const struct argument *area = &step->arguments[1], *cell = &step->arguments[2];

	return terminal_set_location(run->terminal, step->arguments[0].text, area->number,
				     cell->number, err);
}

static int set_service(struct run *run, const struct step *step, struct error *err)
{
	return terminal_set_service(run->terminal, step->arguments[0].text, err);
}

static int set_technology(struct run *run, const struct step *step, struct error *err)
{
	return terminal_set_technology(run->terminal, step->arguments[0].text, err);
}

static int set_language(struct run *run, const struct step *step, struct error *err)
{
	return terminal_set_language(run->terminal, step->arguments[0].text, err);
}

static int set_imei(struct run *run, const struct step *step, struct error *err)
{
	const char *imei = step->arguments[0].text;

	if (strlen(imei) != IMEI_DIGITS || strspn(imei, "0123456789") != IMEI_DIGITS)
		return error_set(err, -EINVAL, "an IMEI has %d digits", IMEI_DIGITS);
	memcpy(run->terminal->settings.imei, imei, IMEI_DIGITS);
	return 0;
}

static int set_date(struct run *run, const struct step *step, struct error *err)
{
	struct terminal_settings *settings = &run->terminal->settings;
	struct tm time = { 0 };
	const char *rest = strptime(step->arguments[0].text, "%F", &time);
	int day = time.tm_mday;
	time_t local;
	long zone;

	if (rest && *rest)
		rest = strptime(rest + (*rest == 'T'), " %T", &time);
	if (rest && *rest)
		rest = strptime(rest, " %z", &time);
	zone = time.tm_gmtoff;
	local = timegm(&time);
	if (!rest || *rest || time.tm_mday != day)
		return error_set(err, -EINVAL, "write a date as \"2030-12-31 23:59:00 +01:00\"");

	settings->zone = zone;
	settings->epoch = local - zone - run->terminal->now / MS_PER_SECOND;
	return 0;
}

static int set_ussd_reply(struct run *run, const struct step *step, struct error *err)
{
	const char *text = step->arguments[0].text;
	uint8_t buffer[USSD_STRING_MAX];
	struct writer coded = WRITER_OF_ARRAY(buffer);

	if (text_encode(text_is_gsm(text) ? TEXT_PACKED : TEXT_UCS2, text, &coded, err))
		return -EINVAL;
	snprintf(run->terminal->settings.ussd_reply, TEXT_SIZE, "%s", text);
	return 0;
}

static int set_profile(struct run *run, const struct step *step, struct error *err)
{
	struct payload *profile = &run->terminal->settings.profile;
	struct bytes bytes = step->arguments[0].bytes;

	if (bytes.len > sizeof(profile->data))
		return error_set(err, -EINVAL, "a profile has at most %d bytes", APDU_LC_MAX);
	profile->len = bytes.len;
	memcpy(profile->data, bytes.data, bytes.len);
	return 0;
}

static int set_class(struct run *run, const struct step *step, struct error *err)
{
	run->terminal->settings.gsm_class = step->form->variant;
	return 0;
}

static int on_command(struct run *run, const struct step *step, struct error *err)
{
	const struct argument *result = &step->arguments[1], *objects = &step->arguments[2];

	return terminal_script_reply(run->terminal, step->arguments[0].number, result->bytes,
				     objects->bytes, err);
}

const struct form action_forms[] = {
	{ "say TEXT", say, STEP_SETTING, 0 },
	{ "reset", reset, STEP_RESET, true },
	{ "reset raw", reset, STEP_RESET, false },
	{ "tear after each write", arm_tear, STEP_TEAR, true },
	{ "tear after N writes", arm_tear, STEP_TEAR, false },
	{ "tear after N write", arm_tear, STEP_TEAR, false },
	{ "apdu APDU [=> BYTES]", apdu, STEP_ACTION, false },
	{ "apdu raw APDU [=> BYTES]", apdu, STEP_ACTION, true },

	{ "pin TEXT", enter_pin, STEP_ACTION, 0 },
	{ "choose PATTERN", choose, STEP_ACTION, 0 },
	{ "choose item N", choose_by_position, STEP_ACTION, 0 },
	{ "help [PATTERN]", help, STEP_ACTION, 0 },
	{ "type TEXT", type, STEP_ACTION, 0 },
	{ "yes", confirm, STEP_ACTION, true },
	{ "no", confirm, STEP_ACTION, false },
	{ "ok", confirm, STEP_ANSWER, true },
	{ "back", back, STEP_ANSWER, 0 },
	{ "cancel", cancel, STEP_ANSWER, 0 },
	{ "press key", press_key, STEP_ACTION, 0 },
	{ "wait TIME", let_time_pass, STEP_ACTION, 0 },
	{ "wait for data [TIME]", wait_for_data, STEP_ACTION, 0 },

	{ "send sms TEXT [from NUMBER]", send_sms_text, STEP_ACTION, false },
	{ "send sms packed TEXT [from NUMBER]", send_sms_text, STEP_ACTION, true },
	{ "send sms data HEX [header HEX] [from NUMBER]", send_sms_data, STEP_ACTION, 0 },
	{ "send sms packet HEX [from NUMBER]", send_sms_packet, STEP_ACTION, 0 },
	{ "send sms tpdu HEX", send_sms_tpdu, STEP_ACTION, 0 },
	{ "send broadcast N data HEX", send_broadcast, STEP_ACTION, false },
	{ "send broadcast N TEXT", send_broadcast, STEP_ACTION, true },
	{ "send ussd TEXT", send_ussd_text, STEP_ACTION, 0 },
	{ "send ussd data HEX", send_ussd_data, STEP_ACTION, 0 },
	{ "store sms TEXT [from NUMBER]", store_sms, STEP_ACTION, false },
	{ "store sms packed TEXT [from NUMBER]", store_sms, STEP_ACTION, true },
	{ "send formatted sms HEX to TAR [from NUMBER]", send_formatted, STEP_ACTION, ROUTE_SMS },
	{ "send formatted broadcast HEX to TAR", send_formatted, STEP_ACTION, ROUTE_BROADCAST },
	{ "send formatted ussd HEX to TAR", send_formatted, STEP_ACTION, ROUTE_USSD },
	{ "store formatted sms HEX to TAR [from NUMBER]", send_formatted, STEP_ACTION,
	  ROUTE_RECORD },
	{ "send event EVENT [with HEX]", send_event, STEP_ACTION, 0 },
	{ "send envelope HEX", send_envelope, STEP_ACTION, 0 },

	{ "submit sms TEXT to NUMBER", submit_sms, STEP_ACTION, 0 },
	{ "dial NUMBER", dial, STEP_ACTION, 0 },
	{ "ring [from NUMBER]", ring, STEP_ACTION, 0 },
	{ "pick up", pick_up, STEP_ACTION, 0 },
	{ "hang up", hang_up, STEP_ACTION, false },
	{ "remote hang up", hang_up, STEP_ACTION, true },

	{ "set location TEXT N N", set_location, STEP_CHANGE, 0 },
	{ "set service TEXT", set_service, STEP_CHANGE, 0 },
	{ "set technology TEXT", set_technology, STEP_CHANGE, 0 },
	{ "set language TEXT", set_language, STEP_CHANGE, 0 },
	{ "set imei TEXT", set_imei, STEP_SETTING, 0 },
	{ "set date TEXT", set_date, STEP_SETTING, 0 },
	{ "set ussd reply TEXT", set_ussd_reply, STEP_SETTING, 0 },
	{ "set profile HEX", set_profile, STEP_SETTING, 0 },
	{ "set class gsm", set_class, STEP_SETTING, true },
	{ "set class uicc", set_class, STEP_SETTING, false },
	{ "on COMMAND respond HEX [with HEX]", on_command, STEP_SETTING, 0 },
	{ 0 },
};
