/* SPDX-License-Identifier: GPL-2.0 */
/* The line discipline, which makes a tty a struct uicc_line. */
#ifndef UICC_LDISC_H
#define UICC_LDISC_H

int uicc_ldisc_init(int number);
void uicc_ldisc_exit(void);

#endif
