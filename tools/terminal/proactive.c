// SPDX-License-Identifier: MIT
/* From FETCH to TERMINAL RESPONSE (TS 102 223 clauses 6.3, 6.8 and 6.10). */
#include "lib/cat/names.h"
#include "tools/terminal/internal.h"

struct command_rule {
	proactive_handler *handle;
	uint8_t required[2];	       /* the objects of its minimum set, or 0 */
	bool shows_alpha;	       /* its alpha identifier only informs the user */
	proactive_handler *on_consent; /* if handle() may ask the user first */
};

static int handle_more_time(struct terminal *terminal, struct reply *reply, struct error *err)
{
	return 0;
}

/* Clause 6.6 */
static const struct command_rule rules[UINT8_MAX + 1] = {
	[CAT_REFRESH] = { handle_refresh, .shows_alpha = true },
	[CAT_MORE_TIME] = { .handle = handle_more_time },
	[CAT_POLL_INTERVAL] = { handle_poll_interval, .required = { CAT_TAG_DURATION } },
	[CAT_POLLING_OFF] = { .handle = handle_polling_off },
	[CAT_SET_UP_EVENT_LIST] = { handle_set_up_event_list, .required = { CAT_TAG_EVENT_LIST } },
	[CAT_SET_UP_CALL] = { handle_set_up_call, .required = { CAT_TAG_ADDRESS },
			      .on_consent = confirm_set_up_call },
	[CAT_SEND_SS] = { handle_send_ss, { CAT_TAG_SS_STRING }, .shows_alpha = true },
	[CAT_SEND_USSD] = { handle_send_ussd, { CAT_TAG_USSD_STRING }, .shows_alpha = true },
	[CAT_SEND_SHORT_MESSAGE] = { handle_send_short_message,
				     { CAT_TAG_SMS_TPDU },
				     .shows_alpha = true },
	[CAT_SEND_DTMF] = { handle_send_dtmf, { CAT_TAG_DTMF_STRING }, .shows_alpha = true },
	[CAT_LAUNCH_BROWSER] = { handle_launch_browser, .required = { CAT_TAG_URL },
				 .on_consent = confirm_launch_browser },
	[CAT_PLAY_TONE] = { handle_play_tone, .shows_alpha = true },
	[CAT_DISPLAY_TEXT] = { handle_display_text, .required = { CAT_TAG_TEXT_STRING } },
	[CAT_GET_INKEY] = { handle_get_inkey, .required = { CAT_TAG_TEXT_STRING } },
	[CAT_GET_INPUT] = { handle_get_input,
			    .required = { CAT_TAG_TEXT_STRING, CAT_TAG_RESPONSE_LENGTH } },
	[CAT_SELECT_ITEM] = { handle_select_item, .required = { CAT_TAG_ITEM } },
	[CAT_SET_UP_MENU] = { handle_set_up_menu, .required = { CAT_TAG_ITEM } },
	[CAT_PROVIDE_LOCAL_INFORMATION] = { .handle = handle_provide_local_information },
	[CAT_TIMER_MANAGEMENT] = { handle_timer_management,
				   .required = { CAT_TAG_TIMER_IDENTIFIER } },
	[CAT_SET_UP_IDLE_MODE_TEXT] = { handle_set_up_idle_mode_text,
					.required = { CAT_TAG_TEXT_STRING } },
	[CAT_RUN_AT_COMMAND] = { handle_run_at_command,
				 { CAT_TAG_AT_COMMAND },
				 .shows_alpha = true },
	[CAT_LANGUAGE_NOTIFICATION] = { .handle = handle_language_notification },
	[CAT_OPEN_CHANNEL] = { handle_open_channel, .required = { CAT_TAG_BUFFER_SIZE },
			       .on_consent = confirm_open_channel },
	[CAT_CLOSE_CHANNEL] = { handle_close_channel, .shows_alpha = true },
	[CAT_RECEIVE_DATA] = { handle_receive_data,
			       { CAT_TAG_CHANNEL_DATA_LENGTH },
			       .shows_alpha = true },
	[CAT_SEND_DATA] = { handle_send_data, { CAT_TAG_CHANNEL_DATA }, .shows_alpha = true },
	[CAT_GET_CHANNEL_STATUS] = { .handle = handle_get_channel_status },
};

void reply_init(const struct terminal *terminal, struct reply *reply)
{
	*reply = (struct reply){ .result = terminal->session.success };
	reply->objects = WRITER_OF_ARRAY(reply->buffer);
}

