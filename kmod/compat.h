/* SPDX-License-Identifier: GPL-2.0 */
/* What differs between the kernels that are supported. */
#ifndef UICC_COMPAT_H
#define UICC_COMPAT_H

#include <linux/version.h>
#include <net/genetlink.h>

#if LINUX_VERSION_CODE < KERNEL_VERSION(6, 6, 0)
#define ldisc_flag_t  char
#define ldisc_count_t int
#else
#define ldisc_flag_t  u8
#define ldisc_count_t size_t
#endif

/* Where a multicast group cannot ask for CAP_SYS_ADMIN, it asks for CAP_NET_ADMIN. */
#ifndef GENL_MCAST_CAP_SYS_ADMIN
#define GENL_MCAST_CAP_SYS_ADMIN GENL_UNS_ADMIN_PERM
#endif

#endif
