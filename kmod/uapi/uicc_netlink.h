/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/* The generic netlink family of uicc.ko. All of it needs CAP_SYS_ADMIN. */
#ifndef _UAPI_LINUX_UICC_NETLINK_H
#define _UAPI_LINUX_UICC_NETLINK_H

#define UICC_GENL_NAME	  "uicc"
#define UICC_GENL_VERSION 1
#define UICC_GENL_EVENTS  "events"

#define UICC_SLOTS_MAX 1024

enum uicc_command {
	UICC_CMD_UNSPEC,
	UICC_CMD_GET_SLOT, /* SLOT, or a dump; the reply describes the slot */
	UICC_CMD_NEW_SLOT, /* SLOT, or none for the lowest free; the reply describes the slot */
	UICC_CMD_DEL_SLOT, /* SLOT */
	UICC_CMD_SET_LINE, /* SLOT, and LINE with its ROLE and the settings to change */
	UICC_CMD_RESET,	   /* SLOT, COLD */
	UICC_CMD_EVENT,	   /* multicast: SLOT, EVENT, and ERROR if something failed */
};

enum uicc_attribute {
	UICC_A_UNSPEC,
	UICC_A_SLOT,	 /* u32 */
	UICC_A_TERMINAL, /* u8, enum uicc_holder */
	UICC_A_CARD,	 /* u8, enum uicc_holder */
	UICC_A_PRESENT,	 /* flag: a card is in the slot */
	UICC_A_POWERED,	 /* flag: the terminal has a session with it */
	UICC_A_ATR,	 /* binary */
	UICC_A_COUNTERS, /* nested u64, enum uicc_slot_counter */
	UICC_A_LINE,	 /* nested, enum uicc_line_attribute; once for each line */
	UICC_A_COLD,	 /* flag */
	UICC_A_EVENT,	 /* u8, enum uicc_event */
	UICC_A_ERROR,	 /* u32, the errno of the latest failure */

	__UICC_A_COUNT,
	UICC_A_MAX = __UICC_A_COUNT - 1
};

/* What holds an end of a slot. */
enum uicc_holder {
	UICC_HOLDER_NONE,
	UICC_HOLDER_DEVICE,
	UICC_HOLDER_LINE,
};

enum uicc_line_attribute {
	UICC_LINE_A_UNSPEC,
	UICC_LINE_A_ROLE, /* u8, enum uicc_role */

	/* Settings. */
	UICC_LINE_A_CLOCK,	     /* u32, Hz on the CLK contact */
	UICC_LINE_A_ECHO,	     /* u8, 1 if the line returns what we send */
	UICC_LINE_A_RESET,	     /* u8, the signal that holds the card in reset */
	UICC_LINE_A_POWER,	     /* u8, the signal that means VCC is on */
	UICC_LINE_A_DETECT,	     /* u8, the signal that means a card is in the reader */
	UICC_LINE_A_PPS,	     /* u8, 0 to stay at Fd and Dd */
	UICC_LINE_A_MAX_BAUD,	     /* u32, the most to negotiate, or 0 for no limit */
	UICC_LINE_A_LATENCY,	     /* u32, ms that the adapter may add to a reader's waits */
	UICC_LINE_A_COMMAND_TIMEOUT, /* u32, ms for which a reader accepts NULL bytes */

	/* State. */
	UICC_LINE_A_TTY,      /* string */
	UICC_LINE_A_BAUD,     /* u32, 0 until the line is configured */
	UICC_LINE_A_INVERSE,  /* flag: inverse convention */
	UICC_LINE_A_COUNTERS, /* nested u64, enum uicc_line_counter */

	__UICC_LINE_A_COUNT,
	UICC_LINE_A_MAX = __UICC_LINE_A_COUNT - 1
};

#define UICC_CLOCK_DEFAULT 3571200 /* 9600 baud */
#define UICC_CLOCK_MIN	   100000
#define UICC_CLOCK_MAX	   20000000
#define UICC_LATENCY_MAX   10000

enum uicc_signal {
	UICC_SIGNAL_NONE,
	UICC_SIGNAL_BREAK,
	UICC_SIGNAL_RTS,
	UICC_SIGNAL_DTR,
	UICC_SIGNAL_CTS,
	UICC_SIGNAL_DSR,
	UICC_SIGNAL_DCD,
	UICC_SIGNAL_RI,
};

/* Added to a modem line that has its meaning while it is not asserted. */
#define UICC_SIGNAL_INVERTED 0x80

enum uicc_slot_counter {
	UICC_SLOT_COUNTER_PAD,
	UICC_SLOT_COUNTER_RESETS,
	UICC_SLOT_COUNTER_COMMANDS,
	UICC_SLOT_COUNTER_RESPONSES,
	UICC_SLOT_COUNTER_FAILURES,
	UICC_SLOT_COUNTER_STALE_ANSWERS,

	__UICC_SLOT_COUNTER_COUNT
};

enum uicc_line_counter {
	UICC_LINE_COUNTER_PAD,
	UICC_LINE_COUNTER_SENT,
	UICC_LINE_COUNTER_RECEIVED,
	UICC_LINE_COUNTER_NULL_BYTES,
	UICC_LINE_COUNTER_PARITY_ERRORS,
	UICC_LINE_COUNTER_FRAMING_ERRORS,
	UICC_LINE_COUNTER_OVERRUNS,
	UICC_LINE_COUNTER_COLLISIONS,
	UICC_LINE_COUNTER_PROTOCOL_ERRORS,
	UICC_LINE_COUNTER_TIMEOUTS,
	UICC_LINE_COUNTER_PPS_FAILURES,

	__UICC_LINE_COUNTER_COUNT
};

enum uicc_event {
	UICC_EVENT_UNSPEC,
	UICC_EVENT_CREATED,
	UICC_EVENT_DELETED,
	UICC_EVENT_TERMINAL_ATTACHED,
	UICC_EVENT_TERMINAL_DETACHED,
	UICC_EVENT_INSERTED,
	UICC_EVENT_REMOVED,
	UICC_EVENT_COLD_RESET,
	UICC_EVENT_WARM_RESET,
	UICC_EVENT_POWER_OFF,
	UICC_EVENT_FAILED,
};

#endif
