/* SPDX-License-Identifier: MIT */
/* The file identifiers that several parts need (TS 102 221, TS 31.102, TS 51.011). */
#ifndef LIB_FIDS_H
#define LIB_FIDS_H

#define FID_SIZE 2

#define FID_MF		0x3f00
#define FID_CURRENT_ADF 0x7fff
#define FID_DF_TELECOM	0x7f10
#define FID_DF_GSM	0x7f20
#define FID_EF_DIR	0x2f00
#define FID_EF_ICCID	0x2fe2
#define FID_EF_IMSI	0x6f07
#define FID_EF_SMS	0x6f3c

#endif
