/* SPDX-License-Identifier: MIT */
/*
 * How often the terminal sends STATUS (TS 102 241 clauses 6.7.1.3 and 6.7.1.4). Intervals are
 * in seconds.
 */
#ifndef TOOLKIT_POLL_H
#define TOOLKIT_POLL_H

#include "toolkit/registry.h"

struct toolkit;
struct toolkit_outcome;

/* What an applet may ask for besides a number of seconds. */
#define POLL_NO_DURATION     0
#define POLL_SYSTEM_DURATION (-1)

#define POLL_INTERVAL_MAX (255 * 60)

bool poll_request_is_valid(int interval);
enum toolkit_error poll_request(struct toolkit *toolkit, struct registry_entry *entry,
				int interval);

/* The shortest that a selectable applet wants; POLL_NO_DURATION if none wants any. */
int poll_system_interval(const struct toolkit *toolkit);

/* What the applet can expect, after the other applets and the terminal have had their say. */
int poll_adjusted_interval(const struct toolkit *toolkit, const struct registry_entry *entry);

/* Writes a Duration object (TS 102 223 clause 8.8) that is no longer than @interval. */
void poll_write_duration(struct writer *out, int interval);

/* Takes the Duration in @list, if any, as the interval that the terminal uses. */
void poll_note_duration(struct toolkit *toolkit, struct bytes list);

/* Answers ENVELOPE (Poll Interval Negotiation), whose TLVs are @content, after the applets. */
void poll_negotiate(struct toolkit *toolkit, struct bytes content, struct toolkit_outcome *outcome);

#endif
