/* SPDX-License-Identifier: MIT */
/* The expanded format of remote scripts (TS 102 226 clause 5.2, TS 101 220 clause 7.2). */
#ifndef LIB_OTA_SCRIPT_H
#define LIB_OTA_SCRIPT_H

#include "lib/apdu.h"

enum {
	SCRIPT_COMMANDS = 0xaa,
	SCRIPT_RESPONSES = 0xab,
	SCRIPT_COMMANDS_INDEFINITE = 0xae,
	SCRIPT_RESPONSES_INDEFINITE = 0xaf,

	SCRIPT_C_APDU = 0x22,
	SCRIPT_IMMEDIATE_ACTION = 0x81, /* and its response */
	SCRIPT_ERROR_ACTION = 0x82,
	SCRIPT_CHAINING = 0x83, /* and its response */

	SCRIPT_R_APDU = 0x23,
	SCRIPT_EXECUTED_COUNT = 0x80,
	SCRIPT_BAD_FORMAT = 0x90,
};

/* Clause 4: whether a command's status word ends its script. TS 51.011's errors begin with 9. */
static inline bool script_halts_on(uint16_t sw)
{
	return (sw >= SW_EXECUTION_ERROR && sw < SW_OK) ||
	       (sw >= SW_GSM_MEMORY_PROBLEM && sw < SW_GSM_DOWNLOAD_ERROR);
}

#endif
