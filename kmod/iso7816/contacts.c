// SPDX-License-Identifier: GPL-2.0

#include <linux/minmax.h>

#include "contacts.h"

#define PULSE_EDGES 2

/* A count may lag by one pulse. One that is further behind has missed edges, or never moves. */
static bool contacts_count_pulse(struct uicc_contacts *contacts, struct uicc_contacts_sample sample)
{
	s32 counted = sample.reset_edges - contacts->latest.reset_edges;
	bool seen = sample.in_reset != contacts->latest.in_reset;
	int unexplained = max(contacts->unexplained_edges + counted - seen, -PULSE_EDGES);
	bool pulsed = unexplained >= PULSE_EDGES;

	contacts->unexplained_edges = pulsed ? unexplained % PULSE_EDGES : unexplained;
	return pulsed;
}

enum uicc_contacts_event uicc_contacts_update(struct uicc_contacts *contacts,
					      struct uicc_contacts_sample sample)
{
	bool was_powered = contacts->latest.powered;
	bool was_running = uicc_contacts_let_card_run(contacts);
	bool pulsed = contacts_count_pulse(contacts, sample);

	contacts->latest = sample;

	if (!sample.powered)
		return was_powered ? UICC_CONTACTS_POWER_OFF : UICC_CONTACTS_SAME;
	if (sample.in_reset)
		return was_running ? UICC_CONTACTS_HALT : UICC_CONTACTS_SAME;
	return pulsed || !was_running ? UICC_CONTACTS_RESET : UICC_CONTACTS_SAME;
}
