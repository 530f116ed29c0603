// SPDX-License-Identifier: MIT
#include "toolkit/trigger.h"

#include <stdlib.h>

#include "jcvm/api/javacard.framework.h"
#include "toolkit/face.h"
#include "toolkit/toolkit.h"

/*
 * Applets that pass the ProactiveHandler around without using it would hold up the terminal for
 * ever. After this many turns they wait for its next command.
 */
#define TURNS_IN_ONE_COMMAND 256

static bool is_waiting_for(const struct toolkit *toolkit, const struct registry_entry *entry,
			   const struct event_rules *rules)
{
	return registry_is_event_set(entry, rules) && toolkit_is_selectable(toolkit, entry);
}

static bool is_addressed(const struct toolkit *toolkit, const struct registry_entry *entry,
			 const struct toolkit_trigger *trigger, const struct event_rules *rules)
{
	if (trigger->applet && entry->applet != trigger->applet)
		return false;
	if (trigger->face && toolkit_face_of(toolkit->vm, entry->applet) != trigger->face)
		return false;
	return is_waiting_for(toolkit, entry, rules);
}

/* TS 43.019 clause 6.6, table 1, and TS 102 241 table 2 */
bool toolkit_is_too_busy_for(const struct toolkit *toolkit, const struct toolkit_trigger *trigger)
{
	const struct event_rules *rules = event_rules_of(trigger->event);

	if (toolkit->proactive.state == PROACTIVE_IDLE || !(rules->flags & MAY_REPLY_BUSY))
		return false;

	for_each_registry_entry(entry, &toolkit->registry)
		if (is_addressed(toolkit, entry, trigger, rules) &&
		    ((rules->flags & NEEDS_PROACTIVE) ||
		     toolkit_applet_follows(toolkit->vm, entry->applet,
					    FACE_COUNTS_ON_PROACTIVE_HANDLER)))
			return true;
	return false;
}

/* Counts the applets to trigger, and lists them unless @applets is NULL. */
static size_t list_applets(const struct toolkit *toolkit, const struct toolkit_trigger *trigger,
			   const struct event_rules *rules, applet_id *applets)
{
	size_t count = 0;

	for_each_registry_entry(entry, &toolkit->registry) {
		if (!is_addressed(toolkit, entry, trigger, rules))
			continue;
		if (applets)
			applets[count] = entry->applet;
		count++;
	}
	return count;
}

/* One allocation: the occurrence, its applets, and the buffer of the EnvelopeHandler. */
static struct occurrence *occurrence_new(const struct toolkit_trigger *trigger, size_t count)
{
	size_t capacity = MAX(trigger->content.len, APDU_LC_MAX);
	struct occurrence *occurrence =
		calloc(1, sizeof(*occurrence) + count * sizeof(applet_id) + capacity);

	if (!occurrence)
		return NULL;

	tlv_list_init(&occurrence->envelope, writer_of(occurrence->applets + count, capacity),
		      trigger->tag, trigger->content);
	occurrence->trigger = *trigger;
	occurrence->trigger.content = writer_bytes(&occurrence->envelope.content);
	occurrence->count = count;
	return occurrence;
}

static void append(struct occurrence **queue, struct occurrence *occurrences)
{
	while (*queue)
		queue = &(*queue)->next;
	*queue = occurrences;
}

static void conclude(struct toolkit *toolkit, const struct toolkit_trigger *trigger)
{
	if (trigger->conclude && trigger->outcome && !trigger->outcome->posted)
		trigger->conclude(toolkit, trigger->content, trigger->outcome);
}

size_t toolkit_raise(struct toolkit *toolkit, const struct toolkit_trigger *trigger)
{
	const struct event_rules *rules = event_rules_of(trigger->event);
	size_t count = list_applets(toolkit, trigger, rules, NULL);
	struct occurrence *occurrence = count ? occurrence_new(trigger, count) : NULL;

	if (!occurrence) {
		if (count)
			toolkit_log(toolkit, NO_APPLET, "out of memory: event %d is lost",
				    trigger->event);
		conclude(toolkit, trigger);
		return 0;
	}

	occurrence->rules = rules;
	list_applets(toolkit, trigger, rules, occurrence->applets);
	append(&toolkit->triggering.queue, occurrence);
	return count;
}

void toolkit_raise_event(struct toolkit *toolkit, enum toolkit_event event)
{
	if (toolkit->registry.first)
		toolkit_raise(toolkit, &(struct toolkit_trigger){ .event = event });
}