static const char *command_name(const struct cat_command *command)
{
	return cat_command_name(command->type) ?: "an unknown command";
}

/* @objects begin with the result. */
static int send_response(struct terminal *terminal, struct bytes objects, struct error *err)
{
	struct terminal_session *session = &terminal->session;
	const struct cat_command *command = &session->command;
	const uint8_t details[] = { command->number, command->type, command->qualifier };
	uint8_t buffer[APDU_LC_MAX];
	struct writer out = WRITER_OF_ARRAY(buffer);
	uint16_t sw;
	int ret;

	tlv_write(&out, CAT_CR(CAT_TAG_COMMAND_DETAILS), BYTES_OF_ARRAY(details));
	cat_write_devices(&out, CAT_DEVICE_TERMINAL, CAT_DEVICE_UICC);
	write_bytes(&out, objects);

	session->dialog.kind = DIALOG_NONE;
	session->pending = 0;
	session->busy_until = 0;
	ret = link_send(terminal, INS_TERMINAL_RESPONSE, writer_bytes(&out), &sw, err);
	if (!ret && !sw_is_success(sw))
		notify_text(terminal, NOTICE_PROBLEM,
			    "the card answered %04X to the response to %s", sw,
			    command_name(command));
	return ret;
}

int reply_send(struct terminal *terminal, const struct reply *reply, struct error *err)
{
	const uint8_t result[] = { reply->result, reply->cause };
	uint8_t buffer[APDU_LC_MAX];
	struct writer out = WRITER_OF_ARRAY(buffer);

	if (reply->is_withheld)
		return 0;
	if (reply->result >= CAT_RESULT_BEYOND_CAPABILITIES)
		notify_text(terminal, NOTICE_PROBLEM, "%s failed: %s",
			    command_name(&terminal->session.command),
			    cat_result_name(reply->result));

	tlv_write(&out, CAT_CR(CAT_TAG_RESULT), bytes_of(result, 1 + reply->has_cause));
	write_bytes(&out, writer_bytes(&reply->objects));
	return send_response(terminal, bytes_of(buffer, out.len), err);
}

/* Clauses 6.10.4 and 6.5.4. An icon is never shown, so the text beside it must be there. */
static uint8_t check_objects(struct bytes objects)
{
	bool has_text = cat_value(objects, CAT_TAG_ALPHA_IDENTIFIER).len ||
			cat_value(objects, CAT_TAG_TEXT_STRING).len;
	struct reader in = reader_of(objects);
	uint8_t result = CAT_RESULT_OK;
	struct tlv tlv;

	while (tlv_next(&in, TLV_COMPREHENSION, &tlv)) {
		uint32_t tag = tlv_plain_tag(tlv.tag);

		if (!cat_tag_name(tag) && tag != tlv.tag)
			return CAT_RESULT_DATA_NOT_UNDERSTOOD;
		if (tag == CAT_TAG_ICON_IDENTIFIER && !has_text)
			return CAT_RESULT_DATA_NOT_UNDERSTOOD;

		if (!cat_tag_name(tag))
			result = CAT_RESULT_PARTIAL_COMPREHENSION;
		if (tag == CAT_TAG_ICON_IDENTIFIER || tag == CAT_TAG_ITEM_ICON_IDENTIFIER_LIST)
			result = CAT_RESULT_ICON_NOT_DISPLAYED;
	}
	return result;
}

static uint8_t check_command(const struct cat_command *command)
{
	const struct command_rule *rule = &rules[command->type];
	struct bytes value;

	if (!rule->handle)
		return cat_command_name(command->type) ? CAT_RESULT_BEYOND_CAPABILITIES :
							 CAT_RESULT_TYPE_NOT_UNDERSTOOD;
	if (!command->destination)
		return CAT_RESULT_VALUES_MISSING;
	for (size_t i = 0; i < ARRAY_SIZE(rule->required); i++)
		if (rule->required[i] && !cat_find(command->objects, rule->required[i], &value))
			return CAT_RESULT_VALUES_MISSING;
	return check_objects(command->objects);
}

