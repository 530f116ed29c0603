/* SPDX-License-Identifier: MIT */
/* The translator of TS 102 241 clause 6.1.0: which event an ENVELOPE is, and whose. */
#ifndef TOOLKIT_ENVELOPE_H
#define TOOLKIT_ENVELOPE_H

#include "toolkit/trigger.h"

/*
 * Raises the event of the envelope with @tag and @content, if an applet is there for it. Every
 * tag that TS 102 241 leaves to others, such as SMS-PP DOWNLOAD, is an unrecognized envelope.
 * Returns false if the toolkit is busy, and the terminal has to send it again.
 */
bool toolkit_envelope(struct toolkit *toolkit, uint8_t tag, struct bytes content,
		      struct toolkit_outcome *outcome);

#endif
