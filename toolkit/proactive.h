/* SPDX-License-Identifier: MIT */
/*
 * The proactive protocol (TS 102 241 clause 6.4): one command at a time, from an applet's
 * send() or from the toolkit itself, through FETCH to TERMINAL RESPONSE.
 */
#ifndef TOOLKIT_PROACTIVE_H
#define TOOLKIT_PROACTIVE_H

#include "jcvm/jcvm.h"
#include "lib/cat/constants.h"
#include "toolkit/errors.h"
#include "toolkit/parameters.h"
#include "toolkit/tlv_list.h"

struct toolkit;

/* With its tag and two bytes of length, the longest TLV list fills one FETCH. */
#define PROACTIVE_LIST_MAX (APDU_LE_MAX - 3)

/* A command of the toolkit's own is built when it is fetched, so it has no state before that. */
enum proactive_state {
	PROACTIVE_IDLE,
	PROACTIVE_APPLET_PENDING,
	PROACTIVE_APPLET_FETCHED,
	PROACTIVE_SYSTEM_FETCHED,
	PROACTIVE_OVERTAKEN, /* an envelope's response was fetched, and an applet's command waits */
};

struct bip_channel {
	applet_id owner; /* NO_APPLET if it is not open */
	bool server_mode;
	bool link_dropped; /* the terminal has said so, and nothing has been sent since */
};

struct proactive {
	enum proactive_state state;
	applet_id sender;

	struct tlv_list command;  /* the ProactiveHandler */
	struct tlv_list response; /* the ProactiveResponseHandler */
	uint8_t command_buffer[PROACTIVE_LIST_MAX];
	uint8_t response_buffer[APDU_LC_MAX];

	/* What successful commands have set up in the terminal, by identifier. */
	struct bip_channel channels[CAT_CHANNELS + 1];
	applet_id declarers[TOOLKIT_SERVICES];
};

/* The Command details and Device identities that start every command. */
void proactive_write_header(struct writer *out, uint8_t type, uint8_t qualifier,
			    uint8_t destination);

/* Whether an applet that is triggered now can have the ProactiveHandler. */
bool proactive_is_free(const struct toolkit *toolkit);
void proactive_clear_handlers(struct proactive *proactive);

/*
 * Offers the terminal what is in the ProactiveHandler, or gives COMMAND_NOT_ALLOWED. The caller
 * then suspends the applet, which toolkit_terminal_response() resumes.
 */
enum toolkit_error proactive_send(struct toolkit *toolkit, applet_id applet);

/* The size of the command that waits to be fetched; 0 if none does. */
size_t toolkit_pending_size(struct toolkit *toolkit);

/* Appends the command that waits. Call only if one does. */
void toolkit_fetch(struct toolkit *toolkit, struct writer *out);

/* Takes at most APDU_LC_MAX bytes. False if no fetched command awaits a response. */
bool toolkit_terminal_response(struct toolkit *toolkit, struct bytes response);

/* Follows the state of a channel's link. @list holds a Channel status object. */
void proactive_note_channel_status(struct proactive *proactive, struct bytes list);

/* Takes away a deleted applet's channels and services. */
void proactive_forget(struct proactive *proactive, applet_id applet);

/* From the first such object in @list. A channel of 0 is none. */
uint8_t channel_status_identifier(struct bytes list);
bool service_record_identifier(struct bytes list, uint8_t *identifier);

#endif
