// SPDX-License-Identifier: GPL-2.0

#include <linux/serial.h>

#include "signals.h"
#include "uapi/uicc_netlink.h"

static unsigned int signal_modem_bit(u8 signal)
{
	switch (signal & ~UICC_SIGNAL_INVERTED) {
	case UICC_SIGNAL_RTS:
		return TIOCM_RTS;
	case UICC_SIGNAL_DTR:
		return TIOCM_DTR;
	case UICC_SIGNAL_CTS:
		return TIOCM_CTS;
	case UICC_SIGNAL_DSR:
		return TIOCM_DSR;
	case UICC_SIGNAL_DCD:
		return TIOCM_CD;
	case UICC_SIGNAL_RI:
		return TIOCM_RI;
	default:
		return 0;
	}
}

static bool signal_apply_polarity(u8 signal, bool level)
{
	return signal & UICC_SIGNAL_INVERTED ? !level : level;
}

bool uicc_signal_is_input(u8 signal)
{
	return signal_modem_bit(signal) & (TIOCM_CTS | TIOCM_DSR | TIOCM_CD | TIOCM_RI);
}

bool uicc_signal_is_output(u8 signal)
{
	return signal_modem_bit(signal) & (TIOCM_RTS | TIOCM_DTR);
}

bool uicc_signal_is_supported(struct tty_struct *tty, u8 signal)
{
	if (signal == UICC_SIGNAL_BREAK)
		return tty->ops->break_ctl && !(tty->driver->flags & TTY_DRIVER_HARDWARE_BREAK);
	if (uicc_signal_is_input(signal))
		return tty->ops->tiocmget;
	if (uicc_signal_is_output(signal))
		return tty->ops->tiocmset;
	return signal == UICC_SIGNAL_NONE;
}

bool uicc_signal_get(struct tty_struct *tty, u8 signal, bool otherwise)
{
	int bits;

	if (!uicc_signal_is_input(signal) || tty_io_error(tty))
		return otherwise;

	bits = tty->ops->tiocmget(tty);
	if (bits < 0)
		return otherwise;
	return signal_apply_polarity(signal, bits & signal_modem_bit(signal));
}

u32 uicc_signal_edges(struct tty_struct *tty, u8 signal)
{
	struct serial_icounter_struct count;

	if (!uicc_signal_is_input(signal) || tty_io_error(tty) || tty_get_icount(tty, &count))
		return 0;

	switch (signal_modem_bit(signal)) {
	case TIOCM_CTS:
		return count.cts;
	case TIOCM_DSR:
		return count.dsr;
	case TIOCM_CD:
		return count.dcd;
	default:
		return count.rng;
	}
}

void uicc_signal_set(struct tty_struct *tty, u8 signal, bool active)
{
	unsigned int bit = signal_modem_bit(signal);

	if (signal == UICC_SIGNAL_NONE || tty_io_error(tty))
		return;

	if (signal == UICC_SIGNAL_BREAK)
		tty->ops->break_ctl(tty, active ? -1 : 0);
	else if (signal_apply_polarity(signal, active))
		tty->ops->tiocmset(tty, bit, 0);
	else
		tty->ops->tiocmset(tty, 0, bit);
}
