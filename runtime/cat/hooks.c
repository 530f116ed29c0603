// SPDX-License-Identifier: MIT
/* The toolkit's share in the course of every command. */
#include "runtime/cat/cat.h"
#include "toolkit/natives/handler.h"
#include "toolkit/sim/framework.h"

bool cat_before_command(struct card *card, const struct apdu *apdu)
{
	struct cat *cat = card->cat;

	if (cat->toolkit.triggering.queue)
		toolkit_drop_outcomes(&cat->toolkit);
	cat->envelope = NO_ENVELOPE;
	cat->sets_data = apdu->ins == INS_SET_DATA;

	if (!cat->has_had_command)
		toolkit_raise_event(&cat->toolkit, EVENT_FIRST_COMMAND_AFTER_ATR);
	cat->has_had_command = true;

	cat->before_handler = !toolkit_is_unused(&cat->toolkit);
	return cat->before_handler;
}

/* TS 43.019 clause 6.2: its applets run after the handler, but before those of any other event. */
void cat_before_gsm_command(struct card *card)
{
	if (!card->cat->gsm_has_had_command)
		toolkit_raise_event(cat_toolkit(card), EVENT_FIRST_COMMAND_AFTER_SELECT);
	card->cat->gsm_has_had_command = true;
}

void cat_gsm_application_deselected(struct card *card)
{
	card->cat->gsm_has_had_command = false;
	sim_gsm_application_deselected(cat_toolkit(card));
}

bool cat_run_applets(struct card *card)
{
	struct cat *cat = card->cat;

	if (!cat->before_handler && (cat->sets_data || cat->transfers.open))
		transfers_follow(cat);

	if (toolkit_is_unused(&cat->toolkit)) {
		cat->before_handler = false;
		return true;
	}
	if (!cat->before_handler)
		return toolkit_run_until_idle(&cat->toolkit);

	/* The applets of the command's own event have first call on the ProactiveHandler. */
	cat->before_handler = !toolkit_run(&cat->toolkit);
	return !cat->before_handler;
}

/* TS 102 221 clause 10.2.1 */
uint16_t cat_announce(struct card *card, uint16_t sw)
{
	struct toolkit *toolkit = &card->cat->toolkit;
	size_t size = toolkit->terminal.has_profile ? toolkit_pending_size(toolkit) : 0;

	if (!size)
		return sw;

	switch (sw) {
	case SW_OK:
		return SW_PROACTIVE_PENDING | (uint8_t)size;
	case SW_MORE_DATA_AVAILABLE:
		return SW_MORE_DATA_AVAILABLE_PROACTIVE;
	case SW_MORE_DATA_EXPECTED:
		return SW_MORE_DATA_EXPECTED_PROACTIVE;
	default:
		return sw;
	}
}

bool cat_session_is_open(const struct card *card)
{
	return cat_toolkit(card)->terminal.has_profile;
}

void cat_status_received(struct card *card)
{
	toolkit_raise_event(cat_toolkit(card), EVENT_STATUS_COMMAND);
}

void cat_terminal_capability(struct card *card, struct bytes capability)
{
	toolkit_terminal_capability(cat_toolkit(card), capability);
}

/* The applications that a reset ends, or the end of the card, are no event. */
void cat_application_deselected(struct card *card, const struct aid *aid)
{
	if (card->cat && card->cat->has_had_command)
		toolkit_application_deselected(cat_toolkit(card), aid);
}

bool cat_handler_bytes(struct card *card, struct jcvm_call *call, jref handler, struct bytes *list)
{
	return handler_argument(cat_toolkit(card), call, handler, list);
}
