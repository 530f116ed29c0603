// SPDX-License-Identifier: GPL-2.0

#include <linux/bitfield.h>
#include <linux/math64.h>
#include <linux/time64.h>

#include "rate.h"

/* ISO/IEC 7816-3 tables 7 and 8. Zero is a reserved value. */
static const u16 f_values[16] = {
	372, 372, 558, 744, 1116, 1488, 1860, 0, 0, 512, 768, 1024, 1536, 2048, 0, 0,
};

static const u8 d_values[16] = { 0, 1, 2, 4, 8, 16, 32, 64, 12, 20 };

bool uicc_rate_decode(u8 code, struct uicc_rate *rate)
{
	u16 f = f_values[FIELD_GET(UICC_RATE_F_CODE, code)];
	u8 d = d_values[FIELD_GET(UICC_RATE_D_CODE, code)];

	if (!f || !d)
		return false;

	rate->f = f;
	rate->d = d;
	return true;
}

u32 uicc_rate_to_baud(struct uicc_rate rate, u32 clock_hz)
{
	return DIV_ROUND_CLOSEST_ULL((u64)clock_hz * rate.d, rate.f);
}

u64 uicc_etu_to_ns(u32 etu, struct uicc_rate rate, u32 clock_hz)
{
	return DIV64_U64_ROUND_UP((u64)etu * rate.f * NSEC_PER_SEC, (u64)clock_hz * rate.d);
}

u64 uicc_clocks_to_ns(u32 clocks, u32 clock_hz)
{
	return DIV_ROUND_UP_ULL((u64)clocks * NSEC_PER_SEC, clock_hz);
}
