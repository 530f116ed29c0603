/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * The two character devices of a slot. On both, one write is one message and one read is one
 * message. Everything is T=0 as a terminal sees it: 61xx and 6Cxx are visible.
 * Documentation/kernel-abi.rst lists the errors.
 */
#ifndef _UAPI_LINUX_UICC_H
#define _UAPI_LINUX_UICC_H

#include <linux/ioctl.h>
#include <linux/types.h>

#define UICC_ATR_MAX	  33
#define UICC_HEADER_SIZE  5
#define UICC_COMMAND_MAX  261
#define UICC_RESPONSE_MAX 258

struct uicc_atr {
	__u8 len;
	__u8 bytes[UICC_ATR_MAX];
	__u8 reserved[2];
};

#define UICC_IOC_MAGIC 0xBC

/* /dev/uiccN, the terminal end: write a command APDU, then read the response APDU. */

/* Powers the card on, or resets it, and waits for the ATR. */
#define UICC_IOC_RESET _IOR(UICC_IOC_MAGIC, 0x00, struct uicc_atr)
/* Powers the card off, as closing the device does. */
#define UICC_IOC_POWER_OFF _IO(UICC_IOC_MAGIC, 0x02)

/* /dev/uiccN-card, the card end: each message is this header and then its payload. */
struct uicc_message {
	__u32 sequence; /* an answer repeats that of the message that it answers */
	__u16 type;
	__u16 reserved;
};

enum uicc_message_type {
	/* Read. The card loses its session; there is no answer. */
	UICC_MSG_RESET = 1,
	/* Read. A whole command; answered by UICC_MSG_RESPONSE. */
	UICC_MSG_COMMAND = 2,
	/* Read. A bare T=0 header; answered by UICC_MSG_RESPONSE or UICC_MSG_RECEIVE. */
	UICC_MSG_HEADER = 3,
	/* Read. The P3 bytes that UICC_MSG_RECEIVE asked for; answered by UICC_MSG_RESPONSE. */
	UICC_MSG_DATA = 4,
	/* Written. Response data and the status word. Fails with ESTALE after a reset. */
	UICC_MSG_RESPONSE = 5,
	/* Written. The P3 bytes flow to the card. No payload. Fails with ESTALE after a reset. */
	UICC_MSG_RECEIVE = 6,
	/* Read. The card loses its session, and is reset before the next command. No answer. */
	UICC_MSG_POWER_OFF = 7,
};

/* Inserts the card. The kernel gives this ATR at each reset without asking user space. */
#define UICC_IOC_SET_ATR _IOW(UICC_IOC_MAGIC, 0x01, struct uicc_atr)
/* Takes the card out, as closing the device does. */
#define UICC_IOC_REMOVE _IO(UICC_IOC_MAGIC, 0x03)

/* A tty that has the line discipline. */

enum uicc_role {
	/* The machine is the card of a modem. The line takes the terminal end of the slot. */
	UICC_ROLE_CARD = 1,
	/* The machine reads a physical card. The line takes the card end of the slot. */
	UICC_ROLE_READER = 2,
};

struct uicc_attach {
	__u32 slot;
	__u32 role;
};

/* Claims an end of a slot. The line stays silent until UICC_CMD_SET_LINE has configured it. */
#define UICC_IOC_ATTACH _IOW(UICC_IOC_MAGIC, 0x04, struct uicc_attach)

#endif
