// SPDX-License-Identifier: MIT
/* Finding a command's row. */
#include "runtime/command.h"

#include "runtime/parts.h"

/* TS 102 221 table 10.3 and 10.4a, and TS 51.011 clause 9.2 */
enum command_class command_class_of(uint8_t cla)
{
	switch (cla & 0xf0) {
	case 0x00:
	case 0x40:
	case 0x60:
		return CLASS_ISO;
	case 0x80:
	case 0xc0:
	case 0xe0:
		return CLASS_PROPRIETARY;
	default:
		return cla == CLA_GSM ? CLASS_GSM : CLASS_UNKNOWN;
	}
}

/* Narrows down *@sw, which starts as SW_INS_NOT_SUPPORTED, when a row comes close. */
static inline const struct command *search(const struct command *row, const struct apdu *apdu,
					   enum command_class class, uint16_t *sw)
{
	for (; row && row->handler; row++) {
		if (row->ins != apdu->ins)
			continue;
		if (!(row->classes & class)) {
			/* The two families of classes do not know each other's instructions. */
			if (class != CLASS_GSM && row->classes != CLASS_GSM &&
			    *sw == SW_INS_NOT_SUPPORTED)
				*sw = SW_CLA_NOT_SUPPORTED;
		} else if (row->matches && !row->matches(apdu)) {
			*sw = class == CLASS_GSM ? SW_WRONG_PARAMETERS : SW_INCORRECT_P1_P2;
		} else if (cla_has_secure_messaging(apdu->cla) && !(row->flags & COMMAND_SECURE) &&
			   class != CLASS_GSM) {
			*sw = SW_SECURE_MESSAGING_NOT_SUPPORTED;
		} else {
			return row;
		}
	}
	return NULL;
}

const struct command *command_find_in(const struct command *table, const struct apdu *apdu,
				      uint16_t *sw)
{
	enum command_class class = command_class_of(apdu->cla);

	*sw = class == CLASS_UNKNOWN ? SW_CLA_NOT_SUPPORTED : SW_INS_NOT_SUPPORTED;
	return search(table, apdu, class, sw);
}

const struct command *command_find(const struct apdu *apdu, uint16_t *sw)
{
	enum command_class class = command_class_of(apdu->cla);
	const struct command *row = NULL;

	*sw = class == CLASS_UNKNOWN ? SW_CLA_NOT_SUPPORTED : SW_INS_NOT_SUPPORTED;
	for (size_t i = 0; card_parts[i] && !row; i++)
		row = search(card_parts[i]->commands, apdu, class, sw);
	return row;
}
