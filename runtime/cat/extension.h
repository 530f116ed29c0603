/* SPDX-License-Identifier: MIT */
/*
 * How the framework of an access technology, such as that of TS 31.130, extends the toolkit
 * (TS 102 241 clauses 6.1.1 and 6.5). It takes the envelopes with certain tags, and for each:
 *
 *	envelope()	reassembles and deciphers it, then calls toolkit_raise() with the event,
 *			the applet, the EnvelopeHandler's content and an outcome of its own;
 *	the applets run;
 *	respond()	turns the outcome into the response, or into toolkit_queue_response().
 */
#ifndef RUNTIME_CAT_EXTENSION_H
#define RUNTIME_CAT_EXTENSION_H

#include "lib/tlv.h"
#include "runtime/cat/hooks.h"
#include "toolkit/trigger.h"

/* Every member may be NULL, though claims() needs the two after it. */
struct cat_extension {
	bool (*claims)(uint8_t tag);

	/* Any status word but SW_OK refuses the envelope, and then respond() is not called. */
	uint16_t (*envelope)(struct session *session, const struct apdu *apdu,
			     const struct tlv *envelope);
	command_handler *respond;

	/* After the terminal has updated a file, and EVENT_EXTERNAL_FILE_UPDATE has been raised. */
	void (*file_updated)(const struct session *session, const struct file_update *update);
};

/* For the create hook of a later part. A card has one extension, which outlives it. */
void cat_extend(struct card *card, const struct cat_extension *extension);

struct toolkit *cat_toolkit(const struct card *card);

/* The response of TS 102 241: what was posted with success or a warning, or "busy". */
uint16_t cat_respond(const struct apdu *apdu, const struct toolkit_outcome *outcome,
		     struct writer *out);

#endif
