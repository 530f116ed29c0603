/* SPDX-License-Identifier: MIT */
/* What the toolkit parameters of applets mean to the rest of the card (TS 102 226). */
#ifndef RUNTIME_CAT_APPLETS_H
#define RUNTIME_CAT_APPLETS_H

#include "jcvm/jcvm.h"

struct card;

/* Whatever its life cycle; NO_APPLET if there is none. */
applet_id cat_applet_by_tar(const struct card *card, uint32_t tar);

/* The minimum security level of clause 8.2.1.3.2.4; 0 for none. */
uint8_t cat_minimum_spi1(const struct card *card, applet_id applet);

/* Table 8.3: the position, identifier and state of each menu entry that it has initialized. */
void cat_write_menu_parameters(const struct card *card, applet_id applet, struct writer *out);

#endif
