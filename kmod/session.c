// SPDX-License-Identifier: GPL-2.0
/* The card in a slot: insertion, power and resets. */

#include "iso7816/atr.h"
#include "netlink.h"
#include "slot.h"

/* A change that the card end has not collected is replaced, but a cold reset stays cold. */
static void session_change_power(struct uicc_slot *slot, enum uicc_power_change change)
{
	if (change == UICC_WARM_RESET && slot->pending == UICC_COLD_RESET)
		change = UICC_COLD_RESET;

	slot->pending = change;
	slot->resetting = change != UICC_POWER_OFF && uicc_slot_has_line(slot, UICC_CARD);
	slot->reset_error = change == UICC_POWER_OFF ? -ECONNRESET : 0;
	uicc_slot_wake(slot, UICC_CARD);
	uicc_slot_wake(slot, UICC_TERMINAL);
}

static void session_reset_card(struct uicc_slot *slot, bool cold)
{
	cold |= !slot->powered;
	session_change_power(slot, cold ? UICC_COLD_RESET : UICC_WARM_RESET);
	slot->counters[UICC_SLOT_COUNTER_RESETS]++;
	uicc_netlink_event(slot->index, cold ? UICC_EVENT_COLD_RESET : UICC_EVENT_WARM_RESET, 0);
}

void uicc_session_begin(struct uicc_slot *slot, bool cold)
{
	lockdep_assert_held(&slot->lock);

	session_reset_card(slot, cold);
	slot->powered = true;
	slot->session_lost = false;
}

/* The session ends, and not because the terminal asked. */
static void session_lose(struct uicc_slot *slot, int error)
{
	uicc_exchange_fail(slot, error);
	slot->session_lost |= slot->powered;
	slot->powered = false;
	uicc_slot_wake(slot, UICC_TERMINAL);
}

static void session_count_failure(struct uicc_slot *slot, int error)
{
	slot->last_error = error;
	slot->counters[UICC_SLOT_COUNTER_FAILURES]++;
	uicc_netlink_event(slot->index, UICC_EVENT_FAILED, error);
}

int uicc_slot_reset(struct uicc_slot *slot, bool cold)
{
	guard(mutex)(&slot->lock);

	uicc_exchange_forget(slot);
	if (!slot->present)
		return -ENOMEDIUM;

	uicc_session_begin(slot, cold);
	return 0;
}

int uicc_slot_reset_result(struct uicc_slot *slot, struct uicc_atr *atr)
{
	guard(mutex)(&slot->lock);

	if (slot->resetting)
		return -EINPROGRESS;

	*atr = slot->atr;
	return slot->reset_error;
}

void uicc_slot_known_atr(struct uicc_slot *slot, struct uicc_atr *atr)
{
	guard(mutex)(&slot->lock);

	*atr = slot->atr;
}

/* A modem gives up on a relay sooner than the reader can hear the ATR, so let the reader finish. */
static bool session_is_learning_atr(const struct uicc_slot *slot)
{
	return slot->resetting && !slot->atr.len && uicc_slot_has_line(slot, UICC_TERMINAL);
}

/* A program need not wait for a terminal that can only go on with a reset. */
static void session_release_program(struct uicc_slot *slot)
{
	if (!uicc_slot_has_line(slot, UICC_CARD))
		session_change_power(slot, UICC_POWER_OFF);
}

void uicc_slot_power_off(struct uicc_slot *slot)
{
	guard(mutex)(&slot->lock);

	uicc_exchange_forget(slot);
	slot->session_lost = false;
	slot->forced_reset = UICC_POWER_SAME;
	if (!slot->powered)
		return;

	slot->powered = false;
	if (!session_is_learning_atr(slot))
		session_change_power(slot, UICC_POWER_OFF);
	uicc_netlink_event(slot->index, UICC_EVENT_POWER_OFF, 0);
}

void uicc_slot_abandon(struct uicc_slot *slot, int error)
{
	guard(mutex)(&slot->lock);

	uicc_exchange_forget(slot);
	if (slot->powered)
		session_release_program(slot);
	if (error)
		session_count_failure(slot, error);
}

int uicc_slot_force_reset(struct uicc_slot *slot, bool cold)
{
	guard(mutex)(&slot->lock);

	if (!slot->present)
		return -ENOMEDIUM;

	if (uicc_slot_has_line(slot, UICC_TERMINAL)) {
		slot->forced_reset = cold ? UICC_COLD_RESET : UICC_WARM_RESET;
		uicc_slot_wake(slot, UICC_TERMINAL);
	} else {
		session_reset_card(slot, cold);
		session_lose(slot, -ECONNRESET);
		session_release_program(slot);
	}
	return 0;
}

enum uicc_power_change uicc_slot_take_forced_reset(struct uicc_slot *slot)
{
	enum uicc_power_change change = UICC_POWER_SAME;

	guard(mutex)(&slot->lock);

	swap(change, slot->forced_reset);
	return change;
}

void uicc_slot_insert(struct uicc_slot *slot, const struct uicc_atr *atr)
{
	guard(mutex)(&slot->lock);

	if (atr)
		slot->atr = *atr;
	if (slot->present)
		return;

	slot->present = true;
	uicc_netlink_event(slot->index, UICC_EVENT_INSERTED, 0);
	if (!atr)
		session_reset_card(slot, true);
	uicc_slot_wake(slot, UICC_TERMINAL);
}

static void session_forget_card(struct uicc_slot *slot, int error)
{
	memset(&slot->atr, 0, sizeof(slot->atr));
	slot->pending = UICC_POWER_SAME;
	slot->resetting = false;
	slot->reset_error = error;
}

void uicc_slot_remove(struct uicc_slot *slot)
{
	guard(mutex)(&slot->lock);

	if (!slot->present)
		return;

	slot->present = false;
	session_forget_card(slot, -ENOMEDIUM);
	session_lose(slot, -ENOMEDIUM);
	uicc_netlink_event(slot->index, UICC_EVENT_REMOVED, 0);
}

static bool atr_is_negotiable(const struct uicc_atr *atr)
{
	struct uicc_atr_info info;

	return !uicc_atr_parse(atr, &info) && !info.specific_mode;
}

/*
 * ETSI TS 102 221 clause 6.5: after a warm reset a card may announce the speed that it had agreed
 * with our reader. A modem has agreed its own with the other line.
 */
static bool session_keeps_atr(const struct uicc_slot *slot, const struct uicc_atr *heard)
{
	return uicc_slot_has_line(slot, UICC_TERMINAL) && atr_is_negotiable(&slot->atr) &&
	       !atr_is_negotiable(heard);
}

void uicc_slot_card_ready(struct uicc_slot *slot, const struct uicc_atr *atr)
{
	guard(mutex)(&slot->lock);

	/* This is about a reset that has been overtaken. */
	if (slot->pending)
		return;

	if (!session_keeps_atr(slot, atr))
		slot->atr = *atr;
	slot->resetting = false;

	/* A card that was reset only to learn its ATR does not stay powered. */
	if (!slot->powered)
		session_change_power(slot, UICC_POWER_OFF);

	uicc_slot_wake(slot, UICC_TERMINAL);
	uicc_slot_wake(slot, UICC_CARD);
}

void uicc_slot_card_failed(struct uicc_slot *slot, int error)
{
	guard(mutex)(&slot->lock);

	session_count_failure(slot, error);
	if (slot->pending)
		return;

	if (slot->resetting)
		session_forget_card(slot, error);
	session_lose(slot, error);
}