/* Clause 6.7.0: asked for before the first triggering, and kept for the applet's life. */
static jref toolkit_interface(struct toolkit *toolkit, const struct toolkit_face *face,
			      applet_id applet)
{
	jref object = jcvm_applet_root(toolkit->vm, applet, ROOT_TOOLKIT_INTERFACE);

	if (object)
		return object;

	object = face->find_interface(toolkit->vm, applet);
	if (!jcvm_is_instance(toolkit->vm, object, face->toolkit_interface)) {
		toolkit_log(
			toolkit, applet,
			"not triggered, because getShareableInterfaceObject() gave no ToolkitInterface");
		return JNULL;
	}
	jcvm_set_applet_root(toolkit->vm, applet, ROOT_TOOLKIT_INTERFACE, object);
	return object;
}

/* Clause 6.6: the handlers as processToolkit() finds them. */
static void prepare_handlers(struct toolkit *toolkit, struct occurrence *occurrence)
{
	struct toolkit_outcome *outcome = occurrence->trigger.outcome;

	occurrence->envelope.selection = 0;
	occurrence->usat_envelope = occurrence->envelope;
	if (outcome && !outcome->posted)
		tlv_list_init(&occurrence->response, outcome->response, 0, NO_BYTES);

	occurrence->has_proactive = !(occurrence->rules->flags & NO_PROACTIVE) &&
				    proactive_is_free(toolkit);
	if (occurrence->has_proactive)
		proactive_clear_handlers(&toolkit->proactive);
}

/* Leaves the occurrence without a thread if the applet cannot be triggered after all. */
static void start_next_applet(struct toolkit *toolkit, struct occurrence *occurrence)
{
	applet_id applet = occurrence->applets[occurrence->triggered++];
	uint16_t event = event_number(occurrence->rules);
	const struct toolkit_face *face;
	jref object;

	if (!applet || !toolkit->host->is_selectable(toolkit, applet))
		return;
	face = toolkit_face_of(toolkit->vm, applet);
	object = face ? toolkit_interface(toolkit, face, applet) : JNULL;
	if (!object)
		return;

	prepare_handlers(toolkit, occurrence);
	occurrence->applet = applet;
	occurrence->face = face;
	occurrence->thread = jcvm_start_call(toolkit->vm, object, face->toolkit_interface,
					     face->process_toolkit_token, &event, 1);
}

/* Clause 6.1.1: with several applets, no exception gets out. */
static void note_exception(struct occurrence *occurrence)
{
	struct toolkit_outcome *outcome = occurrence->trigger.outcome;
	uint16_t reason;

	if (outcome && occurrence->count == 1 &&
	    !(occurrence->face->rules & FACE_KEEPS_EXCEPTIONS) &&
	    jcvm_thrown_is(occurrence->thread, ISOException_class, &reason))
		outcome->exception = reason;
}

void toolkit_drop_outcomes(struct toolkit *toolkit)
{
	for (struct occurrence *each = toolkit->triggering.queue; each; each = each->next)
		each->trigger.outcome = NULL;
}

/* Clause 6.5: the response goes before the proactive command, so it is too late to post. */
static void suspend(struct toolkit *toolkit)
{
	struct triggering *triggering = &toolkit->triggering;

	toolkit_drop_outcomes(toolkit);
	triggering->suspended = triggering->queue;
	triggering->queue = NULL;
}

/* False if the time slice is over. */
static bool run_applet(struct toolkit *toolkit, struct occurrence *occurrence)
{
	enum jcvm_state state = jcvm_run(occurrence->thread);

	if (state == JCVM_PREEMPTED)
		return false;
	if (state == JCVM_SUSPENDED) {
		suspend(toolkit);
		return true;
	}

	if (state == JCVM_THREW)
		note_exception(occurrence);
	jcvm_thread_free(occurrence->thread);
	occurrence->thread = NULL;
	return true;
}

bool toolkit_run(struct toolkit *toolkit)
{
	struct occurrence *occurrence;

	while ((occurrence = toolkit->triggering.queue)) {
		if (occurrence->thread) {
			if (!run_applet(toolkit, occurrence))
				return false;
		} else if (occurrence->triggered < occurrence->count) {
			start_next_applet(toolkit, occurrence);
		} else {
			toolkit->triggering.queue = occurrence->next;
			conclude(toolkit, &occurrence->trigger);
			free(occurrence);
		}
	}
	return true;
}

/*
 * Clause 6.2, EVENT_PROACTIVE_HANDLER_AVAILABLE: the highest priority level that waits. If the
 * last applet had that level too, the next older one in it, and after the oldest the newest.
 */
