// SPDX-License-Identifier: MIT
/*
 * Calls, supplementary services, USSD and the browser. The network is imagined: it accepts
 * everything at once, and there is one call at a time.
 */
#include "tools/terminal/internal.h"

/* TS 24.007 clause 11.2.3.1.3: set by the side that did not begin the transaction. */
#define TI_FLAG 0x80

/* TS 24.008 clause 10.5.4.11: coding standard GSM, location user; normal call clearing. */
#define CAUSE_NORMAL_CLEARING 0xe090

#define DCS_USSD_DEFAULT	    0x0f
#define CALL_DISCONNECT_OTHERS_LAST 0x05
#define CALL_ONLY_IF_NOT_BUSY_LAST  0x01

static void report_call(struct terminal *terminal, uint8_t event, bool by_network,
			struct bytes objects)
{
	bool by_originator = by_network == terminal->session.call.is_incoming;
	uint8_t buffer[APDU_LC_MAX];
	struct writer out = WRITER_OF_ARRAY(buffer);

	tlv_write_number(&out, CAT_CR(CAT_TAG_TRANSACTION_IDENTIFIER), by_originator ? 0 : TI_FLAG,
			 1);
	write_bytes(&out, objects);
	report_event(terminal, event, by_network ? CAT_DEVICE_NETWORK : CAT_DEVICE_TERMINAL,
		     writer_bytes(&out));
}

static void end_call(struct terminal *terminal, bool by_network)
{
	uint8_t buffer[APDU_LC_MAX];
	struct writer cause = WRITER_OF_ARRAY(buffer);

	tlv_write_number(&cause, CAT_CR(CAT_TAG_CAUSE), CAUSE_NORMAL_CLEARING, sizeof(uint16_t));
	report_call(terminal, CAT_EVENT_CALL_DISCONNECTED, by_network, writer_bytes(&cause));
	terminal->session.call.state = CALL_NONE;
}

static void connect_call(struct terminal *terminal, const char *number)
{
	struct call *call = &terminal->session.call;

	if (call->state != CALL_NONE)
		end_call(terminal, false);
	*call = (struct call){ .state = CALL_CONNECTED };
	snprintf(call->number, sizeof(call->number), "%.*s", NUMBER_SIZE - 1, number);

	notify(terminal, NOTICE_CALL, "", number, NO_BYTES);
	report_call(terminal, CAT_EVENT_CALL_CONNECTED, true, NO_BYTES);
}

/* Returns the tag of the object that says what @objects request, and gives it as text. */
static uint8_t decode_request(struct bytes objects, char text[TEXT_SIZE])
{
	struct bytes value;
	struct reader ussd;
	enum text_coding coding;

	if (cat_find(objects, CAT_TAG_ADDRESS, &value)) {
		dialling_number_decode(value, text, TEXT_SIZE);
		return CAT_TAG_ADDRESS;
	}
	if (cat_find(objects, CAT_TAG_SS_STRING, &value)) {
		/* Its TON/NPI is that of a number inside the string, so it puts no "+" first. */
		bcd_decode(value.len ? bytes_of(value.data + 1, value.len - 1) : value, text,
			   TEXT_SIZE);
		return CAT_TAG_SS_STRING;
	}
	ussd = reader_of(cat_value(objects, CAT_TAG_USSD_STRING));
	coding = text_coding_of_cbs(read_u8(&ussd));
	text_decode(coding, read_rest(&ussd), text, TEXT_SIZE);
	return CAT_TAG_USSD_STRING;
}

/* Puts the request before the card, and then makes the one that the card allows. */
static int make_request(struct terminal *terminal, uint8_t tag, struct bytes value,
			struct reply *reply, struct error *err)
{
	uint8_t buffer[APDU_LE_MAX];
	struct writer request = WRITER_OF_ARRAY(buffer);
	struct verdict verdict;
	char text[TEXT_SIZE];
	uint8_t allowed_tag;
	int ret;

	tlv_write(&request, CAT_CR(tag), value);
	ret = ask_card(terminal, CAT_BER_CALL_CONTROL, writer_bytes(&request), &verdict, err);
	if (ret)
		return ret;
	allowed_tag = decode_request(verdict.objects, text);
	if (request_is_stopped(terminal, &verdict, text, reply))
		return 0;

	if (allowed_tag == CAT_TAG_ADDRESS)
		connect_call(terminal, text);
	else if (allowed_tag == CAT_TAG_SS_STRING)
		notify_text(terminal, NOTICE_SS, "%s", text);
	else
		notify(terminal, NOTICE_USSD, text, "", cat_value(verdict.objects, allowed_tag));

	/* TS 102 223 clauses 6.8.8 and 6.8.9 */
	if (allowed_tag != tag) {
		reply->result = CAT_RESULT_MODIFIED_BY_CALL_CONTROL;
		tlv_write(&reply->objects, CAT_CR(CAT_TAG_CALL_CONTROL_REQUESTED_ACTION),
			  verdict.objects);
		tlv_write_number(&reply->objects, CAT_CR(CAT_TAG_RESULT), CAT_RESULT_OK, 1);
	}
	return 0;
}

static int make_commanded_request(struct terminal *terminal, uint8_t tag, struct reply *reply,
				  struct error *err)
{
	return make_request(terminal, tag, command_value(terminal, tag), reply, err);
}

