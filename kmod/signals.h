/* SPDX-License-Identifier: GPL-2.0 */
/*
 * The contacts other than I/O, as modem lines of a tty. A @signal is an enum uicc_signal, perhaps
 * with UICC_SIGNAL_INVERTED. These may sleep.
 */
#ifndef UICC_SIGNALS_H
#define UICC_SIGNALS_H

#include <linux/tty.h>

bool uicc_signal_is_input(u8 signal);
bool uicc_signal_is_output(u8 signal);

/* Whether the tty's driver can read or drive it. */
bool uicc_signal_is_supported(struct tty_struct *tty, u8 signal);

/* Gives @otherwise unless @signal is an input that could be read. */
bool uicc_signal_get(struct tty_struct *tty, u8 signal, bool otherwise);

/* How often the driver has seen the input change; always 0 if it does not count. */
u32 uicc_signal_edges(struct tty_struct *tty, u8 signal);

/* Drives an output or BREAK. UICC_SIGNAL_NONE is ignored. */
void uicc_signal_set(struct tty_struct *tty, u8 signal, bool active);

#endif
