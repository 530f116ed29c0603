/* SPDX-License-Identifier: MIT */
/*
 * Where the rest of the card meets the toolkit. Hooks and command handlers only queue events.
 * For each command of the terminal the dispatcher calls, in this order:
 *
 *	cat_before_command(), then cat_run_applets() until it returns true;
 *	cat_before_gsm_command() if it applies, then the command's handler or the selected applet;
 *	cat_run_applets() until it returns true, then cat_complete_command();
 *	cat_announce() on the status word that ends the exchange.
 */
#ifndef RUNTIME_CAT_HOOKS_H
#define RUNTIME_CAT_HOOKS_H

#include "jcvm/native.h"
#include "runtime/command.h"

/* Returns false if no applet can have anything to do yet. */
bool cat_before_command(struct card *card, const struct apdu *apdu);

/*
 * The GSM application of TS 43.019 is the card itself, on the terminal's basic channel. It is
 * deselected while an applet or the security domain has that channel.
 */
void cat_before_gsm_command(struct card *card);
void cat_gsm_application_deselected(struct card *card);

/* Runs one time slice. True when every applet has returned or waits for the terminal. */
bool cat_run_applets(struct card *card);

/* Adds what applets posted to the handler's response, and gives the status word. */
uint16_t cat_complete_command(struct card *card, const struct apdu *apdu, struct writer *out,
			      uint16_t sw);

/* Turns 9000 into 91xx if a proactive command waits. */
uint16_t cat_announce(struct card *card, uint16_t sw);

/* Whether the terminal has sent its profile since the last reset. */
bool cat_session_is_open(const struct card *card);

/* What changed in an EF (TS 102 241 clause 6.2, File Update Information). */
struct file_update {
	const struct file *file;
	uint16_t position; /* the offset, or the absolute record number */
	uint32_t length;
	uint32_t tag; /* in a BER-TLV file */
	bool tag_deleted;
};

/* After each update. @session is NULL if an applet made it. */
void cat_file_updated(struct card *card, const struct session *session,
		      const struct file_update *update);

/* After a remote management script, whose updates are reported as one event. */
void cat_remote_script_ended(struct card *card);

/* Before a file is deleted, for each one below a deleted DF too. */
void cat_file_deleted(struct card *card, const struct file *file);

void cat_status_received(struct card *card);

/* @capability is the value of TERMINAL CAPABILITY's template. */
void cat_terminal_capability(struct card *card, struct bytes capability);

void cat_application_deselected(struct card *card, const struct aid *aid);

/* For a native method of the card's: the TLV list in a ViewHandler argument. False after throwing. */
bool cat_handler_bytes(struct card *card, struct jcvm_call *call, jref handler, struct bytes *list);

#endif
