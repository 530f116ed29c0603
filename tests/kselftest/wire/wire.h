/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * uicc_wire.ko: pairs of serial ports joined by a modelled wire, for the tests alone.
 * /dev/ttyWIRE0 faces /dev/ttyWIRE1, and /dev/ttyWIRE2 faces /dev/ttyWIRE3. RTS reaches the other
 * port as CTS, and DTR as DSR and DCD.
 */
#ifndef UICC_WIRE_H
#define UICC_WIRE_H

#include <linux/ioctl.h>
#include <linux/types.h>

#define WIRE_PORTS 4

enum wire_fault {
	WIRE_FAULT_PARITY,
	WIRE_FAULT_FRAMING,
	WIRE_FAULT_OVERRUN,
	WIRE_FAULT_ECHO, /* only the sender hears it wrong */
	WIRE_FAULT_CUT,	 /* nothing arrives until a BREAK or a change of a modem line */
	WIRE_FAULTS
};

/* For the characters that one port sends. */
struct wire_config {
	__u32 single;	  /* one wire: they echo, and collide with the other port's */
	__u32 max_baud;	  /* a faster speed is refused; 0 for no limit */
	__u32 fault_odds; /* one in this many suffers a fault; 0 for none */
	__u32 fault_mask; /* a bit for each enum wire_fault to choose from */
	__u32 seed;
};

/* Since the port was configured. Times are in nanoseconds between leading edges. */
struct wire_stats {
	__u64 min_spacing;    /* after a character of its own */
	__u64 min_turnaround; /* after one from the other port */
	__u64 max_silence;    /* after either */
	__u64 answer_delay;   /* after the other port's latest BREAK or change of a modem line */
	__u32 faults;
	__u32 repetitions; /* after parity errors, if both ports are in ISO 7816 mode */
};

#define WIRE_IOC_CONFIGURE _IOW(0xBC, 0x80, struct wire_config)
#define WIRE_IOC_STATS	   _IOR(0xBC, 0x81, struct wire_stats)

#endif
