/* SPDX-License-Identifier: MIT */
/* Life cycle states, coded as in GlobalPlatform 2.3 clause 11.1.1. */
#ifndef LIB_GP_LIFE_CYCLE_H
#define LIB_GP_LIFE_CYCLE_H

enum gp_card_state {
	GP_CARD_OP_READY = 0x01,
	GP_CARD_INITIALIZED = 0x07,
	GP_CARD_SECURED = 0x0f,
	GP_CARD_LOCKED = 0x7f,
	GP_CARD_TERMINATED = 0xff,
};

enum {
	GP_LOADED = 0x01,
	GP_INSTALLED = 0x03,
	GP_SELECTABLE = 0x07, /* an application's own states have these bits too */
	GP_LOCKED = 0x80,     /* added to the state that unlocking restores */
};

#endif
