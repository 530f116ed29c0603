/* SPDX-License-Identifier: GPL-2.0 */
/* The vocabulary of T=0: ISO/IEC 7816-3 clause 10, ETSI TS 102 221 clause 7.2.2. */
#ifndef UICC_ISO7816_T0_H
#define UICC_ISO7816_T0_H

#include <linux/types.h>

#include "../uapi/uicc.h"

/* The bytes of a command header. */
enum {
	T0_CLA,
	T0_INS,
	T0_P1,
	T0_P2,
	T0_P3
};

#define T0_NULL	    0x60
#define T0_SW_SIZE  2
#define T0_DATA_MAX 256

/* The work waiting time is this many times WI times Fi clock cycles. */
#define T0_WAITING_TIME_UNIT 960

/* 6X and 9X are NULL or SW1, and so cannot be an INS, which ACK would repeat. */
static inline bool t0_is_6x_or_9x(u8 byte)
{
	return (byte & 0xf0) == 0x60 || (byte & 0xf0) == 0x90;
}

static inline bool t0_is_sw1(u8 byte)
{
	return t0_is_6x_or_9x(byte) && byte != T0_NULL;
}

/* The procedure byte that moves one byte of data; INS itself moves all that remain. */
static inline u8 t0_inverted_ack(const u8 *header)
{
	return header[T0_INS] ^ 0xff;
}

/* How many bytes @header asks for, if they flow from the card. */
static inline unsigned int t0_le(const u8 *header)
{
	return header[T0_P3] ?: T0_DATA_MAX;
}

#endif
