// SPDX-License-Identifier: GPL-2.0

#include <linux/bitfield.h>
#include <linux/bitops.h>
#include <linux/errno.h>

#include "check_byte.h"
#include "pps.h"

enum {
	PPSS,
	PPS0,
	PPS1
};

#define PPS0_PROTOCOL	GENMASK(3, 0)
#define PPS0_HAS_PPS1	BIT(4)
#define PPS0_PARAMETERS GENMASK(6, 4)
#define PPS0_RESERVED	BIT(7)

/* PPSS, PPS0 and PCK. */
#define PPS_MIN 3

int uicc_pps_parse(const u8 *bytes, size_t len, struct uicc_pps *pps)
{
	size_t whole;

	if (len > PPSS && bytes[PPSS] != UICC_PPSS)
		return -EBADMSG;
	if (len <= PPS0)
		return -EAGAIN;

	whole = PPS_MIN + hweight8(bytes[PPS0] & PPS0_PARAMETERS);
	if (len < whole)
		return -EAGAIN;
	if (len > whole || bytes[PPS0] & PPS0_RESERVED || uicc_check_byte(bytes, len))
		return -EBADMSG;

	pps->protocol = FIELD_GET(PPS0_PROTOCOL, bytes[PPS0]);
	pps->has_pps1 = bytes[PPS0] & PPS0_HAS_PPS1;
	pps->pps1 = pps->has_pps1 ? bytes[PPS1] : 0;
	return 0;
}

size_t uicc_pps_build(const struct uicc_pps *pps, u8 bytes[UICC_PPS_MAX])
{
	size_t len = 0;

	bytes[len++] = UICC_PPSS;
	bytes[len++] = pps->protocol | (pps->has_pps1 ? PPS0_HAS_PPS1 : 0);
	if (pps->has_pps1)
		bytes[len++] = pps->pps1;

	bytes[len] = uicc_check_byte(bytes, len);
	return len + 1;
}

bool uicc_pps_confirms(const struct uicc_pps *request, const struct uicc_pps *response)
{
	if (response->protocol != request->protocol)
		return false;
	return !response->has_pps1 || (request->has_pps1 && response->pps1 == request->pps1);
}
