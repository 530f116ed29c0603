// SPDX-License-Identifier: GPL-2.0
/* The set of slots, and who holds their ends. */

#include <linux/slab.h>

#include "device.h"
#include "netlink.h"
#include "slot.h"

/* Protects the set of slots, who holds their ends, and the settings of lines. */
DEFINE_MUTEX(uicc_slots_lock);
DEFINE_XARRAY_ALLOC(uicc_slots);

static void slot_free(struct uicc_slot *slot)
{
	mutex_destroy(&slot->lock);
	kfree_sensitive(slot);
}

struct uicc_slot *uicc_slot_create(struct xa_limit limit)
{
	struct uicc_slot *slot;
	int ret;

	lockdep_assert_held(&uicc_slots_lock);

	slot = kzalloc(sizeof(*slot), GFP_KERNEL);
	if (!slot)
		return ERR_PTR(-ENOMEM);
	mutex_init(&slot->lock);

	ret = xa_alloc(&uicc_slots, &slot->index, slot, limit, GFP_KERNEL);
	if (ret)
		goto err_free;

	ret = uicc_devices_create(slot->index);
	if (ret)
		goto err_erase;

	return slot;

err_erase:
	xa_erase(&uicc_slots, slot->index);
err_free:
	slot_free(slot);
	return ERR_PTR(ret);
}

int uicc_slot_delete(struct uicc_slot *slot)
{
	lockdep_assert_held(&uicc_slots_lock);

	if (slot->ends[UICC_TERMINAL] || slot->ends[UICC_CARD])
		return -EBUSY;

	uicc_devices_destroy(slot->index);
	xa_erase(&uicc_slots, slot->index);
	slot_free(slot);
	return 0;
}

void uicc_end_init(struct uicc_end *end, enum uicc_side side, enum uicc_holder holder)
{
	end->side = side;
	end->holder = holder;
	init_waitqueue_head(&end->wait);
}

void uicc_end_wake(struct uicc_end *end)
{
	atomic_set_release(&end->woken, true);
	wake_up(&end->wait);
}

void uicc_slot_wake(struct uicc_slot *slot, enum uicc_side side)
{
	lockdep_assert_held(&slot->lock);

	if (slot->ends[side])
		uicc_end_wake(slot->ends[side]);
}

static void slot_set_end(struct uicc_slot *slot, enum uicc_side side, struct uicc_end *end)
{
	mutex_lock(&slot->lock);
	slot->ends[side] = end;
	mutex_unlock(&slot->lock);
}

int uicc_end_claim(struct uicc_end *end, u32 index)
{
	struct uicc_slot *slot = xa_load(&uicc_slots, index);

	lockdep_assert_held(&uicc_slots_lock);

	if (!slot)
		return -ENODEV;
	if (slot->ends[end->side])
		return -EBUSY;

	end->slot = slot;
	slot_set_end(slot, end->side, end);
	if (end->side == UICC_TERMINAL)
		uicc_netlink_event(index, UICC_EVENT_TERMINAL_ATTACHED, 0);
	return 0;
}

void uicc_end_release(struct uicc_end *end)
{
	lockdep_assert_held(&uicc_slots_lock);

	if (end->side == UICC_TERMINAL) {
		uicc_slot_power_off(end->slot);
		uicc_netlink_event(end->slot->index, UICC_EVENT_TERMINAL_DETACHED, 0);
	} else {
		uicc_slot_remove(end->slot);
	}

	slot_set_end(end->slot, end->side, NULL);
	end->slot = NULL;
}
