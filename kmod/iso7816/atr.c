// SPDX-License-Identifier: GPL-2.0

#include <linux/bitfield.h>
#include <linux/errno.h>

#include "atr.h"
#include "check_byte.h"

/* T0 and each TDi announce the interface bytes that follow. */
#define Y_TA BIT(4)
#define Y_TB BIT(5)
#define Y_TC BIT(6)
#define Y_TD BIT(7)

#define T0_HISTORICAL_BYTES GENMASK(3, 0)
#define TD_PROTOCOL	    GENMASK(3, 0)

#define TA2_PROTOCOL	  GENMASK(3, 0)
#define TA2_IMPLICIT	  BIT(4)
#define TA2_CANNOT_CHANGE BIT(7)

#define DEFAULT_WI 10

/* Past the end it reads zeros, which announce nothing, and goes on counting. */
struct atr_cursor {
	const struct uicc_atr *atr;
	unsigned int position;
};

static u8 atr_next(struct atr_cursor *cursor)
{
	unsigned int position = cursor->position++;

	return position < cursor->atr->len ? cursor->atr->bytes[position] : 0;
}

static void atr_take_ta(struct uicc_atr_info *info, unsigned int i, u8 ta)
{
	if (i == 1) {
		info->ta1 = ta;
		uicc_rate_decode(ta, &info->rate);
	} else if (i == 2) {
		info->specific_mode = true;
		info->can_change_mode = !(ta & TA2_CANNOT_CHANGE);
		info->implicit_rate = ta & TA2_IMPLICIT;
		info->first_protocol = FIELD_GET(TA2_PROTOCOL, ta);
	}
}

/* A WI of zero is reserved. */
static void atr_take_tc(struct uicc_atr_info *info, unsigned int i, u8 tc)
{
	if (i == 1)
		info->extra_guard = tc;
	else if (i == 2 && tc)
		info->wi = tc;
}

static void atr_take_td(struct uicc_atr_info *info, unsigned int i, u8 td)
{
	u8 protocol = FIELD_GET(TD_PROTOCOL, td);

	if (i == 1) {
		info->first_protocol = protocol;
		info->protocols = 0;
	}
	info->protocols |= BIT(protocol);
}

static void atr_take_interface_bytes(struct uicc_atr_info *info, struct atr_cursor *cursor, u8 y)
{
	for (unsigned int i = 1;; i++) {
		if (y & Y_TA)
			atr_take_ta(info, i, atr_next(cursor));
		if (y & Y_TB)
			atr_next(cursor);
		if (y & Y_TC)
			atr_take_tc(info, i, atr_next(cursor));
		if (!(y & Y_TD))
			return;

		y = atr_next(cursor);
		atr_take_td(info, i, y);
	}
}

int uicc_atr_parse(const struct uicc_atr *atr, struct uicc_atr_info *info)
{
	struct atr_cursor cursor = { .atr = atr };
	unsigned int len;
	bool has_tck;
	u8 ts, t0;

	if (!atr->len)
		return -EAGAIN;
	if (atr->len > UICC_ATR_MAX)
		return -EBADMSG;

	ts = atr_next(&cursor);
	if (ts != UICC_TS_DIRECT && ts != UICC_TS_INVERSE)
		return -EBADMSG;

	*info = (struct uicc_atr_info){
		.inverse = ts == UICC_TS_INVERSE,
		.ta1 = UICC_DEFAULT_RATE_CODE,
		.rate = UICC_DEFAULT_RATE,
		.wi = DEFAULT_WI,
		.protocols = BIT(UICC_PROTOCOL_T0),
	};
	t0 = atr_next(&cursor);
	atr_take_interface_bytes(info, &cursor, t0);

	/* 8.2.5: TCK is absent only if nothing but T=0 is indicated. It covers T0 onwards. */
	has_tck = info->protocols != BIT(UICC_PROTOCOL_T0);
	len = cursor.position + FIELD_GET(T0_HISTORICAL_BYTES, t0) + has_tck;

	if (len > UICC_ATR_MAX || len < atr->len)
		return -EBADMSG;
	if (len > atr->len)
		return -EAGAIN;
	if (has_tck && uicc_check_byte(&atr->bytes[1], len - 1))
		return -EBADMSG;
	return 0;
}
