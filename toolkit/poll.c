// SPDX-License-Identifier: MIT
#include "toolkit/poll.h"

#include "lib/cat/objects.h"
#include "toolkit/toolkit.h"

#define SECONDS_IN_MINUTE 60
#define MS_IN_SECOND	  1000

/* When every applet leaves the choice to the card. Terminals poll this often by themselves. */
#define DEFAULT_INTERVAL 30

/* TS 102 223 clause 8.97 */
#define TAG_NEGOTIATION_RESULT 0x11
#define NEGOTIATION_MODIFIED   0x02

/* The Duration object in @list; 0 if there is none that makes sense. */
static int find_duration(struct bytes list)
{
	return DIV_ROUND_UP(cat_duration_ms(cat_value(list, CAT_TAG_DURATION)), MS_IN_SECOND);
}

void poll_write_duration(struct writer *out, int interval)
{
	bool in_seconds = interval <= UINT8_MAX;
	uint8_t duration[] = {
		in_seconds ? CAT_UNIT_SECONDS : CAT_UNIT_MINUTES,
		in_seconds ? interval : interval / SECONDS_IN_MINUTE,
	};

	tlv_write(out, CAT_CR(CAT_TAG_DURATION), BYTES_OF_ARRAY(duration));
}

void poll_note_duration(struct toolkit *toolkit, struct bytes list)
{
	int interval = find_duration(list);

	if (interval)
		toolkit->system.terminal_interval = interval;
}

bool poll_request_is_valid(int interval)
{
	return interval >= POLL_SYSTEM_DURATION && interval <= POLL_INTERVAL_MAX;
}

/* While the terminal proposes an interval, requests for a longer one are ignored. */
static bool exceeds_proposal(const struct toolkit *toolkit, int interval)
{
	const struct occurrence *running = toolkit->triggering.queue;

	return running && running->rules->event == EVENT_POLL_INTERVAL_NEGOTIATION &&
	       interval > find_duration(writer_bytes(&running->envelope.content));
}

enum toolkit_error poll_request(struct toolkit *toolkit, struct registry_entry *entry, int interval)
{
	if (!poll_request_is_valid(interval))
		return REGISTRY_ERROR;
	if (interval == entry->now.poll_interval || exceeds_proposal(toolkit, interval))
		return TOOLKIT_OK;
	if (!registry_edit(&toolkit->registry, entry))
		return REGISTRY_ERROR;

	entry->now.poll_interval = interval;
	return TOOLKIT_OK;
}

/* POLL_SYSTEM_DURATION if that is all that applets ask for. */
static int shortest_request(const struct toolkit *toolkit)
{
	int shortest = POLL_NO_DURATION;

	for_each_registry_entry(entry, &toolkit->registry) {
		int interval = entry->now.poll_interval;

		if (interval == POLL_NO_DURATION || !toolkit_is_selectable(toolkit, entry))
			continue;
		if (shortest <= 0 || (interval > 0 && interval < shortest))
			shortest = interval;
	}
	return shortest;
}

int poll_system_interval(const struct toolkit *toolkit)
{
	int shortest = shortest_request(toolkit);

	return shortest == POLL_SYSTEM_DURATION ? DEFAULT_INTERVAL : shortest;
}

int poll_adjusted_interval(const struct toolkit *toolkit, const struct registry_entry *entry)
{
	const struct system_commands *system = &toolkit->system;
	int requested = entry->now.poll_interval;
	int interval = poll_system_interval(toolkit);

	if (requested == POLL_NO_DURATION)
		return POLL_NO_DURATION;
	/* It is being installed, and no other applet polls. */
	if (interval == POLL_NO_DURATION)
		return requested == POLL_SYSTEM_DURATION ? DEFAULT_INTERVAL : requested;
	if (interval == system->poll_interval && system->terminal_interval)
		return system->terminal_interval;
	return interval;
}

void poll_negotiate(struct toolkit *toolkit, struct bytes content, struct toolkit_outcome *outcome)
{
	struct system_commands *system = &toolkit->system;
	int proposed = find_duration(content);
	int shortest = shortest_request(toolkit);

	if (!proposed)
		return;

	/* The answer tells the terminal, so no POLL INTERVAL need follow. */
	system->poll_interval = poll_system_interval(toolkit);
	system->terminal_interval = proposed;
	if (shortest <= 0 || shortest >= proposed)
		return;

	tlv_write_number(&outcome->response, CAT_CR(TAG_NEGOTIATION_RESULT), NEGOTIATION_MODIFIED,
			 1);
	poll_write_duration(&outcome->response, shortest);
	poll_note_duration(toolkit, writer_bytes(&outcome->response));
	outcome->posted = true;
	outcome->success = true;
}
