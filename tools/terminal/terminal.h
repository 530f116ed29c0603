/* SPDX-License-Identifier: MIT */
/*
 * A handset's side of the Card Application Toolkit (TS 102 223, TS 31.111), with no user
 * interface and no clock of its own.
 *
 * A front end reads the state in struct terminal, calls a function for what the user or the
 * network does, and then calls terminal_step() until it returns 0. Times are in milliseconds
 * from when the terminal was made.
 *
 * Functions fail with -EINVAL for a request that makes no sense now or that the card refuses,
 * and the terminal stays usable. Other errors are the connection's.
 */
#ifndef TOOLS_TERMINAL_TERMINAL_H
#define TOOLS_TERMINAL_TERMINAL_H

#include <poll.h>
#include <time.h>

#include "lib/aid.h"
#include "lib/cat/objects.h"
#include "lib/connection.h"
#include "lib/text/bcd.h"
#include "tools/terminal/allow.h"
#include "tools/terminal/dialog.h"
#include "tools/terminal/notice.h"

#define NEVER		   UINT64_MAX
#define MS_PER_SECOND	   1000
#define IMEI_DIGITS	   15
#define CARD_ANSWER_MAX	   4096
#define CHANNEL_BUFFER_MAX 4096
#define QUEUED_ENVELOPES   32
#define SCRIPTED_REPLIES   16

/* The data of a command. */
struct payload {
	size_t len;
	uint8_t data[APDU_LC_MAX];
};

/* What the terminal is and where. A reset of the card keeps these. */
struct terminal_settings {
	struct payload profile;
	bool gsm_class; /* speak class A0, as to a SIM */
	char imei[IMEI_DIGITS + 1];
	char language[3];
	char ussd_reply[TEXT_SIZE];
	time_t epoch; /* the date at time 0 */
	long zone;    /* seconds east of UTC */
	struct allow_list allowed;

	/* Change these through their functions, which tell the card. */
	uint8_t service;    /* CAT_SERVICE_* */
	uint8_t technology; /* CAT_TECHNOLOGY_* */
	uint8_t plmn[PLMN_SIZE];
	uint32_t area;
	uint64_t cell;
};

enum call_state {
	CALL_NONE,
	CALL_RINGING,
	CALL_CONNECTED,
};

struct call {
	enum call_state state;
	bool is_incoming;
	char number[NUMBER_SIZE];
};

struct timer {
	bool is_running;
	uint64_t started;
	uint64_t expires;
};

struct channel_buffer {
	size_t len;
	uint8_t data[CHANNEL_BUFFER_MAX];
};

struct data_channel {
	bool is_open;
	bool was_dropped;
	bool is_udp;
	bool has_socket;
	int socket;
	struct endpoint peer;
	size_t buffer_size;
	struct channel_buffer tx, rx;
};

/* All that a reset of the card ends. */
struct terminal_session {
	bool is_started;
	bool needs_pin;
	struct menu menu;
	char idle_text[TEXT_SIZE];
	struct dialog dialog;
	struct call call;

	/* The rest is the terminal's own. */
	uint8_t cla;
	struct aid application;
	size_t pending; /* the length of the command that waits to be fetched */
	uint8_t fetched[APDU_LE_MAX];
	struct cat_command command;
	uint8_t success; /* the general result of that command if all goes well */

	bool events[UINT8_MAX + 1];
	struct payload envelopes[QUEUED_ENVELOPES];
	size_t queued;
	uint64_t busy_until;

	struct timer timers[CAT_TIMERS];
	uint32_t poll_interval; /* 0 when polling is off */
	uint64_t last_poll;
	struct data_channel channels[CAT_CHANNELS];
};

struct scripted_reply {
	uint8_t type;
	struct payload objects;
};

struct terminal {
	struct connection *connection; /* not owned */
	void (*observer)(void *context, const struct notice *notice);
	void *observer_context;

	uint64_t now; /* the front end moves it, forward only */
	struct terminal_settings settings;
	struct terminal_session session;

	/* The data and status word that the front end's last APDU or envelope got. */
	size_t answer_len;
	uint8_t answer[CARD_ANSWER_MAX + sizeof(uint16_t)];

	struct scripted_reply scripted[SCRIPTED_REPLIES];
	size_t scripted_count;
	uint8_t message_reference;
};

static inline struct bytes payload_bytes(const struct payload *payload)
{
	return bytes_of(payload->data, payload->len);
}

/* Returns NULL if there is no memory. The card is not touched before terminal_start(). */
struct terminal *terminal_new(struct connection *connection);
void terminal_free(struct terminal *terminal);

/* Sends the profile to a card that has just been reset, and selects its USIM or DF.GSM. */
int terminal_start(struct terminal *terminal, struct error *err);

/* Resets the card. Until terminal_start(), the terminal fetches nothing and does not poll. */
int terminal_reset(struct terminal *terminal, struct error *err);

