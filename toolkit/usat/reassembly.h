/* SPDX-License-Identifier: MIT */
/*
 * Links the parts of a message together, in whatever order they come (TS 31.130 clause 6.2).
 * A part that comes twice replaces its first copy. When too many messages are incomplete, the
 * one that has waited longest for a part is dropped. A part that is repeated after its message
 * was complete gives way when an earlier part of a new message has the same reference.
 */
#ifndef TOOLKIT_USAT_REASSEMBLY_H
#define TOOLKIT_USAT_REASSEMBLY_H

#include "toolkit/usat/message.h"

#define INCOMPLETE_MESSAGES_MAX 4

/* Of the parts of one message together, and of what they make with the headers. */
#define MESSAGE_BODY_MAX OTA_PACKET_MAX
#define MESSAGE_MAX	 (MESSAGE_BODY_MAX + 256)

/* All zero holds nothing. */
struct reassembly {
	struct incomplete_message *first;
	struct incomplete_message *completed; /* the latest; may be NULL */
	bool just_completed;		      /* by the last part that was added */
};

/*
 * Takes a message or one part of it. If that completes it, appends the whole message with the
 * parameters of this last part to @out, and returns 0. Otherwise -EAGAIN if parts are missing,
 * -EBADMSG if @value is malformed, or -EMSGSIZE or -ENOMEM if the message had to be dropped.
 */
int reassembly_add(struct reassembly *reassembly, enum message_kind kind, struct bytes value,
		   struct writer *out);

/* If the last part completed a message, any of its parts will complete it once more. */
void reassembly_reopen(struct reassembly *reassembly);

void reassembly_clear(struct reassembly *reassembly);

#endif