/* Clause 10. Gives 0 for a channel, which its handler checks. */
static uint8_t proper_destination(uint8_t type)
{
	switch (type) {
	case CAT_DISPLAY_TEXT:
		return CAT_DEVICE_DISPLAY;
	case CAT_PLAY_TONE:
		return CAT_DEVICE_EARPIECE;
	case CAT_SET_UP_CALL:
	case CAT_SEND_SS:
	case CAT_SEND_USSD:
	case CAT_SEND_SHORT_MESSAGE:
	case CAT_SEND_DTMF:
		return CAT_DEVICE_NETWORK;
	case CAT_CLOSE_CHANNEL:
	case CAT_RECEIVE_DATA:
	case CAT_SEND_DATA:
		return 0;
	default:
		return CAT_DEVICE_TERMINAL;
	}
}

/* Published applets get this wrong, and only some handsets refuse them. */
static void check_destination(struct terminal *terminal)
{
	const struct cat_command *command = &terminal->session.command;
	uint8_t proper = proper_destination(command->type);

	if (proper && command->destination != proper)
		notify_text(terminal, NOTICE_PROBLEM,
			    "%s is addressed to device %02X; a strict handset demands %02X",
			    command_name(command), command->destination, proper);
}

static int perform(struct terminal *terminal, struct reply *reply, struct error *err)
{
	const struct command_rule *rule = &rules[terminal->session.command.type];
	char alpha[TEXT_SIZE];

	check_destination(terminal);
	alpha_decode(command_value(terminal, CAT_TAG_ALPHA_IDENTIFIER), alpha, sizeof(alpha));
	if (rule->shows_alpha && *alpha)
		notify_text(terminal, NOTICE_TEXT, "%s", alpha);
	return rule->handle(terminal, reply, err);
}

int proactive_resume(struct terminal *terminal, struct reply *reply, struct error *err)
{
	return rules[terminal->session.command.type].on_consent(terminal, reply, err);
}

int terminal_script_reply(struct terminal *terminal, uint8_t type, struct bytes result,
			  struct bytes objects, struct error *err)
{
	struct scripted_reply *scripted = &terminal->scripted[terminal->scripted_count];
	struct writer out;

	if (terminal->scripted_count == SCRIPTED_REPLIES)
		return error_set(err, -EINVAL,
				 "%d responses are already waiting for their commands",
				 SCRIPTED_REPLIES);

	out = writer_of(scripted->objects.data, tlv_size(CAT_TAG_RESULT, 1) + REPLY_OBJECTS_MAX);
	tlv_write(&out, CAT_CR(CAT_TAG_RESULT), result);
	write_bytes(&out, objects);
	if (out.overflow)
		return error_set(err, -EINVAL, "that is too long for a TERMINAL RESPONSE");

	scripted->type = type;
	scripted->objects.len = out.len;
	terminal->scripted_count++;
	return 0;
}

static bool take_scripted_reply(struct terminal *terminal, uint8_t type, struct payload *objects)
{
	for (size_t i = 0; i < terminal->scripted_count; i++) {
		struct scripted_reply *scripted = &terminal->scripted[i];

		if (scripted->type != type)
			continue;
		*objects = scripted->objects;
		terminal->scripted_count--;
		memmove(scripted, scripted + 1, (terminal->scripted_count - i) * sizeof(*scripted));
		return true;
	}
	return false;
}

static int answer_command(struct terminal *terminal, struct bytes coded, struct error *err)
{
	struct terminal_session *session = &terminal->session;
	bool is_well_formed = cat_command_parse(&session->command, coded);
	struct payload scripted;
	struct reply reply;
	int ret = 0;

	notify(terminal, NOTICE_COMMAND, command_name(&session->command), "", coded);
	if (take_scripted_reply(terminal, session->command.type, &scripted))
		return send_response(terminal, payload_bytes(&scripted), err);

	session->success = is_well_formed ? check_command(&session->command) :
					    CAT_RESULT_DATA_NOT_UNDERSTOOD;
	reply_init(terminal, &reply);
	if (reply.result < CAT_RESULT_FIRST_NOT_PERFORMED)
		ret = perform(terminal, &reply, err);
	return ret ? ret : reply_send(terminal, &reply, err);
}

int proactive_fetch(struct terminal *terminal, struct error *err)
{
	struct terminal_session *session = &terminal->session;
	const struct apdu fetch = { session->cla, INS_FETCH, .p3 = session->pending };
	struct writer coded = WRITER_OF_ARRAY(session->fetched);
	uint16_t sw;
	int ret = link_exchange(terminal, &fetch, &coded, &sw, err);

	session->pending = 0;
	if (ret)
		return ret;
	if (coded.len)
		return answer_command(terminal, writer_bytes(&coded), err);

	notify_text(terminal, NOTICE_PROBLEM, "the card answered %04X to FETCH", sw);
	return 0;
}
