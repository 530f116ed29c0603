// SPDX-License-Identifier: GPL-2.0
/*
 * One command and its response, on their way through a slot. It takes one of these courses:
 *
 *   COMMAND, RESPONSE
 *   HEADER, RESPONSE
 *   HEADER, RECEIVE, DATA, RESPONSE
 *
 * Whatever cuts it short also changes the sequence number, so a late answer matches nothing.
 */

#include <linux/poll.h>

#include "iso7816/pps.h"
#include "iso7816/t0.h"
#include "slot.h"
#include "trace.h"

static void mail_wipe(struct uicc_mail *mail)
{
	memzero_explicit(mail, sizeof(*mail));
}

static int mail_take(struct uicc_mail *from, struct uicc_mail *to, size_t max)
{
	if (!from->type)
		return -EAGAIN;
	if (from->len > max)
		return -EMSGSIZE;

	*to = *from;
	mail_wipe(from);
	return 0;
}

static void exchange_post(struct uicc_slot *slot, enum uicc_side to, enum uicc_message_type type,
			  const u8 *bytes, size_t len)
{
	struct uicc_mail *mail = to == UICC_CARD ? &slot->request : &slot->answer;

	*mail = (struct uicc_mail){ .type = type, .sequence = slot->sequence, .len = len };
	if (len)
		memcpy(mail->bytes, bytes, len);
	slot->turn = type == UICC_MSG_RESPONSE ? 0 : type;

	trace_uicc_message(slot->index, mail);
	uicc_slot_wake(slot, to);
}

void uicc_exchange_forget(struct uicc_slot *slot)
{
	lockdep_assert_held(&slot->lock);

	mail_wipe(&slot->request);
	mail_wipe(&slot->answer);
	slot->turn = 0;
	slot->sequence++;
}

void uicc_exchange_fail(struct uicc_slot *slot, int error)
{
	/* A terminal that is already sending the data hears of it when it offers that. */
	bool listening = slot->turn != UICC_MSG_RECEIVE || slot->answer.type;

	if (!slot->turn)
		return;

	uicc_exchange_forget(slot);
	if (listening) {
		slot->answer.type = UICC_MSG_RESPONSE;
		slot->answer.error = error;
		trace_uicc_message(slot->index, &slot->answer);
	}
}

static bool exchange_is_idle(const struct uicc_slot *slot)
{
	return !slot->turn && !slot->answer.type;
}

/* A modem cannot be told that its session is gone, so its next command simply starts another. */
static bool exchange_needs_reset(const struct uicc_slot *slot)
{
	return slot->session_lost && !uicc_slot_has_line(slot, UICC_TERMINAL);
}

static int exchange_begin(struct uicc_slot *slot, const u8 *header)
{
	if (!exchange_is_idle(slot))
		return -EBUSY;
	if (!slot->present)
		return -ENOMEDIUM;
	if (exchange_needs_reset(slot))
		return -ENOTCONN;
	/* A physical card could take it for a PPS request. */
	if (header[T0_CLA] == UICC_PPSS && uicc_slot_has_line(slot, UICC_CARD))
		return -EINVAL;

	if (!slot->powered)
		uicc_session_begin(slot, true);

	memcpy(slot->header, header, UICC_HEADER_SIZE);
	slot->counters[UICC_SLOT_COUNTER_COMMANDS]++;
	return 0;
}

int uicc_slot_request(struct uicc_slot *slot, enum uicc_message_type type, const u8 *bytes,
		      size_t len)
{
	bool has_data = type == UICC_MSG_DATA || len > UICC_HEADER_SIZE;
	int ret;

	guard(mutex)(&slot->lock);

	if (type == UICC_MSG_DATA)
		ret = slot->turn == UICC_MSG_RECEIVE ? 0 : -ECONNRESET;
	else
		ret = exchange_begin(slot, bytes);
	if (ret)
		return ret;

	slot->response_data_max = has_data ? 0 : t0_le(slot->header);
	slot->sequence++;
	exchange_post(slot, UICC_CARD, type, bytes, len);
	return 0;
}

int uicc_slot_take_answer(struct uicc_slot *slot, struct uicc_mail *mail, size_t max)
{
	int ret;

	guard(mutex)(&slot->lock);

	ret = mail_take(&slot->answer, mail, max);
	if (!ret && !uicc_slot_has_line(slot, UICC_TERMINAL))
		uicc_slot_wake(slot, UICC_TERMINAL); /* the device is writable again */
	return ret;
}

int uicc_slot_take_request(struct uicc_slot *slot, struct uicc_mail *mail, size_t max)
{
	guard(mutex)(&slot->lock);

	if (!slot->pending)
		return slot->resetting ? -EAGAIN : mail_take(&slot->request, mail, max);

	*mail = (struct uicc_mail){
		.type = slot->pending == UICC_POWER_OFF ? UICC_MSG_POWER_OFF : UICC_MSG_RESET,
		.cold = slot->pending == UICC_COLD_RESET,
	};
	slot->pending = UICC_POWER_SAME;
	trace_uicc_message(slot->index, mail);
	return 0;
}

/* A reader can still respond after UICC_MSG_RECEIVE: see struct uicc_t0_reader_ops. */
static bool exchange_awaits_answer(const struct uicc_slot *slot)
{
	if (slot->turn == UICC_MSG_RECEIVE)
		return uicc_slot_has_line(slot, UICC_CARD);
	return slot->turn && !slot->request.type;
}

/* Only what T=0 can carry gets through, so that a program sees what a modem would. */
static int exchange_check_answer(const struct uicc_slot *slot, enum uicc_message_type type,
				 const u8 *bytes, size_t len)
{
	if (type == UICC_MSG_RECEIVE)
		return slot->turn == UICC_MSG_HEADER && !len ? 0 : -EINVAL;
	if (type != UICC_MSG_RESPONSE)
		return -EINVAL;
	if (len < T0_SW_SIZE || !t0_is_sw1(bytes[len - T0_SW_SIZE]))
		return -EBADMSG;
	if (len - T0_SW_SIZE > slot->response_data_max)
		return -EMSGSIZE;
	return 0;
}

int uicc_slot_answer(struct uicc_slot *slot, u32 sequence, enum uicc_message_type type,
		     const u8 *bytes, size_t len)
{
	int ret;

	guard(mutex)(&slot->lock);

	if (sequence != slot->sequence || !exchange_awaits_answer(slot)) {
		slot->counters[UICC_SLOT_COUNTER_STALE_ANSWERS]++;
		return -ESTALE;
	}

	ret = exchange_check_answer(slot, type, bytes, len);
	if (ret)
		return ret;

	if (type == UICC_MSG_RESPONSE)
		slot->counters[UICC_SLOT_COUNTER_RESPONSES]++;
	exchange_post(slot, UICC_TERMINAL, type, bytes, len);
	return 0;
}

__poll_t uicc_end_readiness(struct uicc_end *end)
{
	struct uicc_slot *slot = end->slot;
	bool readable, writable, urgent = false;

	guard(mutex)(&slot->lock);

	if (end->side == UICC_TERMINAL) {
		readable = slot->answer.type;
		urgent = exchange_needs_reset(slot);
		writable = slot->present && exchange_is_idle(slot) && !urgent;
	} else {
		readable = slot->pending || slot->request.type;
		writable = exchange_awaits_answer(slot);
	}

	return (readable ? EPOLLIN | EPOLLRDNORM : 0) | (writable ? EPOLLOUT | EPOLLWRNORM : 0) |
	       (urgent ? EPOLLPRI : 0);
}
