/* SPDX-License-Identifier: GPL-2.0 */
/* Protocol and parameters selection, ISO/IEC 7816-3 clause 9. */
#ifndef UICC_ISO7816_PPS_H
#define UICC_ISO7816_PPS_H

#include <linux/types.h>

#define UICC_PPSS    0xff
#define UICC_PPS_MAX 6

/* A request or a response. PPS2 and PPS3 select nothing that we offer, and are skipped. */
struct uicc_pps {
	u8 protocol;
	bool has_pps1;
	u8 pps1;
};

/* Returns 0, -EAGAIN if @bytes are the beginning of a message, or -EBADMSG. */
int uicc_pps_parse(const u8 *bytes, size_t len, struct uicc_pps *pps);

/* Returns the length. */
size_t uicc_pps_build(const struct uicc_pps *pps, u8 bytes[UICC_PPS_MAX]);

/* Whether the exchange is successful (9.3). Without PPS1 in @response, Fd and Dd then apply. */
bool uicc_pps_confirms(const struct uicc_pps *request, const struct uicc_pps *response);

#endif
