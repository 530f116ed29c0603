/* SPDX-License-Identifier: MIT */
/*
 * The triggering entity (TS 102 241 clause 6.1). Events wait in a queue, and the applets of each
 * are triggered one after another.
 *
 * When an applet is suspended in send(), all that was in the queue waits with it. Events raised
 * after that are handled at once, without the ProactiveHandler. So at most one applet is
 * suspended, and at most one other runs.
 */
#ifndef TOOLKIT_TRIGGER_H
#define TOOLKIT_TRIGGER_H

#include "jcvm/jcvm.h"
#include "toolkit/events.h"
#include "toolkit/tlv_list.h"

struct registry_entry;
struct toolkit;
struct toolkit_face;

/*
 * What the applets of an event have to say to the command that raised it. It is final when
 * toolkit_run() returns true, and must last until then or until toolkit_drop_outcomes().
 */
struct toolkit_outcome {
	struct writer response; /* its size is the EnvelopeResponseHandler's capacity */
	bool posted;
	bool success;	    /* what post() was given */
	uint16_t exception; /* the reason of an ISOException from the event's only applet, or 0 */
};

struct toolkit_trigger {
	enum toolkit_event event;
	applet_id applet;		 /* the only one that it is for; NO_APPLET for all */
	const struct toolkit_face *face; /* likewise; NULL for all */

	/* For the EnvelopeHandler. The content is copied, and has less than 32 KiB. */
	uint8_t tag;
	struct bytes content;

	struct toolkit_outcome *outcome; /* may be NULL */
	/* Adds to the outcome after the last applet has returned. May be NULL. */
	void (*conclude)(struct toolkit *toolkit, struct bytes content,
			 struct toolkit_outcome *outcome);
};

/* An event that has been raised. */
struct occurrence {
	struct occurrence *next;
	const struct event_rules *rules;
	struct toolkit_trigger trigger; /* its outcome is NULL once its command is answered */

	/* The applet being triggered, and its handlers. */
	struct jcvm_thread *thread;
	applet_id applet;
	const struct toolkit_face *face;
	bool has_proactive;
	struct tlv_list envelope;
	struct tlv_list usat_envelope; /* the same content, with a selection of its own */
	struct tlv_list response;

	size_t triggered;
	size_t count;
	applet_id applets[]; /* NO_APPLET for one that has been deleted */
};

struct triggering {
	struct occurrence *queue;     /* only the first can have a thread */
	struct occurrence *suspended; /* the queue as it was when its first applet was suspended */

	/* EVENT_PROACTIVE_HANDLER_AVAILABLE: who had it last, and how many in a row. */
	uint8_t last_priority;
	uint32_t last_sequence; /* 0 for nobody */
	unsigned int turns;
};

/*
 * Queues the event for the selectable applets that are registered for it. Returns how many
 * there are; if none, the outcome is concluded at once.
 */
size_t toolkit_raise(struct toolkit *toolkit, const struct toolkit_trigger *trigger);

/*
 * Whether the envelope should be refused as "busy" instead of raised: the ProactiveHandler is
 * taken, and one of the event's applets counts on it.
 */
bool toolkit_is_too_busy_for(const struct toolkit *toolkit, const struct toolkit_trigger *trigger);

/* For all applets, with no envelope. */
void toolkit_raise_event(struct toolkit *toolkit, enum toolkit_event event);

/* Runs one time slice. True when each queued applet has returned or waits for the terminal. */
bool toolkit_run(struct toolkit *toolkit);

/* The same, followed by the applets that wait for the ProactiveHandler, if it is free. */
bool toolkit_run_until_idle(struct toolkit *toolkit);

/* For when a command is abandoned while its applets still run. */
void toolkit_drop_outcomes(struct toolkit *toolkit);

/* The event that @thread handles in processToolkit(), or NULL. */
struct occurrence *toolkit_occurrence_of(const struct toolkit *toolkit,
					 const struct jcvm_thread *thread);

/* Whether the applet being triggered may still post a response (clause 6.6). */
static inline bool occurrence_may_respond(const struct occurrence *occurrence)
{
	const struct toolkit_outcome *outcome = occurrence->trigger.outcome;

	return (occurrence->rules->flags & HAS_RESPONSE) && outcome && !outcome->posted;
}

/* Posts the response, inside a BER-TLV unless @tag is NULL. False if it is too long. */
bool occurrence_post(struct occurrence *occurrence, bool success, const uint8_t *tag);

/* Whether another applet, of @entry's priority or a higher one, waits for the ProactiveHandler. */
bool toolkit_prioritized_applet_waits(const struct toolkit *toolkit,
				      const struct registry_entry *entry);

/* The suspended applet goes on in the next toolkit_run(). */
void triggering_resume(struct triggering *triggering);
void triggering_forget(struct triggering *triggering, applet_id applet);
void triggering_reset(struct triggering *triggering);

#endif