/* Does one thing that is due by terminal->now. Returns 1 if it did, 0 if none is, or an error. */
int terminal_step(struct terminal *terminal, struct error *err);

/* When something will next be due, or NEVER. */
uint64_t terminal_deadline(const struct terminal *terminal);

/* Fills in the sockets to wait for, and returns their number. After a wait, receive. */
size_t terminal_poll_fds(const struct terminal *terminal, struct pollfd fds[CAT_CHANNELS]);
void terminal_receive(struct terminal *terminal);

/* The user. An index is into the dialog's items, or into the menu if there is no dialog. */
int terminal_verify_pin(struct terminal *terminal, const char *pin, struct error *err);
int terminal_choose(struct terminal *terminal, size_t index, struct error *err);
int terminal_help(struct terminal *terminal, size_t index, struct error *err);
int terminal_type(struct terminal *terminal, const char *text, struct error *err);
int terminal_confirm(struct terminal *terminal, bool yes, struct error *err);
int terminal_back(struct terminal *terminal, struct error *err);
int terminal_cancel(struct terminal *terminal, struct error *err);
void terminal_user_activity(struct terminal *terminal);
int terminal_set_language(struct terminal *terminal, const char *language, struct error *err);

/* Calls. A number that ends with "#" is sent as USSD. @caller may be empty. */
int terminal_dial(struct terminal *terminal, const char *number, struct error *err);
int terminal_ring(struct terminal *terminal, const char *caller, struct error *err);
int terminal_pick_up(struct terminal *terminal, struct error *err);
int terminal_hang_up(struct terminal *terminal, bool by_network, struct error *err);

/* The user sends a short message, which the card may bar or redirect. */
int terminal_submit_sms(struct terminal *terminal, const char *number, const char *text,
			struct error *err);

/* Messages for the card, in several parts if they are long. @sender may be NULL. */
int terminal_deliver_text(struct terminal *terminal, const char *sender, const char *text,
			  bool packed, struct error *err);
int terminal_deliver_data(struct terminal *terminal, const char *sender, struct bytes header,
			  struct bytes data, struct error *err);
int terminal_deliver_tpdu(struct terminal *terminal, struct bytes tpdu, struct error *err);
int terminal_broadcast_text(struct terminal *terminal, uint16_t identifier, const char *text,
			    struct error *err);
int terminal_broadcast_data(struct terminal *terminal, uint16_t identifier, struct bytes data,
			    struct error *err);
int terminal_ussd_text(struct terminal *terminal, const char *text, struct error *err);
int terminal_ussd_data(struct terminal *terminal, struct bytes data, struct error *err);

/* Writes the message to the free records of EF.SMS, as for one of class 2 that is no download. */
int terminal_store_text(struct terminal *terminal, const char *sender, const char *text,
			bool packed, struct error *err);

enum packet_route {
	ROUTE_SMS,
	ROUTE_RECORD, /* of EF.SMS */
	ROUTE_BROADCAST,
	ROUTE_USSD,
};

/* A command packet. The second makes one without security that asks for a proof of receipt. */
int terminal_deliver_packet(struct terminal *terminal, enum packet_route route, const char *sender,
			    struct bytes packet, struct error *err);
int terminal_deliver_formatted(struct terminal *terminal, enum packet_route route,
			       const char *sender, uint32_t tar, struct bytes data,
			       struct error *err);

/* The network. Names are those of Documentation/scripts.rst. */
int terminal_set_location(struct terminal *terminal, const char *plmn, uint64_t area, uint64_t cell,
			  struct error *err);
int terminal_set_service(struct terminal *terminal, const char *name, struct error *err);
int terminal_set_technology(struct terminal *terminal, const char *name, struct error *err);
const char *terminal_service_name(const struct terminal *terminal);
const char *terminal_technology_name(const struct terminal *terminal);
void terminal_local_time(const struct terminal *terminal, struct tm *time);

/* Any command. Unless @raw, it follows 61xx, 6Cxx and 9Fxx. */
int terminal_send_apdu(struct terminal *terminal, struct bytes command, bool raw,
		       struct error *err);
int terminal_send_envelope(struct terminal *terminal, struct bytes envelope, struct error *err);

/* The status word in terminal->answer, or 0 if there is none. Success is 9000 or 91xx. */
uint16_t terminal_answer_sw(const struct terminal *terminal);
bool terminal_answer_is_success(const struct terminal *terminal);

/* Any event, whether or not the card asked for it. @objects follow the device identities. */
int terminal_send_event(struct terminal *terminal, uint8_t event, struct bytes objects,
			struct error *err);

/* Answers the next command of @type with this result and these objects, and does nothing else. */
int terminal_script_reply(struct terminal *terminal, uint8_t type, struct bytes result,
			  struct bytes objects, struct error *err);

#endif
