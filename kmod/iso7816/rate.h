/* SPDX-License-Identifier: GPL-2.0 */
/* The transmission factors of ISO/IEC 7816-3 clause 7.1: one etu is F / D clock cycles. */
#ifndef UICC_ISO7816_RATE_H
#define UICC_ISO7816_RATE_H

#include <linux/types.h>

struct uicc_rate {
	u16 f;
	u8 d;
};

#define UICC_FD		  372
#define UICC_DD		  1
#define UICC_DEFAULT_RATE ((struct uicc_rate){ UICC_FD, UICC_DD })

/* TA1 and PPS1 code F in their high half and D in their low half. */
#define UICC_RATE_F_CODE       0xf0
#define UICC_RATE_D_CODE       0x0f
#define UICC_DEFAULT_RATE_CODE 0x11

/* Returns false, and leaves @rate alone, if either half of @code is reserved. */
bool uicc_rate_decode(u8 code, struct uicc_rate *rate);

/* Rounded to the nearest. */
u32 uicc_rate_to_baud(struct uicc_rate rate, u32 clock_hz);

/* Rounded up, so that a guard time is never short. */
u64 uicc_etu_to_ns(u32 etu, struct uicc_rate rate, u32 clock_hz);
u64 uicc_clocks_to_ns(u32 clocks, u32 clock_hz);

#endif
