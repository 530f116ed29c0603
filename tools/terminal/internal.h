/* SPDX-License-Identifier: MIT */
/* What the files of the terminal share. */
#ifndef TOOLS_TERMINAL_INTERNAL_H
#define TOOLS_TERMINAL_INTERNAL_H

#include "tools/terminal/terminal.h"

/* What a TERMINAL RESPONSE holds after its command details, device identities and result. */
#define REPLY_OBJECTS_MAX (APDU_LC_MAX - 12)

/* The answer to the current proactive command. It starts as a success. */
struct reply {
	uint8_t result;
	bool has_cause;
	uint8_t cause;
	bool is_withheld; /* the user must answer first, or the card has been reset */
	struct writer objects;
	uint8_t buffer[REPLY_OBJECTS_MAX];
};

/* Carries out session.command. An error means that the connection failed. */
typedef int proactive_handler(struct terminal *terminal, struct reply *reply, struct error *err);

/* These return 0, for a handler to return. */
static inline int reply_result(struct reply *reply, uint8_t result)
{
	reply->result = result;
	return 0;
}

static inline int reply_cause(struct reply *reply, uint8_t result, uint8_t cause)
{
	reply->has_cause = true;
	reply->cause = cause;
	return reply_result(reply, result);
}

/* The value of an object of the current command, which is empty if there is none. */
static inline struct bytes command_value(const struct terminal *terminal, uint8_t tag)
{
	return cat_value(terminal->session.command.objects, tag);
}

/* link.c: commands to the card. Each notes a proactive command that the status word announces. */
int link_exchange(struct terminal *terminal, const struct apdu *apdu, struct writer *data,
		  uint16_t *sw, struct error *err);
int link_send(struct terminal *terminal, uint8_t ins, struct bytes data, uint16_t *sw,
	      struct error *err);
int link_envelope(struct terminal *terminal, struct bytes envelope, struct writer *data,
		  uint16_t *sw, struct error *err);
int link_status(struct terminal *terminal, uint8_t indication, struct error *err);

/* P1 of STATUS: TS 102 221 clause 11.1.2.2. */
enum {
	STATUS_NO_INDICATION = 0x00,
	STATUS_APPLICATION_READY = 0x01,
	STATUS_APPLICATION_ENDING = 0x02,
};

static inline bool sw_is_success(uint16_t sw)
{
	return sw == SW_OK || SW_IS(sw, SW_PROACTIVE_PENDING);
}

/* The class of the toolkit's commands. */
static inline uint8_t preferred_class(const struct terminal *terminal)
{
	return terminal->settings.gsm_class ? CLA_GSM : CLA_PROPRIETARY;
}

/* The class of the commands for files and PINs. */
static inline uint8_t file_class(const struct terminal *terminal)
{
	return terminal->session.cla == CLA_GSM ? CLA_GSM : CLA_ISO;
}

/* startup.c */
proactive_handler handle_refresh;

/* proactive.c */
int proactive_fetch(struct terminal *terminal, struct error *err);
void reply_init(const struct terminal *terminal, struct reply *reply);
int reply_send(struct terminal *terminal, const struct reply *reply, struct error *err);

/* Carries out the command that the user has agreed to. */
int proactive_resume(struct terminal *terminal, struct reply *reply, struct error *err);

/* display.c */
proactive_handler handle_display_text, handle_get_inkey, handle_get_input, handle_select_item;
proactive_handler handle_set_up_menu, handle_set_up_idle_mode_text, handle_play_tone;
void ask_consent(struct terminal *terminal, struct reply *reply, const char *question);

/* answer.c */
int dialog_time_out(struct terminal *terminal, struct error *err);

/* events.c: envelopes that can wait until the card is not busy. */
proactive_handler handle_set_up_event_list;
void queue_envelope(struct terminal *terminal, struct bytes envelope);
int send_queued_envelope(struct terminal *terminal, struct error *err);

/* Queues the event if the card has asked for it, and returns true if so. */
bool report_event(struct terminal *terminal, uint8_t event, uint8_t source, struct bytes objects);

/* timers.c */
proactive_handler handle_timer_management, handle_poll_interval, handle_polling_off;
void expire_timers(struct terminal *terminal);

/* local.c */
proactive_handler handle_provide_local_information, handle_language_notification;
proactive_handler handle_run_at_command;
void write_location(const struct terminal *terminal, struct writer *out);

/* control.c: call control and short message control. */
struct verdict {
	uint8_t result;	      /* CAT_RESULT_OK if the request may go ahead */
	struct bytes objects; /* the request, as the card may have changed it */
	uint8_t buffer[APDU_LE_MAX];
};

int ask_card(struct terminal *terminal, uint8_t ber_tag, struct bytes request,
	     struct verdict *verdict, struct error *err);

/* Returns true, and says why in @reply, if the verdict or the lack of service stops a request. */
bool request_is_stopped(struct terminal *terminal, const struct verdict *verdict,
			const char *number, struct reply *reply);

/* The same refusal as an error, for a request of the user's. A barred request is no error. */
int user_request_status(const struct reply *reply, struct error *err);

/* calls.c */
proactive_handler handle_set_up_call, confirm_set_up_call, handle_send_ss, handle_send_ussd;
proactive_handler handle_send_dtmf, handle_launch_browser, confirm_launch_browser;

/* messages.c */
proactive_handler handle_send_short_message;

/* channels.c */
proactive_handler handle_open_channel, confirm_open_channel, handle_close_channel;
proactive_handler handle_send_data, handle_receive_data, handle_get_channel_status;
void close_channels(struct terminal *terminal);

/* notice.c */
void notify(struct terminal *terminal, enum notice_kind kind, const char *text, const char *number,
	    struct bytes data);
void notify_text(struct terminal *terminal, enum notice_kind kind, const char *format, ...)
	__printf(3, 4);

#endif
