// SPDX-License-Identifier: MIT

#include "tools/slot/errors.h"

#include <errno.h>
#include <string.h>

const char *slot_strerror(int number)
{
	switch (number) {
	case ENOMEDIUM:
		return "there is no card in the slot";
	case ENOTCONN:
		return "the card has lost its session, and needs a reset";
	case ECONNRESET:
		return "the card was reset meanwhile";
	case ETIMEDOUT:
		return "the card did not answer in time";
	case ETIME:
		return "the card kept asking for more time, beyond the command timeout";
	case EILSEQ:
		return "a character was damaged or lost; check the clock and the wiring";
	case ECOMM:
		return "both sides sent at once; check that the echo setting matches the wiring";
	case EPROTO:
		return "the other side broke the rules of T=0 or PPS";
	case EBADMSG:
		return "the card's ATR is corrupted";
	case EPROTONOSUPPORT:
		return "the card offers only T=1 or another protocol, and this driver speaks T=0";
	case ERANGE:
		return "the serial port cannot run at the speed that is needed";
	default:
		return strerror(number);
	}
}