int handle_set_up_call(struct terminal *terminal, struct reply *reply, struct error *err)
{
	const struct terminal_session *session = &terminal->session;
	char number[NUMBER_SIZE], question[TEXT_SIZE];

	if (session->command.qualifier > CALL_DISCONNECT_OTHERS_LAST)
		return reply_result(reply, CAT_RESULT_TYPE_NOT_UNDERSTOOD);
	if (session->call.state && session->command.qualifier <= CALL_ONLY_IF_NOT_BUSY_LAST)
		return reply_cause(reply, CAT_RESULT_TERMINAL_UNABLE, CAT_UNABLE_BUSY_ON_CALL);

	dialling_number_decode(command_value(terminal, CAT_TAG_ADDRESS), number, sizeof(number));
	snprintf(question, sizeof(question), "Call %s?", number);
	ask_consent(terminal, reply, question);
	return 0;
}

int confirm_set_up_call(struct terminal *terminal, struct reply *reply, struct error *err)
{
	char text[TEXT_SIZE];
	struct bytes alpha;

	cat_find_nth(terminal->session.command.objects, CAT_TAG_ALPHA_IDENTIFIER, 1, &alpha);
	if (*alpha_decode(alpha, text, sizeof(text)))
		notify_text(terminal, NOTICE_TEXT, "%s", text);
	return make_commanded_request(terminal, CAT_TAG_ADDRESS, reply, err);
}

int handle_send_ss(struct terminal *terminal, struct reply *reply, struct error *err)
{
	return make_commanded_request(terminal, CAT_TAG_SS_STRING, reply, err);
}

int handle_send_ussd(struct terminal *terminal, struct reply *reply, struct error *err)
{
	const char *text = terminal->settings.ussd_reply;
	enum text_coding coding = text_is_gsm(text) ? TEXT_PACKED : TEXT_UCS2;
	int ret = make_commanded_request(terminal, CAT_TAG_USSD_STRING, reply, err);
	size_t string;

	if (ret || reply->result != terminal->session.success)
		return ret;

	string = tlv_open(&reply->objects, CAT_CR(CAT_TAG_TEXT_STRING));
	write_u8(&reply->objects, coding);
	ret = text_encode(coding, text, &reply->objects, err);
	tlv_close(&reply->objects, string);
	return ret;
}

int handle_send_dtmf(struct terminal *terminal, struct reply *reply, struct error *err)
{
	char digits[TEXT_SIZE];

	if (terminal->session.call.state != CALL_CONNECTED)
		return reply_cause(reply, CAT_RESULT_TERMINAL_UNABLE, CAT_UNABLE_NOT_IN_CALL);
	bcd_decode(command_value(terminal, CAT_TAG_DTMF_STRING), digits, sizeof(digits));
	notify_text(terminal, NOTICE_DTMF, "%s", digits);
	return 0;
}

static char *command_url(const struct terminal *terminal, char url[TEXT_SIZE])
{
	return text_decode(TEXT_UNPACKED, command_value(terminal, CAT_TAG_URL), url, TEXT_SIZE);
}

int handle_launch_browser(struct terminal *terminal, struct reply *reply, struct error *err)
{
	char url[TEXT_SIZE], question[TEXT_SIZE + NUMBER_SIZE];

	snprintf(question, sizeof(question), "Open %s?",
		 *command_url(terminal, url) ? url : "the browser");
	ask_consent(terminal, reply, question);
	return 0;
}

int confirm_launch_browser(struct terminal *terminal, struct reply *reply, struct error *err)
{
	char url[TEXT_SIZE];

	notify_text(terminal, NOTICE_BROWSER, "%s", command_url(terminal, url));
	return 0;
}

int terminal_dial(struct terminal *terminal, const char *number, struct error *err)
{
	bool is_ussd = *number && number[strlen(number) - 1] == '#';
	uint8_t buffer[NUMBER_SIZE];
	struct writer value = WRITER_OF_ARRAY(buffer);
	struct reply reply;
	int ret;

	if (!*number)
		return error_set(err, -EINVAL, "there is no number to dial");
	if (is_ussd)
		write_u8(&value, DCS_USSD_DEFAULT);
	if (is_ussd ? text_encode(TEXT_PACKED, number, &value, err) :
		      dialling_number_encode(number, &value, err))
		return -EINVAL;

	terminal_user_activity(terminal);
	reply_init(terminal, &reply);
	reply.result = CAT_RESULT_OK;
	ret = make_request(terminal, is_ussd ? CAT_TAG_USSD_STRING : CAT_TAG_ADDRESS,
			   writer_bytes(&value), &reply, err);
	return ret ? ret : user_request_status(&reply, err);
}

int terminal_ring(struct terminal *terminal, const char *caller, struct error *err)
{
	struct call *call = &terminal->session.call;
	uint8_t buffer[NUMBER_SIZE / 2];
	struct writer address = WRITER_OF_ARRAY(buffer);

	if (call->state != CALL_NONE)
		return error_set(err, -EINVAL, "there is a call already; hang up first");
	if (*caller) {
		size_t object = tlv_open(&address, CAT_CR(CAT_TAG_ADDRESS));

		if (dialling_number_encode(caller, &address, err))
			return -EINVAL;
		tlv_close(&address, object);
	}

	*call = (struct call){ .state = CALL_RINGING, .is_incoming = true };
	snprintf(call->number, sizeof(call->number), "%s", caller);
	report_call(terminal, CAT_EVENT_MT_CALL, true, writer_bytes(&address));
	return 0;
}

int terminal_pick_up(struct terminal *terminal, struct error *err)
{
	if (terminal->session.call.state != CALL_RINGING)
		return error_set(err, -EINVAL, "the phone is not ringing");
	terminal->session.call.state = CALL_CONNECTED;
	report_call(terminal, CAT_EVENT_CALL_CONNECTED, false, NO_BYTES);
	return 0;
}

int terminal_hang_up(struct terminal *terminal, bool by_network, struct error *err)
{
	if (terminal->session.call.state == CALL_NONE)
		return error_set(err, -EINVAL, "there is no call");
	end_call(terminal, by_network);
	return 0;
}
