/* SPDX-License-Identifier: GPL-2.0 */
/*
 * A line: a tty that holds one end of a slot and runs a protocol engine.
 *
 * Changing the speed or a modem line can sleep, and has a deadline. So each line has a real-time
 * thread, and while it runs nothing else touches the engine or calls the tty driver. The engine
 * then needs no lock, and teardown is one kthread_stop(). Settings change only between threads.
 */
#ifndef UICC_LINE_H
#define UICC_LINE_H

#include <linux/kfifo.h>
#include <linux/tty.h>

#include "iso7816/contacts.h"
#include "iso7816/t0_card.h"
#include "iso7816/t0_reader.h"
#include "slot.h"

struct uicc_line;

struct uicc_line_settings {
	struct uicc_link_config link;
	u8 reset, power, detect; /* enum uicc_signal, perhaps with UICC_SIGNAL_INVERTED */
	u32 latency_ms;
	u32 command_timeout_ms;
};

/* What binds an engine to the slot. start() and stop() run before and after the thread. */
struct uicc_line_role {
	enum uicc_role id;
	const char *name;
	enum uicc_side side;
	u8 default_reset;

	void (*start)(struct uicc_line *line);
	void (*stop)(struct uicc_line *line);
	/* Reads the modem lines. Returns the nanoseconds until the next time, or 0 for never. */
	u64 (*sample)(struct uicc_line *line);
	void (*receive)(struct uicc_line *line, u64 now, u8 raw, enum uicc_character_status status);
	/* Collects the slot's mail and runs the engine's timer. Returns the next deadline. */
	u64 (*advance)(struct uicc_line *line);
};

extern const struct uicc_line_role uicc_role_card;
extern const struct uicc_line_role uicc_role_reader;

struct uicc_character {
	u8 raw;
	u8 status; /* enum uicc_character_status */
};

struct uicc_line {
	struct tty_struct *tty;

	/* Changed under uicc_slots_lock, with the thread stopped. */
	struct uicc_end end;
	const struct uicc_line_role *role;
	struct uicc_line_settings settings;
	struct task_struct *thread;

	/* From the tty's flip buffer to the thread. One writer and one reader need no lock. */
	DECLARE_KFIFO(input, struct uicc_character, 1024);

	/* The thread's own. Netlink reads the counters and the format as they happen to be. */
	struct uicc_link link;
	u32 baud;
	bool odd_parity;
	union {
		struct {
			struct uicc_t0_card engine;
			struct uicc_contacts contacts;
			bool refused; /* the slot did not take the engine's request */
		} card;
		struct {
			struct uicc_t0_reader engine;
			bool present;
			u32 sequence; /* of the request in progress */
		} reader;
	};
};

/* With uicc_slots_lock held. */
int uicc_line_attach(struct uicc_line *line, u32 slot, const struct uicc_line_role *role);
/*
 * Starts the line afresh. A session on it ends, as if the card had been taken out and put back.
 * Fails with -ERANGE, and keeps the old settings, if the tty cannot do the clock's default speed.
 */
int uicc_line_configure(struct uicc_line *line, const struct uicc_line_settings *settings);
void uicc_line_detach(struct uicc_line *line);

static inline struct uicc_line *uicc_slot_line(struct uicc_slot *slot, enum uicc_side side)
{
	if (!uicc_slot_has_line(slot, side))
		return NULL;
	return container_of(slot->ends[side], struct uicc_line, end);
}

#endif
