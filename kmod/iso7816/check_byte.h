/* SPDX-License-Identifier: GPL-2.0 */
#ifndef UICC_ISO7816_CHECK_BYTE_H
#define UICC_ISO7816_CHECK_BYTE_H

#include <linux/types.h>

/* The TCK or PCK for @bytes; zero if they end with a correct one. */
static inline u8 uicc_check_byte(const u8 *bytes, size_t len)
{
	u8 sum = 0;

	while (len--)
		sum ^= *bytes++;
	return sum;
}

#endif
