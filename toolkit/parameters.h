/* SPDX-License-Identifier: MIT */
/* The toolkit parameters of INSTALL [for install]: TS 102 226 clause 8.2.1.3.2. */
#ifndef TOOLKIT_PARAMETERS_H
#define TOOLKIT_PARAMETERS_H

#include "lib/bytes.h"
#include "lib/error.h"

#define TOOLKIT_SERVICES 8
#define TAR_SIZE	 3
#define MENU_SLOT_SIZE	 2

/* Identifiers from here on are the toolkit's to give; those below, the card issuer's. */
#define FIRST_TOOLKIT_ITEM_IDENTIFIER 128

/* The byte strings are not owned. */
struct toolkit_parameters {
	uint8_t priority; /* the lower the number, the sooner it is triggered */
	uint8_t max_timers;
	uint8_t max_text_length;
	uint8_t max_channels;
	uint8_t max_services;
	struct bytes menu_slots; /* a position and an identifier for each menu entry */
	struct bytes minimum_security_level;
	struct bytes tars;
};

/* Where one menu entry is asked to go. Either may be 0, for "do not care". */
struct menu_slot {
	uint8_t position;
	uint8_t identifier;
};

/*
 * Finds the parameters in an install parameters field, in the form for uicc.toolkit (tag 80
 * in EA) or for sim.toolkit (tag CA in EF). Returns 0, -ENOENT if there are none, or -EINVAL.
 */
int toolkit_parameters_parse(struct toolkit_parameters *parameters, struct bytes field,
			     struct error *err);

/* The checks that need no knowledge of other applets. Returns 0 or -EINVAL. */
int toolkit_parameters_check(const struct toolkit_parameters *parameters, struct error *err);

/* False when @index is past the last. */
bool toolkit_menu_slot(const struct toolkit_parameters *parameters, size_t index,
		       struct menu_slot *slot);

bool toolkit_parameters_have_tar(const struct toolkit_parameters *parameters, uint32_t tar);

/* The least first byte of the SPI that a packet for the applet may have; 0 if any will do. */
uint8_t toolkit_minimum_spi1(const struct toolkit_parameters *parameters);

#endif
