/* SPDX-License-Identifier: GPL-2.0 WITH Linux-syscall-note */
/*
 * The two character devices of a slot. On both, one write is one message and one read is one
 * message. Everything is T=0 as a terminal sees it: 61xx and 6Cxx are visible.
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
};

/* Inserts the card. The kernel gives this ATR at each reset without asking user space. */
#define UICC_IOC_SET_ATR _IOW(UICC_IOC_MAGIC, 0x01, struct uicc_atr)

#endif
