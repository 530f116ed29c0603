/* SPDX-License-Identifier: MIT */
/*
 * The proactive commands that the toolkit sends by itself (TS 102 241 clause 6.7.1), whenever
 * no applet has one. They follow from the difference between the registry and what the terminal
 * was last told, and go only to a terminal whose profile supports them.
 */
#ifndef TOOLKIT_SYSTEM_COMMANDS_H
#define TOOLKIT_SYSTEM_COMMANDS_H

#include "lib/bytes.h"
#include "toolkit/events.h"

struct toolkit;

#define QUEUED_COMMANDS_MAX 64

struct system_commands {
	struct queued_command *queued;

	/* What the terminal was told. */
	bool has_menu;
	event_set event_list;
	int poll_interval;

	int terminal_interval; /* what it made of that interval; 0 if it has not said */
};

/*
 * Queues a command from elsewhere in the card, such as an action of a remote script.
 * @list is its TLV list, which starts with proactive_write_header(), and is copied. Nobody hears
 * of the terminal's response. False without a CAT session, if @list is empty or longer than
 * PROACTIVE_LIST_MAX, or if there is no room.
 */
bool toolkit_queue_command(struct toolkit *toolkit, struct bytes list);

/*
 * The same for the response to an envelope, such as a proof of receipt by SEND SHORT MESSAGE.
 * It goes before every other command that has not been fetched, even an applet's.
 */
bool toolkit_queue_response(struct toolkit *toolkit, struct bytes list);
bool system_response_waits(const struct toolkit *toolkit);

/* EF.SUME has changed. */
void toolkit_menu_title_changed(struct toolkit *toolkit);

/* The length of the next command's TLV list; 0 if none is due. */
size_t system_command_length(struct toolkit *toolkit);

/* Writes that list to @out, which is empty, and counts the command as sent. */
void system_command_take(struct toolkit *toolkit, struct writer *out);

/* After each terminal profile: a terminal that sends it again has started afresh. */
void system_commands_begin_session(struct toolkit *toolkit);
void system_commands_reset(struct system_commands *system);

#endif
