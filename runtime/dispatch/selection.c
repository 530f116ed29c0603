// SPDX-License-Identifier: MIT
#include "runtime/dispatch/selection.h"

#include "runtime/cat/hooks.h"
#include "runtime/dispatch/channels.h"
#include "runtime/dispatch/port.h"
#include "runtime/gp/open.h"
#include "toolkit/sim/framework.h"

#define P2_OCCURRENCE	   0x03
#define P2_NEXT_OCCURRENCE 0x02

/* TS 101 220 clause 4: the RID and the application code. */
#define APPLICATION_NAME_MIN 7

bool selection_is_file_system(struct session *session)
{
	return !jcvm_selected(session->card->vm, session->channel) &&
	       !channel_of(session)->isd_selected;
}

/* Channel 0 is the terminal's basic channel. */
static void leave_gsm_application(const struct session *session)
{
	if (!session->channel)
		cat_gsm_application_deselected(session->card);
}

static bool names_gsm_application(struct bytes name)
{
	return name.len >= APPLICATION_NAME_MIN &&
	       bytes_start_with(aid_bytes(&gsm_application_aid), name);
}

void selection_leave(struct session *session)
{
	jcvm_deselect(session->card->vm, session->channel);
	card_parts_leave_channel(session->card, session->channel);
	channel_of(session)->isd_selected = false;
	channel_select_mf(session);
}

static uint16_t select_applet(struct session *session, applet_id applet)
{
	struct jcvm *vm = session->card->vm;
	uint16_t sw = jcvm_select(vm, session->channel, applet);

	/* JCRE clause 4.6.2: a context that is busy elsewhere leaves this channel as it was. */
	if (sw == SW_CONDITIONS_NOT_SATISFIED)
		return sw;
	leave_gsm_application(session);
	card_parts_leave_channel(session->card, session->channel);
	channel_of(session)->isd_selected = false;
	channel_select_mf(session);
	return sw;
}

/* The first selectable applet whose AID starts with @name, of those installed after @after. */
static applet_id applet_by_partial_name(const struct card *card, struct bytes name, applet_id after)
{
	struct jcvm_applet_info info;

	for (size_t i = 0; jcvm_applet_at(card->vm, i, &info); i++) {
		if (after == NO_APPLET && bytes_start_with(aid_bytes(&info.aid), name) &&
		    gp_applet_is_selectable(card, info.id))
			return info.id;
		if (info.id == after)
			after = NO_APPLET;
	}
	return NO_APPLET;
}

static applet_id applet_by_full_name(const struct card *card, struct bytes name)
{
	applet_id applet = NO_APPLET;
	struct aid aid;

	if (aid_set(&aid, name))
		applet = jcvm_find_applet(card->vm, &aid);
	return applet && gp_applet_is_selectable(card, applet) ? applet : NO_APPLET;
}

/* A whole name wins. For a partial one the order is ADFs, the security domain, GSM, applets. */
uint16_t selection_by_name(struct session *session, const struct apdu *apdu,
			   enum selection *selection)
{
	struct card *card = session->card;
	struct bytes name = apdu->data;
	bool next = (apdu->p2 & P2_OCCURRENCE) == P2_NEXT_OCCURRENCE;
	applet_id current = jcvm_selected(card->vm, session->channel);
	applet_id applet = next ? NO_APPLET : applet_by_full_name(card, name);

	*selection = SELECTION_ROUTED;
	if (!applet && name.len && fs_match_adf(card, name)) {
		if (!selection_is_file_system(session))
			selection_leave(session);
		return SW_OK;
	}
	if (!applet && !next && bytes_start_with(aid_bytes(gp_isd_aid(card)), name)) {
		selection_leave(session);
		leave_gsm_application(session);
		channel_of(session)->isd_selected = true;
		return SW_OK;
	}
	if (!applet && !next && names_gsm_application(name)) {
		selection_leave(session);
		*selection = SELECTION_GSM;
		return SW_OK;
	}

	applet = applet ?: applet_by_partial_name(card, name, next ? current : NO_APPLET);
	if (!applet)
		return channel_of(session)->isd_selected || (next && current) ? SW_FILE_NOT_FOUND :
										SW_OK;
	*selection = SELECTION_APPLET;
	return select_applet(session, applet);
}

struct session *selection_open_channel(struct card_port *port, const struct apdu *apdu)
{
	unsigned int number = cla_channel(apdu->cla);

	if (port->card->channels[number] || !applet_by_full_name(port->card, apdu->data))
		return NULL;
	return channel_open(port, number);
}

uint16_t selection_inherit(struct session *session, struct session *origin)
{
	applet_id applet = jcvm_selected(origin->card->vm, origin->channel);

	channel_of(session)->isd_selected = channel_of(origin)->isd_selected;
	return applet ? select_applet(session, applet) : SW_OK;
}

void selection_after_reset(struct card *card)
{
	applet_id applet = gp_default_applet(card);

	if (applet)
		jcvm_select(card->vm, 0, applet);
}
