/* SPDX-License-Identifier: GPL-2.0 */
/* The answer to reset, ISO/IEC 7816-3 clause 8. */
#ifndef UICC_ISO7816_ATR_H
#define UICC_ISO7816_ATR_H

#include <linux/bits.h>

#include "../uapi/uicc.h"
#include "rate.h"

#define UICC_TS_DIRECT	0x3b
#define UICC_TS_INVERSE 0x3f

#define UICC_PROTOCOL_T0     0
#define UICC_PROTOCOL_GLOBAL 15

/* What the interface bytes say, with the defaults for those that are absent. */
struct uicc_atr_info {
	bool inverse;
	u8 ta1;
	struct uicc_rate rate; /* Fi and Di; Fd and Dd if TA1 has a reserved value */
	u8 extra_guard;	       /* N, from TC1 */
	u8 wi;		       /* from TC2 */
	u16 protocols;	       /* a bit for each T that is indicated */
	u8 first_protocol;     /* in use unless PPS selects another; TA2's in specific mode */

	/* From TA2. */
	bool specific_mode;
	bool can_change_mode;
	bool implicit_rate;
};

/*
 * Returns 0, -EAGAIN if @atr is the beginning of an ATR, or -EBADMSG if no further bytes can make
 * it one.
 */
int uicc_atr_parse(const struct uicc_atr *atr, struct uicc_atr_info *info);

static inline bool uicc_atr_offers_t0(const struct uicc_atr_info *info)
{
	if (info->specific_mode)
		return info->first_protocol == UICC_PROTOCOL_T0;
	return info->protocols & BIT(UICC_PROTOCOL_T0);
}

#endif
