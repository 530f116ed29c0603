/* SPDX-License-Identifier: MIT */
/*
 * The card's side of the toolkit: its four commands, and what it knows of files and life cycles.
 * This header is for this folder; the rest of the card has hooks.h, applets.h and extension.h.
 */
#ifndef RUNTIME_CAT_CAT_H
#define RUNTIME_CAT_CAT_H

#include "runtime/cat/extension.h"
#include "runtime/parts.h"
#include "toolkit/file_events.h"
#include "toolkit/toolkit.h"

enum envelope_state {
	NO_ENVELOPE,
	ENVELOPE_OF_TOOLKIT,
	ENVELOPE_OF_EXTENSION,
};

/* Each SET DATA in several blocks that is under way in a file which an applet watches. */
struct transfers {
	struct watched_transfer *on_channel[LOGICAL_CHANNELS];
	uint32_t open; /* a bit for each channel */
	uint32_t unsaved;
};

struct cat {
	struct card *card;
	struct toolkit toolkit;
	const struct cat_extension *extension; /* may be NULL */

	bool has_had_command;	  /* since the last reset */
	bool gsm_has_had_command; /* the GSM application, since it was selected */
	bool memory_has_failed;	  /* since the last reset */

	/* The terminal's command in progress. */
	bool before_handler;
	bool sets_data;
	enum envelope_state envelope;
	struct session *envelope_session;
	struct toolkit_outcome outcome;
	uint8_t response[APDU_LE_MAX];

	/* What the remote management script in progress has updated. */
	struct updated_file *remote_updates;
	size_t remote_update_count;

	struct transfers transfers;
};

static inline struct card *cat_card_of(const struct toolkit *toolkit)
{
	return container_of(toolkit, const struct cat, toolkit)->card;
}

extern const struct command cat_commands[];

/* For struct toolkit_host. */
struct bytes cat_menu_title(const struct toolkit *toolkit);
bool cat_path_of_view(struct jcvm_call *call, jref view, struct file_path *path);
bool cat_may_watch(struct jcvm_call *call, const struct file_path *path);

struct file_path cat_path_of(const struct file *file);
void cat_forget_remote_updates(struct cat *cat);

/* After a command's handler: notes the transfers that have begun, and reports those aborted. */
void transfers_follow(struct cat *cat);
/* Before the event for an update, which may complete the channel's transfer or abort it. */
void transfers_note_update(struct cat *cat, unsigned int channel,
			   const struct updated_file *update);

int transfers_load(struct transfers *transfers, struct record_source *source, struct error *err);
void transfers_save(struct transfers *transfers, struct record_sink *sink);
void transfers_release(struct transfers *transfers);

#endif