static struct registry_entry *next_in_turn(const struct toolkit *toolkit)
{
	const struct event_rules *rules = event_rules_of(EVENT_PROACTIVE_HANDLER_AVAILABLE);
	const struct triggering *triggering = &toolkit->triggering;
	struct registry_entry *first = NULL;

	for_each_registry_entry(entry, &toolkit->registry) {
		if (!is_waiting_for(toolkit, entry, rules))
			continue;
		if (!first)
			first = entry;
		if (first->parameters.priority != triggering->last_priority ||
		    entry->parameters.priority != triggering->last_priority)
			break;
		if (entry->sequence < triggering->last_sequence)
			return entry;
	}
	return first;
}

/* False if nobody gets it now. */
static bool offer_proactive_handler(struct toolkit *toolkit)
{
	struct triggering *triggering = &toolkit->triggering;
	struct registry_entry *entry;

	if (!proactive_is_free(toolkit) || triggering->turns == TURNS_IN_ONE_COMMAND)
		return false;

	entry = next_in_turn(toolkit);
	triggering->last_sequence = entry ? entry->sequence : 0;
	if (!entry)
		return false;

	triggering->last_priority = entry->parameters.priority;
	triggering->turns++;
	toolkit_raise(toolkit,
		      &(struct toolkit_trigger){ .event = EVENT_PROACTIVE_HANDLER_AVAILABLE,
						 .applet = entry->applet });
	registry_clear_event(&toolkit->registry, entry, EVENT_PROACTIVE_HANDLER_AVAILABLE);
	return true;
}

bool toolkit_run_until_idle(struct toolkit *toolkit)
{
	do {
		if (!toolkit_run(toolkit))
			return false;
	} while (offer_proactive_handler(toolkit));

	toolkit->triggering.turns = 0;
	return true;
}

bool toolkit_prioritized_applet_waits(const struct toolkit *toolkit,
				      const struct registry_entry *entry)
{
	const struct event_rules *rules = event_rules_of(EVENT_PROACTIVE_HANDLER_AVAILABLE);

	for_each_registry_entry(other, &toolkit->registry)
		if (other != entry && other->parameters.priority <= entry->parameters.priority &&
		    is_waiting_for(toolkit, other, rules))
			return true;
	return false;
}

struct occurrence *toolkit_occurrence_of(const struct toolkit *toolkit,
					 const struct jcvm_thread *thread)
{
	struct occurrence *first = toolkit->triggering.queue;

	return first && first->thread == thread ? first : NULL;
}

/* Puts a tag and a length before what is in @out. False, and no change, if there is no room. */
static bool wrap_in_ber_tlv(struct writer *out, uint8_t tag)
{
	struct bytes list = writer_bytes(out);
	size_t head = tlv_size(tag, list.len) - list.len;
	struct writer start = writer_of(out->data, head);

	if (head > writer_room(out))
		return false;

	memmove(out->data + head, list.data, list.len);
	write_u8(&start, tag);
	tlv_write_length(&start, list.len);
	out->len += head;
	return true;
}

bool occurrence_post(struct occurrence *occurrence, bool success, const uint8_t *tag)
{
	struct toolkit_outcome *outcome = occurrence->trigger.outcome;

	if (tag && !wrap_in_ber_tlv(&occurrence->response.content, *tag))
		return false;

	if ((occurrence->rules->flags & ALWAYS_SUCCEEDS) &&
	    !(occurrence->face->rules & FACE_CHOOSES_EVERY_STATUS))
		success = true;

	outcome->response = occurrence->response.content;
	outcome->posted = true;
	outcome->success = success;
	return true;
}

/* It goes first, so that nobody takes the handlers before it has seen the terminal's response. */
void triggering_resume(struct triggering *triggering)
{
	append(&triggering->suspended, triggering->queue);
	triggering->queue = triggering->suspended;
	triggering->suspended = NULL;
}

static void forget_in(struct occurrence *queue, applet_id applet)
{
	for (; queue; queue = queue->next)
		for (size_t i = queue->triggered; i < queue->count; i++)
			if (queue->applets[i] == applet)
				queue->applets[i] = NO_APPLET;
}

void triggering_forget(struct triggering *triggering, applet_id applet)
{
	forget_in(triggering->queue, applet);
	forget_in(triggering->suspended, applet);
}

void triggering_reset(struct triggering *triggering)
{
	triggering_resume(triggering);
	while (triggering->queue) {
		struct occurrence *occurrence = triggering->queue;

		triggering->queue = occurrence->next;
		jcvm_thread_free(occurrence->thread);
		free(occurrence);
	}
	*triggering = (struct triggering){ 0 };
}
