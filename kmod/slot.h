/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A slot joins one terminal to one card. Each end is held by an open device or by a line.
 *
 * The ends never call each other. One leaves a message in the slot and wakes the other, which
 * collects it, so neither can be held up by its peer. Everything here runs in process context.
 *
 * Lock order: tty locks, uicc_slots_lock, slot->lock. A slot cannot be deleted while an end is
 * held, so a holder needs no reference.
 */
#ifndef UICC_SLOT_H
#define UICC_SLOT_H

#include <linux/mutex.h>
#include <linux/wait.h>
#include <linux/xarray.h>

#include "uapi/uicc.h"
#include "uapi/uicc_netlink.h"

enum uicc_side {
	UICC_TERMINAL,
	UICC_CARD,
	UICC_SIDES
};

/* Belongs to the holder, who fills it with uicc_end_init(). */
struct uicc_end {
	struct uicc_slot *slot; /* while claimed */
	enum uicc_side side;
	enum uicc_holder holder;
	wait_queue_head_t wait;
	atomic_t woken; /* for a holder that has other things to wait for too */
};

/* A message on its way from one end to the other. It may hold a PIN: wipe each copy. */
struct uicc_mail {
	enum uicc_message_type type; /* 0 for none */
	u32 sequence;
	int error; /* of a response that will not come */
	bool cold; /* of a reset */
	size_t len;
	u8 bytes[UICC_COMMAND_MAX];
};

enum uicc_power_change {
	UICC_POWER_SAME,
	UICC_POWER_OFF,
	UICC_COLD_RESET,
	UICC_WARM_RESET
};

struct uicc_slot {
	u32 index;
	struct uicc_end *ends[UICC_SIDES]; /* changed under both locks */

	struct mutex lock; /* protects the rest */

	/* The card. */
	bool present;
	struct uicc_atr atr; /* empty until a reader has heard it */
	enum uicc_power_change pending;
	bool resetting; /* a reader has yet to report on the latest reset */
	int reset_error;

	/* The terminal's session. */
	bool powered;
	bool session_lost;
	enum uicc_power_change forced_reset; /* for a line in the card role to act out */

	/* The exchange. */
	u32 sequence;
	u8 header[UICC_HEADER_SIZE];
	size_t response_data_max;
	enum uicc_message_type turn; /* the latest message, until the response is given */
	struct uicc_mail request;
	struct uicc_mail answer;

	int last_error;
	u64 counters[__UICC_SLOT_COUNTER_COUNT];
};

extern struct mutex uicc_slots_lock;
extern struct xarray uicc_slots;

/* slot.c, with uicc_slots_lock held. */

/* Takes the lowest free index within @limit. */
struct uicc_slot *uicc_slot_create(struct xa_limit limit);
int uicc_slot_delete(struct uicc_slot *slot);
int uicc_end_claim(struct uicc_end *end, u32 index);
void uicc_end_release(struct uicc_end *end);

/* slot.c, for anyone. */

void uicc_end_init(struct uicc_end *end, enum uicc_side side, enum uicc_holder holder);
void uicc_end_wake(struct uicc_end *end);

/* session.c, for the terminal end. */

/* A card that is off gets a cold reset in any case. Fails with -ENOMEDIUM. */
int uicc_slot_reset(struct uicc_slot *slot, bool cold);
/* Fails with -EINPROGRESS until the reset has ended, or with why the card is unusable. */
int uicc_slot_reset_result(struct uicc_slot *slot, struct uicc_atr *atr);
/* Gives the ATR from the time before, for a terminal that cannot wait. It is empty if unknown. */
void uicc_slot_known_atr(struct uicc_slot *slot, struct uicc_atr *atr);
void uicc_slot_power_off(struct uicc_slot *slot);
/* The terminal can only go on with a reset: because of @error, if that is not 0. */
void uicc_slot_abandon(struct uicc_slot *slot, int error);
enum uicc_power_change uicc_slot_take_forced_reset(struct uicc_slot *slot);

/* session.c, for the card end. */

/* A reader passes NULL, and is sent a reset so that it finds the ATR out. */
void uicc_slot_insert(struct uicc_slot *slot, const struct uicc_atr *atr);
void uicc_slot_remove(struct uicc_slot *slot);
void uicc_slot_card_ready(struct uicc_slot *slot, const struct uicc_atr *atr);
void uicc_slot_card_failed(struct uicc_slot *slot, int error);

/* session.c, for the administrator. Fails with -ENOMEDIUM. */
int uicc_slot_force_reset(struct uicc_slot *slot, bool cold);

/* exchange.c, for the terminal end. */

/* Sends a UICC_MSG_COMMAND, UICC_MSG_HEADER or UICC_MSG_DATA. A card that is off is reset first. */
int uicc_slot_request(struct uicc_slot *slot, enum uicc_message_type type, const u8 *bytes,
		      size_t len);
/* Fails with -EAGAIN, or with -EMSGSIZE and the answer kept if it is longer than @max. */
int uicc_slot_take_answer(struct uicc_slot *slot, struct uicc_mail *mail, size_t max);

/* exchange.c, for the card end. */

/* Changes of power come before requests. Fails as uicc_slot_take_answer() does. */
int uicc_slot_take_request(struct uicc_slot *slot, struct uicc_mail *mail, size_t max);
/* Sends a UICC_MSG_RESPONSE or UICC_MSG_RECEIVE. One that is refused leaves the request open. */
int uicc_slot_answer(struct uicc_slot *slot, u32 sequence, enum uicc_message_type type,
		     const u8 *bytes, size_t len);

/* exchange.c, for either end: what poll() reports. */
__poll_t uicc_end_readiness(struct uicc_end *end);

/* Between these three files, with slot->lock held. */

void uicc_slot_wake(struct uicc_slot *slot, enum uicc_side side);
void uicc_session_begin(struct uicc_slot *slot, bool cold);
void uicc_exchange_forget(struct uicc_slot *slot);
void uicc_exchange_fail(struct uicc_slot *slot, int error);

static inline bool uicc_slot_has_line(const struct uicc_slot *slot, enum uicc_side side)
{
	return slot->ends[side] && slot->ends[side]->holder == UICC_HOLDER_LINE;
}

#endif
